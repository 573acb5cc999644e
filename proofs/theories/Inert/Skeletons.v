(** * A blind pattern that matches a term matches its skeleton *)

From Sizecert Require Export Filling.

Section Skeletons.
Variables (ho : bool) (E : fillers).
Hypothesis neutrals : neutral_fillers E.

Notation under depth := (Nat.iter depth beneath E).

Lemma neutral_under depth : neutral_fillers (under depth).
Proof. induction depth; simpl; auto using neutral_beneath. Qed.

Lemma skeleton_of_bound depth :
  forall n w, n < depth -> filled (under depth) w (Var n) -> w = Var n.
Proof.
  induction depth as [|depth IH]; intros [|n] w bound whole; try lia.
  - inversion whole as [[|m] ? filler | | |]; [reflexivity |].
    now destruct filler as ([] & _ & ?).
  - apply (filled_unshift _ (neutral_under depth) _ (Var n)) in whole as (v & -> & ->%IH);
      auto with arith.
Qed.

Lemma skeleton_of_value depth t : forall w, filled (under depth) w (rename (plus depth) t) ->
  exists v, w = rename (plus depth) v /\ filled E v t.
Proof.
  induction depth as [|depth IH]; intros w whole.
  - exists w.
    now rewrite rename_as_subst, subst_identity in *.
  - change (plus (S depth)) with (fun n => S (depth + n)) in *.
    rewrite <- rename_rename in whole.
    apply (filled_unshift _ (neutral_under depth)) in whole as (u & -> & (v & -> & ?)%IH).
    exists v.
    now rewrite rename_rename.
Qed.

Lemma skeleton_matches q p : forall depth w t,
  is_blind depth p = true -> matches ho q depth p t -> filled (under depth) w t ->
  exists s, matches ho s depth p w /\ forall x, In (depth + x) (free p) -> filled E (s x) (q x).
Proof.
  induction p as [n | f | f IHf a IHa | A p IH]; cbn [matches];
    intros depth w t blind instance whole.
  - subst t.
    unfold lifted in *.
    destruct (Nat.ltb_spec n depth).
    + exists q.
      split; [eauto using skeleton_of_bound | auto using filled_same].
    + apply skeleton_of_value in whole as (v & -> & ?).
      exists (fun _ => v).
      split; [reflexivity |].
      intros x [-> | []].
      now replace x with (depth + x - depth) by lia.
  - subst t.
    exists q.
    split; [| easy].
    inversion whole as [? ? filler | | |]; [| reflexivity].
    now apply (filler_neutral _ (neutral_under depth)) in filler.
  - apply blind_application in blind as ([g headed] & blind_f & blind_a & apart).
    rewrite (rigid_application _ _ _ _ _ headed) in *.
    destruct instance as (t1 & t2 & -> & function & argument).
    destruct (matches_spine _ _ _ _ _ _ headed function) as [same_head _].
    apply (filled_application _ (neutral_under _) _ _ _ _ same_head) in whole
      as (w1 & w2 & -> & first & second).
    destruct (IHf _ _ _ blind_f function first) as (s1 & matched1 & values1).
    destruct (IHa _ _ _ blind_a argument second) as (s2 & matched2 & values2).
    exists (fun x => if in_dec Nat.eq_dec (depth + x) (free f) then s1 x else s2 x).
    split.
    + exists w1, w2.
      repeat split; [revert matched1 | revert matched2]; apply matches_depends; intros x found;
        destruct in_dec as [also |]; try easy.
      now apply apart in also.
    + intros x [|]%in_app_or; destruct in_dec; now auto.
  - destruct instance as (body & -> & inside).
    apply (filled_abstraction _ (neutral_under _)) in whole as (v & -> & whole).
    destruct (IH (S depth) _ _ blind inside whole) as (s & ? & values).
    exists s.
    split; [eauto |].
    intros x ?%free_body.
    auto.
Qed.

End Skeletons.
