(** * The check that one system is another, uncurried *)

From Sizecert Require Export Simulation Systems.

Section Uncurrying.
Context {U : uncurrying}.

Definition successor_allowed (new : system) (triple : nat * nat * nat) : bool :=
  let '(f, count, g) := triple in
  negb (f =? application) && negb (g =? application) &&
  is_rule_of new (fst (absorbing f count g)) (snd (absorbing f count g)).

Definition rule_uncurried (new : system) (rule : term * term) : bool :=
  let (l, r) := rule in
  covered (is_rule_of new) (length successors) (list_max (map S (free l ++ free r))) l r.

Definition check_uncurrying (old new : system) : bool :=
  negb (higher_order old) && negb (higher_order new) && is_prefix (signature old) (signature new) &&
  forallb (successor_allowed new) successors && forallb (rule_uncurried new) (rules old).

Lemma rigid_erase written :
  forall l, rigid written = true -> erase l = erase written -> l = written.
Proof.
  induction written; intros [] checked [=]; try easy; try congruence.
  simpl in checked.
  split_checks.
  f_equal; auto.
Qed.

Lemma simulated_rules old new : forallb (rule_uncurried new) (rules old) = true ->
  forall l r, plain_rule old l r -> exists fuel x,
    covered (is_rule_of new) fuel x l r = true /\ forall n, In n (free l ++ free r) -> n < x.
Proof.
  intros all l r (written & checked%(forallb_In _ _ _ all) & same).
  simpl in checked.
  apply rigid_erase in same as ->;
    [| destruct (length successors); simpl in checked; now split_checks].
  do 2 eexists.
  split; [exact checked |].
  now intros n ?%(in_map S)%below_list_max.
Qed.

Lemma check_uncurrying_sound old new :
  check_uncurrying old new = true -> terminates new -> terminates old.
Proof.
  unfold check_uncurrying, terminates, rewrites.
  intros checked holds G t A well_typed.
  apply andb_prop in checked as [[[plain extends]%andb_prop allowed]%andb_prop simulated].
  apply andb_prop in plain as [->%negb_true_iff plain%negb_true_iff].
  rewrite plain in holds.
  assert (each : forall f count g, In (f, count, g) successors ->
    (f <> application /\ g <> application) /\
    plain_rule new (fst (absorbing f count g)) (snd (absorbing f count g))).
  { intros f count g [[? ?]%andb_prop ?]%(forallb_In _ _ _ allowed)%andb_prop.
    rewrite negb_true_iff, Nat.eqb_neq in *.
    auto using is_rule_of_sound. }
  assert (reaches := reaches_normal _ (fun f count g found => proj2 (each f count g found))).
  apply (SN_of_reducts (R := plain_rule new) _ normal) with (start := t);
    eauto using typed_extended.
  intros a b stepped.
  assert (advanced : always_advances (plain_rule new) a b).
  { eapply step_advances; eauto using is_rule_of_sound, simulated_rules; apply each. }
  destruct (advanced []) as (w & ? & same).
  simpl in *.
  rewrite <- same.
  now exists w.
Qed.

End Uncurrying.
