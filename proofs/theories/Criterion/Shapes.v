(** * Which rules a call can lead to

    The cap of a term is the part of it that no reduction of any instance changes. A call can lead
    only to the rules whose left side does not clash with the caps of its arguments. *)

From Sizecert Require Export Matching.

Inductive shape :=
| Any
| IsSym (f : nat)
| IsApp (function argument : shape)
| IsLam (body : shape).

Fixpoint fits (s : shape) (t : term) : Prop :=
  match s, t with
  | Any, _ => True
  | IsSym f, Sym g => f = g
  | IsApp a b, App t u => fits a t /\ fits b u
  | IsLam a, Lam _ t => fits a t
  | _, _ => False
  end.

Fixpoint compatible (a b : shape) : bool :=
  match a, b with
  | Any, _ | _, Any => true
  | IsSym f, IsSym g => f =? g
  | IsApp a1 a2, IsApp b1 b2 => compatible a1 b1 && compatible a2 b2
  | IsLam a, IsLam b => compatible a b
  | _, _ => false
  end.

Section Caps.
Variables (ho : bool) (rs : list (term * term)).
Notation R := (fires ho rs).

(** The shapes that the free variables of a pattern meet, or [None] at a clash. *)
Fixpoint meets (bound : nat) (s : shape) (pattern : term) : option (list (nat * shape)) :=
  match s, pattern, last_bound ho bound pattern with
  | Any, _, _ | _, _, Some _ => Some []
  | _, Var n, _ => if n <? bound then None else Some [(n - bound, s)]
  | IsSym f, Sym g, _ => if f =? g then Some [] else None
  | IsApp a b, App p q, _ =>
      match meets bound a p with
      | Some first => option_map (app first) (meets bound b q)
      | None => None
      end
  | IsLam a, Lam _ p, _ => meets (S bound) a p
  | _, _, _ => None
  end.

Definition may_match (s : shape) (pattern : term) : bool :=
  match meets 0 s pattern with
  | Some met =>
      forallb (fun a => forallb (fun b => negb (fst a =? fst b) || compatible (snd a) (snd b)) met)
        met
  | None => false
  end.

Definition unless_redex (s : shape) : shape :=
  if existsb (fun rule => may_match s (fst rule)) rs then Any else s.

Fixpoint cap (t : term) : shape :=
  match t with
  | Var _ => Any
  | Sym f => unless_redex (IsSym f)
  | App t u =>
      match cap t with
      | Any | IsLam _ => Any
      | function => unless_redex (IsApp function (cap u))
      end
  | Lam _ t => unless_redex (IsLam (cap t))
  end.

Lemma compatible_complete a : forall b t, fits a t -> fits b t -> compatible a b = true.
Proof.
  induction a; intros [] []; simpl; try reflexivity; try contradiction; [| | eauto].
  - intros -> ->.
    apply Nat.eqb_refl.
  - intros [] [].
    apply andb_true_intro.
    eauto.
Qed.

Lemma fits_renamed s : forall r t, fits s (rename r t) -> fits s t.
Proof. induction s; intros r []; simpl; intuition eauto. Qed.

Lemma meets_complete q pattern : forall bound s t, matches ho q bound pattern t -> fits s t ->
  exists met, meets bound s pattern = Some met /\ Forall (fun m => fits (snd m) (q (fst m))) met.
Proof.
  induction pattern as [n | g | p IHp r IHr | A p IH]; cbn [matches];
    intros bound s t matched fitting.
  - subst t.
    unfold lifted in fitting.
    destruct s; cbn [meets last_bound]; eauto; destruct (n <? bound); try easy;
      apply fits_renamed in fitting; eauto.
  - subst t.
    destruct s; simpl in *; try tauto; eauto.
    subst.
    rewrite Nat.eqb_refl.
    eauto.
  - destruct s; cbn [meets]; eauto; destruct (last_bound ho bound (App p r)); eauto;
      destruct matched as (t1 & t2 & -> & function & argument); try easy.
    destruct (IHp _ _ _ function (proj1 fitting)) as (first & -> & ?).
    destruct (IHr _ _ _ argument (proj2 fitting)) as (second & -> & ?).
    exists (first ++ second).
    now rewrite Forall_app.
  - destruct matched as (body & -> & ?).
    destruct s; simpl in *; try tauto; eauto.
Qed.

Lemma may_match_complete s q pattern t :
  matches ho q 0 pattern t -> fits s t -> may_match s pattern = true.
Proof.
  unfold may_match.
  intros matched (met & -> & all)%(meets_complete _ _ _ _ _ matched).
  rewrite Forall_forall in all.
  apply forallb_forall.
  intros a in_a%all.
  apply forallb_forall.
  intros b in_b%all.
  destruct (Nat.eqb_spec (fst a) (fst b)) as [same |]; [| reflexivity].
  rewrite same in in_a.
  exact (compatible_complete _ _ _ in_a in_b).
Qed.

Definition stable (s : shape) : Prop := forall t u, fits s t -> step R t u -> fits s u.

Lemma fits_unless_redex s t : fits s t -> fits (unless_redex s) t.
Proof.
  unfold unless_redex.
  now destruct existsb.
Qed.

Lemma cap_fits t : forall q, fits (cap t) (subst q t).
Proof.
  induction t as [| | t IHt u IHu |]; intros q; cbn [cap]; try now apply fits_unless_redex; simpl.
  - easy.
  - specialize (IHt q).
    destruct (cap t); try easy; apply fits_unless_redex; now split.
Qed.

Lemma stable_unless_redex s :
  (forall t u, fits s t -> step R t u -> ~ R t u -> fits s u) -> stable (unless_redex s).
Proof.
  intros elsewhere.
  unfold unless_redex.
  destruct existsb eqn:redex; [easy |].
  intros t u fitting stepped.
  apply (elsewhere t); auto.
  intros (l & r & q & found & ? & _).
  apply not_true_iff_false in redex.
  apply redex, existsb_exists.
  exists (l, r).
  eauto using may_match_complete.
Qed.

Lemma stable_application a b : stable a -> stable b -> (forall A t, ~ fits a (Lam A t)) ->
  stable (unless_redex (IsApp a b)).
Proof.
  intros function argument no_beta.
  apply stable_unless_redex.
  intros [] u fitting stepped no_rule; try easy.
  destruct fitting as [first second].
  apply reduces_cases in stepped as [| [(A & body & -> & _) | [(? & ? & ->) | (? & ? & ->)]]];
    simpl; eauto; [tauto | now apply no_beta in first].
Qed.

Lemma cap_stable t : stable (cap t).
Proof.
  induction t as [| f | t IHt u IHu | A t IH]; cbn [cap].
  - easy.
  - apply stable_unless_redex.
    intros [] u fitting []%reduces_cases; simpl in *; tauto.
  - destruct (cap t); try easy; apply stable_application; auto.
  - apply stable_unless_redex.
    intros [] u fitting stepped no_rule; try easy.
    apply reduces_cases in stepped as [| (? & ? & ->)]; [tauto | simpl; eauto].
Qed.

(** The shape of a call with [arity] arguments, of which the first have the [known] shapes. *)
Fixpoint call_shape (function : shape) (known : list shape) (arity : nat) : shape :=
  match arity with
  | 0 => function
  | S arity => call_shape (IsApp function (hd Any known)) (tl known) arity
  end.

Lemma call_shape_fits us : forall function known t, fits function t ->
  (forall n s u, nth_error known n = Some s -> nth_error us n = Some u -> fits s u) ->
  fits (call_shape function known (length us)) (applied t us).
Proof.
  induction us as [|u us IH]; intros function known t ? each; [assumption |].
  apply IH; destruct known; simpl.
  - auto.
  - split; [assumption | now apply (each 0)].
  - now intros [].
  - intros n.
    apply (each (S n)).
Qed.

Definition stable_inside (s : shape) : Prop := forall t u, fits s t -> inner R t u -> fits s u.

Lemma call_shape_stable arity : forall function known,
  stable_inside function -> Forall stable known -> stable_inside (call_shape function known arity).
Proof.
  induction arity as [|arity IH]; simpl; intros function known inside all; [assumption |].
  assert (first : stable (hd Any known)) by now destruct all.
  apply IH; [| destruct all; simpl; auto].
  intros t u fitting inward.
  destruct inward, fitting; simpl; eauto.
Qed.

End Caps.
