(** * What is computable at infinite sizes is so at proper ones

    This is what lets a measure shrink: the sizes of a call's arguments may be taken proper. *)

From Coq Require Import ClassicalEpsilon.
From Sizecert Require Export Instantiation.

Section Eventually.
Context {P : proof} {Setting : setting}.
Variables (n : nat) (v : nat -> value).
Hypothesis v_usable : usable n v.

(** [Q] holds of all proper sizes within [v] that are large enough. *)
Definition eventually (Q : (nat -> proper) -> Prop) : Prop :=
  exists p, admissible p /\ all_within (exactly p) v /\
    forall q, (forall x, below (p x) (clamped q x)) -> all_within (values q) v -> Q q.

Lemma eventually_some Q : eventually Q -> exists p, all_within (values p) v /\ Q p.
Proof.
  intros (p & signs & bounded & large).
  exists p.
  assert (all_within (values p) v).
  { intros x.
    eapply within_trans; [| apply bounded].
    now apply clamped_same. }
  split; [| apply large]; try assumption.
  intros x.
  now apply clamped_same.
Qed.

Definition lowest (x : nat) : proper := if Nat.even x then number 0 else floor_of (v x).

Lemma lowest_fits : admissible lowest /\ all_within (exactly lowest) v.
Proof.
  split; intros x; unfold exactly, lowest; destruct (Nat.even x) eqn:rising;
    auto using below_refl, floor_of_not_positive, floor_within.
Qed.

Lemma eventually_always (Q : _ -> Prop) : (forall q, Q q) -> eventually Q.
Proof.
  exists lowest.
  destruct lowest_fits.
  auto.
Qed.

Lemma eventually_both (Q1 Q2 Q : _ -> Prop) : eventually Q1 -> eventually Q2 ->
  (forall q, all_within (values q) v -> Q1 q -> Q2 q -> Q q) -> eventually Q.
Proof.
  intros (p1 & signs1 & ? & first) (p2 & signs2 & ? & second) follows.
  exists (join_all p1 p2).
  split; [| split; [now apply join_all_within |]].
  - intros x.
    specialize (signs1 x).
    specialize (signs2 x).
    unfold join_all.
    destruct (Nat.even x); eauto using below_trans, join_left, join_least.
  - intros q large ?.
    apply follows; [| apply first | apply second]; eauto using below_trans, join_left, join_right.
Qed.

Lemma eventually_weaken (Q1 Q : _ -> Prop) :
  eventually Q1 -> (forall q, all_within (values q) v -> Q1 q -> Q q) -> eventually Q.
Proof.
  intros holds ?.
  apply (eventually_both _ _ _ holds holds).
  auto.
Qed.

Lemma eventually_each (Q : nat -> _ -> Prop) count :
  (forall k, eventually (Q k)) -> eventually (fun q => forall k, k < count -> Q k q).
Proof.
  intros each.
  induction count as [|count IH]; [now apply eventually_always |].
  apply (eventually_both _ _ _ IH (each count)).
  intros q _ before last k [less | ->]%Nat.lt_succ_r%Nat.le_lteq; auto.
Qed.

Lemma eventually_reaches x c : within (Some c) (v x) ->
  (Nat.even x = false -> below c (number 0)) -> eventually (fun q => below c (clamped q x)).
Proof.
  intros bounded sign.
  destruct lowest_fits as [signs low].
  exists (fun y => if y =? x then join c (lowest y) else lowest y).
  repeat split.
  - intros y.
    specialize (signs y).
    destruct (Nat.eqb_spec y x) as [-> |]; [| assumption].
    destruct (Nat.even x); eauto using below_trans, join_right, join_least.
  - intros y.
    unfold exactly.
    destruct (Nat.eqb_spec y x) as [-> |]; [| apply low].
    exact (join_within _ _ _ bounded (low x)).
  - intros q large _.
    specialize (large x).
    rewrite Nat.eqb_refl in large.
    eauto using below_trans, join_left.
Qed.

Lemma eventually_above sizes b : forallb (named n) sizes = true ->
  (forall k, is_rising (component sizes k) || member k falling = true) ->
  all_within (exactly b) (vector v sizes) ->
  eventually (fun q => all_within (exactly b) (vector (values q) sizes)).
Proof.
  intros all signs bounded.
  eapply eventually_weaken.
  - apply (eventually_each (fun k q => within (Some (b k)) (eval (values q) (component sizes k)))
      (length sizes)).
    intros k.
    specialize (signs k).
    destruct (proj1 (within_cut _ _ _) (bounded k)) as [own sign].
    assert (is_named : named n (component sizes k) = true) by now apply forallb_nth.
    destruct (component sizes k); try discriminate; [| now apply eventually_always].
    apply eventually_reaches; [assumption |].
    intros odd.
    simpl in signs.
    rewrite odd in signs.
    auto.
  - intros q _ each k.
    apply within_cut.
    split; [| exact (proj2 (proj1 (within_cut _ _ _) (bounded k)))].
    destruct (le_lt_dec (length sizes) k); [| auto].
    unfold component.
    now rewrite nth_overflow.
Qed.

(** With ordinals, one proper vector serves all the terms of a sort. *)
Lemma closure_stage C a : transfinite = true ->
  exists b, all_within (exactly b) a /\ forall t, in_sort C a t -> stage C b t.
Proof.
  intros ordinals.
  destruct (choice (fun t b => all_within (exactly b) a /\ (in_sort C a t -> stage C b t)))
    as [own holds].
  { intros t.
    destruct (common_stage C a [t]) as (b & ? & all).
    simpl in all.
    eauto. }
  destruct (choice _ (fun k => least_upper_bound transfinite (fun t => own t k) ordinals))
    as [b bound].
  exists b.
  split.
  - intros k.
    destruct (a k) as [limit|] eqn:at_k; [| exact I].
    apply bound.
    intros t.
    pose proof (proj1 (holds t) k) as bounded.
    now rewrite at_k in bounded.
  - intros t member.
    apply (stage_monotone _ (own t)); [intros k; apply bound | now apply holds].
Qed.

Lemma eventually_same T :
  transfinite = true -> every (named n) T = true -> every is_rising T = true ->
  eventually (fun q => forall t, computable (values q) T t <-> computable v T t).
Proof.
  intros ordinals.
  induction T as [C sizes | A IHA B IHB]; simpl; intros all rising.
  - destruct (closure_stage C (vector v sizes) ordinals) as (b & bounded & serves).
    eapply eventually_weaken; [apply (eventually_above sizes b all); [| assumption] |].
    + intros k.
      unfold component.
      now rewrite forallb_nth.
    + intros q ? ? t.
      split; [now apply sort_monotone, vector_monotone |].
      exists b.
      auto.
  - split_checks.
    eapply eventually_both; [now apply IHA | now apply IHB |].
    intros q _ same_A same_B t.
    split; intros maps u argument; now apply same_B, maps, same_A.
Qed.

Lemma eventually_computable T t : input_allowed n T = true -> computable v T t ->
  eventually (fun q => computable (values q) T t).
Proof.
  intros [all allowed]%andb_prop holds.
  destruct T as [C sizes | A B].
  - destruct holds as (b & bounded & ?).
    eapply eventually_weaken; [apply (eventually_above sizes b all); [| assumption] |].
    + intros k.
      destruct (for_each_sound _ _ k Inf allowed) as [| missing]; [assumption |].
      unfold component.
      now rewrite missing.
    + intros q _ ?.
      now exists b.
  - destruct (bool_dec transfinite true) as [ordinals | finite%not_true_is_false].
    + rewrite ordinals in allowed.
      apply (eventually_weaken _ _ (eventually_same _ ordinals all allowed)).
      intros q _ same.
      now apply same.
    + rewrite finite in allowed.
      apply eventually_always.
      intros q.
      rewrite (computable_same is_inf _ v); auto.
      now intros [].
Qed.

End Eventually.

Section Continuity.
Context {P : proof} {Setting : setting}.

(** The arguments [us] of [f] are computable at [v], as far as they are [wanted]. *)
Definition supplies (wanted : input -> Prop) (f : nat) (v : nat -> value) (us : list term) :=
  Forall2 (fun i u => wanted i -> computable v (input_type i) u) (inputs (declared f)) us.

Lemma proper_sizes wanted f v us : usable (width (declared f)) v -> supplies wanted f v us ->
  exists p, all_within (values p) v /\ supplies wanted f (values p) us.
Proof.
  intros fit all.
  apply eventually_some.
  unfold supplies in *.
  pose proof (inputs_allowed f) as allowed.
  induction all as [| i u rest us first _ IH]; [now apply (eventually_always _ _ fit) |].
  simpl in allowed.
  eapply (eventually_both v (fun q => wanted i -> computable (values q) (input_type i) u));
    [| apply IH; auto | now constructor].
  destruct (classic (wanted i)); [| now apply (eventually_always _ _ fit)].
  eapply eventually_weaken; [apply (eventually_computable _ _ fit (input_type i) u) |]; auto.
Qed.

(** A constructor term lies within its symbol's output. *)
Lemma built_intro f v t : usable (width (declared f)) v ->
  head_of t = Some f -> supplies (fun i => accessible i = true) f v (arguments t) ->
  exists b, all_within (exactly b) (vector v (output (declared f))) /\
    built (target (declared f)) b t.
Proof.
  intros fit headed (p & bounded & all)%(proper_sizes _ _ _ _ fit).
  exists (fun k => match sigma_at (declared f) k with | Some e => compute (clamped p) e |
    None => floor_of (vector v (output (declared f)) k) end).
  split.
  - intros k.
    unfold exactly.
    destruct sigma_at as [e|] eqn:found; [| apply floor_within].
    destruct (sigma_checked _ _ _ found) as (_ & fits%(at_most_sound _ _ _ p) & sign).
    apply within_cut.
    split.
    + rewrite <- (eval_sigma _ _ _ p found).
      eapply within_trans; [exact fits | now apply eval_monotone].
    + intros not_positive%sign%(at_most_sound _ _ _ p).
      change (within (Some (compute (clamped p) e)) (Some (number 0))).
      now rewrite <- (eval_sigma _ _ _ p found).
  - intros g [again _].
    replace g with f by congruence.
    exists p.
    split; [| assumption].
    intros k e found.
    rewrite found, (eval_sigma _ _ _ p found).
    apply below_refl.
Qed.

End Continuity.
