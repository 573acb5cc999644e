(** * A fixed point of an operator that is monotone within each level

    Levels are well founded. Level by level, it is Tarski's least fixed point. *)

From Coq Require Import Classical.
From Sizecert Require Export Basics.

Section Levels.
Context {I : Type} (lower : I -> I -> Prop) (founded : well_founded lower).
Variable F : (I -> Prop) -> I -> Prop.

Definition level (j i : I) : Prop := forall k, lower k j <-> lower k i.

Hypothesis monotone : forall (X Y : I -> Prop) i,
  (forall j, lower j i -> X j <-> Y j) -> (forall j, level j i -> X j -> Y j) -> F X i -> F Y i.

(** [Y], but for what is already settled below [i]. *)
Definition over i (settled : forall k, lower k i -> Prop) (Y : I -> Prop) (k : I) : Prop :=
  (exists less, settled k less) \/ ~ lower k i /\ Y k.

Definition closed i settled (Y : I -> Prop) : Prop :=
  forall j, level j i -> F (over i settled Y) j -> Y j.

Definition least : I -> Prop :=
  Fix founded _ (fun i settled => forall Y, closed i settled Y -> Y i).

Notation settled := (fun k _ => least k).

Lemma least_unfold i : least i = forall Y, closed i settled Y -> Y i.
Proof.
  unfold least at 1.
  rewrite Fix_eq; [reflexivity |].
  intros j f g same.
  replace g with f; [reflexivity |].
  extensionality k.
  now extensionality less.
Qed.

Lemma over_lower i Y k : lower k i -> over i settled Y k <-> least k.
Proof.
  intros less.
  split; [intros [[_ ?] | []]; tauto | left; now exists less].
Qed.

Lemma over_level i Y k : level k i -> over i settled Y k <-> Y k.
Proof.
  intros same.
  assert (not_lower : ~ lower k i).
  { rewrite <- (same k).
    clear same.
    induction (founded k) as [k _ IH].
    intros less.
    now apply (IH k). }
  split; [intros [[? _] | []]; tauto | now right].
Qed.

Lemma monotone_at (X Y : I -> Prop) i j : level j i ->
  (forall k, lower k i -> X k <-> Y k) -> (forall k, level k i -> X k -> Y k) -> F X j -> F Y j.
Proof.
  intros same below beside.
  apply monotone; intros k placed; [now apply below, same |].
  apply beside.
  intros m.
  now rewrite (placed m).
Qed.

Lemma least_included i Y k : closed i settled Y -> level k i -> least k -> Y k.
Proof.
  intros is_closed same.
  rewrite least_unfold.
  intros member.
  apply member.
  assert (back : forall j, level j k -> level j i) by (intros j placed m; now rewrite (placed m)).
  intros j placed holds.
  apply is_closed; [auto |].
  revert holds.
  apply (monotone_at _ _ k); [assumption | |]; intros m ?.
  - rewrite !over_lower; [easy | now apply same | assumption].
  - rewrite !over_level; auto.
Qed.

Lemma least_folds i : F least i -> least i.
Proof.
  intros holds.
  rewrite least_unfold.
  intros Y is_closed.
  apply is_closed; [easy |].
  revert holds.
  apply monotone; intros k ?.
  - now rewrite over_lower.
  - rewrite over_level by assumption.
    now apply (least_included i).
Qed.

Theorem fixed_point : exists X, forall i, X i <-> F X i.
Proof.
  exists least.
  intros i.
  split; [| apply least_folds].
  apply (least_included i); [| easy].
  intros j placed.
  apply (monotone_at _ _ i); [assumption | |]; intros k ?.
  - now apply over_lower.
  - rewrite over_level by assumption.
    apply least_folds.
Qed.

End Levels.
