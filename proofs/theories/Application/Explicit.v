(** * The system with explicit application simulates the declared steps of the first *)

From Coq Require Import ClassicalEpsilon.
From Sizecert Require Export Domains.

Record explication := {
  (** The new symbols. One of the type [T -> T] applies the functions of the type [T]. *)
  appliers : list nat;
  (** The left sides, with the domains that their types ask for. *)
  annotated : list term
}.

Section Explicit.
Variables (old : system) (D : declarations) (new : system) (E : explication).

Definition applier (T : type) : option nat :=
  find (fun ap =>
    match nth_error (signature new) ap with Some U => same_type U (Arrow T T) | None => false end)
    (appliers E).

Definition has_own_rule (ap : nat) : bool :=
  is_rule_of new (App (App (Sym ap) (Var 0)) (Var 1)) (App (Var 0) (Var 1)).

(** A new rule may leave its outermost application as it was. *)
Definition is_new_rule (l r : term) : bool :=
  is_rule_of new l r ||
  match l with
  | App (App (Sym ap) t) u => has_own_rule ap && is_rule_of new (App t u) r
  | _ => false
  end.

Definition rule_translated (n : nat) (rule : term * term) : bool :=
  let l := nth n (annotated E) (Var 0) in
  let in_rule := translate old D applier (nth n (rule_variables D) []) in
  same_term (erase l) (erase (fst rule)) && has_no_redex l && negb (is_abstraction l) &&
  match in_rule l, in_rule (snd rule) with
  | Some (A, 0, l'), Some (B, 0, r') => same_type A B && is_new_rule l' r'
  | _, _ => false
  end.

Definition check_explicit : bool :=
  negb (higher_order old) && negb (higher_order new) && is_prefix (signature old) (signature new) &&
  forallb has_own_rule (appliers E) && for_each_numbered rule_translated (rules old).

Notation R := (plain_rule new).
Notation translates := (translates old D applier).

Lemma applier_typed T ap : applier T = Some ap -> nth_error (signature new) ap = Some (Arrow T T).
Proof.
  intros [_ found]%find_some.
  follow found.
  now apply same_type_eq in found as ->.
Qed.

Lemma own_rule_step ap t u : has_own_rule ap = true -> step R (App (App (Sym ap) t) u) (App t u).
Proof.
  intros rule%is_rule_of_sound.
  exact (step_rule _ _ _ (push t (fun _ => u)) rule).
Qed.

Lemma new_rule_steps l r s : is_new_rule l r = true -> some_steps R (subst s l) (subst s r).
Proof.
  intros [?%is_rule_of_sound | kept]%orb_prop; [auto using one_step |].
  follow kept.
  apply andb_prop in kept as [own rule%is_rule_of_sound].
  eexists.
  split; [now apply own_rule_step |].
  exact (clos_rt1n_step _ _ _ _ (step_rule _ _ _ s rule)).
Qed.

Hypothesis own_rules : forallb has_own_rule (appliers E) = true.
Hypothesis rules_translated : for_each_numbered rule_translated (rules old) = true.

Lemma written_application_steps T k t u : steps R (written_application applier T k t u) (App t u).
Proof.
  unfold written_application.
  destruct k, (applier T) as [ap|] eqn:found; try apply rt1n_refl.
  apply find_some in found as [? _].
  eauto using clos_rt1n_step, own_rule_step, forallb_In.
Qed.

(** Whatever [t] is written as has steps to what [u] is written as. *)
Definition is_simulated (G : list type) (t u : term) : Prop :=
  forall A k t', translates G t A k t' -> exists u', translates G u A k u' /\ some_steps R t' u'.

Lemma beta_simulated G A t u : is_simulated G (App (Lam A t) u) (subst (push u Var) t).
Proof.
  intros B j w (A' & k & f & u' & function & argument & -> & ->)%translates_inversion.
  apply translates_inversion in function as (C & t' & body & [= -> <-] & -> & ->).
  exists (subst (push u' Var) t').
  split; [| eauto using steps_before, written_application_steps, one_step].
  apply (translates_subst _ _ _ _ _ _ _ _ body).
  intros [|n] C found; [now injection found as <- | now constructor].
Qed.

Lemma values_translated types G s :
  (forall x A, nth_error types x = Some A -> typed old G (s x) A /\ obeys D 0 (s x)) ->
  exists s', translates_values old D applier types G s s'.
Proof.
  intros declared.
  apply (choice (fun x t' => forall A, nth_error types x = Some A -> translates G (s x) A 0 t')).
  intros x.
  destruct (nth_error types x) as [A|] eqn:found; [| now exists (Var 0)].
  destruct (whole_translation_exists old D applier G (s x) A) as [t' ?];
    try now apply (declared x A).
  exists t'.
  now intros B [= <-].
Qed.

Lemma rule_simulated G n written l r s s' :
  nth_error (rules old) n = Some (written, r) -> erase l = erase written ->
  translates_values old D applier (nth n (rule_variables D) []) G s s' ->
  is_simulated G (subst s l) (subst s r).
Proof.
  intros checked%(for_each_numbered_sound _ _ _ _ rules_translated) same values C k w instance.
  unfold rule_translated in checked.
  set (p := nth n (annotated E) _) in checked.
  apply andb_prop in checked as [[form ?%negb_true_iff]%andb_prop sides].
  apply andb_prop in form as [erased%same_term_eq normal].
  destruct (translate _ _ _ _ p) as [[[A []] l']|] eqn:left; try discriminate.
  destruct (translate _ _ _ _ (snd _)) as [[[B []] r']|] eqn:right; try discriminate.
  apply andb_prop in sides as [<-%same_type_eq listed].
  apply translate_sound in left, right.
  simpl in erased.
  rewrite <- erased in same.
  assert (l = p) as -> by (eapply domains_determined; eauto).
  pose proof (translates_instance left values instance) as [= <- <- <-].
  eauto using translates_subst, new_rule_steps.
Qed.

Lemma step_simulated G t u : declared_step old D G t u -> is_simulated G t u.
Proof.
  induction 1 as [| G n written l r s ? ? [s' ?]%values_translated
    | G t t2 u _ IH | G t u u2 _ IH | G A t t2 _ IH].
  - apply beta_simulated.
  - eauto using rule_simulated.
  - intros B j w (A & k & t' & u' & (t2' & ? & inside)%IH & ? & -> & ->)%translates_inversion.
    eexists.
    split; [econstructor; eassumption |].
    apply (some_steps_map (fun t => written_application _ _ _ t _)); [| exact inside].
    unfold written_application.
    destruct k, (applier (Arrow A B)); auto.
  - intros B j w (A & k & t' & u' & ? & (u2' & ? & inside)%IH & -> & ->)%translates_inversion.
    eexists.
    split; [econstructor; eassumption |].
    apply some_steps_map; [| exact inside].
    unfold written_application.
    destruct k, (applier (Arrow A B)); auto.
  - intros C j w (B & t' & (t2' & ? & inside)%IH & -> & -> & ->)%translates_inversion.
    exists (Lam A t2').
    split; [now constructor | apply (some_steps_map (Lam A)); auto].
Qed.

End Explicit.

Lemma check_explicit_sound old D new E : check_explicit old D new E = true -> terminates new ->
  higher_order old = false /\
  forall G t A, typed old G t A -> obeys D 0 t -> SN (declared_step old D G) t.
Proof.
  unfold terminates, rewrites.
  intros [[[plain extends]%andb_prop own]%andb_prop translated]%andb_prop holds.
  apply andb_prop in plain as [?%negb_true_iff plain%negb_true_iff].
  rewrite plain in holds.
  split; [assumption |].
  intros G t A well_typed obedient.
  destruct (whole_translation_exists _ _ (applier new E) _ _ _ well_typed obedient) as [t' image].
  apply (SN_of_images (R := plain_rule new) _ (fun a => translates old D (applier new E) G a A 0))
    with (start := t') (t' := t'); [| | assumption | constructor].
  - intros a b a' stepped.
    now apply step_simulated.
  - eauto using translates_typed, applier_typed.
Qed.
