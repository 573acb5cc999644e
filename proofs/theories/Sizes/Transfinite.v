(** * Sizes as ordinals: sums and maxima

    An expression is a maximum of sums of variables and ones. The comparison refuses products and
    differences, so that their meaning here plays no part. *)

From Sizecert Require Export Expressions Maxima Ordinals.

Definition countable := ordinal@{Set}.

Definition omax (a b : countable) : countable := osup (fun first : bool => if first then a else b).

(** A variable, or [None] for one. *)
Definition summand := option nat.

Definition total (p : nat -> countable) : list summand -> countable :=
  fold_right (fun s => oadd (match s with Some x => p x | None => oone end)) ozero.

Definition ones (n : N) : list summand := repeat None (N.to_nat n).

Definition ordinals : algebra.
Proof.
  refine {| proper := countable; below := ole; number n := total (fun _ => ozero) (ones n);
    sum := oadd; product := oadd; join := omax; minus a _ := a; floor _ := ozero |};
    eauto using ole_refl, ole_trans, oadd_monotone.
  - apply ozero_least.
  - intros a b.
    exact (osup_above (fun first : bool => if first then a else b) true).
  - intros a b.
    exact (osup_above (fun first : bool => if first then a else b) false).
  - intros.
    apply osup_least.
    now intros [].
  - intros a.
    induction a as [a IH] using (well_founded_ind olt_well_founded).
    constructor.
    intros b [_ successor].
    apply IH.
    eapply olt_ole; [apply oadd_one |].
    eapply ole_trans; [| exact successor].
    apply oadd_monotone; [apply ole_refl | apply (oadd_grows oone)].
Defined.

Lemma successor_least (a b : countable) : olt a b -> ole (oadd a (oadd oone ozero)) b.
Proof.
  revert b.
  induction a as [a IH] using (well_founded_ind olt_well_founded).
  intros b less.
  apply oadd_least.
  - intros x.
    eapply ole_olt; [apply IH; apply child_olt | exact less].
  - intros [[] | []].
    eapply ole_olt; [| exact less].
    eapply ole_trans; [| apply (oadd_zero a)].
    apply oadd_monotone; [apply ole_refl | apply (oadd_zero ozero)].
Qed.

Definition same_summand (s t : summand) : bool :=
  match s, t with
  | Some x, Some y => x =? y
  | None, None => true
  | _, _ => false
  end.

Fixpoint without (s : summand) (l : list summand) : option (list summand) :=
  match l with
  | [] => None
  | t :: l => if same_summand s t then Some l else option_map (cons t) (without s l)
  end.

Fixpoint included (l m : list summand) : bool :=
  match l with
  | [] => true
  | s :: l => match without s m with Some m => included l m | None => false end
  end.

Fixpoint sums (e : size) : option (list (list summand)) :=
  match e with
  | Unknown x => Some [[Some x]]
  | Number n => Some [ones n]
  | Sum a b =>
      match sums a, sums b with
      | Some ps, Some qs => Some (pairwise included (@app _) ps qs)
      | _, _ => None
      end
  | Max a b =>
      match sums a, sums b with
      | Some ps, Some qs => Some (prune included (ps ++ qs))
      | _, _ => None
      end
  | Inf | Product _ _ | Minus _ _ => None
  end.

Definition transfinite_at_most (a b : size) : bool :=
  match sums a, sums b with
  | Some ps, Some qs => all_covered included ps qs
  | _, _ => false
  end.

Section Soundness.
Variable p : nat -> countable.

Lemma without_sound s l : forall m, without s l = Some m -> ole (total p (s :: m)) (total p l).
Proof.
  induction l as [|t l IH]; cbn [without]; unfold option_map; intros m found; [discriminate |].
  follow found; injection found as <-.
  - replace t with s; [apply ole_refl |].
    destruct s, t; try easy.
    f_equal.
    now apply Nat.eqb_eq.
  - eapply ole_trans; [apply oadd_swaps |].
    apply oadd_monotone; [apply ole_refl | now apply IH].
Qed.

Lemma included_sound l : forall m, included l m = true -> ole (total p l) (total p m).
Proof.
  induction l as [|s l IH]; cbn [included]; intros m checked; [apply ozero_least |].
  follow checked.
  eapply ole_trans; [| eapply without_sound; eassumption].
  apply oadd_monotone; [apply ole_refl | now apply IH].
Qed.

Lemma total_append l m :
  ole (total p (l ++ m)) (oadd (total p l) (total p m)) /\
  ole (oadd (total p l) (total p m)) (total p (l ++ m)).
Proof.
  induction l as [|s l [up down]]; cbn [app total fold_right]; split.
  - eapply ole_trans; [apply oadd_grows | apply oadd_commutes].
  - eapply ole_trans; [apply oadd_commutes | apply oadd_zero].
  - eapply ole_trans; [| apply oadd_associates_back].
    apply oadd_monotone; [apply ole_refl | exact up].
  - eapply ole_trans; [apply oadd_associates |].
    apply oadd_monotone; [apply ole_refl | exact down].
Qed.

Lemma total_ones n : total p (ones n) = @number ordinals n.
Proof.
  unfold number, ordinals, ones.
  induction (N.to_nat n); [easy |].
  cbn.
  now f_equal.
Qed.

Lemma sums_sound e : forall ps,
  sums e = Some ps -> greatest ole (total p) ps (@compute ordinals p e).
Proof.
  induction e; cbn [sums]; intros ps found; try discriminate; follow found; injection found as <-;
    cbn [compute].
  - apply greatest_single; [apply oadd_zero | apply oadd_grows].
  - apply greatest_single; rewrite total_ones; apply ole_refl.
  - eapply (greatest_pairwise _ _ _ ole_trans included_sound); eauto; intros.
    + eapply ole_trans; [apply total_append | now apply oadd_monotone].
    + eapply ole_trans; [| apply total_append].
      now apply oadd_monotone.
  - eapply (greatest_union _ _ _ ole_trans included_sound); eauto.
    + apply (@join_left ordinals).
    + apply (@join_right ordinals).
    + destruct (ole_or_above (@compute ordinals p e1) (@compute ordinals p e2)) as [? | ?%olt_weak];
        [right | left]; apply (@join_least ordinals); auto; apply ole_refl.
Qed.

Lemma transfinite_at_most_sound a b :
  transfinite_at_most a b = true -> ole (@compute ordinals p a) (@compute ordinals p b).
Proof.
  unfold transfinite_at_most.
  intros checked.
  follow checked.
  eapply (all_covered_sound _ _ _ ole_trans included_sound); [| | exact checked];
    now apply sums_sound.
Qed.

End Soundness.
