(** * The right side: the computability closure

    A right side is typed from the variables that the walk found. Each use of a symbol must be
    allowed to call each rule that it can reach. *)

From Sizecert Require Export Facts.

(** A use of a symbol: its sizes, how many binders stand above it, and its arguments. *)
Record call := { call_sizes : nat -> size; binders : nat; given : list term }.

Section Closure.
Context {P : proof}.
Variable rs : list (term * term).

(** The rule's variable that a fact is about, and its type. *)
Variable occurrence : nat -> option (nat * sized).

(** Whether a call may lead to this rule. *)
Variable may_call : call -> rule -> bool.

(** [known] has the arguments to which [t] is applied. *)
Fixpoint infer (G : list sized) (known : list term) (d : derivation) (t : term) : option sized :=
  match d, t with
  | ByBinder, Var n => nth_error G n
  | ByFact i, Var n =>
      match occurrence i with
      | Some (x, T) => if n =? length G + x then Some T else None
      | None => None
      end
  | ByUse sizes, Sym f =>
      let reached := reachable f (map (cap higher_order_matching rs) known) in
      let use := {| call_sizes := component sizes; binders := length G; given := known |} in
      if check_usable (width (declared f)) sizes && forallb (may_call use) reached
      then Some (instantiate (component sizes) (use_type f reached))
      else None
  | ByApplication function argument, App t u =>
      match infer G (u :: known) function t, infer G [] argument u with
      | Some (To A B), Some U => if subtype U A then Some B else None
      | _, _ => None
      end
  | ByAbstraction A body, Lam _ t => option_map (To A) (infer (A :: G) [] body t)
  | _, _ => None
  end.

End Closure.

Section Soundness.
Context {P : proof} {Setting : setting}.
Variables (occurrence : nat -> option (nat * sized)) (may_call : call -> rule -> bool).
Variables (p : nat -> proper) (s : nat -> term).

Hypothesis occurrences_computable :
  forall i x T, occurrence i = Some (x, T) -> computable (values p) T (s x).
Hypothesis calls_keep : forall c r q t, In r proved_rules -> may_call c r = true ->
  (forall x, q (binders c + x) = s x) ->
  in_step reduces_many (map (subst q) (given c)) (arguments t) ->
  keeps r (through (values p) (call_sizes c)) t.

Lemma infer_sound d : forall G known t T q,
  infer written occurrence may_call G known d t = Some T -> extends (values p) s G q ->
  computable_given (values p) (map (subst q) known) T (subst q t).
Proof.
  induction d as [| i | sizes | function IHfunction argument IHargument | A body IH];
    intros G known [n | f | t u | D t] T q inferred extended; try discriminate;
    cbn [infer subst] in *.
  - eauto using given_anything, extends_bound.
  - follow inferred.
    injection inferred as <-.
    apply Nat.eqb_eq in Heqb as ->.
    rewrite (extends_free _ _ _ _ _ extended).
    eauto using given_anything.
  - destruct andb eqn:checked; [| discriminate].
    injection inferred as <-.
    apply andb_prop in checked as [fit%(check_usable_sound _ _ p) allowed].
    apply given_instantiate, use_computable; [exact fit |].
    intros r t found reducts.
    refine (calls_keep _ _ q _ _ (forallb_In _ _ _ allowed found) _ reducts).
    + now apply filter_In in found.
    + intros x.
      exact (extends_free _ _ _ _ _ extended).
  - destruct (infer _ _ _ _ _ function t) as [[| A B]|] eqn:of_function; try discriminate.
    destruct (infer _ _ _ _ _ argument u) as [U|] eqn:of_argument; [| discriminate].
    destruct (subtype U A) eqn:fitting; [| discriminate].
    injection inferred as <-.
    apply (IHfunction _ _ _ _ q of_function extended); [| reflexivity].
    now apply (subtype_sound _ _ _ _ fitting), given_nothing, (IHargument _ _ _ _ _ of_argument).
  - destruct (infer _ _ _ _ _ body t) as [B|] eqn:of_body; [| discriminate].
    injection inferred as <-.
    apply given_anything, computable_abstraction.
    intros u ?.
    rewrite subst_body.
    apply given_nothing, (IH _ _ _ _ _ of_body); now constructor.
Qed.

End Soundness.
