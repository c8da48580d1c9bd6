(** The hypotheses of the theorems on binary64 can be met: each is applied here. *)

From Coq Require Import Reals Lra Lia List ZArith Bool.
From Flocq Require Import Core BinarySingleNaN.
Require Import Sums Formula Filter Constants Rules Lattice Canonical Examples.
Require Import Binary64 Filters Lengths Scaling DoubleWords Growing WideFilter Wide Ladder Offsets.
Require Fused Radii Reach Int64.
Import ListNotations.
Open Scope R_scope.

Definition on_a_line := map constant [1; 1; 2; 2; 3; 3]%Z.
Definition plainly := Build_build true true None None.

Lemma finite_line : all_finite on_a_line.
Proof. repeat constructor. Qed.

(** Each stage's theorem needs no more than this one does. *)
Example of_ladder : exists by_stage, decide plainly turn on_a_line = Some (by_stage, true_sign turn on_a_line).
Proof. apply every_answer_is_the_sign; [reflexivity | apply finite_line | discriminate | discriminate]. Qed.

Example of_tie : true_sign turn on_a_line = Eq.
Proof. destruct of_ladder as [s Decision]; remember (true_sign _ _) as sign; vm_compute in Decision; congruence. Qed.

Definition cubic := let x := Leaf (Input 0) in Mul (Mul x x) x.

Example of_lengths : uses_norm cubic && uses_lengths cubic = true /\ is_bound on_a_line cubic (length_bound on_a_line cubic).
Proof. split; [reflexivity | apply length_bound_is_bound; auto using finite_line]. Qed.

Example of_fused : never_wrong cubic on_a_line (verdict (Fused.fused on_a_line cubic, Fused.fused_bound on_a_line cubic))
  /\ verdict (Fused.fused on_a_line cubic, Fused.fused_bound on_a_line cubic) = Some Gt.
Proof. split; [now apply Fused.fused_filter_is_right, eq_refl; try apply finite_line | vm_compute; reflexivity]. Qed.

Example of_compress : total (compress (-1074) 53 0 [1]) = 0 + total [1].
Proof.
  apply compress_is_canonical; auto using generic_format_0; try lia.
  - repeat constructor; now apply whole_float.
  - apply descending_cons; repeat constructor; lra.
  - right; exists 1%Z; split; [simpl; rewrite Rabs_R1; lra | exists 0%Z; ring].
Qed.

Example of_scratch : (scratch turn <= max_scratch)%Z.
Proof. now apply scratch_is_bounded. Qed.

Example of_peak : (peak on_a_line turn <= scratch turn)%Z.
Proof. now apply scratch_suffices. Qed.

Example of_short : never_wrong turn on_a_line (short turn on_a_line) /\ short turn on_a_line = Some Eq.
Proof. split; [apply short_is_right; [reflexivity | apply finite_line |] |]; vm_compute; reflexivity. Qed.

Example of_room : exists others, in_expansions false others turn = Some (true_sign turn on_a_line).
Proof.
  assert (Fits : (if rescaled turn on_a_line then true else false) = true) by (vm_compute; reflexivity).
  destruct (rescaled turn on_a_line) as [others|] eqn:Scaled; [exists others | discriminate].
  apply Reach.expansions_have_room; auto using finite_line.
Qed.

(** Two exact points on one axis, at 1 and 0. *)
Definition gap := Leaf (Difference 0 1).
Definition one := [constant 1].

Example of_offsets : Gt = Rcompare (exact (reals one) gap) 0.
Proof.
  assert (Nothing : forall i, input [] i = zero) by now intros [].
  apply (offsets_filter_is_right gap 1 1 one [] [zero; zero]); [repeat constructor | | repeat constructor | | lia | repeat split | vm_compute; reflexivity].
  - intros i; unfold reals; rewrite Nothing; cbn [B2R]; rewrite Rabs_R0; split; auto using bpow_ge_0.
  - intros _ i; unfold reals at 3 4; rewrite Nothing; cbn [B2R]; rewrite Rplus_0_r, Rminus_diag_eq, Rabs_R0 by easy.
    destruct (i / 1)%nat as [|[|[]]]; unfold reals; simpl; lra.
Qed.

Definition runs := (of_ladder, of_tie, of_lengths, of_fused, of_compress, of_scratch, of_peak, of_short, of_room, of_offsets, Radii.of_radii, Int64.of_whole).
