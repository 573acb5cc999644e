(** * YES through other systems, each of which simulates the one before *)

From Sizecert Require Export Termination Systems.
From Sizecert Require Import Uncurried Generalization Explicit.

Inductive reworking :=
| Uncurry (how : uncurrying)
| Generalize (renamings : list (list nat)).

Definition check_reworking (how : reworking) : system -> system -> bool :=
  match how with
  | Uncurry U => @check_uncurrying U
  | Generalize renamings => check_generalization renamings
  end.

Fixpoint check_chain (S : system) (chain : list (reworking * system)) (P : proof) : bool :=
  match chain with
  | [] => check_termination S P
  | (how, new) :: rest => check_reworking how S new && check_chain new rest P
  end.

Definition check_yes (S : system) (evidence : list (reworking * system) * proof) : bool :=
  check_chain S (fst evidence) (snd evidence).

Lemma check_reworking_sound how old new :
  check_reworking how old new = true -> terminates new -> terminates old.
Proof. destruct how; [apply check_uncurrying_sound | apply check_generalization_sound]. Qed.

Lemma check_yes_sound : sound_for_yes check_yes.
Proof.
  intros S [chain P].
  unfold check_yes.
  simpl.
  revert S.
  induction chain as [|[how new] rest IH]; intros S; [apply check_termination_sound |].
  intros [first later]%andb_prop.
  exact (check_reworking_sound _ _ _ first (IH _ later)).
Qed.

(** Explicit application comes first, as only the first system has declarations. *)
Definition check_declared_yes (S : system) (D : declarations) evidence : bool :=
  let '(E, new, later) := evidence in check_explicit S D new E && check_yes new later.

Lemma check_declared_yes_sound : sound_for_declared_yes check_declared_yes.
Proof.
  intros S D [[E new] later] [first rest]%andb_prop.
  exact (check_explicit_sound _ _ _ _ first (check_yes_sound _ _ rest)).
Qed.
