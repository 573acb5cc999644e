(** * What is proved

    This file is all that has to be read to know what [PROVED YES] and [PROVED NO] mean. It
    depends on no other file of the development. *)

From Coq Require Import List.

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
  rules : list (term * term)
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

(** Matching is plain: modulo neither beta nor eta. It ignores the domains that a left side
    writes, and the copies of a repeated variable must be identical. *)
Definition rule_of (S : system) (l r : term) : Prop :=
  exists written, In (written, r) (rules S) /\ erase l = erase written.

Definition rewrites (S : system) : term -> term -> Prop := step (rule_of S).

(** A term is strongly normalizing if all that it rewrites to is. *)
Inductive SN (next : term -> term -> Prop) (t : term) : Prop :=
| SN_intro : (forall u, next t u -> SN next u) -> SN next t.

(** ** The two theorems

    [Theorems.v] proves them of the two functions that [scripts/coq-check] runs. What a proof or
    a loop consists of does not matter: they hold whatever is handed in. *)

(** YES: every well-typed term, open or closed, is strongly normalizing. *)
Definition sound_for_yes {proof} (check : system -> proof -> bool) : Prop :=
  forall S p, check S p = true ->
  forall G t A, typed S G t A -> SN (rewrites S) t.

(** NO: some well-typed term starts an infinite reduction. *)
Definition sound_for_no {loop} (check : system -> loop -> bool) : Prop :=
  forall S l, check S l = true ->
  exists G A (t : nat -> term),
    typed S G (t 0) A /\ forall n, rewrites S (t n) (t (1 + n)).
