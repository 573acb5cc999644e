(** * What a proof of termination consists of

    All layers of a certificate are one vector of sizes here. Vectors are lists, and what a vector
    in a type leaves out is [Inf]. *)

From Sizecert Require Export Reduction Expressions.

Inductive sized :=
| Sized (sort : nat) (sizes : list size)
| To (domain codomain : sized).

Record input := { accessible : bool; input_type : sized }.

(** Every symbol counts as a constructor. One that is none has no accessible input, and an empty
    [sigma]: a component that [sigma] leaves out is not constrained. Its size variables are those
    below [width]. *)
Record symbol := {
  width : nat;
  inputs : list input;
  target : nat;
  output : list size;
  sigma : list (option size)
}.

(** A step of the walk of a left side. It adds facts, and most cite an earlier one by number. *)
Inductive access :=
| Open (fact : nat)
| Enter (fact : nat)
| Unapply (fact : nat)
| Reduce (fact : nat) (how : reduction)
| FirstOrder (variable sort : nat)
| Mute (variable sort : nat).

(** The typing of a right side. It has the form of that term. *)
Inductive derivation :=
| ByBinder
| ByFact (fact : nat)
| ByUse (sizes : list size)
| ByApplication (function argument : derivation)
| ByAbstraction (domain : sized) (body : derivation).

(** What a call may lower: a multiset of sizes over the head's variables, or how large one of its
    arguments can grow. *)
Inductive gauge :=
| OfSizes (sizes : list size)
| OfArgument (position : nat).

(** A rule, erased and applied to fresh variables up to its symbol's arity, with its proof. *)
Record rule := {
  left_side : term;
  right_side : term;
  walk : list access;
  (** The size variables that stay in their own lower bound. *)
  kept : list nat;
  typing : derivation;
  (** The components of the result's size that this rule need not keep. *)
  exempt : list nat;
  (** These are compared lexicographically. *)
  measure : list gauge
}.

Class proof := {
  (** The system's own way of matching. *)
  higher_order_matching : bool;
  (** Whether sizes are ordinals, or else integers. *)
  transfinite : bool;
  (** The components that bound a term from below, by a size that is at most 0. *)
  falling : list nat;
  ranks : list nat;
  (** The ranks that may have negative occurrences, and the component that founds them. *)
  founded_ranks : list nat;
  founding : nat;
  first_order : list nat;
  (** Sorts that no symbol builds, and whose terms no rule can tell apart. *)
  inert : list nat;
  symbols : list symbol;
  proved_rules : list rule;
  (** The greatest length of a measure. *)
  depth : nat
}.

Section Lookup.
Context {P : proof}.

Definition rank (sort : nat) : nat := nth sort ranks 0.

Definition declared (f : nat) : symbol :=
  nth f symbols
    {| width := 0; inputs := []; target := S (list_max inert); output := []; sigma := [] |}.

Definition is_inert (T : sized) : bool :=
  match T with
  | Sized C _ => member C inert
  | To _ _ => false
  end.

End Lookup.

Definition component (sizes : list size) (k : nat) : size := nth k sizes Inf.

Fixpoint arrows (domains : list sized) (result : sized) : sized :=
  match domains with
  | [] => result
  | A :: rest => To A (arrows rest result)
  end.

(** Substitutes [positive] at the positive positions of a type, and [negative] at the others. *)
Fixpoint polar (positive negative : nat -> size) (T : sized) : sized :=
  match T with
  | Sized C sizes => Sized C (map (substitute positive) sizes)
  | To A B => To (polar negative positive A) (polar positive negative B)
  end.

Definition instantiate (s : nat -> size) : sized -> sized := polar s s.

Fixpoint every (test : size -> bool) (T : sized) : bool :=
  match T with
  | Sized _ sizes => forallb test sizes
  | To A B => every test A && every test B
  end.

Fixpoint unsized (A : type) : sized :=
  match A with
  | Base C => Sized C []
  | Arrow A B => To (unsized A) (unsized B)
  end.
