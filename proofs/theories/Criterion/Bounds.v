(** * From the bounds that the walk found to a lower bound of each size variable

    For the head's variables this is the paper's phi. *)

From Sizecert Require Export WalkSound.

(** A variable with no entry is its own lower bound. *)
Definition lower (entries : list (nat * size)) (x : nat) : size :=
  match find (fun entry => fst entry =? x) entries with
  | Some entry => snd entry
  | None => Unknown x
  end.

Definition add_bound (bound : nat * size) (entries : list (nat * size)) : list (nat * size) :=
  let new := substitute (lower entries) (snd bound) in
  match find (fun entry => fst entry =? fst bound) entries with
  | Some entry => (fst bound, Max (snd entry) new) :: entries
  | None => (fst bound, new) :: entries
  end.

(** Inner patterns come later in the walk, so they are taken first. *)
Definition solve (kept : list nat) (bounds : list (nat * size)) : list (nat * size) :=
  fold_right add_bound (map (fun x => (x, Unknown x)) kept) bounds.

Section Bounds.
Context {P : proof}.
Variable v : nat -> value.

Lemma lower_sound entries :
  Forall (bound_holds v) entries -> all_within (through v (lower entries)) v.
Proof.
  rewrite Forall_forall.
  intros all x.
  unfold through, lower.
  destruct find eqn:found; [| apply within_refl].
  apply find_some in found as [? <-%Nat.eqb_eq].
  now apply all.
Qed.

Lemma solve_sound kept bounds :
  Forall (bound_holds v) bounds -> Forall (bound_holds v) (solve kept bounds).
Proof.
  induction 1 as [| [x e] bounds first _ IH]; simpl.
  - apply Forall_map, Forall_forall.
    intros x _.
    apply within_refl.
  - assert (new : within (eval v (substitute (lower (solve kept bounds)) e)) (v x)).
    { rewrite eval_substitute.
      eapply within_trans; [| exact first].
      now apply eval_monotone, lower_sound. }
    unfold add_bound.
    destruct find eqn:found; constructor; try assumption.
    apply join_within; [| assumption].
    apply find_some in found as [? same%Nat.eqb_eq].
    simpl in same.
    subst x.
    rewrite Forall_forall in IH.
    now apply (IH p).
Qed.

End Bounds.
