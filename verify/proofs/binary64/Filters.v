(** The float filters and the lattice stage, as they run. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Constants Rules Lattice Overflow Binary64.
Import ListNotations.
Open Scope R_scope.

Notation bounds := (rules (-1074) 53).

(* Unfolding these on an unknown formula would never end. *)
Global Strategy 100 [covering of_parts factor power_of_two Bmult Z.quot Z.log2_up].

Definition same_leaf (a b : leaf) : {a = b} + {a <> b}.
Proof. decide equality; auto using Nat.eq_dec, Z.eq_dec. Defined.

Fixpoint leaves (f : formula) : list leaf :=
  match f with
  | Leaf (Constant _) => []
  | Leaf l => [l]
  | Add a b | Sub a b | Mul a b => leaves a ++ leaves b
  end.

Definition uses_norm (f : formula) :=
  homogeneous f && (2 <? degree f)%nat && (length (nodup same_leaf (leaves f)) <=? 32)%nat.

Lemma norm_constants f : is_predicate f = true ->
  (0 <= headroom (bounds f) <= 50 /\ 4 * weight f <= 2 ^ headroom (bounds f))%Z /\
  (-969 <= leaf_floor (bounds f) <= 0 /\ -969 <= leaf_floor (bounds f) * Z.of_nat (degree f))%Z /\
  is_factor (factor (norm_factor (bounds f))) (F2R (norm_factor (bounds f))).
Proof.
  intros (_ & _ & Limits)%limits.
  assert (Room : (0 <= headroom (bounds f) <= 50 /\ 4 * weight f <= 2 ^ headroom (bounds f))%Z).
  { repeat split; [apply Z.log2_up_nonneg | apply Z.log2_up_le_pow2; lia | apply Z.log2_up_spec; lia]. }
  split; [exact Room | split].
  - change (leaf_floor _) with (Z.quot (-969) (Z.of_nat (degree f))); generalize (Z.mul_quot_ge (-969) (Z.of_nat (degree f))); nia.
  - change (headroom _) with (Z.log2_up (4 * weight f)) in Room; apply covering_is_factor; nia.
Qed.

Lemma power_of_infinity (start : ieee) d : 0 < B2R start -> (0 < d)%nat -> computed_power 53 1024 start infinity d = infinity.
Proof.
  intros Positive; destruct d as [|d]; [lia | intros _].
  induction d as [|d IH]; [now apply (infinite_times_positive 53 1024) | cbn [computed_power] in *; now rewrite IH].
Qed.

Section Filters.

Variable inputs : list ieee.
Hypothesis inputs_are_finite : all_finite inputs.

Notation x := (reals inputs).
Definition plain := computed 53 1024 (input inputs) constant.
Definition floored (least : Z) := magnitude 53 1024 (input inputs) constant (power_of_two least).

Fixpoint largest_leaf (least : ieee) (f : formula) : ieee :=
  match f with
  | Leaf (Constant _) => least
  | Leaf _ => larger (Babs (plain f)) least
  | Add a b | Sub a b | Mul a b => largest_leaf (largest_leaf least a) b
  end.

Definition running_bound (f : formula) := floored (floor (bounds f)) f ⊗ factor (running_factor (bounds f)).

Definition norm_power (f : formula) :=
  let largest := largest_leaf (power_of_two (leaf_floor (bounds f))) f in
  computed_power 53 1024 (power_of_two (headroom (bounds f))) largest (degree f).

Definition norm_bound (f : formula) := norm_power f ⊗ factor (norm_factor (bounds f)).

Definition on_lattice (unit : Z) (a : ieee) :=
  let rounder := power_of_two (unit + 52) in is_zero (Babs a ⊕ rounder ⊖ rounder ⊖ Babs a).

Definition proves_zero (f : formula) (bound : ieee) :=
  let step := (top bound + 1)%Z in (step <? 900)%Z && forallb (on_lattice (div_ceil step (Z.of_nat (degree f)))) inputs.

(** * Their proofs *)

Lemma constants_round n : finite (constant n) -> B2R (constant n) = rnd (IZR n).
Proof. apply (rounds_finite 53 1024), constant_rounds. Qed.

Lemma plain_lifts f : lifts (plain f) (value (-1074) 53 x f).
Proof. exact (finite_is_faithful 53 1024 _ _ constants_round f). Qed.

Lemma scaled_bound a c t : a = infinity \/ holds a t /\ 0 <= t -> finite c -> 0 < B2R c ->
  a ⊗ c = infinity \/ holds (a ⊗ c) (rnd (t * B2R c)).
Proof.
  intros [-> | [[A <-] T]] C Positive; [left; now apply (infinite_times_positive 53 1024)|].
  apply (product_of_magnitudes 53 1024); auto; lra.
Qed.

Lemma floored_tracks least f : (-1074 <= least <= 1023)%Z -> finite (plain f) ->
  let p := running (-1074) 53 x (pow2 least) f in floored least f = infinity \/ holds (floored least f) p /\ 0 <= p.
Proof.
  intros [F Value]%power_holds Finite; generalize (bpow_gt_0 radix2 least); rewrite <- Value; intros Positive.
  destruct (magnitude_tracks 53 1024 (input inputs) constant constants_round _ F Positive f) as [Nan | [Over | (_ & Tracked)]]; auto.
  - unfold plain in Finite; now rewrite Nan in Finite.
  - right; split; [exact Tracked | now apply running_nonnegative].
Qed.

(** It never lets an overflow pass, and where there is none it is infinite or covers the error. *)
Definition is_bound (f : formula) (bound : ieee) :=
  (Bltb bound (Babs (plain f)) = true -> finite (plain f)) /\
  (finite (plain f) -> bound = infinity \/ exists b, holds bound (rnd b) /\ error_within (-1074) 53 x f b).

Lemma running_bound_is_bound f : is_predicate f = true -> is_bound f (running_bound f).
Proof.
  intros (Within & _ & Limits)%limits.
  assert (Factor : is_factor (factor (running_factor (bounds f))) (F2R (running_factor (bounds f)))) by (apply covering_is_factor; lia).
  destruct Factor as (F & Positive & Covers), (power_holds (-969)) as [Floor Value]; [lia|]; split.
  - intros Passes; eapply (running_filter_with_overflow 53 1024 _ _ constants_round _ Floor), Passes; auto.
    rewrite Value; apply bpow_gt_0.
  - intros Finite; destruct (scaled_bound _ _ _ (floored_tracks (-969) f ltac:(lia) Finite) F Positive) as [Over | Bound]; auto.
    right; eexists; split; [exact Bound|]; eapply Rle_trans; [apply (proj1 (every_formula_is_sound f Within x (reals_are_floats inputs)))|].
    apply Rmult_le_compat_l; auto; now apply running_nonnegative.
Qed.

Lemma leaves_within_more f a b : leaves_within (-1074) 53 x a f -> a <= b -> leaves_within (-1074) 53 x b f.
Proof. induction f as [[]| | |]; cbn [leaves_within]; try lra; tauto. Qed.

Lemma largest_stays_infinite f : largest_leaf infinity f = infinity.
Proof. induction f as [[]| | |]; cbn [largest_leaf]; try congruence; unfold larger; now destruct (plain _). Qed.

Lemma largest_leaf_spec f : constants_fit 53 f = true -> forall least, finite least -> let largest := largest_leaf least f in
  largest = infinity \/ finite largest /\ B2R least <= B2R largest /\
    leaves_finite 53 1024 (input inputs) constant f /\ leaves_within (-1074) 53 x (B2R largest) f.
Proof.
  assert (Larger : forall l least, finite least -> finite (plain (Leaf l)) -> let m := larger (Babs (plain (Leaf l))) least in
    finite m /\ B2R least <= B2R m /\ finite (plain (Leaf l)) /\ Rabs (value (-1074) 53 x (Leaf l)) <= B2R m).
  { intros l least L P; destruct (larger_holds (Babs (plain (Leaf l))) least (Rabs (value (-1074) 53 x (Leaf l))) (B2R least)) as [F Max];
      try easy; [split; [now rewrite is_finite_Babs | now rewrite B2R_Babs, plain_lifts]|].
    cbv zeta; rewrite Max; auto using Rmax_l, Rmax_r. }
  induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; cbn [constants_fit largest_leaf]; intros Fit least L.
  4-6: apply andb_prop in Fit as [Fa Fb]; destruct (A Fa least L) as [-> | (M & Above & La & Wa)]; auto using largest_stays_infinite;
    destruct (B Fb _ M) as [Over | (N & Higher & Lb & Wb)]; auto; right; repeat split; eauto using leaves_within_more; lra.
  - right; apply (Larger (Input i)); auto; now apply input_holds.
  - destruct (minus_rounds 53 1024 (input inputs i) (input inputs j)) as [[F _] | [[s Over] _]]; try (now apply input_holds).
    + right; now apply (Larger (Difference i j)).
    + left; unfold plain; cbn [computed]; rewrite Over; now destruct least as [| | | []].
  - right; repeat split; auto using Rle_refl; now apply constant_holds, Z.ltb_lt.
Qed.

(** Infinity serves as the power, and so does any float that is at least that of a size that bounds the leaves. *)
Definition is_power (f : formula) (a : ieee) :=
  a = infinity \/ finite a /\ exists m : ieee,
    pow2 (leaf_floor (bounds f)) <= B2R m /\ leaves_finite 53 1024 (input inputs) constant f /\ leaves_within (-1074) 53 x (B2R m) f /\
    0 <= power (-1074) 53 (pow2 (headroom (bounds f))) (B2R m) (degree f) <= B2R a.

Lemma power_is_bound f (a : ieee) : is_predicate f = true -> homogeneous f = true -> is_power f a ->
  is_bound f (a ⊗ factor (norm_factor (bounds f))).
Proof.
  intros Predicate Hom [-> | (A & largest & Above & Leaves & Small & Power)].
  { apply norm_constants in Predicate as (_ & _ & _ & Positive & _); rewrite (proj1 (infinite_times_positive 53 1024 _ Positive)).
    split; [rewrite never_above_infinity; discriminate | auto]. }
  destruct (limits f Predicate) as (Within & Fit & Limits).
  destruct (norm_constants f Predicate) as (Room & Least & Factor), (power_holds (headroom (bounds f))) as [H Head]; [lia|]; split.
  - intros _; apply (no_part_overflows 53 1024 _ _ constants_round f (power_of_two (headroom (bounds f))) largest (leaf_floor (bounds f))); try assumption.
    + discriminate.
    + apply Least.
    + change (SpecFloat.emin 53 1024) with (-1074)%Z; lia.
    + rewrite Head, <- (IZR_Zpower radix2 (headroom _)), <- mult_IZR by apply Room; apply IZR_le, Room.
    + generalize (little_growth (2 * roundings f + degree f) ltac:(lia)); lra.
    + rewrite Head; apply Rmax_lub_lt; [apply bpow_lt; lia|]; eapply Rle_lt_trans; [apply Power|].
      eapply Rle_lt_trans; [apply Rle_abs | apply abs_B2R_lt_emax].
    + unfold is_part; lia.
  - intros _; generalize (proj2 (every_formula_is_sound f Within x (reals_are_floats inputs)) Hom _ Above Small).
    revert Factor Power; cbn [Constants.emin Constants.prec body rules]; fold (bounds f).
    generalize (factor (norm_factor (bounds f))); intros c (F & Positive & Covers) Power Error.
    destruct (scaled_bound a c (B2R a)) as [Over | Bound]; auto; [right; repeat split; auto; lra|].
    right; eexists; split; [exact Bound|]; eapply Rle_trans; [exact Error|].
    eapply Rle_trans; [apply Rmult_le_compat_l; [apply Power | exact Covers] | apply Rmult_le_compat_r; [lra | apply Power]].
Qed.

Lemma norm_power_covers f : is_predicate f = true -> is_power f (norm_power f).
Proof.
  intros Predicate; unfold norm_power; destruct (limits f Predicate) as (_ & Fit & Limits), (norm_constants f Predicate) as (Room & Least & _).
  destruct (power_holds (headroom (bounds f))) as [H Head], (power_holds (leaf_floor (bounds f))) as [L Floor]; try lia.
  generalize (bpow_gt_0 radix2 (headroom (bounds f))) (bpow_gt_0 radix2 (leaf_floor (bounds f))); intros Hp Lp.
  destruct (largest_leaf_spec f Fit _ L) as [-> | (M & Above & Leaves & Small)].
  { rewrite power_of_infinity by (lra || lia); now left. }
  set (largest := largest_leaf _ f) in *; rewrite Floor in Above.
  destruct (power_tracks 53 1024 (power_of_two (headroom (bounds f))) largest (degree f)) as [-> | (G & P & Same)]; try lra.
  - now left.
  - rewrite Head in Same; right; split; auto; exists largest; repeat split; auto.
    + exact (Rle_trans _ _ _ P (Req_le _ _ Same)).
    + exact (Req_le _ _ (eq_sym Same)).
Qed.

Lemma norm_bound_is_bound f : is_predicate f = true -> homogeneous f = true -> is_bound f (norm_bound f).
Proof. intros; apply power_is_bound; auto using norm_power_covers. Qed.

Theorem filter_is_right f bound : is_bound f bound -> never_wrong f inputs (verdict (plain f, bound)).
Proof.
  intros [Finite Covers] sign; unfold verdict; destruct (Bltb _ _) eqn:Passes; intros [= <-]; specialize (Finite eq_refl).
  destruct (Covers Finite) as [-> | (b & [B Value] & Error)]; [now destruct (plain f)|].
  apply less_spec in Passes; rewrite ?is_finite_Babs; auto; rewrite Value, B2R_Babs, plain_lifts in Passes by auto.
  apply shares_sign; auto; rewrite plain_lifts by auto; now apply (certify (-1074) 53 x) with (bound := b).
Qed.

Theorem lattice_is_right f bound : is_predicate f = true -> homogeneous f = true -> finite (plain f) ->
  is_bound f bound -> verdict (plain f, bound) = None -> proves_zero f bound = true -> true_sign f inputs = Eq.
Proof.
  intros (_ & _ & Limits)%limits Hom Finite [_ Covers] Unsure [Step%Z.ltb_lt Lattice]%andb_prop.
  destruct (Covers Finite) as [-> | (b & [B Value] & Error)]; [easy|]; destruct (below_top bound) as [Top Low].
  unfold verdict in Unsure; destruct (Bltb _ _) eqn:Passes; [easy|].
  apply not_less in Passes; rewrite ?is_finite_Babs; auto; rewrite B2R_Babs, plain_lifts, Value in * by auto.
  set (unit := div_ceil _ _) in Lattice.
  assert (Unit : (-1021 <= unit <= 900 /\ top bound + 1 <= Z.of_nat (degree f) * unit)%Z).
  { unfold unit, div_ceil; Z.div_mod_to_equations; nia. }
  apply Rcompare_Eq, (lattice_stage_sound (-1074) 53 x f b (top bound + 1) unit); auto; try lia.
  - rewrite Z.add_simpl_r; generalize (Rle_abs (rnd b)); lra.
  - replace (unit + 53 - 1)%Z with (unit + 52)%Z by ring; intros i; unfold reals; apply every_input.
    + unfold offset; cbn [B2R]; rewrite Rabs_R0, Rplus_0_l, (rnd_exact (pow2 _)) by (apply power_is_float; lia).
      rewrite (Rminus_diag_eq (pow2 _)), (rnd_exact 0), Rminus_0_r, (rnd_exact 0); auto using generic_format_0.
    + rewrite forallb_forall in Lattice; apply Forall_forall; intros a [F <-]%Lattice%is_zero_holds.
      symmetry; revert F; generalize (power_lifts (unit + 52) ltac:(lia)); intros Rounder.
      change (lifts (Babs a ⊕ power_of_two (unit + 52) ⊖ power_of_two (unit + 52) ⊖ Babs a) (offset (-1074) 53 (B2R a) (pow2 (unit + 52)))); lift.
Qed.

End Filters.
