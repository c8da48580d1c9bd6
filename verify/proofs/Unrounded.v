(** The first filter on unrounded points, in [predicates/src/stages/input_errors.rs], given that each
    point's stated error covers its true one. As in [Filter.v], floats have no largest value:
    [binary64/Offsets.v] adds that. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core.
Require Import Sums Formula Filter Constants Rules Binary64.
Open Scope R_scope.

Fixpoint leaves_move (x y : nat -> R) (size move : R) (f : formula) : Prop :=
  match f with
  | Leaf (Constant _) => True
  | Leaf _ => Rabs (exact x f) <= size /\ Rabs (exact y f) <= size /\ Rabs (exact x f - exact y f) <= move * size
  | Add a b | Sub a b | Mul a b => leaves_move x y size move a /\ leaves_move x y size move b
  end.

(** The leaves move by at most [move * size]. *)
Theorem formula_moves_little x y size move f : homogeneous f = true -> leaves_move x y size move f ->
  let bound := IZR (weight f) * size ^ degree f in
  Rabs (exact x f) <= bound /\ Rabs (exact y f) <= bound /\ Rabs (exact x f - exact y f) <= INR (degree f) * move * bound.
Proof.
  cbv zeta; induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; cbn [homogeneous leaves_move weight degree];
    rewrite ?andb_true_iff, ?Nat.eqb_eq; try (simpl; lra).
  1: { intros _ _; simpl; rewrite Rminus_diag_eq, Rabs_R0, <- abs_IZR by easy.
       generalize (IZR_le _ _ (Z.le_max_l (Z.abs n) 1)); lra. }
  1, 2: intros ((Ha & Hb) & Same) [La Lb]; specialize (A Ha La); specialize (B Hb Lb);
    rewrite Same, Nat.max_id, plus_IZR in *; cbn [exact];
    destruct A as (A1%Rabs_le_inv & A2%Rabs_le_inv & A3%Rabs_le_inv),
      B as (B1%Rabs_le_inv & B2%Rabs_le_inv & B3%Rabs_le_inv); repeat split; apply Rabs_le; lra.
  intros [Ha Hb] [La Lb]; destruct (A Ha La) as (A1 & A2 & A3), (B Hb Lb) as (B1 & B2 & B3).
  generalize (abs_product _ _ _ _ A1 B1) (abs_product _ _ _ _ A2 B2) (abs_product _ _ _ _ A1 B3) (abs_product _ _ _ _ A3 B2).
  intros P%Rabs_le_inv Q%Rabs_le_inv S%Rabs_le_inv T%Rabs_le_inv.
  cbn [exact]; rewrite mult_IZR, pow_add, plus_INR; repeat split; apply Rabs_le; lra.
Qed.

Notation u := (pow2 (- (53))).
Notation power := (power (-1074) 53).

Lemma rounds_little t : pow2 (-1022) <= t -> pow2 (-1022) <= rnd t /\ t <= (1 + u) * rnd t.
Proof.
  intros Normal; assert (Above : pow2 (-1022) <= rnd t) by (apply rnd_ge; auto; now apply power_is_float).
  split; auto; apply (rounded_up (-1074) 53); auto using Rle_refl; generalize (bpow_gt_0 radix2 (-1022)); lra.
Qed.

Lemma total_is_positive terms : Forall (Rle 0) terms -> 0 <= total terms.
Proof. induction 1; simpl; lra. Qed.

Definition added := fold_left (fun sum term => rnd (sum + term)).

Lemma added_loses_little terms : Forall (Rle 0) terms -> forall start, pow2 (-1022) <= start ->
  pow2 (-1022) <= added terms start /\ start + total terms <= (1 + u) ^ length terms * added terms start.
Proof.
  generalize (bpow_gt_0 radix2 (- (53))); intros U; induction 1 as [|term rest T Rest IH]; intros start Normal; [simpl in *; lra|].
  destruct (rounds_little (start + term)) as [Next Near]; [lra|]; destruct (IH _ Next) as [Low Sum]; split; auto.
  apply total_is_positive in Rest.
  cbn [added fold_left length total fold_right]; fold total added; rewrite <- tech_pow_Rmult; nra.
Qed.

Lemma chain_loses_little start size low least n : (least <= 0)%Z -> (-1022 <= low + least * Z.of_nat n)%Z ->
  pow2 low <= start -> pow2 least <= size ->
  pow2 (low + least * Z.of_nat n) <= power start size n /\ start * size ^ n <= (1 + u) ^ n * power start size n.
Proof.
  intros Least; induction n as [|n IH]; intros Normal Start Size; [rewrite Z.mul_0_r, Z.add_0_r; simpl; lra|].
  destruct IH as [Low Near]; auto; [nia|]; cbn [Filter.power].
  assert (Step : pow2 (low + least * Z.of_nat (S n)) <= power start size n * size).
  { rewrite Nat2Z.inj_succ, Z.mul_succ_r, Z.add_assoc, bpow_plus; apply Rmult_le_compat; auto using bpow_ge_0. }
  split; [apply rnd_ge; auto; apply power_is_float; lia|].
  destruct (rounds_little _ (Rle_trans _ _ _ (bpow_le _ _ _ Normal) Step)) as [_ Rounded]; rewrite <- !tech_pow_Rmult.
  generalize (pow_lt (1 + u) n) (bpow_gt_0 radix2 (- (53))) (bpow_gt_0 radix2 least); intros G U L; specialize (G ltac:(lra)); nra.
Qed.

Section Offsets.

(** Input [i] is axis [i mod axes] of point [i / axes]. The last point comes after [others] points. *)
Variables (f : formula) (axes others : nat) (point near low stated_error : nat -> R).

Definition origin (i : nat) := (others * axes + i mod axes)%nat.

Fixpoint from_the_last (g : formula) : bool :=
  match g with
  | Leaf (Input _) => false
  | Leaf (Difference i j) => (i <? others * axes)%nat && (j =? origin i)%nat
  | Leaf (Constant _) => true
  | Add a b | Sub a b | Mul a b => from_the_last a && from_the_last b
  end.

Definition offset (i : nat) :=
  if (i <? others * axes)%nat then rnd (rnd (near i - near (origin i)) + rnd (low i - low (origin i))) else 0.

Notation bounds := (rules (-1074) 53 f).
Definition largest := fold_right (fun i => Rmax (Rabs (offset i))) (pow2 (leaf_floor bounds)) (seq 0 (others * axes)).
Definition error := added (map stated_error (seq 0 (S others))) (rnd (3 * u * largest)).
Definition size := rnd (largest + error).
Definition moved := power (rnd (2 * INR (degree f) * IZR (weight f) * error)) size (degree f - 1).
Definition bound :=
  rnd (rnd (power (pow2 (headroom bounds)) size (degree f) * F2R (norm_factor bounds)) + rnd (moved + pow2 (-1022))).

Hypothesis words_are_floats : forall i, is_float (near i) /\ is_float (low i).
Hypothesis stated_error_covers : forall i, Rabs (point i - (near i + low i)) + 4 * u * Rabs (low i) <= stated_error (i / axes)%nat.
Hypothesis has_axes : (0 < axes)%nat.
Hypothesis few_points : (others <= 100)%nat.

Lemma offset_is_float i : is_float (offset i).
Proof. unfold offset; destruct (_ <? _)%nat; auto using generic_format_0. Qed.

Lemma largest_spec : pow2 (leaf_floor bounds) <= largest /\ forall i, (i < others * axes)%nat -> Rabs (offset i) <= largest.
Proof.
  enough (Is : pow2 (leaf_floor bounds) <= largest /\ forall i, In i (seq 0 (others * axes)) -> Rabs (offset i) <= largest).
  { split; [|intros i I]; apply Is; apply in_seq; lia. }
  unfold largest; induction (seq _ _) as [|j rest [Floor IH]]; cbn [fold_right]; [split; [lra | intros ? []]|].
  split; [|intros i [-> | Later%IH]]; eauto using Rle_trans, Rmax_l, Rmax_r.
Qed.

Lemma stated_errors_are_positive points : Forall (Rle 0) (map stated_error points).
Proof.
  apply Forall_map, Forall_forall; intros p _; rewrite <- (Nat.div_mul p axes) by lia; eapply Rle_trans, stated_error_covers.
  generalize (bpow_gt_0 radix2 (- (53))) (Rabs_pos (low (p * axes)%nat)); intros; apply Rplus_le_le_0_compat; [apply Rabs_pos | nra].
Qed.

Lemma offset_errs_little i : (i < others * axes)%nat ->
  Rabs (offset i - (point i - point (origin i))) <= 3 * u * largest + total (map stated_error (seq 0 (S others))).
Proof.
  intros I; assert (Stated : stated_error (i / axes)%nat + stated_error (origin i / axes)%nat <= total (map stated_error (seq 0 (S others)))).
  { replace (origin i / axes)%nat with others by (apply Nat.div_unique with (i mod axes)%nat; [apply Nat.mod_upper_bound | unfold origin]; lia).
    assert (Member : In (i / axes)%nat (seq 0 others)) by (apply in_seq; split; [|apply Nat.div_lt_upper_bound]; lia).
    rewrite seq_S; apply in_split in Member as (before & after & ->); rewrite <- app_assoc; cbn [app Nat.add].
    assert (Raise : forall points rest, total (map stated_error rest) <= total (map stated_error (points ++ rest))).
    { intros points rest; induction points as [|p points IH]; simpl; [|generalize (Forall_inv (stated_errors_are_positive (p :: nil)))]; lra. }
    eapply Rle_trans, Raise; generalize (Raise after (others :: nil)); simpl; lra. }
  generalize (proj2 largest_spec i I) (stated_error_covers i) (stated_error_covers (origin i)); unfold offset; apply Nat.ltb_lt in I as ->.
  destruct (words_are_floats i) as [N L], (words_are_floats (origin i)) as [N' L'].
  destruct (sum_error (-1074) 53 _ _ N (generic_format_opp _ _ _ N')) as [_ High], (sum_error (-1074) 53 _ _ L (generic_format_opp _ _ _ L')) as [Low _].
  change (?a + - ?b) with (a - b) in High, Low; set (h := rnd (near i - _)) in *; set (l := rnd (low i - _)) in *.
  destruct (sum_error (-1074) 53 h l (rounded_is_float _) (rounded_is_float _)) as [_ Sum]; set (o := rnd (h + l)) in *.
  assert (Both : forall t, - Rabs t <= t <= Rabs t) by (intros; apply Rabs_le_inv, Rle_refl).
  assert (Lows : Rabs (low i - low (origin i)) <= Rabs (low i) + Rabs (low (origin i))) by (generalize (Both (low i)) (Both (low (origin i))); intros; apply Rabs_le; lra).
  change u with (/ 9007199254740992) in *; apply Rabs_le_inv in High, Low, Sum.
  generalize (Both o) (Both (low i)) (Both (low (origin i))) (Both (point i - (near i + low i))) (Both (point (origin i) - (near (origin i) + low (origin i)))); intros.
  assert (Rabs h <= 2 * (Rabs o + Rabs (low i) + Rabs (low (origin i)))) by (apply Rabs_le; lra).
  assert (Rabs h <= 11 / 10 * (Rabs o + Rabs (low i) + Rabs (low (origin i)))) by (apply Rabs_le; lra).
  apply Rabs_le; lra.
Qed.

Hypothesis within_the_limits : is_predicate f = true.
Hypothesis is_homogeneous : homogeneous f = true.
Hypothesis leaves_are_offsets : from_the_last f = true.

Theorem unrounded_filter_is_sound : bound < Rabs (value (-1074) 53 offset f) -> 0 < value (-1074) 53 offset f * exact point f.
Proof.
  destruct (limits f within_the_limits) as (Within & Fit & Limits), largest_spec as [Floor Largest]; intros Passes.
  set (least := leaf_floor bounds) in *; assert (Least : (-969 <= least <= 0 /\ -969 <= least * Z.of_nat (degree f))%Z).
  { change least with (Z.quot (-969) (Z.of_nat (degree f))); generalize (Z.mul_quot_ge (-969) (Z.of_nat (degree f))); nia. }
  generalize (bpow_gt_0 radix2 least) (bpow_gt_0 radix2 (-1022)) (bpow_gt_0 radix2 (- (53))); intros Lp Np U.
  assert (Tiny : pow2 (-1022) <= u * pow2 least) by (rewrite <- bpow_plus; apply bpow_le; lia).
  destruct (rounds_little (3 * u * largest)) as [Start Relative]; [nra|].
  destruct (added_loses_little _ (stated_errors_are_positive (seq 0 (S others))) _ Start) as [Error Sum]; fold error in Error, Sum.
  destruct (rounds_little (largest + error)) as [_ Size]; [lra|]; fold size in Size; rewrite map_length, seq_length in Sum.
  set (stated_total := total _) in *; assert (Stated : 0 <= stated_total) by apply total_is_positive, stated_errors_are_positive.
  (* One factor [h] covers what the error and the size lose by rounding. *)
  set (h := (1 + u) ^ 103); assert (H : (1 + u) * ((1 + u) * (1 + u) ^ S others) <= h) by (apply (Rle_pow _ (S (S (S others)))); lra || lia).
  generalize (little_growth (S others) ltac:(lia)) (little_growth 103 ltac:(lia)) (little_growth (103 * degree f) ltac:(lia)); rewrite pow_mult; fold h; intros G H1 Hd.
  assert (Covered : 3 * u * largest + stated_total <= (1 + u) * (1 + u) ^ S others * error) by nra.
  assert (Step : 1 <= (1 + u) * (1 + u) ^ S others <= h) by nra; set (c := (1 + u) * (1 + u) ^ S others) in *.
  assert (Above : largest <= size) by (apply rnd_ge; auto; [|lra]; unfold largest; elim (seq _ _); cbn [fold_right];
    [apply power_is_float; fold least; lia | intros; apply Rmax_case; auto using generic_format_abs, offset_is_float]).
  assert (Reach : largest + c * error <= h * size) by (assert (c * (largest + error) <= c * ((1 + u) * size)) by nra; nra).
  assert (Leaves : leaves_within (-1074) 53 offset size f /\ leaves_move offset point (h * size) (error / size) f).
  { revert leaves_are_offsets; generalize f at 1 2 3; intros g; induction g as [[i | i j | n] | | |]; cbn [from_the_last leaves_within leaves_move];
      rewrite ?andb_true_iff; try tauto; try discriminate; intros [I%Nat.ltb_lt ->%Nat.eqb_eq]; cbn [value exact].
    replace (offset (origin i)) with 0 by (unfold offset, origin; case Nat.ltb_spec; auto; lia).
    rewrite Rminus_0_r, rnd_exact by apply offset_is_float; replace (error / size * _) with (h * error) by (field; lra).
    generalize (Rabs_le_inv _ _ (Largest i I)) (Rabs_le_inv _ _ (offset_errs_little i I)); fold stated_total; intros.
    assert (0 <= c * error <= h * error) by nra; repeat split; apply Rabs_le; lra. }
  destruct Leaves as [Small (_ & _ & Move)%formula_moves_little]; auto.
  assert (Norm := proj2 (every_formula_is_sound f Within offset offset_is_float) is_homogeneous size (Rle_trans _ _ _ Floor Above) Small).
  assert (Value : Rabs (value (-1074) 53 offset f) <= (1 + u) ^ (2 * roundings f) * (IZR (weight f) * size ^ degree f)).
  { apply (propagation (-1074) 53 ltac:(lia) offset offset_is_float), Fit; apply norm_is_magnitude with least (degree f); auto; lia || lra. }
  change (Rabs (value (-1074) 53 offset f - exact offset f) <= power (pow2 (headroom bounds)) size (degree f) * F2R (norm_factor bounds)) in Norm.
  unfold bound in Passes; set (v := value _ _ _ f) in *; set (plain := _ * F2R _) in *.
  assert (Beyond : rnd plain + rnd (moved + pow2 (-1022)) < Rabs v).
  { apply Rnot_le_lt; intros Le%rnd_monotone; rewrite rnd_exact in Le; [lra | apply generic_format_abs, value_float; auto using offset_is_float]. }
  set (d := INR (degree f)) in *; set (w := IZR (weight f)) in *; assert (D : 1 <= d) by (apply (le_INR 1); lia); assert (W : 1 <= w) by (apply IZR_le; lia).
  assert (Relative' : 2 * (u * largest) <= error) by nra.
  assert (Factor : u * pow2 least <= 2 * d * w * error) by (assert (1 <= d * w) by nra; nra).
  destruct (rounds_little (2 * d * w * error)) as [_ First]; [lra|].
  destruct (chain_loses_little (rnd (2 * d * w * error)) size (- (53) + least) least (degree f - 1)) as [Low Chain]; try nia; try lra.
  { apply rnd_ge; auto; [apply power_is_float; lia | now rewrite bpow_plus]. }
  change (power _ size (degree f - 1)) with moved in Low, Chain; apply (Rle_trans _ _ _ (bpow_ge_0 _ _)) in Low.
  assert (Guard : moved <= rnd (moved + pow2 (-1022))) by (apply rnd_ge; auto; [unfold moved; destruct (_ - _)%nat; apply rounded_is_float | lra]).
  destruct (rounds_little (moved + pow2 (-1022))) as [Normal _]; [lra|].
  assert (Plain : 0 <= rnd plain) by (apply rnd_ge; auto using generic_format_0; eapply Rle_trans, Norm; apply Rabs_pos).
  assert (Last : Rabs (rnd plain - plain) <= u * Rabs v) by (apply (floored_error (-1074) 53); [change (pow2 (-1022) <= Rabs v) | right; apply Rabs_le]; lra).
  (* All is now measured in [z]: the move is about [d * z], and [moved] twice that. *)
  assert (Split : size ^ degree f = size * size ^ (degree f - 1)) by (rewrite tech_pow_Rmult; f_equal; lia).
  assert (S : 0 < size ^ (degree f - 1)) by (apply pow_lt; lra); set (s := size ^ (degree f - 1)) in *.
  assert (WS : 0 < w * s) by nra; set (z := error * (w * s)); assert (Z : 0 < z) by (unfold z; nra); assert (DZ : z <= d * z) by nra.
  rewrite Rpow_mult_distr, Split in Move; replace (d * _ * _) with (h ^ degree f * (d * z)) in Move by (unfold z; field; lra).
  assert (Twice : 19 / 10 * (d * z) <= moved).
  { generalize (little_growth (degree f - 1) ltac:(lia)) (Rmult_le_compat_r s _ _ (Rlt_le _ _ S) First); intros.
    assert (rnd (2 * d * w * error) * s <= 101 / 100 * moved) by nra; unfold z; change u with (/ 9007199254740992) in *; lra. }
  assert (Share : u * Rabs v <= 6 / 10 * z).
  { assert (Upper : Rabs (size - (largest + error)) <= u * (largest + error)) by (apply (floored_error (-1074) 53); [change (pow2 (-1022) <= largest + error) | left; apply Rabs_le]; lra).
    generalize (little_growth (2 * roundings f) ltac:(lia)); rewrite Split in Value; intros Growth.
    assert (Positive : 0 < size * (w * s)) by (apply Rmult_lt_0_compat; lra).
    generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ Positive) (proj2 Growth)); apply Rabs_le_inv in Upper; intros Ample.
    assert (Unit : u * size <= 55 / 100 * error) by (change u with (/ 9007199254740992) in *; lra).
    apply (Rmult_le_compat_r _ _ _ (Rlt_le _ _ WS)) in Unit; unfold z in *; change u with (/ 9007199254740992) in *; lra. }
  generalize (Rmult_le_compat_r (d * z) _ _ ltac:(lra) (proj2 Hd)); intros Ample; apply Rabs_le_inv in Move, Norm, Last.
  assert (Near : Rabs (v - exact point f) < Rabs v) by (apply Rabs_lt; lra).
  revert Near; generalize v (exact point f); clear; intros v t; unfold Rabs; repeat destruct Rcase_abs; intros; nra.
Qed.

End Offsets.
