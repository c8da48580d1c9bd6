(** The theorems' hypotheses can be met: each is applied here, in binary64. *)

From Coq Require Import Reals Lra Lia ZArith Bool.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Constants Rules Lattice Integers Overflow Pairs Sums Expansions.
Open Scope R_scope.

Local Instance precision : Prec_gt_0 53 := eq_refl.
Local Instance range : Prec_lt_emax 53 1024 := eq_refl.

Local Notation float := (generic_format radix2 (FLT_exp (-1074) 53)).
Local Notation rnd := (round radix2 (FLT_exp (-1074) 53) ZnearestE).

Definition turn := Sub (Mul (Leaf (Difference 0 4)) (Leaf (Difference 3 5))) (Mul (Leaf (Difference 1 5)) (Leaf (Difference 2 4))).
Definition ones (_ : nat) := 1.

Lemma whole_float n : (Z.abs n <? 2 ^ 53)%Z = true -> float (IZR n).
Proof. intros Fits; rewrite <- (constant_is_exact (-1074) 53 ltac:(lia) n Fits); now apply rnd_float. Qed.

Lemma rounds_to n t : t = IZR n -> (Z.abs n <? 2 ^ 53)%Z = true -> rnd t = IZR n.
Proof. intros ->; apply constant_is_exact; auto with typeclass_instances; lia. Qed.

Example of_rules : sound (rules (-1074) 53 turn).
Proof. now apply every_formula_is_sound. Qed.

Example of_box : leaves_within (-1074) 53 ones 2 turn.
Proof.
  apply box_holds_leaves with (d := 2%nat) (low := fun _ => 0) (high := fun _ => 2); auto with typeclass_instances.
  - intros; unfold ones; lra.
  - intros; rewrite (rounds_to 2); auto; lra.
Qed.

Example of_lattice : exact ones turn = 0.
Proof.
  assert (Value : value (-1074) 53 ones turn = 0).
  { unfold turn, ones; cbn [value]; rewrite (rounds_to 0 (1 - 1)), (rounds_to 0 (0 * 0)), (rounds_to 0 (0 - 0)); auto; lra. }
  apply (lattice_stage_sound (-1074) 53 ones turn 0 0 0); try easy.
  - intros; now apply whole_float.
  - unfold error_within; rewrite Value; simpl; unfold ones; apply Rabs_le; lra.
  - rewrite Value, Rabs_R0, (rounds_to 0); auto; split; [lra | apply bpow_gt_0].
  - intros; unfold offset, ones; rewrite Rabs_R1; change (bpow radix2 (0 + 53 - 1)) with 4503599627370496.
    rewrite (rounds_to 4503599627370497 (1 + _)), (rounds_to 1 (4503599627370497 - _)), (rounds_to 0); auto; lra.
Qed.

Example of_returning : rnd (6 * bpow radix2 (- (1))) = 6 * bpow radix2 (- (1)).
Proof.
  apply scaling_that_returns_is_exact; [auto with typeclass_instances | now apply whole_float|].
  rewrite (rounds_to 3 (6 * _)), (rounds_to 6 (3 * _)), (rounds_to 0); auto; simpl; lra.
Qed.

Example of_range : rnd (3 * bpow radix2 (-1074)) = 3 * bpow radix2 (-1074).
Proof.
  apply scaling_within_range_is_exact with (bottom := 0%Z); auto with typeclass_instances; try lia.
  - now apply whole_float.
  - exists 3%Z; simpl; ring.
Qed.

Example of_integers : let x i := (if Nat.even i then 2 ^ 61 - 1 else 1 - 2 ^ 61)%Z in
  IZR (evaluate x (wrap 62) turn) = exact (fun i => IZR (x i)) turn.
Proof. apply wrapping_loses_nothing; try easy; intros i; now destruct (Nat.even i). Qed.

(** One input that is 1, with the factor 2^-51. *)
Definition power_of_two e H : binary_float 53 1024 := B754_finite false 4503599627370496 (e - 52) H.
Definition one := power_of_two 0 eq_refl.
Definition four := power_of_two 2 eq_refl.
Definition small := power_of_two (-51) eq_refl.
Definition lone := Leaf (Input 0).
Definition no_constant (_ : Z) : binary_float 53 1024 := B754_nan.

Lemma value_of e H : B2R (power_of_two e H) = bpow radix2 e.
Proof.
  unfold power_of_two, B2R, F2R; cbn [Fnum Fexp cond_Zopp]; change 4503599627370496 with (bpow radix2 52).
  rewrite <- bpow_plus; f_equal; ring.
Qed.

Lemma is_positive e H : 0 < B2R (power_of_two e H).
Proof. rewrite value_of; apply bpow_gt_0. Qed.

Example of_running : is_finite (computed 53 1024 (fun _ => one) no_constant lone) = true.
Proof.
  eapply proj1, running_filter_with_overflow with (floor := small) (factor := small);
    try apply is_positive; try discriminate; vm_compute; reflexivity.
Qed.

Example of_norm : is_finite (computed 53 1024 (fun _ => one) no_constant lone) = true.
Proof.
  eapply proj1, norm_filter_with_overflow with (headroom := four) (largest := one) (least := 0%Z) (factor := small).
  all: try apply is_positive; try discriminate; try (vm_compute; reflexivity).
  all: unfold one, four, lone; cbn [leaves_within value]; rewrite ?value_of; simpl; rewrite ?Rabs_R1; lra.
Qed.

Example of_pairs : 0 < rnd (value (-1074) 53 ones lone + low (-1074) 53 ones (fused (-1074) 53) lone) * exact ones lone.
Proof.
  apply every_pair_filter_is_sound; try easy; [intros; now apply whole_float | now apply fused_is_product_error|].
  unfold lone, ones; cbn [value low running]; rewrite (rounds_to 1 (1 + 0)), Rabs_R1, Rmult_1_l by (auto; lra).
  apply Rle_lt_trans with (bpow radix2 (-1)); [|simpl; lra].
  apply round_le_generic; auto with typeclass_instances; [now apply generic_format_FLT_bpow|].
  apply Rle_trans with (bpow radix2 (mag radix2 (F2R (pair_factor (Leaf (Input 0)))))).
  - eapply Rle_trans; [apply Rle_abs | apply Rlt_le, bpow_mag_gt].
  - apply bpow_le; destruct (pair_factor _) as [m e] eqn:E; vm_compute in E; injection E as <- <-.
    now rewrite mag_F2R_Zdigits.
Qed.

Example of_expansions : total (grow (-1074) 53 (grow (-1074) 53 nil 2) 1) = 1 + (2 + 0).
Proof. apply (grown_sum_has_its_sign (-1074) 53 eq_refl ltac:(lia) (1 :: 2 :: nil)); repeat constructor; now apply whole_float. Qed.

Definition examples := (of_pairs, of_expansions,
  of_rules, of_box, of_lattice, of_returning, of_range, of_integers, of_running, of_norm).
