(** The hypotheses of the theorems on binary64 can be met: each is applied here. *)

From Coq Require Import Reals Lra Lia List ZArith Bool.
From Flocq Require Import Core BinarySingleNaN.
Require Import Sums Formula Filter Constants Rules Lattice Canonical Examples.
Require Import Binary64 Filters Scaling DoubleWords Growing Spread Wide Climb Unrounded.
Import ListNotations.
Open Scope R_scope.

Definition on_a_line := map constant [1; 1; 2; 2; 3; 3]%Z.
Definition plainly := Build_build true true None.

Lemma finite_line : all_finite on_a_line.
Proof. repeat constructor. Qed.

(** Each stage's theorem needs no more than this one does. *)
Example of_climb : exists by_stage, decide plainly turn on_a_line = Some (by_stage, true_sign turn on_a_line).
Proof. apply every_answer_is_the_sign; [reflexivity | apply finite_line | discriminate]. Qed.

Example of_tie : true_sign turn on_a_line = Eq.
Proof. destruct of_climb as [s Decision]; remember (true_sign _ _) as sign; vm_compute in Decision; congruence. Qed.

Example of_compress : total (compress (-1074) 53 0 [1]) = 0 + total [1].
Proof.
  apply compress_is_canonical; auto using generic_format_0; try lia.
  - repeat constructor; now apply whole_float.
  - apply descending_cons; repeat constructor; lra.
  - right; exists 1%Z; split; [simpl; rewrite Rabs_R1; lra | exists 0%Z; ring].
Qed.

Example of_scratch : (scratch turn <= max_scratch)%Z.
Proof. now apply scratch_is_bounded. Qed.

(** The limb of a value's highest bit. *)
Definition top_limb (f : formula) := ((mag radix2 (exact (reals on_a_line) f) - 1) / 64)%Z.

Example of_peak : (peak on_a_line top_limb (fun f => top_limb f + 1) turn <= scratch turn)%Z.
Proof.
  apply scratch_suffices; [| |reflexivity]; unfold top_limb; intros f n Nonzero Fits.
  - apply at_least_a_unit, (Rle_lt_trans _ _ (pow2 (mag radix2 (exact (reals on_a_line) f)))), lt_bpow in Fits; auto using bpow_mag_gt.
    Z.div_mod_to_equations; lia.
  - apply mag_le_bpow in Fits; auto; Z.div_mod_to_equations; lia.
Qed.

(** Two exact points on one axis, at 1 and 0. *)
Definition gap := Leaf (Difference 0 1).
Definition one_and_zero (i : nat) := match i with O => 1 | _ => 0 end.
Definition nothing (_ : nat) := 0.

Example of_unrounded : 0 < value (-1074) 53 (offset 1 1 one_and_zero nothing) gap * exact one_and_zero gap.
Proof.
  assert (Below : forall e t, (-1074 <= e)%Z -> t <= pow2 e -> rnd t <= pow2 e).
  { intros e t E T; rewrite <- (rnd_exact (pow2 e)) by now apply power_is_float. now apply rnd_monotone. }
  assert (One : offset 1 1 one_and_zero nothing 0 = 1).
  { unfold offset, nothing; simpl; rewrite (rounds_to 1 (1 - 0)), (rounds_to 0 (0 - 0)), (rounds_to 1); auto; lra. }
  apply unrounded_filter_is_sound with (slack := nothing); auto; try lia.
  - intros [|]; split; now apply whole_float.
  - intros; unfold nothing; rewrite Rplus_0_r, Rminus_diag_eq, Rabs_R0; auto; lra.
  - assert (Largest : largest gap 1 1 one_and_zero nothing = 1).
    { unfold largest; cbn [seq Nat.mul Nat.add fold_right]; rewrite One, Rabs_R1; now apply Rmax_left, (bpow_le radix2 _ 0). }
    assert (Error : error gap 1 1 one_and_zero nothing nothing <= pow2 (-51)).
    { unfold error; rewrite Largest; cbn [seq map added fold_left]; unfold nothing; rewrite !Rplus_0_r; do 3 (apply Below; [lia|]); simpl; lra. }
    assert (Size : size gap 1 1 one_and_zero nothing nothing <= pow2 1) by (unfold size; rewrite Largest; apply Below; [lia | simpl in *; lra]).
    unfold bound, moved; set (e := error _ _ _ _ _ _) in *; set (s := size _ _ _ _ _ _) in *.
    set (c := norm_factor _); vm_compute in c; change (headroom _) with 2%Z; cbn [gap degree weight value Filter.power Nat.sub INR].
    rewrite One; change (offset _ _ _ _ 1) with 0; rewrite (rounds_to 1 (1 - 0)), Rabs_R1 by (auto; lra).
    assert (Power := Below 3%Z (pow2 2 * s) ltac:(lia) ltac:(simpl in *; lra)).
    assert (Moved := Below (-50)%Z (2 * 1 * 1 * e) ltac:(lia) ltac:(simpl in *; lra)).
    assert (Plain := Below (-3)%Z (rnd (pow2 2 * s) * F2R c) ltac:(lia) ltac:(unfold F2R; simpl in *; lra)).
    assert (Guarded := Below (-3)%Z (rnd (2 * 1 * 1 * e) + pow2 (-1022)) ltac:(lia) ltac:(simpl in *; lra)).
    apply Rle_lt_trans with (pow2 (-2)); [apply Below; [lia|]; apply Rle_trans with (1 := Rplus_le_compat _ _ _ _ Plain Guarded)|]; simpl; lra.
Qed.

Definition runs := (of_climb, of_tie, of_compress, of_scratch, of_peak, of_unrounded).
