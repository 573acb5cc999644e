(** * Substituting sizes in a type, exactly or by polarity *)

From Sizecert Require Export Candidates.

Lemma component_substitute s sizes k :
  component (map (substitute s) sizes) k = substitute s (component sizes k).
Proof. exact (map_nth (substitute s) sizes Inf k). Qed.

Section Instantiation.
Context {P : proof} {Setting : setting}.

(** The sizes that [s] gives to variables, read at [v]. *)
Definition through (v : nat -> value) (s : nat -> size) (x : nat) : value := eval v (s x).

Lemma vector_substitute v s sizes :
  vector v (map (substitute s) sizes) = vector (through v s) sizes.
Proof.
  extensionality k.
  unfold vector.
  now rewrite component_substitute, eval_substitute.
Qed.

Lemma computable_instantiate v s T : computable v (instantiate s T) = computable (through v s) T.
Proof.
  unfold instantiate.
  induction T as [| A IHA B IHB]; simpl.
  - now rewrite vector_substitute.
  - now rewrite IHA, IHB.
Qed.

Lemma polar_sound v w low high :
  all_within (through w low) v -> all_within v (through w high) ->
  forall T t,
    (computable v T t -> computable w (polar high low T) t) /\
    (computable w (polar low high T) t -> computable v T t).
Proof.
  intros above under.
  induction T as [C sizes | A IHA B IHB]; intros t; simpl.
  - rewrite !vector_substitute.
    split; now apply sort_monotone, vector_monotone.
  - split; intros maps u argument; now apply IHB, maps, IHA.
Qed.

Lemma computable_same test v w T : test Inf = true ->
  (forall e, test e = true -> eval v e = eval w e) ->
  every test T = true -> computable v T = computable w T.
Proof.
  intros default same.
  induction T as [C sizes | A IHA B IHB]; simpl; intros all.
  - f_equal.
    extensionality k.
    unfold vector.
    f_equal.
    now apply same, forallb_nth.
  - split_checks.
    now rewrite IHA, IHB.
Qed.

Lemma computable_named n v w T :
  every (named n) T = true -> (forall x, x < n -> v x = w x) -> computable v T = computable w T.
Proof.
  intros all same.
  apply (computable_same (named n)); auto.
  intros [] checked; try easy.
  now apply same, Nat.ltb_lt.
Qed.

(** Whatever the sizes of an input are, they lie between 0 and infinity. *)
Lemma computable_forgetting n p w T t : input_allowed n T = true ->
  computable (values p) T t -> computable w (polar (fun _ => Inf) (fun _ => Number 0) T) t.
Proof.
  intros [_ allowed]%andb_prop holds.
  set (v x := if Nat.even x then values p x else None).
  apply (polar_sound v); [| intros x; apply within_infinity |].
  { intros x.
    unfold v.
    pose proof (clamped_admissible p x).
    now destruct (Nat.even x). }
  destruct T as [C sizes | A B].
  - revert holds.
    apply sort_monotone, vector_monotone.
    intros x.
    unfold v.
    destruct (Nat.even x); [apply within_refl | exact I].
  - destruct transfinite in allowed.
    + rewrite (computable_same is_rising _ (values p)); auto.
      intros [] rising; try easy.
      simpl in *.
      unfold v.
      now rewrite rising.
    + rewrite (computable_same is_inf _ (values p)); auto.
      now intros [].
Qed.

End Instantiation.
