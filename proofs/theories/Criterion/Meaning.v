(** * The meaning of sized types

    A sort at a vector of proper sizes holds each strongly normalizing term with this property:
    whenever it reduces to a constructor term of that sort, the accessible arguments are computable
    at some sizes whose [sigma] is below the vector. An inert sort also asks that all reducts are
    neutral. [Stages.v] solves this equation. *)

From Sizecert Require Export Vectors Steps.

Section Meaning.
Context {P : proof} {Setting : setting}.

Definition family := nat -> (nat -> proper) -> term -> Prop.

(** Infinity stands for "some proper size". *)
Definition sort_in (X : family) (C : nat) (a : nat -> value) (t : term) : Prop :=
  exists b, all_within (exactly b) a /\ X C b t.

Fixpoint type_in (X : family) (v : nat -> value) (T : sized) : term -> Prop :=
  match T with
  | Sized C sizes => sort_in X C (vector v sizes)
  | To A B => fun t => forall u, type_in X v A u -> type_in X v B (App t u)
  end.

Definition constructs (f C : nat) (t : term) : Prop :=
  head_of t = Some f /\ target (declared f) = C /\
  length (inputs (declared f)) = length (arguments t).

Definition built_in (X : family) (C : nat) (b : nat -> proper) (t : term) : Prop :=
  forall f, constructs f C t -> exists p,
    (forall k e, sigma_at (declared f) k = Some e -> within (eval (values p) e) (Some (b k))) /\
    Forall2 (fun i u => accessible i = true -> type_in X (values p) (input_type i) u)
      (inputs (declared f)) (arguments t).

Definition unfolding (X : family) : family := fun C b t =>
  normalizing t /\
  forall u, reduces_many t u -> built_in X C b u /\ (member C inert = true -> neutral u).

End Meaning.
