(** * The steps that the criterion is about

    Terms are untyped here, and a term of an inert sort is told by its form: it is neutral. So
    beside the steps by rules, a symbol that is given anything else for an inert input steps to
    itself. A normalizing term then holds no such mistake, and nor does any reduct of it. *)

From Sizecert Require Export Signature.

Section Misplaced.
Context {P : proof}.

(** Whether the next argument of [t] is one for an inert input of a symbol. *)
Definition expects_inert (t : term) : bool :=
  match head_of t with
  | Some f =>
      match nth_error (inputs (declared f)) (length (arguments t)) with
      | Some i => is_inert (input_type i)
      | None => false
      end
  | None => false
  end.

Definition misplaced (t : term) : Prop :=
  exists f a, t = App f a /\ expects_inert f = true /\ ~ neutral a.

Lemma expects_inert_headed t : expects_inert t = true -> exists f, head_of t = Some f.
Proof.
  unfold expects_inert.
  destruct (head_of t); [eauto | discriminate].
Qed.

Lemma expects_inert_same t u : head_of t = head_of u ->
  length (arguments t) = length (arguments u) -> expects_inert t = expects_inert u.
Proof.
  unfold expects_inert.
  now intros -> ->.
Qed.

Lemma misplaced_subst s t : misplaced t -> misplaced (subst s t).
Proof.
  intros (f & a & -> & expects & ?).
  exists (subst s f), (subst s a).
  repeat split; [| eauto using neutral_instance].
  destruct (expects_inert_headed _ expects) as [g headed].
  rewrite <- expects.
  apply expects_inert_same; [now rewrite (head_subst _ _ _ headed) |].
  now rewrite (arguments_subst _ _ _ headed), map_length.
Qed.

Context {Setting : setting}.

Definition fired (t u : term) : Prop :=
  fires higher_order_matching written t u \/ misplaced t /\ u = t.

End Misplaced.

Notation matched := (matches higher_order_matching).
Notation by_rules := (fires higher_order_matching written).
Notation reduces := (step fired).
Notation reduces_many := (steps fired).
Notation normalizing := (SN reduces).

Section Steps.
Context {P : proof} {Setting : setting}.

Lemma fired_subst q t u : fired t u -> fired (subst q t) (subst q u).
Proof. intros [? | [? ->]]; [left | right]; auto using fires_subst, misplaced_subst. Qed.

Lemma fired_cases t u : reduces t u -> fired t u \/ step_below fired t u.
Proof. intros [(l & r & s & ? & -> & ->) |]%step_cases; auto using fired_subst. Qed.

Lemma reduces_by_rules t u : step by_rules t u -> reduces t u.
Proof.
  unfold fired.
  induction 1; auto.
Qed.

Lemma by_rules_or_same t u : reduces t u -> step by_rules t u \/ u = t.
Proof.
  induction 1 as [| l r s [? | [_ ->]] | ? ? ? _ [| ->] | ? ? ? _ [| ->] | ? ? ? _ [| ->]]; auto.
Qed.

Lemma inner_by_rules_or_same t u : inner fired t u -> inner by_rules t u \/ u = t.
Proof. induction 1 as [? ? ? [| ->]%by_rules_or_same | ? ? ? _ [| ->]]; auto using inner. Qed.

Lemma finitely_many_reducts t : exists reducts, forall u, reduces t u -> In u reducts.
Proof.
  destruct (finitely_branching higher_order_matching written) with (t := t) as [reducts complete].
  { intros l r found.
    now apply rules_covered. }
  exists (t :: reducts).
  intros u [? | ->]%by_rules_or_same; simpl; auto.
Qed.

Lemma fired_has_head t u : fired t u -> head_of t <> None.
Proof.
  intros [(l & r & s & (_ & p & _ & saturated)%rules_covered & instance & _) | [mistake _]].
  - unfold saturate in saturated.
    destruct (head_of l) eqn:headed; [| discriminate].
    now destruct (matches_spine _ _ _ _ _ _ headed instance) as [-> _].
  - destruct mistake as (f & a & -> & [g ?]%expects_inert_headed & _).
    simpl.
    congruence.
Qed.

(** A term with no symbol at its head is no instance of a left side. *)
Lemma headless_step t u : head_of t = None -> reduces t u -> step_below fired t u.
Proof. now intros headless [?%fired_has_head | other]%fired_cases. Qed.

Lemma normalizing_abstract A y t : normalizing t -> normalizing (abstract A y t).
Proof.
  rewrite <- (abstract_applied y t) at 1.
  intros body%SN_instance.
  unfold abstract.
  induction body as [body _ IH].
  constructor.
  intros u (body' & ? & ->)%headless_step; auto.
Qed.

Lemma normalizing_value s x p : forall depth t,
  matched s depth p t -> normalizing t -> In (depth + x) (free p) -> normalizing (s x).
Proof.
  induction p as [n | f | f IHf a IHa | A p IH]; cbn [matches]; intros depth t instance whole found.
  - destruct found as [-> | []].
    subst t.
    rewrite lifted_free, rename_as_subst in whole.
    eauto using SN_instance.
  - destruct found.
  - destruct (last_bound _ depth (App f a)) eqn:is_flexible.
    + eauto using normalizing_abstract, flexible_variable.
    + destruct instance as (t1 & t2 & -> & ? & ?).
      apply in_app_or in found as [|]; eauto using SN_function, SN_argument.
  - destruct instance as (body & -> & ?).
    apply free_body in found.
    eauto using SN_body.
Qed.

End Steps.
