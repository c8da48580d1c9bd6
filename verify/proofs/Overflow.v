(** The two float filters on IEEE 754 floats, with infinities and NaN. Whenever one answers, it has
    computed just what the floats of [Filter.v] compute. *)

From Coq Require Import Reals Lra Lia ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter.
Open Scope R_scope.

Section Overflow.

Variables prec emax : Z.
Context { prec_positive : Prec_gt_0 prec } { prec_below_emax : Prec_lt_emax prec emax }.

Notation ieee := (binary_float prec emax).
Notation emin := (SpecFloat.emin prec emax).
Notation rnd := (round radix2 (FLT_exp emin prec) ZnearestE).
Notation infinity := (B754_infinity false : ieee).
Notation finite a := (is_finite a = true).

(** What an operation on finite floats gives, if its true result is [t]. *)
Definition rounds (t : R) (a : ieee) :=
  finite a /\ B2R a = rnd t /\ Rabs (rnd t) < bpow radix2 emax \/
  (exists s, a = B754_infinity s) /\ bpow radix2 emax <= Rabs (rnd t).

Lemma overflowed (a : ieee) s : B2SF a = binary_overflow prec emax mode_NE s -> a = B754_infinity s.
Proof. destruct a; simpl; unfold binary_overflow; simpl; congruence. Qed.

Lemma plus_rounds (a b : ieee) : finite a -> finite b -> rounds (B2R a + B2R b) (Bplus mode_NE a b).
Proof.
  intros A B; generalize (Bplus_correct prec emax _ _ mode_NE a b A B).
  case Rlt_bool_spec; [left; tauto | intros Large [Over%overflowed _]; right; eauto].
Qed.

Lemma minus_rounds (a b : ieee) : finite a -> finite b -> rounds (B2R a - B2R b) (Bminus mode_NE a b).
Proof.
  intros A B; generalize (Bminus_correct prec emax _ _ mode_NE a b A B).
  case Rlt_bool_spec; [left; tauto | intros Large [Over%overflowed _]; right; eauto].
Qed.

Lemma mult_rounds (a b : ieee) : finite a -> finite b -> rounds (B2R a * B2R b) (Bmult mode_NE a b).
Proof.
  intros A B; generalize (Bmult_correct prec emax _ _ mode_NE a b); rewrite A, B.
  case Rlt_bool_spec; [left; tauto | intros Large Over%overflowed; right; eauto].
Qed.

Lemma rounds_finite t a : rounds t a -> finite a -> B2R a = rnd t.
Proof. intros [H | [[s ->] _]]; [tauto | discriminate]. Qed.

(** Sums and products never turn infinity or NaN back into a number. *)
Lemma finite_operands (a b : ieee) :
  finite (Bplus mode_NE a b) \/ finite (Bminus mode_NE a b) \/ finite (Bmult mode_NE a b) -> finite a /\ finite b.
Proof. destruct a as [| [] | |], b as [| [] | |]; try (split; reflexivity); simpl; intuition discriminate. Qed.

Variables (input : nat -> ieee) (constant : Z -> ieee).
Hypothesis constants_round : forall n, finite (constant n) -> B2R (constant n) = rnd (IZR n).

Notation x := (fun i => B2R (input i)).
Notation value := (value emin prec x).

Fixpoint computed (f : formula) : ieee :=
  match f with
  | Leaf (Input i) => input i
  | Leaf (Difference i j) => Bminus mode_NE (input i) (input j)
  | Leaf (Constant n) => constant n
  | Add a b => Bplus mode_NE (computed a) (computed b)
  | Sub a b => Bminus mode_NE (computed a) (computed b)
  | Mul a b => Bmult mode_NE (computed a) (computed b)
  end.

(** A finite result shows that nothing on the way overflowed, and that no input read was infinite or NaN. *)
Theorem finite_is_faithful f : finite (computed f) -> B2R (computed f) = value f.
Proof.
  induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; cbn [computed Filter.value]; auto; intros Finite.
  - destruct (finite_operands (input i) (input j)); auto using rounds_finite, minus_rounds.
  - destruct (finite_operands (computed a) (computed b)); auto; rewrite <- A, <- B; auto using rounds_finite, plus_rounds.
  - destruct (finite_operands (computed a) (computed b)); auto; rewrite <- A, <- B; auto using rounds_finite, minus_rounds.
  - destruct (finite_operands (computed a) (computed b)); auto; rewrite <- A, <- B; auto using rounds_finite, mult_rounds.
Qed.

Variable floor : ieee.
Hypothesis floor_finite : finite floor.
Hypothesis floor_positive : 0 < B2R floor.

Notation running := (running emin prec x (B2R floor)).

Fixpoint magnitude (f : formula) : ieee :=
  match f with
  | Leaf _ => Babs (computed f)
  | Add a b | Sub a b => Bplus mode_NE (magnitude a) (magnitude b)
  | Mul a b => let p := Bmult mode_NE (magnitude a) (magnitude b) in if Bltb floor p then p else floor
  end.

Lemma nan_spreads (a b : ieee) : a = B754_nan \/ b = B754_nan ->
  Bplus mode_NE a b = B754_nan /\ Bminus mode_NE a b = B754_nan /\ Bmult mode_NE a b = B754_nan.
Proof. intros [-> | ->]; [|destruct a]; auto. Qed.

Lemma sign_of_positive (a : ieee) : 0 < B2R a -> exists m e H, a = B754_finite false m e H.
Proof.
  destruct a as [| | | [] m e H]; simpl; try lra; eauto.
  intros Positive%gt_0_F2R; discriminate.
Qed.

Lemma zero_or_positive (a : ieee) : finite a -> 0 <= B2R a ->
  (exists s, a = B754_zero s) \/ exists m e H, a = B754_finite false m e H.
Proof.
  destruct a as [| | | [] m e H]; simpl; try discriminate; eauto.
  intros _ Positive%ge_0_F2R; lia.
Qed.

Lemma below_emax t (a : ieee) : Rabs t <= B2R a -> Rabs t < bpow radix2 emax.
Proof. generalize (abs_B2R_lt_emax _ _ a) (Rle_abs (B2R a)); lra. Qed.

Definition tracked (f : formula) := finite (computed f) /\ finite (magnitude f) /\ B2R (magnitude f) = running f.

Lemma stays_finite f (m : ieee) t : B2R m = running f -> value f = rnd t -> rounds t (computed f) -> finite (computed f).
Proof.
  intros M V [H | [_ Large]]; [tauto|]; rewrite <- V in Large.
  assert (Rabs (value f) < bpow radix2 emax); [|lra].
  apply (below_emax _ m); rewrite M; now apply value_within_magnitude.
Qed.

Lemma sum_of_magnitudes (a b : ieee) : finite a -> finite b -> 0 <= B2R a -> 0 <= B2R b ->
  Bplus mode_NE a b = infinity \/ finite (Bplus mode_NE a b) /\ B2R (Bplus mode_NE a b) = rnd (B2R a + B2R b).
Proof.
  intros A B P Q; generalize (Bplus_correct prec emax _ _ mode_NE a b A B).
  case Rlt_bool_spec; [tauto|]; intros _ [Over%overflowed _]; left.
  destruct (zero_or_positive a A P) as [[s ->] | (m & e & H & ->)]; [|exact Over].
  destruct b as [t | | |]; try discriminate; simpl in Over; destruct (Bool.eqb s t); discriminate.
Qed.

Lemma product_of_magnitudes (a b : ieee) : finite a -> finite b -> 0 <= B2R a -> 0 <= B2R b ->
  Bmult mode_NE a b = infinity \/ finite (Bmult mode_NE a b) /\ B2R (Bmult mode_NE a b) = rnd (B2R a * B2R b).
Proof.
  intros A B P Q; generalize (Bmult_correct prec emax _ _ mode_NE a b); rewrite A, B.
  case Rlt_bool_spec; [tauto|]; intros _ Over%overflowed; left.
  destruct (zero_or_positive a A P) as [[s ->] | (m & e & H & ->)], (zero_or_positive b B Q) as [[t ->] | (n & g & G & ->)];
    try discriminate; exact Over.
Qed.

Lemma floor_below_infinity : Bltb floor infinity = true /\ Bltb floor B754_nan = false.
Proof. destruct (sign_of_positive floor floor_positive) as (m & e & H & ->); now split. Qed.

Lemma tracked_nonnegative f : tracked f -> 0 <= B2R (magnitude f).
Proof. intros (_ & _ & ->); now apply running_nonnegative. Qed.

(** A magnitude of zero belongs to a value of zero. Times that, any value gives zero or NaN. *)
Lemma tracked_zero f s : tracked f -> magnitude f = B754_zero s -> running f = 0 /\ exists t, computed f = B754_zero t.
Proof.
  intros (Finite & _ & Same) Zero; rewrite Zero in Same; simpl in Same; split; auto.
  generalize (value_within_magnitude emin prec x (B2R floor) f); rewrite <- Same, <- finite_is_faithful by auto.
  destruct (computed f) as [t | | | t m e H]; try discriminate; eauto; intros Small.
  assert (Is : B2R (B754_finite t m e H) = 0) by (apply Rabs_le_inv in Small; lra).
  apply eq_0_F2R in Is; destruct t; discriminate.
Qed.

Lemma infinite_times_tracked a b : magnitude a = infinity -> tracked b -> forall f, f = Mul a b \/ f = Mul b a ->
  computed f = B754_nan \/ magnitude f = infinity \/ tracked f.
Proof.
  intros A B f Order; destruct floor_below_infinity as [Below NotNan].
  destruct (zero_or_positive (magnitude b)) as [[s Zero] | (m & e & H & Positive)]; auto using tracked_nonnegative; [apply B | |].
  - destruct (tracked_zero b s B Zero) as (Nothing & t & Computed).
    assert (Floor : magnitude f = floor /\ running f = B2R floor).
    { destruct Order as [-> | ->]; cbn [magnitude Filter.running]; rewrite A, Zero, Nothing; cbn [Bmult]; rewrite NotNan;
        rewrite ?Rmult_0_l, ?Rmult_0_r, round_0, Rmax_right; auto with typeclass_instances; lra. }
    unfold tracked; destruct Floor as [-> ->].
    destruct Order as [-> | ->]; cbn [computed]; rewrite Computed; destruct (computed a); simpl; auto.
  - right; left; destruct Order as [-> | ->]; cbn [magnitude]; rewrite A, Positive; cbn [Bmult xorb]; now rewrite Below.
Qed.

Theorem magnitude_tracks f : computed f = B754_nan \/ magnitude f = infinity \/ tracked f.
Proof.
  assert (Sum : forall a b f, f = Add a b \/ f = Sub a b ->
    magnitude a = infinity \/ tracked a -> magnitude b = infinity \/ tracked b -> magnitude f = infinity \/ tracked f).
  { intros a b g Kind A B.
    assert (M : magnitude g = Bplus mode_NE (magnitude a) (magnitude b)) by now destruct Kind as [-> | ->].
    destruct A as [A | A], B as [B | B].
    - left; now rewrite M, A, B.
    - left; destruct B as (_ & B & _); rewrite M, A; now destruct (magnitude b).
    - left; destruct A as (_ & A & _); rewrite M, B; now destruct (magnitude a).
    - generalize (tracked_nonnegative a A) (tracked_nonnegative b B); intros P Q.
      destruct A as (Fa & Ma & Ra), B as (Fb & Mb & Rb).
      destruct (sum_of_magnitudes _ _ Ma Mb P Q) as [Over | [Finite Same]]; [left; congruence | right].
      rewrite <- M, Ra, Rb in *; destruct Kind as [-> | ->]; repeat split; auto;
        eapply stays_finite; try exact Same; try reflexivity; rewrite <- !finite_is_faithful by auto;
        [now apply plus_rounds | now apply minus_rounds]. }
  induction f as [l | a A b B | a A b B | a A b B].
  1: { generalize (finite_is_faithful (Leaf l)); unfold tracked; cbn [magnitude Filter.running].
       destruct (computed (Leaf l)) eqn:E; auto; intros <-; auto; right; right; now rewrite B2R_Babs. }
  all: destruct A as [A | A]; [left; apply nan_spreads; auto|]; destruct B as [B | B]; [left; apply nan_spreads; auto|].
  1, 2: right; apply (Sum a b); auto.
  destruct floor_below_infinity as [Below _], A as [A | A], B as [B | B].
  - right; left; cbn [magnitude]; rewrite A, B; cbn [Bmult xorb]; now rewrite Below.
  - apply (infinite_times_tracked a b); auto.
  - apply (infinite_times_tracked b a); auto.
  - right; generalize (tracked_nonnegative a A) (tracked_nonnegative b B); intros P Q.
    destruct A as (Fa & Ma & Ra), B as (Fb & Mb & Rb).
    destruct (product_of_magnitudes _ _ Ma Mb P Q) as [Over | [Finite Same]].
    { left; cbn [magnitude]; now rewrite Over, Below. }
    assert (M : finite (magnitude (Mul a b)) /\ B2R (magnitude (Mul a b)) = running (Mul a b)).
    { cbn [magnitude Filter.running]; rewrite Bltb_correct, <- Ra, <- Rb, <- Same by auto.
      case Rlt_bool_spec; intros; [rewrite Rmax_left | rewrite Rmax_right]; auto; lra. }
    right; split; auto; eapply stays_finite; [apply M | reflexivity |].
    rewrite <- !finite_is_faithful by auto; now apply mult_rounds.
Qed.

(** The comparison that the code makes, for any inputs at all. *)
Theorem running_filter_with_overflow f (factor : ieee) : 0 < B2R factor ->
  Bltb (Bmult mode_NE (magnitude f) factor) (Babs (computed f)) = true ->
  finite (computed f) /\ B2R (computed f) = value f /\ rnd (running f * B2R factor) < Rabs (value f).
Proof.
  intros Positive Passes; destruct (sign_of_positive factor Positive) as (m & e & H & Factor).
  assert (Never : forall a : ieee, Bltb infinity (Babs a) = false) by now intros [].
  destruct (magnitude_tracks f) as [Nan | [Over | Tracked]].
  - rewrite Nan in Passes; now destruct (Bmult _ _ _) as [| [] | | []].
  - rewrite Over, Factor in Passes; cbn [Bmult xorb] in Passes; now rewrite Never in Passes.
  - generalize (tracked_nonnegative f Tracked); intros P; destruct Tracked as (Finite & M & Same).
    destruct (product_of_magnitudes (magnitude f) factor) as [Over | [Fb Bound]]; auto; try lra; [now rewrite Factor | |].
    + now rewrite Over, Never in Passes.
    + rewrite Bltb_correct, Bound, Same, B2R_Babs, finite_is_faithful in Passes by now rewrite ?is_finite_Babs.
      repeat split; auto using finite_is_faithful; revert Passes; now case Rlt_bool_spec.
Qed.

(** * The norm filter *)

Fixpoint computed_power (headroom largest : ieee) (d : nat) : ieee :=
  match d with O => headroom | S d => Bmult mode_NE (computed_power headroom largest d) largest end.

Fixpoint leaves_finite (f : formula) : Prop :=
  match f with
  | Leaf _ => finite (computed f)
  | Add a b | Sub a b | Mul a b => leaves_finite a /\ leaves_finite b
  end.

Lemma infinite_times_positive (a : ieee) : 0 < B2R a -> Bmult mode_NE infinity a = infinity /\ Bmult mode_NE a infinity = infinity.
Proof. now intros (m & e & H & ->)%sign_of_positive. Qed.

Lemma power_tracks (headroom largest : ieee) d : 0 < B2R headroom -> 0 < B2R largest ->
  let p := computed_power headroom largest d in
  p = infinity \/ finite p /\ 0 <= B2R p /\ B2R p = power emin prec (B2R headroom) (B2R largest) d.
Proof.
  intros H L; assert (Finite : forall a : ieee, 0 < B2R a -> finite a) by now intros a (m & e & B & ->)%sign_of_positive.
  induction d as [|d [Over | (F & P & Same)]]; cbn [computed_power power].
  - right; repeat split; auto; lra.
  - left; rewrite Over; now apply infinite_times_positive.
  - destruct (product_of_magnitudes _ largest F) as [Over | [G Product]]; auto; [lra|].
    right; rewrite <- Same, Product; repeat split; auto; apply rnd_ge; auto using generic_format_0; nra.
Qed.

Section Norm.

Variables (whole : formula) (headroom largest : ieee) (least : Z).
Notation u := (bpow radix2 (- prec)).
Notation top := (degree whole).
Notation power := (power emin prec (B2R headroom) (B2R largest) top).

Hypothesis emin_not_positive : (emin <= 0)%Z.
Hypothesis above_floor : bpow radix2 least <= B2R largest.
Hypothesis floor_at_most_1 : (least <= 0)%Z.
Hypothesis floor_power_is_normal : (emin + prec - 1 <= least * Z.of_nat top)%Z.
Hypothesis four_times_the_weight : 4 * IZR (weight whole) <= B2R headroom.
Hypothesis growth_is_small : (1 + u) ^ (2 * roundings whole + top) <= 4.

Definition is_part (f : formula) := (weight f <= weight whole)%Z /\ (degree f <= top)%nat /\ (roundings f <= roundings whole)%nat.

(** No part exceeds the headroom or the last power, whichever is larger. *)
Lemma size_is_small f : is_part f ->
  growth prec (roundings f) * (IZR (weight f) * B2R largest ^ degree f) <= Rmax (B2R headroom) power.
Proof.
  intros (W%IZR_le & D & K); unfold growth.
  generalize (bpow_gt_0 radix2 (- prec)) (bpow_gt_0 radix2 least) (IZR_le _ _ (weight_ge_1 f)); intros U L W1.
  assert (G : 1 <= (1 + u) ^ (2 * roundings f) <= (1 + u) ^ (2 * roundings whole)).
  { split; [apply pow_R1_Rle | apply Rle_pow]; lra || lia. }
  assert (T : 1 <= (1 + u) ^ top) by (apply pow_R1_Rle; lra); rewrite pow_add in growth_is_small.
  assert (P : 0 <= B2R largest ^ degree f) by (apply pow_le; lra).
  set (g := (1 + u) ^ (2 * roundings f)) in *; set (t := (1 + u) ^ top) in *.
  assert (GT : g * t <= 4) by nra; assert (Room : g * IZR (weight f) * t <= B2R headroom) by nra.
  assert (GW : 0 <= g * IZR (weight f)) by nra; rewrite <- Rmult_assoc; destruct (Rle_lt_dec 1 (B2R largest)).
  - eapply Rle_trans; [|apply Rmax_r].
    assert (Near : B2R headroom * B2R largest ^ top <= t * power) by (eapply power_loses_little; eauto; lra).
    assert (B2R largest ^ degree f <= B2R largest ^ top) by now apply Rle_pow.
    apply Rmult_le_reg_l with t; [lra|]; eapply Rle_trans; [|exact Near].
    rewrite <- Rmult_assoc; apply Rmult_le_compat; nra.
  - eapply Rle_trans; [|apply Rmax_l].
    assert (B2R largest ^ degree f <= 1) by (rewrite <- (pow1 (degree f)); apply pow_incr; lra); nra.
Qed.

Lemma part_is_small f : is_part f -> constants_fit prec f = true -> homogeneous f = true ->
  leaves_within emin prec x (B2R largest) f -> Rabs (value f) <= Rmax (B2R headroom) power.
Proof.
  intros Part Fit Hom Within; pose proof Part as (_ & D & _).
  assert (Floats : forall i, generic_format radix2 (FLT_exp emin prec) (x i)) by (intros; apply generic_format_B2R).
  assert (M : Filter.magnitude emin prec x f (IZR (weight f) * B2R largest ^ degree f)) by (eapply norm_is_magnitude; eauto).
  apply propagation in M as [V _]; auto; eapply Rle_trans; [exact V | now apply size_is_small].
Qed.

Lemma no_part_overflows f : Rmax (B2R headroom) power < bpow radix2 emax -> is_part f ->
  constants_fit prec f = true -> homogeneous f = true -> leaves_within emin prec x (B2R largest) f ->
  leaves_finite f -> finite (computed f).
Proof.
  intros Room; induction f as [l | a A b B | a A b B | a A b B]; auto; intros Part Fit Hom Within [La Lb];
    generalize (part_is_small _ Part Fit Hom Within) (weight_ge_1 a) (weight_ge_1 b); intros Small Wa Wb;
    unfold is_part in *; cbn [weight degree roundings constants_fit homogeneous leaves_within] in *; rewrite !andb_true_iff in *;
    (assert (Fa : finite (computed a)) by (apply A; try tauto; nia));
    (assert (Fb : finite (computed b)) by (apply B; try tauto; nia));
    cbn [Filter.value] in Small; rewrite <- !finite_is_faithful in Small by auto;
    [destruct (plus_rounds _ _ Fa Fb) | destruct (minus_rounds _ _ Fa Fb) | destruct (mult_rounds _ _ Fa Fb)];
    try tauto; lra.
Qed.

(** For finite leaves. [binary64/Filters.v] deals with a leaf that overflows. *)
Theorem norm_filter_with_overflow (factor : ieee) : 0 < B2R factor ->
  constants_fit prec whole = true -> homogeneous whole = true ->
  leaves_finite whole -> leaves_within emin prec x (B2R largest) whole ->
  Bltb (Bmult mode_NE (computed_power headroom largest top) factor) (Babs (computed whole)) = true ->
  finite (computed whole) /\ B2R (computed whole) = value whole /\ rnd (power * B2R factor) < Rabs (value whole).
Proof.
  intros Positive Fit Hom Leaves Within Passes; generalize (IZR_le _ _ (weight_ge_1 whole)) (bpow_gt_0 radix2 least); intros W L.
  assert (Never : forall a : ieee, Bltb infinity (Babs a) = false) by now intros [].
  destruct (power_tracks headroom largest top) as [Over | (F & P & Same)]; try lra.
  { now rewrite Over, (proj1 (infinite_times_positive _ Positive)), Never in Passes. }
  assert (Finite : finite (computed whole)).
  { apply no_part_overflows; auto; [|unfold is_part; lia]; rewrite <- Same.
    apply Rmax_lub_lt; (eapply Rle_lt_trans; [apply Rle_abs | apply abs_B2R_lt_emax]). }
  destruct (product_of_magnitudes _ factor F) as [Over | [Fb Bound]]; auto; try lra.
  - now destruct (sign_of_positive factor Positive) as (m & e & H & ->).
  - now rewrite Over, Never in Passes.
  - rewrite Bltb_correct, Bound, Same, B2R_Babs, finite_is_faithful in Passes by now rewrite ?is_finite_Babs.
    repeat split; auto using finite_is_faithful; revert Passes; now case Rlt_bool_spec.
Qed.

End Norm.

End Overflow.
