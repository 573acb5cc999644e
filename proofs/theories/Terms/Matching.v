(** * Matching, plain or higher-order, as the proof uses it

    Here domains count, since the proof is about erased terms, and a right side is only
    substituted. [Erasure.v] simulates the steps of [Statement.v] by these. *)

From Sizecert Require Export Spines Lifting.

Section Matching.
Variable ho : bool.

(** The last argument of a flexible pattern, if matching is higher-order. *)
Definition last_bound (depth : nat) (p : term) : option nat :=
  match p with
  | App _ (Var y) => if ho then option_map (fun _ => y) (flexible depth p) else None
  | _ => None
  end.

Fixpoint matches (s : nat -> term) (depth : nat) (p t : term) : Prop :=
  match p with
  | Var n => t = lifted depth s n
  | Sym f => t = Sym f
  | App f a =>
      match last_bound depth p with
      | Some y => matches s depth f (abstract (Base 0) y t)
      | None => exists t1 t2, t = App t1 t2 /\ matches s depth f t1 /\ matches s depth a t2
      end
  | Lam A p => exists body, t = Lam A body /\ matches s (S depth) p body
  end.

Lemma flexible_headless depth p : forall found, flexible depth p = Some found -> head_of p = None.
Proof.
  induction p; simpl; intros found checked; try easy.
  follow checked.
  eauto.
Qed.

Lemma last_bound_spec depth f a y :
  last_bound depth (App f a) = Some y -> a = Var y /\ y < depth /\ head_of f = None.
Proof.
  unfold last_bound, option_map.
  intros found.
  follow found.
  injection found as ->.
  pose proof (flexible_headless _ _ _ Heqo).
  simpl in Heqo.
  follow Heqo.
  split_checks.
  now rewrite <- Nat.ltb_lt.
Qed.

Lemma flexible_variable depth f a y x : last_bound depth (App f a) = Some y ->
  In (depth + x) (free (App f a)) -> In (depth + x) (free f).
Proof. intros (-> & ? & _)%last_bound_spec [| [| []]]%in_app_or; [assumption | lia]. Qed.

Lemma rigid_application depth f a g : head_of f = Some g -> last_bound depth (App f a) = None.
Proof.
  destruct last_bound eqn:found; [| reflexivity].
  now apply last_bound_spec in found as (_ & _ & ->).
Qed.

Lemma matches_subst q s p : forall depth t,
  matches s depth p t -> matches (fun x => subst q (s x)) depth p (subst (lifted depth q) t).
Proof.
  induction p as [n | f | f IHf a IHa | A p IH]; cbn [matches]; intros depth t instance.
  - subst t.
    apply lifted_subst.
  - now subst t.
  - destruct last_bound eqn:found.
    + apply last_bound_spec in found as (_ & ? & _).
      rewrite abstract_subst; auto.
    + destruct instance as (t1 & t2 & -> & ? & ?).
      simpl.
      eauto 8.
  - destruct instance as (body & -> & ?).
    simpl.
    rewrite lifted_more.
    eauto.
Qed.

Lemma matches_determines s q p : forall depth t, matches s depth p t -> matches q depth p t ->
  forall x, In (depth + x) (free p) -> s x = q x.
Proof.
  induction p as [n | f | f IHf a IHa | A p IH]; cbn [matches]; intros depth t first second x found.
  - destruct found as [-> | []].
    rewrite first, !lifted_free in second.
    apply (f_equal (subst (fun n => Var (n - depth)))) in second.
    rewrite !subst_rename in second.
    replace (fun n => Var _) with Var in second by (extensionality n; f_equal; lia).
    now rewrite !subst_identity in second.
  - destruct found.
  - destruct last_bound eqn:is_flexible; [eauto using flexible_variable |].
    destruct first as (t1 & t2 & -> & ? & ?), second as (u1 & u2 & [= <- <-] & ? & ?).
    apply in_app_or in found as [|]; eauto.
  - destruct first as (body & -> & ?), second as (other & [= <-] & ?).
    apply free_body in found.
    eauto.
Qed.

Lemma matches_depends s q p : forall depth t,
  (forall x, In (depth + x) (free p) -> s x = q x) -> matches s depth p t -> matches q depth p t.
Proof.
  induction p as [n | f | f IHf a IHa | A p IH]; cbn [matches]; intros depth t same instance.
  - subst t.
    unfold lifted.
    destruct (Nat.ltb_spec n depth); [reflexivity |].
    f_equal.
    apply same.
    left.
    lia.
  - assumption.
  - simpl in same.
    destruct last_bound; [auto using in_or_app |].
    destruct instance as (t1 & t2 & -> & ? & ?).
    exists t1, t2.
    auto 7 using in_or_app.
  - destruct instance as (body & -> & ?).
    exists body.
    split; [reflexivity |].
    apply IH; [| assumption].
    intros x ?.
    now apply same, free_body.
Qed.

Lemma matches_spine s depth f p : forall t, head_of p = Some f -> matches s depth p t ->
  head_of t = Some f /\ Forall2 (matches s depth) (arguments p) (arguments t).
Proof.
  induction p as [| g | p IH a _ |]; cbn [matches head_of]; intros t headed; try discriminate.
  - intros ->.
    simpl.
    auto.
  - rewrite (rigid_application _ _ _ _ headed).
    intros (t1 & t2 & -> & function & ?).
    destruct (IH _ headed function).
    simpl.
    auto using Forall2_app.
Qed.

Lemma matches_applied s f xs : forall p t, head_of p = Some f -> matches s 0 p t ->
  matches s 0 (applied p (map Var xs)) (applied t (map s xs)).
Proof.
  induction xs as [|x xs IH]; intros p t headed instance; [assumption |].
  apply (IH (App p (Var x)) (App t (s x)) headed).
  cbn [matches].
  rewrite (rigid_application _ _ _ _ headed), lifted_zero.
  eauto.
Qed.

(** [count] variables that a left side lacks. *)
Definition fresh (l : term) (count : nat) : list term :=
  map Var (seq (list_max (map S (free l))) count).

Lemma matches_lengthened s l r t f us :
  head_of l = Some f -> incl (free r) (free l) -> matches s 0 l t ->
  exists q, matches q 0 (applied l (fresh l (length us))) (applied t us) /\
    applied (subst s r) us = subst q (applied r (fresh l (length us))).
Proof.
  intros headed scoped instance.
  unfold fresh.
  set (first := list_max _).
  set (q x := if x <? first then s x else nth (x - first) us t).
  exists q.
  assert (old : forall x, In x (free l) -> s x = q x).
  { intros x found%(in_map S)%below_list_max.
    unfold q.
    destruct (Nat.ltb_spec x first); [reflexivity | lia]. }
  assert (new : map q (seq first (length us)) = us).
  { apply (nth_ext _ _ (q 0) t); rewrite map_length, seq_length; [reflexivity |].
    intros n ?.
    rewrite map_nth, seq_nth by assumption.
    unfold q.
    destruct (Nat.ltb_spec (first + n) first); [lia |].
    f_equal.
    lia. }
  split.
  - rewrite <- new at 2.
    eauto using matches_applied, (matches_depends s q l 0).
  - rewrite subst_applied, map_map.
    f_equal; [apply subst_same; auto | now symmetry].
Qed.

(** One step at the root. *)
Definition fires (rs : list (term * term)) (t u : term) : Prop :=
  exists l r s, In (l, r) rs /\ matches s 0 l t /\ u = subst s r.

Lemma fires_subst rs q t u : fires rs t u -> fires rs (subst q t) (subst q u).
Proof.
  intros (l & r & s & found & instance%(matches_subst q) & ->).
  rewrite lifted_zero in instance.
  rewrite subst_subst.
  now exists l, r, (fun x => subst q (s x)).
Qed.

Lemma reduces_cases rs t u : step (fires rs) t u -> fires rs t u \/ step_below (fires rs) t u.
Proof. intros [(l & r & s & ? & -> & ->) |]%step_cases; auto using fires_subst. Qed.

(** Whether a pattern matches just its instances, as each does if matching is plain. *)
Fixpoint is_plain (depth : nat) (p : term) : bool :=
  match last_bound depth p, p with
  | Some _, _ => false
  | None, App f a => is_plain depth f && is_plain depth a
  | None, Lam _ body => is_plain (S depth) body
  | None, _ => true
  end.

Lemma matches_plain s p : forall depth t,
  is_plain depth p = true -> matches s depth p t <-> t = subst (lifted depth s) p.
Proof.
  induction p as [n | f | f IHf a IHa | A p IH]; cbn [matches subst is_plain]; intros depth t plain;
    try tauto.
  - destruct last_bound; [discriminate |].
    split_checks.
    split.
    + now intros (t1 & t2 & -> & ->%IHf & ->%IHa).
    + intros ->.
      do 2 eexists.
      now rewrite IHf, IHa.
  - rewrite lifted_more.
    split; [now intros (body & -> & ->%IH) |].
    intros ->.
    eexists.
    now rewrite IH.
Qed.

Lemma plain_fires rs l r s :
  In (l, r) rs -> is_plain 0 l = true -> fires rs (subst s l) (subst s r).
Proof.
  exists l, r, s.
  now rewrite matches_plain, lifted_zero.
Qed.

End Matching.

Lemma all_plain p : forall depth, is_plain false depth p = true.
Proof.
  induction p as [| | f IHf a IHa |]; intros; auto; cbn [is_plain]; [| simpl; auto].
  rewrite IHf, IHa.
  now destruct a.
Qed.
