(** The first filter on 64-bit integers: [predicates/src/stages/int64.rs]. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Constants Rules Overflow Binary64 Unsigned Filters Examples.
Open Scope R_scope.

(** A lone input rounds too. *)
Fixpoint conversions (f : formula) : nat :=
  match f with
  | Leaf _ => 1
  | Add a b | Sub a b => S (Nat.max (conversions a) (conversions b))
  | Mul a b => S (conversions a + conversions b)
  end.

Section Whole.

Variable x : nat -> Z.

Definition converted (l : leaf) : ieee :=
  match l with
  | Input i => constant (x i)
  | Difference i j => constant (x i / 2048 - x j / 2048) ⊗ constant 2048 ⊕ constant (x i mod 2048 - x j mod 2048)
  | Constant n => constant n
  end.

(** Each value beside its magnitude. *)
Fixpoint both (f : formula) : ieee * ieee :=
  match f with
  | Leaf l => (converted l, Babs (converted l))
  | Add a b => let '((v, p), (w, q)) := (both a, both b) in (v ⊕ w, p ⊕ q)
  | Sub a b => let '((v, p), (w, q)) := (both a, both b) in (v ⊖ w, p ⊕ q)
  | Mul a b => let '((v, p), (w, q)) := (both a, both b) in (v ⊗ w, p ⊗ q)
  end.

Definition whole_factor (f : formula) := covering (-1074) 53 (Z.of_nat (conversions f)) (-53) (2 * conversions f).
Definition whole_estimate (f : formula) := (fst (both f), snd (both f) ⊗ factor (whole_factor f)).

(** * Its proof *)

Hypothesis inputs_fit : forall i, (- 2 ^ 63 <= x i < 2 ^ 63)%Z.

Notation exact := (exact (fun i => IZR (x i))).
Notation u := (pow2 (- (53))).

Lemma converted_rounds l : exists n, exact (Leaf l) = IZR n /\ lifts (converted l) (rnd (IZR n)).
Proof.
  destruct l as [i | i j | n]; [exists (x i) | exists (x i - x j)%Z | exists n]; (split; [now rewrite ?minus_IZR|]); try exact (constants_round _).
  set (high := (x i / 2048 - x j / 2048)%Z); set (low := (x i mod 2048 - x j mod 2048)%Z).
  assert (Parts : (Z.abs high < 2 ^ 53 /\ Z.abs low < 2 ^ 53 /\ x i - x j = high * 2048 + low)%Z).
  { generalize (inputs_fit i) (inputs_fit j); unfold high, low; Z.div_mod_to_equations; lia. }
  destruct Parts as (High & Low & ->); rewrite plus_IZR, mult_IZR, <- (rnd_exact (IZR high * 2048)) by now apply (parts_are_float high 11).
  apply lifts_plus; [apply lifts_mult|]; intros _; now apply constant_holds.
Qed.

(** A magnitude is zero or at least one, so nothing underflows. *)
Definition is_coarse (p : R) := p = 0 \/ 1 <= p.

Lemma coarse_rounds p : is_coarse p -> is_coarse (rnd p) /\ p <= (1 + u) * rnd p.
Proof.
  intros [-> | Large]; [rewrite rnd_exact by apply generic_format_0; split; [left|]; lra|].
  assert (1 <= rnd p) by (apply rnd_ge; auto; now apply (power_is_float 0)); split; [now right|].
  apply (rounded_up (-1074) 53); auto using Rle_refl; [lra|]; now apply Rle_trans with (pow2 0); [apply bpow_le|].
Qed.

Lemma coarse_error t b : is_coarse b -> Rabs t <= b -> Rabs (rnd t - t) <= u * b.
Proof.
  intros [-> | Large] Small; [|apply (floored_error (-1074) 53); auto; now apply Rle_trans with (pow2 0); [apply bpow_le|]].
  replace t with 0 by (apply Rabs_le_inv in Small; lra); rewrite rnd_exact, Rminus_0_r, Rabs_R0 by apply generic_format_0; lra.
Qed.

Definition tracks (k : nat) (pair : ieee * ieee) (e : R) := let (v, p) := pair in
  unsigned p /\ (finite p -> finite v /\ Rabs (B2R v) <= B2R p /\ is_coarse (B2R p) /\ close 53 k (growth 53 k * B2R p) (B2R v) e).

(** One more rounding, of a value [t] with the magnitude [s]. *)
Lemma step k v p t s e : rounds 53 1024 t v -> holds p (rnd s) -> Rabs t <= s -> is_coarse s -> close 53 k (growth 53 k * s) t e ->
  finite v /\ Rabs (B2R v) <= B2R p /\ is_coarse (B2R p) /\ close 53 (S k) (growth 53 (S k) * B2R p) (B2R v) e.
Proof.
  intros Rounds [P Size] Small [Coarse Near]%coarse_rounds Close; assert (Below := abs_rnd_le (-1074) 53 t s Small); rewrite <- Size in *.
  destruct Rounds as [(V & Value & _) | [_ Large]].
  2: { change (pow2 1024 <= Rabs (rnd t)) in Large; generalize (abs_B2R_lt_emax _ _ p) (Rle_abs (B2R p)); lra. }
  change (B2R v = rnd t) in Value; rewrite Value, growth_step; repeat (split; [assumption|]).
  generalize (growth_ge_1 53 k) (u_positive 53); intros G U.
  assert (Wider : close 53 k (growth 53 k * ((1 + u) * B2R p)) t e) by (apply (close_weaken _ _ _ _ _ _ _ Close); [lia | nra]).
  apply (close_round _ _ _ _ _ _ Wider), coarse_error, Wider.
  destruct Coarse as [-> | Large]; [left; ring | right; assert (1 <= (1 + u) * B2R p) by nra; nra].
Qed.

Lemma sum_tracks k l v p w q r e f (sign : R) : sign = 1 \/ sign = -1 -> tracks k (v, p) e -> tracks l (w, q) f ->
  (finite v -> finite w -> rounds 53 1024 (B2R v + sign * B2R w) r) -> tracks (S (Nat.max k l)) (r, p ⊕ q) (e + sign * f).
Proof.
  intros Sign [Up A] [Uq B] Rounds; split; [clear_sign | intros F].
  destruct (finite_plus _ _ F) as [(V & Sv%Rabs_le_inv & Cp & Ca)%A (W & Sw%Rabs_le_inv & Cq & Cb)%B].
  apply (step _ _ _ _ (B2R p + B2R q) _ (Rounds V W)); [split; auto; now apply lifts_plus, F | apply Rabs_le; destruct Sign as [-> | ->]; lra | unfold is_coarse in *; lra|].
  rewrite Rmult_plus_distr_l; apply close_add; [apply (close_raise _ k); auto; lia | apply (close_raise _ l); [|lia]].
  destruct Sign as [-> | ->]; [now rewrite !Rmult_1_l | apply close_opp in Cb; now replace (-1 * B2R w) with (- B2R w) by ring; replace (-1 * f) with (- f) by ring].
Qed.

Lemma both_tracks f : tracks (conversions f) (both f) (exact f).
Proof.
  induction f as [l | a A b B | a A b B | a A b B]; cbn [both conversions]; try destruct (both a) as [v p], (both b) as [w q].
  - split; [clear_sign | intros F]; destruct (converted_rounds l) as (n & -> & Value); assert (V := F); rewrite is_finite_Babs in V.
    apply (step 0 _ _ (IZR n) (Rabs (IZR n))); auto using Rle_refl.
    + left; rewrite <- (Value V) at 2; change (round _ _ _ _) with (rnd (IZR n)); rewrite <- (Value V); auto using abs_B2R_lt_emax.
    + split; auto; rewrite B2R_Babs, Value, round_NE_abs; auto with typeclass_instances.
    + rewrite <- abs_IZR; destruct (Z.eq_dec n 0) as [-> |]; [now left | right; apply IZR_le; lia].
    + unfold close, growth; simpl; rewrite Rminus_diag_eq, Rabs_R0; lra.
  - replace (exact _) with (exact a + 1 * exact b) by (simpl; ring); eapply sum_tracks; eauto; rewrite Rmult_1_l; apply plus_rounds.
  - replace (exact _) with (exact a + -1 * exact b) by (simpl; ring); eapply sum_tracks; eauto.
    replace (_ + _) with (B2R v - B2R w) by ring; apply minus_rounds.
  - destruct A as [Up A], B as [Uq B]; split; [clear_sign | intros F]; destruct (finite_mult _ _ F) as [(V & Sv & Cp & Ca)%A (W & Sw & Cq & Cb)%B].
    apply (step _ _ _ _ (B2R p * B2R q) _ (mult_rounds 53 1024 v w V W)); [split; auto; now apply lifts_mult, F | now apply abs_product | ..].
    + destruct Cp as [-> |], Cq as [-> |]; try (left; ring); right; nra.
    + replace (growth _ _ * _) with (growth 53 (conversions a) * B2R p * (growth 53 (conversions b) * B2R q)); [now apply close_mul|].
      unfold growth; rewrite Nat.mul_add_distr_l, pow_add; ring.
Qed.

Theorem whole_filter_is_right f sign : is_predicate f = true -> verdict (whole_estimate f) = Some sign -> sign = Rcompare (exact f) 0.
Proof.
  intros (_ & _ & Limits)%limits; assert (Few : (conversions f <= size f)%nat) by (clear; induction f; simpl; lia).
  assert (Factor : is_factor (factor (whole_factor f)) (F2R (whole_factor f))) by (apply covering_is_factor; lia).
  assert (Covers : IZR (Z.of_nat (conversions f)) * u * growth 53 (conversions f) <= F2R (whole_factor f)) by (apply (covering_covers (-1074) 53); lia).
  unfold whole_estimate, verdict; generalize (both_tracks f); destruct (both f) as [v p]; cbn [fst snd]; revert Factor; generalize (factor (whole_factor f)).
  intros c (_ & Uc%positive_is_unsigned & Above) [Up Tracks]; destruct (Bltb _ _) eqn:Beats; intros [= <-].
  assert (F : finite (p ⊗ c)) by (eapply beaten_is_finite, Beats; clear_sign).
  destruct (finite_mult _ _ F) as [(V & _ & _ & _ & _ & Error)%Tracks _]; apply less_spec in Beats; rewrite ?is_finite_Babs; auto.
  rewrite B2R_Babs, (lifts_mult _ _ _ _ (lifts_itself p) (lifts_itself c) F) in Beats; apply shares_sign; auto.
  assert (Bound : B2R p * B2R c < Rabs (B2R v)).
  { apply Rnot_le_lt; intros Le%rnd_monotone; rewrite rnd_exact in Le; auto using generic_format_abs; lra. }
  rewrite INR_IZR_INZ in Error; generalize (Rmult_le_compat_l _ _ _ (unsigned_real _ Up) (Rle_trans _ _ _ Covers Above)); intros.
  assert (Clear : Rabs (B2R v - exact f) < Rabs (B2R v)) by lra; revert Clear; clear; unfold Rabs; repeat destruct Rcase_abs; intros; nra.
Qed.

End Whole.

Example of_whole : let x i := match i with 2%nat => (2 ^ 63 - 1)%Z | 5%nat => (- 2 ^ 63)%Z | _ => 0%Z end in
  Lt = Rcompare (exact (fun i => IZR (x i)) turn) 0.
Proof.
  intros x; apply whole_filter_is_right; [intros i; do 6 try destruct i as [|i]; simpl; lia | reflexivity | vm_compute; reflexivity].
Qed.
