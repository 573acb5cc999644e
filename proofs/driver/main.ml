(* Reads a statement, its names, and a proof or a loop. Prints the verdict, a line with the reason
   for it, and the statement. *)

let termination system names =
  let evidence = Evidence.termination system in
  if Check.check_yes system evidence then
    ("PROVED YES", "every simply typed term is strongly normalizing")
  else ("REJECTED", Reason.of_termination system names evidence)

let declared_termination system declarations names =
  let evidence = Evidence.explicit_termination () in
  if Check.check_declared_yes system declarations evidence then
    ( "PROVED YES",
      "every simply typed term is strongly normalizing, at the declared arities and types" )
  else ("REJECTED", Reason.of_explicit_termination system declarations names evidence)

let loop system =
  let loop = Evidence.loop () in
  if Check.check_loop system loop then
    ("PROVED NO", "a simply typed term has an infinite reduction")
  else ("REJECTED", Reason.of_loop system loop)

let () =
  let system = System.read () in
  let sorts, symbols = Input.(pair (list System.name) (list System.name)) () in
  let (verdict, reason), declarations =
    match Input.word () with
    | "Terminates" -> (termination system symbols, None)
    | "TerminatesAsDeclared" ->
        let declarations = System.declarations () in
        (declared_termination system declarations symbols, Some declarations)
    | "Loops" -> (loop system, None)
    | other -> failwith other
  in
  print_endline verdict;
  print_endline reason;
  System.print sorts symbols system declarations
