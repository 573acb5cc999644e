(** * The walk of a left side

    It finds which patterns are computable, at which types, and what bounds size variables from
    below. The head and each constructor that is opened have size variables of their own. *)

From Sizecert Require Export Facts.

Record findings := {
  (** The size variables in use are those below this. *)
  next : nat;
  facts : list fact;
  (** A variable, and a size that is at most it. *)
  bounds : list (nat * size)
}.

Definition shifted (by_ x : nat) : size := Unknown (by_ + x).

Definition add_facts (known : findings) (more : list fact) : findings :=
  {| next := next known; facts := facts known ++ more; bounds := bounds known |}.

(** A fact for each argument that is wanted. *)
Definition argument_facts (wanted : input -> bool) (G : list sized) (adapt : sized -> sized)
    (d : symbol) (t : term) : list fact :=
  map (fun pair => Build_fact G (snd pair) (adapt (input_type (fst pair))))
    (filter (fun pair => wanted (fst pair)) (combine (inputs d) (arguments t))).

Section Walk.
Context {P : proof}.

Definition sigma_bounds (first : nat) (d : symbol) (sizes : list size) : list (nat * size) :=
  flat_map (fun k =>
    match component sizes k, sigma_at d k with
    | Unknown x, Some e => if x <? first then [(x, substitute (shifted first) e)] else []
    | _, _ => []
    end) (seq 0 (length sizes)).

(** Under a binder that is not inert, the arguments have other sizes for each value of the bound
    variable, so nothing is bounded. *)
Definition open (known : findings) (G : list sized) (t : term) (d : symbol) (sizes : list size) :=
  if forallb is_inert G then
    {| next := next known + width d;
       facts := facts known ++ argument_facts accessible G (instantiate (shifted (next known))) d t;
       bounds := bounds known ++ sigma_bounds (next known) d sizes |}
  else add_facts known (argument_facts accessible G (polar (fun _ => Inf) (fun _ => Number 0)) d t).

Definition fire_listed (rs : list (term * term)) (l r : term) (s : nat -> term) (t : term) :=
  if existsb (fun rule => same_term l (fst rule) && same_term r (snd rule)) rs &&
     same_term t (subst s l) && is_plain higher_order_matching 0 l
  then Some (subst s r)
  else None.

(** Whether what the pattern [f y] meets says what [f] does with any argument. *)
Definition may_unapply (depth : nat) (f : term) (y : nat) : bool :=
  match last_bound higher_order_matching depth (App f (Var y)) with
  | Some _ => true
  | None => is_plain higher_order_matching depth f && negb (member y (free f))
  end.

(** [patterns] are the arguments of the left side. *)
Definition walk_step rs (patterns : list term) (how : access) known : option findings :=
  match how with
  | Open n =>
      match nth_error (facts known) n with
      | Some (Build_fact G t (Sized C sizes)) =>
          match head_of t with
          | Some f =>
              if (target (declared f) =? C) && Nat.even (next known) &&
                 (length (inputs (declared f)) =? length (arguments t))
              then Some (open known G t (declared f) sizes)
              else None
          | None => None
          end
      | _ => None
      end
  | Enter n =>
      match nth_error (facts known) n with
      | Some (Build_fact G (Lam _ body) (To A B)) =>
          Some (add_facts known [Build_fact (A :: G) body B])
      | _ => None
      end
  | Unapply n =>
      match nth_error (facts known) n with
      | Some (Build_fact G (App t (Var y)) T) =>
          match nth_error G y with
          | Some A =>
              if may_unapply (length G) t y
              then Some (add_facts known [Build_fact G t (To A T)])
              else None
          | None => None
          end
      | _ => None
      end
  | Reduce n how =>
      match nth_error (facts known) n with
      | Some (Build_fact G t T) =>
          match reduce (fire_listed rs) how t with
          | Some u =>
              if is_plain higher_order_matching (length G) t &&
                 is_plain higher_order_matching (length G) u
              then Some (add_facts known [Build_fact G u T])
              else None
          | None => None
          end
      | None => None
      end
  | FirstOrder x C =>
      if member x (flat_map free patterns) && member C first_order
      then Some (add_facts known [outermost (Var x) (Sized C [])])
      else None
  | Mute x C =>
      if member x (flat_map (mute_variables 0) patterns)
      then Some (add_facts known [outermost (Var x) (Sized C [])])
      else None
  end.

Fixpoint walk_all rs patterns (hows : list access) (known : findings) : option findings :=
  match hows with
  | [] => Some known
  | how :: rest =>
      match walk_step rs patterns how known with
      | Some more => walk_all rs patterns rest more
      | None => None
      end
  end.

Definition walk_start (d : symbol) (l : term) : findings :=
  {| next := width d; facts := argument_facts (fun _ => true) [] (fun T => T) d l; bounds := [] |}.

End Walk.
