(* Standard input is a sequence of words. A list is its length, and then its members. *)

let word () = Scanf.scanf " %s" Fun.id

let bool () = word () = "True"

let unary n =
  let rec add n sum = if n = 0 then sum else add (n - 1) (Check.S sum) in
  if n >= 0 then add n Check.O else failwith "a negative number"

let nat () = unary (int_of_string (word ()))

let list member () =
  let rec read n members =
    if n = 0 then List.rev members else read (n - 1) (member () :: members)
  in
  read (int_of_string (word ())) []

(* OCaml leaves the order of a tuple's parts open, so this fixes it. *)
let pair first second () =
  let a = first () in
  let b = second () in
  (a, b)
