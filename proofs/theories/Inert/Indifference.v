(** * Filling a term with mute terms makes no step, but those inside them *)

From Sizecert Require Export Mute Skeletons.

Section Indifference.
Context {P : proof} {Setting : setting}.
Hypothesis has_inert : inert <> [].

Lemma step_free t u : reduces t u -> incl (free u) (free t).
Proof.
  induction 1 as [A t u | l r s root | | |]; simpl; auto using incl_app_app, incl_refl.
  - intros n ([|x] & ? & found)%free_subst; apply in_or_app; [now right | left].
    destruct found as [<- | []].
    now apply (free_body _ A).
  - apply free_instances.
    destruct root as [(p & r' & q & found & instance & ->) | [_ ->]]; [| apply incl_refl].
    apply matches_plain in instance as ->; [| eauto using blind_plain, rules_blind].
    rewrite lifted_zero.
    now apply free_instances, rules_covered.
  - intros n ?%(free_body _ A).
    apply (free_body _ A).
    auto.
Qed.

Lemma shifted_step t u : reduces (rename S t) u -> exists v, reduces t v /\ u = rename S v.
Proof.
  intros stepped.
  exists (subst (push t Var) u).
  split.
  - rewrite <- (subst_identity t), <- (subst_shifted t _ t) at 1.
    now apply step_subst.
  - apply unshifted.
    now intros ?%(step_free _ _ stepped)%zero_not_shifted.
Qed.

Record mute_fillers (E : fillers) : Prop := {
  fillers_neutral : neutral_fillers E;
  filler_step : forall n t u, E n t -> reduces t u -> E n u;
  filler_normalizing : forall n t, E n t -> normalizing t
}.

Lemma all_mute : mute_fillers (fun _ => mute).
Proof.
  split; [split | |]; eauto using mute_variable, mute_step, mute_neutral.
  intros _ t is_mute.
  apply is_mute.
Qed.

Lemma mute_beneath E : mute_fillers E -> mute_fillers (beneath E).
Proof.
  intros [neutrals closed terminates].
  split; [now apply neutral_beneath | |]; intros [|n] t; simpl.
  - now intros u -> ?%headless_step.
  - intros u (m & ? & ->) (v & ? & ->)%shifted_step.
    eauto.
  - intros ->.
    apply mute_variable.
  - intros (m & start%terminates & ->).
    induction start as [m _ IH].
    constructor.
    intros u (v & ? & ->)%shifted_step.
    auto.
Qed.

(** A step inside what fills a variable of the skeleton. *)
Fixpoint in_filler (w t u : term) : Prop :=
  match w, t with
  | Var _, _ => reduces t u
  | App w1 w2, App t1 t2 =>
      (exists v, in_filler w1 t1 v /\ u = App v t2) \/ (exists v, in_filler w2 t2 v /\ u = App t1 v)
  | Lam _ w, Lam A t => exists v, in_filler w t v /\ u = Lam A v
  | _, _ => False
  end.

Lemma in_filler_filled E w t : filled E w t -> mute_fillers E ->
  forall u, in_filler w t u -> filled E w u.
Proof.
  induction 1; simpl; intros mutes u.
  - eauto using (filler_step _ mutes).
  - easy.
  - intros [(v & ? & ->) | (v & ? & ->)]; auto.
  - intros (v & ? & ->).
    auto using mute_beneath.
Qed.

Lemma in_filler_ends E w t : filled E w t -> mute_fillers E -> SN (in_filler w) t.
Proof.
  induction 1 as [E n t | | E w1 w2 t1 t2 _ IH1 _ IH2 | E A w t _ IH]; intros mutes.
  - now apply (filler_normalizing _ mutes n).
  - now constructor.
  - specialize (IH1 mutes).
    specialize (IH2 mutes).
    revert t2 IH2.
    induction IH1 as [t1 _ first].
    induction 1 as [t2 next second].
    constructor.
    intros u [(v & ? & ->) | (v & ? & ->)]; auto using SN_intro.
  - specialize (IH (mute_beneath _ mutes)).
    induction IH as [t _ inside].
    constructor.
    intros u (v & ? & ->).
    auto.
Qed.

Lemma skeleton_fires E w t u : neutral_fillers E -> filled E w t -> fired t u ->
  exists v, reduces w v /\ filled E v u.
Proof.
  intros neutrals whole [(l & r & q & found & instance & ->) | [(f & a & -> & expects & other) ->]].
  - pose proof (rules_blind _ _ has_inert found) as blind.
    destruct (skeleton_matches _ _ neutrals q l 0 w t blind instance whole) as (s & ? & values).
    exists (subst s r).
    split; [apply step_root; left; now exists l, r, s |].
    apply filled_values.
    intros x ?.
    now apply values, (rules_covered _ _ found).
  - exists w.
    split; [apply step_root; right; split; [| reflexivity] | assumption].
    destruct (expects_inert_headed _ expects) as [g headed].
    apply (filled_application _ neutrals _ _ _ _ headed) in whole as (w1 & w2 & -> & function & ?).
    destruct (filled_spine _ neutrals _ _ _ function headed) as [? ?%Forall2_same_length].
    exists w1, w2.
    rewrite (expects_inert_same _ f) by congruence.
    repeat split; eauto using filled_neutral.
Qed.

Lemma skeleton_steps E w t : filled E w t -> mute_fillers E ->
  forall u, reduces t u -> in_filler w t u \/ exists v, reduces w v /\ filled E v u.
Proof.
  intros whole.
  induction whole as [| | E w1 w2 t1 t2 function IH1 argument IH2 | E A w t body IH];
    intros mutes u stepped; [now left | ..]; pose proof (fillers_neutral _ mutes) as neutrals;
    apply fired_cases in stepped as [root | below];
    try (right; refine (skeleton_fires _ _ _ _ neutrals _ root); now constructor).
  - destruct below.
  - destruct below as [(A & b & -> & ->) | [(v & inside & ->) | (v & inside & ->)]].
    + apply (filled_abstraction _ neutrals) in function as (body & -> & ?).
      eauto using filled_beta.
    + destruct (IH1 mutes _ inside) as [| (? & ? & ?)]; simpl; eauto 6.
    + destruct (IH2 mutes _ inside) as [| (? & ? & ?)]; simpl; eauto 6.
  - destruct below as (v & inside & ->).
    destruct (IH (mute_beneath _ mutes) _ inside) as [| (? & ? & ?)]; simpl; eauto 6.
Qed.

Notation with_mute := (filled (fun _ => mute)).

Lemma filled_normalizing w : normalizing w -> forall t, with_mute w t -> normalizing t.
Proof.
  induction 1 as [w _ IH].
  intros t whole.
  induction (in_filler_ends _ _ _ whole all_mute) as [t _ inside].
  constructor.
  intros u [| (v & ? & ?)]%(skeleton_steps _ _ _ whole all_mute);
    eauto using in_filler_filled, all_mute.
Qed.

Lemma skeleton_reaches t u : reduces_many t u ->
  forall w, with_mute w t -> exists v, reduces_many w v /\ with_mute v u.
Proof.
  induction 1 as [| t t' u stepped _ IH]; intros w whole; [eauto using rt1n_refl |].
  apply (skeleton_steps _ _ _ whole all_mute) in stepped as [| (w' & ? & (v & ? & ?)%IH)];
    eauto using in_filler_filled, all_mute, Relation_Operators.rt1n_trans.
Qed.

End Indifference.
