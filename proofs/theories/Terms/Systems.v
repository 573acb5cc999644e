(** * The rules and the symbols that a system has *)

From Sizecert Require Export Reduction.

Definition terminates (S : system) : Prop := forall G t A, typed S G t A -> SN (rewrites S) t.

Definition is_rule_of (S : system) (l r : term) : bool :=
  existsb (fun rule => same_term r (snd rule) && same_term (erase l) (erase (fst rule))) (rules S).

Lemma is_rule_of_sound S l r : is_rule_of S l r = true -> plain_rule S l r.
Proof.
  intros ([written r'] & found & [->%same_term_eq same%same_term_eq]%andb_prop)%existsb_exists.
  now exists written.
Qed.

Fixpoint is_prefix (old new : list type) : bool :=
  match old, new with
  | [], _ => true
  | A :: old, B :: new => same_type A B && is_prefix old new
  | _, _ => false
  end.

Lemma is_prefix_sound old : forall new f A,
  is_prefix old new = true -> nth_error old f = Some A -> nth_error new f = Some A.
Proof.
  induction old; intros [|] [|f] A extends found; try discriminate; simpl in *;
    apply andb_prop in extends as [<-%same_type_eq ?]; auto.
Qed.

Lemma typed_extended old new G t A :
  is_prefix (signature old) (signature new) = true -> typed old G t A -> typed new G t A.
Proof. induction 2; econstructor; eauto using is_prefix_sound. Qed.
