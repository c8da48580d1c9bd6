(** TwoSum, TwoProduct and the double-word filter as they run, overflow included. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Sums Formula Filter Pairs Rules Lattice Overflow Binary64 Filters.
Open Scope R_scope.

Definition sum_error (a b : ieee) :=
  let sum := a ⊕ b in let a_share := sum ⊖ b in (a ⊖ a_share) ⊕ (b ⊖ (sum ⊖ a_share)).

Definition difference_error (a b : ieee) :=
  let difference := a ⊖ b in let a_share := difference ⊕ b in (a ⊖ a_share) ⊕ (a_share ⊖ difference ⊖ b).

Definition high_part (a : ieee) := let spread := a ⊗ constant 134217729 in spread ⊖ (spread ⊖ a).

Definition product_error (has_fma : bool) (a b : ieee) :=
  if has_fma then Bfma mode_NE a b (Bopp (a ⊗ b)) else
  let (ah, bh) := (high_part a, high_part b) in let (al, bl) := (a ⊖ ah, b ⊖ bh) in
  ah ⊗ bh ⊖ a ⊗ b ⊕ ah ⊗ bl ⊕ al ⊗ bh ⊕ al ⊗ bl.

Section Filter.

Variables (has_fma : bool) (inputs : list ieee).

Fixpoint pair (f : formula) : ieee * ieee :=
  match f with
  | Leaf (Difference i j) => (plain inputs f, difference_error (input inputs i) (input inputs j))
  | Leaf _ => (plain inputs f, zero)
  | Add a b => let '((h, l), (k, m)) := (pair a, pair b) in (h ⊕ k, sum_error h k ⊕ (l ⊕ m))
  | Sub a b => let '((h, l), (k, m)) := (pair a, pair b) in (h ⊖ k, difference_error h k ⊕ (l ⊖ m))
  | Mul a b => let '((h, l), (k, m)) := (pair a, pair b) in (h ⊗ k, product_error has_fma h k ⊕ (h ⊗ m ⊕ l ⊗ k))
  end.

Definition pair_bound (f : formula) := floored inputs pair_floor f ⊗ factor (pair_factor f).

Definition double_word (f : formula) :=
  let (high, low) := pair f in if is_finite (high ⊕ low) then verdict (high ⊕ low, pair_bound f) else None.

End Filter.

(** * Their proofs *)

Lemma sum_error_lifts a b s t : lifts a s -> lifts b t -> is_float s -> is_float t -> lifts (sum_error a b) (s + t - rnd (s + t)).
Proof.
  intros A B S T; replace (_ - _) with (snd (two_sum (-1074) 53 s t)); [unfold sum_error, two_sum; cbn [snd]; lift|].
  generalize (two_sum_exact (-1074) 53 eq_refl ltac:(lia) s t S T); unfold two_sum; cbn [fst snd]; lra.
Qed.

Lemma difference_error_lifts a b s t : lifts a s -> lifts b t -> is_float s -> is_float t ->
  lifts (difference_error a b) (s - t - rnd (s - t)).
Proof.
  intros A B S T; replace (_ - rnd _) with (snd (two_diff (-1074) 53 s t)); [unfold difference_error, two_diff; cbn [snd]; lift|].
  generalize (two_diff_exact (-1074) 53 eq_refl ltac:(lia) s t S T); unfold two_diff; cbn [fst snd]; lra.
Qed.

Definition real_error (has_fma : bool) := if has_fma then fused (-1074) 53 else dekker (-1074) 53.

Lemma product_error_lifts has_fma a b s t : lifts a s -> lifts b t -> lifts (product_error has_fma a b) (real_error has_fma s t).
Proof.
  intros A B; destruct has_fma; unfold product_error, real_error.
  - intros F; assert (P : finite (Bopp (a ⊗ b))).
    { destruct (Bopp _) as [| [] | |]; auto; now destruct a as [[] | [] | | []], b as [[] | [] | | []]. }
    assert (Q : finite (a ⊗ b)) by now rewrite <- (is_finite_Bopp 53 1024). destruct (finite_mult _ _ Q) as [Fa Fb].
    generalize (Bfma_correct 53 1024 _ _ mode_NE a b _ Fa Fb P); cbv zeta; case Rlt_bool_spec; intros _.
    + now rewrite B2R_Bopp, (lifts_mult _ _ _ _ A B Q), A, B.
    + intros Over%overflowed; now rewrite Over in F.
  - assert (Splitter : lifts (constant 134217729) (pow2 (53 - Z.div2 53) + 1)).
    { intros _; rewrite (proj2 (constant_holds 134217729 eq_refl)); simpl; lra. }
    unfold dekker, high_half, high_part; cbv zeta; lift.
Qed.

Lemma real_error_is_right has_fma : is_product_error (-1074) 53 (real_error has_fma).
Proof. destruct has_fma; [apply fused_is_product_error | apply dekker_is_product_error]; auto; lia. Qed.

Lemma pair_lifts has_fma inputs f : fst (pair has_fma inputs f) = plain inputs f /\
  lifts (snd (pair has_fma inputs f)) (low (-1074) 53 (reals inputs) (real_error has_fma) f).
Proof.
  assert (Float : forall g, is_float (value (-1074) 53 (reals inputs) g)) by (intros; apply value_float; auto).
  induction f as [[] | a A b B | a A b B | a A b B]; cbn [pair low]; try easy.
  1: split; auto; apply difference_error_lifts; auto; apply lifts_itself.
  all: destruct (pair _ _ a) as [h l], (pair _ _ b) as [k m]; cbn [fst snd] in *; destruct A as [-> A], B as [-> B];
    generalize (plain_lifts inputs a) (plain_lifts inputs b); intros Ha Hb; split; auto; apply lifts_plus; [|lift].
  - now apply sum_error_lifts.
  - now apply difference_error_lifts.
  - now apply product_error_lifts.
Qed.

Theorem double_word_is_right has_fma f inputs : is_predicate f = true -> never_wrong f inputs (double_word has_fma inputs f).
Proof.
  intros (Within & _ & Limits)%limits sign; unfold double_word, verdict; generalize (pair_lifts has_fma inputs f).
  destruct (pair _ _ _) as [high low]; cbn [fst snd]; intros [-> Low].
  destruct (is_finite _) eqn:F; [|easy]; destruct (Bltb _ _) eqn:Passes; intros [= <-].
  assert (Small : (Z.of_nat (pair_error f) <= 4 * (Z.of_nat (Rules.size f) * Z.of_nat (Rules.size f)) /\ Z.of_nat (roundings f) <= Z.of_nat (Rules.size f))%Z).
  { clear; induction f as [[] | a A b B | a A b B | a A b B]; cbn [pair_error roundings Rules.size]; try lia;
      generalize (Z.mul_le_mono_nonneg _ _ _ _ (Nat2Z.is_nonneg _) (proj2 A) (Nat2Z.is_nonneg _) (proj2 B)); lia. }
  assert (Square : (Z.of_nat (Rules.size f) * Z.of_nat (Rules.size f) <= 4096 * 4096)%Z) by (apply Z.square_le_mono_nonneg; lia).
  assert (Factor : is_factor (factor (pair_factor f)) (F2R (pair_factor f))) by (apply covering_is_factor; lia).
  destruct Factor as (G & Positive & Covers), (finite_plus _ _ F) as [Finite _]; unfold pair_bound in Passes.
  destruct (scaled_bound _ _ _ (floored_tracks inputs pair_floor f ltac:(easy) Finite) G Positive) as [Over | [B Bound]].
  { rewrite Over in Passes; now destruct (_ ⊕ _). }
  apply less_spec in Passes; rewrite ?is_finite_Babs; auto; rewrite Bound, B2R_Babs in Passes.
  apply shares_sign; auto; rewrite (lifts_plus _ _ _ _ (plain_lifts inputs f) Low F) in *.
  apply every_pair_filter_is_sound; auto using real_error_is_right.
  eapply Rle_lt_trans, Passes; apply rnd_monotone, Rmult_le_compat_l; auto; now apply running_nonnegative.
Qed.
