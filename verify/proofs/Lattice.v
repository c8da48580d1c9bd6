(** The lattice stage of [predicates/src/stages/lattice.rs], and the rescaling of [range.rs]. As in
    [Filter.v], floats have no largest value. *)

From Coq Require Import Reals Lra Lia ZArith Bool Psatz.
From Flocq Require Import Core Plus_error Mult_error.
Require Import Formula Filter.
Open Scope R_scope.

Notation pow2 := (bpow radix2).

Definition multiple (unit : Z) (t : R) := exists n, t = IZR n * pow2 unit.

Lemma multiple_sub unit a b : multiple unit a -> multiple unit b -> multiple unit (a - b).
Proof. intros [m ->] [n ->]; exists (m - n)%Z; rewrite minus_IZR; ring. Qed.

Lemma value_on_lattice x unit f : (forall i, multiple unit (x i)) -> homogeneous f = true ->
  multiple (Z.of_nat (degree f) * unit) (exact x f).
Proof.
  intros Inputs; induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; cbn [homogeneous degree exact];
    rewrite ?andb_true_iff, ?Nat.eqb_eq, ?Z.mul_1_l; auto using multiple_sub.
  - exists n; simpl; ring.
  - intros (([m ->]%A & [n ->]%B) & ->); rewrite Nat.max_id; exists (m + n)%Z; rewrite plus_IZR; ring.
  - intros ((M%A & N%B) & Same); rewrite Same, Nat.max_id in *; now apply multiple_sub.
  - intros ([m ->]%A & [n ->]%B); exists (m * n)%Z; rewrite mult_IZR, Nat2Z.inj_add, Z.mul_add_distr_r, bpow_plus; ring.
Qed.

(** This alone serves the lattice tests on unrounded points. *)
Theorem small_on_lattice_is_zero x unit f : (forall i, multiple unit (x i)) -> homogeneous f = true ->
  Rabs (exact x f) < pow2 (Z.of_nat (degree f) * unit) -> exact x f = 0.
Proof.
  intros Inputs Hom; destruct (value_on_lattice x unit f Inputs Hom) as [n ->].
  generalize (bpow_gt_0 radix2 (Z.of_nat (degree f) * unit)); intros P.
  rewrite Rabs_mult, <- abs_IZR, Rabs_pos_eq by lra; intros Small.
  assert (Z.abs n < 1)%Z by (apply lt_IZR; nra); replace n with 0%Z by lia; ring.
Qed.

Theorem scaling_keeps_the_sign x c f : homogeneous f = true ->
  exact (fun i => x i * c) f = c ^ degree f * exact x f.
Proof.
  induction f as [[] | a A b B | a A b B | a A b B]; simpl; rewrite ?andb_true_iff, ?Nat.eqb_eq; try (intros; ring).
  1, 2: intros ((->%A & ->%B) & ->); rewrite Nat.max_id; ring.
  intros (->%A & ->%B); rewrite pow_add; ring.
Qed.

Section Floats.

Variables emin prec : Z.
Context { prec_positive : Prec_gt_0 prec }.

Notation float := (generic_format radix2 (FLT_exp emin prec)).
Notation rnd := (round radix2 (FLT_exp emin prec) ZnearestE).

Lemma rounded_difference_zero a b : float a -> float b -> rnd (a - b) = 0 -> a = b.
Proof.
  intros A B Zero; enough (a + - b = 0) by lra.
  apply (round_plus_eq_0 radix2 (FLT_exp emin prec) ZnearestE); auto using generic_format_opp.
Qed.

Definition offset (t rounder : R) := rnd (rnd (rnd (Rabs t + rounder) - rounder) - Rabs t).

Lemma no_offset_on_lattice unit t : (emin <= unit + prec - 1)%Z -> float t ->
  offset t (pow2 (unit + prec - 1)) = 0 -> multiple unit t.
Proof.
  intros Unit T Zero; set (rounder := pow2 (unit + prec - 1)) in *.
  apply rounded_difference_zero in Zero; auto using generic_format_abs, rnd_float.
  assert (Large : forall s, float s -> rounder <= s -> multiple unit s).
  { intros s S Above; apply (ex_shift radix2 (FLT_exp emin prec)); auto; unfold cexp, FLT_exp.
    assert (unit + prec <= mag radix2 s)%Z; [|lia].
    apply mag_ge_bpow; eapply Rle_trans; [exact Above | apply Rle_abs]. }
  assert (R : float rounder) by now apply generic_format_FLT_bpow.
  assert (M : multiple unit (rnd (Rabs t + rounder) - rounder)).
  { apply multiple_sub; apply Large; auto using rnd_float, Rle_refl.
    apply rnd_ge; auto; generalize (Rabs_pos t); lra. }
  destruct M as [m M]; rewrite M in Zero.
  destruct (round_repr_same_exp radix2 (FLT_exp emin prec) ZnearestE m unit) as [n N].
  unfold F2R in N; simpl in N; rewrite N in Zero; unfold Rabs in Zero; destruct Rcase_abs.
  - exists (- n)%Z; rewrite opp_IZR; lra.
  - now exists n.
Qed.

(** The stage takes [step] from the exponent of the rounded bound, and [unit] from that. *)
Theorem lattice_stage_sound x f bound step unit :
  (forall i, float (x i)) -> homogeneous f = true -> error_within emin prec x f bound ->
  Rabs (value emin prec x f) <= rnd bound < pow2 (step - 1) ->
  (emin <= step - 1)%Z -> (step <= Z.of_nat (degree f) * unit)%Z -> (emin <= unit + prec - 1)%Z ->
  (forall i, offset (x i) (pow2 (unit + prec - 1)) = 0) -> exact x f = 0.
Proof.
  unfold error_within; intros Floats Hom Error [Unsure Small] Step Covers Unit Zero.
  apply (small_on_lattice_is_zero x unit); auto using no_offset_on_lattice.
  assert (bound < pow2 (step - 1)).
  { apply Rnot_le_lt; intros Le; apply (rnd_ge emin prec) in Le; [lra | now apply generic_format_FLT_bpow]. }
  eapply Rlt_le_trans; [|apply bpow_le, Covers].
  replace step with (step - 1 + 1)%Z at 1 by ring; rewrite bpow_plus; simpl (pow2 1).
  revert Error Unsure; unfold Rabs; repeat destruct Rcase_abs; lra.
Qed.

(** [range::normalized]: an input that comes back from being scaled was scaled exactly. *)
Theorem scaling_that_returns_is_exact t e : float t ->
  rnd (rnd (rnd (t * pow2 (- e)) * pow2 e) - t) = 0 -> rnd (t * pow2 (- e)) = t * pow2 (- e).
Proof.
  intros T Back; apply rounded_difference_zero in Back; auto using rnd_float.
  assert (Up : forall s k, float s -> (0 <= k)%Z -> rnd (s * pow2 k) = s * pow2 k).
  { intros; apply round_generic; auto with typeclass_instances; now apply mult_bpow_pos_exact_FLT. }
  destruct (Z_le_gt_dec 0 e); [|apply Up; auto; lia].
  rewrite Up in Back by auto using rnd_float; rewrite <- Back at 2.
  now rewrite Rmult_assoc, <- bpow_plus, Z.add_opp_diag_r, Rmult_1_r.
Qed.

(** [Range::rescale]: no bit leaves the range. *)
Theorem scaling_within_range_is_exact t bottom shift : float t -> multiple bottom t ->
  (emin <= bottom + shift)%Z -> rnd (t * pow2 shift) = t * pow2 shift.
Proof.
  intros T [n N] Low; apply round_generic; auto with typeclass_instances.
  apply generic_format_FLX_FLT, FLX_format_generic in T; auto; destruct T as [[m e] M Narrow].
  apply generic_format_FLT; unfold F2R in M; simpl in *; destruct (Z_le_gt_dec bottom e).
  - exists (Float radix2 m (e + shift)); simpl; auto; [|lia]; unfold F2R; simpl; rewrite M, bpow_plus; ring.
  - exists (Float radix2 n (bottom + shift)); simpl; auto; [unfold F2R; simpl; rewrite N, bpow_plus; ring|].
    assert (m = n * 2 ^ (bottom - e))%Z.
    { apply (eq_F2R radix2 e); rewrite <- (F2R_change_exp radix2) by lia; unfold F2R; simpl; lra. }
    generalize (Z.pow_pos_nonneg 2 (bottom - e)); nia.
Qed.

End Floats.
