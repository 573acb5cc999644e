(** * From the steps of [Statement.v] to those that the proof is about

    Once domains are erased, each is a step of [Matching.v] and then some of beta. *)

From Sizecert Require Export Matching.

Definition erased (S : system) : list (term * term) :=
  map (fun rule => (erase (fst rule), erase (snd rule))) (rules S).

Lemma plain_rule_erased S l r : plain_rule S l r -> In (erase l, erase r) (erased S).
Proof.
  intros (written & found & ->).
  exact (in_map (fun rule => (erase (fst rule), erase (snd rule))) _ _ found).
Qed.

Lemma erase_beta R A t u : step R (erase (App (Lam A t) u)) (erase (subst (push u Var) t)).
Proof.
  replace (erase (subst _ t)) with (subst (push (erase u) Var) (erase t)); [constructor |].
  rewrite erase_subst.
  f_equal.
  extensionality n.
  now destruct n.
Qed.

Lemma erase_fill R r : forall k s, steps R (erase (subst s r)) (erase (fill k s r)).
Proof.
  induction r as [| | f IHf a IHa | A body IH]; intros k s; try constructor.
  - assert (parts : steps R (erase (subst s (App f a))) (erase (App (fill k s f) (fill k s a)))).
    { eapply steps_trans.
      + apply (steps_map (fun t => App t _)); eauto.
      + apply (steps_map (App _)); eauto. }
    cbn [fill].
    destruct (lacking k f), (fill k s f); try assumption.
    apply (steps_trans _ _ _ parts).
    econstructor; [apply erase_beta | constructor].
  - apply (steps_map (Lam _)); auto.
Qed.

Lemma flexible_erase depth p : flexible depth (erase p) = flexible depth p.
Proof. induction p as [| | f IH [] _ |]; simpl; now rewrite ?IH. Qed.

Lemma last_bound_erase depth f a :
  last_bound true depth (App (erase f) (erase a)) =
  match flexible depth (App f a) with Some (_, y :: _) => Some y | _ => None end.
Proof.
  destruct a; try reflexivity.
  simpl.
  rewrite flexible_erase.
  destruct (flexible depth f) as [[]|]; [| reflexivity].
  now destruct andb.
Qed.

Lemma expand_matches s p : forall G t, expand G p t = subst (lifted (length G) s) p ->
  matches true (fun x => erase (s x)) (length G) (erase p) (erase t).
Proof.
  induction p as [n | f | f IHf a IHa | A p IH]; cbn [expand subst erase matches]; intros G t same.
  - subst t.
    unfold lifted.
    destruct (n <? length G); [reflexivity | apply erase_rename].
  - now subst t.
  - rewrite last_bound_erase.
    destruct (flexible _ _) as [[x [|y ys]]|].
    2: { injection same as function%IHf _.
      simpl in function.
      now rewrite erase_rename in function. }
    all: destruct t; try discriminate; injection same as ? ?; simpl; eauto 8.
  - destruct t as [| | | B body]; try discriminate.
    injection same as _ inside.
    rewrite lifted_more in inside.
    eexists.
    split; [reflexivity | exact (IH (B :: G) _ inside)].
Qed.

Section Simulation.
Variable S : system.
Notation R := (fires (higher_order S) (erased S)).

Lemma erase_root t u : (if higher_order S then higher_order_rule S else plain_rule S) t u ->
  some_steps R (erase t) (erase u).
Proof.
  unfold some_steps.
  destruct (higher_order S).
  - intros (l & r & s & found%plain_rule_erased & instance & ->).
    exists (erase (subst s r)).
    split; [apply step_root | apply erase_fill].
    exists (erase l), (erase r), (fun x => erase (s x)).
    repeat split; auto using erase_subst.
    apply (expand_matches s l []).
    simpl.
    now rewrite lifted_zero.
  - intros found%plain_rule_erased%(plain_fires false _ _ _ Var); [| apply all_plain].
    rewrite !subst_identity in found.
    exists (erase u).
    split; [now apply step_root | constructor].
Qed.

Lemma erase_step t u : rewrites S t u -> some_steps R (erase t) (erase u).
Proof.
  induction 1.
  - eexists.
    split; [apply erase_beta | constructor].
  - rewrite !erase_subst.
    apply some_steps_map; auto using step_subst, erase_root.
  - apply (some_steps_map (fun t => App t _)); auto.
  - apply (some_steps_map (App _)); auto.
  - apply (some_steps_map (Lam _)); auto.
Qed.

Lemma SN_erased t : SN (step R) (erase t) -> SN (rewrites S) t.
Proof.
  intros image.
  apply (SN_of_reducts _ _ erase_step _ image).
  constructor.
Qed.

End Simulation.
