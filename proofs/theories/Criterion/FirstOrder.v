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
Proof. induction 1 as [| t u _ IH | t u _ IH]; intros stepped; [| destruct IH as (? & ? & ?) ..]; eauto. Qed.

Lemma argument_induction (Q : term -> Prop) t :
  (forall part, inside part t -> (forall u, In u (arguments part) -> Q u) -> Q part) ->
  forall part, inside part t -> Q part.
Proof.
  intros next part within_t.
  enough (all : forall u, In u (arguments part) -> Q u) by auto.
  induction part as [| | a IHa b IHb |]; try easy.
  assert (inside a t /\ inside b t) as [? ?] by (split; apply (inside_trans _ (App a b)); auto).
  simpl. intros u [earlier | [<- | []]]%in_app_or; auto.
Qed.

Section FirstOrder.
Context {P : proof} {Setting : setting}.

Lemma built_from_first_order C t : member C first_order = true ->
  (forall u, In u (arguments t) -> forall D, member D first_order = true -> in_sort D infinite u) ->
  exists b, built C b t.
Proof.
  intros listed all.
  destruct (classic (exists f, constructs f C t)) as [(f & headed & <- & arity) | other].
  - destruct (built_intro f infinite t headed) as (b & _ & ?); [| eauto].
    apply Forall2_from_members; [assumption |]. intros i u found argument flag.
    pose proof (all_accessible_sound _ _ _ (inputs_first_order f listed) found flag) as sort.
    apply inputs_named in found. destruct (input_type i) as [D sizes |]; [| discriminate].
    apply (sort_monotone _ infinite); [| auto]. intros k. unfold vector.
    assert (is_named : named (width (declared f)) (component sizes k) = true)
      by now apply forallb_nth.
    now destruct (component sizes k).
  - exists (fun _ => number 0). intros f ?. exfalso. eauto.
Qed.

Lemma first_order_computable v C t :
  member C first_order = true -> normalizing t -> computable v (Sized C []) t.
Proof.
  intros listed terminates. apply (sort_monotone _ infinite); [now intros [] |].
  revert C listed. generalize (inside_here t). generalize t at 1 3.
  induction terminates as [t _ IH]. refine (argument_induction _ t _).
  intros part within_t all C listed. apply sort_intro.
  - intros u stepped. destruct (inside_step _ _ _ _ within_t stepped) as (t' & ? & ?). eauto.
  - destruct (built_from_first_order C part listed all) as [b ?]. now exists b.
Qed.

End FirstOrder.
