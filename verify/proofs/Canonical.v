(** The pass that ends every operation on expansions, [compress] in
    [predicates/src/arithmetic/expansion/growing.rs], keeps the value and non-overlap. Terms come
    largest first. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core Plus_error Pff2Flocq.
Require Import Sums Lattice Expansions.
Import ListNotations.
Open Scope R_scope.

Definition apart (large small : R) := exists q, Rabs small < pow2 q /\ multiple q large.
Definition descending (terms : list R) := nonoverlapping (rev terms).

Lemma descending_cons top rest : descending (top :: rest) <-> top <> 0 /\ Forall (apart top) rest /\ descending rest.
Proof.
  assert (Same : Forall (apart top) rest <-> Forall (apart top) (rev rest)).
  { split; intros All%Forall_rev; now rewrite ?rev_involutive in All. }
  unfold descending; rewrite Same; cbn [rev]; clear Same; induction (rev rest) as [|term later IH]; cbn [app nonoverlapping].
  - intuition auto; exists (mag radix2 top); auto using bpow_mag_gt.
  - rewrite IH, Forall_cons_iff; split.
    + intros (Nonzero & (q & Small & [Later Top%Forall_inv]%Forall_app) & Rest); unfold apart; intuition eauto.
    + intros (Top & ((p & Below & Own) & All) & Nonzero & (q & Small & Later) & Rest); repeat split; auto.
      exists (Z.min p q); split; [now apply Z.min_case|]; apply Forall_app; split; [|repeat constructor].
      * eapply Forall_impl, Later; intros t; apply multiple_finer; lia.
      * revert Own; apply multiple_finer; lia.
Qed.

Lemma room_for_a_unit p q t : multiple p t -> t <> 0 -> Rabs t < pow2 q -> Rabs t + pow2 p <= pow2 q.
Proof.
  intros M Nonzero Small; assert (p < q)%Z by (apply (lt_bpow radix2); generalize (at_least_a_unit p t M Nonzero); lra).
  assert (Gap : multiple p (pow2 q - Rabs t)).
  { apply multiple_sub; [apply (multiple_finer q); [lia | exists 1%Z; ring] | unfold Rabs; destruct Rcase_abs; auto using multiple_opp]. }
  apply at_least_a_unit in Gap; [rewrite Rabs_pos_eq in Gap|]; lra.
Qed.

(** All later terms together are below the lowest bit of the one before them. *)
Lemma total_is_small terms : descending terms -> forall q, Rabs (hd 0 terms) < pow2 q -> Rabs (total terms) < pow2 q.
Proof.
  induction terms as [|top [|next rest] IH]; auto; [intros _ q; simpl; now rewrite Rplus_0_r|].
  intros (Nonzero & (p & Small & Top)%Forall_inv & Rest)%descending_cons q Below; specialize (IH Rest p Small).
  generalize (room_for_a_unit p q top Top Nonzero Below) (Rabs_triang top (total (next :: rest))); simpl in *; lra.
Qed.

Lemma total_rev terms : total (rev terms) = total terms.
Proof.
  assert (App : forall a b, total (a ++ b) = total a + total b) by (induction a; simpl; intros; rewrite ?IHa; ring).
  induction terms; auto; cbn [rev]; rewrite App, IHterms; simpl; ring.
Qed.

Theorem first_term_has_the_sign top rest : descending (top :: rest) -> 0 < top * total (top :: rest).
Proof.
  intros Apart%last_term_has_the_sign; [|now apply not_eq_sym, app_cons_not_nil].
  rewrite total_rev in Apart; cbn [rev] in Apart; now rewrite last_last in Apart.
Qed.

Lemma descending_opp terms : descending terms -> descending (map Ropp terms).
Proof.
  induction terms as [|top rest IH]; auto; cbn [map]; rewrite !descending_cons; intros (Nonzero & All & Rest).
  repeat split; auto; [lra|]; eapply Forall_map, Forall_impl, All; intros t (q & Small & Top).
  exists q; rewrite Rabs_Ropp; auto using multiple_opp.
Qed.

Section Canonical.

Variables emin prec : Z.
Hypothesis prec_above_1 : (1 < prec)%Z.
Hypothesis emin_not_positive : (emin <= 0)%Z.

Notation fexp := (FLT_exp emin prec).
Notation float := (generic_format radix2 fexp).
Notation rnd := (round radix2 fexp ZnearestE).
Notation ulp := (ulp radix2 fexp).

Local Instance prec_positive : Prec_gt_0 prec.
Proof. unfold Prec_gt_0; lia. Qed.

Definition fast_error (a b : R) := rnd (b - rnd (rnd (a + b) - a)).

Definition same_side (error : R) (rest : list R) :=
  match rest with [] => false | next :: _ => eqb (Rlt_bool next 0) (Rlt_bool error 0) end.

Fixpoint compress (pending : R) (terms : list R) : list R :=
  match terms with
  | [] => cons_nonzero pending []
  | term :: rest =>
    let (sum, error) := (rnd (pending + term), fast_error pending term) in
    if Req_bool error 0 then compress sum rest else
    let twice := rnd (error + error) in let neighbour := rnd (sum + twice) in
    if Req_bool (rnd (neighbour - sum)) twice && same_side error rest
    then neighbour :: compress (- error) rest else sum :: compress error rest
  end.

Lemma rounded t : float (rnd t).
Proof. apply generic_format_round; auto with typeclass_instances. Qed.

Lemma rnd_id t : float t -> rnd t = t.
Proof. apply round_generic; auto with typeclass_instances. Qed.

Lemma fast_error_exact a b : float a -> float b -> a = 0 \/ Rabs b <= Rabs a -> fast_error a b = a + b - rnd (a + b).
Proof.
  unfold fast_error; intros A B [-> | Order].
  { rewrite Rplus_0_l, Rminus_0_r, !(rnd_id b), Rminus_diag_eq, rnd_id; auto using generic_format_0. }
  assert (Symmetric : forall n, negb (Z.even n) = negb (negb (Z.even (- (n + 1))))).
  { intros n; rewrite Z.even_opp, Z.add_1_r, Z.even_succ, <- Z.negb_even; now destruct (Z.even n). }
  generalize (Fast2Sum_correct emin prec _ prec_above_1 emin_not_positive Symmetric a b A B Order); cbv zeta.
  rewrite <- (Ropp_minus_distr (rnd (a + b)) a), round_NE_opp; unfold Rminus; lra.
Qed.

Lemma an_ulp_away t side : float t -> Rabs side = ulp t -> float (t + side).
Proof.
  intros T; unfold Rabs; destruct Rcase_abs; intros Side.
  - replace (t + side) with (- (- t + ulp (- t))) by (rewrite ulp_opp; lra).
    apply generic_format_opp, generic_format_plus_ulp, generic_format_opp; auto with typeclass_instances.
  - rewrite Side; apply generic_format_plus_ulp; auto with typeclass_instances.
Qed.

(** What is left after a term is at most half its ulp, and small beside it. *)
Definition is_left (top left : R) := float top /\ top <> 0 /\ 2 * Rabs left <= ulp top /\ (left = 0 \/ 2 * ulp top <= Rabs top).

Fixpoint canonical (terms : list R) : Prop :=
  match terms with [] => True | top :: rest => is_left top (total rest) /\ canonical rest end.

Lemma nearest_is_left top error : float top -> float error -> error <> 0 ->
  (forall g, float g -> Rabs error <= Rabs (top + error - g)) -> is_left top error.
Proof.
  intros T E Nonzero Nearest; assert (Least : pow2 emin <= Rabs error).
  { apply at_least_a_unit, Nonzero; apply (ex_shift radix2 fexp); auto; unfold cexp, FLT_exp; lia. }
  assert (Top : top <> 0).
  { intros ->; generalize (Nearest error E) (bpow_gt_0 radix2 emin); rewrite Rplus_0_l, Rminus_diag_eq, Rabs_R0; auto; lra. }
  assert (U : 0 < ulp top) by (rewrite ulp_neq_0; auto using bpow_gt_0).
  assert (Half : 2 * Rabs error <= ulp top).
  { generalize (Nearest _ (an_ulp_away top (ulp top) T ltac:(apply Rabs_pos_eq; lra))).
    generalize (Nearest _ (an_ulp_away top (- ulp top) T ltac:(rewrite Rabs_Ropp; apply Rabs_pos_eq; lra))).
    unfold Rabs; repeat destruct Rcase_abs; lra. }
  repeat split; auto; right; rewrite ulp_neq_0 in * by auto.
  assert (emin < cexp radix2 fexp top)%Z by (apply (lt_bpow radix2); generalize (bpow_gt_0 radix2 emin); lra).
  assert (Normal : pow2 (cexp radix2 fexp top + 1) <= pow2 (mag radix2 top - 1)) by (apply bpow_le; unfold cexp, FLT_exp in *; lia).
  rewrite bpow_plus_1 in Normal; generalize (bpow_mag_le radix2 top Top); simpl (IZR radix2) in Normal; lra.
Qed.

Lemma canonical_descends terms : canonical terms ->
  Forall float terms /\ descending terms /\ Forall (fun t => 3 * Rabs t <= 4 * Rabs (total terms)) terms.
Proof.
  induction terms as [|top rest IH]; [now repeat constructor|]; intros ((T & Nonzero & Half & Small) & (Floats & Apart & Bounded)%IH).
  assert (4 * Rabs (total rest) <= Rabs top) by (destruct Small as [-> |]; [rewrite Rabs_R0; generalize (Rabs_pos top)|]; lra).
  generalize (Rabs_triang_inv top (- total rest)) (Rabs_pos (total rest)); unfold Rminus; rewrite Rabs_Ropp, Ropp_involutive.
  intros Total Positive; repeat split; auto.
  - apply descending_cons; repeat split; auto; eapply Forall_impl, Bounded; cbv beta; intros t Below.
    exists (cexp radix2 fexp top); rewrite ulp_neq_0 in Half by auto; generalize (bpow_gt_0 radix2 (cexp radix2 fexp top)).
    split; [lra | apply (ex_shift radix2 fexp); auto; lia].
  - cbn [total fold_right]; fold total; constructor; [lra|]; eapply Forall_impl, Bounded; cbv beta; intros; lra.
Qed.

Lemma same_side_spec error rest : descending rest -> error <> 0 ->
  if same_side error rest then 0 < error * total rest else error * total rest <= 0.
Proof.
  destruct rest as [|next rest]; [simpl; lra|]; intros Sign%first_term_has_the_sign Nonzero; unfold same_side.
  set (t := total _) in *; assert (next <> 0) by nra.
  do 2 case Rlt_bool_spec; cbn [eqb]; intros; (assert (0 < t) by nra) || (assert (t < 0) by nra); nra.
Qed.

(** The terms still to come lie below some bit of which [pending] is a multiple. *)
Definition above (pending : R) (terms : list R) := terms = [] \/ apart pending (hd 0 terms).

Theorem compress_is_canonical terms : Forall float terms -> descending terms -> forall pending, float pending -> above pending terms ->
  canonical (compress pending terms) /\ total (compress pending terms) = pending + total terms.
Proof.
  induction 1 as [|term rest T _ IH]; intros Apart pending P Above; cbn [compress].
  { rewrite total_cons_nonzero; split; auto; unfold cons_nonzero; destruct Req_EM_T; simpl; auto.
    unfold is_left; rewrite Rabs_R0; generalize (ulp_ge_0 radix2 fexp pending) (Rabs_pos pending); intuition lra. }
  destruct Above as [| (q & Below & Pending)]; [easy|]; apply descending_cons in Apart as (Term & All & Rest); cbn [hd] in Below.
  specialize (IH Rest); assert (E : float (fast_error pending term)) by apply rounded.
  rewrite fast_error_exact in *; auto; try (destruct (Req_dec pending 0); auto; right; generalize (at_least_a_unit q pending Pending); intuition lra).
  set (sum := rnd (pending + term)) in *; set (error := pending + term - sum) in *; assert (S : float sum) by apply rounded.
  assert (Tail : exists p, Rabs (hd 0 rest) < pow2 p /\ multiple p sum /\ multiple p error).
  { assert (Own : apart term (hd 0 rest)).
    { destruct All; auto; exists (cexp radix2 fexp term); cbn [hd]; rewrite Rabs_R0; split; [apply bpow_gt_0 | apply (ex_shift radix2 fexp); auto; lia]. }
    destruct Own as (p & Small & Own); exists p.
    assert (p < q)%Z by (apply (lt_bpow radix2); generalize (at_least_a_unit p term Own Term); lra).
    assert (Both : multiple p (pending + term)) by (apply multiple_add; auto; apply (multiple_finer q); auto; lia).
    assert (multiple p sum) by (unfold sum; destruct Both as [n ->]; apply (round_repr_same_exp radix2 fexp ZnearestE n p)).
    repeat split; auto; now apply multiple_sub. }
  destruct Tail as (p & Next & Ms & Me); change (total (term :: rest)) with (term + total rest).
  assert (Go : forall t, float t -> multiple p t -> canonical (compress t rest) /\ total (compress t rest) = t + total rest).
  { intros; apply IH; auto; right; now exists p. }
  case Req_bool_spec; [destruct (Go sum S Ms) as [? ->]; split; auto; unfold error in *; lra | intros Inexact].
  generalize (total_is_small rest Rest p Next) (at_least_a_unit p error Me Inexact) (same_side_spec error rest Rest Inexact); intros Tail Unit Side.
  assert (Nearest : forall g, float g -> Rabs error <= Rabs (sum + error - g)).
  { intros g G; replace (sum + error) with (pending + term) by (unfold error; ring).
    unfold error; rewrite !(Rabs_minus_sym (pending + term)); now apply round_N_pt; auto with typeclass_instances. }
  destruct (nearest_is_left sum error S E Inexact Nearest) as (_ & Nonzero & Half & [| Normal]); [easy|].
  assert (Twice : float (error + error)).
  { replace (error + error) with (error * pow2 1) by (simpl; lra); now apply Mult_error.mult_bpow_pos_exact_FLT. }
  assert (Double : Rabs (error + error) = 2 * Rabs error) by (unfold Rabs; repeat destruct Rcase_abs; lra).
  assert (Emit : forall top left, float left -> multiple p left -> top + left = pending + term -> is_left top (left + total rest) ->
    canonical (top :: compress left rest) /\ total (top :: compress left rest) = pending + (term + total rest)).
  { intros top left L M Sum Leaves; destruct (Go left L M) as [C Total]; cbn [canonical total fold_right]; fold total; rewrite Total; split; auto; lra. }
  rewrite (rnd_id _ Twice); destruct (_ && _) eqn:Tie.
  - apply andb_prop in Tie as [Tie Same]; rewrite Same in Side; revert Tie; case Req_bool_spec; [intros Tie _ | easy].
    assert (Neighbour : rnd (sum + (error + error)) = sum + (error + error)).
    { generalize (fast_error_exact sum (error + error) S Twice ltac:(right; generalize (Rabs_pos error); lra)).
      unfold fast_error; rewrite Tie, Rminus_diag_eq, (rnd_id 0); auto using generic_format_0; lra. }
    destruct (nearest_is_left (rnd (sum + (error + error))) (- error)) as (N & Nonzero' & Half' & [| Normal']); auto using rounded, generic_format_opp; try lra.
    { intros g G; rewrite Rabs_Ropp, Neighbour; replace (_ + - error) with (sum + error) by ring; auto. }
    assert (Rabs (- error + total rest) <= Rabs (- error)) by (revert Tail Unit; unfold Rabs; repeat destruct Rcase_abs; intros; nra).
    apply Emit; auto using generic_format_opp, multiple_opp; [rewrite Neighbour; unfold error; ring | repeat split; auto; lra].
  - apply Emit; auto; [unfold error; ring|].
    enough (2 * Rabs (error + total rest) <= ulp sum) by (repeat split; auto; lra).
    destruct Half as [Less | Exactly].
    + rewrite ulp_neq_0 in * by auto; replace (cexp radix2 fexp sum) with (cexp radix2 fexp sum - 1 + 1)%Z in * by ring.
      rewrite bpow_plus_1 in *; simpl (IZR radix2) in *.
      generalize (room_for_a_unit p (cexp radix2 fexp sum - 1) error Me Inexact ltac:(lra)) (Rabs_triang error (total rest)); lra.
    + rewrite (rnd_id (sum + _)) in Tie by (apply an_ulp_away; auto; lra).
      replace (sum + _ - sum) with (error + error) in Tie by ring; rewrite (rnd_id _ Twice), Req_bool_true in Tie by auto.
      cbn [andb] in Tie; rewrite Tie in Side; revert Tail Unit Exactly; unfold Rabs; repeat destruct Rcase_abs; intros; nra.
Qed.

End Canonical.
