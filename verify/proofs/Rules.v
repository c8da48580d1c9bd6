(** [Bounds::of] in [predicates/src/formula/bounds.rs] gives large enough constants for every formula
    within the limits. [Shipped.v] compares these rules with what the Rust computes. *)

From Coq Require Import Reals Lra Lia ZArith Bool Psatz.
From Flocq Require Import Core.
Require Import Formula Filter Constants Pairs.
Open Scope Z_scope.

Definition div_ceil (a b : Z) := (a + b - 1) / b.

Lemma div_ceil_covers a b : 0 < b -> a <= div_ceil a b * b.
Proof. intros B; unfold div_ceil; generalize (Z.div_mod (a + b - 1) b) (Z.mod_pos_bound (a + b - 1) b B); lia. Qed.

Section Rules.

Variables emin prec : Z.
Hypothesis prec_positive : 0 < prec.
Hypothesis floor_below_1 : emin + 2 * prec - 1 < 0.

Fixpoint narrowed (fuel : nat) (m e : Z) : float radix2 :=
  match fuel with
  | O => Float radix2 m e
  | S fuel => if (2 ^ prec <? m) || (e <? emin) then narrowed fuel (div_ceil m 2) (e + 1) else Float radix2 m e
  end.

Definition covering (count scale : Z) (growth : nat) : float radix2 :=
  let count := Z.max count 1 in
  let shift := Z.max (63 - Z.log2 count) 0 in
  narrowed 256 (div_ceil (count * 2 ^ shift * 2 ^ prec) (2 ^ prec - Z.of_nat growth)) (scale - shift).

Definition rules (f : formula) : filter :=
  let (k, d) := (roundings f, degree f) in
  let (least, headroom) := (emin + 2 * prec - 1, Z.log2_up (4 * weight f)) in
  Build_filter emin prec f least (covering (Z.of_nat k) (- prec) (2 * k))
    (Z.quot least (Z.of_nat d)) headroom (covering (Z.of_nat k * weight f) (- prec - headroom) (2 * k + d)).

Open Scope R_scope.

Lemma narrowing_raises fuel : forall m e, IZR m * pow2 e <= F2R (narrowed fuel m e).
Proof.
  induction fuel as [|fuel IH]; intros m e; simpl; [apply Rle_refl|].
  destruct (_ || _); [|apply Rle_refl]; eapply Rle_trans; [|apply IH].
  generalize (IZR_le _ _ (div_ceil_covers m 2 eq_refl)) (bpow_gt_0 radix2 e).
  rewrite mult_IZR, bpow_plus; simpl; nra.
Qed.

Lemma bernoulli u n : 0 <= u -> (1 + u) ^ n * (1 - INR n * u) <= 1.
Proof.
  intros U; induction n as [|n IH]; [simpl; lra|]; rewrite S_INR, <- tech_pow_Rmult.
  assert (0 <= (1 + u) ^ n * ((INR n + 1) * (u * u))).
  { generalize (pos_INR n); intros; apply Rmult_le_pos; [apply pow_le; lra | apply Rmult_le_pos; nra]. }
  lra.
Qed.

Lemma covering_covers count scale n : (Z.of_nat n < 2 ^ prec)%Z ->
  IZR count * pow2 scale * (1 + pow2 (- prec)) ^ n <= F2R (covering count scale n).
Proof.
  intros Few; unfold covering; eapply Rle_trans; [|apply narrowing_raises].
  set (c := Z.max count 1); set (shift := Z.max _ 0); set (m := div_ceil _ _).
  assert (M : (c * 2 ^ shift * 2 ^ prec <= m * (2 ^ prec - Z.of_nat n))%Z) by (apply div_ceil_covers; lia).
  assert (M0 : (0 <= m)%Z) by (generalize (Z.pow_pos_nonneg 2 shift); unfold c, shift in *; nia).
  apply IZR_le in M, M0; rewrite !mult_IZR, minus_IZR, !(IZR_Zpower radix2), <- INR_IZR_INZ in M by lia.
  assert (C : IZR count <= IZR c) by (apply IZR_le; lia).
  replace scale with (shift + (scale - shift))%Z at 1 by ring; rewrite bpow_plus.
  generalize (bpow_gt_0 radix2 shift) (bpow_gt_0 radix2 (- prec)) (bpow_gt_0 radix2 (scale - shift)); intros S U E.
  assert (One : pow2 prec * pow2 (- prec) = 1) by (rewrite <- bpow_plus, Z.add_opp_diag_r; reflexivity).
  set (u := pow2 (- prec)) in *; assert (G : 0 <= (1 + u) ^ n) by (apply pow_le; lra).
  assert (Scaled : IZR count * pow2 shift <= IZR m * (1 - INR n * u)).
  { apply (Rmult_le_compat_r u) in M; [|lra].
    replace (_ * pow2 prec * u) with (IZR c * pow2 shift * (pow2 prec * u)) in M by ring.
    replace (IZR m * _ * u) with (IZR m * (pow2 prec * u - INR n * u)) in M by ring; rewrite One in M; nra. }
  assert (IZR count * pow2 shift * (1 + u) ^ n <= IZR m).
  { generalize (Rmult_le_compat_r _ _ _ G Scaled) (Rmult_le_compat_l _ _ _ M0 (bernoulli u n (Rlt_le _ _ U))); lra. }
  nra.
Qed.

Open Scope Z_scope.

Theorem rules_are_enough f : constants_fit prec f = true -> (1 <= degree f)%nat ->
  Z.of_nat (2 * roundings f + degree f) < 2 ^ prec -> ok (rules f) = true.
Proof.
  intros Fit Degree Few; generalize (weight_ge_1 f); intros Weight.
  unfold ok, running_ok, norm_ok, rules; cbn [Constants.emin Constants.prec body floor running_factor leaf_floor headroom norm_factor].
  rewrite Fit; apply andb_true_intro; split; [|destruct (homogeneous f); [cbn [implb] | reflexivity]];
    rewrite !andb_true_iff, Z.ltb_lt, !Z.leb_le, covers_spec by assumption; repeat split; try lia.
  - apply covering_covers; lia.
  - rewrite <- (Z.quot_0_l (Z.of_nat (degree f))) by lia; apply Z.quot_le_mono; lia.
  - generalize (Z.mul_quot_ge (emin + 2 * prec - 1) (Z.of_nat (degree f))); lia.
  - apply Z.log2_up_nonneg.
  - apply Z.log2_up_spec; lia.
  - set (h := Z.log2_up _); rewrite bpow_plus, <- Rmult_assoc.
    eapply Rle_trans; [right | apply Rmult_le_compat_r; [apply bpow_ge_0 | now apply covering_covers]].
    replace (- prec) with (- prec - h + h) at 1 by ring; rewrite bpow_plus; ring.
Qed.

End Rules.

Fixpoint size (f : formula) : nat :=
  match f with Leaf _ => 1 | Add a b | Sub a b | Mul a b => S (size a + size b) end.

(** Those of [predicate!]'s limits that the filters need. Its constants are [i32], so they fit. *)
Definition within_limits (f : formula) : bool :=
  constants_fit 53 f && (1 <=? degree f)%nat && (Z.of_nat (size f) <=? 4096).

Theorem every_formula_is_sound f : within_limits f = true -> sound (rules (-1074) 53 f).
Proof.
  unfold within_limits; rewrite !andb_true_iff, Nat.leb_le, Z.leb_le; intros ((Fit & Degree) & Size).
  assert (roundings f <= size f /\ degree f <= size f)%nat by (clear; induction f as [[]| | |]; simpl; lia).
  apply ok_is_sound, rules_are_enough; auto; lia.
Qed.

(** The double-word filter in binary64: its floor's exponent, and its factor. *)
Definition pair_floor := -916.
Definition pair_factor (f : formula) := covering (-1074) 53 (2 * Z.of_nat (pair_error f)) (-106) (roundings f + 2).

Open Scope R_scope.

Theorem every_pair_filter_is_sound f x error : within_limits f = true ->
  (forall i, generic_format radix2 (FLT_exp (-1074) 53) (x i)) -> is_product_error (-1074) 53 error ->
  let rnd := round radix2 (FLT_exp (-1074) 53) ZnearestE in
  let estimate := rnd (value (-1074) 53 x f + low (-1074) 53 x error f) in
  rnd (running (-1074) 53 x (pow2 pair_floor) f * F2R (pair_factor f)) < Rabs estimate -> 0 < estimate * exact x f.
Proof.
  unfold within_limits; rewrite !andb_true_iff, Z.leb_le; intros ((Fit & _) & Size) Floats Error.
  assert (K : (roundings f <= size f)%nat) by (clear; induction f as [[]| | |]; simpl; lia).
  assert (P : Prec_gt_0 53) by easy; generalize (bpow_gt_0 radix2 (- (53))); intros U.
  apply pair_filter_sound; auto; try lia.
  - now apply generic_format_FLT_bpow.
  - rewrite <- !bpow_plus; now apply bpow_le.
  - generalize (bernoulli (pow2 (- (53))) (4 * roundings f) (Rlt_le _ _ U)).
    assert (Few : INR (4 * roundings f) <= 16384) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
    assert (Small : pow2 (- (53)) <= pow2 (-15)) by (now apply bpow_le); simpl (pow2 (-15)) in Small.
    assert (INR (4 * roundings f) * pow2 (- (53)) <= / 2) by nra.
    generalize (pow_le (1 + pow2 (- (53))) (4 * roundings f) ltac:(lra)); nra.
  - eapply Rle_trans; [|apply covering_covers; lia]; rewrite mult_IZR, <- INR_IZR_INZ, <- bpow_plus.
    change (- (53) + - (53))%Z with (-106)%Z.
    generalize (pow_R1_Rle (1 + pow2 (- (53))) (roundings f + 2) ltac:(lra)).
    generalize (Rmult_le_pos _ _ (pos_INR (pair_error f)) (bpow_ge_0 radix2 (-106))); nra.
Qed.
