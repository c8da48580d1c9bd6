(** The first filter on unrounded points as it runs. Whenever it answers, nothing has overflowed,
    so it has computed what the floats of [Unrounded.v] compute. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz FunctionalExtensionality.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Constants Rules Overflow Binary64 Unsigned Filters Unrounded.
Open Scope R_scope.

Section Offsets.

Variables (f : formula) (axes others : nat) (near low errors : list ieee).

Definition offset_of (i : nat) :=
  (input near i ⊖ input near (origin axes others i)) ⊕ (input low i ⊖ input low (origin axes others i)).
Definition offsets := map offset_of (seq 0 (others * axes)).
Definition longest := fold_right (fun i => larger (Babs (offset_of i))) (power_of_two (leaf_floor (bounds f))).
Definition summed := fold_left (fun sum error => sum ⊕ error).

Definition offsets_estimate :=
  let largest := longest (seq 0 (others * axes)) in
  let error := summed errors (of_parts 3 (-53) ⊗ largest) in
  let size := largest ⊕ error in
  let moved := computed_power 53 1024 (constant (2 * Z.of_nat (degree f) * weight f) ⊗ error) size (degree f - 1) in
  let norm := computed_power 53 1024 (power_of_two (headroom (bounds f))) size (degree f) ⊗ factor (norm_factor (bounds f)) in
  (plain offsets f, norm ⊕ (moved ⊕ power_of_two (-1022))).

(** * Its proof *)

Variable point : nat -> R.
Hypothesis near_is_finite : all_finite near.
Hypothesis low_is_small : forall i, finite (input low i) /\ Rabs (reals low i) <= pow2 1022.
Hypothesis errors_are_sizes : length errors = S others /\ Forall unsigned errors.
Hypothesis errors_cover : all_finite errors -> forall i,
  Rabs (point i - (reals near i + reals low i)) + 4 * u * Rabs (reals low i) <= reals errors (i / axes).
Hypothesis few_points : (0 < axes /\ others <= 100)%nat.
Hypothesis is_suitable : is_predicate f = true /\ homogeneous f = true /\ from_the_last axes others f = true.

Notation offset := (Unrounded.offset axes others (reals near) (reals low)).

Lemma offset_is_a_number i : finite (offset_of i) \/ Babs (offset_of i) = infinity.
Proof.
  unfold offset_of; set (j := origin _ _ _); destruct (low_is_small i) as [I Si%Rabs_le_inv], (low_is_small j) as [J Sj%Rabs_le_inv].
  destruct (holds_minus (input low i) (input low j) (reals low i) (reals low j)) as [L _]; try easy.
  { change 1023%Z with (1022 + 1)%Z; rewrite bpow_plus_1; change (IZR radix2) with 2; apply Rabs_le; lra. }
  destruct (minus_rounds 53 1024 (input near i) (input near j)) as [[N _] | [[s ->] _]]; try (now apply input_holds).
  - destruct (plus_rounds 53 1024 _ _ N L) as [[F _] | [[s ->] _]]; auto.
  - right; now destruct (_ ⊖ _).
Qed.

Lemma longest_spec places : (-1074 <= leaf_floor (bounds f) <= 1023)%Z -> longest places = infinity \/
  Forall (fun i => finite (offset_of i)) places /\
  holds (longest places) (fold_right (fun i => Rmax (Rabs (B2R (offset_of i)))) (pow2 (leaf_floor (bounds f))) places).
Proof.
  intros Floor; induction places as [|i rest [Over | [All Holds]]]; cbn [longest fold_right]; try fold (longest rest).
  - right; split; auto; now apply power_holds.
  - left; rewrite Over; unfold larger; now rewrite never_above_infinity.
  - destruct (offset_is_a_number i) as [F | ->]; [right; split; auto; apply larger_holds; auto; now rewrite <- B2R_Babs; split; rewrite ?is_finite_Babs|].
    left; destruct Holds as [L _]; now destruct (longest rest).
Qed.

Lemma summed_spec terms : Forall unsigned terms -> forall start, unsigned start -> unsigned (summed terms start) /\
  (finite (summed terms start) -> finite start /\ all_finite terms /\ B2R (summed terms start) = added (map (@B2R _ _) terms) (B2R start)).
Proof.
  induction 1 as [|term rest U _ IH]; intros start S; [now repeat constructor|].
  destruct (IH (start ⊕ term)) as [Sign Value]; [clear_sign|]; split; auto; intros (F & All & Same)%Value; destruct (finite_plus _ _ F).
  rewrite (lifts_plus _ _ _ _ (lifts_itself start) (lifts_itself term) F) in Same; now repeat constructor.
Qed.

Lemma power_spec start size s t n : unsigned start -> unsigned size -> lifts start s -> lifts size t ->
  unsigned (computed_power 53 1024 start size n) /\ lifts (computed_power 53 1024 start size n) (Filter.power (-1074) 53 s t n).
Proof. intros; induction n as [|n []]; auto; split; [now apply unsigned_mult | now apply lifts_mult]. Qed.

Lemma offsets_at i : input offsets i = if (i <? others * axes)%nat then offset_of i else zero.
Proof.
  unfold input, offsets; case Nat.ltb_spec; intros; [|now rewrite nth_overflow by now rewrite map_length, seq_length].
  now rewrite (nth_indep _ _ (offset_of 0)), map_nth, seq_nth by now rewrite ?map_length, ?seq_length.
Qed.

Theorem offsets_filter_is_right sign : verdict offsets_estimate = Some sign -> sign = Rcompare (exact point f) 0.
Proof.
  destruct is_suitable as (Predicate & Hom & Last), errors_are_sizes as [Count Sizes], (limits f Predicate) as (_ & Fit & Limits).
    destruct (norm_constants f Predicate) as (Room & Least & Factor).
generalize (longest_spec (seq 0 (others * axes)) ltac:(lia)) (largest_spec f axes others (reals near) (reals low)).
  unfold verdict, offsets_estimate; revert Factor; generalize (factor (norm_factor (bounds f))) (longest (seq 0 (others * axes))).
  intros c m (_ & Pc & Covers) Longest Spec; cbv zeta; assert (Uc := positive_is_unsigned _ Pc).
  destruct (of_parts_exact 3 (-53)) as [_ Three], (constant_holds (2 * Z.of_nat (degree f) * weight f)) as [_ Twice],
    (power_holds (headroom (bounds f))) as [H Head]; try nia.
  assert (unsigned (of_parts 3 (-53))) by (apply positive_is_unsigned; rewrite Three; simpl; lra).
  assert (unsigned (constant (2 * Z.of_nat (degree f) * weight f))) by (apply positive_is_unsigned; rewrite Twice; apply IZR_lt; nia).
  assert (Um : unsigned m).
  { destruct Longest as [-> | (_ & _ & Value)]; [easy|]; apply positive_is_unsigned; rewrite Value.
    elim (seq _ _); cbn [fold_right]; [apply bpow_gt_0 | intros; eapply Rlt_le_trans, Rmax_r; assumption]. }
  destruct (summed_spec errors Sizes (of_parts 3 (-53) ⊗ m)) as [Ue Summed]; [clear_sign|]; set (e := summed _ _) in *.
  assert (Us : unsigned (m ⊕ e)) by clear_sign; set (s := m ⊕ e) in *.
  destruct (power_spec (power_of_two (headroom (bounds f))) s (pow2 (headroom (bounds f))) (B2R s) (degree f)) as [Up Power]; try easy; [apply unsigned_power; lia|].
  destruct (power_spec (constant (2 * Z.of_nat (degree f) * weight f) ⊗ e) s (rnd (2 * INR (degree f) * IZR (weight f) * B2R e)) (B2R s) (degree f - 1)) as [Uv Moved];
    try easy; [clear_sign | apply lifts_mult; [intros _; now rewrite Twice, !mult_IZR, INR_IZR_INZ | easy] |].
  destruct (Bltb _ _) eqn:Beats; intros [= <-]; assert (F := Beats); apply beaten_is_finite in F; [|clear_sign].
  destruct (finite_plus _ _ F) as [N Guard], (finite_mult _ _ N) as [P _].
  assert (S : finite s) by (destruct (degree f); [lia | now apply finite_mult in P]).
  destruct (finite_plus _ _ S) as [M (Start & Errors & Error)%Summed], Longest as [-> | (All & _ & Largest)]; [easy|]; rewrite Forall_forall in All.
  assert (Offset : forall i, holds (input offsets i) (offset i)).
  { intros i; rewrite offsets_at; unfold Unrounded.offset; case Nat.ltb_spec; [intros I | easy].
    assert (O : finite (offset_of i)) by (apply All, in_seq; lia); split; auto; revert O; change (lifts (offset_of i) ?[t]) || idtac; unfold offset_of, reals; apply lifts_plus; lift. }
  assert (Same : reals offsets = offset) by (apply functional_extensionality; intros; apply Offset).
  assert (Longest : B2R m = largest f axes others (reals near) (reals low)).
  { rewrite Largest; unfold largest; generalize (fun i => proj1 (in_seq (others * axes) 0 i)); elim (seq _ _); [easy|]; intros i rest IH Inside; cbn [fold_right].
    rewrite IH by (intros; apply Inside; now right); destruct (Offset i) as [_ <-]; rewrite offsets_at, (proj2 (Nat.ltb_lt _ _)); auto; apply Inside; now left. }
  assert (Err : B2R e = error f axes others (reals near) (reals low) (reals errors)).
  { rewrite Error, (lifts_mult _ _ _ _ (lifts_itself _) (lifts_itself _) Start), Three, Longest; unfold error; f_equal; rewrite <- Count; clear.
    induction errors as [|a rest IH]; auto; cbn [length seq map]; now rewrite <- seq_shift, map_map, IH. }
  assert (Size : B2R s = rnd (B2R m + B2R e)) by now apply lifts_plus, S.
  assert (Above : B2R m <= B2R s) by (rewrite Size; apply rnd_ge; auto; generalize (unsigned_real _ Ue); lra).
  rewrite <- Longest in Spec; destruct Spec as [Floor Below]; try apply few_points.
  assert (V : finite (plain offsets f)).
  { destruct (is_finite (plain offsets f)) eqn:V; auto; rewrite <- V.
    assert (Leaves : leaves_finite 53 1024 (input offsets) constant f /\ leaves_within (-1074) 53 (reals offsets) (B2R s) f).
    { revert Last Fit; generalize f; intros g; induction g as [[i | i j | n] | | |]; cbn [from_the_last constants_fit leaves_finite leaves_within];
        rewrite ?andb_true_iff; try tauto; try discriminate; [intros [I%Nat.ltb_lt ->%Nat.eqb_eq] _ | split; auto; now apply constant_holds, Z.ltb_lt].
      assert (Zero : input offsets (origin axes others i) = zero) by (rewrite offsets_at; unfold origin; case Nat.ltb_spec; auto; lia).
      cbn [computed value]; unfold reals; rewrite Zero; cbn [B2R]; rewrite Rminus_0_r, rnd_exact by auto; destruct (Offset i) as [O ->].
      split; [now destruct (input offsets i) as [[] | | |] | generalize (Below i I); lra]. }
    assert (Passes : Bltb (computed_power 53 1024 (power_of_two (headroom (bounds f))) s (degree f) ⊗ c) (Babs (plain offsets f)) = true).
    { revert N Beats; generalize (computed_power 53 1024 (power_of_two (headroom (bounds f))) s (degree f) ⊗ c); intros norm.
      destruct (plain offsets f); try easy; [now destruct norm | now destruct (norm ⊕ _)]. }
    eapply (norm_filter_with_overflow 53 1024 _ _ constants_round f) with (least := leaf_floor (bounds f)), Passes; try assumption; try apply Leaves; try lra.
    - discriminate.
    - apply Least.
    - change (SpecFloat.emin 53 1024) with (-1074)%Z; lia.
    - rewrite Head, <- (IZR_Zpower radix2 (headroom _)), <- mult_IZR by apply Room; apply IZR_le, Room.
    - generalize (little_growth (2 * roundings f + degree f) ltac:(lia)); lra. }
  apply less_spec in Beats; rewrite ?is_finite_Babs; auto; apply shares_sign; auto; rewrite B2R_Babs, (plain_lifts offsets f V), Same in *.
  apply unrounded_filter_is_sound with (stated_error := reals errors); auto; try apply few_points; eapply Rle_lt_trans, Beats.
  rewrite (lifts_plus _ _ _ _ (lifts_mult _ _ _ _ Power (lifts_itself c)) (lifts_plus _ _ _ _ Moved (power_lifts (-1022) ltac:(lia))) F).
  unfold bound, moved, Unrounded.size; rewrite <- Err, <- Longest, <- Size, <- (Power P).
  apply rnd_monotone, Rplus_le_compat_r, rnd_monotone, Rmult_le_compat_l; auto using unsigned_real.
Qed.

End Offsets.
