(** * Multisets of sizes

    A multiset has a height, which is an ordinal: the natural sum of the weights of its members.
    A size weighs more than any multiset of smaller ones. *)

From Coq Require Import ClassicalEpsilon.
From Sizecert Require Export Expressions Sequences.

(** Each way to take one member out of a list. *)
Fixpoint picks {T} (l : list T) : list (T * list T) :=
  match l with
  | [] => []
  | a :: l => (a, l) :: map (fun pick => (fst pick, a :: snd pick)) (picks l)
  end.

Section Order.
Variables weakly strictly : size -> size -> bool.

(** Each member of [upper] pays for one member of [lower] that is no greater, or for all that are
    smaller. If [strict], the second must happen once. *)
Fixpoint multiset_below (strict : bool) (lower upper : list size) : bool :=
  match upper with
  | [] => match lower with [] => negb strict | _ => false end
  | b :: upper =>
      existsb (fun pick => weakly (fst pick) b && multiset_below strict (snd pick) upper)
        (picks lower)
      || multiset_below false (filter (fun a => negb (strictly a b)) lower) upper
  end.

End Order.

Section Heights.
Context {A : algebra}.

Definition add_up {T} (f : T -> height) (l : list T) : height :=
  fold_right (fun a => oadd (f a)) ozero l.

Definition weight : value -> height :=
  Fix smaller_well_founded _ (fun b weight =>
    Above (list value) (add_up (fun a =>
      match excluded_middle_informative (smaller a b) with
      | left less => weight a less
      | right _ => ozero
      end))).

Definition weight_if_smaller (b a : value) : height :=
  if excluded_middle_informative (smaller a b) then weight a else ozero.

Lemma weight_unfold b : weight b = Above (list value) (add_up (weight_if_smaller b)).
Proof.
  unfold weight at 1.
  rewrite Fix_eq; [reflexivity |].
  intros a f g same.
  do 2 f_equal.
  extensionality c.
  now destruct excluded_middle_informative.
Qed.

Lemma weight_monotone a b : within a b -> ole (weight a) (weight b).
Proof.
  intros bounded.
  rewrite !weight_unfold.
  intros l.
  exists l.
  cbn [child].
  induction l as [|c l IH]; [apply ole_refl |].
  apply oadd_monotone; [| exact IH].
  unfold weight_if_smaller.
  destruct (excluded_middle_informative (smaller c a)); [| apply ozero_least].
  destruct excluded_middle_informative as [| not_smaller]; [apply ole_refl |].
  destruct not_smaller.
  eauto using smaller_within.
Qed.

Definition height_of (v : nat -> value) : list size -> height :=
  add_up (fun e => weight (eval v e)).

Lemma height_pick v l : forall a rest,
  In (a, rest) (picks l) -> ole (height_of v l) (height_of v (a :: rest)).
Proof.
  induction l as [|b l IH]; [easy |].
  intros a rest [[= <- <-] | ([c others] & [= <- <-] & found)%in_map_iff]; [apply ole_refl |].
  eapply ole_trans; [| apply oadd_swaps].
  apply oadd_monotone; [apply ole_refl | now apply IH].
Qed.

(** Taking out sizes that are smaller than [b] lowers a height by less than the weight of [b]. *)
Lemma height_filter v (test : size -> bool) b l :
  (forall a, test a = true -> smaller (eval v a) b) ->
  olt (height_of v l) (oadd (weight b) (height_of v (filter (fun a => negb (test a)) l))).
Proof.
  intros test_sound.
  rewrite weight_unfold.
  eapply ole_olt; [| apply (oadd_child_left (Above _ _) _ (map (eval v) (filter test l)))].
  cbn [child].
  induction l as [|a l IH]; [apply ozero_least |].
  cbn [filter].
  destruct (test a) eqn:taken; cbn [negb map].
  - eapply ole_trans; [| apply oadd_associates_back].
    apply oadd_monotone; [| exact IH].
    unfold weight_if_smaller.
    destruct excluded_middle_informative as [| []]; auto using ole_refl.
  - eapply ole_trans; [| apply oadd_swaps].
    apply oadd_monotone; [apply ole_refl | exact IH].
Qed.

(** The lower multiset is read at the sizes [v], and the upper one at [w]. *)
Variables (weakly strictly : size -> size -> bool) (v w : nat -> value).
Hypothesis weakly_sound : forall a b, weakly a b = true -> within (eval v a) (eval w b).
Hypothesis strictly_sound : forall a b, strictly a b = true -> smaller (eval v a) (eval w b).

Lemma multiset_below_sound upper : forall strict lower,
  multiset_below weakly strictly strict lower upper = true ->
  (if strict then olt else ole) (height_of v lower) (height_of w upper).
Proof.
  induction upper as [|b upper IH]; cbn [multiset_below]; intros strict lower checked.
  - destruct lower, strict; try discriminate.
    apply ole_refl.
  - apply orb_prop in checked as [paired | dropped].
    + apply existsb_exists in paired as ([a rest] & picked & [first others]%andb_prop).
      apply (height_pick v) in picked.
      apply weakly_sound, weight_monotone in first.
      apply IH in others.
      destruct strict.
      * eapply ole_olt; [exact picked | now apply oadd_strict_right].
      * eapply ole_trans; [exact picked | now apply oadd_monotone].
    + enough (olt (height_of v lower) (height_of w (b :: upper)))
        by (destruct strict; auto using olt_weak).
      eapply olt_ole; [apply (height_filter v (fun a => strictly a b) (eval w b)); auto |].
      apply oadd_monotone; [apply ole_refl | exact (IH _ _ dropped)].
Qed.

End Heights.
