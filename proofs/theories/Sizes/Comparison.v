(** * Comparing sizes, in the algebra that a proof chooses *)

From Sizecert Require Export Expressions.
From Sizecert Require Import Statement Ordinals Finite Transfinite.

Definition algebra_of (transfinite : bool) : algebra := if transfinite then ordinals else integers.

Definition at_most (transfinite : bool) (a b : size) : bool :=
  negb (finite b) ||
  finite a && if transfinite then transfinite_at_most a b else finite_at_most a b.

Definition less_than (transfinite : bool) (a b : size) : bool :=
  finite a && at_most transfinite (Number 0) a && at_most transfinite (Sum a (Number 1)) b.

Section Comparison.
Variable transfinite : bool.
Let A := algebra_of transfinite.
Existing Instance A.

Lemma at_most_sound a b (p : nat -> proper) :
  at_most transfinite a b = true -> within (eval (values p) a) (eval (values p) b).
Proof.
  unfold at_most.
  destruct (finite b) eqn:finite_b; simpl.
  - intros [finite_a compared]%andb_prop.
    rewrite (eval_finite _ _ (clamped p) a finite_a), (eval_finite _ _ (clamped p) b finite_b)
      by reflexivity.
    subst A.
    destruct transfinite.
    + now apply transfinite_at_most_sound.
    + apply finite_at_most_sound; [apply (@clamped_admissible integers) | assumption].
  - rewrite (eval_infinite _ b finite_b).
    auto using within_infinity.
Qed.

Lemma less_than_sound a b (p : nat -> proper) :
  less_than transfinite a b = true -> smaller (eval (values p) a) (eval (values p) b).
Proof.
  intros [[finite_a not_negative]%andb_prop compared]%andb_prop.
  apply (at_most_sound _ _ p) in not_negative, compared.
  cbn [eval] in *.
  rewrite (eval_finite _ _ (clamped p) a finite_a) in * by reflexivity.
  now destruct (eval (values p) b).
Qed.

Lemma smaller_or_same (a b : proper) : transfinite = true ->
  below a b -> smaller (Some a) (Some b) \/ below b a.
Proof.
  subst A.
  revert a b.
  destruct transfinite; [| discriminate].
  intros a b _ _.
  destruct (ole_or_above b a); [now right | left].
  split; [apply ozero_least | now apply successor_least].
Qed.

Lemma smaller_below (a b c : value) :
  transfinite = true -> within a b -> smaller b c -> smaller a c.
Proof.
  subst A.
  revert a b c.
  destruct transfinite; [| discriminate].
  intros [a|] [b|] [c|] _ first second; try easy.
  split; [apply ozero_least |].
  eapply below_trans; [| apply second].
  apply sum_monotone; [exact first | apply below_refl].
Qed.

(** Only among the ordinals has a size for each term a least upper bound. *)
Lemma least_upper_bound (f : term -> proper) : transfinite = true ->
  exists bound, (forall t, below (f t) bound) /\
    forall other, (forall t, below (f t) other) -> below bound other.
Proof.
  subst A.
  revert f.
  destruct transfinite; [| discriminate].
  intros f _.
  exists (osup f).
  split; [apply (osup_above f) | apply (osup_least f)].
Qed.

End Comparison.
