(** * What is computable at infinite sizes is so at proper ones

    This is what lets a measure shrink: the sizes of a call's arguments may be taken proper. *)

From Coq Require Import ClassicalEpsilon.
From Sizecert Require Export Subtyping.

Section Continuity.
Context {P : proof} {Setting : setting}.

(** [Q] holds of all proper sizes within [v] that are large enough. *)
Definition eventually (v : nat -> value) (Q : (nat -> proper) -> Prop) : Prop :=
  exists p, all_within (values p) v /\
    forall q, (forall x, below (p x) (q x)) -> all_within (values q) v -> Q q.

Lemma eventually_always v (Q : _ -> Prop) : (forall q, Q q) -> eventually v Q.
Proof. exists (fun _ => number 0). split; [intros x; apply zero_within | auto]. Qed.

Lemma eventually_both v (Q1 Q2 Q : _ -> Prop) :
  eventually v Q1 -> eventually v Q2 ->
  (forall q, all_within (values q) v -> Q1 q -> Q2 q -> Q q) -> eventually v Q.
Proof.
  intros (p1 & ? & first) (p2 & ? & second) follows.
  exists (join_all p1 p2). split; [now apply join_all_within |]. intros q large ?.
  apply follows; [| apply first | apply second]; eauto using below_trans, join_left, join_right.
Qed.

Lemma eventually_weaken v (Q1 Q : _ -> Prop) :
  eventually v Q1 -> (forall q, all_within (values q) v -> Q1 q -> Q q) -> eventually v Q.
Proof. intros holds ?. apply (eventually_both _ _ _ _ holds holds). auto. Qed.

Lemma eventually_above v n sizes : forall b, forallb (named n) sizes = true ->
  all_within (values b) (vector v sizes) ->
  eventually v (fun q => all_within (values b) (vector (values q) sizes)).
Proof.
  induction sizes as [|e sizes IH]; intros b all bounded.
  - apply eventually_always. now intros q [].
  - apply andb_prop in all as [first rest].
    apply (eventually_both v (fun q => within (Some (b 0)) (eval (values q) e))
             (fun q => all_within (values (fun k => b (S k))) (vector (values q) sizes))).
    + destruct e as [x | | | | | |]; try discriminate; [| now apply eventually_always].
      exists (fun y => if y =? x then b 0 else number 0). split.
      * intros y. unfold values.
        destruct (Nat.eqb_spec y x) as [-> |]; [exact (bounded 0) | apply zero_within].
      * intros q large _. specialize (large x). now rewrite Nat.eqb_refl in large.
    + apply IH; [assumption |]. intros k. exact (bounded (S k)).
    + intros q _ here later [|k]; [exact here | exact (later k)].
Qed.

(** With ordinals, one proper vector serves all the terms of a sort. *)
Lemma closure_stage C a : transfinite = true ->
  exists b, all_within (values b) a /\ forall t, in_sort C a t -> stage C b t.
Proof.
  intros ordinals.
  destruct (choice (fun t b => all_within (values b) a /\ (in_sort C a t -> stage C b t)))
    as [own holds].
  { intros t. destruct (common_stage C a [t]) as (b & ? & all). simpl in all. eauto. }
  destruct (choice _ (fun k => least_upper_bound transfinite (fun t => own t k) ordinals))
    as [b bound].
  exists b. split.
  - intros k. destruct (a k) as [limit|] eqn:at_k; [| exact I].
    apply bound. intros t. pose proof (proj1 (holds t) k) as bounded. now rewrite at_k in bounded.
  - intros t member. apply (stage_monotone _ (own t)); [intros k; apply bound | now apply holds].
Qed.

Lemma eventually_same v n T : transfinite = true -> every (named n) T = true ->
  eventually v (fun q => forall t, computable (values q) T t <-> computable v T t).
Proof.
  intros ordinals. induction T as [C sizes | A IHA B IHB]; simpl; intros all.
  - destruct (closure_stage C (vector v sizes) ordinals) as (b & bounded & serves).
    apply (eventually_weaken _ _ _ (eventually_above v n sizes b all bounded)).
    intros q ? ? t. split.
    + apply sort_monotone. intros k. now apply eval_monotone.
    + exists b. auto.
  - apply andb_prop in all as [domain%IHA codomain%IHB].
    apply (eventually_both _ _ _ _ domain codomain).
    intros q _ same_A same_B t. split; intros maps u argument; now apply same_B, maps, same_A.
Qed.

Lemma eventually_computable v n T t : input_allowed n T = true -> computable v T t ->
  eventually v (fun q => computable (values q) T t).
Proof.
  intros [all [[direct | ordinals]%orb_prop | constant]%orb_prop]%andb_prop holds.
  - destruct T as [C sizes |]; [| discriminate]. destruct holds as (b & bounded & ?).
    apply (eventually_weaken _ _ _ (eventually_above v n sizes b all bounded)).
    intros q _ ?. now exists b.
  - apply (eventually_weaken _ _ _ (eventually_same v n T ordinals all)).
    intros q _ same. now apply same.
  - apply eventually_always. intros q.
    rewrite (computable_same is_inf _ v); auto. now intros [].
Qed.

(** The arguments [us] of [f] are computable at [v], as far as they are [wanted]. *)
Definition supplies (wanted : input -> Prop) (f : nat) (v : nat -> value) (us : list term) :=
  Forall2 (fun i u => wanted i -> computable v (input_type i) u) (inputs (declared f)) us.

Lemma proper_sizes wanted f v us : supplies wanted f v us ->
  exists p, all_within (values p) v /\ supplies wanted f (values p) us.
Proof.
  intros all.
  enough (eventually v (fun q => supplies wanted f (values q) us)) as (p & ? & large)
    by eauto 6 using below_refl.
  unfold supplies in *. pose proof (inputs_allowed f) as allowed.
  induction all as [| i u rest us first _ IH]; [now apply eventually_always |]. simpl in allowed.
  eapply (eventually_both v (fun q => wanted i -> computable (values q) (input_type i) u));
    [| apply IH; auto | now constructor].
  destruct (classic (wanted i)); [| now apply eventually_always].
  eapply eventually_weaken; [apply (eventually_computable v (width (declared f)) (input_type i) u) |];
    auto.
Qed.

(** A constructor term lies within its symbol's output. *)
Lemma built_intro f v t :
  head_of t = Some f -> supplies (fun i => accessible i = true) f v (arguments t) ->
  exists b, all_within (values b) (vector v (output (declared f))) /\
    built (target (declared f)) b t.
Proof.
  intros headed (p & bounded & all)%proper_sizes.
  exists (fun k => compute p (sigma_at (declared f) k)). split.
  - intros k. unfold values at 1.
    rewrite <- (eval_finite _ (values p) p _ (sigma_finite f k)) by reflexivity.
    eapply within_trans; [apply (vector_at_most_sound _ _ p (sigma_below_output f) k) |].
    now apply eval_monotone.
  - intros g [again _]. replace g with f by congruence. eauto using below_refl.
Qed.

End Continuity.
