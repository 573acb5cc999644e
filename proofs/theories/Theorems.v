(** * The theorems of [Statement.v] *)

From Sizecert Require Import Statement Reworking Loops.

Theorem yes_is_sound : sound_for_yes check_yes.
Proof. exact check_yes_sound. Qed.

Theorem declared_yes_is_sound : sound_for_declared_yes check_declared_yes.
Proof. exact check_declared_yes_sound. Qed.

Theorem no_is_sound : sound_for_no check_loop.
Proof. exact check_loop_sound. Qed.
