(** * Every rule keeps terms computable

    Each edge of the call graph, from a rule through one of its calls to a rule that the call can
    reach, must lower the measure. So the proof is an induction on the measure. *)

From Sizecert Require Export Bounds Descent.

Section Check.
Context {P : proof}.

(** Negative positions take the lower bounds, since a smaller domain is a larger type. *)
Definition occurrence_in (known : findings) (low : nat -> size) (i : nat) : option (nat * sized) :=
  match nth_error (facts known) i with
  | Some (Build_fact G (Var n) T) =>
      if length G <=? n then Some (n - length G, polar Unknown low T) else None
  | _ => None
  end.

Definition check_with rs (may_call : (nat -> size) -> call -> rule -> bool) (r : rule) :=
  match head_of (left_side r) with
  | None => false
  | Some f =>
      let start := walk_start (declared f) (left_side r) in
      match walk_all rs (arguments (left_side r)) (walk r) start with
      | None => false
      | Some known =>
          let low := lower (solve (kept r) (bounds known)) in
          let phi x := if x <? width (declared f) then low x else Number 0 in
          let occurrence := occurrence_in known low in
          match infer rs occurrence (may_call phi) [] [] (typing r) (right_side r) with
          | None => false
          | Some T => subtype T (instantiate phi (result f (exempt r)))
          end
      end
  end.

Definition check_rule (rs : list (term * term)) (r : rule) : bool := check_with rs (descends r) r.

End Check.

Section Soundness.
Context {P : proof} {Setting : setting}.

Lemma occurrence_sound v s known low i x T :
  Forall (holds v s) (facts known) -> all_within (through v low) v ->
  occurrence_in known low i = Some (x, T) -> computable v T (s x).
Proof.
  rewrite Forall_forall.
  unfold occurrence_in.
  intros all bounded found.
  destruct nth_error as [[G [n | | |] U]|] eqn:cited; try discriminate.
  destruct (Nat.leb_spec (length G) n); [| discriminate].
  injection found as <- <-.
  apply (polar_sound v); [assumption | intros y; apply within_refl |].
  apply (holds_variable _ _ G).
  replace (_ + _) with n by lia.
  eauto using nth_error_In.
Qed.

Lemma patterns_normalizing f v s l t : head_of l = Some f -> matched s 0 l t ->
  supplies (fun _ => True) f v (arguments t) ->
  forall p, In p (arguments l) -> exists u, matched s 0 p u /\ normalizing u.
Proof.
  intros headed [_ parts]%(matches_spine _ _ _ _ _ _ headed) supplied p found.
  destruct (Forall2_left _ _ _ _ parts found) as (u & argument & instance).
  eauto using supplied_normalizing.
Qed.

Lemma rule_keeps r v t : check_rule written r = true ->
  (forall callee w u, In callee proved_rules ->
     lexicographic depth (heights callee w u) (heights r v t) -> keeps callee w u) ->
  keeps r v t.
Proof.
  intros checked IH f s headed instance fit supplied.
  unfold check_rule, check_with in checked.
  rewrite headed in checked.
  destruct walk_all as [known|] eqn:walked; [| discriminate].
  set (low := lower _) in checked.
  set (phi x := if x <? width (declared f) then low x else Number 0) in checked.
  destruct infer as [T|] eqn:inferred; [| discriminate].
  (* The arguments have proper sizes, and the walk gives sizes to all the rule's variables. *)
  destruct (proper_sizes _ _ _ _ fit supplied) as (first & bounded & start).
  apply (walk_start_true s _ _ _ _ headed instance) in start.
  pose proof (patterns_normalizing _ _ _ _ _ headed instance supplied) as normal.
  destruct (walk_all_sound s _ normal _ _ _ _ walked start) as (_ & p & same & found).
  destruct (found p) as [facts_hold bounds_hold]; [easy |].
  assert (low_sound : all_within (through (values p) low) (values p)) by now apply lower_sound,
    solve_sound.
  assert (phi_sound : all_within (through (values p) phi) v).
  { intros x.
    unfold through, phi.
    destruct (Nat.ltb_spec x (width (declared f))).
    - eapply within_trans; [apply low_sound |].
      rewrite (agree_values _ _ _ _ same) by assumption.
      apply bounded.
    - apply fit.
      auto. }
  (* So the right side is computable at phi, which is below v. *)
  assert (at_phi : computable (through (values p) phi) (result f (exempt r))
    (subst s (right_side r))).
  { rewrite <- computable_instantiate.
    apply (subtype_sound _ _ _ _ checked), given_nothing.
    eapply (infer_sound _ _ _ _) with (known := []); [| | exact inferred | constructor].
    - intros i x U.
      now apply occurrence_sound.
    - intros c callee q u listed lowers outer reducts g s' ? ? ? callee_supplied.
      eapply IH; try eassumption.
      apply (descends_sound r phi c p v s q t u phi_sound); try assumption.
      + now apply (matches_spine _ _ _ _ _ _ headed).
      + exact (supplied_normalizing _ _ _ callee_supplied). }
  revert at_phi.
  now apply sort_monotone, vector_monotone.
Qed.

Theorem all_rules_keep : forallb (check_rule written) proved_rules = true ->
  forall r v t, In r proved_rules -> keeps r v t.
Proof.
  intros all r v t.
  remember (heights r v t) as measured eqn:same.
  revert r v t same.
  induction measured as [measured IH] using (well_founded_ind (lexicographic_well_founded depth)).
  intros r v t -> found.
  apply rule_keeps; eauto using forallb_In.
Qed.

End Soundness.
