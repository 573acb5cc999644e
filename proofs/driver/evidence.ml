(* Reads a proof or a loop. The theorems hold of any, so a fault here can only lose an answer. *)

open Check
open Input

(* In binary, so that it may be of any size. *)
let binary digits =
  let digit sum bit =
    match (sum, bit) with
    | N0, '0' -> N0
    | N0, _ -> Npos XH
    | Npos p, '0' -> Npos (XO p)
    | Npos p, _ -> Npos (XI p)
  in
  Seq.fold_left digit N0 (String.to_seq digits)

let number () = binary (word ())

let rec size () =
  match word () with
  | "Unknown" -> Unknown (nat ())
  | "Inf" -> Inf
  | "Number" -> Number (number ())
  | "Sum" -> let a, b = pair size size () in Sum (a, b)
  | "Product" -> let a, b = pair size size () in Product (a, b)
  | "Max" -> let a, b = pair size size () in Max (a, b)
  | "Minus" -> let a, n = pair size number () in Minus (a, n)
  | other -> failwith other

let rec sized () =
  match word () with
  | "Sized" -> let sort, sizes = pair nat (list size) () in Sized (sort, sizes)
  | "To" -> let a, b = pair sized sized () in To (a, b)
  | other -> failwith other

let input () =
  let accessible, input_type = pair bool sized () in
  { accessible; input_type }

let symbol () =
  let width = nat () in
  let inputs = list input () in
  let target = nat () in
  let output = list size () in
  let sigma = list (fun () -> if word () = "Some" then Some (size ()) else None) () in
  { width; inputs; target; output; sigma }

let rec reduction () =
  match word () with
  | "Beta" -> Beta
  | "Rewrite" ->
      let l, r = pair System.term System.term () in
      Rewrite (l, r, list System.term ())
  | "InFunction" -> InFunction (reduction ())
  | "InArgument" -> InArgument (reduction ())
  | "InBody" -> InBody (reduction ())
  | other -> failwith other

let access () =
  match word () with
  | "Open" -> Open (nat ())
  | "Enter" -> Enter (nat ())
  | "Unapply" -> Unapply (nat ())
  | "Reduce" -> let fact, how = pair nat reduction () in Reduce (fact, how)
  | "FirstOrder" -> let variable, sort = pair nat nat () in FirstOrder (variable, sort)
  | "Mute" -> let variable, sort = pair nat nat () in Mute (variable, sort)
  | other -> failwith other

let rec derivation () =
  match word () with
  | "ByBinder" -> ByBinder
  | "ByFact" -> ByFact (nat ())
  | "ByUse" -> ByUse (list size ())
  | "ByApplication" -> let t, u = pair derivation derivation () in ByApplication (t, u)
  | "ByAbstraction" -> let a, t = pair sized derivation () in ByAbstraction (a, t)
  | other -> failwith other

let rule () =
  let left_side = System.term () in
  let right_side = System.term () in
  let walk = list access () in
  let kept = list nat () in
  let typing = derivation () in
  let exempt = list nat () in
  { left_side; right_side; walk; kept; typing; exempt; measure = [] }

let gauge () =
  match word () with
  | "OfSizes" -> OfSizes (list size ())
  | "OfArgument" -> OfArgument (nat ())
  | other -> failwith other

(* The proof with no measures yet, and the certificate's: each has a gauge for some symbols. *)
let proof higher_order_matching =
  let transfinite = bool () in
  let falling = list nat () in
  let ranks = list nat () in
  let founded_ranks, founding = pair (list nat) nat () in
  let first_order, inert = pair (list nat) (list nat) () in
  let symbols = list symbol () in
  let proved_rules = list rule () in
  let measures = list (list (pair nat gauge)) () in
  ( { higher_order_matching; transfinite; falling; ranks; founded_ranks; founding; first_order;
      inert; symbols; proved_rules; depth = O },
    measures )

let reworking () =
  match word () with
  | "Uncurry" ->
      let application, successors = pair nat (list (pair (pair nat nat) nat)) () in
      Uncurry { application; successors }
  | "Generalize" -> Generalize (list (list nat) ())
  | other -> failwith other

let termination system =
  let chain = list (pair reworking System.read) () in
  let last = List.fold_left (fun _ (_, next) -> next) system chain in
  let unmeasured, measures = proof last.higher_order in
  (chain, Calls.with_measures last unmeasured measures)

let explicit_termination () =
  let appliers, annotated = pair (list nat) (list System.term) () in
  let explicit = System.read () in
  (({ appliers; annotated }, explicit), termination explicit)

let direction () =
  match word () with
  | "Function" -> Function
  | "Argument" -> Argument
  | "Body" -> Body
  | other -> failwith other

let loop () =
  let variable_types = list System.ty () in
  let start = System.term () in
  let reductions = list reduction () in
  let place = list direction () in
  let instance = list System.term () in
  { variable_types; start; reductions; place; instance }
