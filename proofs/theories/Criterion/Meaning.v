(** * The meaning of sized types

    A sort at a vector of proper sizes holds each strongly normalizing term with this property:
    whenever it reduces to a constructor term of that sort, the accessible arguments are computable
    at some sizes whose [sigma] is below the vector. Only that equation is used, so any solution of
    it will do. *)

From Coq Require Import ClassicalEpsilon.
From Sizecert Require Export Vectors.
From Sizecert Require Import Fixpoints.

Section Meaning.
Context {P : proof} {Setting : setting}.

Definition family := nat -> (nat -> proper) -> term -> Prop.

(** Infinity stands for "some proper size". *)
Definition sort_in (X : family) (C : nat) (a : nat -> value) (t : term) : Prop :=
  exists b, all_within (exactly b) a /\ X C b t.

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
    (forall k e, sigma_at (declared f) k = Some e -> within (eval (values p) e) (Some (b k))) /\
    Forall2 (fun i u => accessible i = true -> type_in X (values p) (input_type i) u)
      (inputs (declared f)) (arguments t).

Definition unfolding (X : family) : family := fun C b t =>
  normalizing t /\ forall u, reduces_many t u -> built_in X C b u.

(** ** The equation has a solution

    Sorts get their meaning rank by rank, and in a founded rank size by size. *)

Definition place : Type := nat * (nat -> proper) * term.

Definition earlier (j i : place) : Prop :=
  let '(D, c, _) := j in
  let '(C, b, _) := i in
  rank D < rank C \/
  rank D = rank C /\ is_founded (rank C) = true /\
    smaller (exactly c founding) (exactly b founding).

Lemma earlier_well_founded : well_founded earlier.
Proof.
  enough (all : forall r a C b t, rank C = r -> exactly b founding = a -> Acc earlier (C, b, t))
    by (intros [[C b] t]; eauto).
  induction r as [r IHrank] using lt_wf_ind.
  induction a as [a IHsize] using (well_founded_ind smaller_well_founded).
  intros C b t <- <-.
  constructor.
  intros [[D c] u] [less | (same & _ & less)]; eauto.
Qed.

Lemma same_level D c u C b t : rank D = rank C ->
  (is_founded (rank C) = true ->
     below (c founding) (b founding) /\ below (b founding) (c founding)) ->
  level earlier (D, c, u) (C, b, t).
Proof.
  intros same sizes [[E e] w].
  unfold earlier.
  rewrite same.
  split; (intros [| (? & founded & less)]; [now left | right]); do 2 (split; [assumption |]);
    now apply (smaller_within _ _ _ less), sizes.
Qed.

Section Monotone.
Variables (f : nat) (p b : nat -> proper) (t : term).
Hypothesis bounded :
  forall k e, sigma_at (declared f) k = Some e -> within (eval (values p) e) (Some (b k)).

Let here : place := (target (declared f), b, t).

Lemma well_placed_sort sign C sizes c u : well_placed (declared f) sign (Sized C sizes) = true ->
  all_within (exactly c) (vector (values p) sizes) ->
  earlier (C, c, u) here \/ sign = true /\ level earlier (C, c, u) here.
Proof.
  intros [less%Nat.ltb_lt | [same%Nat.eqb_eq checked]%andb_prop]%orb_prop own; [now do 2 left |].
  specialize (own founding).
  apply within_cut in own as [own _].
  rewrite same in checked.
  destruct (is_founded _) eqn:founded.
  2: { right.
    split; [assumption |].
    apply same_level; congruence. }
  destruct sigma_at as [e|] eqn:found; [| discriminate].
  apply bounded in found.
  assert (ordinals : transfinite = true) by now apply andb_prop in founded.
  destruct sign.
  - apply (at_most_sound _ _ _ p) in checked.
    pose proof (within_trans _ _ _ own (within_trans _ _ _ checked found)) as below_b.
    destruct (smaller_or_same _ _ _ ordinals below_b); [left; now right | right].
    split; [reflexivity | now apply same_level].
  - apply (less_than_sound _ _ _ p) in checked.
    left.
    right.
    do 2 (split; [assumption |]).
    exact (smaller_below _ _ _ _ ordinals own (smaller_within _ _ _ checked found)).
Qed.

Variables X Y : place -> Prop.
Hypothesis settled : forall j, earlier j here -> X j <-> Y j.
Hypothesis grows : forall j, level earlier j here -> X j -> Y j.

Notation under Z := (type_in (fun C b t => Z (C, b, t)) (values p)).

Lemma well_placed_monotone T : forall sign u, well_placed (declared f) sign T = true ->
  if sign then under X T u -> under Y T u else under Y T u -> under X T u.
Proof.
  induction T as [C sizes | A IHA B IHB]; intros sign u checked.
  - destruct sign; intros (c & own & member); exists c; (split; [assumption |]);
      destruct (well_placed_sort _ _ _ c u checked own) as [less | [[=] ?]]; auto;
      now apply (settled _ less).
  - apply andb_prop in checked as [domain codomain].
    destruct sign; intros maps w argument;
      apply (IHB _ _ codomain), maps, (IHA _ _ domain), argument.
Qed.

End Monotone.

Lemma family_exists : exists X : family, forall C b t, X C b t <-> unfolding X C b t.
Proof.
  destruct (fixed_point earlier earlier_well_founded
    (fun X '(C, b, t) => unfolding (fun C b t => X (C, b, t)) C b t)) as [X fixed].
  - intros X Y [[C b] t] settled grows [terminates built].
    split; [assumption |].
    intros u reduct f constructed.
    destruct (built u reduct f constructed) as (p & bounded & all).
    exists p.
    split; [assumption |].
    apply (Forall2_weaken _ _ _ _ all).
    intros i w found holds flag.
    destruct constructed as (_ & <- & _).
    refine (well_placed_monotone f p b t bounded X Y settled grows _ true _ _ (holds flag)).
    now apply (all_accessible_sound _ _ _ (inputs_well_placed f)).
  - exists (fun C b t => X (C, b, t)).
    intros C b t.
    exact (fixed (C, b, t)).
Qed.

Definition stage : family := proj1_sig (constructive_indefinite_description _ family_exists).

Lemma stage_unfold C b t : stage C b t <-> unfolding stage C b t.
Proof. exact (proj2_sig (constructive_indefinite_description _ family_exists) C b t). Qed.

End Meaning.

#[global] Opaque stage.

Notation in_sort := (sort_in stage).
Notation computable := (type_in stage).
Notation built := (built_in stage).
