(** * Uncurrying: [application (f xs) y] is written [g xs y], where [g] is the successor of [f]

    After Hirokawa, Middeldorp and Zankl. This file is about the normal form of a term under those
    steps. It is defined on all terms, first-order or not. *)

From Sizecert Require Export Spines.

Class uncurrying := {
  application : nat;
  (** A symbol, its number of arguments, and its successor. *)
  successors : list (nat * nat * nat)
}.

Section Normal.
Context {U : uncurrying}.

Definition entry (f : nat) : option (nat * nat * nat) :=
  find (fun '(g, _, _) => g =? f) successors.

Definition successor (t : term) : option nat :=
  match head_of t with
  | Some f =>
      match entry f with
      | Some (_, count, g) => if length (arguments t) =? count then Some g else None
      | None => None
      end
  | None => None
  end.

Definition explicit (t u : term) : term := App (App (Sym application) t) u.

(** The [x] of [application x]. *)
Definition waiting (t : term) : option term :=
  match t with
  | App (Sym f) x => if f =? application then Some x else None
  | _ => None
  end.

Definition absorb (x u : term) : term :=
  match successor x with
  | Some g => applied (Sym g) (arguments x ++ [u])
  | None => explicit x u
  end.

Definition apply_to (t u : term) : term :=
  match waiting t with Some x => absorb x u | None => App t u end.

Fixpoint normal (t : term) : term :=
  match t with
  | App t u => apply_to (normal t) (normal u)
  | Lam A t => Lam A (normal t)
  | _ => t
  end.

Definition absorbing (f count g : nat) : term * term :=
  let xs := map Var (seq 0 count) in
  (explicit (applied (Sym f) xs) (Var count), applied (Sym g) (xs ++ [Var count])).

Lemma waiting_spec t x : waiting t = Some x -> t = App (Sym application) x.
Proof.
  unfold waiting.
  intros found.
  follow found.
  apply Nat.eqb_eq in Heqb.
  congruence.
Qed.

Lemma apply_waiting x u : apply_to (App (Sym application) x) u = absorb x u.
Proof.
  unfold apply_to.
  simpl.
  now rewrite Nat.eqb_refl.
Qed.

Lemma normal_explicit t u : normal (explicit t u) = absorb (normal t) (normal u).
Proof. apply apply_waiting. Qed.

Lemma spine_of t f : head_of t = Some f -> t = applied (Sym f) (arguments t).
Proof.
  induction t; simpl; intros headed; try congruence.
  rewrite applied_last.
  f_equal.
  auto.
Qed.

Lemma successor_spec t g : successor t = Some g ->
  exists f, t = applied (Sym f) (arguments t) /\ In (f, length (arguments t), g) successors.
Proof.
  unfold successor.
  intros found.
  follow found.
  injection found as ->.
  subst.
  apply find_some in Heqo0 as [? ->%Nat.eqb_eq].
  apply Nat.eqb_eq in Heqb as <-.
  eauto using spine_of.
Qed.

Lemma successor_same t u :
  head_of t = head_of u -> length (arguments t) = length (arguments u) -> successor t = successor u.
Proof.
  unfold successor.
  now intros -> ->.
Qed.

Lemma successor_subst s t f : head_of t = Some f -> successor (subst s t) = successor t.
Proof.
  intros headed.
  apply successor_same; [now rewrite (head_subst _ _ _ headed) |].
  now rewrite (arguments_subst _ _ _ headed), map_length.
Qed.

Lemma absorb_subst s x u f :
  head_of x = Some f -> subst s (absorb x u) = absorb (subst s x) (subst s u).
Proof.
  intros headed.
  unfold absorb.
  rewrite (successor_subst _ _ _ headed).
  destruct successor; [| reflexivity].
  now rewrite subst_applied, map_app, (arguments_subst _ _ _ headed).
Qed.

Hypothesis others :
  forall f count g, In (f, count, g) successors -> f <> application /\ g <> application.

Lemma normal_applied f us : f <> application ->
  normal (applied (Sym f) us) = applied (Sym f) (map normal us).
Proof.
  intros other.
  induction us as [|u us IH] using rev_ind; [reflexivity |].
  rewrite map_app.
  cbn [map].
  rewrite !applied_last.
  cbn [normal].
  rewrite IH.
  unfold apply_to.
  destruct waiting eqn:found; [| reflexivity].
  apply waiting_spec, (f_equal head_of) in found.
  rewrite head_applied in found.
  now injection found.
Qed.

Lemma normal_apply_to s t u : normal (subst s (apply_to t u)) = normal (subst s (App t u)).
Proof.
  unfold apply_to.
  destruct waiting as [x|] eqn:found; [| reflexivity].
  apply waiting_spec in found as ->.
  unfold absorb.
  destruct successor as [g|] eqn:next; [| reflexivity].
  destruct (successor_spec _ _ next) as (f & spine & [? ?]%others).
  change (subst s (App _ u)) with (explicit (subst s x) (subst s u)).
  rewrite normal_explicit.
  remember (arguments x) as xs.
  subst x.
  rewrite !subst_applied.
  cbn [subst].
  rewrite !normal_applied by assumption.
  unfold absorb.
  rewrite (successor_same _ (applied (Sym f) xs)), next.
  - now rewrite arguments_applied, !map_app.
  - now rewrite !head_applied.
  - rewrite !arguments_applied.
    simpl.
    now rewrite !map_length.
Qed.

Lemma normal_instance t : forall s, normal (subst s (normal t)) = normal (subst s t).
Proof.
  induction t as [| | t IHt u IHu | A t IH]; intros s; cbn [normal]; try reflexivity.
  - rewrite normal_apply_to.
    simpl.
    now rewrite IHt, IHu.
  - simpl.
    now rewrite IH.
Qed.

Lemma normal_twice t : normal (normal t) = normal t.
Proof.
  rewrite <- (subst_identity (normal t)) at 1.
  now rewrite normal_instance, subst_identity.
Qed.

Lemma normal_values t : forall s q,
  (forall n, normal (s n) = normal (q n)) -> normal (subst s t) = normal (subst q t).
Proof.
  induction t; intros s q same; simpl; auto; f_equal; auto.
  apply IHt.
  intros [|n]; [reflexivity |].
  simpl.
  now rewrite !rename_as_subst, <- normal_instance, same, normal_instance.
Qed.

(** Whether no instance of a pattern has an uncurrying step that the pattern lacks. *)
Fixpoint rigid (l : term) : bool :=
  match l with
  | App t u =>
      rigid t && rigid u &&
      match head_of (match waiting (normal t) with Some x => x | None => normal t end) with
      | Some _ => true
      | None => false
      end
  | Lam _ _ => false
  | _ => true
  end.

Lemma normal_rigid s l :
  rigid l = true -> normal (subst s l) = subst (fun n => normal (s n)) (normal l).
Proof.
  induction l as [| | t IHt u IHu |]; try easy.
  cbn [rigid normal subst].
  intros checked.
  split_checks.
  rewrite IHt, IHu by assumption.
  unfold apply_to at 2.
  destruct (waiting (normal t)) as [x|] eqn:found, head_of eqn:headed; try discriminate.
  - apply waiting_spec in found as ->.
    cbn [subst].
    now erewrite apply_waiting, absorb_subst by eauto.
  - unfold apply_to.
    replace (waiting (subst _ _)) with (@None term); [reflexivity |].
    destruct (normal t) as [| | [| g | |] ? |]; try easy.
    simpl in *.
    now destruct (g =? application).
Qed.

Variable R : term -> term -> Prop.
Hypothesis absorbing_rules : forall f count g, In (f, count, g) successors ->
  R (fst (absorbing f count g)) (snd (absorbing f count g)).

Lemma reaches_apply_to t u : steps R (App t u) (apply_to t u).
Proof.
  unfold apply_to, absorb.
  destruct waiting as [x|] eqn:found; [| constructor].
  apply waiting_spec in found as ->.
  destruct successor as [g|] eqn:next; [| constructor].
  destruct (successor_spec _ _ next) as (f & spine & rule%absorbing_rules).
  remember (arguments x) as xs.
  set (s n := nth n xs u).
  assert (values : map (subst s) (map Var (seq 0 (length xs))) = xs).
  { rewrite map_map.
    apply (nth_ext _ _ (s 0) u); rewrite map_length, seq_length; [reflexivity |].
    intros n ?.
    now rewrite (map_nth s), seq_nth. }
  apply (step_rule _ _ _ s) in rule.
  simpl in rule.
  rewrite !subst_applied, map_app, values in rule.
  simpl in rule.
  unfold s in rule.
  rewrite nth_overflow, <- spine in rule by lia.
  econstructor; [exact rule | constructor].
Qed.

Lemma reaches_normal t : steps R t (normal t).
Proof.
  induction t as [| | t IHt u IHu | A t IH]; try constructor; [| apply (steps_map (Lam A)); auto].
  eapply steps_trans; [apply (steps_map (fun t => App t u)); eauto |].
  eapply steps_trans; [apply (steps_map (App _)); eauto | apply reaches_apply_to].
Qed.

End Normal.
