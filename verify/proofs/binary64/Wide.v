(** The last stage. Its arithmetic on limbs is taken to be exact, and what is proved is that it has room. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core Operations Plus_error BinarySingleNaN.
Require Import Formula Filter Rules Lattice Expansions Canonical Binary64.
Open Scope Z_scope.

Definition fraction (a : ieee) : float radix2 :=
  match a with B754_finite s m e _ => Float radix2 (cond_Zopp s (Zpos m)) e | _ => Float radix2 0 0 end.

Fixpoint exactly (inputs : list ieee) (f : formula) : float radix2 :=
  match f with
  | Leaf (Input i) => fraction (input inputs i)
  | Leaf (Difference i j) => Fminus (fraction (input inputs i)) (fraction (input inputs j))
  | Leaf (Constant n) => Float radix2 n 0
  | Add a b => Fplus (exactly inputs a) (exactly inputs b)
  | Sub a b => Fminus (exactly inputs a) (exactly inputs b)
  | Mul a b => Fmult (exactly inputs a) (exactly inputs b)
  end.

Definition wide (f : formula) (inputs : list ieee) := Fnum (exactly inputs f) ?= 0.

Theorem wide_is_right f inputs : wide f inputs = true_sign f inputs.
Proof.
  assert (Same : forall a, F2R (fraction a) = B2R a) by (intros []; auto; apply F2R_0).
  assert (Exact : F2R (exactly inputs f) = exact (reals inputs) f).
  { unfold reals; induction f as [[]| | |]; cbn [exactly exact]; rewrite ?F2R_plus, ?F2R_minus, ?F2R_mult, ?Same; try congruence; apply Rmult_1_r. }
  unfold wide, true_sign; rewrite <- Exact; destruct (exactly _ _) as [m e]; now rewrite <- (F2R_0 radix2 e), Rcompare_F2R.
Qed.

(** * Sizes, as in [predicates/src/formula/node.rs] *)

Definition value_limbs (d : nat) := 34 * Z.of_nat d + 2.

Definition in_order (scratch : formula -> Z) (a b : formula) := Z.max (scratch a) (value_limbs (degree a) + scratch b).

Fixpoint scratch (f : formula) : Z :=
  match f with
  | Leaf _ => value_limbs 1
  | Add a b | Sub a b | Mul a b =>
    let (s, t) := (scratch a, scratch b) in let (m, n) := (value_limbs (degree a), value_limbs (degree b)) in
    Z.max (Z.min (Z.max s (m + t)) (Z.max t (n + s))) (m + n + value_limbs (degree f) + value_limbs 0)
  end.

Definition max_scratch := (2 + Z.log2 (4096 / 2)) * value_limbs 12 + value_limbs 0.

Theorem scratch_is_bounded f : is_predicate f = true -> scratch f <= max_scratch.
Proof.
  intros (_ & _ & Limits)%limits; enough (Bound : exists n, Z.of_nat (size f) = 2 * n - 1 /\ 0 < n /\ scratch f <= (2 + Z.log2 n) * 410 + 2).
  { destruct Bound as (n & Size & Bound); generalize (Z.log2_le_mono n 2048); change max_scratch with 5332; change (Z.log2 2048) with 11; lia. }
  assert (D : (degree f <= 12)%nat) by lia; clear Limits.
  induction f as [l | a A b B | a A b B | a A b B]; [now exists 1 | ..]; cbn [degree] in D;
    destruct A as (m & Sa & M & A), B as (n & Sb & N & B); try lia; exists (m + n); cbn [size scratch degree]; unfold value_limbs;
    generalize (Z.log2_le_mono m (m + n)) (Z.log2_le_mono n (m + n)) (Z.log2_le_mono (2 * m) (m + n)) (Z.log2_le_mono (2 * n) (m + n))
      (Z.log2_nonneg m) (Z.log2_nonneg n); rewrite !Z.log2_double by assumption; destruct (Z.le_ge_cases m n); lia.
Qed.

Section Room.

Variable inputs : list ieee.
Notation exact := (exact (reals inputs)).

Theorem value_fits f : multiple (64 * (-17 * Z.of_nat (degree f))) (exact f) /\
  (Rabs (exact f) <= IZR (weight f) * pow2 (64 * (17 * Z.of_nat (degree f))))%R.
Proof.
  assert (Input : forall i, multiple (-1088) (reals inputs i) /\ (2 * Rabs (reals inputs i) <= pow2 1088)%R).
  { intros i; split; [apply (ex_shift radix2 (FLT_exp (-1074) 53)); auto; unfold cexp, FLT_exp; lia|].
    generalize (abs_B2R_lt_emax _ _ (input inputs i)) (bpow_le radix2 (1024 + 1) 1088 ltac:(lia)); rewrite bpow_plus_1; change (IZR radix2) with 2%R; unfold reals; lra. }
  assert (Raise : forall g d, (degree g <= d)%nat ->
    (IZR (weight g) * pow2 (64 * (17 * Z.of_nat (degree g))) <= IZR (weight g) * pow2 (64 * (17 * Z.of_nat d)))%R).
  { intros g d D; generalize (weight_ge_1 g); intros; apply Rmult_le_compat_l; [apply IZR_le | apply bpow_le]; lia. }
  induction f as [[i | i j | n] | a [A Sa] b [B Sb] | a [A Sa] b [B Sb] | a [A Sa] b [B Sb]]; cbn [degree weight Formula.exact].
  1, 2: change (64 * (17 * Z.of_nat 1)) with 1088; destruct (Input i) as [I Si]; try destruct (Input j) as [J Sj];
    split; auto using multiple_sub; generalize (bpow_ge_0 radix2 1088); revert Si; try revert Sj; unfold Rabs; repeat destruct Rcase_abs; lra.
  1: split; [exists n; symmetry; apply Rmult_1_r | rewrite Rmult_1_r, <- abs_IZR; apply IZR_le; lia].
  1, 2: split; [match goal with |- multiple _ (_ - _) => apply multiple_sub | _ => apply multiple_add end; [revert A | revert B]; apply multiple_finer; lia|];
    generalize (Raise a _ (Nat.le_max_l _ (degree b))) (Raise b _ (Nat.le_max_r (degree a) _)) (Rabs_le_inv _ _ Sa) (Rabs_le_inv _ _ Sb);
    rewrite plus_IZR; intros; apply Rabs_le; lra.
  rewrite Nat2Z.inj_add, !Z.mul_add_distr_l, mult_IZR, bpow_plus; split; [|generalize (abs_product _ _ _ _ Sa Sb); lra].
  destruct A as [m ->], B as [n ->]; exists (m * n); rewrite mult_IZR, bpow_plus; ring.
Qed.

(** A value that is not zero is kept from limb [low] up to but not including [high], without zero limbs at its ends. *)
Variables low high : formula -> Z.
Hypothesis low_is_trimmed : forall f l, exact f <> 0%R -> multiple (64 * l) (exact f) -> l <= low f.
Hypothesis high_is_trimmed : forall f h, exact f <> 0%R -> (Rabs (exact f) < pow2 (64 * h))%R -> high f <= h.

Definition held (f : formula) := if Req_bool (exact f) 0 then 0 else high f - low f.

Definition sum_needs (a b : formula) :=
  if Req_bool (exact a) 0 || Req_bool (exact b) 0 then 0 else Z.max (high a) (high b) - Z.min (low a) (low b) + 1.

(** The highest that the arena's stack gets, in [Walk::value]. A shared value that is kept needs less. *)
Fixpoint peak (f : formula) : Z :=
  match f with
  | Leaf (Input _) => 0
  | Leaf (Constant _) => 2
  | Leaf (Difference i j) => sum_needs (Leaf (Input i)) (Leaf (Input j))
  | Add a b | Sub a b | Mul a b =>
    Z.max (if in_order scratch b a <? in_order scratch a b then Z.max (peak b) (held b + peak a) else Z.max (peak a) (held a + peak b))
      (held a + held b + match f with Mul _ _ => held a + held b | _ => sum_needs a b end)
  end.

Lemma limbs_fit f : weight f < 2 ^ 48 -> Req_bool (exact f) 0 = false -> -17 * Z.of_nat (degree f) <= low f /\ high f <= 17 * Z.of_nat (degree f) + 1.
Proof.
  case Req_bool_spec; [easy|]; intros Nonzero Light _; destruct (value_fits f) as [Multiple Small]; split; auto.
  apply high_is_trimmed, Rle_lt_trans with (1 := Small); auto; rewrite Z.mul_add_distr_l, bpow_plus, Rmult_comm.
  apply Rmult_lt_compat_l; [apply bpow_gt_0|]; change (pow2 (64 * 1)) with (IZR (2 ^ 64)); apply IZR_lt; lia.
Qed.

Theorem scratch_suffices f : weight f < 2 ^ 48 -> peak f <= scratch f.
Proof.
  assert (Held : forall g, weight g < 2 ^ 48 -> held g <= 34 * Z.of_nat (degree g) + 1).
  { intros g Light; unfold held; generalize (limbs_fit g Light); destruct (Req_bool _ _); [|intros []]; auto; lia. }
  assert (Sum : forall a b, weight a < 2 ^ 48 -> weight b < 2 ^ 48 -> sum_needs a b <= value_limbs (Nat.max (degree a) (degree b))).
  { intros a b A B; unfold sum_needs, value_limbs; generalize (limbs_fit a A) (limbs_fit b B).
    destruct (Req_bool (exact a) _), (Req_bool (exact b) _); cbn [orb]; [| | | intros [] []]; auto; lia. }
  induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; try easy; [intros _; now apply (Sum (Leaf (Input i)) (Leaf (Input j))) | ..];
    cbn [weight peak scratch degree]; generalize (weight_ge_1 a) (weight_ge_1 b); intros Wa Wb Light;
    (assert (La : weight a < 2 ^ 48) by nia); (assert (Lb : weight b < 2 ^ 48) by nia);
    generalize (A La) (B Lb) (Held a La) (Held b Lb) (Sum a b La Lb); clear; unfold in_order, value_limbs; case Z.ltb_spec; lia.
Qed.

End Room.
