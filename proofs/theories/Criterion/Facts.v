(** * Facts about an instance of a left side

    A fact says that a pattern is computable, for all computable values of the variables that
    are bound around it. *)

From Sizecert Require Export Uses.

Record fact := { context : list sized; pattern : term; expected : sized }.

Definition outermost (t : term) (T : sized) : fact :=
  {| context := []; pattern := t; expected := T |}.

Section Facts.
Context {P : proof} {Setting : setting}.
Variable v : nat -> value.

(** Computable values for a context, followed by [rest]. *)
Inductive extends (rest : nat -> term) : list sized -> (nat -> term) -> Prop :=
| extends_nothing : extends rest [] rest
| extends_more A G u q : computable v A u -> extends rest G q -> extends rest (A :: G) (push u q).

Lemma extends_bound rest G q :
  extends rest G q -> forall n A, nth_error G n = Some A -> computable v A (q n).
Proof. induction 1; intros [|n] B found; try discriminate; simpl in *; [congruence | auto]. Qed.

Lemma extends_free rest G q x : extends rest G q -> q (length G + x) = rest x.
Proof. induction 1; auto. Qed.

(** Every candidate holds the variables, so a binder can be given one. *)
Definition generic (G : list sized) (n : nat) : term := Var (n - length G).

Lemma extends_generic G : extends Var G (generic G).
Proof.
  induction G as [|A G IH].
  - replace (generic []) with Var; [constructor |].
    extensionality n.
    now destruct n.
  - replace (generic (A :: G)) with (push (Var 0) (generic G));
      [constructor; auto using computable_variable |].
    extensionality n.
    now destruct n.
Qed.

Lemma extends_mute G q : forallb is_inert G = true -> extends Var G q -> forall n, mute (q n).
Proof.
  induction 2; [apply mute_variable |].
  simpl in *.
  split_checks.
  intros [|n]; simpl; eauto using inert_mute.
Qed.

(** Variables for inert binders speak for all their values. *)
Lemma generic_suffices G q w T t : forallb is_inert G = true -> extends Var G q ->
  computable w T (subst (generic G) t) -> computable w T (subst q t).
Proof.
  intros all extended.
  destruct G as [|A G].
  - inversion extended.
    replace (subst (generic []) t) with (subst Var t); [auto |].
    apply subst_same.
    now intros [].
  - apply (type_uniform _ stage_uniform).
    split.
    + destruct A; [| discriminate].
      apply andb_prop in all as [listed%member_In _].
      now destruct inert.
    + apply filled_values.
      intros n _.
      constructor.
      exact (extends_mute _ _ all extended n).
Qed.

Definition updated (q : nat -> term) (y : nat) (u : term) (n : nat) := if n =? y then u else q n.

Lemma extends_updated G q : extends Var G q -> forall y A u,
  nth_error G y = Some A -> computable v A u -> extends Var G (updated q y u).
Proof.
  induction 1 as [| B G w q ? ? IH]; intros [|y] A u found argument; try discriminate.
  - injection found as ->.
    replace (updated _ _ _) with (push u q); [now constructor |].
    extensionality n.
    now destruct n.
  - replace (updated _ _ _) with (push w (updated q y u)); [constructor; eauto |].
    extensionality n.
    now destruct n.
Qed.

(** The values of the rule's variables. *)
Variable s : nat -> term.

Lemma extends_lifted G q n : extends Var G q ->
  subst q (lifted (length G) s n) = if n <? length G then q n else s (n - length G).
Proof.
  intros extended.
  unfold lifted.
  destruct (n <? length G); [reflexivity |].
  rewrite subst_rename.
  rewrite <- subst_identity.
  f_equal.
  extensionality x.
  now apply extends_free.
Qed.

Definition holds (f : fact) : Prop :=
  exists t, matched s (length (context f)) (pattern f) t /\
    forall q, extends Var (context f) q -> computable v (expected f) (subst q t).

Lemma holds_outermost p T : holds (outermost p T) <-> exists t, matched s 0 p t /\ computable v T t.
Proof.
  split; intros (t & instance & all); exists t; (split; [exact instance |]).
  - rewrite <- subst_identity.
    apply all.
    constructor.
  - intros q extended.
    inversion extended; subst q.
    now rewrite subst_identity.
Qed.

Lemma holds_body G D body A B :
  holds (Build_fact G (Lam D body) (To A B)) -> holds (Build_fact (A :: G) body B).
Proof.
  intros (_ & (t & -> & ?) & whole).
  exists t.
  split; [assumption |].
  intros q extended.
  inversion extended; subst.
  simpl.
  rewrite <- subst_body.
  eapply computable_body; [now apply whole | assumption].
Qed.

(** With higher-order matching, the value of [f] is the abstraction of what [f y] meets. *)
Lemma holds_flexible G f y A T : nth_error G y = Some A ->
  last_bound higher_order_matching (length G) (App f (Var y)) = Some y ->
  holds (Build_fact G (App f (Var y)) T) -> holds (Build_fact G f (To A T)).
Proof.
  intros found is_flexible (t & instance & whole).
  cbn [matches context pattern expected] in *.
  rewrite is_flexible in instance.
  eexists.
  split; [exact instance |].
  intros q extended.
  apply computable_abstraction.
  intros u argument.
  fold subst.
  rewrite subst_body, subst_rename.
  replace (fun n => push u q _) with (updated q y u); [eauto using extends_updated |].
  extensionality n.
  unfold updated.
  now destruct (n =? y).
Qed.

Notation plain G p := (is_plain higher_order_matching (length G) p = true).

Lemma holds_plain G p T : plain G p ->
  holds (Build_fact G p T) <->
  forall q, extends Var G q -> computable v T (subst q (subst (lifted (length G) s) p)).
Proof.
  unfold holds.
  split.
  - now intros (t & ->%matches_plain & whole).
  - eexists.
    split; [now apply matches_plain | assumption].
Qed.

Lemma holds_unapplied G f y A T :
  plain G f -> plain G (App f (Var y)) -> nth_error G y = Some A -> ~ In y (free f) ->
  holds (Build_fact G (App f (Var y)) T) -> holds (Build_fact G f (To A T)).
Proof.
  intros ? ? found unused.
  rewrite !holds_plain by assumption.
  intros whole q extended u argument.
  pose proof (extends_updated _ _ extended _ _ _ found argument) as again.
  assert (bound : y <? length G = true) by (apply Nat.ltb_lt, nth_error_Some; congruence).
  specialize (whole _ again).
  cbn [subst] in whole.
  rewrite (extends_lifted _ _ _ again), bound in whole.
  unfold updated at 2 in whole.
  rewrite Nat.eqb_refl in whole.
  replace (subst q _) with (subst (updated q y u) (subst (lifted (length G) s) f)); [exact whole |].
  rewrite !subst_subst.
  apply subst_same.
  intros n ?.
  rewrite !extends_lifted by assumption.
  unfold updated.
  now destruct (Nat.eqb_spec n y) as [-> |].
Qed.

Lemma holds_reduct G p r T : plain G p -> plain G r -> reduces p r ->
  holds (Build_fact G p T) -> holds (Build_fact G r T).
Proof.
  intros ? ? stepped.
  rewrite !holds_plain by assumption.
  eauto using computable_step, step_subst.
Qed.

Lemma holds_variable G x T : holds (Build_fact G (Var (length G + x)) T) -> computable v T (s x).
Proof.
  intros (t & instance & whole).
  pose proof (extends_generic G) as extended.
  specialize (whole _ extended).
  cbn in instance.
  subst t.
  rewrite (extends_lifted _ _ _ extended) in whole.
  destruct (Nat.ltb_spec (length G + x) (length G)); [lia |].
  now replace (length G + x - length G) with x in whole by lia.
Qed.

End Facts.
