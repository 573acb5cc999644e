(** * Putting mute terms for variables changes no size

    So under an inert binder, a body has the same sizes for all values of the bound variable. *)

From Sizecert Require Export Meaning Indifference.

Section Uniformity.
Context {P : proof} {Setting : setting}.

Definition varies (w t : term) : Prop := inert <> [] /\ filled (fun _ => mute) w t.

Definition uniform (X : family) : Prop := forall C b w t, varies w t -> X C b w -> X C b t.

Variable X : family.
Hypothesis X_uniform : uniform X.

Let neutrals := fillers_neutral _ all_mute.

Lemma type_uniform v T : forall w t, varies w t -> type_in X v T w -> type_in X v T t.
Proof.
  induction T as [C sizes | A _ B IH]; intros w t varied.
  - intros (b & ? & ?).
    exists b.
    eauto.
  - intros maps u argument%maps.
    revert argument.
    destruct varied.
    apply IH.
    split; auto using filled_same.
Qed.

Lemma built_uniform C b w t : varies w t -> built_in X C b w -> built_in X C b t.
Proof.
  intros [has_inert whole] built f (headed & ? & ?).
  destruct (filled_spine _ neutrals _ _ _ whole headed) as [? parts].
  pose proof (Forall2_same_length _ _ _ parts).
  destruct (built f) as (p & ? & all); [repeat split; congruence |].
  exists p.
  split; [assumption |].
  revert parts.
  apply (Forall2_compose _ _ _ _ all).
  intros i a a' holds ? ?%holds.
  now apply (type_uniform _ _ a).
Qed.

Lemma unfolding_uniform : uniform (unfolding X).
Proof.
  intros C b w t [has_inert whole] [terminates reducts].
  split; [now apply (filled_normalizing has_inert w) |].
  intros u reduct.
  destruct (skeleton_reaches has_inert _ _ reduct _ whole) as (v & [? ?]%reducts & ?).
  split; [now apply (built_uniform _ _ v) | eauto using filled_neutral].
Qed.

End Uniformity.
