(* Reads a statement, its names, and a proof or a loop. Prints the verdict, a line with the reason
   for it, and the statement. *)

let termination system names =
  let chain = Input.list Evidence.reworking () in
  let last = List.fold_left (fun _ (_, next) -> next) system chain in
  let unmeasured, measures = Evidence.proof last.Check.higher_order in
  let proof = Calls.with_measures last unmeasured measures in
  if Check.check_yes system (chain, proof) then
    ("PROVED YES", "every simply typed term is strongly normalizing")
  else ("REJECTED", Reason.of_proof last names proof)

let loop system =
  let loop = Evidence.loop () in
  if Check.check_loop system loop then
    ("PROVED NO", "a simply typed term has an infinite reduction")
  else ("REJECTED", Reason.of_loop system loop)

let () =
  let system = System.read () in
  let sorts, symbols = Input.(pair (list System.name) (list System.name)) () in
  let verdict, reason =
    match Input.word () with
    | "Terminates" -> termination system symbols
    | "Loops" -> loop system
    | other -> failwith other
  in
  print_endline verdict;
  print_endline reason;
  System.print sorts symbols system
