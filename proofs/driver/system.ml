(* Reads the statement, and prints the very value that the check is given. *)

open Check
open Input

let rec ty () =
  match word () with
  | "Base" -> Base (nat ())
  | "Arrow" -> let a, b = pair ty ty () in Arrow (a, b)
  | other -> failwith other

let rec term () =
  match word () with
  | "Var" -> Var (nat ())
  | "Sym" -> Sym (nat ())
  | "App" -> let t, u = pair term term () in App (t, u)
  | "Lam" -> let a, t = pair ty term () in Lam (a, t)
  | other -> failwith other

let read () =
  let signature, rules = pair (list ty) (list (pair term term)) () in
  { signature; rules; higher_order = bool () }

let declarations () =
  let symbol_arities, rule_variables = pair (list nat) (list (list ty)) () in
  { symbol_arities; rule_variables }

(* A name is the list of its bytes. *)
let name () =
  let bytes = list (fun () -> Char.chr (int_of_string (word ()))) () in
  String.of_seq (List.to_seq bytes)

let rec int = function O -> 0 | S n -> 1 + int n

let print sorts symbols system declarations =
  let open Printf in
  let sorts, symbols = (Array.of_list sorts, Array.of_list symbols) in
  let rec ty = function
    | Base sort -> sorts.(int sort)
    | Arrow ((Base _ as a), b) -> sprintf "%s -> %s" (ty a) (ty b)
    | Arrow (a, b) -> sprintf "(%s) -> %s" (ty a) (ty b)
  in
  let rec term depth = function
    | Lam (a, t) -> sprintf "\\#%d : %s, %s" depth (ty a) (term (depth + 1) t)
    | App ((App _ as t), u) -> sprintf "%s %s" (term depth t) (atom depth u)
    | App (t, u) -> sprintf "%s %s" (atom depth t) (atom depth u)
    | t -> atom depth t
  and atom depth = function
    | Var n when int n < depth -> sprintf "#%d" (depth - 1 - int n)
    | Var n -> sprintf "$%d" (int n - depth)
    | Sym f -> symbols.(int f)
    | t -> sprintf "(%s)" (term depth t)
  in
  printf "matching %s\n" (if system.higher_order then "higher_order" else "plain");
  Array.iter (printf "sort %s\n") sorts;
  let declared part n = Option.bind declarations (fun given -> List.nth_opt (part given) n) in
  let symbol f a =
    printf "symbol %s : %s\n" symbols.(f) (ty a);
    Option.iter (fun k -> printf "  arity %d\n" (int k)) (declared (fun d -> d.symbol_arities) f)
  in
  let rule n (l, r) =
    printf "rule %s --> %s\n" (term 0 l) (term 0 r);
    let variable x a = printf "  $%d : %s\n" x (ty a) in
    Option.iter (List.iteri variable) (declared (fun d -> d.rule_variables) n)
  in
  List.iteri symbol system.signature;
  List.iteri rule system.rules
