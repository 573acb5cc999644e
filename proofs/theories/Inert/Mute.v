(** * Mute terms: those of an inert sort

    They normalize, and never become an abstraction or a term that a symbol heads. *)

From Coq Require Import Classical.
From Sizecert Require Export Steps.

Section Patterns.
Context {P : proof}.

(** The variables of a rule that a pattern gives to a symbol for an inert input. *)
Fixpoint mute_variables (depth : nat) (p : term) : list nat :=
  match p with
  | App f a =>
      match head_of f, a with
      | None, _ => []
      | _, Var n =>
          if expects_inert f && (depth <=? n) then n - depth :: mute_variables depth f
          else mute_variables depth f
      | _, _ => mute_variables depth f ++ mute_variables depth a
      end
  | Lam _ body => mute_variables (S depth) body
  | _ => []
  end.

End Patterns.

Section Mute.
Context {P : proof} {Setting : setting}.

Definition mute (t : term) : Prop := normalizing t /\ forall u, reduces_many t u -> neutral u.

Lemma mute_neutral t : mute t -> neutral t.
Proof.
  intros [_ all].
  apply all, rt1n_refl.
Qed.

Lemma mute_step t u : mute t -> reduces t u -> mute u.
Proof.
  intros [? ?] ?.
  split; eauto using SN_step, Relation_Operators.rt1n_trans.
Qed.

Lemma mute_variable n : mute (Var n).
Proof.
  split; [constructor; now intros u ?%headless_step |].
  now intros u [| ? ? ?%headless_step].
Qed.

Lemma mute_instance s t : mute (subst s t) -> mute t.
Proof.
  intros [? all].
  split; [eauto using SN_instance |].
  intros u ?.
  apply (neutral_instance s), all, steps_map; auto using step_subst.
Qed.

Lemma misplaced_loops t : normalizing t -> ~ misplaced t.
Proof.
  induction 1 as [t _ IH].
  intros mistake.
  apply (IH t); [apply step_root; now right | assumption].
Qed.

Lemma expected_mute f a : expects_inert f = true -> normalizing (App f a) -> mute a.
Proof.
  intros expects whole.
  split; [eauto using SN_argument |].
  induction 1 as [a | a b u ? _ IH]; [| eauto using SN_step].
  apply NNPP.
  intros other.
  apply (misplaced_loops _ whole).
  now exists f, a.
Qed.

Lemma inert_argument_mute f n i u t : normalizing t -> head_of t = Some f ->
  nth_error (inputs (declared f)) n = Some i -> is_inert (input_type i) = true ->
  nth_error (arguments t) n = Some u -> mute u.
Proof.
  intros whole headed position expects.
  induction t as [| | g IH a _ |]; try (destruct n; discriminate).
  simpl in *.
  destruct (lt_dec n (length (arguments g))).
  - rewrite nth_error_app1 by assumption.
    eauto using SN_function.
  - rewrite nth_error_app2 by lia.
    destruct (n - _) as [|[]] eqn:last; intros [= <-].
    apply (expected_mute g); [| assumption].
    unfold expects_inert.
    replace (length (arguments g)) with n by lia.
    now rewrite headed, position.
Qed.

Lemma mute_value s x p : forall depth t,
  matched s depth p t -> normalizing t -> In x (mute_variables depth p) -> mute (s x).
Proof.
  induction p as [| | f IHf a IHa | A p IH]; cbn [matches mute_variables]; intros depth t;
    try contradiction.
  2: { intros (body & -> & ?) ?%SN_body.
    eauto. }
  destruct (head_of f) as [g|] eqn:headed; [| contradiction].
  rewrite (rigid_application _ _ _ _ _ headed).
  intros (t1 & t2 & -> & function & argument) whole.
  assert (parts : In x (mute_variables depth f ++ mute_variables depth a) -> mute (s x))
    by (intros [|]%in_app_or; eauto using SN_function, SN_argument).
  destruct a as [n | | |]; try assumption.
  rewrite app_nil_r in parts.
  destruct andb eqn:checked; [| assumption].
  intros [<- |]; [| auto].
  apply andb_prop in checked as [expects ?%Nat.leb_le].
  destruct (matches_spine _ _ _ _ _ _ headed function) as [? count%Forall2_same_length].
  rewrite (expects_inert_same _ t1) in expects by congruence.
  apply (expected_mute _ _ expects) in whole.
  replace n with (depth + (n - depth)) in argument by lia.
  cbn [matches] in argument.
  rewrite argument, lifted_free, rename_as_subst in whole.
  exact (mute_instance _ _ whole).
Qed.

End Mute.
