(** * Subtyping is inclusion of meanings, and so is substitution by polarity *)

From Sizecert Require Export Candidates.

Lemma component_substitute s sizes k :
  component (map (substitute s) sizes) k = substitute s (component sizes k).
Proof. exact (map_nth (substitute s) sizes Inf k). Qed.

Section Subtyping.
Context {P : proof}.

(** [lower] is below [upper] if [sign], and otherwise above it. *)
Fixpoint related (sign : bool) (lower upper : sized) : bool :=
  match lower, upper with
  | Sized C a, Sized D b =>
      (C =? D) && if sign then vector_at_most (component a) b else vector_at_most (component b) a
  | To A B, To A' B' => related (negb sign) A A' && related sign B B'
  | _, _ => false
  end.

Definition subtype : sized -> sized -> bool := related true.

Context {Setting : setting}.

Lemma related_sound p T : forall U sign t, related sign T U = true ->
  if sign then computable (values p) T t -> computable (values p) U t
  else computable (values p) U t -> computable (values p) T t.
Proof.
  induction T as [C a | A IHA B IHB]; intros [D b | A' B'] sign t checked; try discriminate;
    apply andb_prop in checked as [first second].
  - apply Nat.eqb_eq in first as <-.
    destruct sign; apply sort_monotone, (vector_at_most_sound _ _ p second).
  - destruct sign; intros maps u argument;
      apply (IHB _ _ _ second), maps, (IHA _ _ _ first), argument.
Qed.

Lemma subtype_sound p T U t :
  subtype T U = true -> computable (values p) T t -> computable (values p) U t.
Proof. apply (related_sound p T U true). Qed.

(** The sizes that [s] gives to variables, read at [v]. *)
Definition through (v : nat -> value) (s : nat -> size) (x : nat) : value := eval v (s x).

Lemma vector_substitute v s sizes : vector v (map (substitute s) sizes) = vector (through v s) sizes.
Proof. extensionality k. unfold vector. now rewrite component_substitute, eval_substitute. Qed.

Lemma computable_instantiate v s T : computable v (instantiate s T) = computable (through v s) T.
Proof.
  unfold instantiate. induction T as [| A IHA B IHB]; simpl.
  - now rewrite vector_substitute.
  - now rewrite IHA, IHB.
Qed.

Lemma polar_sound v w low high :
  all_within (through w low) v -> all_within v (through w high) ->
  forall T t,
    (computable v T t -> computable w (polar high low T) t) /\
    (computable w (polar low high T) t -> computable v T t).
Proof.
  intros above under. induction T as [C sizes | A IHA B IHB]; intros t; simpl.
  - rewrite !vector_substitute. split; apply sort_monotone; intros k; now apply eval_monotone.
  - split; intros maps u argument; now apply IHB, maps, IHA.
Qed.

Lemma computable_same test v w T : test Inf = true ->
  (forall e, test e = true -> eval v e = eval w e) ->
  every test T = true -> computable v T = computable w T.
Proof.
  intros default same. induction T as [C sizes | A IHA B IHB]; simpl; intros all.
  - f_equal. extensionality k. now apply same, forallb_nth.
  - split_checks. now rewrite IHA, IHB.
Qed.

Lemma computable_named n v w T :
  every (named n) T = true -> (forall x, x < n -> v x = w x) -> computable v T = computable w T.
Proof.
  intros all same. apply (computable_same (named n)); auto.
  intros [] checked; try easy. now apply same, Nat.ltb_lt.
Qed.

End Subtyping.
