(** * Sequences of ordinals, up to some length, are well founded lexicographically *)

From Sizecert Require Export Basics Ordinals.

(** The ordinals of one universe, which is above that of sizes. *)
Definition height := ordinal.

Fixpoint lexicographic (depth : nat) (a b : list height) : Prop :=
  match depth with
  | 0 => False
  | S depth =>
      olt (hd ozero a) (hd ozero b) \/
      ole (hd ozero a) (hd ozero b) /\ lexicographic depth (tl a) (tl b)
  end.

Lemma lexicographic_well_founded depth : well_founded (lexicographic depth).
Proof.
  induction depth as [|depth shorter]; [now constructor |].
  enough (all : forall first rest a, ole (hd ozero a) first -> tl a = rest ->
    Acc (lexicographic (S depth)) a) by (intros a; eauto using ole_refl).
  induction first as [first IHfirst] using (well_founded_ind olt_well_founded).
  induction rest as [rest IHrest] using (well_founded_ind shorter).
  intros a bounded <-.
  constructor.
  intros b [less | [same later]].
  - eapply (IHfirst (hd ozero b)); eauto using olt_ole, ole_refl.
  - eapply IHrest; eauto using ole_trans.
Qed.

Section Decrease.
Context {T : Type} (below : bool -> T -> T -> bool).

(** [below] compares two members, strictly or not. *)
Fixpoint decreases (depth : nat) (lower upper : list T) : bool :=
  match depth, lower, upper with
  | S depth, a :: lower, b :: upper =>
      below true a b || below false a b && decreases depth lower upper
  | _, _, _ => false
  end.

Lemma decreases_sound (low up : T -> height) :
  (forall strict a b, below strict a b = true -> (if strict then olt else ole) (low a) (up b)) ->
  forall depth lower upper,
    decreases depth lower upper = true -> lexicographic depth (map low lower) (map up upper).
Proof.
  intros sound.
  induction depth as [|depth IH]; intros [|a lower] [|b upper]; try discriminate.
  intros [?%sound | [?%sound ?%IH]%andb_prop]%orb_prop; simpl; auto.
Qed.

End Decrease.
