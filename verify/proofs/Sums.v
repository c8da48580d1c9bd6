(** TwoSum and TwoDiff are exact, and the algorithms built on them keep the sum.

    Floats are Flocq's FLT format: any precision above 1, gradual underflow, and no upper limit on
    the exponent. Each definition follows the Rust function of the same name. *)

From Coq Require Import Reals Lra Lia List ZArith.
From Flocq Require Import Core Pff2Flocq.
Import ListNotations.
Open Scope R_scope.

Section Sums.

Variables emin prec : Z.
Hypothesis prec_above_1 : (1 < prec)%Z.
Hypothesis emin_not_positive : (emin <= 0)%Z.

Notation float := (generic_format radix2 (FLT_exp emin prec)).
Notation rnd := (round radix2 (FLT_exp emin prec) ZnearestE).

Local Instance prec_positive : Prec_gt_0 prec.
Proof. unfold Prec_gt_0; lia. Qed.

Definition two_sum (a b : R) : R * R :=
  let sum := rnd (a + b) in
  let a_share := rnd (sum - b) in
  let b_share := rnd (sum - a_share) in
  (sum, rnd (rnd (a - a_share) + rnd (b - b_share))).

Definition two_diff (a b : R) : R * R :=
  let difference := rnd (a - b) in
  let a_share := rnd (difference + b) in
  let b_share := rnd (a_share - difference) in
  (difference, rnd (rnd (a - a_share) + rnd (b_share - b))).

Theorem two_sum_exact a b : float a -> float b -> fst (two_sum a b) + snd (two_sum a b) = a + b.
Proof.
  intros Fa Fb; simpl.
  rewrite (Rplus_comm a b), (Rplus_comm (rnd (a - _))).
  apply TwoSum_correct; auto with typeclass_instances.
  intros x; rewrite Z.even_opp, Z.add_1_r, Z.even_succ, <- Z.negb_even.
  now destruct (Z.even x).
Qed.

Theorem two_diff_exact a b : float a -> float b -> fst (two_diff a b) + snd (two_diff a b) = a - b.
Proof.
  intros Fa Fb.
  replace (two_diff a b) with (two_sum a (- b)).
  { apply two_sum_exact; auto using generic_format_opp. }
  unfold two_sum, two_diff; change (a + - b) with (a - b).
  replace (rnd (a - b) - - b) with (rnd (a - b) + b) by ring.
  rewrite <- (Ropp_minus_distr (rnd (rnd (a - b) + b)) (rnd (a - b))), round_NE_opp.
  do 4 f_equal; ring.
Qed.

Lemma two_sum_spec a b s e :
  two_sum a b = (s, e) -> float a -> float b -> float s /\ float e /\ s + e = a + b.
Proof.
  intros E Fa Fb; generalize (two_sum_exact a b Fa Fb); rewrite E; simpl.
  injection E as <- <-; repeat split; auto; apply generic_format_round; auto with typeclass_instances.
Qed.

Opaque two_sum.

Definition total : list R -> R := fold_right Rplus 0.

Definition cons_nonzero (x : R) (rest : list R) := if Req_EM_T x 0 then rest else x :: rest.

Lemma total_cons_nonzero x rest : total (cons_nonzero x rest) = x + total rest.
Proof. unfold cons_nonzero; destruct Req_EM_T; simpl; lra. Qed.

(** The terms come smallest first. *)
Fixpoint grow (terms : list R) (carry : R) : list R :=
  match terms with
  | [] => cons_nonzero carry []
  | term :: rest => let (sum, error) := two_sum carry term in cons_nonzero error (grow rest sum)
  end.

Theorem grow_keeps_sum terms : Forall float terms ->
  forall x, float x -> total (grow terms x) = total terms + x.
Proof.
  induction 1 as [|term rest Fterm _ IH]; intros x Fx; simpl.
  - rewrite total_cons_nonzero; simpl; lra.
  - destruct (two_sum x term) as [s e] eqn:E.
    destruct (two_sum_spec _ _ _ _ E Fx Fterm) as (Fs & _ & Exact).
    rewrite total_cons_nonzero, IH; auto; lra.
Qed.

(** From here on the terms come largest first. *)
Fixpoint vec_sum (terms : list R) : list R :=
  match terms with
  | [] => []
  | term :: rest =>
    match vec_sum rest with
    | [] => [term]
    | partial :: errors => let (sum, error) := two_sum term partial in sum :: error :: errors
    end
  end.

Theorem vec_sum_keeps_sum terms : Forall float terms ->
  Forall float (vec_sum terms) /\ total (vec_sum terms) = total terms.
Proof.
  induction 1 as [|term rest Fterm _ [Floats IH]]; simpl; auto.
  destruct (vec_sum rest) as [|partial errors]; simpl in *.
  - split; auto; lra.
  - inversion_clear Floats as [|? ? Fpartial Ferrors].
    destruct (two_sum term partial) as [s e] eqn:E.
    destruct (two_sum_spec _ _ _ _ E Fterm Fpartial) as (Fs & Fe & Exact).
    split; auto; simpl; lra.
Qed.

Fixpoint vec_sum_err_branch (terms : list R) (pending : R) : list R :=
  match terms with
  | [] => cons_nonzero pending []
  | term :: rest =>
    let (sum, error) := two_sum term pending in
    if Req_EM_T error 0 then vec_sum_err_branch rest sum else sum :: vec_sum_err_branch rest error
  end.

Lemma err_branch_keeps_sum terms : Forall float terms ->
  forall x, float x -> total (vec_sum_err_branch terms x) = total terms + x.
Proof.
  induction 1 as [|term rest Fterm _ IH]; intros x Fx; simpl.
  - rewrite total_cons_nonzero; simpl; lra.
  - destruct (two_sum term x) as [s e] eqn:E.
    destruct (two_sum_spec _ _ _ _ E Fterm Fx) as (Fs & Fe & Exact).
    destruct Req_EM_T; simpl; rewrite IH; auto; lra.
Qed.

(** Before truncation. *)
Definition renormalize (terms : list R) := vec_sum_err_branch (vec_sum terms) 0.

Theorem renormalize_keeps_sum terms : Forall float terms -> total (renormalize terms) = total terms.
Proof.
  intros Floats; destruct (vec_sum_keeps_sum terms Floats) as [Floats' Same].
  unfold renormalize; rewrite err_branch_keeps_sum; auto using generic_format_0; lra.
Qed.

End Sums.
