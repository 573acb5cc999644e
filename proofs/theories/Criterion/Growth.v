(** * How large a term can grow: a measure that is less for a subterm, under binders too *)

From Coq Require Import Classical.
From Sizecert Require Export Steps Sequences.

(** Whether [t] is a subterm of [p], or both are abstractions and its body is one of the other's.
    If [strict], the two must differ. *)
Fixpoint is_part (strict : bool) (t p : term) : bool :=
  negb strict && same_term t p ||
  match p with
  | App a b => is_part false t a || is_part false t b
  | Lam _ body =>
      is_part false (rename S t) body ||
      match t with Lam _ u => is_part true u body | _ => false end
  | _ => false
  end.

Fixpoint bulk (t : term) : nat :=
  match t with
  | App t u => S (bulk t + bulk u)
  | Lam _ t => S (bulk t)
  | _ => 0
  end.

Lemma bulk_rename t : forall r, bulk (rename r t) = bulk t.
Proof. induction t; simpl; auto. Qed.

Fixpoint finite_ordinal (n : nat) : height :=
  match n with
  | 0 => ozero
  | S n => Above unit (fun _ => finite_ordinal n)
  end.

Lemma finite_ordinal_monotone n m : n <= m -> ole (finite_ordinal n) (finite_ordinal m).
Proof.
  induction 1; [apply ole_refl |].
  apply olt_weak.
  now exists tt.
Qed.

Section Growth.
Context {P : proof} {Setting : setting}.

(** For each reduct of [t], [u] has one that is larger by [k]. *)
Definition outgrown (k : nat) (t u : term) : Prop :=
  forall t', reduces_many t t' -> exists u', reduces_many u u' /\ k + bulk t' <= bulk u'.

Lemma outgrown_trans j k t u w : outgrown j t u -> outgrown k u w -> outgrown (j + k) t w.
Proof.
  intros first second t' (u' & (w' & ? & ?)%second & ?)%first.
  exists w'.
  split; [assumption | lia].
Qed.

Lemma outgrown_weakly j k t u : j <= k -> outgrown k t u -> outgrown j t u.
Proof.
  intros ? all t' (u' & ? & ?)%all.
  exists u'.
  split; [assumption | lia].
Qed.

Lemma outgrown_by_context k (f : term -> term) t :
  (forall a b, reduces a b -> reduces (f a) (f b)) ->
  (forall a, k + bulk a <= bulk (f a)) -> outgrown k t (f t).
Proof.
  intros ? ? t' ?.
  exists (f t').
  auto using steps_map.
Qed.

Lemma reduct_outgrown t u : reduces_many u t -> outgrown 0 t u.
Proof.
  intros ? t' ?.
  exists t'.
  eauto using steps_trans.
Qed.

Lemma abstraction_reducts w u : reduces_many w u ->
  forall A t, w = Lam A t -> exists t', reduces_many t t' /\ u = Lam A t'.
Proof.
  induction 1 as [| w v u stepped _ IH]; intros A t ->; [eauto using rt1n_refl |].
  apply headless_step in stepped as (b & ? & (t' & ? & ?)%IH); [| reflexivity].
  eauto using Relation_Operators.rt1n_trans.
Qed.

Lemma abstraction_outgrown k A B t u : outgrown k t u -> outgrown k (Lam A t) (Lam B u).
Proof.
  intros bodies w reduct.
  destruct (abstraction_reducts _ _ reduct _ _ eq_refl) as (t' & (u' & ? & ?)%bodies & ->).
  exists (Lam B u').
  split; [apply (steps_map (Lam B)); auto | simpl; lia].
Qed.

Lemma is_part_sound p : forall strict t q,
  is_part strict t p = true -> outgrown (Nat.b2n strict) (subst q t) (subst q p).
Proof.
  induction p as [| | a IHa b IHb | A body IH];
    intros strict t q [[->%negb_true_iff ->%same_term_eq]%andb_prop | proper]%orb_prop;
    try discriminate; try apply reduct_outgrown, rt1n_refl;
    apply (outgrown_weakly _ 1); try (destruct strict; simpl; lia);
    apply orb_prop in proper as [part | part].
  - apply (outgrown_trans _ _ _ _ _ (IHa _ _ q part)), (outgrown_by_context 1 (fun a => App a _));
      simpl; auto with arith.
  - apply (outgrown_trans _ _ _ _ _ (IHb _ _ q part)), (outgrown_by_context 1 (App _));
      simpl; auto with arith.
  - apply (outgrown_trans 0 1 _ (rename S (subst q t))).
    + apply (outgrown_by_context 0 (rename S)); intros; [| now rewrite bulk_rename].
      rewrite !rename_as_subst.
      now apply step_subst.
    + apply (IH _ _ (under_binder q)) in part.
      rewrite subst_rename in part.
      rewrite rename_subst.
      apply (outgrown_trans _ _ _ _ _ part), (outgrown_by_context 1 (Lam A)); auto.
  - destruct t; try discriminate.
    now apply abstraction_outgrown, (IH true).
Qed.

Lemma largest_reduct t : normalizing t ->
  exists m, reduces_many t m /\ forall u, reduces_many t u -> bulk u <= bulk m.
Proof.
  induction 1 as [t _ IH].
  assert (listed : forall l, exists m, reduces_many t m /\ bulk t <= bulk m /\
    forall u w, In u l -> reduces t u -> reduces_many u w -> bulk w <= bulk m).
  { induction l as [|u l (m & ? & ? & largest)]; [exists t; simpl; intuition constructor |].
    destruct (classic (reduces t u)) as [stepped |].
    2: { exists m.
      repeat split; auto.
      intros v w [<- |]; [tauto | eauto]. }
    destruct (IH _ stepped) as (n & ? & own).
    exists (if bulk m <? bulk n then n else m).
    destruct (Nat.ltb_spec (bulk m) (bulk n));
      (repeat split; [eauto using Relation_Operators.rt1n_trans | lia |]);
      intros v w [<- | later] first rest;
      first [apply own in rest | apply (largest _ _ later first) in rest]; lia. }
  destruct (finitely_many_reducts t) as [reducts complete], (listed reducts) as (m & ? & ? & ?).
  exists m.
  split; [assumption |].
  intros u []; eauto.
Qed.

Definition growth (t : term) : height :=
  Above {u | reduces_many t u} (fun u => finite_ordinal (bulk (proj1_sig u))).

Lemma growth_positive t : olt ozero (growth t).
Proof.
  exists (exist _ t (rt1n_refl _ _ _)).
  apply ozero_least.
Qed.

Lemma growth_below strict t u : normalizing t -> outgrown (Nat.b2n strict) t u ->
  (if strict then olt else ole) (growth t) (growth u).
Proof.
  intros (m & reduct & largest)%largest_reduct all.
  destruct (all m reduct) as (u' & reached & larger).
  destruct strict; [exists (exist _ u' reached) |]; intros [t' smaller]; simpl in *;
    apply largest in smaller.
  - destruct (bulk u'); [lia |].
    exists tt.
    apply finite_ordinal_monotone.
    lia.
  - exists (exist _ u' reached).
    apply finite_ordinal_monotone.
    simpl.
    lia.
Qed.

End Growth.
