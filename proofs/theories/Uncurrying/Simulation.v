(** * Each step of the old system is at least one between normal forms

    The normal form of a term depends on the arguments that its context gives it. So the claim is
    made for a term under any list of frames, and a rule is lengthened for as long as a frame could
    be absorbed into its left side. *)

From Sizecert Require Export Frames.

Section Simulation.
Context {U : uncurrying}.

(** The rule and its lengthenings are among the new ones. [x] and later variables are fresh. *)
Fixpoint covered (is_new : term -> term -> bool) (fuel x : nat) (l r : term) : bool :=
  rigid l && is_new (normal l) (normal r) &&
  match head_of (normal l), successor (normal l), fuel with
  | Some _, None, _ => is_settled (normal l)
  | _, Some _, S fuel => covered is_new fuel (S x) (explicit l (Var x)) (explicit r (Var x))
  | _, _, _ => false
  end.

Hypothesis others :
  forall f count g, In (f, count, g) successors -> f <> application /\ g <> application.
Variable R : term -> term -> Prop.
Hypothesis absorbing_rules : forall f count g, In (f, count, g) successors ->
  R (fst (absorbing f count g)) (snd (absorbing f count g)).

Lemma application_has_no_entry : entry application = None.
Proof.
  destruct entry as [[[f count] g]|] eqn:found; [| reflexivity].
  now apply find_some in found as [[? _]%others ?%Nat.eqb_eq].
Qed.

Lemma settled_explicit t u : is_settled (explicit t u) = true.
Proof.
  unfold is_settled.
  simpl.
  now rewrite application_has_no_entry, orb_true_r.
Qed.

(** What is settled stays so with more arguments, and so does what has a successor. *)
Lemma settled_applied t u : is_settled t = true \/ successor t <> None ->
  waiting t = None /\ is_settled (App t u) = true.
Proof.
  intros either.
  split.
  - destruct waiting as [x|] eqn:found; [| reflexivity].
    apply waiting_spec in found as ->.
    unfold is_settled, successor in either.
    simpl in either.
    rewrite Nat.eqb_refl, application_has_no_entry in either.
    now destruct either.
  - unfold is_settled, successor in *.
    cbn [head_of arguments].
    rewrite app_length.
    cbn [length].
    destruct (head_of t) as [f|]; [| reflexivity].
    destruct (f =? application) eqn:same; cbn [negb orb] in *.
    + apply Nat.eqb_eq in same as ->.
      rewrite application_has_no_entry, andb_true_r, Nat.leb_le in *.
      destruct either; [lia | easy].
    + destruct (entry f) as [[[? count] g]|]; [| reflexivity].
      apply Nat.ltb_lt.
      destruct either as [?%Nat.ltb_lt | absorbs]; [lia |].
      destruct (Nat.eqb_spec (length (arguments t)) count); [lia | easy].
Qed.

(** The normal form of [t] has a step to a term with the normal form of [u]. *)
Definition advances (t u : term) : Prop := exists w, step R (normal t) w /\ normal w = normal u.

Definition always_advances (t u : term) : Prop := forall K, advances (framed K t) (framed K u).

Lemma advances_directly t u y : waiting (normal t) = None -> advances t u ->
  normal (App t y) = App (normal t) (normal y) /\ advances (App t y) (App u y).
Proof.
  intros raw (w & ? & same).
  unfold advances.
  cbn [normal].
  unfold apply_to at 1 2.
  rewrite raw.
  split; [reflexivity |].
  exists (App w (normal y)).
  simpl.
  rewrite same, normal_twice; auto.
Qed.

Lemma advances_explicitly t u y : successor (normal t) = None -> advances t u ->
  is_settled (normal (explicit t y)) = true /\ advances (explicit t y) (explicit u y).
Proof.
  intros raw (w & ? & same).
  unfold advances.
  rewrite !normal_explicit.
  unfold absorb at 1 2.
  rewrite raw.
  split; [apply settled_explicit |].
  exists (explicit w (normal y)).
  rewrite normal_explicit, same, normal_twice; unfold explicit; auto.
Qed.

Lemma settled_advances K : forall t u,
  is_settled (normal t) = true -> advances t u -> advances (framed K t) (framed K u).
Proof.
  induction K as [|[y | y] K IH]; intros t u settled first; [assumption | |].
  - destruct (settled_applied (normal t) (normal y)) as [raw still]; [auto |].
    destruct (advances_directly t u y raw first) as [same ?].
    apply IH; [| assumption].
    cbn [enclose].
    now rewrite same.
  - now apply IH; apply (advances_explicitly t u y (settled_no_successor _ settled)).
Qed.

(** ** A step inside an argument *)

Lemma inner_spine t u : inner R t u ->
  step R t u /\ successor t = successor u /\
  forall g, inner R (applied (Sym g) (arguments t)) (applied (Sym g) (arguments u)).
Proof.
  intros inside.
  repeat split.
  - induction inside; auto.
  - apply successor_same; [symmetry; now apply (inner_head R) |].
    induction inside; simpl; rewrite !app_length; auto.
  - intros g.
    induction inside; simpl; rewrite !applied_last; now constructor.
Qed.

Lemma normal_absorb x y : normal (absorb x y) = absorb (normal x) (normal y).
Proof.
  rewrite <- apply_waiting, <- (subst_identity (apply_to _ _)), normal_apply_to, subst_identity
    by assumption.
  apply normal_explicit.
Qed.

Lemma absorb_not_waiting x y : waiting (absorb x y) = None.
Proof.
  unfold absorb.
  destruct successor as [g|] eqn:next; [| reflexivity].
  destruct (successor_spec _ _ next) as (f & _ & [_ ?]%others).
  destruct waiting eqn:found; [| reflexivity].
  apply waiting_spec, (f_equal head_of) in found.
  rewrite head_applied in found.
  now injection found.
Qed.

Lemma inner_advances K : forall t u w, waiting (normal t) = None ->
  inner R (normal t) w -> normal w = normal u -> advances (framed K t) (framed K u).
Proof.
  induction K as [|[y | y] K IH]; intros t u w raw inside same;
    destruct (inner_spine _ _ inside) as (stepped & next & others_too).
  - now exists w.
  - apply (IH _ _ (App w (normal y))); cbn [enclose normal]; unfold apply_to at 1; rewrite ?raw.
    + now destruct inside.
    + now constructor.
    + rewrite same, normal_twice by assumption.
      reflexivity.
  - apply (IH _ _ (absorb w (normal y))); cbn [enclose]; rewrite normal_explicit.
    + apply absorb_not_waiting.
    + unfold absorb.
      rewrite <- next.
      destruct (successor (normal t)).
      * rewrite !applied_last.
        now constructor.
      * now apply inner_earlier, inner_last.
    + now rewrite normal_absorb, same, normal_twice.
Qed.

Lemma argument_advances a b b' : always_advances b b' -> always_advances (App a b) (App a b').
Proof.
  intros inside K.
  destruct (inside []) as (w & stepped & same).
  simpl in stepped, same.
  assert (twice := normal_twice others).
  destruct (waiting (normal a)) as [x|] eqn:found.
  { apply waiting_spec in found.
    apply (inner_advances K _ _ (absorb x w)); cbn [normal]; rewrite found, !apply_waiting.
    - apply absorb_not_waiting.
    - unfold absorb.
      destruct successor; rewrite ?applied_last; now constructor.
    - rewrite normal_absorb, same.
      f_equal.
      pose proof (twice a) as fixed.
      rewrite found in fixed.
      now injection fixed. }
  assert (raw : forall y, normal (App a y) = App (normal a) (normal y))
    by (intros y; cbn [normal]; unfold apply_to; now rewrite found).
  assert (ends : normal (App (normal a) w) = normal (App a b')) by (simpl; now rewrite twice, same).
  destruct (waiting (normal (App a b))) as [x|] eqn:outer.
  2: { apply (inner_advances K _ _ (App (normal a) w)); auto.
    rewrite raw.
    now constructor. }
  (* The step is in the function that [application] is given. *)
  apply waiting_spec in outer.
  rewrite raw in outer.
  injection outer as is_application _.
  assert (first : advances (App a b) (App a b')) by (exists (App (normal a) w); rewrite raw; auto).
  assert (a = Sym application) as ->.
  { destruct a; try easy.
    simpl in is_application.
    unfold apply_to, absorb in is_application.
    destruct (waiting (normal a1)); [destruct successor; rewrite ?applied_last in * |]; easy. }
  destruct K as [|[y | y] K]; [assumption | exact (inside (Explicitly y :: K)) |].
  assert (none : successor (normal (App (Sym application) b)) = None)
    by (unfold successor; simpl; now rewrite application_has_no_entry).
  now apply (settled_advances K); apply (advances_explicitly _ _ y none first).
Qed.

(** ** A step by a rule *)

Variable is_new : term -> term -> bool.
Hypothesis is_new_sound : forall l r, is_new l r = true -> R l r.

Lemma rule_advances K : forall fuel x l r s, covered is_new fuel x l r = true ->
  (forall n, In n (free l ++ free r) -> n < x) ->
  advances (framed K (subst s l)) (framed K (subst s r)).
Proof.
  induction K as [|outer K IH]; intros fuel x l r s checked scoped.
  all: assert (both : rigid l && is_new (normal l) (normal r) = true)
    by (destruct fuel; now apply andb_prop in checked).
  all: apply andb_prop in both as [exact%(normal_rigid s) rule%is_new_sound].
  all: assert (first : advances (subst s l) (subst s r))
    by (exists (subst (fun n => normal (s n)) (normal r));
    rewrite exact, normal_instance by assumption; split;
    [auto | apply normal_values; auto using normal_twice]).
  { assumption. }
  assert (cases : exists f, head_of (normal l) = Some f /\
    (is_settled (normal l) = true \/ successor (normal l) <> None /\
    covered is_new (pred fuel) (S x) (explicit l (Var x)) (explicit r (Var x)) = true)).
  { destruct fuel; apply andb_prop in checked as [_ checked];
      destruct (head_of (normal l)) eqn:headed, (successor (normal l)) eqn:next; try discriminate;
      eauto; [| unfold successor in next; now rewrite headed in next].
    eexists.
    split; [reflexivity | now right]. }
  destruct cases as (f & headed & [settled | [absorbs longer]]).
  { apply settled_advances; [| assumption].
    now erewrite exact, is_settled_subst by eauto. }
  destruct outer as [y | y].
  - destruct (settled_applied (normal (subst s l)) (normal y)) as [raw settled].
    { right.
      now erewrite exact, successor_subst by eauto. }
    destruct (advances_directly _ _ y raw first) as [same ?].
    apply (settled_advances K); [| assumption].
    cbn [enclose].
    now rewrite same.
  - set (q n := if n =? x then y else s n).
    assert (instance : forall t, incl (free t) (free l ++ free r) ->
      explicit (subst s t) y = subst q (explicit t (Var x))).
    { intros t among.
      unfold explicit.
      simpl.
      unfold q at 2.
      rewrite Nat.eqb_refl.
      do 2 f_equal.
      apply subst_same.
      intros n ?%among%scoped.
      unfold q.
      destruct (Nat.eqb_spec n x); [lia | easy]. }
    cbn [framed fold_left enclose].
    rewrite !instance by auto using incl_appl, incl_appr, incl_refl.
    apply (IH _ _ _ _ q longer).
    intros n.
    specialize (scoped n).
    simpl.
    rewrite !in_app_iff in *.
    simpl.
    intuition lia.
Qed.

Theorem step_advances (old : term -> term -> Prop) t u :
  (forall l r, old l r -> exists fuel x,
     covered is_new fuel x l r = true /\ forall n, In n (free l ++ free r) -> n < x) ->
  step old t u -> always_advances t u.
Proof.
  intros all.
  induction 1 as [A t u | l r s rule | t t' u _ IH | | A t t' _ IH].
  - intros K.
    apply settled_advances; [reflexivity |].
    exists (subst (push (normal u) Var) (normal t)).
    split; [constructor |].
    rewrite normal_instance by assumption.
    apply normal_values; [assumption |].
    intros []; simpl; auto using normal_twice.
  - intros K.
    destruct (all _ _ rule) as (fuel & x & ? & ?).
    eauto using rule_advances.
  - intros K.
    exact (IH (Directly u :: K)).
  - now apply argument_advances.
  - intros K.
    apply settled_advances; [reflexivity |].
    destruct (IH []) as (w & ? & same).
    exists (Lam A w).
    simpl in *.
    split; [auto | now f_equal].
Qed.

End Simulation.
