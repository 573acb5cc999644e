(** * YES through other systems, each of which simulates the one before *)

From Sizecert Require Export Termination Systems.
From Sizecert Require Import Uncurried Explicit.

Fixpoint check_chain (S : system) (chain : list (uncurrying * system)) (P : proof) : bool :=
  match chain with
  | [] => check_termination S P
  | (U, new) :: rest => @check_uncurrying U S new && check_chain new rest P
  end.

Definition check_yes (S : system) (evidence : list (uncurrying * system) * proof) : bool :=
  check_chain S (fst evidence) (snd evidence).

Lemma check_yes_sound : sound_for_yes check_yes.
Proof.
  intros S [chain P].
  unfold check_yes.
  simpl.
  revert S.
  induction chain as [|[U new] rest IH]; intros S; [apply check_termination_sound |].
  intros [first later]%andb_prop.
  exact (check_uncurrying_sound _ _ first (IH _ later)).
Qed.

(** Explicit application comes first, as only the first system has declarations. *)
Definition check_declared_yes (S : system) (D : declarations) evidence : bool :=
  let '(E, new, later) := evidence in check_explicit S D new E && check_yes new later.

Lemma check_declared_yes_sound : sound_for_declared_yes check_declared_yes.
Proof.
  intros S D [[E new] later] [first rest]%andb_prop.
  exact (check_explicit_sound _ _ _ _ first (check_yes_sound _ _ rest)).
Qed.
