(** * The laws of substitution *)

From Sizecert Require Export Basics Statement.

Lemma rename_rename t : forall r q, rename r (rename q t) = rename (fun n => r (q n)) t.
Proof.
  induction t; intros; simpl; f_equal; auto.
  rewrite IHt.
  f_equal.
  extensionality n.
  now destruct n.
Qed.

Lemma subst_rename t : forall s r, subst s (rename r t) = subst (fun n => s (r n)) t.
Proof.
  induction t; intros; simpl; f_equal; auto.
  rewrite IHt.
  f_equal.
  extensionality n.
  now destruct n.
Qed.

Lemma rename_subst t : forall r s, rename r (subst s t) = subst (fun n => rename r (s n)) t.
Proof.
  induction t; intros; simpl; f_equal; auto.
  rewrite IHt.
  f_equal.
  extensionality n.
  destruct n; simpl; now rewrite ?rename_rename.
Qed.

Lemma subst_subst t : forall s q, subst s (subst q t) = subst (fun n => subst s (q n)) t.
Proof.
  induction t; intros; simpl; f_equal; auto.
  rewrite IHt.
  f_equal.
  extensionality n.
  destruct n; simpl; now rewrite ?subst_rename, ?rename_subst.
Qed.

Lemma subst_identity t : subst Var t = t.
Proof.
  induction t; simpl; f_equal; auto.
  rewrite <- IHt at 2.
  f_equal.
  extensionality n.
  now destruct n.
Qed.

Lemma rename_as_subst r t : rename r t = subst (fun n => Var (r n)) t.
Proof. now rewrite <- subst_rename, subst_identity. Qed.

Lemma subst_shifted u s t : subst (push u s) (rename S t) = subst s t.
Proof. now rewrite subst_rename. Qed.

Lemma subst_body u s t : subst (push u Var) (subst (under_binder s) t) = subst (push u s) t.
Proof.
  rewrite subst_subst.
  f_equal.
  extensionality n.
  destruct n; simpl; now rewrite ?subst_shifted, ?subst_identity.
Qed.

Lemma shift_injective t u : rename S t = rename S u -> t = u.
Proof.
  intros same%(f_equal (subst (push t Var))).
  now rewrite !subst_shifted, !subst_identity in same.
Qed.

(** ** Free variables *)

Fixpoint free (t : term) : list nat :=
  match t with
  | Var n => [n]
  | Sym _ => []
  | App t u => free t ++ free u
  | Lam _ t => flat_map (fun n => match n with 0 => [] | S m => [m] end) (free t)
  end.

Lemma free_body n A t : In n (free (Lam A t)) <-> In (S n) (free t).
Proof.
  simpl.
  rewrite in_flat_map.
  split.
  - intros ([|m] & found & same); [destruct same | now destruct same as [<- | []]].
  - exists (S n).
    simpl.
    auto.
Qed.

(** An instance depends on the values of the free variables, and determines them. *)
Lemma subst_same t : forall s q, subst s t = subst q t <-> forall n, In n (free t) -> s n = q n.
Proof.
  induction t as [m | f | t IHt u IHu | A t IH]; intros s q.
  - simpl.
    split; [now intros same n [<- | []] | auto].
  - simpl.
    tauto.
  - simpl.
    split.
    + intros [= left right] n [found | found]%in_app_or; [now apply IHt | now apply IHu].
    + intros same.
      f_equal; [apply IHt | apply IHu]; auto using in_or_app.
  - split.
    + intros [= same] n found%free_body.
      apply shift_injective.
      exact (proj1 (IH _ _) same _ found).
    + intros same.
      simpl.
      f_equal.
      apply IH.
      intros [|n] found; simpl; auto.
      f_equal.
      now apply same, free_body.
Qed.

Lemma free_rename t : forall r n, In n (free (rename r t)) <-> exists x, In x (free t) /\ n = r x.
Proof.
  induction t as [m | f | t IHt u IHu | A t IH]; intros r n; cbn [rename].
  - simpl.
    split; [intros [<- | []] | intros (x & [<- | []] & ->)]; eauto.
  - split; [easy | now intros (x & [] & _)].
  - simpl.
    setoid_rewrite in_app_iff.
    rewrite IHt, IHu.
    firstorder.
  - rewrite free_body, IH.
    setoid_rewrite free_body.
    split; [intros ([|x] & ? & [=]); eauto | intros (x & ? & ->); now exists (S x)].
Qed.

Lemma free_shifted t n : In (S n) (free (rename S t)) <-> In n (free t).
Proof.
  rewrite free_rename.
  split; [now intros (x & ? & [= ->]) | eauto].
Qed.

Lemma zero_not_shifted t : ~ In 0 (free (rename S t)).
Proof. now intros (x & _ & [=])%free_rename. Qed.

Lemma free_subst t : forall s n,
  In n (free (subst s t)) <-> exists x, In x (free t) /\ In n (free (s x)).
Proof.
  induction t as [m | f | t IHt u IHu | A t IH]; intros s n; cbn [subst].
  - simpl.
    split; [eauto | now intros (x & [<- | []] & ?)].
  - split; [easy | now intros (x & [] & _)].
  - simpl.
    setoid_rewrite in_app_iff.
    rewrite IHt, IHu.
    firstorder.
  - rewrite free_body, IH.
    setoid_rewrite free_body.
    split.
    + intros ([|x] & ? & found); [now destruct found | apply -> free_shifted in found; eauto].
    + intros (x & ? & ?%free_shifted).
      now exists (S x).
Qed.

Lemma free_instances s l r : incl (free r) (free l) -> incl (free (subst s r)) (free (subst s l)).
Proof.
  intros included n (x & ? & ?)%free_subst.
  apply free_subst.
  eauto.
Qed.

(** A term that lacks the nearest variable is one from outside its binder. *)
Lemma unshifted u t : ~ In 0 (free t) -> t = rename S (subst (push u Var) t).
Proof.
  intros unused.
  rewrite rename_subst, <- (subst_identity t) at 1.
  apply subst_same.
  now intros [|n].
Qed.

(** ** Erasure *)

Lemma erase_rename t : forall r, erase (rename r t) = rename r (erase t).
Proof. induction t; intros; simpl; f_equal; auto. Qed.

Lemma erase_subst t : forall s, erase (subst s t) = subst (fun n => erase (s n)) (erase t).
Proof.
  induction t; intros; simpl; f_equal; auto.
  rewrite IHt.
  f_equal.
  extensionality n.
  destruct n; simpl; now rewrite ?erase_rename.
Qed.

(** ** Equality *)

Fixpoint same_type (A B : type) : bool :=
  match A, B with
  | Base a, Base b => a =? b
  | Arrow A1 A2, Arrow B1 B2 => same_type A1 B1 && same_type A2 B2
  | _, _ => false
  end.

Fixpoint same_term (t u : term) : bool :=
  match t, u with
  | Var a, Var b | Sym a, Sym b => a =? b
  | App t1 t2, App u1 u2 => same_term t1 u1 && same_term t2 u2
  | Lam A t, Lam B u => same_type A B && same_term t u
  | _, _ => false
  end.

Lemma same_type_eq A : forall B, same_type A B = true -> A = B.
Proof.
  induction A; intros [] same; try discriminate; simpl in same; split_checks; f_equal; auto.
  now apply Nat.eqb_eq.
Qed.

Lemma same_term_eq t : forall u, same_term t u = true -> t = u.
Proof.
  induction t; intros [] same; try discriminate; simpl in same; split_checks; f_equal;
    auto using same_type_eq; now apply Nat.eqb_eq.
Qed.
