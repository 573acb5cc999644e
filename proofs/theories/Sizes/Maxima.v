(** * Normal forms: a maximum of polynomials

    This is the part that does not depend on what a polynomial is. *)

From Sizecert Require Export Basics.

Section Maxima.
Context {polynomial : Type} (covered : polynomial -> polynomial -> bool).

Definition insert (p : polynomial) (kept : list polynomial) : list polynomial :=
  if existsb (covered p) kept then kept else p :: filter (fun q => negb (covered q p)) kept.

(** Drops each polynomial that another one covers. *)
Definition prune : list polynomial -> list polynomial := fold_right insert [].

Definition pairwise (operation : polynomial -> polynomial -> polynomial) ps qs :=
  prune (flat_map (fun p => map (operation p) qs) ps).

Definition all_covered (ps qs : list polynomial) : bool :=
  forallb (fun p => existsb (covered p) qs) ps.

Context {V : Type} (le : V -> V -> Prop) (meaning : polynomial -> V).
Hypothesis le_trans : forall a b c, le a b -> le b c -> le a c.
Hypothesis covered_sound : forall p q, covered p q = true -> le (meaning p) (meaning q).

(** [v] is the greatest of [ps]. *)
Definition greatest (ps : list polynomial) (v : V) : Prop :=
  (forall p, In p ps -> le (meaning p) v) /\ exists p, In p ps /\ le v (meaning p).

Lemma prune_keeps_members ps : incl (prune ps) ps.
Proof.
  induction ps as [|p ps IH]; simpl; [easy |].
  unfold insert.
  destruct (existsb _ _); intros q found; simpl; auto.
  destruct found as [| [? _]%filter_In]; auto.
Qed.

Lemma prune_keeps_bound v ps :
  (exists p, In p ps /\ le v (meaning p)) -> exists p, In p (prune ps) /\ le v (meaning p).
Proof.
  induction ps as [|p ps IH]; intros (q & found & bound); [easy |].
  simpl.
  unfold insert.
  destruct (existsb _ _) eqn:dropped, found as [<- | later]; simpl; eauto.
  - apply existsb_exists in dropped as (q & ? & ?).
    eauto.
  - destruct IH as (r & kept & ?); [eauto |].
    destruct (covered r p) eqn:replaced; [eauto 6 |].
    exists r.
    rewrite filter_In, replaced.
    auto.
Qed.

Lemma greatest_prune ps v : greatest ps v -> greatest (prune ps) v.
Proof.
  intros [upper reached].
  split; [| now apply prune_keeps_bound].
  intros p found%prune_keeps_members.
  auto.
Qed.

Lemma greatest_single p v : le (meaning p) v -> le v (meaning p) -> greatest [p] v.
Proof. split; [now intros q [<- | []] | exists p; simpl; auto]. Qed.

Lemma greatest_union ps qs a b c : greatest ps a -> greatest qs b ->
  le a c -> le b c -> le c a \/ le c b -> greatest (prune (ps ++ qs)) c.
Proof.
  intros [upper_a (p & ? & ?)] [upper_b (q & ? & ?)] ? ? either.
  apply greatest_prune.
  split.
  - intros r [|]%in_app_or; eauto.
  - destruct either; [exists p | exists q]; eauto using in_or_app.
Qed.

Lemma greatest_pairwise operation ps qs a b c : greatest ps a -> greatest qs b ->
  (forall p q, In p ps -> In q qs -> le (meaning p) a -> le (meaning q) b ->
     le (meaning (operation p q)) c) ->
  (forall p q, le a (meaning p) -> le b (meaning q) -> le c (meaning (operation p q))) ->
  greatest (pairwise operation ps qs) c.
Proof.
  intros [upper_a (p & ? & ?)] [upper_b (q & ? & ?)] upper reached.
  apply greatest_prune.
  split.
  - intros r (p' & ? & (q' & <- & ?)%in_map_iff)%in_flat_map.
    auto.
  - exists (operation p q).
    split; [| auto].
    apply in_flat_map.
    eauto using in_map.
Qed.

Lemma all_covered_sound ps qs a b :
  greatest ps a -> greatest qs b -> all_covered ps qs = true -> le a b.
Proof.
  intros [_ (p & found & ?)] [upper _] all.
  apply (forallb_In _ _ p), existsb_exists in all as (q & ? & ?); eauto.
Qed.

End Maxima.
