(* The strongly connected components of a graph, by Tarjan's algorithm. Callees come first. *)

let of_graph (nodes : int list) (successors : int -> int list) : int list list =
  let order = Hashtbl.create 16 in
  let stack = ref [] in
  let found = ref [] in
  let rec close root members =
    let node = List.hd !stack in
    stack := List.tl !stack;
    Hashtbl.replace order node max_int;
    if node = root then found := (node :: members) :: !found else close root (node :: members)
  in
  (* The earliest open node that this one reaches. *)
  let rec visit node =
    match Hashtbl.find_opt order node with
    | Some index -> index
    | None ->
        let index = Hashtbl.length order in
        Hashtbl.add order node index;
        stack := node :: !stack;
        let reach earliest next = min earliest (visit next) in
        let earliest = List.fold_left reach index (successors node) in
        if earliest = index then close node [];
        earliest
  in
  List.iter (fun node -> ignore (visit node)) nodes;
  List.rev !found
