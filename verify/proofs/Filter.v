(** The float filters of [predicates/src/stages/filter.rs] are sound for every polynomial.

    Floats have any precision and gradual underflow. Their exponent has no upper limit, and
    [Overflow.v] shows that a filter which answers has computed the same on IEEE 754 floats. *)

From Coq Require Import Reals Lra Lia ZArith Bool Psatz.
From Flocq Require Import Core Relative Plus_error.
Require Import Formula.
Open Scope R_scope.

Section Filter.

Variables emin prec : Z.
Context { prec_positive : Prec_gt_0 prec }.
Hypothesis emin_not_positive : (emin <= 0)%Z.

Notation float := (generic_format radix2 (FLT_exp emin prec)).
Notation rnd := (round radix2 (FLT_exp emin prec) ZnearestE).
Notation pow2 := (bpow radix2).
Notation u := (pow2 (- prec)).
Notation least_normal := (pow2 (emin + prec - 1)).

Variable x : nat -> R.
Hypothesis inputs_are_floats : forall i, float (x i).

Fixpoint value (f : formula) : R :=
  match f with
  | Leaf (Input i) => x i
  | Leaf (Difference i j) => rnd (x i - x j)
  | Leaf (Constant n) => rnd (IZR n)
  | Add a b => rnd (value a + value b)
  | Sub a b => rnd (value a - value b)
  | Mul a b => rnd (value a * value b)
  end.

(** The value is not zero, and the true value has its sign. *)
Definition certified (f : formula) := 0 < value f * exact x f.

(** * One rounding *)

Lemma u_positive : 0 < u.
Proof. apply bpow_gt_0. Qed.

Lemma rnd_float t : float (rnd t).
Proof. apply generic_format_round; auto with typeclass_instances. Qed.

Lemma rnd_ge t b : float b -> b <= t -> b <= rnd t.
Proof. apply round_ge_generic; auto with typeclass_instances. Qed.

Lemma value_float f : float (value f).
Proof. destruct f as [[]| | |]; simpl; auto using rnd_float. Qed.

Lemma half_ulp_at_1 : u_ro radix2 prec = u.
Proof. unfold u_ro; rewrite bpow_plus; simpl; lra. Qed.

(** A sum needs no floor: where it underflows, it is exact. *)
Lemma sum_error a b : float a -> float b ->
  Rabs (rnd (a + b) - (a + b)) <= u * Rabs (a + b) /\
  Rabs (rnd (a + b) - (a + b)) <= u * Rabs (rnd (a + b)).
Proof.
  intros Fa Fb; rewrite <- half_ulp_at_1; split.
  - destruct (FLT_plus_error_N_ex radix2 emin prec (fun n => negb (Z.even n)) a b Fa Fb) as (d & Small & ->).
    replace (_ - _) with (d * (a + b)) by ring; rewrite Rabs_mult.
    apply Rmult_le_compat_r; auto using Rabs_pos.
    eapply Rle_trans; [exact Small | apply u_rod1pu_ro_le_u_ro].
  - destruct (FLT_plus_error_N_round_ex radix2 emin prec (fun n => negb (Z.even n)) a b Fa Fb) as (d & Small & E).
    set (s := rnd (a + b)) in *; rewrite E.
    replace (_ - _) with (- d * s) by ring; rewrite Rabs_mult, Rabs_Ropp.
    apply Rmult_le_compat_r; auto using Rabs_pos.
Qed.

Lemma floored_error t b : least_normal <= b -> Rabs t <= b \/ Rabs (rnd t) <= b -> Rabs (rnd t - t) <= u * b.
Proof.
  intros Normal Below.
  assert (Abs : Rabs b = b) by (apply Rabs_pos_eq; generalize (bpow_gt_0 radix2 (emin + prec - 1)); lra).
  assert (Half : forall s, Rabs s <= b -> / 2 * ulp radix2 (FLT_exp emin prec) s <= u * b).
  { intros s Hs; rewrite <- Abs in Hs, Normal.
    generalize (ulp_le radix2 (FLT_exp emin prec) s b Hs) (ulp_FLT_le radix2 emin prec b Normal).
    replace (1 - prec)%Z with (- prec + 1)%Z by ring; rewrite Abs, bpow_plus; simpl; lra. }
  destruct Below as [H | H]; eapply Rle_trans; try apply (Half _ H).
  - apply error_le_half_ulp; auto with typeclass_instances.
  - apply error_le_half_ulp_round; auto with typeclass_instances.
Qed.

Lemma constant_is_exact n : (Z.abs n <? 2 ^ prec)%Z = true -> rnd (IZR n) = IZR n.
Proof.
  intros Fits; apply round_generic; auto with typeclass_instances.
  apply generic_format_FLT; exists (Float radix2 n 0); simpl; auto.
  - unfold F2R; simpl; ring.
  - now apply Z.ltb_lt.
Qed.

(** * Propagation *)

(** [v] approximates [e] with [k] roundings, and neither exceeds [b]. *)
Definition close (k : nat) (b v e : R) := Rabs v <= b /\ Rabs e <= b /\ Rabs (v - e) <= INR k * u * b.

Lemma close_weaken k k' b b' v e : close k b v e -> (k <= k')%nat -> b <= b' -> close k' b' v e.
Proof.
  intros (V & E & D) K%le_INR B; repeat split; try lra.
  eapply Rle_trans; [exact D|]; generalize u_positive (pos_INR k) (Rabs_pos v); intros.
  apply Rmult_le_compat; nra.
Qed.

Lemma close_add k b c v w e f : close k b v e -> close k c w f -> close k (b + c) (v + w) (e + f).
Proof.
  intros (V & E & D) (W & F & G); unfold close.
  replace (v + w - (e + f)) with ((v - e) + (w - f)) by ring.
  repeat split; eapply Rle_trans; try apply Rabs_triang; lra.
Qed.

Lemma close_opp k b v e : close k b v e -> close k b (- v) (- e).
Proof. unfold close; replace (- v - - e) with (- (v - e)) by ring; now rewrite !Rabs_Ropp. Qed.

Lemma abs_product a b c d : Rabs a <= c -> Rabs b <= d -> Rabs (a * b) <= c * d.
Proof. intros; rewrite Rabs_mult; apply Rmult_le_compat; auto using Rabs_pos. Qed.

Lemma close_mul k l b c v w e f : close k b v e -> close l c w f -> close (k + l) (b * c) (v * w) (e * f).
Proof.
  intros (V & E & D) (W & F & G); repeat split; auto using abs_product.
  replace (v * w - e * f) with (v * (w - f) + (v - e) * f) by ring.
  eapply Rle_trans; [apply Rabs_triang|]; rewrite plus_INR.
  generalize (abs_product _ _ _ _ V G) (abs_product _ _ _ _ D F); lra.
Qed.

Lemma close_round k b t e v : close k b t e -> Rabs (v - t) <= u * b -> close (S k) ((1 + u) * b) v e.
Proof.
  intros (T & E & D) Error; generalize u_positive (pos_INR k) (Rabs_pos t); intros U K Tpos.
  assert (0 <= u * b) by nra; assert (0 <= (INR k + 1) * u * (u * b)) by (apply Rmult_le_pos; nra).
  repeat split; [replace v with ((v - t) + t) by ring | lra | replace (v - e) with ((v - t) + (t - e)) by ring];
    (eapply Rle_trans; [apply Rabs_triang|]); rewrite ?S_INR; lra.
Qed.

(** A magnitude bounds each leaf, loses at most one rounding at each step, and is normal at a product. *)
Inductive magnitude : formula -> R -> Prop :=
| magnitude_leaf l p : Rabs (value (Leaf l)) <= p -> magnitude (Leaf l) p
| magnitude_add a b p q r : magnitude a p -> magnitude b q -> p + q <= (1 + u) * r -> magnitude (Add a b) r
| magnitude_sub a b p q r : magnitude a p -> magnitude b q -> p + q <= (1 + u) * r -> magnitude (Sub a b) r
| magnitude_mul a b p q r :
    magnitude a p -> magnitude b q -> p * q <= (1 + u) * r -> least_normal <= r -> magnitude (Mul a b) r.

Definition growth (k : nat) := (1 + u) ^ (2 * k).

Lemma growth_ge_1 k : 1 <= growth k.
Proof. apply pow_R1_Rle; generalize u_positive; lra. Qed.

Lemma growth_step k r : growth (S k) * r = (1 + u) * (growth k * ((1 + u) * r)).
Proof. unfold growth; replace (2 * S k)%nat with (S (S (2 * k))) by lia; rewrite <- !tech_pow_Rmult; ring. Qed.

Lemma close_raise k k' p v e : close k (growth k * p) v e -> (k <= k')%nat -> close k' (growth k' * p) v e.
Proof.
  intros C K; apply (close_weaken _ _ _ _ _ _ C K), Rmult_le_compat_r.
  - destruct C as [V _]; generalize (growth_ge_1 k) (Rabs_pos v); nra.
  - apply Rle_pow; [generalize u_positive; lra | lia].
Qed.

Lemma close_sum k l p q r v w e f : float v -> float w ->
  close k (growth k * p) v e -> close l (growth l * q) w f -> p + q <= (1 + u) * r ->
  close (S (Nat.max k l)) (growth (S (Nat.max k l)) * r) (rnd (v + w)) (e + f).
Proof.
  intros Fv Fw A B Sum; set (m := Nat.max k l).
  assert (C : close m (growth m * ((1 + u) * r)) (v + w) (e + f)).
  { eapply close_weaken; [apply close_add; eapply (close_raise _ m); eauto; lia | lia |].
    generalize (growth_ge_1 m); nra. }
  rewrite growth_step; apply (close_round _ _ _ _ _ C).
  destruct C as [T _], (sum_error v w Fv Fw) as [Error _]; generalize u_positive; nra.
Qed.

Theorem propagation f p : magnitude f p -> constants_fit prec f = true ->
  close (roundings f) (growth (roundings f) * p) (value f) (exact x f).
Proof.
  generalize u_positive; intros U.
  induction 1 as [l p Bound | a b p q r _ A _ B Sum | a b p q r _ A _ B Sum | a b p q r _ A _ B Product Normal];
    simpl constants_fit; intros Fit; try apply andb_prop in Fit as [Fa Fb].
  - assert (P : 0 <= p) by (generalize (Rabs_pos (value (Leaf l))); lra).
    assert (0 <= u * p) by nra; assert (0 <= u * (u * p)) by nra; assert (0 <= u * (u * (u * p))) by nra.
    destruct l as [i | i j | n]; unfold close, growth; simpl in *.
    + rewrite Rminus_diag_eq, Rabs_R0; auto; lra.
    + destruct (sum_error (x i) (- x j)) as [_ Error]; auto using generic_format_opp.
      change (x i + - x j) with (x i - x j) in Error.
      generalize (Rabs_triang_inv (x i - x j) (rnd (x i - x j))); rewrite (Rabs_minus_sym (x i - x j)).
      assert (u * Rabs (rnd (x i - x j)) <= u * p) by nra; lra.
    + rewrite constant_is_exact in *; auto; rewrite Rminus_diag_eq, Rabs_R0; auto; lra.
  - eapply close_sum; eauto using value_float.
  - apply (close_sum _ _ p q r (value a) (- value b) (exact x a) (- exact x b));
      auto using value_float, generic_format_opp, close_opp.
  - simpl roundings; simpl value; simpl exact; set (m := (roundings a + roundings b)%nat).
    generalize (growth_ge_1 m) (bpow_gt_0 radix2 (emin + prec - 1)); intros G N.
    assert (C : close m (growth m * ((1 + u) * r)) (value a * value b) (exact x a * exact x b)).
    { eapply close_weaken; [apply close_mul; auto | lia |].
      replace (_ * _) with (growth m * (p * q)); [nra|].
      unfold growth, m; rewrite Nat.mul_add_distr_l, pow_add; ring. }
    rewrite growth_step; apply (close_round _ _ _ _ _ C), floored_error; [|left; apply C].
    assert (r <= (1 + u) * r) by nra; nra.
Qed.

Definition error_within (f : formula) (bound : R) := Rabs (value f - exact x f) <= bound.

Lemma bounded f p bound : magnitude f p -> constants_fit prec f = true ->
  INR (roundings f) * u * (growth (roundings f) * p) <= bound -> error_within f bound.
Proof. intros M Fit Covers; destruct (propagation f p M Fit) as (_ & _ & Error); unfold error_within; lra. Qed.

(** The bound may be rounded once more for nothing, because the value is a float. *)
Theorem certify f bound : error_within f bound -> rnd bound < Rabs (value f) -> certified f.
Proof.
  unfold error_within; intros Error Passes.
  assert (bound < Rabs (value f)).
  { apply Rnot_le_lt; intros Le; apply rnd_ge in Le; auto using generic_format_abs, value_float; lra. }
  unfold certified; revert Error H; unfold Rabs; repeat destruct Rcase_abs; intros; nra.
Qed.

(** * The running filter *)

Fixpoint running (floor : R) (f : formula) : R :=
  match f with
  | Leaf _ => Rabs (value f)
  | Add a b | Sub a b => rnd (running floor a + running floor b)
  | Mul a b => Rmax (rnd (running floor a * running floor b)) floor
  end.

Lemma abs_rnd_le t b : Rabs t <= b -> Rabs (rnd t) <= rnd b.
Proof. intros; rewrite <- round_NE_abs; auto with typeclass_instances; apply round_le; auto with typeclass_instances. Qed.

Theorem value_within_magnitude floor f : Rabs (value f) <= running floor f.
Proof.
  induction f; simpl; try lra.
  - apply abs_rnd_le; eapply Rle_trans; [apply Rabs_triang | lra].
  - apply abs_rnd_le; eapply Rle_trans; [apply Rabs_triang | rewrite Rabs_Ropp; lra].
  - eapply Rle_trans; [|apply Rmax_l]; auto using abs_rnd_le, abs_product.
Qed.

Lemma running_nonnegative floor f : 0 <= running floor f.
Proof. eapply Rle_trans; [apply Rabs_pos | apply value_within_magnitude]. Qed.

Lemma rounded_up t b : 0 <= t -> rnd t <= b -> least_normal <= b -> t <= (1 + u) * b.
Proof.
  intros T B Normal; assert (0 <= rnd t) by auto using rnd_ge, generic_format_0.
  assert (Error : Rabs (rnd t - t) <= u * b) by (apply floored_error; auto; right; now rewrite Rabs_pos_eq).
  apply Rabs_le_inv in Error; lra.
Qed.

Lemma running_is_magnitude floor f : float floor -> least_normal <= floor -> magnitude f (running floor f).
Proof.
  intros Ffloor Normal.
  assert (Float : forall g, float (running floor g)).
  { destruct g; try apply rnd_float; [apply generic_format_abs, value_float | simpl; apply Rmax_case; auto using rnd_float]. }
  assert (Sum : forall a b, running floor a + running floor b <= (1 + u) * running floor (Add a b)).
  { intros a b; destruct (sum_error _ _ (Float a) (Float b)) as [_ Error].
    rewrite (Rabs_pos_eq (rnd _)) in Error by apply (running_nonnegative floor (Add a b)).
    apply Rabs_le_inv in Error; simpl; lra. }
  induction f; econstructor; eauto; try apply Sum; try apply Rle_refl.
  - apply rounded_up; [apply Rmult_le_pos; apply running_nonnegative | apply Rmax_l |].
    eapply Rle_trans; [exact Normal | apply Rmax_r].
  - eapply Rle_trans; [exact Normal | apply Rmax_r].
Qed.

Theorem running_error f floor factor :
  constants_fit prec f = true -> float floor -> least_normal <= floor ->
  INR (roundings f) * u * growth (roundings f) <= factor ->
  error_within f (running floor f * factor).
Proof.
  intros Fit Ffloor Normal Covers; apply (bounded f (running floor f)); auto using running_is_magnitude.
  generalize (running_nonnegative floor f); nra.
Qed.

(** * The norm filter, which also serves a bounding box *)

Fixpoint leaves_within (largest : R) (f : formula) : Prop :=
  match f with
  | Leaf (Constant _) => True
  | Leaf _ => Rabs (value f) <= largest
  | Add a b | Sub a b | Mul a b => leaves_within largest a /\ leaves_within largest b
  end.

Fixpoint power (headroom largest : R) (d : nat) : R :=
  match d with O => headroom | S d => rnd (power headroom largest d * largest) end.

Section Norm.

Variables (largest : R) (floor : Z) (top : nat).
Hypothesis above_floor : pow2 floor <= largest.
Hypothesis floor_at_most_1 : (floor <= 0)%Z.
Hypothesis floor_power_is_normal : (emin + prec - 1 <= floor * Z.of_nat top)%Z.

Lemma floor_power_step d p : pow2 (floor * Z.of_nat d) <= p -> pow2 (floor * Z.of_nat (S d)) <= p * largest.
Proof.
  intros; rewrite Nat2Z.inj_succ, Z.mul_succ_r, bpow_plus; apply Rmult_le_compat; auto using bpow_ge_0.
Qed.

Lemma largest_power_is_normal d : (d <= top)%nat -> least_normal <= largest ^ d.
Proof.
  intros D; apply Rle_trans with (pow2 (floor * Z.of_nat d)); [apply bpow_le; nia | clear D].
  induction d; [rewrite Z.mul_0_r; simpl; lra|].
  rewrite <- tech_pow_Rmult, Rmult_comm; now apply floor_power_step.
Qed.

Lemma norm_is_magnitude f : constants_fit prec f = true -> homogeneous f = true -> (degree f <= top)%nat ->
  leaves_within largest f -> magnitude f (IZR (weight f) * largest ^ degree f).
Proof.
  assert (Normal : forall g, (degree g <= top)%nat -> least_normal <= IZR (weight g) * largest ^ degree g).
  { intros g D; generalize (largest_power_is_normal _ D) (IZR_le _ _ (weight_ge_1 g)) (bpow_gt_0 radix2 (emin + prec - 1)); nra. }
  assert (Margin : forall g t, (degree g <= top)%nat -> t = IZR (weight g) * largest ^ degree g ->
    t <= (1 + u) * (IZR (weight g) * largest ^ degree g)).
  { intros g t D ->; generalize (Normal g D) u_positive (bpow_gt_0 radix2 (emin + prec - 1)); nra. }
  induction f as [l | a A b B | a A b B | a A b B]; intros Fit Hom D Within.
  1: { constructor; destruct l; simpl in *; try lra.
       rewrite constant_is_exact, <- abs_IZR, Rmult_1_r; auto; apply IZR_le; lia. }
  all: simpl in Fit, Hom; rewrite !andb_true_iff, ?Nat.eqb_eq in *; destruct Within.
  all: econstructor; [apply A | apply B | ..]; try tauto; auto; try (simpl in D; lia); apply Margin; auto; simpl.
  1, 2: destruct Hom as [_ ->]; rewrite Nat.max_id, plus_IZR; ring.
  rewrite mult_IZR, pow_add; ring.
Qed.

Lemma power_loses_little headroom d : 1 <= headroom -> (d <= top)%nat ->
  pow2 (floor * Z.of_nat d) <= power headroom largest d /\
  headroom * largest ^ d <= (1 + u) ^ d * power headroom largest d.
Proof.
  intros H; induction d as [|d IH]; intros D; [rewrite Z.mul_0_r; simpl; lra|].
  destruct IH as [Low Near]; [lia|]; apply floor_power_step in Low.
  assert (Rounded : pow2 (floor * Z.of_nat (S d)) <= power headroom largest (S d)).
  { apply rnd_ge; auto; apply generic_format_FLT_bpow; auto; unfold Prec_gt_0 in *; nia. }
  assert (Step : power headroom largest d * largest <= (1 + u) * power headroom largest (S d)).
  { apply rounded_up; [eapply Rle_trans; [apply bpow_ge_0 | exact Low] | apply Rle_refl |].
    eapply Rle_trans; [apply bpow_le | exact Rounded]; nia. }
  split; auto; rewrite <- !tech_pow_Rmult.
  assert (0 < (1 + u) ^ d) by (apply pow_lt; generalize u_positive; lra).
  generalize (bpow_gt_0 radix2 floor); nra.
Qed.

End Norm.

Lemma norm_covers f largest floor headroom factor :
  pow2 floor <= largest -> (floor <= 0)%Z -> (emin + prec - 1 <= floor * Z.of_nat (degree f))%Z -> 1 <= headroom ->
  INR (roundings f) * IZR (weight f) * u * (1 + u) ^ (2 * roundings f + degree f) <= factor * headroom ->
  INR (roundings f) * u * (growth (roundings f) * (IZR (weight f) * largest ^ degree f)) <= power headroom largest (degree f) * factor.
Proof.
  intros Above Floor Normal H Covers.
  destruct (power_loses_little largest floor (degree f) Above Floor Normal headroom (degree f) H (le_n _)) as [Low Near].
  rewrite pow_add in Covers; fold (growth (roundings f)) in Covers.
  set (c := INR (roundings f) * IZR (weight f) * u * growth (roundings f)).
  assert (C : 0 <= c).
  { generalize (IZR_le _ _ (weight_ge_1 f)) u_positive (growth_ge_1 (roundings f)); intros.
    repeat apply Rmult_le_pos; auto using pos_INR; lra. }
  assert (P : 0 <= power headroom largest (degree f)) by (eapply Rle_trans; [apply bpow_ge_0 | exact Low]).
  apply Rmult_le_reg_l with headroom; [lra|].
  generalize (Rmult_le_compat_l _ _ _ C Near) (Rmult_le_compat_l _ _ _ P Covers); unfold c; lra.
Qed.

Theorem norm_error f largest floor headroom factor :
  constants_fit prec f = true -> homogeneous f = true -> leaves_within largest f ->
  pow2 floor <= largest -> (floor <= 0)%Z -> (emin + prec - 1 <= floor * Z.of_nat (degree f))%Z -> 1 <= headroom ->
  INR (roundings f) * IZR (weight f) * u * (1 + u) ^ (2 * roundings f + degree f) <= factor * headroom ->
  error_within f (power headroom largest (degree f) * factor).
Proof. intros; eapply bounded; eauto using norm_is_magnitude, norm_covers. Qed.

(** Every leaf is a difference along one of [d] axes, or a constant. *)
Fixpoint along_axes (d : nat) (f : formula) : bool :=
  match f with
  | Leaf (Input _) => false
  | Leaf (Difference i j) => (i mod d =? j mod d)%nat
  | Leaf (Constant _) => true
  | Add a b | Sub a b | Mul a b => along_axes d a && along_axes d b
  end.

(** What [PointSet] and [classify] take for the largest leaf: the longest rounded side of a box. *)
Theorem box_holds_leaves d (low high : nat -> R) size f :
  (forall i, low (i mod d)%nat <= x i <= high (i mod d)%nat) ->
  (forall i, rnd (high (i mod d)%nat - low (i mod d)%nat) <= size) ->
  along_axes d f = true -> leaves_within size f.
Proof.
  intros Box Side; induction f as [[i | i j | n] | | |]; simpl; rewrite ?andb_true_iff; try tauto; try discriminate.
  intros Axis%Nat.eqb_eq; eapply Rle_trans; [apply abs_rnd_le | apply (Side i)].
  generalize (Box i) (Box j); rewrite Axis; intros; apply Rabs_le; lra.
Qed.

End Filter.
