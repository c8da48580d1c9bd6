(** A test on a filter's constants that Coq can compute, and the proof that passing it is enough. *)

From Coq Require Import Reals Lra Lia ZArith Bool.
From Flocq Require Import Core.
Require Import Formula Filter.
Open Scope Z_scope.

(** The fields of [Bounds] in [predicates/src/formula/bounds.rs]. Powers of two are given by their
    exponents. *)
Record filter := {
  emin : Z; prec : Z; body : formula;
  floor : Z; running_factor : float radix2;
  leaf_floor : Z; headroom : Z; norm_factor : float radix2 }.

(** Whether [count * u * (1 + u)^n <= m * 2^e]. *)
Definition covers (p count : Z) (n : nat) (m e : Z) : bool :=
  let own := - p * Z.of_nat (S n) in
  let unit := Z.min own e in
  count * (2 ^ p + 1) ^ Z.of_nat n * 2 ^ (own - unit) <=? m * 2 ^ (e - unit).

Definition running_ok (s : filter) : bool :=
  (0 <? prec s) && (emin s <=? 0) && constants_fit (prec s) (body s) && (emin s + prec s - 1 <=? floor s)
  && covers (prec s) (Z.of_nat (roundings (body s))) (2 * roundings (body s))
       (Fnum (running_factor s)) (Fexp (running_factor s)).

(** The headroom of four times the weight is for the overflow argument, not for the theorem. *)
Definition norm_ok (s : filter) : bool :=
  (0 <? prec s) && (emin s <=? 0) && constants_fit (prec s) (body s) && homogeneous (body s)
  && (leaf_floor s <=? 0) && (emin s + prec s - 1 <=? leaf_floor s * Z.of_nat (degree (body s)))
  && (0 <=? headroom s) && (4 * weight (body s) <=? 2 ^ headroom s)
  && covers (prec s) (Z.of_nat (roundings (body s)) * weight (body s)) (2 * roundings (body s) + degree (body s))
       (Fnum (norm_factor s)) (Fexp (norm_factor s) + headroom s).

Definition ok (s : filter) : bool := running_ok s && implb (homogeneous (body s)) (norm_ok s).

Open Scope R_scope.
Notation pow2 := (bpow radix2).

Lemma covers_spec p count n m e : (0 < p)%Z ->
  covers p count n m e = true <-> IZR count * pow2 (- p) * (1 + pow2 (- p)) ^ n <= IZR m * pow2 e.
Proof.
  unfold covers; intros P; rewrite Z.leb_le; set (unit := Z.min (- p * Z.of_nat (S n)) e).
  enough (Same : IZR count * pow2 (- p) * (1 + pow2 (- p)) ^ n
    = F2R (Float radix2 (count * (2 ^ p + 1) ^ Z.of_nat n) (- p * Z.of_nat (S n)))).
  { rewrite Same; change (IZR m * pow2 e) with (F2R (Float radix2 m e)).
    rewrite (F2R_change_exp radix2 unit m), (F2R_change_exp radix2 unit (count * _)) by lia.
    split; [apply F2R_le | apply le_F2R]. }
  clear unit; unfold F2R; cbn [Fnum Fexp].
  rewrite mult_IZR, <- pow_IZR, plus_IZR, (IZR_Zpower radix2), !Rmult_assoc by lia; f_equal.
  induction n as [|n IH]; [rewrite Z.mul_1_r; simpl; ring|].
  rewrite (Nat2Z.inj_succ (S n)), Z.mul_succ_r, bpow_plus, <- !tech_pow_Rmult.
  transitivity ((1 + pow2 (- p)) * (pow2 (- p) * (1 + pow2 (- p)) ^ n)); [ring|].
  rewrite IH, bpow_opp; field; apply Rgt_not_eq, bpow_gt_0.
Qed.

(** For all float inputs, the error is within each bound, before its last rounding. By [certify], a
    value that beats the rounded bound then has the true sign. *)
Definition sound (s : filter) : Prop :=
  forall x, (forall i, generic_format radix2 (FLT_exp (emin s) (prec s)) (x i)) ->
  let within := error_within (emin s) (prec s) x (body s) in
  within (running (emin s) (prec s) x (pow2 (floor s)) (body s) * F2R (running_factor s)) /\
  (homogeneous (body s) = true ->
   forall largest, pow2 (leaf_floor s) <= largest -> leaves_within (emin s) (prec s) x largest (body s) ->
   within (power (emin s) (prec s) (pow2 (headroom s)) largest (degree (body s)) * F2R (norm_factor s))).

Theorem ok_is_sound s : ok s = true -> sound s.
Proof.
  intros [Running Norm]%andb_prop x Floats; split.
  - unfold running_ok in Running; rewrite !andb_true_iff, Z.ltb_lt, !Z.leb_le in Running.
    destruct Running as ((((P & E) & Fit) & Floor) & Covers).
    apply running_error; auto using bpow_le.
    + apply generic_format_FLT_bpow; auto; lia.
    + rewrite INR_IZR_INZ; now apply covers_spec.
  - intros Hom largest Above Within; rewrite Hom in Norm.
    unfold implb, norm_ok in Norm; rewrite !andb_true_iff, Z.ltb_lt, !Z.leb_le in Norm.
    destruct Norm as ((((((((P & E) & Fit) & _) & Floor) & Normal) & Headroom) & _) & Covers).
    apply norm_error with (floor := leaf_floor s); auto.
    + now apply (bpow_le radix2 0).
    + unfold F2R; rewrite (Rmult_assoc (IZR (Fnum _))), <- bpow_plus, INR_IZR_INZ, <- mult_IZR; now apply covers_spec.
Qed.
