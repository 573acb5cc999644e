(** * A use of a symbol, whose first arguments are known

    It need only answer for the rules that those arguments can reach, and at their reducts. *)

From Sizecert Require Export Symbols.

(** Where both lists have a member, the two are related. *)
Definition in_step (R : term -> term -> Prop) (known us : list term) : Prop :=
  forall n k u, nth_error known n = Some k -> nth_error us n = Some u -> R k u.

Section Uses.
Context {P : proof} {Setting : setting}.

(** [t] is computable when its first arguments are the [known] ones. *)
Fixpoint computable_given (v : nat -> value) (known : list term) (T : sized) (t : term) : Prop :=
  match T with
  | Sized _ _ => computable v T t
  | To A B =>
      forall u, computable v A u -> hd u known = u -> computable_given v (tl known) B (App t u)
  end.

Lemma given_anything v T : forall known t, computable v T t -> computable_given v known T t.
Proof. induction T; simpl; auto. Qed.

Lemma given_nothing v T : forall t, computable_given v [] T t -> computable v T t.
Proof. induction T; simpl; auto. Qed.

Lemma given_instantiate v s T : forall known t,
  computable_given (through v s) known T t -> computable_given v known (instantiate s T) t.
Proof.
  induction T as [C sizes | A _ B IH]; intros known t holds.
  - change (computable v (instantiate s (Sized C sizes)) t).
    now rewrite computable_instantiate.
  - intros u argument ?.
    apply IH, holds; [| assumption].
    now rewrite <- computable_instantiate.
Qed.

Lemma given_arrows v R ins : forall known t,
  (forall us, Forall2 (fun i u => True -> computable v (input_type i) u) ins us ->
     in_step eq known us -> computable v R (applied t us)) ->
  computable_given v known (arrows (map input_type ins) R) t.
Proof.
  induction ins as [|i ins IH]; simpl; intros known t all.
  - apply given_anything, (all []); [constructor | now intros []].
  - intros u ? first.
    apply IH.
    intros us ? later.
    apply (all (u :: us)); [auto |].
    destruct known; intros [|n] k w; try discriminate; [simpl in *; congruence | apply later].
Qed.

Lemma use_computable f v q known :
  let reached := reachable f (map (cap higher_order_matching written) known) in
  usable (width (declared f)) v ->
  (forall r t, In r reached -> in_step reduces_many (map (subst q) known) (arguments t) ->
     keeps r v t) ->
  computable_given v (map (subst q) known) (use_type f reached) (Sym f).
Proof.
  intros reached fit kept.
  apply given_arrows.
  intros us supplied same.
  apply (call_computable _ _ _ us); rewrite ?arguments_applied; auto.
  - apply call_shape_stable; [now destruct 2 |].
    apply Forall_map, Forall_forall.
    auto using cap_stable.
  - intros r t found reducts.
    apply (kept r t found).
    intros n k u given argument.
    destruct (nth_error us n) as [w|] eqn:start.
    + rewrite (same _ _ _ given start).
      exact (Forall2_nth _ _ _ reducts _ _ _ start argument).
    + rewrite nth_error_None, (Forall2_same_length _ _ _ reducts), <- nth_error_None in start.
      congruence.
  - clear.
    induction us; constructor; auto using rt1n_refl.
  - apply head_applied.
  - unfold domains.
    rewrite map_length, (Forall2_same_length _ _ _ supplied).
    apply call_shape_fits; [reflexivity |].
    intros n s u shape argument.
    rewrite nth_error_map in shape.
    destruct (nth_error known n) as [k|] eqn:given; [injection shape as <- | discriminate].
    rewrite <- (same _ _ _ (map_nth_error _ _ _ given) argument).
    apply cap_fits.
Qed.

End Uses.
