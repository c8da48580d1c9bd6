(** Bounds are made of floats whose sign bit is clear. So a bound that a value beats is finite, and
    then nothing has overflowed on the way to it. *)

From Coq Require Import Reals Lra ZArith Bool.
From Flocq Require Import Core BinarySingleNaN.
Require Import Lattice Overflow Binary64.
Open Scope R_scope.

Infix "⊘" := (@Bdiv 53 1024 precision range mode_NE) (at level 40, left associativity).

Definition unsigned (a : ieee) := Bsign a = false.

Lemma unsigned_real a : unsigned a -> 0 <= B2R a.
Proof. destruct a as [| | | [] m e H]; try easy; try (simpl; lra); intros _; now apply F2R_ge_0. Qed.

Lemma positive_is_unsigned a : 0 < B2R a -> unsigned a.
Proof. now intros (m & e & H & ->)%sign_of_positive. Qed.

Lemma unsigned_power e : (-1074 <= e <= 1023)%Z -> unsigned (power_of_two e).
Proof. intros [_ Value]%power_holds; apply positive_is_unsigned; rewrite Value; apply bpow_gt_0. Qed.

Lemma unsigned_abs a : unsigned (Babs a).
Proof. now destruct a. Qed.

Lemma unsigned_plus a b : unsigned a -> unsigned b -> unsigned (a ⊕ b).
Proof.
  intros A B; destruct (is_finite a) eqn:Fa, (is_finite b) eqn:Fb; [|now destruct a as [[] | [] | | []], b as [[] | [] | | []] ..].
  generalize (Bplus_correct 53 1024 _ _ mode_NE a b Fa Fb) (unsigned_real a A) (unsigned_real b B); unfold unsigned in *; rewrite A, B.
  case Rlt_bool_spec; intros _; [intros (_ & _ & ->) ? ?; case Rcompare_spec; auto; lra | now intros [->%overflowed _]].
Qed.

Lemma unless_nan (a : ieee) : (is_nan a = false -> Bsign a = false) -> unsigned a.
Proof. unfold unsigned; destruct a; auto. Qed.

Lemma unsigned_mult a b : unsigned a -> unsigned b -> unsigned (a ⊗ b).
Proof.
  intros A B; generalize (Bmult_correct 53 1024 _ _ mode_NE a b); rewrite A, B.
  case Rlt_bool_spec; intros _; [intros (_ & _ & Sign); now apply unless_nan | now intros ->%overflowed].
Qed.

Lemma unsigned_div a b : unsigned a -> unsigned b -> unsigned (a ⊘ b).
Proof.
  intros A B; destruct (Req_dec (B2R b) 0) as [Zero | Nonzero].
  - destruct b as [[] | [] | | [] m e H]; try easy; try (now destruct a as [[] | [] | | []]); now apply eq_0_F2R in Zero.
  - generalize (Bdiv_correct 53 1024 _ _ mode_NE a b Nonzero); rewrite A, B.
    case Rlt_bool_spec; intros _; [intros (_ & _ & Sign); now apply unless_nan | now intros ->%overflowed].
Qed.

Lemma finite_dividend a b : finite (a ⊘ b) -> finite a.
Proof. now destruct a, b. Qed.

Lemma quotient_rounds a b : B2R b <> 0 -> finite (a ⊘ b) -> B2R (a ⊘ b) = rnd (B2R a / B2R b).
Proof.
  intros Nonzero; generalize (Bdiv_correct 53 1024 _ _ mode_NE a b Nonzero).
  case Rlt_bool_spec; intros _; [tauto | now intros ->%overflowed].
Qed.

Lemma beaten_is_finite bound a : unsigned bound -> Bltb bound a = true -> finite bound.
Proof. now destruct bound as [| [] | |], a as [| [] | |]. Qed.

Ltac clear_sign := repeat first [assumption | apply unsigned_abs | apply unsigned_plus | apply unsigned_mult | apply unsigned_div | now apply unsigned_power].
