(** Growing an expansion keeps its value and its non-overlap, so its largest term has the sign
    (Shewchuk; Hellauer). Terms come smallest first. *)

From Coq Require Import Reals Lra Lia List ZArith Psatz.
From Flocq Require Import Core Plus_error.
Require Import Sums Lattice.
Import ListNotations.
Open Scope R_scope.

(** No term is zero, and each is below the lowest set bit of all later ones. *)
Fixpoint nonoverlapping (terms : list R) : Prop :=
  match terms with
  | [] => True
  | term :: rest => term <> 0 /\ (exists q, Rabs term < pow2 q /\ Forall (multiple q) rest) /\ nonoverlapping rest
  end.

Lemma multiple_add q a b : multiple q a -> multiple q b -> multiple q (a + b).
Proof. intros [m ->] [n ->]; exists (m + n)%Z; rewrite plus_IZR; ring. Qed.

Lemma multiple_finer q p t : (p <= q)%Z -> multiple q t -> multiple p t.
Proof. intros Le [n ->]; eexists; apply (F2R_change_exp radix2 p n q Le). Qed.

Lemma multiple_opp q t : multiple q t -> multiple q (- t).
Proof. intros [n ->]; exists (- n)%Z; rewrite opp_IZR; ring. Qed.

Lemma at_least_a_unit q t : multiple q t -> t <> 0 -> pow2 q <= Rabs t.
Proof.
  intros [n ->] Nonzero; generalize (bpow_gt_0 radix2 q); intros Q; rewrite Rabs_mult, (Rabs_pos_eq (pow2 q)), <- abs_IZR by lra.
  assert (n <> 0%Z) by (intros ->; lra); assert (1 <= IZR (Z.abs n)) by (apply IZR_le; lia); nra.
Qed.

Lemma rounded_multiple emin prec q t : multiple q t -> multiple q (round radix2 (FLT_exp emin prec) ZnearestE t).
Proof. intros [n ->]; apply (round_repr_same_exp radix2 _ ZnearestE n q). Qed.

Lemma total_multiple q terms : Forall (multiple q) terms -> multiple q (total terms).
Proof. induction 1; simpl; [exists 0%Z; ring | now apply multiple_add]. Qed.

Theorem last_term_has_the_sign terms : nonoverlapping terms -> terms <> [] -> 0 < last terms 0 * total terms.
Proof.
  induction terms as [|term [|next rest] IH]; [easy | simpl; intros [Nonzero _] _; nra|].
  intros (_ & (q & Small & Rest%total_multiple) & Apart) _; specialize (IH Apart ltac:(discriminate)).
  change (0 < last (next :: rest) 0 * (term + total (next :: rest))); apply at_least_a_unit in Rest; [|intros Zero; rewrite Zero in IH; lra].
  revert Small Rest IH; generalize (last (next :: rest) 0) (total (next :: rest)); intros top later Small%Rabs_lt_inv.
  unfold Rabs; destruct Rcase_abs; intros; [assert (top < 0) by nra | assert (0 < top) by nra]; nra.
Qed.

Section Growing.

Variables emin prec : Z.
Hypothesis prec_above_1 : (1 < prec)%Z.
Hypothesis emin_not_positive : (emin <= 0)%Z.

Notation fexp := (FLT_exp emin prec).
Notation float := (generic_format radix2 fexp).
Notation rnd := (round radix2 fexp ZnearestE).
Notation grow := (grow emin prec).

Local Instance prec_positive : Prec_gt_0 prec.
Proof. unfold Prec_gt_0; lia. Qed.

Lemma grow_step term rest carry : float carry -> float term -> let sum := rnd (carry + term) in
  grow (term :: rest) carry = cons_nonzero (carry + term - sum) (grow rest sum) /\ float sum /\ float (carry + term - sum).
Proof.
  intros C T sum; cbn [Sums.grow]; destruct (two_sum emin prec carry term) as [s e] eqn:E.
  destruct (two_sum_spec emin prec prec_above_1 emin_not_positive _ _ _ _ E C T) as (S & Error & Exact).
  injection E as Same _; fold sum in Same; subst s; now replace (carry + term - sum) with e by lra.
Qed.

Lemma all_nonzero (P : R -> Prop) t rest : P t -> Forall P rest -> Forall P (cons_nonzero t rest).
Proof. unfold cons_nonzero; destruct Req_EM_T; auto. Qed.

Lemma grow_floats terms : Forall float terms -> forall carry, float carry -> Forall float (grow terms carry).
Proof.
  induction 1 as [|term rest T _ IH]; intros carry C; [now apply all_nonzero|].
  destruct (grow_step term rest carry C T) as (-> & S & E); auto using all_nonzero.
Qed.

Lemma grow_multiples q terms : Forall float terms -> Forall (multiple q) terms ->
  forall carry, float carry -> multiple q carry -> Forall (multiple q) (grow terms carry).
Proof.
  induction 1 as [|term rest T _ IH]; intros All carry C M; [now apply all_nonzero|].
  inversion_clear All as [|? ? Own Rest]; destruct (grow_step term rest carry C T) as (-> & S & _).
  apply all_nonzero; auto using multiple_sub, multiple_add, rounded_multiple.
Qed.

Theorem grow_keeps_apart terms : Forall float terms -> nonoverlapping terms ->
  forall carry, float carry -> nonoverlapping (grow terms carry).
Proof.
  induction 1 as [|term rest T Floats IH]; intros Apart carry C.
  { simpl; unfold cons_nonzero; destruct Req_EM_T; simpl; repeat split; auto.
    exists (mag radix2 carry); auto using bpow_mag_gt. }
  destruct Apart as (_ & (q & Small & Rest) & Apart), (grow_step term rest carry C T) as (-> & S & _).
  unfold cons_nonzero; destruct Req_EM_T as [|Inexact]; auto; repeat split; auto.
  set (sum := rnd (carry + term)) in *; exists (Z.min q (cexp radix2 fexp sum)); split.
  - apply Z.min_case.
    + eapply Rle_lt_trans; [|exact Small]; rewrite Rabs_minus_sym; now apply plus_error_le_r; auto with typeclass_instances.
    + assert (Nonzero : sum <> 0).
      { intros Zero; apply Inexact; rewrite Zero; apply round_plus_eq_0 in Zero; auto with typeclass_instances; lra. }
      assert (Half : Rabs (sum - (carry + term)) <= / 2 * ulp radix2 fexp sum) by (apply error_le_half_ulp_round; auto with typeclass_instances).
      rewrite ulp_neq_0, Rabs_minus_sym in Half by auto; generalize (bpow_gt_0 radix2 (cexp radix2 fexp sum)); lra.
  - apply grow_multiples; auto.
    + eapply Forall_impl; [|exact Rest]; intros t; apply multiple_finer; lia.
    + apply (ex_shift radix2 fexp); auto; lia.
Qed.

Theorem grown_sum_has_its_sign addends : Forall float addends ->
  let terms := fold_right (fun addend terms => grow terms addend) [] addends in
  total terms = total addends /\ (terms = [] \/ 0 < last terms 0 * total addends).
Proof.
  intros Floats terms; assert (Kept : Forall float terms /\ nonoverlapping terms /\ total terms = total addends).
  { subst terms; induction Floats as [|addend rest A _ (F & Apart & Sum)]; simpl; auto.
    repeat split; auto using grow_floats, grow_keeps_apart; rewrite grow_keeps_sum; auto; lra. }
  destruct Kept as (_ & Apart & <-); split; auto.
  destruct terms; auto; right; now apply last_term_has_the_sign.
Qed.

End Growing.
