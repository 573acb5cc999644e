(** * Steps, strong normalization, and replaying a step *)

From Coq Require Export Relations.
From Sizecert Require Export Substitution.

#[export] Hint Constructors step : core.

Notation steps R := (clos_refl_trans_1n term (step R)).

(** One step or more. *)
Definition some_steps (R : term -> term -> Prop) (t u : term) : Prop :=
  exists first, step R t first /\ steps R first u.

(** A step that is not by a rule at the root. *)
Definition step_below (R : term -> term -> Prop) (t u : term) : Prop :=
  match t with
  | App a b =>
      (exists A body, a = Lam A body /\ u = subst (push b Var) body) \/
      (exists a', step R a a' /\ u = App a' b) \/
      (exists b', step R b b' /\ u = App a b')
  | Lam A body => exists body', step R body body' /\ u = Lam A body'
  | _ => False
  end.

Section Reduction.
Context {R : term -> term -> Prop}.

Lemma step_subst t u : step R t u -> forall s, step R (subst s t) (subst s u).
Proof.
  induction 1; intros q; simpl; auto.
  - replace (subst q (subst (push u Var) t))
      with (subst (push (subst q u) Var) (subst (under_binder q) t)); auto.
    rewrite subst_body, subst_subst.
    f_equal.
    extensionality n.
    now destruct n.
  - rewrite !subst_subst.
    auto.
Qed.

(** Inversion, in a form that keeps the rule's instance as an equation. *)
Lemma step_cases t u : step R t u ->
  (exists l r s, R l r /\ t = subst s l /\ u = subst s r) \/ step_below R t u.
Proof. destruct 1; simpl; eauto 8. Qed.

Lemma SN_step t u : SN (step R) t -> step R t u -> SN (step R) u.
Proof.
  intros [].
  auto.
Qed.

(** A term is strongly normalizing if its image under a simulation is. *)
Lemma SN_simulation (next : term -> term -> Prop) (image : term -> term) t :
  (forall a b, next a b -> step R (image a) (image b)) -> SN (step R) (image t) -> SN next t.
Proof.
  intros simulates normalizing.
  remember (image t) as u eqn:same.
  revert t same.
  induction normalizing as [u _ IH].
  intros t ->.
  constructor.
  eauto.
Qed.

Lemma SN_function t u : SN (step R) (App t u) -> SN (step R) t.
Proof.
  apply (SN_simulation _ (fun t => App t u)).
  auto.
Qed.

Lemma SN_argument t u : SN (step R) (App t u) -> SN (step R) u.
Proof.
  apply (SN_simulation _ (App t)).
  auto.
Qed.

Lemma SN_body A t : SN (step R) (Lam A t) -> SN (step R) t.
Proof.
  apply (SN_simulation _ (Lam A)).
  auto.
Qed.

Lemma SN_instance s t : SN (step R) (subst s t) -> SN (step R) t.
Proof.
  apply SN_simulation.
  auto using step_subst.
Qed.

(** Many steps, in any place where one may be taken. *)
Lemma steps_map (f : term -> term) t u :
  (forall a b, step R a b -> step R (f a) (f b)) -> steps R t u -> steps R (f t) (f u).
Proof. induction 2; econstructor; eauto. Qed.

Lemma steps_trans t u w : steps R t u -> steps R u w -> steps R t w.
Proof. induction 1; [auto | econstructor; eauto]. Qed.

Lemma one_step t u : step R t u -> some_steps R t u.
Proof.
  exists u.
  auto using rt1n_refl.
Qed.

Lemma steps_before t u w : steps R t u -> some_steps R u w -> some_steps R t w.
Proof.
  induction 1 as [| t u v ? _ IH]; [auto |].
  intros (next & ? & ?)%IH.
  exists u.
  split; [| econstructor]; eauto.
Qed.

Lemma some_steps_map (f : term -> term) t u :
  (forall a b, step R a b -> step R (f a) (f b)) -> some_steps R t u -> some_steps R (f t) (f u).
Proof.
  intros congruence (first & ? & ?).
  exists (f first).
  auto using steps_map.
Qed.

(** A term is strongly normalizing if a normalizing term reaches an image of it, and each step is
    simulated by one or more. *)
Lemma SN_of_images (next image : term -> term -> Prop) :
  (forall a b a', next a b -> image a a' -> exists b', image b b' /\ some_steps R a' b') ->
  forall start, SN (step R) start -> forall t t', image t t' -> steps R start t' -> SN next t.
Proof.
  intros simulates.
  induction 1 as [w _ IH].
  intros a a' related reaches.
  inversion reaches; subst; [| eauto].
  constructor.
  intros b stepped.
  destruct (simulates _ _ _ stepped related) as (b' & ? & first & ? & ?).
  eauto.
Qed.

Lemma SN_of_reducts (next : term -> term -> Prop) (image : term -> term) :
  (forall a b, next a b -> some_steps R (image a) (image b)) ->
  forall start, SN (step R) start -> forall t, steps R start (image t) -> SN next t.
Proof.
  intros simulates start normalizing t.
  apply (SN_of_images _ (fun a a' => image a = a')); auto.
  intros a b a' ? <-.
  eauto.
Qed.

Lemma step_root t u : R t u -> step R t u.
Proof.
  intros ?.
  rewrite <- (subst_identity t), <- (subst_identity u).
  auto.
Qed.

End Reduction.

(** ** Replaying a step *)

Definition substitution (values : list term) (n : nat) : term := nth n values (Var n).

(** The way to a redex, and what contracts it. *)
Inductive reduction :=
| Beta
| Rewrite (left right : term) (values : list term)
| InFunction (inner : reduction)
| InArgument (inner : reduction)
| InBody (inner : reduction).

(** [fire l r s t] rewrites [t] at the root, if it is what the rule and the values say. *)
Fixpoint reduce (fire : term -> term -> (nat -> term) -> term -> option term) how t : option term :=
  match how, t with
  | Beta, App (Lam _ body) u => Some (subst (push u Var) body)
  | Rewrite l r values, _ => fire l r (substitution values) t
  | InFunction how, App t u => option_map (fun t => App t u) (reduce fire how t)
  | InArgument how, App t u => option_map (App t) (reduce fire how u)
  | InBody how, Lam A t => option_map (Lam A) (reduce fire how t)
  | _, _ => None
  end.

Lemma reduce_sound R fire : (forall l r s t u, fire l r s t = Some u -> step R t u) ->
  forall how t u, reduce fire how t = Some u -> step R t u.
Proof.
  intros fire_sound.
  induction how; intros t u done; simpl in done; eauto; unfold option_map in done; follow done;
    injection done as <-; auto.
Qed.
