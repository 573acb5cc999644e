(** * A symbol and its arguments

    Such a term steps inside an argument, or by a rule at some prefix. *)

From Sizecert Require Export Reduction.

Fixpoint head_of (t : term) : option nat :=
  match t with
  | Sym f => Some f
  | App t _ => head_of t
  | _ => None
  end.

Fixpoint arguments (t : term) : list term :=
  match t with
  | App t u => arguments t ++ [u]
  | _ => []
  end.

Definition applied (t : term) (us : list term) : term := fold_left App us t.

Lemma head_applied us : forall t, head_of (applied t us) = head_of t.
Proof. induction us; intros; simpl; now rewrite ?IHus. Qed.

Lemma arguments_applied us : forall t, arguments (applied t us) = arguments t ++ us.
Proof.
  induction us; intros; simpl.
  - now rewrite app_nil_r.
  - rewrite IHus.
    simpl.
    now rewrite <- app_assoc.
Qed.

Lemma head_subst s t f : head_of t = Some f -> head_of (subst s t) = Some f.
Proof. induction t; simpl; auto; discriminate. Qed.

Lemma arguments_subst s t f :
  head_of t = Some f -> arguments (subst s t) = map (subst s) (arguments t).
Proof.
  induction t; simpl; intros headed; auto; try discriminate.
  now rewrite map_app, IHt1.
Qed.

Lemma applied_last t us u : applied t (us ++ [u]) = App (applied t us) u.
Proof. apply fold_left_app. Qed.

Lemma subst_applied s us :
  forall t, subst s (applied t us) = applied (subst s t) (map (subst s) us).
Proof. induction us; intros; simpl; now rewrite ?IHus. Qed.

(** A variable or a beta redex, with any arguments. *)
Fixpoint neutral (t : term) : Prop :=
  match t with
  | Var _ | App (Lam _ _) _ => True
  | App t _ => neutral t
  | _ => False
  end.

Lemma neutral_headless t : neutral t -> head_of t = None.
Proof. induction t as [| | [] IH u _ |]; simpl in *; tauto. Qed.

Lemma neutral_applied t u : neutral t -> neutral (App t u).
Proof. now destruct t. Qed.

Lemma neutral_instance s t : neutral (subst s t) -> neutral t.
Proof. induction t as [| | [] IH u _ |]; simpl in *; auto. Qed.

Section Spines.
Context (R : term -> term -> Prop).

(** A step inside an argument. *)
Inductive inner : term -> term -> Prop :=
| inner_last t u u' : step R u u' -> inner (App t u) (App t u')
| inner_earlier t t' u : inner t t' -> inner (App t u) (App t' u).

Lemma spine_step t u f : step R t u -> head_of t = Some f ->
  inner t u \/ exists l r s us, R l r /\ t = applied (subst s l) us /\ u = applied (subst s r) us.
Proof.
  induction 1 as [| l r s | t t' u _ IH | |]; simpl; intros headed; try discriminate.
  - right.
    now exists l, r, s, [].
  - destruct (IH headed) as [inside | (l & r & s & us & rule & -> & ->)].
    + left.
      now constructor.
    + right.
      exists l, r, s, (us ++ [u]).
      now rewrite !applied_last.
  - left.
    now constructor.
Qed.

Lemma inner_head t u : inner t u -> head_of u = head_of t.
Proof. induction 1; simpl; auto. Qed.

Lemma inner_arguments {A} (P : A -> term -> Prop) t u :
  (forall a v w, P a v -> step R v w -> P a w) -> inner t u ->
  forall l, Forall2 P l (arguments t) -> Forall2 P l (arguments u).
Proof.
  intros closed.
  induction 1; simpl; intros l (l1 & l2 & earlier & last & ->)%Forall2_app_inv_r; apply Forall2_app;
    auto.
  inversion last; subst.
  eauto.
Qed.

Lemma inner_normalizing t : (forall u, In u (arguments t) -> SN (step R) u) -> SN inner t.
Proof.
  induction t as [| | t IHt u _ |]; intros all; try (constructor; inversion 1; fail).
  simpl in all.
  assert (left : SN inner t) by auto using in_or_app.
  assert (right : SN (step R) u) by (apply all, in_or_app; simpl; auto).
  clear IHt all.
  revert u right.
  induction left as [t _ IHt].
  intros u right.
  induction right as [u next IHu].
  constructor.
  inversion 1; subst; auto using SN_intro.
Qed.

End Spines.
