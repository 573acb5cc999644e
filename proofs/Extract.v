(** * The checks as OCaml, and what their theorems rest on

    Only booleans, options, pairs and lists are mapped to OCaml's own. Numbers stay Coq's, so they
    never wrap. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Sizecert Require Import Reworking Loops Theorems.

Check yes_is_sound : Statement.sound_for_yes check_yes.
Check declared_yes_is_sound : Statement.sound_for_declared_yes check_declared_yes.
Check no_is_sound : Statement.sound_for_no check_loop.

Print Assumptions yes_is_sound.
Print Assumptions declared_yes_is_sound.
Print Assumptions no_is_sound.

Extraction "build/check.ml" check_yes check_declared_yes check_loop.
