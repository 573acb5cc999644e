(** * Subtyping is inclusion of meanings *)

From Sizecert Require Export FirstOrder.

Section Subtyping.
Context {P : proof}.

(** It holds all strongly normalizing terms, and so is above every type. An opaque variable may be
    an argument of this type. *)
Definition is_top (T : sized) : bool :=
  match T with
  | Sized C [] => member C first_order
  | _ => false
  end.

(** [T] is below [U] if [sign], and otherwise above it. *)
Fixpoint related (sign : bool) (T U : sized) : bool :=
  is_top (if sign then U else T) ||
  match T, U with
  | Sized C a, Sized D b => (C =? D) && if sign then vector_at_most a b else vector_at_most b a
  | To A B, To A' B' => related (negb sign) A A' && related sign B B'
  | _, _ => false
  end.

Definition subtype : sized -> sized -> bool := related true.

Context {Setting : setting}.

Lemma top_sound v T U t : is_top U = true -> computable v T t -> computable v U t.
Proof.
  destruct U as [C [|] |]; try discriminate.
  eauto using first_order_computable, computable_normalizing.
Qed.

Lemma related_sound p T : forall U sign t, related sign T U = true ->
  if sign then computable (values p) T t -> computable (values p) U t
  else computable (values p) U t -> computable (values p) T t.
Proof.
  induction T as [C a | A IHA B IHB]; intros U sign t [top | checked]%orb_prop;
    try (destruct sign; now apply top_sound); destruct U as [D b | A' B']; try discriminate;
    apply andb_prop in checked as [first second].
  - apply Nat.eqb_eq in first as <-.
    destruct sign; apply sort_monotone, (vector_at_most_sound _ _ p second).
  - destruct sign; intros maps u argument;
      apply (IHB _ _ _ second), maps, (IHA _ _ _ first), argument.
Qed.

Lemma subtype_sound p T U t :
  subtype T U = true -> computable (values p) T t -> computable (values p) U t.
Proof. apply (related_sound p T U true). Qed.

End Subtyping.
