(** * Which rules a call can lead to

    The cap of a term is the part of it that no reduction of any instance changes. A call can lead
    only to the rules whose left side does not clash with the caps of its arguments. *)

From Sizecert Require Export Spines.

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

(** The shapes that the free variables of a pattern meet, or [None] at a clash. *)
Fixpoint meets (bound : nat) (s : shape) (pattern : term) : option (list (nat * shape)) :=
  match s, pattern with
  | Any, _ => Some []
  | _, Var n => if n <? bound then None else Some [(n - bound, s)]
  | IsSym f, Sym g => if f =? g then Some [] else None
  | IsApp a b, App p q =>
      match meets bound a p with
      | Some first => option_map (app first) (meets bound b q)
      | None => None
      end
  | IsLam a, Lam _ p => meets (S bound) a p
  | _, _ => None
  end.

Definition may_match (s : shape) (pattern : term) : bool :=
  match meets 0 s pattern with
  | Some met =>
      forallb (fun a => forallb (fun b => negb (fst a =? fst b) || compatible (snd a) (snd b)) met)
        met
  | None => false
  end.

Definition unless_redex (rs : list (term * term)) (s : shape) : shape :=
  if existsb (fun rule => may_match s (fst rule)) rs then Any else s.

Fixpoint cap (rs : list (term * term)) (t : term) : shape :=
  match t with
  | Var _ => Any
  | Sym f => unless_redex rs (IsSym f)
  | App t u =>
      match cap rs t with
      | Any | IsLam _ => Any
      | function => unless_redex rs (IsApp function (cap rs u))
      end
  | Lam _ t => unless_redex rs (IsLam (cap rs t))
  end.

Lemma compatible_complete a : forall b t, fits a t -> fits b t -> compatible a b = true.
Proof.
  induction a; intros [] []; simpl; try tauto; eauto.
  - intros -> ->. apply Nat.eqb_refl.
  - intros [] []. apply andb_true_intro. eauto.
Qed.

Lemma fits_renamed s : forall r t, fits s (rename r t) -> fits s t.
Proof. induction s; intros r []; simpl; intuition eauto. Qed.

Lemma fits_bound s bound q n :
  fits s (Nat.iter bound under_binder q n) -> if n <? bound then s = Any else fits s (q (n - bound)).
Proof.
  revert n. induction bound as [|bound IH]; intros [|n]; try easy.
  - now destruct s.
  - intros fitting%fits_renamed. exact (IH n fitting).
Qed.

Lemma meets_complete q pattern : forall bound s,
  fits s (subst (Nat.iter bound under_binder q) pattern) ->
  exists met, meets bound s pattern = Some met /\ Forall (fun m => fits (snd m) (q (fst m))) met.
Proof.
  induction pattern as [n | g | p IHp r IHr | A p IH]; intros bound s fitting.
  - apply fits_bound in fitting.
    destruct s; cbn [meets]; eauto; destruct (n <? bound); try discriminate; eauto.
  - destruct s; simpl in *; try tauto; eauto. subst. rewrite Nat.eqb_refl. eauto.
  - destruct s; simpl in *; try tauto; eauto.
    destruct fitting as [(first & -> & ?)%IHp (second & -> & ?)%IHr].
    exists (first ++ second). now rewrite Forall_app.
  - destruct s; simpl in *; try tauto; eauto.
Qed.

Lemma may_match_complete s q pattern : fits s (subst q pattern) -> may_match s pattern = true.
Proof.
  unfold may_match. intros (met & -> & all)%(meets_complete q pattern 0).
  rewrite Forall_forall in all.
  apply forallb_forall. intros a in_a%all. apply forallb_forall. intros b in_b%all.
  destruct (Nat.eqb_spec (fst a) (fst b)) as [same |]; [| reflexivity].
  rewrite same in in_a. exact (compatible_complete _ _ _ in_a in_b).
Qed.

Section Caps.
Variable rs : list (term * term).
Let R l r := In (l, r) rs.

Definition stable (s : shape) : Prop := forall t u, fits s t -> step R t u -> fits s u.

Lemma fits_unless_redex s t : fits s t -> fits (unless_redex rs s) t.
Proof. unfold unless_redex. now destruct existsb. Qed.

Lemma cap_fits t : forall q, fits (cap rs t) (subst q t).
Proof.
  induction t as [| | t IHt u IHu |]; intros q; cbn [cap]; try now apply fits_unless_redex; simpl.
  - easy.
  - specialize (IHt q). destruct (cap rs t); try easy; apply fits_unless_redex; now split.
Qed.

Lemma stable_unless_redex s :
  (forall t u, fits s t -> step R t u -> ~ (exists l r q, R l r /\ t = subst q l /\ u = subst q r) ->
     fits s u) ->
  stable (unless_redex rs s).
Proof.
  intros elsewhere. unfold unless_redex. destruct existsb eqn:redex; [easy |].
  intros t u fitting stepped. apply (elsewhere t); auto. intros (l & r & q & found & -> & _).
  apply not_true_iff_false in redex. apply redex, existsb_exists.
  exists (l, r). eauto using may_match_complete.
Qed.

Lemma stable_application a b : stable a -> stable b -> (forall A t, ~ fits a (Lam A t)) ->
  stable (unless_redex rs (IsApp a b)).
Proof.
  intros function argument no_beta. apply stable_unless_redex.
  intros [] u fitting stepped no_rule; try easy. destruct fitting as [first second].
  apply step_cases in stepped as [| [(A & body & -> & _) | [(? & ? & ->) | (? & ? & ->)]]];
    simpl; eauto; [tauto | now apply no_beta in first].
Qed.

Lemma cap_stable t : stable (cap rs t).
Proof.
  induction t as [| f | t IHt u IHu | A t IH]; cbn [cap].
  - easy.
  - apply stable_unless_redex. intros [] u fitting []%step_cases; simpl in fitting; tauto.
  - destruct (cap rs t); try easy; apply stable_application; auto.
  - apply stable_unless_redex. intros [] u fitting stepped no_rule; try easy.
    apply step_cases in stepped as [| (? & ? & ->)]; [tauto | simpl; eauto].
Qed.

(** The shape of a call with [arity] arguments, of which the first have the [known] shapes. *)
Fixpoint call_shape (function : shape) (known : list shape) (arity : nat) : shape :=
  match arity with
  | 0 => function
  | S arity => call_shape (IsApp function (hd Any known)) (tl known) arity
  end.

Definition stable_inside (s : shape) : Prop := forall t u, fits s t -> inner R t u -> fits s u.

Lemma call_shape_stable arity : forall function known,
  stable_inside function -> Forall stable known -> stable_inside (call_shape function known arity).
Proof.
  induction arity as [|arity IH]; simpl; intros function known inside all; [assumption |].
  assert (first : stable (hd Any known)) by now destruct all.
  apply IH; [| destruct all; simpl; auto].
  intros t u fitting inward. destruct inward, fitting; simpl; eauto.
Qed.

End Caps.
