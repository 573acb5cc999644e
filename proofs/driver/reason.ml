(* Says which part of the check a rejected proof fails. Not trusted. *)

open Check

let first_failure test members =
  let rec search index = function
    | [] -> None
    | member :: rest -> if test member then search (index + 1) rest else Some index
  in
  search 0 members

let of_criterion system names proof =
  let erased = erased system in
  let is_typed = check_with proof erased (fun _ _ _ -> true) in
  let failing test = first_failure test proof.proved_rules in
  match (first_failure (symbol_allowed proof) proof.symbols, failing is_typed) with
  | Some symbol, _ ->
      let name = Option.value (List.nth_opt names symbol) ~default:(string_of_int symbol) in
      Printf.sprintf "symbol %s: its role or its sized type is not allowed" name
  | None, Some rule -> Printf.sprintf "rule %d: it is not shown to keep its sized type" rule
  | None, None -> (
      match failing (check_rule proof erased) with
      | Some rule -> Printf.sprintf "rule %d: a call lies on a cycle that no measure breaks" rule
      | None when inert_allowed proof erased ->
          "a right side has a variable that its left side lacks"
      | None -> "a left side can look into a term of an inert type")

let rec of_termination system names = function
  | [], proof -> of_criterion system names proof
  | (how, next) :: rest, proof when check_reworking how system next ->
      of_termination next names (rest, proof)
  | (Uncurry _, _) :: _, _ -> "the uncurried rules do not simulate the system"
  | (Generalize _, _) :: _, _ -> "a derivation is not of its right side"

let of_explicit_termination system declarations names ((how, explicit), rest) =
  if check_explicit system declarations explicit how then of_termination explicit names rest
  else "the rules with explicit application do not simulate the system at its declared types"

let of_loop system loop =
  let typing = type_of system loop.variable_types loop.start in
  match (typing, replay system loop.reductions loop.start) with
  | None, _ -> "the first term of the loop has no type"
  | _, None -> "the loop has no step, or one that is no reduction"
  | _ -> "the last term of the loop holds no instance of the first at that place"
