(** * The equation of [Meaning.v] has a uniform solution

    Sorts get their meaning rank by rank, and in a founded rank size by size. *)

From Coq Require Import ClassicalEpsilon.
From Sizecert Require Export Uniformity.
From Sizecert Require Import Fixpoints.

Section Stages.
Context {P : proof} {Setting : setting}.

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

Lemma unfolding_monotone (X Y : place -> Prop) C b t :
  (forall j, earlier j (C, b, t) -> X j <-> Y j) ->
  (forall j, level earlier j (C, b, t) -> X j -> Y j) ->
  unfolding (fun C b t => X (C, b, t)) C b t -> unfolding (fun C b t => Y (C, b, t)) C b t.
Proof.
  intros settled grows [terminates reducts].
  split; [assumption |].
  intros u [built ?]%reducts.
  split; [| assumption].
  intros f constructed.
  destruct (built f constructed) as (p & bounded & all).
  exists p.
  split; [assumption |].
  apply (Forall2_weaken _ _ _ _ all).
  intros i w found holds flag.
  destruct constructed as (_ & <- & _).
  refine (well_placed_monotone f p b t bounded X Y settled grows _ true _ _ (holds flag)).
  now apply (all_accessible_sound _ _ _ (inputs_well_placed f)).
Qed.

(** The least uniform set that holds [X]. *)
Definition spread (X : place -> Prop) (i : place) : Prop :=
  let '(C, b, t) := i in exists w, X (C, b, w) /\ clos_refl_trans_n1 term varies w t.

Lemma spread_uniform X : uniform (fun C b t => spread X (C, b, t)).
Proof.
  intros C b t u ? (w & ? & ?).
  exists w.
  split; [| econstructor]; eassumption.
Qed.

Lemma family_exists :
  exists X : family, uniform X /\ forall C b t, X C b t <-> unfolding X C b t.
Proof.
  destruct (fixed_point earlier earlier_well_founded
    (fun X '(C, b, t) => unfolding (fun C b t => spread X (C, b, t)) C b t)) as [X fixed].
  - intros X Y [[C b] t] settled grows.
    apply unfolding_monotone; intros [[D c] u] placed.
    + split; intros (w & ? & ?); exists w; now split; [apply (settled (D, c, w)) |].
    + intros (w & ? & ?).
      exists w.
      now split; [apply (grows (D, c, w)) |].
  - exists (fun C b t => spread X (C, b, t)).
    split; [apply spread_uniform |].
    intros C b t.
    split.
    + intros (w & base%fixed & chain).
      induction chain; [assumption |].
      eapply unfolding_uniform; eauto using spread_uniform.
    + exists t.
      split; [now apply fixed | constructor].
Qed.

Definition stage : family := proj1_sig (constructive_indefinite_description _ family_exists).

Lemma stage_unfold C b t : stage C b t <-> unfolding stage C b t.
Proof. apply (proj2_sig (constructive_indefinite_description _ family_exists)). Qed.

Lemma stage_uniform : uniform stage.
Proof. apply (proj2_sig (constructive_indefinite_description _ family_exists)). Qed.

End Stages.

#[global] Opaque stage.

Notation in_sort := (sort_in stage).
Notation computable := (type_in stage).
Notation built := (built_in stage).
