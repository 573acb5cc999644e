(** * Comparing sizes, in the algebra that a proof chooses *)

From Sizecert Require Export Expressions.
From Sizecert Require Import Statement Finite Transfinite.

Definition algebra_of (transfinite : bool) : algebra := if transfinite then ordinals else naturals.

Definition at_most (transfinite : bool) (a b : size) : bool :=
  negb (finite b) ||
  finite a && if transfinite then transfinite_at_most a b else finite_at_most a b.

Definition less_than (transfinite : bool) (a b : size) : bool :=
  finite a && at_most transfinite (Sum a (Number 1)) b.

Section Comparison.
Variable transfinite : bool.
Let A := algebra_of transfinite.
Existing Instance A.

Lemma at_most_sound a b (p : nat -> proper) :
  at_most transfinite a b = true -> within (eval (values p) a) (eval (values p) b).
Proof.
  unfold at_most. destruct (finite b) eqn:finite_b; simpl.
  - intros [finite_a compared]%andb_prop.
    rewrite (eval_finite _ _ p a finite_a), (eval_finite _ _ p b finite_b) by reflexivity.
    subst A. destruct transfinite.
    + now apply transfinite_at_most_sound.
    + now apply finite_at_most_sound.
  - rewrite (eval_infinite _ b finite_b). auto using within_infinity.
Qed.

Lemma less_than_sound a b (p : nat -> proper) :
  less_than transfinite a b = true -> smaller (eval (values p) a) (eval (values p) b).
Proof.
  intros [finite_a compared%(at_most_sound _ _ p)]%andb_prop. cbn [eval] in compared.
  rewrite (eval_finite _ _ p a finite_a) in * by reflexivity.
  now destruct (eval (values p) b).
Qed.

(** Only among the ordinals has a size for each term a least upper bound. *)
Lemma least_upper_bound (f : term -> proper) : transfinite = true ->
  exists bound, (forall t, below (f t) bound) /\
    forall other, (forall t, below (f t) other) -> below bound other.
Proof.
  subst A. revert f. destruct transfinite; [| discriminate]. intros f _.
  exists (osup f). split; [apply (osup_above f) | apply (osup_least f)].
Qed.

End Comparison.
