(** IEEE 754 binary64, on which the stages in this folder run, and how its results relate to reals. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Rules Lattice Overflow.
Open Scope R_scope.

Global Instance precision : Prec_gt_0 53 := eq_refl.
Global Instance range : Prec_lt_emax 53 1024 := eq_refl.

Notation ieee := (binary_float 53 1024).
Notation is_float := (generic_format radix2 (FLT_exp (-1074) 53)).
Notation rnd := (round radix2 (FLT_exp (-1074) 53) ZnearestE).
Notation finite a := (is_finite (a : ieee) = true) (only parsing).
Notation zero := (B754_zero false : ieee) (only parsing).
Notation infinity := (B754_infinity false : ieee) (only parsing).
Infix "⊕" := (@Bplus 53 1024 precision range mode_NE) (at level 50, left associativity).
Infix "⊖" := (@Bminus 53 1024 precision range mode_NE) (at level 50, left associativity).
Infix "⊗" := (@Bmult 53 1024 precision range mode_NE) (at level 40, left associativity).

Lemma real_is_float (a : ieee) : is_float (B2R a).
Proof. apply (generic_format_B2R 53 1024). Qed.

Lemma rounded_is_float t : is_float (rnd t).
Proof. apply rnd_float, precision. Qed.

Lemma rnd_exact t : is_float t -> rnd t = t.
Proof. apply round_generic; auto with typeclass_instances. Qed.

Lemma rnd_within t b : is_float b -> Rabs t <= b -> Rabs (rnd t) <= b.
Proof. apply abs_round_le_generic; auto with typeclass_instances. Qed.

Lemma rnd_monotone s t : s <= t -> rnd s <= rnd t.
Proof. apply round_le; auto with typeclass_instances. Qed.

Lemma parts_are_float m e : (Z.abs m < 2 ^ 53)%Z -> (-1074 <= e)%Z -> is_float (IZR m * pow2 e).
Proof. intros; apply generic_format_FLT; now exists (Float radix2 m e). Qed.

Lemma power_is_float e : (-1074 <= e)%Z -> is_float (pow2 e).
Proof. apply generic_format_FLT_bpow, precision. Qed.

Global Hint Resolve real_is_float rounded_is_float precision : core.

(** * A finite result shows that nothing overflowed on the way *)

Definition lifts (a : ieee) (t : R) := finite a -> B2R a = t.

Lemma lifts_itself a : lifts a (B2R a).
Proof. easy. Qed.

Lemma finite_plus a b : finite (a ⊕ b) -> finite a /\ finite b.
Proof. intros; apply (finite_operands 53 1024); auto. Qed.

Lemma finite_minus a b : finite (a ⊖ b) -> finite a /\ finite b.
Proof. intros; apply (finite_operands 53 1024); auto. Qed.

Lemma finite_mult a b : finite (a ⊗ b) -> finite a /\ finite b.
Proof. intros; apply (finite_operands 53 1024); auto. Qed.

Lemma lifts_plus a b s t : lifts a s -> lifts b t -> lifts (a ⊕ b) (rnd (s + t)).
Proof. intros A B F; destruct (finite_plus _ _ F); rewrite <- A, <- B by auto; now apply (rounds_finite 53 1024), F; apply plus_rounds. Qed.

Lemma lifts_minus a b s t : lifts a s -> lifts b t -> lifts (a ⊖ b) (rnd (s - t)).
Proof. intros A B F; destruct (finite_minus _ _ F); rewrite <- A, <- B by auto; now apply (rounds_finite 53 1024), F; apply minus_rounds. Qed.

Lemma lifts_mult a b s t : lifts a s -> lifts b t -> lifts (a ⊗ b) (rnd (s * t)).
Proof. intros A B F; destruct (finite_mult _ _ F); rewrite <- A, <- B by auto; now apply (rounds_finite 53 1024), F; apply mult_rounds. Qed.

Lemma lifts_abs a t : lifts a t -> lifts (Babs a) (Rabs t).
Proof. intros A F; rewrite is_finite_Babs in F; now rewrite B2R_Babs, A. Qed.

Ltac lift := repeat first [eassumption | apply lifts_plus | apply lifts_minus | apply lifts_mult | apply lifts_abs | apply lifts_itself].

(** * And a small result is finite *)

Definition holds (a : ieee) (t : R) := finite a /\ B2R a = t.

Lemma small_rounds t a : rounds 53 1024 t a -> Rabs t <= pow2 1023 -> holds a (rnd t).
Proof.
  intros [Finite | [_ Large]] Small%rnd_within; try (now apply power_is_float); [split; apply Finite|].
  generalize (bpow_lt radix2 1023 1024 eq_refl); change (pow2 1024 <= Rabs (rnd t)) in Large; lra.
Qed.

Lemma holds_plus a b s t : holds a s -> holds b t -> Rabs (s + t) <= pow2 1023 -> holds (a ⊕ b) (rnd (s + t)).
Proof. intros [A <-] [B <-]; now apply small_rounds, plus_rounds. Qed.

Lemma holds_minus a b s t : holds a s -> holds b t -> Rabs (s - t) <= pow2 1023 -> holds (a ⊖ b) (rnd (s - t)).
Proof. intros [A <-] [B <-]; now apply small_rounds, minus_rounds. Qed.

Lemma holds_mult a b s t : holds a s -> holds b t -> Rabs (s * t) <= pow2 1023 -> holds (a ⊗ b) (rnd (s * t)).
Proof. intros [A <-] [B <-]; now apply small_rounds, mult_rounds. Qed.

(** * Constants *)

(** Exact for every constant that is used. Rounding up spares a proof of that for the filters' factors. *)
Definition of_parts (m e : Z) : ieee := binary_normalize 53 1024 _ _ mode_UP m e false.
Definition power_of_two := of_parts 1.
Definition constant (n : Z) : ieee := binary_normalize 53 1024 _ _ mode_NE n 0 false.
Definition factor (c : float radix2) := of_parts (Fnum c) (Fexp c).

Lemma of_parts_rounds m e : Rabs (IZR m * pow2 e) <= pow2 1023 ->
  holds (of_parts m e) (round radix2 (FLT_exp (-1074) 53) Zceil (IZR m * pow2 e)).
Proof.
  intros Small; generalize (binary_normalize_correct 53 1024 _ _ mode_UP m e false); cbv zeta.
  rewrite Rlt_bool_true; [intros (Value & Finite & _); now split|].
  apply Rle_lt_trans with (pow2 1023); [|now apply bpow_lt].
  apply (abs_round_le_generic radix2 (FLT_exp (-1074) 53)); auto with typeclass_instances; now apply power_is_float.
Qed.

Lemma of_parts_exact m e : (Z.abs m < 2 ^ 53)%Z -> (-1074 <= e <= 970)%Z -> holds (of_parts m e) (IZR m * pow2 e).
Proof.
  intros M E; rewrite <- (round_generic radix2 (FLT_exp (-1074) 53) Zceil (IZR m * _)) by now apply parts_are_float.
  apply of_parts_rounds, Rlt_le, (F2R_lt_bpow radix2 (Float radix2 m e)); cbn [Fnum Fexp].
  apply Z.lt_le_trans with (1 := M), (Z.pow_le_mono_r 2); lia.
Qed.

Lemma power_holds e : (-1074 <= e <= 1023)%Z -> holds (power_of_two e) (pow2 e).
Proof.
  intros E; rewrite <- (round_generic radix2 (FLT_exp (-1074) 53) Zceil (pow2 e)) by now apply power_is_float.
  rewrite <- (Rmult_1_l (pow2 e)); apply of_parts_rounds; rewrite Rmult_1_l, Rabs_pos_eq by apply bpow_ge_0; now apply bpow_le.
Qed.

Lemma power_lifts e : (-1074 <= e <= 1023)%Z -> lifts (power_of_two e) (pow2 e).
Proof. intros E _; now apply power_holds. Qed.

Lemma constant_rounds n : rounds 53 1024 (IZR n) (constant n).
Proof.
  generalize (binary_normalize_correct 53 1024 _ _ mode_NE n 0 false); cbv zeta.
  replace (F2R _) with (IZR n) by (unfold F2R; simpl; ring).
  case Rlt_bool_spec; [left; tauto | intros Large Over%overflowed; right; eauto].
Qed.

Lemma constant_holds n : (Z.abs n < 2 ^ 53)%Z -> holds (constant n) (IZR n).
Proof.
  intros Fits; rewrite <- (constant_is_exact (-1074) 53 ltac:(lia) n) by now apply Z.ltb_lt.
  apply small_rounds; [apply constant_rounds|]; rewrite <- abs_IZR, <- IZR_Zpower by lia; apply IZR_le; change (radix_val radix2) with 2%Z; lia.
Qed.

Lemma narrowed_range fuel : forall m e, (1 <= m)%Z -> let c := narrowed (-1074) 53 fuel m e in
  (1 <= Fnum c <= m /\ Fexp c <= e + Z.of_nat fuel)%Z.
Proof.
  induction fuel as [|fuel IH]; intros m e M; cbn [narrowed]; [|destruct (_ || _)]; cbn [Fnum Fexp]; try lia.
  assert (Half : (1 <= div_ceil m 2 <= m)%Z) by (unfold div_ceil; Z.div_mod_to_equations; lia).
  specialize (IH (div_ceil m 2) (e + 1)%Z); cbv zeta in *; lia.
Qed.

Definition is_factor (a : ieee) (c : R) := finite a /\ 0 < B2R a /\ c <= B2R a.

Lemma covering_is_factor count scale n : (count <= 2 ^ 100)%Z -> (scale <= 0)%Z -> (Z.of_nat n < 2 ^ 53)%Z ->
  let c := covering (-1074) 53 count scale n in is_factor (factor c) (F2R c).
Proof.
  intros Count Scale Few; unfold covering; set (shift := Z.max (63 - _) 0); set (m := div_ceil _ _).
  assert (Shift : (0 < 2 ^ shift <= 2 ^ 63)%Z).
  { generalize (Z.log2_nonneg (Z.max count 1)); split; [apply Z.pow_pos_nonneg | apply Z.pow_le_mono_r]; lia. }
  assert (M : (1 <= m < 2 ^ 300)%Z).
  { assert (1 <= Z.max count 1 * 2 ^ shift <= 2 ^ 100 * 2 ^ 63)%Z by nia.
    unfold m, div_ceil; split; [apply Z.div_le_lower_bound | apply Z.div_lt_upper_bound]; lia. }
  generalize (narrowed_range 256 m (scale - shift) (proj1 M)); destruct (narrowed _ _ _ _ _) as [n' e]; cbn [Fnum Fexp]; intros Range.
  destruct (of_parts_rounds n' e) as [Finite Value].
  { apply Rlt_le, (F2R_lt_bpow radix2 (Float radix2 n' e)); cbn [Fnum Fexp].
    apply Z.lt_le_trans with (2 ^ 300)%Z; [lia | apply (Z.pow_le_mono_r 2); lia]. }
  assert (Up : F2R (Float radix2 n' e) <= B2R (of_parts n' e)) by (rewrite Value; apply round_UP_pt; auto with typeclass_instances).
  repeat split; auto; eapply Rlt_le_trans; [apply F2R_gt_0 | exact Up]; cbn [Fnum]; lia.
Qed.

(** * Comparing *)

Lemma less_spec (a b : ieee) : finite a -> finite b -> Bltb a b = true <-> B2R a < B2R b.
Proof. intros A B; rewrite Bltb_correct by auto; case Rlt_bool_spec; intuition (lra || discriminate). Qed.

Lemma not_less (a b : ieee) : finite a -> finite b -> Bltb a b = false -> B2R b <= B2R a.
Proof. intros A B; rewrite Bltb_correct by auto; now case Rlt_bool_spec. Qed.

Lemma never_above_infinity (a : ieee) : Bltb infinity (Babs a) = false.
Proof. now destruct a. Qed.

Definition is_zero (a : ieee) := match a with B754_zero _ => true | _ => false end.

Lemma is_zero_holds a : is_zero a = true -> holds a 0.
Proof. now destruct a. Qed.

Lemma is_not_zero a : finite a -> is_zero a = false -> B2R a <> 0.
Proof. destruct a as [| | | [] m e H]; try discriminate; now intros _ _ Zero%eq_0_F2R. Qed.

Definition larger (a b : ieee) := if Bltb b a then a else b.

Lemma larger_holds a b s t : holds a s -> holds b t -> holds (larger a b) (Rmax s t).
Proof.
  intros [A <-] [B <-]; unfold larger; rewrite Bltb_correct by auto.
  case Rlt_bool_spec; intros; [rewrite Rmax_left | rewrite Rmax_right]; now try lra.
Qed.

(** From the exponent's bits. *)
Definition top (a : ieee) : Z :=
  match a with
  | B754_zero _ => -1022
  | B754_finite _ m e _ => Z.max (Zdigits radix2 (Zpos m) + e) (-1022)
  | _ => 1025
  end.

Lemma below_top a : Rabs (B2R a) < pow2 (top a) /\ (-1022 <= top a)%Z.
Proof.
  split; [|destruct a; cbn [top]; lia].
  destruct a as [| | | s m e H]; cbn [B2R top]; try (rewrite Rabs_R0; apply bpow_gt_0).
  eapply Rlt_le_trans; [apply bpow_mag_gt | apply bpow_le].
  rewrite mag_F2R_Zdigits, Zdigits_cond_Zopp by (now destruct s); lia.
Qed.

(** * Queries and answers *)

Definition input (inputs : list ieee) (i : nat) := nth i inputs zero.
Definition reals (inputs : list ieee) (i : nat) := B2R (input inputs i).
Definition all_finite := Forall (fun a => finite a).

Lemma every_input (P : ieee -> Prop) inputs : P zero -> Forall P inputs -> forall i, P (input inputs i).
Proof. intros Zero All; induction All; intros [|i]; unfold input in *; simpl; auto. Qed.

Lemma input_holds inputs i : all_finite inputs -> holds (input inputs i) (reals inputs i).
Proof. intros All; split; auto; now apply every_input. Qed.

Lemma reals_are_floats inputs i : is_float (reals inputs i).
Proof. apply real_is_float. Qed.
Global Hint Resolve reals_are_floats : core.

Definition true_sign (f : formula) (inputs : list ieee) := Rcompare (exact (reals inputs) f) 0.

(** A stage may abstain. *)
Definition never_wrong (f : formula) (inputs : list ieee) (answer : option comparison) :=
  forall sign, answer = Some sign -> sign = true_sign f inputs.

Definition sign_of (a : ieee) := if Bltb zero a then Gt else Lt.
Definition verdict (estimate : ieee * ieee) :=
  let (value, bound) := estimate in if Bltb bound (Babs value) then Some (sign_of value) else None.

Lemma shares_sign a t : finite a -> 0 < B2R a * t -> sign_of a = Rcompare t 0.
Proof.
  intros A Same; unfold sign_of; rewrite Bltb_correct by auto; cbn [B2R]; symmetry.
  case Rlt_bool_spec; intros; [apply Rcompare_Gt | apply Rcompare_Lt]; nra.
Qed.

(** The limits of [predicate!]. Its constants are [i32]. *)
Definition is_predicate (f : formula) := within_limits f && (degree f <=? 12)%nat && (weight f <? 2 ^ 48)%Z.

Lemma limits f : is_predicate f = true -> within_limits f = true /\ constants_fit 53 f = true /\
  (1 <= Z.of_nat (degree f) <= 12 /\ 1 <= weight f < 2 ^ 48 /\ Z.of_nat (roundings f) <= Z.of_nat (size f) <= 4096)%Z.
Proof.
  unfold is_predicate; intros [[Within Degree%Nat.leb_le]%andb_prop Weight%Z.ltb_lt]%andb_prop; split; auto.
  apply andb_prop in Within as [[Fit Least%Nat.leb_le]%andb_prop Size%Z.leb_le]; split; auto.
  assert (roundings f <= size f)%nat by (clear; induction f as [[]| | |]; simpl; lia).
  generalize (weight_ge_1 f); lia.
Qed.

Lemma little_growth n : (Z.of_nat n <= 2 ^ 20)%Z -> 1 <= (1 + pow2 (- (53))) ^ n <= 101 / 100.
Proof.
  intros Few%IZR_le; rewrite <- INR_IZR_INZ in Few; generalize (bpow_gt_0 radix2 (- (53))); intros U.
  generalize (bernoulli _ n (Rlt_le _ _ U)) (pow_R1_Rle (1 + pow2 (- (53))) n ltac:(lra)).
  assert (INR n * pow2 (- (53)) <= / 200) by (simpl in *; lra); nra.
Qed.
