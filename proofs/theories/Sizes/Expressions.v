(** * Size expressions, and their values in an algebra of sizes *)

From Coq Require Export NArith.
From Sizecert Require Export Basics.

Inductive size :=
| Unknown (x : nat)
| Inf
| Number (n : N)
| Sum (a b : size)
| Product (a b : size)
| Max (a b : size)
| Minus (a : size) (n : N).

Fixpoint substitute (s : nat -> size) (e : size) : size :=
  match e with
  | Unknown x => s x
  | Inf | Number _ => e
  | Sum a b => Sum (substitute s a) (substitute s b)
  | Product a b => Product (substitute s a) (substitute s b)
  | Max a b => Max (substitute s a) (substitute s b)
  | Minus a n => Minus (substitute s a) n
  end.

(** Whether [e] has no [Inf], and only variables that pass the test. *)
Fixpoint finite_over (allowed : nat -> bool) (e : size) : bool :=
  match e with
  | Unknown x => allowed x
  | Inf => false
  | Number _ => true
  | Sum a b | Product a b | Max a b => finite_over allowed a && finite_over allowed b
  | Minus a _ => finite_over allowed a
  end.

Definition finite : size -> bool := finite_over (fun _ => true).

(** All that the criterion asks of sizes. The integers are one such algebra, and the ordinals
    another. [floor a] is the lesser of [a] and 0. *)
Class algebra := {
  proper : Type;
  below : proper -> proper -> Prop;
  number : N -> proper;
  sum : proper -> proper -> proper;
  product : proper -> proper -> proper;
  join : proper -> proper -> proper;
  minus : proper -> N -> proper;
  floor : proper -> proper;
  below_refl a : below a a;
  below_trans a b c : below a b -> below b c -> below a c;
  floor_below a : below (floor a) a;
  floor_not_positive a : below (floor a) (number 0);
  floor_greatest a c : below c a -> below c (number 0) -> below c (floor a);
  join_left a b : below a (join a b);
  join_right a b : below b (join a b);
  join_least a b c : below a c -> below b c -> below (join a b) c;
  sum_monotone a b c d : below a c -> below b d -> below (sum a b) (sum c d);
  product_monotone a b c d : below a c -> below b d -> below (product a b) (product c d);
  minus_monotone a b n : below a b -> below (minus a n) (minus b n);
  successor_well_founded :
    well_founded (fun a b => below (number 0) a /\ below (sum a (number 1)) b)
}.

Section Values.
Context {A : algebra}.

(** A proper size, or [None] for infinity. *)
Definition value := option proper.

Definition within (a b : value) : Prop :=
  match a, b with
  | _, None => True
  | Some a, Some b => below a b
  | None, Some _ => False
  end.

Definition smaller (a b : value) : Prop :=
  match a, b with
  | None, _ => False
  | Some a, Some b => below (number 0) a /\ below (sum a (number 1)) b
  | Some _, None => True
  end.

Definition lift (operation : proper -> proper -> proper) (a b : value) : value :=
  match a, b with
  | Some a, Some b => Some (operation a b)
  | _, _ => None
  end.

Fixpoint eval (v : nat -> value) (e : size) : value :=
  match e with
  | Unknown x => v x
  | Inf => None
  | Number n => Some (number n)
  | Sum a b => lift sum (eval v a) (eval v b)
  | Product a b => lift product (eval v a) (eval v b)
  | Max a b => lift join (eval v a) (eval v b)
  | Minus a n => option_map (fun a => minus a n) (eval v a)
  end.

(** The value of a finite expression at proper sizes. *)
Fixpoint compute (p : nat -> proper) (e : size) : proper :=
  match e with
  | Unknown x => p x
  | Inf => number 0
  | Number n => number n
  | Sum a b => sum (compute p a) (compute p b)
  | Product a b => product (compute p a) (compute p b)
  | Max a b => join (compute p a) (compute p b)
  | Minus a n => minus (compute p a) n
  end.

Definition exactly (p : nat -> proper) (x : nat) : value := Some (p x).

(** An even variable is rising, so at least 0. An odd one is falling, so at most 0. Only signed
    layers have those. *)
Definition admissible (p : nat -> proper) : Prop :=
  forall x, if Nat.even x then below (number 0) (p x) else below (p x) (number 0).

Definition clamped (p : nat -> proper) (x : nat) : proper :=
  if Nat.even x then join (p x) (number 0) else floor (p x).

Definition values (p : nat -> proper) : nat -> value := exactly (clamped p).

Lemma clamped_admissible p : admissible (clamped p).
Proof.
  intros x.
  unfold clamped.
  destruct (Nat.even x); auto using join_right, floor_not_positive.
Qed.

Lemma clamped_same p x : admissible p -> below (p x) (clamped p x) /\ below (clamped p x) (p x).
Proof.
  intros signs.
  specialize (signs x).
  unfold clamped.
  destruct (Nat.even x); auto using join_left, join_least, floor_below, floor_greatest, below_refl.
Qed.

Definition floor_of (a : value) : proper := match a with Some a => floor a | None => number 0 end.

Definition all_within (v w : nat -> value) : Prop := forall x, within (v x) (w x).

Lemma within_refl a : within a a.
Proof. destruct a; simpl; auto using below_refl. Qed.

Lemma within_infinity a : within a None.
Proof. now destruct a. Qed.

Lemma within_trans a b c : within a b -> within b c -> within a c.
Proof. destruct a, b, c; simpl; eauto using below_trans; tauto. Qed.

Lemma floor_within a : within (Some (floor_of a)) a.
Proof. destruct a; simpl; auto using floor_below. Qed.

Lemma floor_of_not_positive a : below (floor_of a) (number 0).
Proof. destruct a; simpl; auto using floor_not_positive, below_refl. Qed.

Lemma floor_of_greatest a c : within (Some c) a -> below c (number 0) -> below c (floor_of a).
Proof. destruct a; simpl; auto using floor_greatest. Qed.

Lemma join_within a b c : within a c -> within b c -> within (lift join a b) c.
Proof. destruct a, b, c; simpl; auto using join_least. Qed.

Lemma smaller_within a b c : smaller a b -> within b c -> smaller a c.
Proof. destruct a, b, c; simpl; intuition eauto using below_trans. Qed.

Lemma smaller_well_founded : well_founded smaller.
Proof.
  assert (proper_sizes : forall a, Acc smaller (Some a)).
  { induction a as [a IH] using (well_founded_ind successor_well_founded).
    constructor.
    intros [b|]; simpl; [auto | tauto]. }
  intros a.
  constructor.
  intros [b|]; simpl; [auto | tauto].
Qed.

Lemma eval_substitute v s e : eval v (substitute s e) = eval (fun x => eval v (s x)) e.
Proof. induction e; simpl; congruence. Qed.

Lemma eval_monotone v w e : all_within v w -> within (eval v e) (eval w e).
Proof.
  intros all.
  induction e; simpl; auto using below_refl.
  1-3: destruct (eval v e1), (eval v e2), (eval w e1), (eval w e2); simpl in *; try tauto.
  - now apply sum_monotone.
  - now apply product_monotone.
  - apply join_least; eauto using below_trans, join_left, join_right.
  - destruct (eval v e), (eval w e); simpl in *; auto using minus_monotone.
Qed.

Lemma eval_finite allowed v p e :
  finite_over allowed e = true -> (forall x, allowed x = true -> v x = Some (p x)) ->
  eval v e = Some (compute p e).
Proof.
  intros checked same.
  induction e; simpl in *; split_checks; rewrite ?IHe, ?IHe1, ?IHe2; auto; discriminate.
Qed.

Lemma eval_infinite v e : finite e = false -> eval v e = None.
Proof.
  unfold finite.
  induction e; simpl; try easy.
  1-3: intros [->%IHe1 | ->%IHe2]%andb_false_elim; [| destruct (eval v e1)]; reflexivity.
  now intros ->%IHe.
Qed.

End Values.
