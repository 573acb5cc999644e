(** * The arguments that a context gives a term, which uncurrying may absorb into it *)

From Sizecert Require Export Normal.

(** An argument that a term is given, directly or through [application]. *)
Inductive frame := Directly (u : term) | Explicitly (u : term).

Section Frames.
Context {U : uncurrying}.

Definition enclose (t : term) (f : frame) : term :=
  match f with Directly u => App t u | Explicitly u => explicit t u end.

Definition framed : list frame -> term -> term := fold_left enclose.

(** Whether no frame is ever absorbed into [t], nor into what that gives. *)
Definition is_settled (t : term) : bool :=
  match head_of t with
  | None => true
  | Some f =>
      (negb (f =? application) || (2 <=? length (arguments t))) &&
      match entry f with Some (_, count, _) => count <? length (arguments t) | None => true end
  end.

Lemma settled_no_successor t : is_settled t = true -> successor t = None.
Proof.
  unfold is_settled, successor.
  destruct (head_of t) as [f|]; [| reflexivity].
  destruct (entry f) as [[[? count] g]|]; [| reflexivity].
  intros [_ ?%Nat.ltb_lt]%andb_prop.
  destruct (Nat.eqb_spec (length (arguments t)) count); [lia | reflexivity].
Qed.

Lemma is_settled_subst s t f : head_of t = Some f -> is_settled (subst s t) = is_settled t.
Proof.
  intros headed.
  unfold is_settled.
  now rewrite (head_subst _ _ _ headed), (arguments_subst _ _ _ headed), map_length, headed.
Qed.

End Frames.
