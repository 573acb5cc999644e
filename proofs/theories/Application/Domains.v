(** * A well-typed instance of a left side has the domains that the left side should have

    Matching ignores domains. But where no abstraction is applied, the types around them leave no
    choice. *)

From Sizecert Require Export Translation.

Definition is_abstraction (t : term) : bool := match t with Lam _ _ => true | _ => false end.

Fixpoint has_no_redex (t : term) : bool :=
  match t with
  | App t u => negb (is_abstraction t) && has_no_redex t && has_no_redex u
  | Lam _ t => has_no_redex t
  | _ => true
  end.

Section Domains.
Variables (old : system) (D : declarations) (applier : type -> option nat).
Notation translates := (translates old D applier).

Lemma domains_determined G p A k p' : translates G p A k p' -> has_no_redex p = true ->
  forall H s s' l B j t', translates_values old D applier G H s s' -> erase l = erase p ->
  translates H (subst s l) B j t' -> is_abstraction p = false \/ A = B -> l = p.
Proof.
  induction 1 as [| | G t u A B k t' u' function IHt _ IHu | G A t B t' _ IH];
    intros normal H' s s' l C j w values same instance known; destruct l; try discriminate;
    try exact same; simpl in normal, instance.
  - injection same as same_function same_argument.
    apply andb_prop in normal as [[?%negb_true_iff ?]%andb_prop ?].
    apply translates_inversion in instance as (? & ? & ? & ? & of_function & of_argument & _).
    assert (l1 = t) as -> by eauto.
    pose proof (translates_instance function values of_function) as [= <-].
    f_equal.
    eauto.
  - injection same as same.
    apply translates_inversion in instance as (? & ? & body & -> & _).
    destruct known as [[=] | [= <- <-]].
    f_equal.
    eapply IH; eauto using values_under_binder.
Qed.

End Domains.
