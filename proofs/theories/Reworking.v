(** * YES through other systems, each of which simulates the one before *)

From Sizecert Require Export Termination.
From Sizecert Require Import Loops Simulation.

Definition terminates (S : system) : Prop := forall G t A, typed S G t A -> SN (rewrites S) t.

Fixpoint is_prefix (old new : list type) : bool :=
  match old, new with
  | [], _ => true
  | A :: old, B :: new => same_type A B && is_prefix old new
  | _, _ => false
  end.

Lemma typed_extended old new G t A :
  is_prefix (signature old) (signature new) = true -> typed old G t A -> typed new G t A.
Proof.
  intros extends.
  induction 1 as [| G f A found | |]; econstructor; eauto.
  revert f found extends.
  generalize (signature new).
  induction (signature old); intros [|] [|f] found extends; try discriminate; simpl in *;
    apply andb_prop in extends as [<-%same_type_eq ?]; auto.
Qed.

Section Uncurrying.
Context {U : uncurrying}.

Definition successor_allowed (new : system) (triple : nat * nat * nat) : bool :=
  let '(f, count, g) := triple in
  negb (f =? application) && negb (g =? application) &&
  is_rule_of new (fst (unfolding f count g)) (snd (unfolding f count g)).

Definition rule_simulated (new : system) (rule : term * term) : bool :=
  let (l, r) := rule in
  covered (is_rule_of new) (length successors) (list_max (map S (free l ++ free r))) l r.

Definition check_uncurrying (old new : system) : bool :=
  negb (higher_order old) && negb (higher_order new) && is_prefix (signature old) (signature new) &&
  forallb (successor_allowed new) successors && forallb (rule_simulated new) (rules old).

Lemma rigid_erase written :
  forall l, rigid written = true -> erase l = erase written -> l = written.
Proof.
  induction written; intros [] checked [=]; try easy; try congruence.
  simpl in checked.
  split_checks.
  f_equal; auto.
Qed.

Lemma simulated_rules old new : forallb (rule_simulated new) (rules old) = true ->
  forall l r, plain_rule old l r -> exists fuel x,
    covered (is_rule_of new) fuel x l r = true /\ forall n, In n (free l ++ free r) -> n < x.
Proof.
  intros all l r (written & checked%(forallb_In _ _ _ all) & same).
  simpl in checked.
  apply rigid_erase in same as ->;
    [| destruct (length successors); simpl in checked; now split_checks].
  do 2 eexists.
  split; [exact checked |].
  intros n found%(in_map S).
  revert found.
  apply (Forall_forall (fun k => k <= _)), list_max_le, le_n.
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
    plain_rule new (fst (unfolding f count g)) (snd (unfolding f count g))).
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
  eauto.
Qed.

End Uncurrying.

Fixpoint check_chain (S : system) (chain : list (uncurrying * system)) (P : proof) : bool :=
  match chain with
  | [] => check_termination S P
  | (U, new) :: rest => @check_uncurrying U S new && check_chain new rest P
  end.

Definition check_yes (S : system) (evidence : list (uncurrying * system) * proof) : bool :=
  check_chain S (fst evidence) (snd evidence).

Lemma check_yes_sound : sound_for_yes check_yes.
Proof.
  intros S [chain P].
  unfold check_yes.
  simpl.
  revert S.
  induction chain as [|[U new] rest IH]; intros S; [apply check_termination_sound |].
  intros [first later]%andb_prop.
  exact (check_uncurrying_sound _ _ first (IH _ later)).
Qed.
