(** * Lists, and two tactics for taking a successful check apart *)

From Coq Require Export Arith Bool Lia List FunctionalExtensionality.
Export ListNotations.

(** Splits every hypothesis [a && b = true]. *)
Ltac split_checks :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H as [? ?]
  end.

(** Follows the one way through the [match]es of [H] that does not fail. *)
Ltac follow H :=
  repeat match type of H with
  | match ?x with _ => _ end = _ => destruct x eqn:?; try discriminate H
  end.

Lemma forallb_In {A} (p : A -> bool) l x : forallb p l = true -> In x l -> p x = true.
Proof.
  rewrite forallb_forall.
  auto.
Qed.

Lemma forallb_nth {A} (p : A -> bool) l default n :
  forallb p l = true -> p default = true -> p (nth n l default) = true.
Proof.
  intros all base.
  destruct (nth_in_or_default n l default) as [member | ->]; eauto using forallb_In.
Qed.

Definition member (n : nat) (l : list nat) : bool := existsb (Nat.eqb n) l.

Lemma member_In n l : member n l = true <-> In n l.
Proof.
  unfold member.
  rewrite existsb_exists.
  split.
  - intros (m & found & ->%Nat.eqb_eq).
    exact found.
  - eauto using Nat.eqb_refl.
Qed.

Lemma below_list_max n l : In n l -> n <= list_max l.
Proof. apply (Forall_forall (fun k => k <= _)), list_max_le, le_n. Qed.

Fixpoint forallb2 {A B} (p : A -> B -> bool) (l : list A) (m : list B) : bool :=
  match l, m with
  | [], [] => true
  | a :: l, b :: m => p a b && forallb2 p l m
  | _, _ => false
  end.

Lemma forallb2_nth {A B} (p : A -> B -> bool) l : forall m n a,
  forallb2 p l m = true -> nth_error l n = Some a ->
  exists b, nth_error m n = Some b /\ p a b = true.
Proof.
  induction l; intros [|b m] [|n] x all found; try discriminate; simpl in *; split_checks.
  - injection found as <-.
    eauto.
  - eauto.
Qed.

Definition for_each_numbered {A} (p : nat -> A -> bool) (l : list A) : bool :=
  forallb2 (fun a n => p n a) l (seq 0 (length l)).

Lemma for_each_numbered_sound {A} (p : nat -> A -> bool) l n a :
  for_each_numbered p l = true -> nth_error l n = Some a -> p n a = true.
Proof.
  intros all found.
  destruct (forallb2_nth _ _ _ _ _ all found) as (m & position & checked).
  apply (nth_error_nth _ _ 0) in position.
  rewrite seq_nth in position by (apply nth_error_Some; congruence).
  now subst m.
Qed.

Lemma Forall2_weaken {A B} (P Q : A -> B -> Prop) l m :
  Forall2 P l m -> (forall a b, In a l -> P a b -> Q a b) -> Forall2 Q l m.
Proof. induction 1; simpl; constructor; auto. Qed.

Lemma Forall2_map_weaken {A B C} (P Q : A -> C -> Prop) (f g : B -> C) l : forall m,
  Forall2 P l (map f m) -> (forall a b, In a l -> P a (f b) -> Q a (g b)) -> Forall2 Q l (map g m).
Proof. induction l; intros [|b m]; inversion 1; simpl; constructor; auto. Qed.

Lemma Forall2_same_length {A B} (P : A -> B -> Prop) l m : Forall2 P l m -> length l = length m.
Proof. induction 1; simpl; auto. Qed.

Lemma Forall2_right {A B} (P : A -> B -> Prop) l m b :
  Forall2 P l m -> In b m -> exists a, P a b.
Proof.
  induction 1; simpl; [tauto |].
  intros [<- | later]; eauto.
Qed.

Lemma Forall2_combine {A B C} (P : A -> C -> Prop) (f : B -> C) l : forall m a b,
  Forall2 P l (map f m) -> In (a, b) (combine l m) -> P a (f b).
Proof.
  induction l; intros [|y m] x b all found; simpl in *; try tauto.
  inversion all; subst.
  destruct found as [[= <- <-] | later]; eauto.
Qed.

Lemma Forall2_partner {A B C} (P : B -> C -> Prop) m n : forall (l : list A) a b,
  Forall2 P m n -> In (a, b) (combine l m) -> exists c, P b c /\ In (a, c) (combine l n).
Proof.
  intros l a b all.
  revert l.
  induction all as [| x y m n ? _ IH]; intros [|z l]; simpl; try tauto.
  intros [[= <- <-] | (c & ? & ?)%IH]; eauto.
Qed.

Lemma Forall2_left {A B} (P : A -> B -> Prop) l m a :
  Forall2 P l m -> In a l -> exists b, In b m /\ P a b.
Proof.
  induction 1 as [| x y l m ? _ IH]; simpl; [tauto |].
  intros [<- | (b & ? & ?)%IH]; eauto.
Qed.

Lemma Forall2_from_positions {A B} (P : A -> B -> Prop) l : forall m, length l = length m ->
  (forall n a b, nth_error l n = Some a -> nth_error m n = Some b -> P a b) -> Forall2 P l m.
Proof.
  induction l; intros [|b m] same all; try discriminate; constructor; [now apply (all 0) |].
  apply IHl; [now injection same | intros n; apply (all (S n))].
Qed.

Lemma Forall2_position {A B} (P : A -> B -> Prop) l m : Forall2 P l m ->
  forall n a, nth_error l n = Some a -> exists b, nth_error m n = Some b /\ P a b.
Proof. induction 1; intros [|n] a; simpl; try discriminate; [intros [= <-] |]; eauto. Qed.

Lemma Forall2_nth {A B} (P : A -> B -> Prop) l m : Forall2 P l m ->
  forall n a b, nth_error l n = Some a -> nth_error m n = Some b -> P a b.
Proof.
  intros all n a b (c & ? & ?)%(Forall2_position _ _ _ all) ?.
  congruence.
Qed.

Lemma Forall2_compose {A B} (P : A -> B -> Prop) (Q : B -> B -> Prop) l m : Forall2 P l m ->
  (forall a b c, P a b -> Q b c -> P a c) -> forall n, Forall2 Q m n -> Forall2 P l n.
Proof. induction 1; intros closed n; inversion 1; eauto. Qed.
