(** * YES: the whole check, and from computable symbols to strong normalization *)

From Sizecert Require Export Rules Erasure.

Section Check.
Context {P : proof}.

Definition proves_rule (rule : term * term) (proved : Proof.rule) : bool :=
  let variables := free (fst rule) in
  forallb (fun x => member x variables) (free (snd rule)) &&
  match saturate (fst rule) (snd rule) with
  | Some (l, r) => same_term l (left_side proved) && same_term r (right_side proved)
  | None => false
  end.

(** At infinite sizes, the sized type of [f] is below the type that the system gives it. *)
Definition refines (f : nat) (A : type) : bool :=
  subtype (instantiate (fun _ => Inf) (use_type f (reachable f []))) (unsized A).

Definition check_signature (S : system) : bool :=
  forallb symbol_allowed symbols && for_each_numbered refines (signature S).

End Check.

Definition check_termination (S : system) (P : proof) : bool :=
  let rs := erased S in
  eqb higher_order_matching (higher_order S) &&
  inert_allowed rs && check_signature S &&
  forallb2 proves_rule rs proved_rules && forallb (check_rule rs) proved_rules.

Lemma proves_rules_sound {P : proof} rs : forallb2 proves_rule rs proved_rules = true ->
  forall l r, In (l, r) rs -> rule_covered l r.
Proof.
  intros all l r [n found]%In_nth_error.
  destruct (forallb2_nth _ _ _ _ _ all found) as (p & ?%nth_error_In & [scoped same]%andb_prop).
  simpl in *.
  split.
  - intros x ?.
    now apply member_In, (forallb_In _ _ x scoped).
  - exists p.
    destruct saturate as [[l' r']|]; [| discriminate].
    now apply andb_prop in same as [->%same_term_eq ->%same_term_eq].
Qed.

Section Soundness.
Context {P : proof} {Setting : setting}.
Variable S : system.
Hypothesis rules_checked : forallb (check_rule written) proved_rules = true.
Hypothesis types_checked : for_each_numbered refines (signature S) = true.

Let v := values (fun _ => number 0).

Lemma symbol_computable f A :
  nth_error (signature S) f = Some A -> computable v (unsized A) (Sym f).
Proof.
  intros checked%(for_each_numbered_sound _ _ _ _ types_checked).
  apply (subtype_sound _ _ _ _ checked), given_nothing, given_instantiate.
  apply (use_computable f _ Var []); [easy |].
  intros r t [? _]%filter_In _.
  now apply all_rules_keep.
Qed.

Lemma typed_computable G t A : typed S G t A ->
  forall q, (forall n B, nth_error G n = Some B -> computable v (unsized B) (q n)) ->
  computable v (unsized A) (subst q (erase t)).
Proof.
  induction 1 as [| | G t u A B _ IHt _ IHu | G t A B _ IH]; intros q all; cbn [erase subst].
  - auto.
  - now apply symbol_computable.
  - exact (IHt q all _ (IHu q all)).
  - apply computable_abstraction.
    intros u ?.
    rewrite subst_body.
    apply IH.
    intros [|n] C found; simpl in found; [now injection found as <- | now apply all].
Qed.

Lemma typed_normalizing G t A : typed S G t A -> normalizing (erase t).
Proof.
  intros well_typed.
  rewrite <- subst_identity.
  eapply computable_normalizing, typed_computable; eauto using computable_variable.
Qed.

End Soundness.

Lemma check_termination_sound : sound_for_yes check_termination.
Proof.
  intros S P [[[[same blind]%andb_prop signed]%andb_prop covered]%andb_prop checked]%andb_prop.
  intros G t A well_typed.
  apply andb_prop in signed as [allowed types].
  set (Setting := Build_setting P (erased S) allowed blind (proves_rules_sound _ covered)).
  apply SN_erased.
  rewrite <- (eqb_prop _ _ same).
  apply (SN_simulation (R := @fired P Setting) _ (fun t => t) _ (@reduces_by_rules P Setting)).
  exact (@typed_normalizing P Setting S checked types G t A well_typed).
Qed.
