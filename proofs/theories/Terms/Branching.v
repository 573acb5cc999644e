(** * A term has finitely many reducts

    This is why a term of a first-order type has a finite size. *)

From Coq Require Import Classical.
From Sizecert Require Export Reduction.

Definition listed (rs : list (term * term)) (l r : term) : Prop := In (l, r) rs.

Lemma finitely_many_at_root rs t :
  (forall l r, listed rs l r -> incl (free r) (free l)) ->
  exists reducts, forall l r s, listed rs l r -> t = subst s l -> In (subst s r) reducts.
Proof.
  unfold listed. induction rs as [|[l r] rs IH]; intros scoped.
  - exists []. easy.
  - destruct IH as [reducts complete]; [simpl in scoped; auto |].
    destruct (classic (exists s, t = subst s l)) as [[s matched] | unmatched].
    + exists (subst s r :: reducts). intros l' r' q [[= <- <-] | later] again; simpl; eauto.
      left. apply subst_same. intros n found.
      apply (subst_same l); [congruence |].
      apply (scoped l r); simpl; auto.
    + exists reducts. intros l' r' q [[= <- <-] | later] again; eauto.
      exfalso. eauto.
Qed.

Lemma finitely_branching rs :
  (forall l r, listed rs l r -> incl (free r) (free l)) ->
  forall t, exists reducts, forall u, step (listed rs) t u -> In u reducts.
Proof.
  intros scoped t.
  induction t as [n | f | a [of_a IHa] b [of_b IHb] | A body [of_body IH]].
  - destruct (finitely_many_at_root rs (Var n) scoped) as [roots complete].
    exists roots. intros u [(l & r & s & ? & ? & ->) | []]%step_cases. eauto.
  - destruct (finitely_many_at_root rs (Sym f) scoped) as [roots complete].
    exists roots. intros u [(l & r & s & ? & ? & ->) | []]%step_cases. eauto.
  - destruct (finitely_many_at_root rs (App a b) scoped) as [roots complete].
    set (contracted := match a with Lam _ body => subst (push b Var) body | _ => a end).
    exists (contracted :: roots ++ map (fun a => App a b) of_a ++ map (App a) of_b).
    intros u stepped. simpl. rewrite !in_app_iff, !in_map_iff.
    apply step_cases in stepped
      as [(l & r & s & ? & ? & ->) | [(A & body & -> & ->) | [(a' & ? & ->) | (b' & ? & ->)]]];
      eauto 8.
  - destruct (finitely_many_at_root rs (Lam A body) scoped) as [roots complete].
    exists (roots ++ map (Lam A) of_body).
    intros u [(l & r & s & ? & ? & ->) | (body' & ? & ->)]%step_cases;
      eauto using in_or_app, in_map.
Qed.
