(** The widths of [predicates/src/stages/fixed_width.rs] suffice, so wrapping loses nothing. An operation
    on limbs is taken to be the true one, wrapped to the width of its node. *)

From Coq Require Import Reals Lia ZArith Bool.
Require Import Formula.
Open Scope Z_scope.

Section Integers.

Variables (bits : Z) (x : nat -> Z).
Hypothesis bits_positive : 0 < bits.
Hypothesis inputs_fit : forall i, Z.abs (x i) < 2 ^ (bits - 1).

Fixpoint evaluate (fit : formula -> Z -> Z) (f : formula) : Z :=
  fit f match f with
  | Leaf (Input i) => x i
  | Leaf (Difference i j) => x i - x j
  | Leaf (Constant n) => n
  | Add a b => evaluate fit a + evaluate fit b
  | Sub a b => evaluate fit a - evaluate fit b
  | Mul a b => evaluate fit a * evaluate fit b
  end.

Notation whole := (evaluate (fun _ n => n)).

Definition limbs_of (f : formula) := (Z.of_nat (degree f) * bits + Z.log2_up (weight f) + 1 + 63) / 64.

Definition wrap (f : formula) (n : Z) :=
  let half := 2 ^ (64 * limbs_of f - 1) in (n + half) mod (2 * half) - half.

Lemma whole_is_exact f : IZR (whole f) = exact (fun i => IZR (x i)) f.
Proof. induction f as [[]| | |]; simpl; rewrite ?plus_IZR, ?minus_IZR, ?mult_IZR; congruence. Qed.

Lemma whole_is_bounded f : Z.abs (whole f) <= weight f * (2 ^ bits - 1) ^ Z.of_nat (degree f).
Proof.
  assert (Twice : 2 ^ bits = 2 * 2 ^ (bits - 1)) by (rewrite <- Z.pow_succ_r by lia; f_equal; lia).
  assert (Leaf : 1 <= 2 ^ bits - 1) by (generalize (inputs_fit 0); lia).
  assert (Grows : forall g d, (degree g <= d)%nat ->
    weight g * (2 ^ bits - 1) ^ Z.of_nat (degree g) <= weight g * (2 ^ bits - 1) ^ Z.of_nat d).
  { intros g d D; generalize (weight_ge_1 g); intros; apply Z.mul_le_mono_nonneg_l, Z.pow_le_mono_r; lia. }
  induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; cbn [evaluate weight degree].
  1, 2: change (Z.of_nat 1) with 1; rewrite Z.pow_1_r; generalize (inputs_fit i); try generalize (inputs_fit j); lia.
  1: simpl; lia.
  1, 2: generalize (Grows a _ (Nat.le_max_l _ (degree b))) (Grows b _ (Nat.le_max_r (degree a) _)); lia.
  rewrite Z.abs_mul, Nat2Z.inj_add, Z.pow_add_r by lia.
  eapply Z.le_trans; [apply Z.mul_le_mono_nonneg; eauto; lia | lia].
Qed.

Lemma whole_fits f : weight f < 2 ^ 48 -> Z.abs (whole f) < 2 ^ (64 * limbs_of f - 1).
Proof.
  intros Light; generalize (whole_is_bounded f) (weight_ge_1 f) (Z.log2_up_nonneg (weight f)); intros Bound Weight Log.
  assert (Width : Z.of_nat (degree f) * bits + Z.log2_up (weight f) + 1 <= 64 * limbs_of f).
  { unfold limbs_of; Z.div_mod_to_equations; lia. }
  destruct (degree f) as [|d].
  - apply Z.lt_le_trans with (2 ^ 48); [simpl in Bound; lia | apply Z.pow_le_mono_r; lia].
  - set (n := Z.of_nat (S d)) in *; assert (0 < n) by lia; assert (0 <= n * bits) by nia.
    apply Z.lt_le_trans with (2 ^ (Z.log2_up (weight f) + bits * n)); [|apply Z.pow_le_mono_r; lia].
    rewrite Z.pow_add_r, Z.pow_mul_r by lia; generalize (Z.pow_pos_nonneg 2 bits); intros Positive.
    assert (weight f <= 2 ^ Z.log2_up (weight f)) by (apply Z.log2_up_le_pow2; lia).
    assert ((2 ^ bits - 1) ^ n < (2 ^ bits) ^ n) by (apply Z.pow_lt_mono_l; lia).
    assert (0 <= (2 ^ bits - 1) ^ n) by (apply Z.pow_nonneg; lia); nia.
Qed.

Theorem wrapping_loses_nothing f : weight f < 2 ^ 48 -> IZR (evaluate wrap f) = exact (fun i => IZR (x i)) f.
Proof.
  intros Light; rewrite <- whole_is_exact; f_equal; revert Light.
  assert (Keeps : forall g, weight g < 2 ^ 48 -> wrap g (whole g) = whole g).
  { intros g G%whole_fits; unfold wrap; rewrite Z.mod_small; lia. }
  induction f as [l | a A b B | a A b B | a A b B]; intros Light; [now apply (Keeps (Leaf l)) | ..];
    rewrite <- (Keeps _ Light); generalize (weight_ge_1 a) (weight_ge_1 b); cbn [evaluate weight] in *;
    intros; rewrite A, B by nia; reflexivity.
Qed.

End Integers.
