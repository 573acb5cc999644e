(** * What is proved

    This file is all that has to be read to know what [PROVED YES] and [PROVED NO] mean. It
    depends on no other file of the development. *)

From Coq Require Import Arith Bool List.

(** ** Terms

    Sorts and symbols are numbers. Variables are de Bruijn indices: 0 is the nearest binder, and
    an index past all binders is a free variable. Those of a rule are its free variables. *)

Inductive type :=
| Base (sort : nat)
| Arrow (domain codomain : type).

Inductive term :=
| Var (index : nat)
| Sym (symbol : nat)
| App (function argument : term)
| Lam (domain : type) (body : term).

(** A system has a type for each symbol, and rules: each a left side and a right side. *)
Record system := {
  signature : list type;
  rules : list (term * term);
  higher_order : bool (* which of the two ways of matching below it has *)
}.

(** ** Typing *)

Inductive typed (S : system) : list type -> term -> type -> Prop :=
| typed_var G n A : nth_error G n = Some A -> typed S G (Var n) A
| typed_sym G f A : nth_error (signature S) f = Some A -> typed S G (Sym f) A
| typed_app G t u A B : typed S G t (Arrow A B) -> typed S G u A -> typed S G (App t u) B
| typed_lam G t A B : typed S (A :: G) t B -> typed S G (Lam A t) (Arrow A B).

(** ** Substitution, which avoids capture *)

(** The sequence [first, rest 0, rest 1, ...]. *)
Definition push {A} (first : A) (rest : nat -> A) (n : nat) : A :=
  match n with 0 => first | S m => rest m end.

Fixpoint rename (r : nat -> nat) (t : term) : term :=
  match t with
  | Var n => Var (r n)
  | Sym f => Sym f
  | App t u => App (rename r t) (rename r u)
  | Lam A t => Lam A (rename (push 0 (fun n => S (r n))) t)
  end.

Definition under_binder (s : nat -> term) : nat -> term :=
  push (Var 0) (fun n => rename S (s n)).

Fixpoint subst (s : nat -> term) (t : term) : term :=
  match t with
  | Var n => s n
  | Sym f => Sym f
  | App t u => App (subst s t) (subst s u)
  | Lam A t => Lam A (subst (under_binder s) t)
  end.

(** ** Rewriting *)

(** One step anywhere in a term: beta, or an instance of a pair that [R] relates. *)
Inductive step (R : term -> term -> Prop) : term -> term -> Prop :=
| step_beta A t u : step R (App (Lam A t) u) (subst (push u Var) t)
| step_rule l r s : R l r -> step R (subst s l) (subst s r)
| step_function t t' u : step R t t' -> step R (App t u) (App t' u)
| step_argument t u u' : step R u u' -> step R (App t u) (App t u')
| step_body A t t' : step R t t' -> step R (Lam A t) (Lam A t').

(** Gives all abstractions one and the same domain. *)
Fixpoint erase (t : term) : term :=
  match t with
  | App t u => App (erase t) (erase u)
  | Lam _ t => Lam (Base 0) (erase t)
  | _ => t
  end.

(** Plain matching is modulo neither beta nor eta. It ignores the domains that a left side
    writes, and the copies of a repeated variable must be identical. *)
Definition plain_rule (S : system) (l r : term) : Prop :=
  exists written, In (written, r) (rules S) /\ erase l = erase written.

(** ** Higher-order matching

    A system with plain matching needs nothing of this part.

    A pattern under [depth] binders is flexible if it is a variable [x] of the rule applied to
    distinct bound variables. This gives [x], and those from the last to the first. *)
Fixpoint flexible (depth : nat) (p : term) : option (nat * list nat) :=
  match p with
  | Var n => if depth <=? n then Some (n - depth, nil) else None
  | App f (Var y) =>
      match flexible depth f with
      | Some (x, ys) =>
          if (y <? depth) && negb (existsb (Nat.eqb y) ys) then Some (x, y :: ys) else None
      | None => None
      end
  | _ => None
  end.

(** Binds the variable [y] of [t]. *)
Definition abstract (A : type) (y : nat) (t : term) : term :=
  Lam A (rename (fun n => if n =? y then 0 else S n) t).

(** Writes each part [u] of [t] that meets a flexible pattern [x y1 .. yk] of [p] as the redex
    [(\y1 .. yk, u) y1 .. yk]. [G] has the domains of the binders that have been passed. *)
Fixpoint expand (G : list type) (p t : term) : term :=
  match p, flexible (length G) p, t with
  | App f _, Some (_, y :: _), _ => App (expand G f (abstract (nth y G (Base 0)) y t)) (Var y)
  | App f a, _, App t u => App (expand G f t) (expand G a u)
  | Lam _ body, _, Lam A t => Lam A (expand (A :: G) body t)
  | _, _, _ => t
  end.

(** For each flexible pattern, from left to right: its variable, and how many arguments it has. *)
Fixpoint arities (depth : nat) (p : term) : list (nat * nat) :=
  match flexible depth p, p with
  | Some (x, ys), _ => (x, length ys) :: nil
  | None, App f a => arities depth f ++ arities depth a
  | None, Lam _ body => arities (S depth) body
  | None, _ => nil
  end.

Definition arity (l : term) (x : nat) : nat :=
  match find (fun pair => fst pair =? x) (arities 0 l) with Some (_, k) => k | None => 0 end.

(** How many of its [k x] arguments the variable [x] at the head of [r] still lacks. *)
Fixpoint lacking (k : nat -> nat) (r : term) : nat :=
  match r with
  | Var x => k x
  | App f _ => lacking k f - 1
  | _ => 0
  end.

(** Substitutes, and contracts the redexes of the first [k x] arguments of each variable [x]. *)
Fixpoint fill (k : nat -> nat) (s : nat -> term) (r : term) : term :=
  match r with
  | App f a =>
      match lacking k f, fill k s f with
      | S _, Lam _ body => subst (push (fill k s a) Var) body
      | _, function => App function (fill k s a)
      end
  | Lam A body => Lam A (fill (push 0 k) (under_binder s) body)
  | _ => subst s r
  end.

Definition higher_order_rule (S : system) (t u : term) : Prop :=
  exists l r s, plain_rule S l r /\ expand nil l t = subst s l /\ u = fill (arity l) s r.

(** ** Declared arities and types

    Only a proof by explicit application needs this part. It is about the terms that give each
    symbol its arity. Matching is plain, and a variable matches only such a term, of its type. *)

Record declarations := {
  symbol_arities : list nat;
  rule_variables : list (list type) (* for each rule, the types of its variables *)
}.

(** Each symbol in [t] has at least its arity of arguments, once [t] is [given] that many more. *)
Fixpoint obeys (D : declarations) (given : nat) (t : term) : Prop :=
  match t with
  | Var _ => True
  | Sym f => nth f (symbol_arities D) 0 <= given
  | App t u => obeys D (1 + given) t /\ obeys D 0 u
  | Lam _ t => obeys D 0 t
  end.

Inductive declared_step (S : system) (D : declarations) (G : list type) : term -> term -> Prop :=
| declared_beta A t u : declared_step S D G (App (Lam A t) u) (subst (push u Var) t)
| declared_rule n written l r s :
    nth_error (rules S) n = Some (written, r) -> erase l = erase written ->
    (forall x A, nth_error (nth n (rule_variables D) nil) x = Some A ->
       typed S G (s x) A /\ obeys D 0 (s x)) ->
    declared_step S D G (subst s l) (subst s r)
| declared_function t t' u : declared_step S D G t t' -> declared_step S D G (App t u) (App t' u)
| declared_argument t u u' : declared_step S D G u u' -> declared_step S D G (App t u) (App t u')
| declared_body A t t' :
    declared_step S D (A :: G) t t' -> declared_step S D G (Lam A t) (Lam A t').

(** ** Termination *)

Definition rewrites (S : system) : term -> term -> Prop :=
  step (if higher_order S then higher_order_rule S else plain_rule S).

(** A term is strongly normalizing if all that it rewrites to is. *)
Inductive SN (next : term -> term -> Prop) (t : term) : Prop :=
| SN_intro : (forall u, next t u -> SN next u) -> SN next t.

(** ** The theorems

    [Theorems.v] proves them of the functions that [scripts/coq-check] runs. What a proof or
    a loop consists of does not matter: they hold whatever is handed in. *)

(** YES: every well-typed term, open or closed, is strongly normalizing. *)
Definition sound_for_yes {proof} (check : system -> proof -> bool) : Prop :=
  forall S p, check S p = true ->
  forall G t A, typed S G t A -> SN (rewrites S) t.

(** YES by explicit application: likewise, within what is declared. *)
Definition sound_for_declared_yes {proof}
    (check : system -> declarations -> proof -> bool) : Prop :=
  forall S D p, check S D p = true ->
  higher_order S = false /\
  forall G t A, typed S G t A -> obeys D 0 t -> SN (declared_step S D G) t.

(** NO: some well-typed term starts an infinite reduction. *)
Definition sound_for_no {loop} (check : system -> loop -> bool) : Prop :=
  forall S l, check S l = true ->
  exists G A (t : nat -> term),
    typed S G (t 0) A /\ forall n, rewrites S (t n) (t (1 + n)).
