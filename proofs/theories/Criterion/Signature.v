(** * The conditions on sized types, and the form of rules *)

From Sizecert Require Export Proof Spines Branching Blindness Comparison.

Definition is_inf (e : size) : bool := match e with Inf => true | _ => false end.

Definition named (width : nat) (e : size) : bool :=
  match e with
  | Unknown x => x <? width
  | _ => is_inf e
  end.

Definition is_rising (e : size) : bool := match e with Unknown x => Nat.even x | _ => is_inf e end.

Definition for_each {T} (l : list T) (test : nat -> bool) : bool := forallb test (seq 0 (length l)).

Lemma for_each_sound {T} (l : list T) test k default :
  for_each l test = true -> test k = true \/ nth k l default = default.
Proof.
  intros all.
  destruct (le_lt_dec (length l) k); [auto using nth_overflow | left].
  apply (forallb_In _ _ k all), in_seq.
  lia.
Qed.

Definition sigma_at (d : symbol) (k : nat) : option size := nth k (sigma d) None.

Section Signature.
Context {P : proof}.

(** An input has only variables and [Inf], so it narrows no domain. The values of a function may
    have no finite bound, so only ordinals measure them. *)
Definition input_allowed (width : nat) (T : sized) : bool :=
  every (named width) T &&
  match T with
  | Sized _ sizes => for_each sizes (fun k => is_rising (component sizes k) || member k falling)
  | To _ _ => if transfinite then every is_rising T else every is_inf T
  end.

Definition is_founded (r : nat) : bool := transfinite && member r founded_ranks.

(** Each sort in an accessible input [T] of [d] has a lower rank than the target, or has that rank
    and stands at a positive position. In a founded rank its founding size is instead at most
    that of [sigma], and less at a negative position. *)
Fixpoint well_placed (d : symbol) (sign : bool) (T : sized) : bool :=
  match T with
  | Sized C sizes =>
      (rank C <? rank (target d)) ||
      (rank C =? rank (target d)) &&
      match is_founded (rank C), sigma_at d founding with
      | false, _ => sign
      | true, Some e =>
          (if sign then at_most else less_than) transfinite (component sizes founding) e
      | true, None => false
      end
  | To A B => well_placed d (negb sign) A && well_placed d sign B
  end.

Definition is_first_order (T : sized) : bool :=
  match T with
  | Sized C _ => member C first_order || member C inert
  | To _ _ => false
  end.

Definition all_accessible (test : sized -> bool) (d : symbol) : bool :=
  forallb (fun i => negb (accessible i) || test (input_type i)) (inputs d).

Definition sigma_allowed (d : symbol) (k : nat) : bool :=
  match sigma_at d k with
  | Some e =>
      finite_over (fun x => x <? width d) e && at_most transfinite e (component (output d) k) &&
      (negb (member k falling) || at_most transfinite e (Number 0))
  | None => true
  end.

Definition symbol_allowed (d : symbol) : bool :=
  negb (member (target d) inert) &&
  forallb (fun i => input_allowed (width d) (input_type i)) (inputs d) &&
  all_accessible (well_placed d true) d &&
  (negb (member (target d) first_order) || all_accessible is_first_order d) &&
  for_each (sigma d) (sigma_allowed d).

(** Applies both sides to as many fresh variables as the head has inputs left. *)
Definition saturate (l r : term) : option (term * term) :=
  match head_of l with
  | Some f =>
      let missing := fresh l (length (inputs (declared f)) - length (arguments l)) in
      Some (applied l missing, applied r missing)
  | None => None
  end.

(** The rules have the form that a rewrite system asks, and each is among the proved ones. *)
Definition rule_covered (l r : term) : Prop :=
  incl (free r) (free l) /\
  exists p, In p proved_rules /\ saturate l r = Some (left_side p, right_side p).

(** An inert sort holds only some normalizing terms, and no rule may look into those. *)
Definition inert_allowed (rs : list (term * term)) : bool :=
  forallb (fun C => negb (member C first_order) && forallb (fun rule => is_blind 0 (fst rule)) rs)
    inert.

End Signature.

(** What the rest takes for granted: the rules as written but erased, and the checks above. *)
Class setting {P : proof} := {
  written : list (term * term);
  symbols_allowed : forallb symbol_allowed symbols = true;
  inert_checked : inert_allowed written = true;
  rules_covered : forall l r, In (l, r) written -> rule_covered l r
}.

#[export] Instance chosen_algebra {P : proof} : algebra := algebra_of transfinite.

Section Facts.
Context {P : proof} {Setting : setting}.

Lemma all_accessible_sound test d i :
  all_accessible test d = true -> In i (inputs d) -> accessible i = true ->
  test (input_type i) = true.
Proof.
  intros all found flag.
  pose proof (forallb_In _ _ i all found) as one.
  simpl in one.
  now rewrite flag in one.
Qed.

Lemma declared_allowed f : symbol_allowed (declared f) = true.
Proof.
  apply forallb_nth; [apply symbols_allowed |].
  unfold symbol_allowed.
  cbn [target].
  destruct (member _ inert) eqn:listed; [apply member_In, below_list_max in listed; lia |].
  simpl.
  now rewrite orb_true_r.
Qed.

Ltac by_declaration f :=
  pose proof (declared_allowed f) as allowed; unfold symbol_allowed in allowed; split_checks.

Lemma target_not_inert f : member (target (declared f)) inert = false.
Proof.
  by_declaration f.
  now apply negb_true_iff.
Qed.

Lemma inert_not_first_order C : member C inert = true -> member C first_order = false.
Proof. now intros [?%negb_true_iff _]%member_In%(forallb_In _ _ _ inert_checked)%andb_prop. Qed.

Lemma rules_blind l r : inert <> [] -> In (l, r) written -> is_blind 0 l = true.
Proof.
  pose proof inert_checked as checked.
  unfold inert_allowed in checked.
  destruct inert; [easy |].
  apply andb_prop in checked as [[_ all]%andb_prop _].
  now intros _ ?%(forallb_In _ _ _ all).
Qed.

Lemma inputs_allowed f i :
  In i (inputs (declared f)) -> input_allowed (width (declared f)) (input_type i) = true.
Proof.
  by_declaration f.
  now apply (forallb_In (fun i => input_allowed _ (input_type i))).
Qed.

Lemma inputs_named f i :
  In i (inputs (declared f)) -> every (named (width (declared f))) (input_type i) = true.
Proof. now intros [? _]%inputs_allowed%andb_prop. Qed.

Lemma inputs_well_placed f : all_accessible (well_placed (declared f) true) (declared f) = true.
Proof. now by_declaration f. Qed.

Lemma inputs_first_order f : member (target (declared f)) first_order = true ->
  all_accessible is_first_order (declared f) = true.
Proof.
  intros listed.
  by_declaration f.
  now rewrite listed in *.
Qed.

Lemma sigma_checked f k e : sigma_at (declared f) k = Some e ->
  finite_over (fun x => x <? width (declared f)) e = true /\
  at_most transfinite e (component (output (declared f)) k) = true /\
  (member k falling = true -> at_most transfinite e (Number 0) = true).
Proof.
  intros found.
  by_declaration f.
  destruct (for_each_sound (sigma (declared f)) (sigma_allowed (declared f)) k None)
    as [checked | missing]; [assumption | | unfold sigma_at in found; congruence].
  unfold sigma_allowed in checked.
  rewrite found in checked.
  split_checks.
  repeat split; try assumption.
  intros is_falling.
  now rewrite is_falling in *.
Qed.

Lemma eval_sigma f k e p : sigma_at (declared f) k = Some e ->
  eval (values p) e = Some (compute (clamped p) e).
Proof.
  intros [is_finite _]%sigma_checked.
  now apply (eval_finite _ _ _ _ is_finite).
Qed.

End Facts.
