(** * A system terminates if it does with more general rules

    This is how a left side is made to repeat no variable. *)

From Sizecert Require Export Systems.

(** The rule [general], with its variables renamed, is [special]. *)
Definition specializes (names : list nat) (general special : term * term) : bool :=
  let renamed := rename (fun x => nth x names x) in
  same_term (erase (fst special)) (erase (renamed (fst general))) &&
  same_term (snd special) (renamed (snd general)).

Definition check_generalization (renamings : list (list nat)) (old new : system) : bool :=
  negb (higher_order old) && negb (higher_order new) && is_prefix (signature old) (signature new) &&
  forallb (fun special =>
    existsb (fun pair => specializes (fst pair) (snd pair) special) (combine renamings (rules new)))
    (rules old).

Lemma with_domains p : forall r l,
  erase l = erase (rename r p) -> exists q, erase q = erase p /\ l = rename r q.
Proof.
  induction p as [n | f | f IHf a IHa | A p IH]; intros r [] same; try discriminate.
  - now exists (Var n).
  - now exists (Sym f).
  - injection same as (g & ? & ->)%IHf (b & ? & ->)%IHa.
    exists (App g b).
    simpl.
    now split; [f_equal |].
  - injection same as (q & ? & ->)%IH.
    exists (Lam domain q).
    simpl.
    now split; [f_equal |].
Qed.

Lemma check_generalization_sound renamings old new :
  check_generalization renamings old new = true -> terminates new -> terminates old.
Proof.
  unfold terminates, rewrites.
  intros [[[->%negb_true_iff ->%negb_true_iff]%andb_prop extends]%andb_prop all]%andb_prop holds.
  intros G t A well_typed.
  apply (SN_simulation (R := plain_rule new) _ (fun t => t)); [| eauto using typed_extended].
  induction 1 as [| l r s (written & found & same) | | |]; auto.
  apply (forallb_In _ _ _ all), existsb_exists in found
    as ([names [p r']] & ?%in_combine_r & checked).
  apply andb_prop in checked as [left%same_term_eq right%same_term_eq].
  simpl in left, right.
  rewrite <- same in left.
  apply with_domains in left as (q & ? & ->).
  rewrite right, !subst_rename.
  constructor.
  now exists p.
Qed.
