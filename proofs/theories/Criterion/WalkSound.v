(** * What the walk finds is true of a computable instance of the left side *)

From Sizecert Require Export Walk.

Section WalkSound.
Context {P : proof} {Setting : setting}.
Variable s : nat -> term.

Definition agree (n : nat) (p q : nat -> proper) : Prop := forall x, x < n -> q x = p x.

Lemma agree_values n p q x : agree n p q -> x < n -> values q x = values p x.
Proof.
  intros same ?.
  unfold values, exactly, clamped.
  now rewrite same.
Qed.

Definition bound_holds (v : nat -> value) (bound : nat * size) : Prop :=
  within (eval v (snd bound)) (v (fst bound)).

(** The findings hold at [p], whatever is later chosen for the variables not yet in use. *)
Definition true_at (p : nat -> proper) (known : findings) : Prop :=
  forall q, agree (next known) p q ->
    Forall (holds (values q) s) (facts known) /\ Forall (bound_holds (values q)) (bounds known).

Definition grows (p : nat -> proper) (known more : findings) : Prop :=
  next known <= next more /\ exists q, agree (next known) p q /\ true_at q more.

Lemma fact_true p q known n f : true_at p known -> nth_error (facts known) n = Some f ->
  agree (next known) p q -> holds (values q) s f.
Proof.
  intros all found%nth_error_In [each _]%all.
  rewrite Forall_forall in each.
  auto.
Qed.

Lemma grows_by_facts p known more : true_at p known ->
  (forall q, agree (next known) p q -> Forall (holds (values q) s) more) ->
  grows p known (add_facts known more).
Proof.
  intros old new.
  split; [reflexivity |].
  exists p.
  split; [easy |].
  intros q same.
  simpl.
  rewrite Forall_app.
  destruct (old q same).
  auto.
Qed.

Lemma argument_facts_hold v wanted G adapt d p t f :
  head_of p = Some f -> matched s (length G) p t ->
  (forall q, extends v Var G q ->
     Forall2 (fun i u => wanted i = true -> computable v (adapt (input_type i)) u)
       (inputs d) (arguments (subst q t))) ->
  Forall (holds v s) (argument_facts wanted G adapt d p).
Proof.
  intros headed [same_head parts]%(matches_spine _ _ _ _ _ _ headed) all.
  apply Forall_map, Forall_forall.
  intros [i part] [found flag]%filter_In.
  destruct (Forall2_partner _ _ _ _ _ _ parts found) as (u & ? & partner).
  exists u.
  split; [assumption |].
  intros q each%all.
  rewrite (arguments_subst _ _ _ same_head) in each.
  exact (Forall2_combine _ _ _ _ _ _ each partner flag).
Qed.

Lemma constructs_subst q f C t : constructs f C t -> constructs f C (subst q t).
Proof.
  intros (headed & ? & ?).
  repeat split; auto using head_subst.
  now rewrite (arguments_subst _ _ _ headed), map_length.
Qed.

Lemma constructs_matched depth f C p t :
  constructs f C p -> matched s depth p t -> constructs f C t.
Proof.
  intros (headed & ? & ?) [? ?%Forall2_same_length]%(matches_spine _ _ _ _ _ _ headed).
  repeat split; congruence.
Qed.

Lemma open_under_binder v G p f C sizes : constructs f C p ->
  holds v s (Build_fact G p (Sized C sizes)) ->
  Forall (holds v s)
    (argument_facts accessible G (polar (fun _ => Inf) (fun _ => Number 0)) (declared f) p).
Proof.
  intros constructed (t & instance & whole).
  apply (argument_facts_hold _ _ _ _ _ _ t f (proj1 constructed) instance).
  intros q (b & _ & inside)%whole%sort_built.
  destruct (inside f) as (own & _ & all); [eauto using constructs_subst, constructs_matched |].
  apply (Forall2_weaken _ _ _ _ all).
  intros i u found%inputs_allowed argument flag.
  eauto using computable_forgetting.
Qed.

(** The constructor's variables take the sizes at which its arguments are computable. *)
Lemma open_with_sizes p known G l f C sizes : constructs f C l -> Nat.even (next known) = true ->
  forallb is_inert G = true -> true_at p known ->
  holds (values p) s (Build_fact G l (Sized C sizes)) ->
  grows p known (open known G l (declared f) sizes).
Proof.
  intros constructed aligned binders old (t & instance & whole).
  destruct (sort_built _ _ _ (whole _ (extends_generic _ G))) as (b & bounded & inside).
  apply (constructs_matched _ _ _ _ _ constructed) in instance as also.
  destruct (inside f) as (own & small & all); [now apply constructs_subst |].
  unfold open.
  rewrite binders.
  set (n := next known).
  split; [simpl; lia |].
  exists (fun x => if x <? n then p x else own (x - n)).
  split.
  { intros x less%Nat.ltb_lt.
    fold n in less.
    now rewrite less. }
  intros q same.
  cbn [next facts bounds] in *.
  fold n in same |- *.
  assert (earlier : agree n p q).
  { intros x ?.
    rewrite same by lia.
    destruct (Nat.ltb_spec x n); [reflexivity | lia]. }
  assert (later : forall x, x < width (declared f) ->
    through (values q) (shifted n) x = values own x).
  { intros x ?.
    unfold through, values, exactly, clamped.
    simpl.
    rewrite same by lia.
    destruct (Nat.ltb_spec (n + x) n); [lia |].
    replace (n + x - n) with x by lia.
    rewrite Nat.even_add.
    fold n in aligned.
    rewrite aligned.
    now destruct (Nat.even x). }
  rewrite !Forall_app.
  destruct (old q earlier).
  repeat split; try assumption.
  - apply (argument_facts_hold _ _ G _ _ _ t f (proj1 constructed) instance).
    intros s' extended.
    rewrite (arguments_subst _ _ _ (proj1 also)) in all.
    rewrite (arguments_subst _ _ _ (proj1 also)).
    apply (Forall2_map_weaken _ _ _ _ _ _ all).
    intros i u found%inputs_named argument flag.
    rewrite computable_instantiate, (computable_named _ _ _ _ found later).
    exact (generic_suffices _ _ _ _ _ _ binders extended (argument flag)).
  - apply Forall_flat_map, Forall_forall.
    intros k _.
    specialize (bounded k).
    apply within_cut in bounded as [bounded _].
    destruct (component sizes k) as [x | | | | | |]; auto.
    destruct sigma_at as [e|] eqn:found; auto.
    destruct (Nat.ltb_spec x n); repeat constructor.
    unfold bound_holds.
    cbn [fst snd].
    rewrite eval_substitute, (eval_finite _ _ (clamped own) _ (proj1 (sigma_checked _ _ _ found))).
    + rewrite <- (eval_sigma _ _ _ own found), (agree_values n p q) by assumption.
      exact (within_trans _ _ _ (small k e found) bounded).
    + intros y ?%Nat.ltb_lt.
      now apply later.
Qed.

Lemma fire_listed_sound l r q t u : fire_listed written l r q t = Some u -> reduces t u.
Proof.
  unfold fire_listed.
  destruct andb eqn:checked; [| discriminate].
  intros [= <-].
  apply andb_prop in checked as [[listed ->%same_term_eq]%andb_prop ?].
  apply existsb_exists in listed as ([l' r'] & ? & same).
  apply andb_prop in same as [->%same_term_eq ->%same_term_eq].
  now apply reduces_by_rules, step_root, plain_fires.
Qed.

Lemma may_unapply_sound v G f y A T : nth_error G y = Some A -> may_unapply (length G) f y = true ->
  holds v s (Build_fact G (App f (Var y)) T) -> holds v s (Build_fact G f (To A T)).
Proof.
  unfold may_unapply.
  intros found.
  destruct last_bound as [z|] eqn:is_flexible.
  - intros _.
    apply holds_flexible; [assumption |].
    now destruct (last_bound_spec _ _ _ _ _ is_flexible) as [[= ->] _].
  - intros [plain unused%negb_true_iff]%andb_prop.
    apply holds_unapplied; auto.
    + cbn [is_plain].
      now rewrite is_flexible, plain.
    + rewrite <- member_In.
      congruence.
Qed.

Lemma variable_fact v x T : computable v T (s x) -> holds v s (outermost (Var x) T).
Proof.
  intros ?.
  apply holds_outermost.
  exists (s x).
  cbn [matches].
  now rewrite lifted_zero.
Qed.

Variable patterns : list term.
Hypothesis patterns_normalizing :
  forall p, In p patterns -> exists t, matched s 0 p t /\ normalizing t.

Lemma walk_step_sound how p known more :
  walk_step written patterns how known = Some more -> true_at p known -> grows p known more.
Proof.
  intros done old.
  destruct how as [n | n | n | n how | x C | x C]; unfold walk_step, option_map in done;
    follow done; injection done as <-; subst;
    try (apply grows_by_facts; [assumption |]; intros q same; constructor; [| constructor]).
  - apply andb_prop in Heqb as [[?%Nat.eqb_eq ?]%andb_prop ?%Nat.eqb_eq].
    destruct (forallb is_inert context) eqn:binders.
    + apply (open_with_sizes _ _ _ _ _ sort); try easy.
      now apply (fact_true p p known n).
    + unfold open.
      rewrite binders.
      apply grows_by_facts; [assumption |].
      intros q same.
      apply (open_under_binder _ _ _ _ sort sizes); [easy | eauto using fact_true].
  - eapply holds_body.
    eauto using fact_true.
  - eapply may_unapply_sound; eauto using fact_true.
  - split_checks.
    apply (holds_reduct _ _ _ pattern); eauto using fact_true.
    eapply reduce_sound; [apply fire_listed_sound | eassumption].
  - apply andb_prop in Heqb as [(l & (t & ? & ?)%patterns_normalizing & ?)%member_In%in_flat_map ?].
    eauto using variable_fact, first_order_computable, (normalizing_value s x l 0).
  - apply member_In, in_flat_map in Heqb as (l & (t & ? & ?)%patterns_normalizing & ?).
    eauto using variable_fact, mute_computable, mute_value.
Qed.

Lemma walk_all_sound hows : forall p known more,
  walk_all written patterns hows known = Some more -> true_at p known -> grows p known more.
Proof.
  induction hows as [|how rest IH]; simpl; intros p known more done old.
  - injection done as <-.
    split; [reflexivity |].
    now exists p.
  - destruct (walk_step _ _ how known) as [middle|] eqn:first; [| discriminate].
    destruct (walk_step_sound _ _ _ _ first old) as (? & q & same & new).
    destruct (IH _ _ _ done new) as (? & last & still & ?).
    split; [lia |].
    exists last.
    split; [| assumption].
    intros x ?.
    rewrite still by lia.
    auto.
Qed.

Lemma walk_start_true f l t p : head_of l = Some f -> matched s 0 l t ->
  supplies (fun _ => True) f (values p) (arguments t) -> true_at p (walk_start (declared f) l).
Proof.
  intros headed instance all q same.
  split; [| constructor].
  apply (argument_facts_hold _ _ [] _ _ _ t f headed instance).
  intros s' extended.
  inversion extended; subst s'.
  rewrite subst_identity.
  apply (Forall2_weaken _ _ _ _ all).
  intros i u found%inputs_named argument _.
  rewrite (computable_named _ _ (values p) _ found); [auto |].
  intros x.
  now apply agree_values.
Qed.

End WalkSound.
