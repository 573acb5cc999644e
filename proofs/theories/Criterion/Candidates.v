(** * Each sized type means a reducibility candidate *)

From Coq Require Import Classical.
From Sizecert Require Export Stages.

Section Candidates.
Context {P : proof} {Setting : setting}.

Lemma built_monotone C b c t : (forall k, below (b k) (c k)) -> built C b t -> built C c t.
Proof.
  intros grows holds f constructed.
  destruct (holds f constructed) as (p & bounded & ?).
  exists p.
  split; [| assumption].
  intros k e found.
  eapply within_trans; [exact (bounded k e found) | exact (grows k)].
Qed.

Lemma stage_monotone C b c t : (forall k, below (b k) (c k)) -> stage C b t -> stage C c t.
Proof.
  rewrite !stage_unfold.
  intros grows [? reducts].
  split; [assumption |].
  intros u [? ?]%reducts.
  eauto using built_monotone.
Qed.

Lemma sort_monotone C a c t : all_within a c -> in_sort C a t -> in_sort C c t.
Proof.
  intros grows (b & bounded & ?).
  exists b.
  split; [| assumption].
  intros k.
  eauto using within_trans.
Qed.

Lemma sort_built C a t : in_sort C a t -> exists b, all_within (exactly b) a /\ built C b t.
Proof.
  intros (b & ? & [_ holds]%stage_unfold).
  destruct (holds t); eauto using rt1n_refl.
Qed.

Lemma inert_mute v T t : is_inert T = true -> computable v T t -> mute t.
Proof.
  destruct T as [C sizes |]; [| discriminate].
  intros listed (b & _ & [? holds]%stage_unfold).
  split; [assumption |].
  intros u ?.
  now apply holds.
Qed.

Definition join_all (b c : nat -> proper) (k : nat) : proper := join (b k) (c k).

Lemma join_all_within b c a :
  all_within (exactly b) a -> all_within (exactly c) a -> all_within (exactly (join_all b c)) a.
Proof.
  intros first second k.
  exact (join_within _ _ _ (first k) (second k)).
Qed.

Lemma common_stage C a ts : exists b, all_within (exactly b) a /\
  forall t, In t ts -> in_sort C a t -> stage C b t.
Proof.
  induction ts as [|t ts (b & ? & all)].
  - exists (fun k => floor_of (a k)).
    split; [intros k; apply floor_within | easy].
  - destruct (classic (in_sort C a t)) as [(c & ? & ?) | outside].
    + exists (join_all b c).
      split; [now apply join_all_within |].
      intros u [<- | later] ?.
      * apply (stage_monotone _ c); [intros k; apply join_right | assumption].
      * apply (stage_monotone _ b); [intros k; apply join_left | auto].
    + exists b.
      split; [assumption |].
      intros u [<- | later]; [tauto | auto].
Qed.

(** The way into a sort: by the reducts, which are finitely many, and by the term's own form. *)
Lemma sort_intro C a t : (member C inert = true -> neutral t) ->
  (forall u, reduces t u -> in_sort C a u) ->
  (exists b, all_within (exactly b) a /\ built C b t) ->
  in_sort C a t.
Proof.
  intros form next (c & ? & own).
  destruct (finitely_many_reducts t) as [reducts complete].
  destruct (common_stage C a reducts) as (b & ? & common).
  assert (later : forall u, reduces t u -> unfolding stage C (join_all b c) u).
  { intros u ?.
    apply stage_unfold, (stage_monotone _ b); [intros k; apply join_left | auto]. }
  exists (join_all b c).
  split; [now apply join_all_within |].
  apply stage_unfold.
  split; [constructor; apply later |].
  intros u [| w u' first rest].
  - split; [| assumption].
    apply (built_monotone _ c); [intros k; apply join_right | assumption].
  - now apply (later w).
Qed.

Lemma computable_step v T : forall t u, computable v T t -> reduces t u -> computable v T u.
Proof.
  induction T; simpl; intros t u holds stepped; [| eauto].
  destruct holds as (b & ? & [? ?]%stage_unfold).
  exists b.
  split; [assumption |].
  apply stage_unfold.
  split; eauto using SN_step, Relation_Operators.rt1n_trans.
Qed.

Lemma candidate v T :
  (forall t, computable v T t -> normalizing t) /\
  (forall t, neutral t -> (forall u, reduces t u -> computable v T u) -> computable v T t).
Proof.
  induction T as [C sizes | A [normalizing_A neutral_A] B [normalizing_B neutral_B]]; split.
  - now intros t (b & _ & [? _]%stage_unfold).
  - intros t is_neutral next.
    apply sort_intro; [auto | assumption |].
    apply neutral_headless in is_neutral.
    exists (fun k => floor_of (vector v sizes k)).
    split; [intros k; apply floor_within |].
    intros f [headed _].
    congruence.
  - intros t maps.
    apply (SN_function _ (Var 0)), normalizing_B, maps, neutral_A; [easy |].
    now intros u ?%headless_step.
  - intros t is_neutral next u argument.
    induction (normalizing_A u argument) as [u _ IH].
    apply neutral_B; [now apply neutral_applied |].
    intros w stepped.
    apply headless_step in stepped as [(D & body & -> & _) | [(t' & ? & ->) | (u' & ? & ->)]].
    + easy.
    + now apply next.
    + eauto using computable_step.
    + now apply neutral_headless, neutral_applied.
Qed.

Lemma computable_normalizing v T t : computable v T t -> normalizing t.
Proof. apply candidate. Qed.

Lemma computable_variable v T n : computable v T (Var n).
Proof.
  apply candidate; [easy |].
  now intros u ?%headless_step.
Qed.

Lemma mute_computable v T t : mute t -> computable v T t.
Proof.
  intros is_mute.
  induction (proj1 is_mute) as [t _ IH].
  apply candidate; eauto using mute_neutral, mute_step.
Qed.

Lemma computable_abstraction v A B D body :
  (forall u, computable v A u -> computable v B (subst (push u Var) body)) ->
  computable v (To A B) (Lam D body).
Proof.
  intros instances.
  assert (terminates : normalizing body) by eauto using SN_instance, computable_normalizing,
    (computable_variable v A 0).
  induction terminates as [body _ IHbody].
  intros u argument.
  induction (computable_normalizing _ _ _ argument) as [u _ IHu].
  apply candidate; [easy |].
  intros w [(D' & b & [= <- <-] & ->) | [(t' & inside & ->) | (u' & ? & ->)]]%headless_step; auto.
  - apply headless_step in inside as (body' & ? & ->); [| reflexivity].
    apply IHbody; eauto using computable_step, step_subst.
  - eauto using computable_step.
Qed.

Lemma computable_body v A B D body u :
  computable v (To A B) (Lam D body) -> computable v A u ->
  computable v B (subst (push u Var) body).
Proof.
  intros maps argument.
  eapply computable_step; [now apply maps, argument | auto].
Qed.

End Candidates.
