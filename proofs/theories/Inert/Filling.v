(** * Filling the free variables of a skeleton

    This is substitution, but that each occurrence of a variable [n] may get another of the terms
    that [E n] allows. *)

From Sizecert Require Export Blindness.

Definition fillers := nat -> term -> Prop.

Definition beneath (E : fillers) : fillers := fun n t =>
  match n with
  | 0 => t = Var 0
  | S n => exists u, E n u /\ t = rename S u
  end.

Inductive filled (E : fillers) : term -> term -> Prop :=
| filled_var n t : E n t -> filled E (Var n) t
| filled_sym f : filled E (Sym f) (Sym f)
| filled_app w1 w2 t1 t2 : filled E w1 t1 -> filled E w2 t2 -> filled E (App w1 w2) (App t1 t2)
| filled_lam A w t : filled (beneath E) w t -> filled E (Lam A w) (Lam A t).

#[export] Hint Constructors filled : core.

Lemma filled_rename E w t : filled E w t -> forall (F : fillers) r,
  (forall n u, E n u -> F (r n) (rename r u)) -> filled F (rename r w) (rename r t).
Proof.
  induction 1 as [| | | E A w t _ IH]; intros F r moves; simpl; auto.
  constructor.
  apply IH.
  intros [|n] u; simpl; [now intros -> | intros (m & ? & ->)].
  exists (rename r m).
  rewrite !rename_rename.
  auto.
Qed.

Lemma filled_shift E w t : filled E w t -> filled (beneath E) (rename S w) (rename S t).
Proof.
  intros whole.
  apply (filled_rename _ _ _ whole).
  simpl.
  eauto.
Qed.

Lemma filled_subst E w t : filled E w t -> forall F s q,
  (forall n u, E n u -> filled F (s n) (subst q u)) -> filled F (subst s w) (subst q t).
Proof.
  induction 1 as [| | | E A w t _ IH]; intros F s q values; simpl; auto.
  constructor.
  apply IH.
  intros [|n] u; simpl; [intros ->; now constructor | intros (m & ?%values%filled_shift & ->)].
  now rewrite subst_rename, rename_subst in *.
Qed.

Lemma filled_beta E w t a b : filled (beneath E) w t -> filled E a b ->
  filled E (subst (push a Var) w) (subst (push b Var) t).
Proof.
  intros body ?.
  apply (filled_subst _ _ _ body).
  intros [|n] u; simpl; [now intros -> | intros (m & ? & ->)].
  rewrite subst_shifted, subst_identity.
  auto.
Qed.

Lemma filled_values t : forall E s q,
  (forall n, In n (free t) -> filled E (s n) (q n)) -> filled E (subst s t) (subst q t).
Proof.
  induction t as [| | | A t IH]; intros E s q values; cbn [subst];
    [simpl in values; auto 6 using in_or_app .. |].
  constructor.
  apply IH.
  intros [|n] found; [now constructor | now apply filled_shift, values, free_body].
Qed.

Lemma filled_free E w t : filled E w t ->
  forall n, In n (free w) -> exists u, E n u /\ incl (free u) (free t).
Proof.
  induction 1 as [m t | | E w1 w2 t1 t2 _ IH1 _ IH2 | E A w t _ IH]; intros n.
  - intros [<- | []].
    eauto using incl_refl.
  - easy.
  - intros [(u & ? & ?)%IH1 | (u & ? & ?)%IH2]%in_app_or; simpl; eauto using incl_appl, incl_appr.
  - intros (_ & (u & ? & ->) & included)%free_body%IH.
    exists u.
    split; [assumption |].
    intros x ?.
    now apply free_body, included, free_shifted.
Qed.

(** A variable may stay as it is, and whatever fills one is neutral. *)
Record neutral_fillers (E : fillers) : Prop := {
  filler_same : forall n, E n (Var n);
  filler_neutral : forall n t, E n t -> neutral t
}.

Lemma neutral_rename r t : neutral t -> neutral (rename r t).
Proof. induction t as [| | [] IH u _ |]; simpl in *; auto. Qed.

Lemma neutral_beneath E : neutral_fillers E -> neutral_fillers (beneath E).
Proof.
  intros [same is_neutral].
  split; intros [|n]; simpl; eauto; [now intros t -> | intros t (u & ? & ->)].
  eauto using neutral_rename.
Qed.

Section Neutral.
Variable E : fillers.
Hypothesis neutrals : neutral_fillers E.

Lemma filled_same t : filled E t t.
Proof.
  rewrite <- (subst_identity t).
  apply filled_values.
  auto using (filler_same _ neutrals).
Qed.

Lemma filled_neutral w t : filled E w t -> neutral w -> neutral t.
Proof.
  induction 1 as [| | E w1 w2 t1 t2 function IH _ _ |]; try easy; [eauto using filler_neutral |].
  destruct function; try easy; intros ?; now apply neutral_applied, IH.
Qed.

Lemma filled_spine w t f : filled E w t -> head_of t = Some f ->
  head_of w = Some f /\ Forall2 (filled E) (arguments w) (arguments t).
Proof.
  induction 1 as [E n t filler | | E w1 w2 t1 t2 _ IH ? _ |]; simpl; intros headed; try easy.
  - apply (filler_neutral _ neutrals), neutral_headless in filler.
    congruence.
  - destruct (IH neutrals headed).
    auto using Forall2_app.
Qed.

Lemma filled_abstraction w A t :
  filled E w (Lam A t) -> exists body, w = Lam A body /\ filled (beneath E) body t.
Proof.
  inversion 1 as [? ? filler | | |]; [now apply (filler_neutral _ neutrals) in filler | eauto].
Qed.

Lemma filled_application w t1 t2 f : head_of t1 = Some f -> filled E w (App t1 t2) ->
  exists w1 w2, w = App w1 w2 /\ filled E w1 t1 /\ filled E w2 t2.
Proof.
  intros headed whole.
  destruct (filled_spine _ _ _ whole headed).
  inversion whole; subst; [discriminate | eauto].
Qed.

(** If the nearest variable is not in the term, it is not in the skeleton. *)
Lemma filled_unshift w t :
  filled (beneath E) w (rename S t) -> exists v, w = rename S v /\ filled E v t.
Proof.
  intros whole.
  exists (subst (push (Var 0) Var) w).
  split.
  - apply unshifted.
    intros (_ & -> & included)%(filled_free _ _ _ whole).
    apply (zero_not_shifted t), included.
    now left.
  - rewrite <- (subst_identity t), <- (subst_shifted (Var 0) _ t).
    auto using filled_beta, filled_same.
Qed.

End Neutral.
