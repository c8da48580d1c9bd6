(** Rescaling and the integer stages, as they run. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core Mult_error Plus_error BinarySingleNaN.
Require Import Formula Filter Lattice Integers Expansions Overflow Binary64.
Open Scope R_scope.

Definition largest (inputs : list ieee) : ieee := fold_right (fun a => larger (Babs a)) zero inputs.

Definition is_moderate (f : formula) (size : ieee) :=
  let reach := (800 / Z.of_nat (degree f))%Z in
  negb (Bltb size (power_of_two (- reach))) && negb (Bltb (power_of_two reach) size).

Definition scaled (shift : Z) (inputs : list ieee) := map (fun a => a ⊗ power_of_two shift) inputs.

(** A step is at least 132, so eight are enough. *)
Fixpoint stepped (fuel : nat) (step excess shift : Z) : Z :=
  match fuel with
  | O => shift
  | S fuel => if (shift + step <=? 1022)%Z && (shift <? excess)%Z then stepped fuel step excess (shift + step) else shift
  end.

Definition moderating_shift (f : formula) (size : ieee) :=
  (let reach := 800 / Z.of_nat (degree f) in let step := Z.min (2 * reach) 511 in stepped 8 step (Z.abs (top size) - reach) step)%Z.

Definition normalized (f : formula) (inputs : list ieee) : option (list ieee) :=
  let e := moderating_shift f (largest inputs) in
  if Bltb (largest inputs) (power_of_two 0) then Some (scaled e inputs)
  else if forallb (fun a => is_zero (a ⊗ power_of_two (- e) ⊗ power_of_two e ⊖ a)) inputs then Some (scaled (- e) inputs) else None.

Definition range_top (inputs : list ieee) := Z.max (top (largest inputs)) (-1021).

(** A power of two counts as one binade lower, which is only cautious. *)
Definition lowest_place (a : ieee) (bottom : Z) : Z :=
  match a with
  | B754_finite _ m e _ => Z.min bottom (if (Zpos m =? 2 ^ 52)%Z then Z.min e (Z.max (e - 1) (-1074)) else e)
  | _ => bottom
  end.

Definition range_bottom (inputs : list ieee) := fold_right lowest_place (range_top inputs - 53)%Z inputs.

Definition rescaled (f : formula) (inputs : list ieee) : option (list ieee) :=
  (let reach := 900 / Z.of_nat (degree f) in
   let shift := if homogeneous f then Z.max (-1022) (Z.min (reach - range_top inputs) 1023) else 0 in
   if (range_top inputs + shift <=? reach) && (- reach <=? range_bottom inputs + shift) then Some (scaled shift inputs) else None)%Z.

(** The number of whole units in a float. *)
Definition units (unit : Z) (a : ieee) : Z :=
  match a with B754_finite s m e _ => cond_Zopp s (Z.shiftl (Zpos m) (e - unit)) | _ => 0 end.

Definition is_whole (unit : Z) (a : ieee) : bool :=
  match a with B754_finite _ m e _ => (unit <=? e) || (Zpos m mod 2 ^ (unit - e) =? 0) | _ => true end%Z.

Definition in_integers (bits : Z) (f : formula) (integers : nat -> Z) : option comparison :=
  if homogeneous f && (limbs_of bits f <=? 10)%Z then Some (evaluate integers (wrap bits) f ?= 0)%Z else None.

(** The Rust makes [rounder] and [per_unit] from the exponent's bits. *)
Definition short_unit (inputs : list ieee) := (top (largest inputs) - 61)%Z.

Definition loses_nothing (unit : Z) (a : ieee) :=
  let rounder := power_of_two (unit + 52) in
  let small := if Bltb rounder (Babs a) then rounder else Babs a in is_zero (Babs small ⊕ rounder ⊖ rounder ⊖ Babs small).

Definition truncated (unit : Z) (a : ieee) := Btrunc (a ⊗ power_of_two (- unit)).

Definition shortened (inputs : list ieee) :=
  let unit := short_unit inputs in if forallb (loses_nothing unit) inputs then Some (map (truncated unit) inputs) else None.

Definition short (f : formula) (inputs : list ieee) :=
  match shortened inputs with Some integers => in_integers 62 f (fun i => nth i integers 0%Z) | None => None end.

(** * Their proofs *)

Lemma largest_spec inputs : all_finite inputs ->
  finite (largest inputs) /\ forall i, Rabs (reals inputs i) <= B2R (largest inputs).
Proof.
  induction 1 as [|a rest A _ [F Above]]; [split; auto; intros []; cbn; rewrite Rabs_R0; lra|].
  destruct (larger_holds (Babs a) (largest rest) (Rabs (B2R a)) (B2R (largest rest))) as [G Max];
    [now rewrite <- B2R_Babs, <- (is_finite_Babs 53 1024) in * | easy |].
  split; auto; change (largest (a :: rest)) with (larger (Babs a) (largest rest)); rewrite Max.
  intros [|i]; [apply Rmax_l | eapply Rle_trans; [apply Above | apply Rmax_r]].
Qed.

Lemma inputs_below_top inputs e i : all_finite inputs -> (top (largest inputs) <= e)%Z -> Rabs (reals inputs i) < pow2 e.
Proof.
  intros [_ Above]%largest_spec E%(bpow_le radix2).
  generalize (Above i) (proj1 (below_top (largest inputs))) (Rle_abs (B2R (largest inputs))); lra.
Qed.

Lemma inputs_are_whole inputs i : is_whole (range_bottom inputs) (input inputs i) = true.
Proof.
  apply every_input; auto; apply Forall_forall; intros [| | | s m e H] Member; auto; apply orb_true_intro; left; apply Z.leb_le.
  unfold range_bottom; generalize (range_top inputs - 53)%Z; intros start.
  induction inputs as [|a rest IH]; [easy|]; destruct Member as [-> | Later%IH]; cbn [fold_right].
  - unfold lowest_place at 1; destruct (_ =? _)%Z; lia.
  - destruct a; cbn [lowest_place]; lia.
Qed.

Lemma units_spec unit a : is_whole unit a = true -> B2R a = IZR (units unit a) * pow2 unit.
Proof.
  destruct a as [| | | s m e H]; cbn [is_whole units B2R]; try (intros; ring); intros Whole.
  change (IZR ?n * pow2 unit) with (F2R (Float radix2 n unit)); rewrite !F2R_cond_Zopp; f_equal.
  destruct (Z.leb_spec unit e); [rewrite Z.shiftl_mul_pow2 by lia; now apply F2R_change_exp|].
  apply Z.eqb_eq, Z.div_exact in Whole; [|lia].
  rewrite Z.shiftl_div_pow2, (F2R_change_exp radix2 e _ unit), Z.opp_sub_distr, Z.add_comm, Z.mul_comm by lia; do 2 f_equal; exact Whole.
Qed.

Lemma same_inputs x y f : (forall i, x i = y i) -> exact x f = exact y f.
Proof. intros Same; induction f as [[]| | |]; simpl; congruence. Qed.

Lemma scaled_sign x y shift f : homogeneous f = true \/ shift = 0%Z -> (forall i, y i = x i * pow2 shift) ->
  Rcompare (exact y f) 0 = Rcompare (exact x f) 0.
Proof.
  intros [Hom | ->] Scaled; [|f_equal; apply same_inputs; intros; rewrite Scaled; simpl; ring].
  rewrite (same_inputs _ _ f Scaled), scaling_keeps_the_sign by auto.
  rewrite <- (Rcompare_mult_l (pow2 shift ^ degree f) (exact x f) 0), Rmult_0_r; auto using pow_lt, bpow_gt_0.
Qed.

(** Other inputs with the same answer. *)
Definition stands_for (f : formula) (inputs others : list ieee) := all_finite others /\ true_sign f others = true_sign f inputs.

Lemma exact_scaling f shift inputs : homogeneous f = true \/ shift = 0%Z ->
  Forall (fun a => holds (a ⊗ power_of_two shift) (B2R a * pow2 shift)) inputs -> stands_for f inputs (scaled shift inputs).
Proof.
  intros Hom Exact; split; [apply Forall_map; eapply Forall_impl, Exact; now intros a []|].
  apply (scaled_sign _ _ shift f Hom); unfold reals, input.
  induction Exact as [|a rest [_ A] _ IH]; intros [|i]; cbn [scaled map nth]; auto; simpl; ring.
Qed.

Lemma moderating_shift_range f size : (0 <= moderating_shift f size <= 1022)%Z.
Proof.
  assert (Steps : forall fuel step excess shift, (0 <= step -> 0 <= shift <= 1022 -> 0 <= stepped fuel step excess shift <= 1022)%Z).
  { induction fuel as [|fuel IH]; intros; cbn [stepped]; auto; case Z.leb_spec; case Z.ltb_spec; cbn [andb]; auto; intros; apply IH; lia. }
  generalize (Z_div_nonneg_nonneg 800 (Z.of_nat (degree f))); intros; apply Steps; lia.
Qed.

Theorem normalized_is_exact f inputs others : homogeneous f = true -> all_finite inputs ->
  normalized f inputs = Some others -> stands_for f inputs others.
Proof.
  unfold normalized; generalize (moderating_shift_range f (largest inputs)); generalize (moderating_shift f (largest inputs)); intros e Range Hom Finite.
  destruct (Bltb _ _) eqn:Small.
  { intros [= <-]; apply exact_scaling; auto; destruct (largest_spec inputs Finite) as [L Above], (power_holds 0) as [O One]; [lia|].
    apply less_spec in Small; auto; rewrite One in Small.
    apply Forall_nth; intros i other Inside; rewrite (nth_indep _ _ zero Inside); fold (input inputs i) (reals inputs i).
    rewrite <- (rnd_exact (reals inputs i * _)) by (apply mult_bpow_pos_exact_FLT; auto; lia).
    apply holds_mult; auto using input_holds; [apply power_holds; lia|].
    apply Rle_trans with (pow2 (0 + e)); [|apply bpow_le; lia]; rewrite bpow_plus; apply abs_product; [specialize (Above i); lra|].
    rewrite Rabs_pos_eq; auto using bpow_ge_0, Rle_refl. }
  destruct (forallb _ _) eqn:Back; intros [= <-]; apply exact_scaling; auto.
  rewrite forallb_forall in Back; apply Forall_forall; intros a [F Zero]%Back%is_zero_holds.
  generalize (power_lifts e ltac:(lia)) (power_lifts (- e) ltac:(lia)); intros Up Down.
  assert (There : lifts (a ⊗ power_of_two (- e)) (rnd (B2R a * pow2 (- e)))) by lift.
  assert (Lost : lifts (a ⊗ power_of_two (- e) ⊗ power_of_two e ⊖ a) (rnd (rnd (rnd (B2R a * pow2 (- e)) * pow2 e) - B2R a))) by lift.
  rewrite (Lost F) in Zero; apply finite_minus in F as [[F _]%finite_mult _].
  split; auto; rewrite (There F); apply scaling_that_returns_is_exact; auto.
Qed.

Theorem rescaled_is_exact f inputs others : is_predicate f = true -> all_finite inputs ->
  rescaled f inputs = Some others -> stands_for f inputs others.
Proof.
  unfold rescaled; intros (_ & _ & Limits)%limits Finite; set (reach := (900 / _)%Z); set (shift := if homogeneous f then _ else _).
  assert (Reach : (reach <= 900)%Z) by (apply Z.div_le_upper_bound; lia).
  assert (Shift : (-1074 <= shift <= 1023)%Z /\ (homogeneous f = true \/ shift = 0%Z)) by (unfold shift; destruct (homogeneous f); split; auto; lia).
  destruct (_ && _) eqn:Fits; intros [= <-]; apply andb_prop in Fits as [Top%Z.leb_le Bottom%Z.leb_le].
  apply exact_scaling; [tauto|]; apply Forall_nth; intros i other Inside; rewrite (nth_indep _ _ zero Inside); fold (input inputs i) (reals inputs i).
  rewrite <- (scaling_within_range_is_exact (-1074) 53 (reals inputs i) (range_bottom inputs) shift); auto; try lia.
  - apply holds_mult; auto using input_holds; [now apply power_holds|].
    apply Rle_trans with (pow2 (range_top inputs + shift)); [|apply bpow_le; lia]; rewrite bpow_plus; apply abs_product.
    + apply Rlt_le, inputs_below_top, Z.le_max_l; auto.
    + rewrite Rabs_pos_eq; auto using bpow_ge_0, Rle_refl.
  - eexists; apply units_spec, inputs_are_whole.
Qed.

Lemma in_integers_is_right bits unit f inputs integers : is_predicate f = true -> all_finite inputs -> (0 < bits)%Z ->
  (forall i, reals inputs i = IZR (integers i) * pow2 unit) -> (top (largest inputs) <= bits - 1 + unit)%Z ->
  never_wrong f inputs (in_integers bits f integers).
Proof.
  intros (_ & _ & Limits)%limits Finite Bits Whole Top sign; unfold in_integers.
  destruct (homogeneous f) eqn:Hom; [|easy]; destruct (_ <=? _)%Z; intros [= <-].
  rewrite <- Rcompare_IZR, wrapping_loses_nothing; auto; try lia.
  - symmetry; apply (scaled_sign _ _ unit); auto.
  - intros i; generalize (inputs_below_top inputs _ i Finite Top) (bpow_gt_0 radix2 unit).
    rewrite Whole, Rabs_mult, (Rabs_pos_eq (pow2 _)), bpow_plus by apply bpow_ge_0; intros Small Positive.
    apply lt_IZR; rewrite abs_IZR, (IZR_Zpower radix2) by lia; nra.
Qed.

Lemma nothing_lost unit a : (-1000 <= unit <= 970)%Z -> finite a -> loses_nothing unit a = true -> multiple unit (B2R a).
Proof.
  intros Unit A; unfold loses_nothing; destruct (power_holds (unit + 52)) as [R Rounder]; [lia|]; destruct (Bltb _ _) eqn:Large.
  - intros _; apply less_spec in Large; rewrite ?is_finite_Babs; auto; rewrite Rounder, B2R_Babs in Large.
    apply Rlt_le, (mag_gt_bpow radix2) in Large; apply (ex_shift radix2 (FLT_exp (-1074) 53)); auto; unfold cexp, FLT_exp; lia.
  - intros [F Zero]%is_zero_holds; apply (no_offset_on_lattice (-1074) 53); auto; try lia; rewrite <- Zero; symmetry; revert F.
    replace (unit + 53 - 1)%Z with (unit + 52)%Z by ring; unfold offset; rewrite <- (Rabs_Rabsolu (B2R a)).
    generalize (power_lifts (unit + 52) ltac:(lia)); intros; revert F; apply lifts_minus; lift.
Qed.

Lemma truncated_is_exact unit a : (-1000 <= unit <= 970)%Z -> finite a -> multiple unit (B2R a) -> Rabs (B2R a) < pow2 (61 + unit) ->
  B2R a = IZR (truncated unit a) * pow2 unit.
Proof.
  intros Unit A Whole Small; destruct (holds_mult a (power_of_two (- unit)) (B2R a) (pow2 (- unit))) as [_ Value]; [easy | apply power_holds; lia | ..].
  { apply Rle_trans with (pow2 (61 + unit + - unit)); [|apply bpow_le; lia].
    rewrite (bpow_plus _ _ (- unit)); apply abs_product; [lra | rewrite Rabs_pos_eq; auto using bpow_ge_0, Rle_refl]. }
  rewrite (scaling_within_range_is_exact (-1074) 53 _ unit) in Value; auto; try lia; destruct Whole as [n Whole].
  unfold truncated; rewrite Btrunc_correct, Value, Whole, Rmult_assoc, <- bpow_plus, Z.add_opp_diag_r, Rmult_1_r by exact range.
  now rewrite round_FIX_IZR, Ztrunc_IZR.
Qed.

Theorem short_is_right f inputs : is_predicate f = true -> all_finite inputs -> is_moderate f (largest inputs) = true ->
  never_wrong f inputs (short f inputs).
Proof.
  intros Predicate Finite [Low%negb_true_iff _]%andb_prop; destruct (limits f Predicate) as (_ & _ & Limits), (largest_spec inputs Finite) as [L _].
  assert (Reach : (0 <= 800 / Z.of_nat (degree f) <= 800)%Z) by (split; [apply Z.div_pos | apply Z.div_le_upper_bound]; lia).
  destruct (power_holds (- (800 / Z.of_nat (degree f)))) as [P Least]; [lia|]; apply not_less in Low; auto; rewrite Least in Low.
  assert (Unit : (-1000 <= short_unit inputs <= 970)%Z).
  { unfold short_unit; assert (- (800 / Z.of_nat (degree f)) < top (largest inputs))%Z.
    { apply (lt_bpow radix2); generalize (proj1 (below_top (largest inputs))) (Rle_abs (B2R (largest inputs))); lra. }
    enough (top (largest inputs) <= 1025)%Z by lia; clear; destruct (largest inputs) as [| | | s m e H]; cbn [top]; try lia.
    apply andb_prop in H as [Canonical%Zeq_bool_eq Bounded%Z.leb_le]; rewrite Zpos_digits2_pos in Canonical; unfold SpecFloat.fexp in Canonical; lia. }
  unfold short, shortened; destruct (forallb _ _) eqn:Whole; [|easy]; rewrite forallb_forall in Whole.
  apply (in_integers_is_right _ (short_unit inputs)); auto; [lia | intros i | unfold short_unit; lia].
  destruct (Nat.lt_ge_cases i (length inputs)); [|unfold reals, input; rewrite !nth_overflow by (now rewrite ?map_length); simpl; ring].
  rewrite (nth_indep _ _ (truncated (short_unit inputs) zero)), map_nth by now rewrite map_length.
  assert (A := proj1 (input_holds inputs i Finite)); apply truncated_is_exact; auto.
  - now apply nothing_lost, Whole, nth_In.
  - apply inputs_below_top; auto; unfold short_unit; lia.
Qed.
