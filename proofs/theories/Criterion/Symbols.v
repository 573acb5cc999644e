(** * A symbol is computable if the rules that it can reach are *)

From Sizecert Require Export Subtyping Shapes.

(** Puts [Inf] in some components. *)
Definition waive (components : list nat) (sizes : list size) : list size :=
  map (fun k => if member k components then Inf else component sizes k) (seq 0 (length sizes)).

Lemma component_waive components sizes k :
  component (waive components sizes) k = if member k components then Inf else component sizes k.
Proof.
  unfold waive.
  set (f k := if member k components then Inf else component sizes k).
  fold (f k).
  unfold component at 1.
  destruct (le_lt_dec (length sizes) k).
  - unfold f, component.
    rewrite !nth_overflow by now rewrite ?map_length, ?seq_length.
    now destruct member.
  - rewrite (nth_indep _ _ (f 0)) by now rewrite map_length, seq_length.
    now rewrite map_nth, seq_nth.
Qed.

Section Symbols.
Context {P : proof}.

Definition result (f : nat) (waived : list nat) : sized :=
  Sized (target (declared f)) (waive waived (output (declared f))).

Definition domains (f : nat) : list sized := map input_type (inputs (declared f)).

(** The rules that [f] can reach when its first arguments have the [known] shapes. *)
Definition reachable (f : nat) (known : list shape) : list rule :=
  let call := call_shape (IsSym f) known (length (domains f)) in
  filter (fun r => may_match higher_order_matching call (left_side r)) proved_rules.

(** The type of a use. Its result is infinite wherever a rule that it can reach is exempt. *)
Definition use_type (f : nat) (reached : list rule) : sized :=
  arrows (domains f) (result f (flat_map exempt reached)).

Context {Setting : setting}.

Notation supplies_all := (supplies (fun _ => True)).

(** If the arguments of [t] are computable at [v], so is what the rule [r] makes of it. *)
Definition keeps (r : rule) (v : nat -> value) (t : term) : Prop :=
  forall f s, head_of (left_side r) = Some f -> matched s 0 (left_side r) t ->
    usable (width (declared f)) v -> supplies_all f v (arguments t) ->
    computable v (result f (exempt r)) (subst s (right_side r)).

Lemma waive_grows v ks more sizes :
  incl ks more -> all_within (vector v (waive ks sizes)) (vector v (waive more sizes)).
Proof.
  intros included k.
  apply cut_monotone.
  rewrite !component_waive.
  destruct (member k more) eqn:in_more; [apply within_infinity |].
  destruct (member k ks) eqn:in_ks; [| apply within_refl].
  apply member_In, included, member_In in in_ks.
  congruence.
Qed.

Lemma waive_above v ks sizes : all_within (vector v sizes) (vector v (waive ks sizes)).
Proof.
  intros k.
  apply cut_monotone.
  rewrite component_waive.
  destruct member; [apply within_infinity | apply within_refl].
Qed.

Lemma supplied_normalizing f v us : supplies_all f v us -> forall u, In u us -> normalizing u.
Proof.
  intros supplied u [i ?]%(Forall2_right _ _ _ _ supplied).
  eauto using computable_normalizing.
Qed.

Lemma supplied_in_place f v t us : head_of t = Some f ->
  supplies_all f v (arguments (applied t us)) -> ~ misplaced t.
Proof.
  intros headed supplied (g & a & -> & expects & other).
  unfold expects_inert in expects.
  simpl in headed.
  rewrite headed in expects.
  destruct nth_error as [i|] eqn:position; [| discriminate].
  apply other, mute_neutral, (inert_mute v _ _ expects).
  apply (Forall2_nth _ _ _ supplied _ _ _ position); [| exact I].
  rewrite arguments_applied.
  simpl.
  now rewrite <- app_assoc, nth_error_app2, Nat.sub_diag.
Qed.

Lemma saturated_step f v t u :
  head_of t = Some f -> supplies_all f v (arguments t) -> reduces t u ->
  inner fired t u \/
  exists r s, In r proved_rules /\ head_of (left_side r) = Some f /\
    matched s 0 (left_side r) t /\ u = subst s (right_side r).
Proof.
  intros headed supplied stepped.
  pose proof (Forall2_same_length _ _ _ supplied) as arity.
  destruct (spine_step _ _ _ _ stepped headed) as [| (a & b & q & us & root & -> & ->)]; [auto |].
  right.
  rewrite head_applied in headed.
  apply (fired_subst q) in root as [(l & r & s & found & prefix & ->) | [mistake _]];
    [| now apply (supplied_in_place _ _ _ _ headed supplied) in mistake].
  destruct (rules_covered _ _ found) as (scoped & p & ? & saturated).
  unfold saturate in saturated.
  destruct (head_of l) as [g|] eqn:own; [| discriminate].
  destruct (matches_spine _ _ _ _ _ _ own prefix) as [same_head same_count%Forall2_same_length].
  rewrite same_head in headed.
  injection headed as ->.
  rewrite arguments_applied, app_length in arity.
  replace (_ - _) with (length us) in saturated by lia.
  destruct (matches_lengthened _ _ _ r _ _ us own scoped prefix) as (more & ? & ?).
  exists p, more.
  injection saturated as <- <-.
  now rewrite head_applied.
Qed.

Lemma call_computable f v call us t :
  let reached :=
    filter (fun r => may_match higher_order_matching call (left_side r)) proved_rules in
  stable_inside higher_order_matching written call ->
  (forall r u, In r reached -> Forall2 reduces_many us (arguments u) -> keeps r v u) ->
  Forall2 reduces_many us (arguments t) ->
  usable (width (declared f)) v -> head_of t = Some f -> fits call t ->
  supplies_all f v (arguments t) ->
  computable v (result f (flat_map exempt reached)) t.
Proof.
  intros reached stays kept reducts fit headed fitting supplied.
  pose proof (inner_normalizing _ _ (supplied_normalizing _ _ _ supplied)) as terminates.
  induction terminates as [t _ IH].
  apply sort_intro; [now rewrite target_not_inert | |].
  - intros u stepped.
    apply (saturated_step _ _ _ _ headed supplied) in stepped
      as [inside | (r & s & ? & ? & ? & ->)].
    + apply IH; [assumption | | now rewrite (inner_head _ _ _ inside) | |].
      { eapply inner_arguments; eauto using steps_trans, clos_rt1n_step. }
      { destruct (inner_by_rules_or_same _ _ inside) as [| ->]; eauto. }
      eapply inner_arguments; [| exact inside | exact supplied].
      intros i a b holds stepped _.
      exact (computable_step _ _ _ _ (holds I) stepped).
    + assert (found : In r reached) by (apply filter_In; eauto using may_match_complete).
      eapply sort_monotone; [| now apply (kept r t found reducts f s)].
      apply waive_grows.
      intros k ?.
      apply in_flat_map.
      eauto.
  - destruct (built_intro f v t fit headed) as (b & bounded & ?).
    + apply (Forall2_weaken _ _ _ _ supplied).
      auto.
    + exists b.
      split; [| assumption].
      intros k.
      eapply within_trans; [apply bounded | apply waive_above].
Qed.

End Symbols.
