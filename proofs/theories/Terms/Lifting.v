(** * Substitution under several binders, and abstraction of one of them *)

From Sizecert Require Export Substitution.

(** The values of a rule's variables, seen from under [depth] binders. *)
Definition lifted (depth : nat) (s : nat -> term) (n : nat) : term :=
  if n <? depth then Var n else rename (plus depth) (s (n - depth)).

Lemma lifted_free depth s x : lifted depth s (depth + x) = rename (plus depth) (s x).
Proof.
  unfold lifted.
  destruct (Nat.ltb_spec (depth + x) depth); [lia |].
  do 2 f_equal.
  lia.
Qed.

Lemma lifted_zero s : lifted 0 s = s.
Proof.
  extensionality n.
  etransitivity; [exact (lifted_free 0 s n) |].
  rewrite rename_as_subst.
  apply subst_identity.
Qed.

Lemma lifted_more depth s : under_binder (lifted depth s) = lifted (S depth) s.
Proof.
  extensionality n.
  destruct n; [reflexivity |].
  unfold under_binder, push, lifted.
  change (S n <? S depth) with (n <? depth).
  destruct (n <? depth); [reflexivity | now rewrite rename_rename].
Qed.

Lemma lifted_subst depth q s n :
  subst (lifted depth q) (lifted depth s n) = lifted depth (fun x => subst q (s x)) n.
Proof.
  unfold lifted at 2 3.
  destruct (n <? depth) eqn:bound.
  - simpl.
    unfold lifted.
    now rewrite bound.
  - rewrite subst_rename, rename_subst.
    f_equal.
    extensionality x.
    apply lifted_free.
Qed.

Lemma abstract_applied y t :
  subst (push (Var y) Var) (rename (fun n => if n =? y then 0 else S n) t) = t.
Proof.
  rewrite subst_rename.
  rewrite <- subst_identity.
  f_equal.
  extensionality n.
  now destruct (Nat.eqb_spec n y) as [-> |].
Qed.

Lemma abstract_subst depth q A y t : y < depth ->
  abstract A y (subst (lifted depth q) t) = subst (lifted depth q) (abstract A y t).
Proof.
  intros bound.
  unfold abstract.
  simpl.
  rewrite rename_subst, subst_rename.
  do 2 f_equal.
  extensionality n.
  destruct (Nat.eqb_spec n y) as [-> | other]; simpl; unfold lifted.
  - apply Nat.ltb_lt in bound as ->.
    simpl.
    now rewrite Nat.eqb_refl.
  - destruct (n <? depth).
    + simpl.
      now apply Nat.eqb_neq in other as ->.
    + rewrite !rename_rename.
      f_equal.
      extensionality x.
      destruct (Nat.eqb_spec (depth + x) y); [lia | reflexivity].
Qed.
