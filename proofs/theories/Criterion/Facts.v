(** * Facts about an instance of a left side

    A fact says that a pattern is computable, for all computable values of the variables that
    are bound around it. *)

From Sizecert Require Export Symbols.

Record fact := { context : list sized; pattern : term; expected : sized }.

Definition outermost (t : term) (T : sized) : fact :=
  {| context := []; pattern := t; expected := T |}.

Section Facts.
Context {P : proof} {Setting : setting}.
Variables (v : nat -> value) (s : nat -> term).

(** Computable values for a context, followed by [s], the values of the rule's variables. *)
Inductive extends : list sized -> (nat -> term) -> Prop :=
| extends_nothing : extends [] s
| extends_more A G u q : computable v A u -> extends G q -> extends (A :: G) (push u q).

Definition holds (f : fact) : Prop :=
  forall q, extends (context f) q -> computable v (expected f) (subst q (pattern f)).

Lemma holds_outermost t T : holds (outermost t T) <-> computable v T (subst s t).
Proof.
  split.
  - intros all. apply all. constructor.
  - intros ? q extended. now inversion extended; subst q.
Qed.

Lemma extends_bound G q : extends G q -> forall n A, nth_error G n = Some A -> computable v A (q n).
Proof. induction 1; intros [|n] B found; try discriminate; simpl in *; [congruence | auto]. Qed.

Lemma extends_free G q x : extends G q -> q (length G + x) = s x.
Proof. induction 1; auto. Qed.

(** Every candidate holds the variables, so an unused binder can be given one. *)
Lemma extends_somehow G : exists q, extends G q.
Proof.
  induction G as [|A G [q ?]]; [exists s | exists (push (Var 0) q)]; constructor;
    auto using computable_variable.
Qed.

Lemma extends_update G q : extends G q -> forall n A u,
  nth_error G n = Some A -> computable v A u ->
  exists q', extends G q' /\ q' n = u /\ forall m, m <> n -> q' m = q m.
Proof.
  induction 1 as [| B G w q ? ? IH]; intros [|n] A u found argument; try discriminate.
  - injection found as ->. exists (push u q). repeat split; [now constructor | now intros []].
  - destruct (IH n A u found argument) as (q' & ? & ? & ?).
    exists (push w q'). repeat split; [now constructor | assumption |].
    intros []; simpl; auto.
Qed.

Lemma holds_body G D body A B :
  holds (Build_fact G (Lam D body) (To A B)) -> holds (Build_fact (A :: G) body B).
Proof.
  intros whole q extended. inversion extended; subst. simpl.
  rewrite <- subst_body. eapply computable_body; [now apply whole | assumption].
Qed.

Lemma holds_abstracted G t n A T : nth_error G n = Some A -> ~ In n (free t) ->
  holds (Build_fact G (App t (Var n)) T) -> holds (Build_fact G t (To A T)).
Proof.
  intros found unused whole q extended u argument.
  destruct (extends_update _ _ extended _ _ _ found argument) as (q' & ? & <- & same).
  replace (subst q _) with (subst q' t); [now apply whole |].
  apply subst_same. intros m ?. apply same. now intros ->.
Qed.

Lemma holds_reduct G t u T : reduces t u -> holds (Build_fact G t T) -> holds (Build_fact G u T).
Proof. intros ? whole q ?. eapply computable_step; [now apply (whole q) | now apply step_subst]. Qed.

Lemma holds_variable G x T : holds (Build_fact G (Var (length G + x)) T) -> computable v T (s x).
Proof.
  intros whole. destruct (extends_somehow G) as [q extended].
  rewrite <- (extends_free _ _ x extended). now apply whole.
Qed.

End Facts.
