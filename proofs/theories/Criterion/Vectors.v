(** * The value of a vector of sizes

    No constructor has a falling size above 0, so such a component is cut off there. *)

From Sizecert Require Export Signature.

Section Vectors.
Context {P : proof}.

Definition cut (k : nat) (a : value) : value := if member k falling then Some (floor_of a) else a.

Definition vector (v : nat -> value) (sizes : list size) (k : nat) : value :=
  cut k (eval v (component sizes k)).

Lemma cut_within k a : within (cut k a) a.
Proof.
  unfold cut.
  destruct member; auto using floor_within, within_refl.
Qed.

Lemma within_cut k a c : within (Some c) (cut k a) <->
  within (Some c) a /\ (member k falling = true -> below c (number 0)).
Proof.
  split.
  - intros bounded.
    split; [eauto using within_trans, cut_within |].
    intros is_falling.
    unfold cut in bounded.
    rewrite is_falling in bounded.
    exact (below_trans _ _ _ bounded (floor_of_not_positive a)).
  - intros [? ?].
    unfold cut.
    destruct member; [apply floor_of_greatest |]; auto.
Qed.

Lemma cut_monotone k a b : within a b -> within (cut k a) (cut k b).
Proof.
  unfold cut.
  destruct member; [| auto].
  intros ?.
  apply floor_of_greatest; eauto using floor_of_not_positive, within_trans, floor_within.
Qed.

Lemma vector_monotone v w sizes : all_within v w -> all_within (vector v sizes) (vector w sizes).
Proof.
  intros ? k.
  now apply cut_monotone, eval_monotone.
Qed.

Definition vector_at_most (lower upper : list size) : bool :=
  for_each upper (fun k =>
    at_most transfinite (component lower k) (component upper k) ||
    member k falling && at_most transfinite (Number 0) (component upper k)).

Lemma vector_at_most_sound lower upper p : vector_at_most lower upper = true ->
  all_within (vector (values p) lower) (vector (values p) upper).
Proof.
  intros checked k.
  unfold vector.
  destruct (for_each_sound _ _ k Inf checked) as [[compared | top]%orb_prop | missing].
  - now apply cut_monotone, at_most_sound.
  - apply andb_prop in top as [is_falling not_negative%(at_most_sound _ _ _ p)].
    unfold cut.
    rewrite is_falling.
    apply floor_of_greatest; [| apply floor_of_not_positive].
    eapply within_trans; [| exact not_negative].
    apply floor_of_not_positive.
  - unfold component at 2.
    rewrite missing.
    apply cut_monotone, within_infinity.
Qed.

(** Sizes at which a symbol may be used: none is negative, but for its own falling variables. *)
Definition usable (width : nat) (v : nat -> value) : Prop :=
  forall x, Nat.even x = true \/ width <= x -> within (Some (number 0)) (v x).

Definition check_usable (width : nat) (sizes : list size) : bool :=
  for_each sizes (fun x =>
    negb (Nat.even x) && (x <? width) || at_most transfinite (Number 0) (component sizes x)).

Lemma check_usable_sound width sizes p :
  check_usable width sizes = true -> usable width (fun x => eval (values p) (component sizes x)).
Proof.
  intros checked x rising.
  destruct (for_each_sound _ _ x Inf checked) as [[own | compared]%orb_prop | missing].
  - apply andb_prop in own as [?%negb_true_iff ?%Nat.ltb_lt].
    destruct rising; [congruence | lia].
  - exact (at_most_sound _ _ _ p compared).
  - unfold component.
    now rewrite missing.
Qed.

End Vectors.
