(** * Ordinals, as well-founded trees, with the natural (Hessenberg) sum

    They are sizes, and one universe up they are also the heights of multisets of sizes. *)

From Coq Require Import Classical List.

Set Universe Polymorphism.

(** The least ordinal above all of a family. *)
Inductive ordinal@{i} := Above (X : Type@{i}) (family : X -> ordinal).

Section Ordinals.
Universe i.
Notation ordinal := ordinal@{i}.

Definition index (a : ordinal) : Type@{i} := let (X, _) := a in X.
Definition child (a : ordinal) : index a -> ordinal := match a with Above _ f => f end.

Fixpoint ole (a b : ordinal) : Prop :=
  match a with Above _ f => forall x, exists y, ole (f x) (child b y) end.

Definition olt (a b : ordinal) : Prop := exists y, ole a (child b y).

Lemma ole_intro a b : (forall x, olt (child a x) b) -> ole a b.
Proof. now destruct a. Qed.

Lemma ole_child a b x : ole a b -> olt (child a x) b.
Proof.
  destruct a.
  intros below.
  apply below.
Qed.

Lemma ole_refl a : ole a a.
Proof. induction a; simpl; eauto. Qed.

Lemma ole_trans a : forall b c, ole a b -> ole b c -> ole a c.
Proof.
  induction a as [X f IH].
  intros b c first second x.
  destruct (first x) as [y ?], (ole_child _ _ y second) as [z ?].
  eauto.
Qed.

Lemma ole_olt a b c : ole a b -> olt b c -> olt a c.
Proof.
  intros first [y second].
  exists y.
  eauto using ole_trans.
Qed.

Lemma olt_ole a b c : olt a b -> ole b c -> olt a c.
Proof.
  intros [y first] second.
  eauto using ole_olt, ole_child.
Qed.

Lemma child_olt a x : olt (child a x) a.
Proof.
  exists x.
  apply ole_refl.
Qed.

Lemma olt_weak a : forall b, olt a b -> ole a b.
Proof.
  induction a as [X f IH].
  intros b [y below] x.
  exists y.
  apply IH, below.
Qed.

Lemma olt_well_founded : well_founded olt.
Proof.
  enough (all : forall b a, ole a b -> Acc olt a) by (intros a; eauto using ole_refl).
  induction b as [Y g IH].
  intros a below.
  constructor.
  intros c smaller.
  destruct (olt_ole _ _ _ smaller below) as [y ?].
  eauto.
Qed.

Lemma ole_or_above a : forall b, ole a b \/ olt b a.
Proof.
  induction a as [a IH] using (well_founded_ind olt_well_founded).
  intros b.
  destruct (classic (olt b a)) as [| not_above]; [auto | left].
  apply ole_intro.
  intros x.
  apply NNPP.
  intros not_below.
  apply not_above.
  exists x.
  apply ole_intro.
  intros y.
  destruct (IH _ (child_olt a x) (child b y)) as [below |]; [| assumption].
  destruct not_below.
  now exists y.
Qed.

(** ** Zero, one, and least upper bounds *)

Definition ozero : ordinal := Above Empty_set (fun x => match x with end).
Definition oone : ordinal := Above unit (fun _ => ozero).

Lemma ozero_least a : ole ozero a.
Proof. intros []. Qed.

Definition osup {X : Type@{i}} (f : X -> ordinal) : ordinal :=
  Above {x : X & index (f x)} (fun p => child (f (projT1 p)) (projT2 p)).

Lemma osup_above {X : Type@{i}} (f : X -> ordinal) x : ole (f x) (osup f).
Proof.
  apply ole_intro.
  intros y.
  exists (existT _ x y).
  apply ole_refl.
Qed.

Lemma osup_least {X : Type@{i}} (f : X -> ordinal) b : (forall x, ole (f x) b) -> ole (osup f) b.
Proof.
  intros all [x y].
  now apply ole_child.
Qed.

(** ** The natural sum *)

Fixpoint oadd (a : ordinal) : ordinal -> ordinal :=
  fix add_to (b : ordinal) : ordinal :=
    match a, b with
    | Above X f, Above Y g =>
        Above (X + Y) (fun x => match x with inl x => oadd (f x) b | inr y => add_to (g y) end)
    end.

Lemma oadd_least a b c :
  (forall x, olt (oadd (child a x) b) c) -> (forall y, olt (oadd a (child b y)) c) ->
  ole (oadd a b) c.
Proof.
  destruct a, b.
  intros left right [x | y]; [apply left | apply right].
Qed.

Lemma oadd_child_left a b x : olt (oadd (child a x) b) (oadd a b).
Proof.
  destruct a, b.
  exists (inl x).
  apply ole_refl.
Qed.

Lemma oadd_child_right a b y : olt (oadd a (child b y)) (oadd a b).
Proof.
  destruct a, b.
  exists (inr y).
  apply ole_refl.
Qed.

Lemma oadd_monotone a : forall b c d, ole a c -> ole b d -> ole (oadd a b) (oadd c d).
Proof.
  induction a as [X f IHa].
  induction b as [Y g IHb].
  intros c d left right.
  apply oadd_least.
  - intros x.
    destruct (left x) as [z ?].
    eapply ole_olt; [| apply (oadd_child_left c d z)].
    now apply IHa.
  - intros y.
    destruct (right y) as [z ?].
    eapply ole_olt; [| apply (oadd_child_right c d z)].
    now apply IHb.
Qed.

Lemma oadd_strict_right a b c d : ole a c -> olt b d -> olt (oadd a b) (oadd c d).
Proof.
  intros ? [y ?].
  eauto using ole_olt, oadd_monotone, oadd_child_right.
Qed.

Lemma oadd_commutes a : forall b, ole (oadd a b) (oadd b a).
Proof.
  induction a as [X f IHa].
  induction b as [Y g IHb].
  apply oadd_least; intros x.
  - eapply ole_olt; [apply IHa | apply (oadd_child_right _ (Above X f))].
  - eapply ole_olt; [apply IHb | apply (oadd_child_left (Above Y g))].
Qed.

Lemma oadd_associates a : forall b c, ole (oadd (oadd a b) c) (oadd a (oadd b c)).
Proof.
  induction a as [X f IHa].
  induction b as [Y g IHb].
  induction c as [Z h IHc].
  apply oadd_least; [intros [x | y] | intros z].
  - eapply ole_olt; [apply IHa | apply (oadd_child_left (Above X f))].
  - eapply ole_olt; [apply (IHb y) |].
    apply oadd_strict_right; [apply ole_refl | apply (oadd_child_left (Above Y g))].
  - eapply ole_olt; [apply IHc |].
    apply oadd_strict_right; [apply ole_refl | apply (oadd_child_right _ (Above Z h))].
Qed.

Lemma oadd_associates_back a b c : ole (oadd a (oadd b c)) (oadd (oadd a b) c).
Proof.
  eapply ole_trans; [apply oadd_commutes |].
  eapply ole_trans; [apply oadd_associates |].
  eapply ole_trans; [apply oadd_commutes |].
  eapply ole_trans; [apply oadd_associates | apply oadd_commutes].
Qed.

Lemma oadd_swaps a b c : ole (oadd a (oadd b c)) (oadd b (oadd a c)).
Proof.
  eapply ole_trans; [apply oadd_associates_back |].
  eapply ole_trans; [| apply oadd_associates].
  apply oadd_monotone; [apply oadd_commutes | apply ole_refl].
Qed.

Lemma oadd_grows a b : ole a (oadd a b).
Proof.
  induction a as [X f IH].
  apply ole_intro.
  intros x.
  eapply ole_olt; [apply IH | apply (oadd_child_left (Above X f))].
Qed.

Lemma oadd_zero a : ole (oadd a ozero) a.
Proof.
  induction a as [X f IH].
  apply oadd_least; [| intros []].
  intros x.
  exists x.
  apply IH.
Qed.

Lemma oadd_one a : olt a (oadd a oone).
Proof. eapply ole_olt; [apply oadd_grows | apply (oadd_child_right a oone tt)]. Qed.

End Ordinals.
