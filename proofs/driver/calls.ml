(* Gives each rule the sequence of measures under which all its calls descend. Not trusted.

   A certificate splits the call graph until no cycle is left. Here each split becomes a constant
   measure, the place of a rule's component, and each measure of the certificate follows it. *)

open Check

type edge = { caller : int; callee : int; phi : nat -> size; call : call }

let binary n = if n = 0 then N0 else Npos (Pos.of_succ_nat (Input.unary (n - 1)))

(* The check itself says which rules each call can reach, and at which sizes. *)
let edges_of proof erased =
  let numbered = List.mapi (fun index rule -> (rule, index)) proof.proved_rules in
  let edges = ref [] in
  let note caller phi call rule =
    edges := { caller; callee = List.assq rule numbered; phi; call } :: !edges;
    true
  in
  List.iter (fun (rule, index) -> ignore (check_with proof erased (note index) rule)) numbered;
  !edges

let with_measures system proof measures =
  let rules = Array.of_list proof.proved_rules in
  let reversed = Array.make (Array.length rules) [] in
  let append gauge rule = reversed.(rule) <- gauge :: reversed.(rule) in
  let for_each_rule measure =
    let by_symbol = List.map (fun (f, gauge) -> (System.int f, gauge)) measure in
    let gauge f = List.assoc_opt (System.int f) by_symbol in
    let of_rule rule = Option.bind (head_of rule.left_side) gauge in
    Array.map (fun rule -> Option.value (of_rule rule) ~default:(OfSizes [])) rules
  in
  let measures = List.map for_each_rule measures in
  let below strict measure { caller; callee; phi; call } =
    gauge_below proof rules.(caller) phi call strict measure.(callee) measure.(caller)
  in
  let rec split nodes edges =
    let leaving = Hashtbl.create 16 in
    List.iter (fun edge -> Hashtbl.add leaving edge.caller edge) edges;
    let successors node = List.map (fun edge -> edge.callee) (Hashtbl.find_all leaving node) in
    let settle place members =
      List.iter (append (OfSizes [ Number (binary place) ])) members;
      let edges = List.concat_map (Hashtbl.find_all leaving) members in
      shrink members (List.filter (fun edge -> List.mem edge.callee members) edges)
    in
    List.iteri settle (Components.of_graph nodes successors)
  and shrink members edges =
    let helps measure =
      List.for_all (below false measure) edges && List.exists (below true measure) edges
    in
    match List.find_opt helps measures with
    | None -> ()
    | Some measure ->
        List.iter (fun rule -> append measure.(rule) rule) members;
        split members (List.filter (fun edge -> not (below true measure edge)) edges)
  in
  split (List.init (Array.length rules) Fun.id) (edges_of proof (erased system));
  let measured index rule = { rule with measure = List.rev reversed.(index) } in
  let depth = Array.fold_left Stdlib.max 0 (Array.map List.length reversed) in
  { proof with proved_rules = List.mapi measured proof.proved_rules; depth = Input.unary depth }
