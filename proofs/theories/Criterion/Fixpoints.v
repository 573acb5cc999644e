(** * A fixed point of an operator that is monotone within each rank

    Rank by rank, it is Tarski's least fixed point. *)

From Sizecert Require Export Basics.

Section Ranked.
Context {I : Type} (level : I -> nat) (F : (I -> Prop) -> I -> Prop).

Definition same_below (n : nat) (X Y : I -> Prop) : Prop := forall j, level j < n -> X j <-> Y j.

Hypothesis monotone : forall X Y i,
  same_below (level i) X Y -> (forall j, level j = level i -> X j -> Y j) -> F X i -> F Y i.

Lemma depends_on_lower X Y i : same_below (S (level i)) X Y -> F X i <-> F Y i.
Proof.
  intros same. split; apply monotone; intros j ?; pose proof (same j ltac:(lia)); tauto.
Qed.

Lemma one_more_rank n (old : I -> Prop) :
  exists X, same_below n X old /\ forall i, level i = n -> X i <-> F X i.
Proof.
  set (over (Y : I -> Prop) j := if level j <? n then old j else Y j).
  set (least i := forall Y : I -> Prop, (forall j, level j = n -> F (over Y) j -> Y j) -> Y i).
  assert (lower : forall Y j, level j < n -> over Y j = old j).
  { intros Y j less%Nat.ltb_lt. unfold over. now rewrite less. }
  assert (here : forall Y j, level j = n -> over Y j = Y j).
  { intros Y j <-. unfold over. now rewrite Nat.ltb_irrefl. }
  assert (grows : forall (Y Z : I -> Prop) i, level i = n ->
            (forall j, level j = n -> Y j -> Z j) -> F (over Y) i -> F (over Z) i).
  { intros Y Z i at_n included. apply monotone; rewrite at_n; intros j ?.
    - now rewrite !lower.
    - rewrite !here; auto. }
  assert (closed : forall i, level i = n -> F (over least) i -> least i).
  { intros i at_n holds Y Y_closed. apply Y_closed, (grows least); auto.
    intros j _ found. now apply found. }
  exists (over least). split.
  - intros j ?. now rewrite lower.
  - intros i at_n. rewrite here by assumption. split; [| auto].
    intros member. apply member. intros j ?. now apply grows.
Qed.

Lemma fixed_below n : exists X, same_below n X (F X).
Proof.
  induction n as [|n [old fixed]].
  - now exists (fun _ => False).
  - destruct (one_more_rank n old) as (X & same & new). exists X. intros j ?.
    destruct (Nat.eq_dec (level j) n); [auto |].
    rewrite (same j), (fixed j) by lia. symmetry. apply depends_on_lower.
    intros k ?. apply same. lia.
Qed.

End Ranked.
