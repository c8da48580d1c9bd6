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

Lemma exactly_is_exact inputs f : F2R (exactly inputs f) = exact (reals inputs) f.
Proof.
  assert (Same : forall a, F2R (fraction a) = B2R a) by (intros []; auto; apply F2R_0).
  unfold reals; induction f as [[]| | |]; cbn [exactly exact]; rewrite ?F2R_plus, ?F2R_minus, ?F2R_mult, ?Same; try congruence; apply Rmult_1_r.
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

Fixpoint trailing_zeros (p : positive) := match p with xO p => Z.succ (trailing_zeros p) | _ => 0 end.
Definition twos (m : Z) := match m with Z0 => 0 | Zpos p | Zneg p => trailing_zeros p end.

Lemma odd_part m : m <> 0 -> 0 <= twos m /\ exists n, m = (2 * n + 1) * 2 ^ twos m.
Proof.
  assert (Positive : forall p, 0 <= trailing_zeros p /\ exists n, Zpos p = (2 * n + 1) * 2 ^ trailing_zeros p).
  { induction p as [p _ | p (T & n & IH) |]; cbn [trailing_zeros]; (split; [lia|]); [exists (Zpos p) | exists n; rewrite Z.pow_succ_r | exists 0]; lia. }
  destruct m as [|p|p]; [easy | intros _; apply Positive | intros _]; destruct (Positive p) as (T & n & Same); split; auto; exists (- n - 1); cbn [twos]; lia.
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
Definition vanishes (f : formula) := Fnum (exactly inputs f) =? 0.
Definition low (f : formula) := let (m, e) := exactly inputs f in (e + twos m) / 64.
Definition high (f : formula) := let (m, e) := exactly inputs f in (e + Zdigits radix2 m + 63) / 64.

(** An input stays where it is, and a constant is not trimmed. *)
Definition held (f : formula) :=
  if vanishes f then 0 else match f with Leaf (Input _) => 0 | Leaf (Constant _) => 2 | _ => high f - low f end.

Definition product_needs (a b : formula) := if vanishes a || vanishes b then 0 else high a - low a + (high b - low b).

Definition sum_needs (a b : formula) :=
  if vanishes a || vanishes b then 0 else Z.max (high a) (high b) - Z.min (low a) (low b) + 1.

(** The highest that the arena's stack gets, in [Walk::value]. A shared value that is kept needs less. *)
Fixpoint peak (f : formula) : Z :=
  match f with
  | Leaf (Input _) => 0
  | Leaf (Constant _) => 2
  | Leaf (Difference i j) => sum_needs (Leaf (Input i)) (Leaf (Input j))
  | Add a b | Sub a b | Mul a b =>
    Z.max (if in_order scratch b a <? in_order scratch a b then Z.max (peak b) (held b + peak a) else Z.max (peak a) (held a + peak b))
      (held a + held b + match f with Mul _ _ => product_needs a b | _ => sum_needs a b end)
  end.

Lemma limbs_fit f : weight f < 2 ^ 48 -> vanishes f = false -> -17 * Z.of_nat (degree f) <= low f /\ high f <= 17 * Z.of_nat (degree f) + 1.
Proof.
  intros Light Nonzero%Z.eqb_neq; destruct (value_fits f) as [[k Multiple] Small]; rewrite <- exactly_is_exact in *; unfold low, high.
  destruct (exactly inputs f) as [m e]; cbn [Fnum] in Nonzero; split.
  - destruct (odd_part m Nonzero) as (T & n & Odd); apply Z.div_le_lower_bound; [lia|]; set (unit := 64 * _) in *; apply Z.nlt_ge; intros Finer.
    change (IZR k * _)%R with (F2R (Float radix2 k unit)) in Multiple; rewrite (F2R_change_exp radix2 e k) in Multiple by lia; apply eq_F2R in Multiple.
    replace (unit - e) with (Z.succ (unit - e - twos m - 1) + twos m) in Multiple by lia; change (radix_val radix2) with 2 in Multiple.
    rewrite Z.pow_add_r, Z.pow_succ_r, Z.mul_assoc in Multiple by lia; rewrite Odd in Multiple at 1; apply Z.mul_reg_r in Multiple; lia.
  - enough (Top : mag radix2 (F2R (Float radix2 m e)) <= 64 * (17 * Z.of_nat (degree f)) + 64) by (rewrite mag_F2R_Zdigits in Top by auto; Z.div_mod_to_equations; lia).
    apply mag_le_bpow; [now apply F2R_neq_0|]; apply Rle_lt_trans with (1 := Small); rewrite bpow_plus, Rmult_comm.
    apply Rmult_lt_compat_l; [apply bpow_gt_0|]; change (pow2 64) with (IZR (2 ^ 64)); apply IZR_lt; lia.
Qed.

Theorem scratch_suffices f : weight f < 2 ^ 48 -> peak f <= scratch f.
Proof.
  assert (Held : forall g, weight g < 2 ^ 48 -> held g <= value_limbs (degree g)).
  { intros g Light; unfold held, value_limbs; generalize (limbs_fit g Light); destruct (vanishes g); [lia | intros []; auto]; destruct g as [[]| | |]; lia. }
  assert (Needs : forall a b, weight a < 2 ^ 48 -> weight b < 2 ^ 48 ->
    sum_needs a b <= value_limbs (Nat.max (degree a) (degree b)) /\ product_needs a b <= value_limbs (degree a + degree b)).
  { intros a b A B; unfold sum_needs, product_needs, value_limbs; generalize (limbs_fit a A) (limbs_fit b B).
    destruct (vanishes a), (vanishes b); cbn [orb]; [| | | intros [] []]; auto; lia. }
  induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; try easy; [intros _; now apply (Needs (Leaf (Input i)) (Leaf (Input j))) | ..];
    cbn [weight peak scratch degree]; generalize (weight_ge_1 a) (weight_ge_1 b); intros Wa Wb Light;
    (assert (La : weight a < 2 ^ 48) by nia); (assert (Lb : weight b < 2 ^ 48) by nia);
    generalize (A La) (B Lb) (Held a La) (Held b Lb) (Needs a b La Lb); clear; unfold in_order, value_limbs; case Z.ltb_spec; lia.
Qed.

End Room.

(** The stage gives up if its arena runs out. *)
Definition wide (f : formula) (inputs : list ieee) := if peak inputs f <=? max_scratch then Some (Fnum (exactly inputs f) ?= 0) else None.

Theorem wide_answers f inputs : is_predicate f = true -> wide f inputs = Some (true_sign f inputs).
Proof.
  intros Predicate; destruct (limits f Predicate) as (_ & _ & Limits); unfold wide, true_sign.
  rewrite (proj2 (Z.leb_le _ _)) by (apply Z.le_trans with (scratch f); [apply scratch_suffices; lia | now apply scratch_is_bounded]).
  rewrite <- exactly_is_exact; destruct (exactly _ _) as [m e]; now rewrite <- (F2R_0 radix2 e), Rcompare_F2R.
Qed.
