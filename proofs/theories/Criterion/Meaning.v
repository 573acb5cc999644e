(** * The meaning of sized types

    A sort at a vector of proper sizes holds each strongly normalizing term with this property:
    whenever it reduces to a constructor term of that sort, the accessible arguments are computable
    at some sizes whose [sigma] is below the vector. Only that equation is used, so any solution of
    it will do. *)

From Coq Require Import ClassicalEpsilon.
From Sizecert Require Export Signature.
From Sizecert Require Import Fixpoints.

Section Meaning.
Context {P : proof} {Setting : setting}.

Definition family := nat -> (nat -> proper) -> term -> Prop.

(** Infinity stands for "some proper size". *)
Definition sort_in (X : family) (C : nat) (a : nat -> value) (t : term) : Prop :=
  exists b, all_within (values b) a /\ X C b t.

Fixpoint type_in (X : family) (v : nat -> value) (T : sized) : term -> Prop :=
  match T with
  | Sized C sizes => sort_in X C (vector v sizes)
  | To A B => fun t => forall u, type_in X v A u -> type_in X v B (App t u)
  end.

Definition constructs (f C : nat) (t : term) : Prop :=
  head_of t = Some f /\ target (declared f) = C /\
  length (inputs (declared f)) = length (arguments t).

Definition built_in (X : family) (C : nat) (b : nat -> proper) (t : term) : Prop :=
  forall f, constructs f C t -> exists p,
    (forall k, below (compute p (sigma_at (declared f) k)) (b k)) /\
    Forall2 (fun i u => accessible i = true -> type_in X (values p) (input_type i) u)
      (inputs (declared f)) (arguments t).

Definition unfolding (X : family) : family := fun C b t =>
  normalizing t /\ forall u, reduces_many t u -> built_in X C b u.

Lemma positive_monotone (X Y : family) r v :
  (forall C b t, rank C <= r -> X C b t -> Y C b t) ->
  (forall C b t, rank C < r -> Y C b t -> X C b t) ->
  forall T sign t, positive_in r sign T = true ->
    if sign then type_in X v T t -> type_in Y v T t else type_in Y v T t -> type_in X v T t.
Proof.
  intros forth back. induction T as [C sizes | A IHA B IHB]; intros sign t checked.
  - destruct sign; intros (b & ? & ?); exists b.
    + apply Nat.leb_le in checked. auto.
    + apply Nat.ltb_lt in checked. auto.
  - apply andb_prop in checked as [domain codomain].
    destruct sign; intros maps u argument;
      apply (IHB _ _ codomain), maps, (IHA _ _ domain), argument.
Qed.

Lemma family_exists : exists X : family, forall C b t, X C b t <-> unfolding X C b t.
Proof.
  set (curried (X : nat * (nat -> proper) * term -> Prop) := fun C b t => X (C, b, t)).
  destruct (fixed_below (fun '(C, _, _) => rank C) (fun X '(C, b, t) => unfolding (curried X) C b t))
    with (n := S (list_max ranks)) as [X fixed].
  - intros X Y [[C b] t] lower same_rank [terminates built]. split; [assumption |].
    intros u reduct f constructed. destruct (built u reduct f constructed) as (p & ? & all).
    exists p. split; [assumption |]. apply (Forall2_weaken _ _ _ _ all).
    intros i w found holds flag. destruct constructed as (_ & <- & _).
    refine (positive_monotone (curried X) _ (rank (target (declared f))) _ _ _ _ true _ _
              (holds flag)).
    + intros D c s [less | equal]%Nat.le_lteq; [now apply (lower (D, c, s)) |].
      now apply (same_rank (D, c, s)).
    + intros D c s ?. now apply (lower (D, c, s)).
    + apply (all_accessible_sound _ _ _ (inputs_positive f)); assumption.
  - exists (curried X). intros C b t. apply (fixed (C, b, t)), Nat.lt_succ_r.
    unfold rank. destruct (nth_in_or_default C ranks 0) as [found | ->]; [| lia].
    revert found. apply (Forall_forall (fun r => r <= _)), list_max_le, le_n.
Qed.

Definition stage : family := proj1_sig (constructive_indefinite_description _ family_exists).

Lemma stage_unfold C b t : stage C b t <-> unfolding stage C b t.
Proof. exact (proj2_sig (constructive_indefinite_description _ family_exists) C b t). Qed.

End Meaning.

#[global] Opaque stage.

Notation in_sort := (sort_in stage).
Notation computable := (type_in stage).
Notation built := (built_in stage).
