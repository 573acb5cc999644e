(** * NO: a well-typed term that rewrites to a term that holds an instance of it *)

From Coq Require Import ClassicalEpsilon.
From Sizecert Require Export Systems.

Inductive direction := Function | Argument | Body.

Record loop := {
  variable_types : list type;
  start : term;
  reductions : list reduction;
  (** Where the instance stands in the last term, and the values that make it. *)
  place : list direction;
  instance : list term
}.

Fixpoint type_of (S : system) (G : list type) (t : term) : option type :=
  match t with
  | Var n => nth_error G n
  | Sym f => nth_error (signature S) f
  | App t u =>
      match type_of S G t, type_of S G u with
      | Some (Arrow A B), Some A' => if same_type A' A then Some B else None
      | _, _ => None
      end
  | Lam A t => option_map (Arrow A) (type_of S (A :: G) t)
  end.

Definition fire (S : system) (l r : term) (s : nat -> term) (t : term) : option term :=
  if is_rule_of S l r && same_term (if higher_order S then expand [] l t else t) (subst s l)
  then Some (if higher_order S then fill (arity l) s r else subst s r)
  else None.

(** The end of one step or more. *)
Fixpoint replay (S : system) (hows : list reduction) (t : term) : option term :=
  match hows with
  | [] => None
  | how :: rest =>
      match reduce (fire S) how t with
      | Some u => match rest with [] => Some u | _ => replay S rest u end
      | None => None
      end
  end.

Fixpoint stands_at (path : list direction) (part t : term) : bool :=
  match path, t with
  | [], _ => same_term t part
  | Function :: path, App t _ | Argument :: path, App _ t | Body :: path, Lam _ t =>
      stands_at path part t
  | _, _ => false
  end.

Definition check_loop (S : system) (l : loop) : bool :=
  match type_of S (variable_types l) (start l), replay S (reductions l) (start l) with
  | Some _, Some last => stands_at (place l) (subst (substitution (instance l)) (start l)) last
  | _, _ => false
  end.

Lemma type_of_sound S t : forall G A, type_of S G t = Some A -> typed S G t A.
Proof.
  induction t; simpl; unfold option_map; intros G A found; try now constructor.
  - follow found.
    injection found as <-.
    apply same_type_eq in Heqb as ->.
    econstructor; eauto.
  - follow found.
    injection found as <-.
    constructor.
    auto.
Qed.

Lemma fire_sound S l r s t u : fire S l r s t = Some u -> rewrites S t u.
Proof.
  unfold fire, rewrites.
  destruct andb eqn:checked; [| discriminate].
  intros [= <-].
  apply andb_prop in checked as [?%is_rule_of_sound instance%same_term_eq].
  destruct (higher_order S).
  - apply step_root.
    now exists l, r, s.
  - rewrite instance.
    auto.
Qed.

(** [leads S t u]: by steps, and by going into subterms, [u] comes to an instance of [t]. *)
Inductive leads (S : system) (t : term) : term -> Prop :=
| leads_instance s : leads S t (subst s t)
| leads_step u v : rewrites S u v -> leads S t v -> leads S t u
| leads_function u v : leads S t u -> leads S t (App u v)
| leads_argument u v : leads S t v -> leads S t (App u v)
| leads_body A u : leads S t u -> leads S t (Lam A u).

#[local] Hint Constructors leads : core.
#[local] Hint Unfold rewrites : core.

Lemma leads_subst S t u : leads S t u -> forall s, leads S t (subst s u).
Proof.
  induction 1; intros q; simpl; auto.
  - now rewrite subst_subst.
  - eapply leads_step; [apply step_subst; eassumption | auto].
Qed.

Lemma stands_at_leads S s t path : forall u, stands_at path (subst s t) u = true -> leads S t u.
Proof.
  induction path as [|[] path IH]; intros u found; simpl in found; try (follow found; auto; fail).
  now apply same_term_eq in found as ->.
Qed.

Lemma replay_leads S t hows : forall u last,
  replay S hows u = Some last -> leads S t last -> exists v, rewrites S u v /\ leads S t v.
Proof.
  induction hows as [|how rest IH]; simpl; intros u last done ends; [discriminate |].
  destruct (reduce _ how u) as [v|] eqn:reduced; [| discriminate].
  exists v.
  split; [exact (reduce_sound _ _ (fire_sound S) _ _ _ reduced) |].
  destruct rest; [congruence |].
  destruct (IH _ _ done ends) as (w & ? & ?).
  eauto.
Qed.

(** If [t] has a step that leads back to it, so has every term that leads to [t]. *)
Lemma leads_on S t : (exists v, rewrites S t v /\ leads S t v) ->
  forall u, leads S t u -> exists v, rewrites S u v /\ leads S t v.
Proof.
  intros (first & stepped & back).
  induction 1 as [s | | u v _ (w & ? & ?) | u v _ (w & ? & ?) | A u _ (w & ? & ?)].
  - exists (subst s first).
    split; [now apply step_subst | now apply leads_subst].
  - eauto.
  - exists (App w v).
    auto.
  - exists (App u w).
    auto.
  - exists (Lam A w).
    auto.
Qed.

Lemma infinite_sequence (P : term -> Prop) (next : term -> term -> Prop) t :
  (forall u, P u -> exists v, next u v /\ P v) -> P t ->
  exists f : nat -> term, f 0 = t /\ forall n, next (f n) (f (1 + n)).
Proof.
  intros goes_on first.
  set (choose u := epsilon (inhabits t) (fun v => next u v /\ P v)).
  assert (chosen : forall u, P u -> next u (choose u) /\ P (choose u))
    by (intros u here; apply epsilon_spec; auto).
  exists (fun n => Nat.iter n choose t).
  split; [reflexivity |].
  intros n.
  apply chosen.
  induction n; [assumption | now apply chosen].
Qed.

Lemma check_loop_sound : sound_for_no check_loop.
Proof.
  intros S l accepted.
  unfold check_loop in accepted.
  destruct (type_of S _ _) as [A|] eqn:typing; [| discriminate].
  destruct (replay S _ _) as [last|] eqn:replayed; [| discriminate].
  destruct (infinite_sequence (leads S (start l)) (rewrites S) (start l)) as (f & first & chain).
  - apply leads_on.
    eauto using replay_leads, stands_at_leads.
  - rewrite <- (subst_identity (start l)) at 2.
    constructor.
  - exists (variable_types l), A, f.
    rewrite first.
    auto using type_of_sound.
Qed.
