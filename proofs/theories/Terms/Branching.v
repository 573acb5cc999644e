(** * A term has finitely many reducts

    This is why a term of a first-order type has a finite size. *)

From Coq Require Import Classical.
From Sizecert Require Export Matching.

Section Branching.
Variable ho : bool.

Lemma finitely_many_at_root rs t :
  (forall l r, In (l, r) rs -> incl (free r) (free l)) ->
  exists reducts, forall u, fires ho rs t u -> In u reducts.
Proof.
  induction rs as [|[l r] rs IH]; intros scoped.
  - exists [].
    now intros u (? & ? & ? & [] & _).
  - destruct IH as [reducts complete]; [simpl in scoped; auto |].
    unfold fires in complete.
    destruct (classic (exists s, matches ho s 0 l t)) as [[s matched] | unmatched].
    + exists (subst s r :: reducts).
      intros u (l' & r' & q & [[= <- <-] | later] & again & ->); [left | right; eauto 7].
      apply subst_same.
      intros x found.
      apply (matches_determines _ _ _ _ _ _ matched again), (scoped l r); simpl; auto.
    + exists reducts.
      intros u (l' & r' & q & [[= <- <-] | later] & again & ->); [| eauto 7].
      exfalso.
      eauto.
Qed.

Lemma finitely_branching rs :
  (forall l r, In (l, r) rs -> incl (free r) (free l)) ->
  forall t, exists reducts, forall u, step (fires ho rs) t u -> In u reducts.
Proof.
  intros scoped t.
  induction t as [n | f | a [of_a IHa] b [of_b IHb] | A body [of_body IH]].
  - destruct (finitely_many_at_root rs (Var n) scoped) as [roots complete].
    exists roots.
    intros u [? | []]%reduces_cases.
    eauto.
  - destruct (finitely_many_at_root rs (Sym f) scoped) as [roots complete].
    exists roots.
    intros u [? | []]%reduces_cases.
    eauto.
  - destruct (finitely_many_at_root rs (App a b) scoped) as [roots complete].
    set (contracted := match a with Lam _ body => subst (push b Var) body | _ => a end).
    exists (contracted :: roots ++ map (fun a => App a b) of_a ++ map (App a) of_b).
    intros u stepped.
    simpl.
    rewrite !in_app_iff, !in_map_iff.
    apply reduces_cases in stepped
      as [? | [(A & body & -> & ->) | [(a' & ? & ->) | (b' & ? & ->)]]]; eauto 8.
  - destruct (finitely_many_at_root rs (Lam A body) scoped) as [roots complete].
    exists (roots ++ map (Lam A) of_body).
    intros u [? | (body' & ? & ->)]%reduces_cases; eauto using in_or_app, in_map.
Qed.

End Branching.
