(** * A first-order sort holds every strongly normalizing term

    The proof is by induction on reduction, and then on subterms. *)

From Coq Require Import Classical.
From Sizecert Require Export Continuity.

Definition infinite {A : algebra} : nat -> value := fun _ => None.

(** [part] is reached from [t] through applications. *)
Inductive inside (part : term) : term -> Prop :=
| inside_here : inside part part
| inside_function t u : inside part t -> inside part (App t u)
| inside_argument t u : inside part u -> inside part (App t u).

#[local] Hint Constructors inside : core.

Lemma inside_trans a b c : inside a b -> inside b c -> inside a c.
Proof. induction 2; auto. Qed.

Lemma inside_step R part part' t :
  inside part t -> step R part part' -> exists t', step R t t' /\ inside part' t'.
Proof.
  induction 1 as [| t u _ IH | t u _ IH]; intros stepped; [| destruct IH as (? & ? & ?) ..]; eauto.
Qed.

Lemma inside_normalizing R part t : inside part t -> SN (step R) t -> SN (step R) part.
Proof. induction 1; eauto using SN_function, SN_argument. Qed.

Lemma argument_induction (Q : term -> Prop) t :
  (forall part, inside part t -> (forall u, In u (arguments part) -> Q u) -> Q part) ->
  forall part, inside part t -> Q part.
Proof.
  intros next part within_t.
  enough (all : forall u, In u (arguments part) -> Q u) by auto.
  induction part as [| | a IHa b IHb |]; try easy.
  assert (inside a t /\ inside b t) as [? ?] by (split; apply (inside_trans _ (App a b)); auto).
  simpl.
  intros u [earlier | [<- | []]]%in_app_or; auto.
Qed.

Section FirstOrder.
Context {P : proof} {Setting : setting}.

Definition ceiling : nat -> value := vector infinite [].

Lemma below_ceiling v sizes : all_within (vector v sizes) ceiling.
Proof.
  intros k.
  apply cut_monotone.
  destruct k; apply within_infinity.
Qed.

Lemma built_from_first_order C t : member C first_order = true -> normalizing t ->
  (forall u, In u (arguments t) -> forall D, member D first_order = true -> in_sort D ceiling u) ->
  exists b, all_within (exactly b) ceiling /\ built C b t.
Proof.
  intros listed terminates all.
  destruct (classic (exists f, constructs f C t)) as [(f & headed & <- & arity) | other].
  - destruct (built_intro f infinite t) as (b & bounded & ?); [easy | assumption | |].
    + apply Forall2_from_positions; [assumption |].
      intros n i u position argument flag.
      destruct (is_inert (input_type i)) eqn:expects;
        [eauto using mute_computable, inert_argument_mute |].
      apply nth_error_In in position as found, argument.
      pose proof (all_accessible_sound _ _ _ (inputs_first_order f listed) found flag) as sort.
      apply inputs_named in found.
      destruct (input_type i) as [D sizes |]; [| discriminate].
      simpl in sort, expects.
      rewrite expects, orb_false_r in sort.
      apply (sort_monotone _ ceiling); [| auto].
      intros k.
      apply cut_monotone.
      assert (is_named : named (width (declared f)) (component sizes k) = true)
        by now apply forallb_nth.
      destruct (component sizes k); try discriminate; apply within_infinity.
    + exists b.
      split; [| assumption].
      intros k.
      exact (within_trans _ _ _ (bounded k) (below_ceiling _ _ k)).
  - exists (fun k => floor_of (ceiling k)).
    split; [intros k; apply floor_within |].
    intros f ?.
    exfalso.
    eauto.
Qed.

Lemma first_order_computable v C t :
  member C first_order = true -> normalizing t -> computable v (Sized C []) t.
Proof.
  intros listed terminates.
  apply (sort_monotone _ ceiling); [intros []; apply within_refl |].
  revert C listed.
  generalize (inside_here t).
  generalize t at 1 3.
  induction terminates as [t next IH].
  refine (argument_induction _ t _).
  intros part within_t all C listed.
  apply sort_intro.
  - intros ?%inert_not_first_order.
    congruence.
  - intros u stepped.
    destruct (inside_step _ _ _ _ within_t stepped) as (t' & ? & ?).
    eauto.
  - apply built_from_first_order; eauto using inside_normalizing, SN_intro.
Qed.

End FirstOrder.
