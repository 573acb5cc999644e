(** * Patterns that cannot tell one neutral term from another

    They apply only symbols, and repeat no variable of the rule. *)

From Sizecert Require Export Matching.

Fixpoint is_blind (depth : nat) (p : term) : bool :=
  match p with
  | App f a =>
      match head_of f with Some _ => true | None => false end &&
      forallb (fun n => (n <? depth) || negb (member n (free a))) (free f) &&
      is_blind depth f && is_blind depth a
  | Lam _ body => is_blind (S depth) body
  | _ => true
  end.

Lemma blind_application depth f a : is_blind depth (App f a) = true ->
  (exists g, head_of f = Some g) /\ is_blind depth f = true /\ is_blind depth a = true /\
  forall x, In (depth + x) (free f) -> ~ In (depth + x) (free a).
Proof.
  intros [[[headed apart]%andb_prop ?]%andb_prop ?]%andb_prop.
  destruct (head_of f); [| discriminate].
  repeat split; eauto.
  intros x [?%Nat.ltb_lt | ?%negb_true_iff]%(forallb_In _ _ _ apart)%orb_prop ?%member_In;
    [lia | congruence].
Qed.

Lemma blind_plain ho p : forall depth, is_blind depth p = true -> is_plain ho depth p = true.
Proof.
  induction p as [| | f IHf a IHa |]; intros depth; [auto | auto | | simpl; auto].
  intros ([g headed] & ? & ? & _)%blind_application.
  cbn [is_plain].
  now rewrite (rigid_application _ _ _ _ _ headed), IHf, IHa.
Qed.
