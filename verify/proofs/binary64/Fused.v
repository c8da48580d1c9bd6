(** The norm filter with products fused into the sums that take them, as each lane of
    [predicates/src/stages/filter.rs] runs it. The constants of the plain filter serve unchanged. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Constants Rules Overflow Binary64 Filters Lengths.
Import ListNotations.
Open Scope R_scope.

Notation fma := (@Bfma 53 1024 precision range mode_NE).
Notation close := (close 53).
Notation growth := (growth 53).

Lemma fma_rounds (a b c : ieee) : finite a -> finite b -> finite c -> rounds 53 1024 (B2R c + B2R a * B2R b) (fma a b c).
Proof.
  intros A B C; generalize (Bfma_correct 53 1024 _ _ mode_NE a b c A B C); cbv zeta; rewrite (Rplus_comm (B2R c)).
  case Rlt_bool_spec; [left; tauto | intros Large Over%overflowed; right; eauto].
Qed.

Section Fused.

Variable inputs : list ieee.
Hypothesis inputs_are_finite : all_finite inputs.

Notation x := (reals inputs).
Notation plain := (plain inputs).

Fixpoint fused (f : formula) : ieee :=
  match f with
  | Leaf _ => plain f
  | Add a (Mul b c) => fma (fused b) (fused c) (fused a)
  | Sub a (Mul b c) => fma (Bopp (fused b)) (fused c) (fused a)
  | Add a b => fused a ⊕ fused b
  | Sub a b => fused a ⊖ fused b
  | Mul a b => fused a ⊗ fused b
  end.

Definition fused_bound (f : formula) :=
  if uses_lengths f then length_power fused f ⊗ factor (norm_factor (bounds f)) else norm_bound inputs f.

(** * The proof, for any choice of the products to fuse *)

Inductive gives : formula -> ieee -> Prop :=
| gives_leaf l : gives (Leaf l) (plain (Leaf l))
| gives_add a b v w : gives a v -> gives b w -> gives (Add a b) (v ⊕ w)
| gives_sub a b v w : gives a v -> gives b w -> gives (Sub a b) (v ⊖ w)
| gives_mul a b v w : gives a v -> gives b w -> gives (Mul a b) (v ⊗ w)
| gives_add_product a b c v y z : gives a v -> gives b y -> gives c z -> gives (Add a (Mul b c)) (fma y z v)
| gives_sub_product a b c v y z : gives a v -> gives b y -> gives c z -> gives (Sub a (Mul b c)) (fma (Bopp y) z v).

Lemma fused_gives f : gives f (fused f).
Proof.
  enough (gives f (fused f) /\ match f with Mul b c => gives b (fused b) /\ gives c (fused c) | _ => True end) by tauto.
  induction f as [l | a [A _] b [B Parts] | a [A _] b [B Parts] | a [A _] b [B _]]; repeat split; auto.
  1, 4: now constructor.
  all: destruct b; try (now constructor); destruct Parts; now constructor.
Qed.

Section Error.

Variables (whole : formula) (largest : R).
Let size (f : formula) := IZR (weight f) * largest ^ degree f.

Hypothesis parts_are_normal : forall f, is_part whole f -> pow2 (-1022) <= size f.
Hypothesis parts_are_small : forall f, is_part whole f -> growth (roundings f) * size f < pow2 1024.

Let near (k : nat) (r t e : R) := close k (growth k * r) t e.

Lemma near_sum k l p q v w e f : near k p v e -> near l q w f -> near (Nat.max k l) (p + q) (v + w) (e + f).
Proof.
  intros A B; unfold near; rewrite Rmult_plus_distr_l.
  apply close_add; eapply close_raise; eauto; lia.
Qed.

Lemma near_product k l p q v w e f : near k p v e -> near l q w f -> near (k + l) (p * q) (v * w) (e * f).
Proof.
  intros A B; unfold near; replace (growth (k + l) * _) with (growth k * p * (growth l * q)); [now apply close_mul|].
  unfold Filter.growth; rewrite Nat.mul_add_distr_l, pow_add; ring.
Qed.

(** A product that is not rounded is as near as one that is. *)
Lemma near_unrounded k l p q v w e f : near k p v e -> near l q w f -> near (S (k + l)) (p * q) (v * w) (e * f).
Proof. intros A B; apply (close_raise 53 (k + l)); [now apply near_product | lia]. Qed.

(** Each size is normal, so even a result that underflows has the relative error of a rounding. *)
Lemma near_rounded f k r t a : is_part whole f -> roundings f = S k -> size f = r ->
  rounds 53 1024 t a -> near k r t (exact x f) -> finite a /\ near (roundings f) (size f) (B2R a) (exact x f).
Proof.
  intros Part K <- Rounds Near; generalize (parts_are_normal f Part) (parts_are_small f Part); rewrite K; intros Normal Small.
  assert (Rounded : near (S k) (size f) (rnd t) (exact x f)).
  { generalize (growth_ge_1 53 k) (bpow_gt_0 radix2 (- (53))) (bpow_gt_0 radix2 (-1022)); intros G U N.
    assert (size f <= (1 + pow2 (- (53))) * size f) by nra.
    assert (Wider : close k (growth k * ((1 + pow2 (- (53))) * size f)) t (exact x f)) by (eapply close_weaken; eauto; nra).
    unfold near; rewrite growth_step; apply (close_round _ _ _ _ _ _ Wider), (floored_error (-1074) 53); [|left; apply Wider].
    change (pow2 (-1074 + 53 - 1)) with (pow2 (-1022)); nra. }
  destruct Rounds as [(Finite & -> & _) | [_ Large]]; [now split|].
  destruct Rounded as [Below _]; change (pow2 1024 <= Rabs (rnd t)) in Large; lra.
Qed.

Lemma fused_is_near f v : gives f v -> is_part whole f -> constants_fit 53 f = true -> homogeneous f = true ->
  leaves_finite 53 1024 (input inputs) constant f -> leaves_within (-1074) 53 x largest f ->
  finite v /\ near (roundings f) (size f) (B2R v) (exact x f).
Proof.
  induction 1 as [l | a b v w _ A _ B | a b v w _ A _ B | a b v w _ A _ B | a b c v y z _ A _ B _ C | a b c v y z _ A _ B _ C];
    intros Part Fit Hom Finite Within.
  { split; auto; rewrite (plain_lifts inputs) by auto; apply propagation; auto using reals_are_floats; [lia|].
    constructor; unfold size; destruct l; simpl in *; try lra.
    rewrite constant_is_exact, <- abs_IZR, Rmult_1_r; auto; [apply IZR_le|]; lia. }
  all: generalize (weight_ge_1 a) (weight_ge_1 b); try generalize (weight_ge_1 c); intros; pose proof Part as (W & D & K).
  all: cbn [weight degree roundings constants_fit homogeneous leaves_finite leaves_within] in W, D, K, Fit, Hom, Finite, Within.
  all: rewrite !andb_true_iff, ?Nat.eqb_eq in *.
  all: destruct A as [Fa A]; try tauto; [unfold is_part; nia|]; destruct B as [Fb B]; try tauto; [unfold is_part; nia|].
  4, 5: destruct C as [Fc C]; try tauto; [unfold is_part; nia|].
  - eapply near_rounded; [exact Part | reflexivity | | now apply plus_rounds | exact (near_sum _ _ _ _ _ _ _ _ A B)].
    unfold size; cbn [weight degree]; rewrite (proj2 Hom), Nat.max_id, plus_IZR; ring.
  - eapply near_rounded; [exact Part | reflexivity | | now apply minus_rounds | exact (near_sum _ _ _ _ _ _ _ _ A (close_opp _ _ _ _ _ B))].
    unfold size; cbn [weight degree]; rewrite (proj2 Hom), Nat.max_id, plus_IZR; ring.
  - eapply near_rounded; [exact Part | reflexivity | | now apply mult_rounds | exact (near_product _ _ _ _ _ _ _ _ A B)].
    unfold size; cbn [weight degree]; rewrite mult_IZR, pow_add; ring.
  - eapply near_rounded; [exact Part | reflexivity | | now apply fma_rounds |
      exact (near_sum _ _ _ _ _ _ _ _ A (near_unrounded _ _ _ _ _ _ _ _ B C))].
    unfold size; cbn [weight degree]; rewrite (proj2 Hom), Nat.max_id, plus_IZR, mult_IZR, pow_add; ring.
  - eapply near_rounded with (r := size a + size b * size c); [exact Part | reflexivity | | apply fma_rounds; now rewrite ?is_finite_Bopp |].
    + unfold size; cbn [weight degree]; rewrite (proj2 Hom), Nat.max_id, plus_IZR, mult_IZR, pow_add; ring.
    + rewrite B2R_Bopp, <- Ropp_mult_distr_l.
      exact (near_sum _ _ _ _ _ _ _ _ A (close_opp _ _ _ _ _ (near_unrounded _ _ _ _ _ _ _ _ B C))).
Qed.

End Error.

Lemma fused_with_power f v a : is_predicate f = true -> homogeneous f = true -> gives f v -> is_power inputs f a ->
  never_wrong f inputs (verdict (v, a ⊗ factor (norm_factor (bounds f)))).
Proof.
  intros Predicate Hom Gives Power sign; unfold verdict; destruct (Bltb _ _) eqn:Passes; [intros [= <-] | discriminate].
  destruct (limits f Predicate) as (_ & Fit & Limits), (norm_constants f Predicate) as (Room & Least & F & Positive & Covers).
  destruct Power as [-> | (A & m & Above & Leaves & Within & Power)].
  { now rewrite (proj1 (infinite_times_positive 53 1024 _ Positive)), never_above_infinity in Passes. }
  destruct (power_holds (headroom (bounds f))) as [H Head]; [lia|].
  destruct (fused_is_near f (B2R m)) with (f := f) (v := v) as (Finite & _ & _ & Error); auto; [| | unfold is_part; lia |].
  - intros g (_ & D & _); generalize (IZR_le _ _ (weight_ge_1 g)) (bpow_gt_0 radix2 (-1022)).
    assert (pow2 (-1022) <= B2R m ^ degree g); [|nra].
    apply (largest_power_is_normal (-1074) 53 _ (leaf_floor (bounds f)) (degree f)); auto; lia.
  - intros g Part; eapply Rle_lt_trans.
    + apply (size_is_small 53 1024 f (power_of_two (headroom (bounds f))) m (leaf_floor (bounds f))); try assumption.
      * discriminate.
      * apply Least.
      * change (SpecFloat.emin 53 1024) with (-1074)%Z; lia.
      * rewrite Head, <- (IZR_Zpower radix2 (headroom _)), <- mult_IZR by apply Room; apply IZR_le, Room.
      * generalize (little_growth (2 * roundings f + degree f) ltac:(lia)); lra.
    + rewrite Head; apply Rmax_lub_lt; [apply bpow_lt; lia|]; eapply Rle_lt_trans; [apply Power|].
      eapply Rle_lt_trans; [apply Rle_abs | apply abs_B2R_lt_emax].
  - assert (Ok : ok (bounds f) = true) by (apply rules_are_enough; auto; lia).
    apply andb_prop in Ok as [_ Ok]; change (body _) with f in Ok; rewrite Hom in Ok; apply andb_prop in Ok as [_ Ok%covers_spec]; [|reflexivity].
    change (body _) with f in Ok; change (Constants.prec _) with 53%Z in Ok; rewrite mult_IZR, <- INR_IZR_INZ, bpow_plus, <- Rmult_assoc in Ok.
    apply (@norm_covers (-1074) 53 precision ltac:(lia) f (B2R m) (leaf_floor (bounds f))) in Ok; auto; try lia; [|apply (bpow_le radix2 0); lia].
    change (IZR (Fnum ?c) * pow2 (Fexp ?c)) with (F2R c) in Ok; revert F Positive Covers Passes Ok.
    generalize (factor (norm_factor (bounds f))) (F2R (norm_factor (bounds f))); intros c c' F Positive Covers Passes Ok.
    destruct (scaled_bound a c (B2R a)) as [Over | [Fb Bound]]; auto; [right; repeat split; auto; lra | now rewrite Over, never_above_infinity in Passes |].
    apply less_spec in Passes; rewrite ?is_finite_Babs; auto; rewrite Bound, B2R_Babs in Passes.
    assert (Beats : B2R a * B2R c < Rabs (B2R v)).
    { apply Rnot_le_lt; intros Le%(rnd_ge (-1074) 53); [lra | apply generic_format_abs, real_is_float]. }
    assert (Less : Rabs (B2R v - exact x f) < Rabs (B2R v)) by nra.
    apply shares_sign; auto; revert Less; unfold Rabs; repeat destruct Rcase_abs; intros; nra.
Qed.

(** Rounding is monotonic, so a fused squared length is still at least each rounded square in it. *)
Lemma fused_length_covers g : is_squared_length g = true -> covers_leaves inputs (leaves g) (fused g).
Proof.
  induction g as [| a A b B | | a _ b _]; try discriminate.
  2: intros Is; destruct a as [l | | |], b; try (now destruct l); try discriminate; now apply length_covers.
  intros [Is%A Also]%andb_prop; destruct b as [| | | [l | | |] [k | | |]]; try (now destruct l); try discriminate.
  { apply sum_covers; auto. }
  assert (Same : l = k /\ leaves (Leaf l) = [l]) by (cbn [is_squared_length] in Also; destruct (same_leaf l k), l; easy).
  destruct Same as [<- Own]; specialize (B Also); change (leaves (Add a _)) with (leaves a ++ leaves (Leaf l) ++ leaves (Leaf l)).
  cbn [fused] in *; rewrite Own; destruct (is_finite (plain (Leaf l))) eqn:F.
  2: { left; destruct (plain (Leaf l)) as [| [] | |]; try discriminate; [| | now destruct B as [| []]];
       destruct Is as [-> | [G _]]; try reflexivity; now destruct (fused a). }
  destruct Is as [-> | (G & P & Covers)]; [left; now destruct (plain (Leaf l))|].
  generalize (Bfma_correct 53 1024 _ _ mode_NE _ _ _ F F G) (Rle_0_sqr (B2R (plain (Leaf l)))); unfold Rsqr; cbv zeta.
  case Rlt_bool_spec; [intros _ (Value & Finite & _) Square; right | intros _ Over%overflowed Square; left].
  2: rewrite Over, Rlt_bool_false; [reflexivity | lra].
  assert (More : B2R (fused a) <= B2R (fma (plain (Leaf l)) (plain (Leaf l)) (fused a))).
  { rewrite Value; apply (rnd_ge (-1074) 53); auto; lra. }
  split; auto; split; [lra|]; intros k [[]%Covers | [<- | [<- | []]]]%in_app_or; split; auto; try lra.
  all: rewrite Value; apply rnd_monotone; lra.
Qed.

Theorem fused_filter_is_right f : is_predicate f = true -> uses_norm f = true ->
  never_wrong f inputs (verdict (fused f, fused_bound f)).
Proof.
  intros Predicate [[Hom Cubic%Nat.ltb_lt]%andb_prop _]%andb_prop; unfold fused_bound.
  destruct (uses_lengths f) eqn:Lengths; apply fused_with_power; auto using fused_gives, norm_power_covers.
  apply andb_prop in Lengths as [_ Every]; apply length_power_covers; auto; exact fused_length_covers.
Qed.

End Fused.
