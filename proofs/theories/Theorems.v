(** * The two theorems of [Statement.v] *)

From Sizecert Require Import Statement Termination Loops.

Theorem yes_is_sound : sound_for_yes check_termination.
Proof. exact check_termination_sound. Qed.

Theorem no_is_sound : sound_for_no check_loop.
Proof. exact check_loop_sound. Qed.
