(** * Explicit application: at some function types, [t u] is written [ap t u]

    The translation follows the typing of a term. Substitution keeps simple types, so the two
    commute. *)

From Sizecert Require Export Systems.

Section Translation.
Variables (old : system) (D : declarations).

(** The symbol that applies the functions of a type, if there is one. *)
Variable applier : type -> option nat.

(** The application of a function of the type [T], which [lacks] some declared arguments. *)
Definition written_application (T : type) (lacks : nat) (t u : term) : term :=
  match lacks, applier T with
  | 0, Some ap => App (App (Sym ap) t) u
  | _, _ => App t u
  end.

(** [translates G t A lacks t']: [t] has the type [A], obeys the arities but that it [lacks] some
    arguments, and is written [t']. *)
Inductive translates (G : list type) : term -> type -> nat -> term -> Prop :=
| translates_var n A : nth_error G n = Some A -> translates G (Var n) A 0 (Var n)
| translates_sym f A : nth_error (signature old) f = Some A ->
    translates G (Sym f) A (nth f (symbol_arities D) 0) (Sym f)
| translates_app t u A B k t' u' : translates G t (Arrow A B) k t' -> translates G u A 0 u' ->
    translates G (App t u) B (pred k) (written_application (Arrow A B) k t' u')
| translates_lam A t B t' : translates (A :: G) t B 0 t' ->
    translates G (Lam A t) (Arrow A B) 0 (Lam A t').

Fixpoint translate (G : list type) (t : term) : option (type * nat * term) :=
  match t with
  | Var n => option_map (fun A => (A, 0, t)) (nth_error G n)
  | Sym f => option_map (fun A => (A, nth f (symbol_arities D) 0, t)) (nth_error (signature old) f)
  | App t u =>
      match translate G t, translate G u with
      | Some (Arrow A B, k, t'), Some (A', 0, u') =>
          if same_type A' A then Some (B, pred k, written_application (Arrow A B) k t' u') else None
      | _, _ => None
      end
  | Lam A t =>
      match translate (A :: G) t with
      | Some (B, 0, t') => Some (Arrow A B, 0, Lam A t')
      | _ => None
      end
  end.

Lemma translate_sound t : forall G A k t', translate G t = Some (A, k, t') -> translates G t A k t'.
Proof.
  induction t; simpl; unfold option_map; intros G A k t' found; follow found;
    injection found as <- <- <-; subst; constructor; auto.
  apply same_type_eq in Heqb as <-.
  auto.
Qed.

Lemma translates_inversion G t B j w : translates G t B j w ->
  match t with
  | Var n => nth_error G n = Some B /\ j = 0 /\ w = t
  | Sym f => nth_error (signature old) f = Some B /\ j = nth f (symbol_arities D) 0 /\ w = t
  | App t u => exists A k t' u', translates G t (Arrow A B) k t' /\ translates G u A 0 u' /\
      j = pred k /\ w = written_application (Arrow A B) k t' u'
  | Lam A t => exists C t', translates (A :: G) t C 0 t' /\ B = Arrow A C /\ j = 0 /\ w = Lam A t'
  end.
Proof. destruct 1; eauto 9. Qed.

Lemma translates_unique G t A k t' : translates G t A k t' ->
  forall B j u', translates G t B j u' -> (A, k, t') = (B, j, u').
Proof.
  induction 1 as [| | G t u A B k t' u' _ IHt _ IHu | G A t B t' _ IH];
    intros C j w other%translates_inversion.
  - intuition congruence.
  - intuition congruence.
  - destruct other as (? & ? & ? & ? & function%IHt & argument%IHu & -> & ->).
    congruence.
  - destruct other as (? & ? & body%IH & -> & -> & ->).
    congruence.
Qed.

Lemma translation_exists G t A : typed old G t A ->
  forall given, obeys D given t -> exists k t', k <= given /\ translates G t A k t'.
Proof.
  induction 1 as [| | G t u A B _ IHt _ IHu | G t A B _ IH]; simpl; intros given obedient.
  - eauto 6 using translates_var, Nat.le_0_l.
  - eauto using translates_sym.
  - destruct obedient as [(k & t' & ? & ?)%IHt (j & u' & ->%Nat.le_0_r & ?)%IHu].
    do 2 eexists.
    split; [| econstructor; eassumption].
    lia.
  - apply IH in obedient as (k & t' & ->%Nat.le_0_r & ?).
    eauto 6 using translates_lam, Nat.le_0_l.
Qed.

Lemma whole_translation_exists G t A :
  typed old G t A -> obeys D 0 t -> exists t', translates G t A 0 t'.
Proof.
  intros well_typed (k & t' & ->%Nat.le_0_r & ?)%(translation_exists _ _ _ well_typed).
  eauto.
Qed.

Lemma written_application_subst s T k t u :
  subst s (written_application T k t u) = written_application T k (subst s t) (subst s u).
Proof.
  unfold written_application.
  now destruct k, applier.
Qed.

Lemma translates_rename G t A k t' : translates G t A k t' -> forall H r,
  (forall n B, nth_error G n = Some B -> nth_error H (r n) = Some B) ->
  translates H (rename r t) A k (rename r t').
Proof.
  induction 1 as [| | | G A t B t' _ IH]; intros H' r keeps; try (constructor; auto; fail).
  - rewrite (rename_as_subst _ (written_application _ _ _ _)), written_application_subst,
      <- !rename_as_subst.
    constructor; auto.
  - constructor.
    apply IH.
    intros [|n]; simpl; auto.
Qed.

(** The values [s] of the variables of [G] live in [H], and are written [s']. *)
Definition translates_values (G H : list type) (s s' : nat -> term) : Prop :=
  forall n A, nth_error G n = Some A -> translates H (s n) A 0 (s' n).

Lemma values_under_binder A G H s s' : translates_values G H s s' ->
  translates_values (A :: G) (A :: H) (under_binder s) (under_binder s').
Proof.
  intros values [|n] B found; [now constructor |].
  apply (translates_rename H); auto.
Qed.

Lemma translates_subst G t A k t' : translates G t A k t' ->
  forall H s s', translates_values G H s s' -> translates H (subst s t) A k (subst s' t').
Proof.
  induction 1; intros H' s s' values; rewrite ?written_application_subst; simpl;
    [auto | constructor; auto using values_under_binder ..].
Qed.

Lemma translates_instance {G H s s' t A k t' B j w} :
  translates G t A k t' -> translates_values G H s s' ->
  translates H (subst s t) B j w -> (A, k, subst s' t') = (B, j, w).
Proof.
  intros general values.
  now apply translates_unique, (translates_subst G).
Qed.

Lemma translates_typed new G t A k t' : is_prefix (signature old) (signature new) = true ->
  (forall T ap, applier T = Some ap -> nth_error (signature new) ap = Some (Arrow T T)) ->
  translates G t A k t' -> typed new G t' A.
Proof.
  intros extends appliers.
  induction 1; eauto using typed, is_prefix_sound.
  unfold written_application.
  destruct k, (applier (Arrow A B)) eqn:found; eauto using typed.
Qed.

End Translation.

Arguments translates_instance {old D applier G H s s' t A k t' B j w}.
