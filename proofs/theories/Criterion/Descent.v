(** * When a call lowers the measure *)

From Sizecert Require Export Closure Growth Multisets.

Section Check.
Context {P : proof}.
Variables (caller : rule) (phi : nat -> size) (c : call).

(** [lower] is the callee's, and [upper] the caller's. A pattern that is not plain may meet a term
    that does not hold the values of its variables. *)
Definition gauge_below (strict : bool) (lower upper : gauge) : bool :=
  match lower, upper with
  | OfSizes lower, OfSizes upper =>
      let compare test a b := test transfinite (substitute (call_sizes c) a) (substitute phi b) in
      multiset_below (compare at_most) (compare less_than) strict lower upper
  | OfArgument i, OfArgument j =>
      match nth_error (given c) i, nth_error (arguments (left_side caller)) j with
      | Some a, Some p =>
          is_plain higher_order_matching 0 p && is_part strict a (rename (plus (binders c)) p)
      | _, _ => false
      end
  | _, _ => false
  end.

Definition descends (callee : rule) : bool :=
  decreases gauge_below depth (measure callee) (measure caller).

End Check.

Section Soundness.
Context {P : proof} {Setting : setting}.

Definition gauged (v : nat -> value) (t : term) (g : gauge) : height :=
  match g with
  | OfSizes sizes => height_of v sizes
  | OfArgument i => match nth_error (arguments t) i with Some u => growth u | None => ozero end
  end.

Definition heights (r : rule) (v : nat -> value) (t : term) : list height :=
  map (gauged v t) (measure r).

(** The [caller] fires at [t] with the values [s], and its call [c] comes to [u]. *)
Variables (caller : rule) (phi : nat -> size) (c : call).
Variables (p : nat -> proper) (v : nat -> value) (s q : nat -> term) (t u : term).
Hypothesis bounded : all_within (through (values p) phi) v.
Hypothesis instance : Forall2 (matched s 0) (arguments (left_side caller)) (arguments t).
Hypothesis outer : forall x, q (binders c + x) = s x.
Hypothesis reducts : in_step reduces_many (map (subst q) (given c)) (arguments u).
Hypothesis terminates : forall a, In a (arguments u) -> normalizing a.

Let w := through (values p) (call_sizes c).

Lemma sizes_below strict a b : gauge_below caller phi c strict (OfSizes a) (OfSizes b) = true ->
  (if strict then olt else ole) (height_of w a) (height_of v b).
Proof.
  apply multiset_below_sound; intros x y compared.
  - apply (at_most_sound _ _ _ p) in compared.
    rewrite !eval_substitute in compared.
    eapply within_trans; [exact compared | now apply eval_monotone].
  - apply (less_than_sound _ _ _ p) in compared.
    rewrite !eval_substitute in compared.
    eapply smaller_within; [exact compared | now apply eval_monotone].
Qed.

Lemma argument_below strict i j :
  gauge_below caller phi c strict (OfArgument i) (OfArgument j) = true ->
  (if strict then olt else ole) (gauged w u (OfArgument i)) (gauged v t (OfArgument j)).
Proof.
  simpl.
  destruct (nth_error (given c) i) as [a|] eqn:passed; [| discriminate].
  destruct (nth_error (arguments (left_side caller)) j) as [l|] eqn:chosen; [| discriminate].
  intros [plain part%(is_part_sound _ _ _ q)]%andb_prop.
  destruct (Forall2_position _ _ _ instance _ _ chosen) as (b & -> & ->%matches_plain);
    [| assumption].
  rewrite subst_rename, (functional_extensionality _ _ outer) in part.
  rewrite lifted_zero.
  destruct (nth_error (arguments u) i) as [a'|] eqn:reached.
  - apply growth_below; [eauto using nth_error_In |].
    apply (outgrown_trans 0 _ _ (subst q a)); [| exact part].
    exact (reduct_outgrown _ _ (reducts _ _ _ (map_nth_error _ _ _ passed) reached)).
  - destruct strict; [apply growth_positive | apply ozero_least].
Qed.

Lemma descends_sound callee : descends caller phi c callee = true ->
  lexicographic depth (heights callee w u) (heights caller v t).
Proof.
  apply decreases_sound.
  intros strict [a | i] [b | j]; try discriminate; [apply sizes_below | apply argument_below].
Qed.

End Soundness.
