(** * Sizes as integers: sums, products, maxima and subtraction

    An expression is a maximum of polynomials with integer coefficients, which are those of Coq's
    own [micromega]. They are compared coefficient by coefficient, with each falling variable
    written as the opposite of one that is at least 0. *)

From Coq Require Import ZArith EnvRing OrderedRing RingMicromega ZMicromega.
From Sizecert Require Export Expressions Maxima.

Local Open Scope Z_scope.

(** Only sizes that are at least 0 are multiplied. *)
Definition integers : algebra.
Proof.
  refine {| proper := Z; below := Z.le; number := Z.of_N; sum := Z.add;
    product a b := Z.max a 0 * Z.max b 0; join := Z.max; minus a n := a - Z.of_N n;
    floor a := Z.min a 0 |}; try (intros; lia).
  - intros.
    apply Z.mul_le_mono_nonneg; lia.
  - apply (well_founded_lt_compat _ Z.to_nat).
    lia.
Defined.

Fixpoint nonnegative (p : Pol Z) : bool :=
  match p with
  | Pc c => 0 <=? c
  | Pinj _ p => nonnegative p
  | PX p _ q => nonnegative p && nonnegative q
  end.

Definition covered (p q : Pol Z) : bool := nonnegative (psub q p).

Definition multiply : Pol Z -> Pol Z -> Pol Z := Pmul 0 1 Z.add Z.mul Zeq_bool.

Definition atom (x : nat) : PExpr Z :=
  let X := PEX (Pos.of_succ_nat x) in if Nat.even x then X else PEopp X.

(** A product of two differences has no normal form. *)
Fixpoint normal_form (e : size) : option (list (Pol Z)) :=
  match e with
  | Unknown x => Some [normZ (atom x)]
  | Inf => None
  | Number n => Some [Pc (Z.of_N n)]
  | Sum a b =>
      match normal_form a, normal_form b with
      | Some ps, Some qs => Some (pairwise covered padd ps qs)
      | _, _ => None
      end
  | Product a b =>
      match normal_form a, normal_form b with
      | Some ps, Some qs =>
          if existsb nonnegative ps && existsb nonnegative qs &&
             (forallb nonnegative ps || forallb nonnegative qs)
          then Some (pairwise covered multiply ps qs)
          else None
      | _, _ => None
      end
  | Max a b =>
      match normal_form a, normal_form b with
      | Some ps, Some qs => Some (prune covered (ps ++ qs))
      | _, _ => None
      end
  | Minus a n =>
      match normal_form a with
      | Some ps => Some (pairwise covered padd ps [Pc (- Z.of_N n)])
      | None => None
      end
  end.

Definition finite_at_most (a b : size) : bool :=
  match normal_form a, normal_form b with
  | Some ps, Some qs => all_covered covered ps qs
  | _, _ => false
  end.

Lemma nonnegative_sound p : forall env,
  (forall x, 0 <= env x) -> nonnegative p = true -> 0 <= eval_pol env p.
Proof.
  unfold eval_pol, RingMicromega.eval_pol.
  induction p as [c | j p IH | p IHp power q IHq]; simpl; intros env positive checked.
  - lia.
  - apply IH; [intros x; apply positive | assumption].
  - split_checks.
    apply Z.add_nonneg_nonneg; [apply Z.mul_nonneg_nonneg |].
    + auto.
    + specialize (positive 1%positive).
      unfold Env.hd, Env.nth.
      induction power; simpl; auto using Z.mul_nonneg_nonneg.
    + apply IHq; [intros x; apply positive | assumption].
Qed.

Lemma eval_multiply env p q : eval_pol env (multiply p q) = eval_pol env p * eval_pol env q.
Proof.
  apply (Pmul_ok (SORsetoid Zsor) (Rops_wd Zsor)
    (Rth_ARth (SORsetoid Zsor) (Rops_wd Zsor) (SORrt Zsor)) (SORrm ZSORaddon)).
Qed.

Section Soundness.
Variable p : nat -> Z.
Hypothesis signs : @admissible integers p.

Let env (x : positive) : Z := Z.abs (p (pred (Pos.to_nat x))).
Let is_greatest := greatest Z.le (eval_pol env).

Lemma nonnegative_here q : nonnegative q = true -> 0 <= eval_pol env q.
Proof.
  apply nonnegative_sound.
  unfold env.
  lia.
Qed.

Lemma covered_sound q r : covered q r = true -> eval_pol env q <= eval_pol env r.
Proof.
  intros difference%nonnegative_here.
  rewrite eval_pol_sub in difference.
  lia.
Qed.

Lemma greatest_constant c : is_greatest [Pc c] c.
Proof. now apply greatest_single. Qed.

Lemma greatest_sum ps qs a b :
  is_greatest ps a -> is_greatest qs b -> is_greatest (pairwise covered padd ps qs) (a + b).
Proof.
  intros left right.
  apply (greatest_pairwise _ _ _ Z.le_trans covered_sound _ _ _ _ _ _ left right); intros;
    rewrite eval_pol_add; lia.
Qed.

Lemma greatest_max ps qs a b :
  is_greatest ps a -> is_greatest qs b -> is_greatest (prune covered (ps ++ qs)) (Z.max a b).
Proof.
  intros left right.
  apply (greatest_union _ _ _ Z.le_trans covered_sound _ _ _ _ _ left right); lia.
Qed.

Lemma greatest_product ps qs a b : is_greatest ps a -> is_greatest qs b -> 0 <= a -> 0 <= b ->
  forallb nonnegative ps || forallb nonnegative qs = true ->
  is_greatest (pairwise covered multiply ps qs) (a * b).
Proof.
  intros left right ? ? either%orb_prop.
  apply (greatest_pairwise _ _ _ Z.le_trans covered_sound _ _ _ _ _ _ left right); intros q r;
    rewrite eval_multiply; [| nia].
  intros in_ps in_qs.
  destruct either as [all | all].
  - pose proof (nonnegative_here _ (forallb_In _ _ _ all in_ps)).
    nia.
  - pose proof (nonnegative_here _ (forallb_In _ _ _ all in_qs)).
    nia.
Qed.

Lemma greatest_nonnegative ps a : is_greatest ps a -> existsb nonnegative ps = true -> 0 <= a.
Proof.
  intros [upper _] (q & ?%upper & ?%nonnegative_here)%existsb_exists.
  lia.
Qed.

Lemma eval_atom x : eval_pol env (normZ (atom x)) = p x.
Proof.
  rewrite <- eval_pol_norm.
  specialize (signs x).
  unfold atom.
  destruct (Nat.even x); unfold eval_expr, env; simpl in *; unfold Env.nth;
    rewrite SuccNat2Pos.pred_id; lia.
Qed.

Lemma normal_form_sound e : forall ps,
  normal_form e = Some ps -> is_greatest ps (@compute integers p e).
Proof.
  induction e; cbn [normal_form]; intros ps found; try discriminate; follow found;
    injection found as <-; cbn [compute integers sum product join minus number].
  - rewrite <- eval_atom.
    now apply greatest_single.
  - apply greatest_constant.
  - auto using greatest_sum.
  - split_checks.
    specialize (IHe1 _ eq_refl).
    specialize (IHe2 _ eq_refl).
    rewrite !Z.max_l; [apply greatest_product | ..]; eauto using greatest_nonnegative.
  - auto using greatest_max.
  - rewrite <- Z.add_opp_r.
    auto using greatest_sum, greatest_constant.
Qed.

Lemma finite_at_most_sound a b :
  finite_at_most a b = true -> @compute integers p a <= @compute integers p b.
Proof.
  unfold finite_at_most.
  intros checked.
  follow checked.
  eapply (all_covered_sound _ _ _ Z.le_trans covered_sound); [| | exact checked];
    now apply normal_form_sound.
Qed.

End Soundness.
