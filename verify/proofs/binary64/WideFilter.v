(** The wide filter of [predicates/src/stages/wide_filter.rs], as it runs. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN Mult_error.
Require Import Formula Filter Constants Rules Lattice Overflow Binary64 Filters.
Open Scope R_scope.

Record scaled := { own : ieee; extent : ieee; exponent : Z }.

Definition of_leaf (a : ieee) : scaled :=
  match a with
  | B754_finite s m e _ => Build_scaled (of_parts (cond_Zopp s (Zpos m)) (-52)) (constant 2) (e + 52)
  | _ => Build_scaled zero (constant 2) (-65536)
  end.

Definition shifted (a : scaled) (e : Z) : scaled :=
  let factor := power_of_two (- Z.min (e - exponent a) 200) in Build_scaled (own a ⊗ factor) (extent a ⊗ factor) e.

Definition scaled_sum (a b : scaled) : scaled :=
  let e := Z.max (exponent a) (exponent b) in let (a, b) := (shifted a e, shifted b e) in
  Build_scaled (own a ⊕ own b) (extent a ⊕ extent b) e.

Definition scaled_opp (a : scaled) := Build_scaled (Bopp (own a)) (extent a) (exponent a).
Definition scaled_product (a b : scaled) := Build_scaled (own a ⊗ own b) (extent a ⊗ extent b) (exponent a + exponent b).

Fixpoint spread (inputs : list ieee) (f : formula) : scaled :=
  match f with
  | Leaf (Constant n) => Build_scaled (constant n) (constant (weight f)) 0
  | Leaf _ => of_leaf (plain inputs f)
  | Add a b => scaled_sum (spread inputs a) (spread inputs b)
  | Sub a b => scaled_sum (spread inputs a) (scaled_opp (spread inputs b))
  | Mul a b => scaled_product (spread inputs a) (spread inputs b)
  end.

Definition wide_estimate (inputs : list ieee) (f : formula) :=
  let found := spread inputs f in (own found, extent found ⊗ (constant 2 ⊗ factor (running_factor (bounds f)))).

(** * Its proof *)

Notation u := (pow2 (- (53))).

Lemma u_is : u = / 9007199254740992.
Proof. reflexivity. Qed.

(** In units of [2^exponent], with one and a half units of error for each rounding. *)
Definition tracks (k : nat) (most : R) (a : scaled) (t : R) := exists v m, holds (own a) v /\ holds (extent a) m /\
  Rabs v <= m /\ 1 <= m <= most /\ close 54 (3 * k) ((1 + u) ^ k * m) v (t * pow2 (- exponent a)).

Definition is_limit (most : R) := is_float most /\ most <= 2 ^ 60.

Lemma far_from_overflow t : Rabs t <= 2 ^ 62 -> Rabs t <= pow2 1023.
Proof. intros T; apply Rle_trans with (pow2 62); [simpl in *; lra | now apply bpow_le]. Qed.

Lemma rounding_error t b : / 2 ^ 300 <= b -> Rabs t <= b \/ Rabs (rnd t) <= b -> - (u * b) <= rnd t - t <= u * b.
Proof.
  intros Normal Small; apply Rabs_le_inv, (floored_error (-1074) 53); auto.
  apply Rle_trans with (pow2 (-300)); [now apply bpow_le | simpl in *; lra].
Qed.

(** One rounding of the value and of its magnitude, after a move that is far smaller. *)
Lemma tracks_rounding k most a s m t : is_limit most -> holds (own a) (rnd s) -> holds (extent a) (rnd m) ->
  Rabs s <= m -> 1 <= m <= most -> let (t', b) := (t * pow2 (- exponent a), (1 + u) ^ k * m) in
  Rabs t' <= b -> Rabs (s - t') <= INR (3 * k + 1) * pow2 (- (54)) * b -> tracks (S k) most a t.
Proof.
  intros [Most _] V M Small Range T%Rabs_le_inv Error%Rabs_le_inv; exists (rnd s), (rnd m).
  assert (Within : Rabs (rnd s) <= rnd m) by now apply abs_rnd_le.
  assert (Low : 1 <= rnd m) by (apply rnd_ge; auto; [now apply (power_is_float 0) | lra]).
  assert (High : rnd m <= most) by (rewrite <- (rnd_exact most Most); now apply rnd_monotone).
  assert (Rs := rounding_error s (rnd m) ltac:(lra) (or_intror Within)).
  assert (Rm := rounding_error m (rnd m) ltac:(lra) ltac:(right; apply Rabs_le; lra)).
  assert (G : 1 <= (1 + u) ^ k) by (apply pow_R1_Rle; rewrite u_is; lra).
  assert (B : (1 + u) ^ k * m <= (1 + u) ^ S k * rnd m) by (rewrite <- tech_pow_Rmult; nra).
  assert (C : rnd m <= (1 + u) ^ S k * rnd m) by (rewrite <- tech_pow_Rmult; assert (1 <= (1 + u) * (1 + u) ^ k) by (rewrite u_is at 1; lra); nra).
  repeat split; try apply V; try apply M; auto; try lra; apply Rabs_le; [lra|].
  replace (3 * S k)%nat with (3 * k + 1 + 2)%nat by lia; rewrite (plus_INR _ 2).
  generalize (Rmult_le_compat_l _ _ _ (pos_INR (3 * k + 1)) B); change (pow2 (- (54))) with (/ 18014398509481984) in *.
  set (b := (1 + u) ^ S k * rnd m) in *; set (c := (1 + u) ^ k * m) in *; rewrite u_is in Rs; change (INR 2) with (1 + 1); lra.
Qed.

Lemma tracks_more k l most a t : tracks k most a t -> (k <= l)%nat -> tracks l most a t.
Proof.
  intros (v & m & V & M & Small & Range & Close) K; exists v, m; do 4 (split; auto).
  apply (close_weaken _ _ _ _ _ _ _ Close); [lia|]; apply Rmult_le_compat_r, Rle_pow; auto; rewrite ?u_is; lra.
Qed.

Lemma tracks_opp k most a t : tracks k most a t -> tracks k most (scaled_opp a) (- t).
Proof.
  intros (v & m & [F V] & M & Small & Range & Close%close_opp); exists (- v), m; cbn [scaled_opp own extent exponent]; unfold holds at 1.
  now rewrite is_finite_Bopp, B2R_Bopp, V, Rabs_Ropp, <- Ropp_mult_distr_l.
Qed.

(** Shifting too little, and underflow, together move the value by under 2^-100. *)
Lemma shifted_tracks k most a t e : tracks k most a t -> most <= 2 ^ 60 -> (1 + u) ^ k <= 2 -> (exponent a <= e)%Z ->
  exists v m, holds (own (shifted a e)) v /\ holds (extent (shifted a e)) m /\ Rabs v <= m /\ m <= most /\ (exponent a = e -> 1 <= m) /\
    Rabs (t * pow2 (- e)) <= (1 + u) ^ k * m /\ Rabs (v - t * pow2 (- e)) <= INR (3 * k) * pow2 (- (54)) * ((1 + u) ^ k * m) + / 2 ^ 100.
Proof.
  intros (v & m & V & M & Small & Range & _ & T & Error) Most Growth E; set (d := Z.min (e - exponent a) 200).
  assert (G : 1 <= (1 + u) ^ k) by (apply pow_R1_Rle; rewrite u_is; lra).
  assert (F : 0 < pow2 (exponent a - e) <= pow2 (- d) /\ pow2 (- d) <= 1) by (repeat split; [apply bpow_gt_0 | apply bpow_le | apply (bpow_le radix2 _ 0)]; lia).
  assert (Gap : pow2 (- d) - pow2 (exponent a - e) <= pow2 (-200)).
  { unfold d; apply Z.min_case; [rewrite Z.opp_sub_distr, Z.add_comm; generalize (bpow_ge_0 radix2 (-200)); unfold Z.sub | simpl (- (200))%Z]; lra. }
  assert (Exact : is_float (m * pow2 (- d))).
  { destruct M as [_ <-]; apply mult_bpow_exact_FLT; auto.
    assert (1 <= mag radix2 (B2R (extent a)))%Z by (apply mag_ge_bpow; rewrite Rabs_pos_eq; simpl; lra); lia. }
  assert (Scaled : Rabs (v * pow2 (- d)) <= m * pow2 (- d)) by (apply abs_product; auto; apply Rabs_le; lra).
  exists (rnd (v * pow2 (- d))), (m * pow2 (- d)); unfold shifted; cbn [own extent]; fold d.
  assert (Factor := power_holds (- d) ltac:(lia)); assert (Less : 0 <= m * pow2 (- d) <= m) by nra.
  split; [apply holds_mult, far_from_overflow; auto; lra|].
  split; [rewrite <- (rnd_exact _ Exact); apply holds_mult, far_from_overflow, Rabs_le; auto; lra|].
  split; [now apply rnd_within|]; split; [lra|]; split; [intros Same; replace d with 0%Z by lia; simpl; lra|].
  replace (t * pow2 (- e)) with (t * pow2 (- exponent a) * pow2 (exponent a - e)) by (rewrite Rmult_assoc, <- bpow_plus; do 2 f_equal; ring).
  assert (True : Rabs (pow2 (exponent a - e)) <= pow2 (- d)) by (apply Rabs_le; lra).
  split; [rewrite <- Rmult_assoc; now apply abs_product|].
  assert (Under : Rabs (rnd (v * pow2 (- d)) - v * pow2 (- d)) <= / 2 ^ 300).
  { destruct (Rle_lt_dec (/ 2 ^ 300) (Rabs (v * pow2 (- d)))) as [Large | Tiny].
    - rewrite rnd_exact, Rminus_diag_eq, Rabs_R0; auto; [lra|]; destruct V as [_ <-]; apply mult_bpow_exact_FLT; auto.
      assert (-299 <= mag radix2 (B2R (own a)))%Z; [apply mag_ge_bpow | lia].
      rewrite Rabs_mult, (Rabs_pos_eq (pow2 _)) in Large by lra; apply Rle_trans with (/ 2 ^ 300); [simpl; lra | generalize (Rabs_pos (B2R (own a))); nra].
    - generalize (rounding_error _ _ (Rle_refl _) (or_introl (Rlt_le _ _ Tiny))); rewrite u_is; intros; apply Rabs_le; lra. }
  assert (Far := abs_product v (pow2 (- d) - pow2 (exponent a - e)) (2 ^ 60) (/ 2 ^ 200) ltac:(lra) ltac:(apply Rabs_le; simpl (pow2 (-200)) in Gap; lra)).
  assert (Own := abs_product _ _ _ _ Error True); apply Rabs_le_inv in Under, Far, Own; apply Rabs_le; lra.
Qed.

Lemma tracks_sum k p q most a b s t : tracks k p a s -> tracks k q b t -> p + q <= most -> is_limit most -> (1 + u) ^ k <= 2 ->
  tracks (S k) most (scaled_sum a b) (s + t).
Proof.
  intros A B Sum Limit Growth; assert (1 <= p /\ 1 <= q) by (destruct A as (? & ? & A), B as (? & ? & B); lra).
  generalize (proj2 Limit); intros Most; set (e := Z.max (exponent a) (exponent b)).
  apply (shifted_tracks _ _ _ _ e) in A as (v & m & V & M & Sv%Rabs_le_inv & P & Om & S%Rabs_le_inv & Ev%Rabs_le_inv),
    B as (w & n & W & N & Sw%Rabs_le_inv & Q & On & T%Rabs_le_inv & Ew%Rabs_le_inv); try lra; try lia.
  assert (One : 1 <= m + n) by (destruct (Z.max_dec (exponent a) (exponent b)) as [Same%eq_sym%Om | Same%eq_sym%On]; lra).
  assert (G : 1 <= (1 + u) ^ k) by (apply pow_R1_Rle; rewrite u_is; lra); assert (1 <= (1 + u) ^ k * (m + n)) by nra.
  apply (tracks_rounding k most _ (v + w) (m + n)); auto; unfold scaled_sum; cbn [own extent exponent]; fold e;
    try apply holds_plus, far_from_overflow; auto; try apply Rabs_le; try lra.
  rewrite plus_INR; change (INR 1) with 1; change (pow2 (- (54))) with (/ 18014398509481984) in *; lra.
Qed.

Lemma tracks_product k l p q a b s t : tracks k p a s -> tracks l q b t -> is_limit (p * q) ->
  tracks (S (k + l)) (p * q) (scaled_product a b) (s * t).
Proof.
  intros (v & m & V & M & Sv & Rm & A) (w & n & W & N & Sw & Rn & B) Limit; generalize (proj2 Limit); intros Most.
  assert (Range : 1 <= m * n <= p * q) by nra; assert (Small := abs_product _ _ _ _ Sv Sw).
  assert (C : close 54 (3 * (k + l) + 1) ((1 + u) ^ (k + l) * (m * n)) (v * w) (s * t * pow2 (- (exponent a + exponent b)))).
  { replace (s * t * _) with (s * pow2 (- exponent a) * (t * pow2 (- exponent b))) by (rewrite Z.opp_add_distr, bpow_plus; ring).
    apply (close_weaken _ _ _ _ _ _ _ (close_mul _ _ _ _ _ _ _ _ _ A B)); [lia | rewrite pow_add; lra]. }
  apply (tracks_rounding _ _ _ (v * w) (m * n)); auto; try apply C; apply holds_mult, far_from_overflow; auto; [|apply Rabs_le]; lra.
Qed.

Lemma leaf_tracks k a t : finite a -> Rabs (B2R a - t) <= INR k * u * Rabs (B2R a) -> (k <= 1)%nat -> tracks k 2 (of_leaf a) t.
Proof.
  intros A Error K; enough (Parts : exists v, holds (own (of_leaf a)) v /\ holds (extent (of_leaf a)) 2 /\ Rabs v <= 2 /\ v = B2R a * pow2 (- exponent (of_leaf a))).
  - destruct Parts as (v & V & M & Small & Same); exists v, 2; do 3 (split; auto); split; [lra|].
    assert (Near : Rabs (v - t * pow2 (- exponent (of_leaf a))) <= INR k * u * Rabs v).
    { rewrite Same, <- Rmult_minus_distr_r, !Rabs_mult, <- Rmult_assoc; apply Rmult_le_compat_r; auto using Rabs_pos. }
    unfold close; change (pow2 (- (54))) with (/ 18014398509481984); rewrite u_is in *; apply Rabs_le_inv in Near.
    generalize (Rabs_le_inv _ _ Small); intros; destruct k as [|[|]]; [| | lia]; repeat split; apply Rabs_le; simpl in *; lra.
  - assert (Two := constant_holds 2 eq_refl); destruct a as [| | | s m e H]; try easy; cbn [of_leaf own extent exponent B2R].
    { exists 0; rewrite Rabs_R0; repeat split; try apply Two; lra. }
    assert (Narrow : (Z.abs (cond_Zopp s (Zpos m)) < 2 ^ 53)%Z).
    { rewrite abs_cond_Zopp; destruct (andb_prop _ _ H) as [Canonical%Zeq_bool_eq _]; rewrite Zpos_digits2_pos in Canonical.
      apply (Zpower_gt_Zdigits radix2); unfold SpecFloat.fexp in Canonical; lia. }
    eexists; split; [apply of_parts_exact; auto; lia|]; split; auto; split.
    + apply Rlt_le, (F2R_lt_bpow radix2 (Float radix2 _ (-52)) 1), Narrow.
    + unfold F2R; cbn [Fnum Fexp]; rewrite Rmult_assoc, <- bpow_plus; do 2 f_equal; ring.
Qed.

Definition most (f : formula) := IZR (weight f) * 2 ^ degree f.

Lemma most_is_limit f : (weight f < 2 ^ 48)%Z -> (degree f <= 12)%nat -> is_limit (most f).
Proof.
  intros W D; generalize (weight_ge_1 f); intros W1; split; unfold most.
  - rewrite pow_IZR, (IZR_Zpower radix2) by lia; apply parts_are_float; lia.
  - change 60%nat with (48 + 12)%nat; rewrite pow_add; apply Rmult_le_compat; [apply IZR_le; lia | apply pow_le; lra | | apply Rle_pow; auto; lra].
    rewrite pow_IZR; apply IZR_le; lia.
Qed.

Theorem spread_tracks inputs f : all_finite inputs -> (forall i, Rabs (reals inputs i) <= (pow2 1024 - pow2 971) / 2) ->
  (weight f < 2 ^ 48)%Z -> (degree f <= 12)%nat -> (Z.of_nat (roundings f) <= 4096)%Z ->
  tracks (roundings f) (most f) (spread inputs f) (exact (reals inputs) f).
Proof.
  intros Finite Half; assert (Raise : forall g d, (degree g <= d)%nat -> most g <= IZR (weight g) * 2 ^ d).
  { intros g d D; generalize (weight_ge_1 g); intros; apply Rmult_le_compat_l; [apply IZR_le; lia | apply Rle_pow; auto; lra]. }
  assert (Growth : forall k, (Z.of_nat k <= 4096)%Z -> (1 + u) ^ k <= 2) by (intros k K; generalize (little_growth k ltac:(lia)); lra).
  induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; intros W D K; generalize (most_is_limit _ W D); intros Limit.
  1, 2: replace (most _) with 2 by (unfold most; simpl; ring).
  4-6: generalize (weight_ge_1 a) (weight_ge_1 b); intros Wa Wb; cbn [weight degree roundings] in W, D, K;
    specialize (A ltac:(nia) ltac:(lia) ltac:(lia)); specialize (B ltac:(nia) ltac:(lia) ltac:(lia)).
  - apply leaf_tracks; auto; [now apply input_holds|]; rewrite Rminus_diag_eq, Rabs_R0; auto; simpl; lra.
  - destruct (minus_rounds 53 1024 (input inputs i) (input inputs j)) as [(F & Value & _) | [_ Large]]; try (now apply input_holds).
    + apply leaf_tracks; auto; unfold plain; cbn [computed roundings INR]; rewrite Value, Rmult_1_l.
      apply (sum_error (-1074) 53 (reals inputs i) (- reals inputs j)); auto using generic_format_opp.
    + assert (Max : pow2 1024 - pow2 971 = IZR (2 ^ 53 - 1) * pow2 971) by (change 1024%Z with (53 + 971)%Z; rewrite bpow_plus, minus_IZR; change (pow2 53) with (IZR (2 ^ 53)); ring).
      assert (Small : Rabs (rnd (reals inputs i - reals inputs j)) <= pow2 1024 - pow2 971).
      { apply rnd_within; [rewrite Max; now apply parts_are_float|]; generalize (Rabs_le_inv _ _ (Half i)) (Rabs_le_inv _ _ (Half j)); intros; apply Rabs_le; lra. }
      generalize (Rle_trans _ _ _ Large Small) (bpow_gt_0 radix2 971); lra.
  - cbn [weight] in W; exists (IZR n), (IZR (Z.max (Z.abs n) 1)); split; [apply constant_holds; lia|]; split; [apply constant_holds; cbn [weight]; lia|].
    generalize (IZR_le _ _ (Z.le_max_l (Z.abs n) 1)) (IZR_le _ _ (Z.le_max_r (Z.abs n) 1)); rewrite abs_IZR.
    unfold most, close; cbn; rewrite !Rmult_1_r, Rminus_diag_eq, Rabs_R0 by auto; lra.
  - apply (tracks_sum (Nat.max (roundings a) (roundings b)) (most a) (most b)); auto; try (eapply tracks_more; eauto; lia); [|apply Growth; lia].
    generalize (Raise a _ (Nat.le_max_l _ (degree b))) (Raise b _ (Nat.le_max_r (degree a) _)); unfold most; cbn [weight degree]; rewrite plus_IZR; lra.
  - apply tracks_opp in B.
    apply (tracks_sum (Nat.max (roundings a) (roundings b)) (most a) (most b)); auto; try (eapply tracks_more; eauto; lia); [|apply Growth; lia].
    generalize (Raise a _ (Nat.le_max_l _ (degree b))) (Raise b _ (Nat.le_max_r (degree a) _)); unfold most; cbn [weight degree]; rewrite plus_IZR; lra.
  - replace (most (Mul a b)) with (most a * most b) in * by (unfold most; cbn [weight degree]; rewrite mult_IZR, pow_add; ring).
    now apply tracks_product.
Qed.

Theorem wide_estimate_is_right f inputs : is_predicate f = true -> all_finite inputs ->
  (forall i, Rabs (reals inputs i) <= (pow2 1024 - pow2 971) / 2) -> never_wrong f inputs (verdict (wide_estimate inputs f)).
Proof.
  intros (_ & _ & Limits)%limits Finite Half sign; unfold verdict, wide_estimate; destruct (Bltb _ _) eqn:Passes; intros [= <-].
  destruct (spread_tracks inputs f Finite Half) as (v & m & [V Value] & M & _ & [One _] & _ & _ & Error); try lia.
  assert (Factor : is_factor (factor (running_factor (bounds f))) (F2R (running_factor (bounds f)))) by (apply covering_is_factor; lia).
  destruct Factor as (F & Positive & Covers); set (c := factor _) in *.
  apply (Rle_trans _ _ _ (covering_covers (-1074) 53 eq_refl (Z.of_nat (roundings f)) (- (53)) (2 * roundings f) ltac:(lia))) in Covers.
  assert (Twice : is_float (2 * B2R c)) by (rewrite Rmult_comm; apply (mult_bpow_pos_exact_FLT radix2 (-1074) 53 _ 1); [apply real_is_float | lia]).
  destruct (scaled_bound (constant 2) c 2 ltac:(right; split; [now apply constant_holds | lra]) F Positive) as [Over | [G Doubled]].
  { destruct M as [_ M]; rewrite Over, (proj2 (infinite_times_positive 53 1024 (extent (spread inputs f)) ltac:(lra))), never_above_infinity in Passes; discriminate Passes. }
  rewrite (rnd_exact _ Twice) in Doubled.
  destruct (scaled_bound (extent (spread inputs f)) _ m ltac:(right; split; [exact M | lra]) G ltac:(lra)) as [Over | [B Bound]].
  { rewrite Over, never_above_infinity in Passes; discriminate Passes. }
  apply less_spec in Passes; rewrite ?is_finite_Babs; auto; rewrite Bound, Doubled, B2R_Babs in Passes.
  assert (Beyond : m * (2 * B2R c) < Rabs v).
  { rewrite <- Value; apply Rnot_le_lt; intros Le%rnd_monotone; rewrite rnd_exact in Le; auto using generic_format_abs; lra. }
  assert (Within : INR (3 * roundings f) * pow2 (- (54)) * (1 + u) ^ roundings f <= 2 * B2R c).
  { rewrite <- INR_IZR_INZ in Covers; rewrite mult_INR; change (pow2 (- (54))) with (/ 18014398509481984).
    assert (Less : (1 + u) ^ roundings f <= (1 + u) ^ (2 * roundings f)) by (apply Rle_pow; [rewrite u_is; lra | lia]).
    apply (Rmult_le_compat_l _ _ _ (pos_INR (roundings f))) in Less; rewrite u_is in Covers at 1; simpl (INR 3); lra. }
  apply shares_sign; auto; rewrite Value; generalize (bpow_gt_0 radix2 (- exponent (spread inputs f))); intros Unit.
  apply (Rmult_lt_reg_r _ _ _ Unit); rewrite Rmult_0_l, Rmult_assoc; set (t := exact _ _ * _) in *.
  assert (Near : Rabs (v - t) < Rabs v) by nra; revert Near; clear; unfold Rabs; repeat destruct Rcase_abs; intros; nra.
Qed.
