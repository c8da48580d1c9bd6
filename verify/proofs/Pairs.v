(** The double-word filter of [predicates/src/stages/double_word.rs], with its underflow term, for
    either form of TwoProduct. The errors of sums are exact by [Sums.v]. Floats have no largest value. *)

From Coq Require Import Reals Lra Lia ZArith Bool Psatz.
From Flocq Require Import Core Plus_error Mult_error Pff2Flocq.
Require Import Formula Filter.
Open Scope R_scope.

Fixpoint pair_error (f : formula) : nat :=
  match f with
  | Leaf _ => 0
  | Add a b | Sub a b => Nat.max (pair_error a) (pair_error b) + 2 * roundings f
  | Mul a b => pair_error a + pair_error b + roundings a * roundings b + 3 * roundings f + 1
  end.

Section Pairs.

Variables emin prec : Z.
Context { prec_positive : Prec_gt_0 prec }.
Hypothesis emin_negative : (emin < 0)%Z.

Notation float := (generic_format radix2 (FLT_exp emin prec)).
Notation rnd := (round radix2 (FLT_exp emin prec) ZnearestE).
Notation pow2 := (bpow radix2).
Notation u := (pow2 (- prec)).
Notation least_normal := (pow2 (emin + prec - 1)).

(** * TwoProduct *)

Definition is_product_error (error : R -> R -> R) := forall a b, float a -> float b ->
  float (error a b) /\ Rabs (error a b - (a * b - rnd (a * b))) <= least_normal.

Definition fused (a b : R) := rnd (a * b - rnd (a * b)).

Theorem fused_is_exact a b : float a -> float b -> pow2 (emin + 2 * prec - 1) <= Rabs (a * b) ->
  fused a b = a * b - rnd (a * b).
Proof.
  intros A B Large; apply round_generic; auto with typeclass_instances.
  rewrite <- Ropp_minus_distr; apply generic_format_opp, mult_error_FLT; auto with typeclass_instances.
Qed.

Theorem fused_is_product_error : is_product_error fused.
Proof.
  intros a b A B; split; [now apply rnd_float|]; generalize (bpow_gt_0 radix2 (emin + prec - 1)); intros N.
  destruct (Rle_lt_dec (pow2 (emin + 2 * prec - 1)) (Rabs (a * b))) as [Large | Small].
  { rewrite fused_is_exact, Rminus_diag_eq, Rabs_R0; auto; lra. }
  assert (U : u <= 1) by (apply (bpow_le radix2 _ 0); unfold Prec_gt_0 in *; lia).
  apply Rle_trans with (u * least_normal); [apply floored_error; auto using Rle_refl; left | nra].
  replace least_normal with (u * pow2 (emin + 2 * prec - 1)) by (rewrite <- bpow_plus; f_equal; ring).
  rewrite Rabs_minus_sym; apply floored_error; auto; [apply bpow_le; unfold Prec_gt_0 in *; lia | lra].
Qed.

Definition high_half (a : R) := let spread := rnd (a * (pow2 (prec - Z.div2 prec) + 1)) in rnd (spread - rnd (spread - a)).

Definition dekker (a b : R) :=
  let (ah, bh) := (high_half a, high_half b) in let (al, bl) := (rnd (a - ah), rnd (b - bh)) in
  rnd (rnd (rnd (rnd (rnd (ah * bh) - rnd (a * b)) + rnd (ah * bl)) + rnd (al * bh)) + rnd (al * bl)).

(** From Boldo's proof, in Flocq. *)
Lemma dekker_spec a b : (4 <= prec)%Z -> float a -> float b ->
  (a * b = 0 \/ pow2 (emin + 2 * prec - 1) <= Rabs (a * b) -> a * b = rnd (a * b) + dekker a b) /\
  Rabs (a * b - (rnd (a * b) + dekker a b)) <= 7 / 2 * pow2 emin.
Proof.
  intros P A B; assert (Spec := Dekker radix2 emin prec (fun n => negb (Z.even n)) P emin_negative a b A B (or_introl eq_refl)).
  assert (Half : forall t, let s := rnd (t * (pow2 (prec - Z.div2 prec) + 1)) in rnd (rnd (t - s) + s) = high_half t).
  { intros t s; unfold high_half; fold s; rewrite <- (Ropp_minus_distr s t), round_NE_opp; f_equal; ring. }
  cbv zeta in Spec, Half; rewrite !Half, (Rplus_comm (- _)) in Spec; exact Spec.
Qed.

Theorem dekker_is_exact a b : (4 <= prec)%Z -> float a -> float b -> pow2 (emin + 2 * prec - 1) <= Rabs (a * b) ->
  dekker a b = a * b - rnd (a * b).
Proof. intros P A B Large; generalize (proj1 (dekker_spec a b P A B) (or_intror Large)); lra. Qed.

Theorem dekker_is_product_error : (4 <= prec)%Z -> is_product_error dekker.
Proof.
  intros P a b A B; split; [now apply rnd_float|]; destruct (dekker_spec a b P A B) as [_ Near].
  assert (pow2 (emin + 3) <= least_normal) by (apply bpow_le; lia); rewrite (bpow_plus _ emin 3) in *; simpl (pow2 3) in *.
  generalize (bpow_gt_0 radix2 emin); apply Rabs_le_inv in Near; intros; apply Rabs_le; lra.
Qed.

(** * The filter *)

Variables (x : nat -> R) (error : R -> R -> R) (floor : R).
Hypothesis inputs_are_floats : forall i, float (x i).
Hypothesis error_is_right : is_product_error error.
Hypothesis floor_is_float : float floor.
Hypothesis floor_is_large : least_normal <= u * (u * floor).

Notation high := (value emin prec x).
Notation running := (running emin prec x floor).
Notation close := (close prec).

Fixpoint low (f : formula) : R :=
  match f with
  | Leaf (Difference i j) => x i - x j - high f
  | Leaf _ => 0
  | Add a b => rnd (high a + high b - high f + rnd (low a + low b))
  | Sub a b => rnd (high a - high b - high f + rnd (low a - low b))
  | Mul a b => rnd (error (high a) (high b) + rnd (rnd (high a * low b) + rnd (low a * high b)))
  end.

Lemma sum_error_float a b : float a -> float b -> float (a + b - rnd (a + b)).
Proof. intros; rewrite <- Ropp_minus_distr; apply generic_format_opp, plus_error; auto with typeclass_instances. Qed.

Lemma low_float f : float (low f).
Proof.
  destruct f as [[]| | |]; simpl; auto using generic_format_0, rnd_float.
  apply (sum_error_float (x i) (- x j)); auto using generic_format_opp.
Qed.

(** With [w] for [u] times the magnitude: the low word is at most [k * w], and errs by [e * u * w]. *)
Definition tracks (k e w h l t : R) := Rabs l <= k * w /\ Rabs (h + l - t) <= e * u * w.

Lemma tracks_weaken k e w k' e' w' h l t : tracks k e w h l t -> 0 <= k <= k' -> 0 <= e <= e' -> 0 <= w <= w' ->
  tracks k' e' w' h l t.
Proof.
  intros [L E] K ? W; generalize (u_positive prec); intros U.
  split; (eapply Rle_trans; [eassumption | apply Rmult_le_compat; nra]).
Qed.

Lemma sum_rounds a b bound : float a -> float b -> - bound <= a + b <= bound ->
  - (u * bound) <= rnd (a + b) - (a + b) <= u * bound.
Proof.
  intros A B Small%Rabs_le; destruct (sum_error emin prec a b A B) as [Error _].
  apply Rabs_le_inv; generalize (u_positive prec); nra.
Qed.

(** Lets [lra] see that [t], times any small power of [u], is not negative. *)
Lemma powers t : 0 <= t -> 0 <= t /\ 0 <= u * t /\ 0 <= u * (u * t) /\ 0 <= u * (u * (u * t)) /\ 0 <= u * (u * (u * (u * t))).
Proof. generalize (u_positive prec); intros; repeat split; repeat (apply Rmult_le_pos; [lra|]); lra. Qed.

Lemma tracks_sum k e b c h1 h2 l1 l2 t1 t2 : float h1 -> float h2 -> float l1 -> float l2 -> 0 <= k -> 0 <= e ->
  Rabs h1 <= b -> Rabs h2 <= c -> tracks k e (u * b) h1 l1 t1 -> tracks k e (u * c) h2 l2 t2 ->
  tracks (k + 1) (e + 2 * (k + 1)) ((1 + u) ^ 3 * (u * (b + c)))
    (rnd (h1 + h2)) (rnd (h1 + h2 - rnd (h1 + h2) + rnd (l1 + l2))) (t1 + t2).
Proof.
  intros H1 H2 L1 L2 K E B%Rabs_le_inv C%Rabs_le_inv [S1%Rabs_le_inv E1%Rabs_le_inv] [S2%Rabs_le_inv E2%Rabs_le_inv].
  generalize (u_positive prec); intros U; set (w := u * (b + c)); assert (W : 0 <= w) by (unfold w; nra).
  generalize (powers w W) (powers (k * w) (Rmult_le_pos _ _ K W)) (powers (e * w) (Rmult_le_pos _ _ E W)); intros P1 P2 P3.
  assert (R1 := sum_rounds h1 h2 (b + c) H1 H2 ltac:(lra)).
  assert (R2 := sum_rounds l1 l2 (k * w) L1 L2 ltac:(unfold w; lra)).
  assert (R3 := sum_rounds _ (rnd (l1 + l2)) (w + (1 + u) * (k * w)) (sum_error_float h1 h2 H1 H2)
    ltac:(now apply rnd_float) ltac:(unfold w in *; lra)).
  unfold w in *; split; apply Rabs_le; simpl; lra.
Qed.

Lemma small_product k w t : least_normal <= w -> Rabs t <= INR k * w ->
  - (u * (INR k * w)) <= rnd t - t <= u * (INR k * w).
Proof.
  intros W Small; generalize (bpow_gt_0 radix2 (emin + prec - 1)); intros N; destruct k as [|k].
  - replace t with 0 by (apply Rabs_le_inv in Small; simpl in Small; lra).
    rewrite round_0; auto with typeclass_instances; simpl; lra.
  - apply Rabs_le_inv, floored_error; auto; rewrite S_INR; generalize (pos_INR k); nra.
Qed.

Lemma tracks_product k1 k2 e1 e2 b c bound h1 h2 l1 l2 t1 t2 : float h1 -> float h2 -> 0 <= e1 -> 0 <= e2 ->
  close k1 b h1 t1 -> close k2 c h2 t2 -> tracks (INR k1) e1 (u * b) h1 l1 t1 -> tracks (INR k2) e2 (u * c) h2 l2 t2 ->
  b * c <= bound -> least_normal <= u * (u * bound) -> let k := INR k1 + INR k2 + 1 in
  tracks k (e1 + e2 + INR k1 * INR k2 + 3 * k + 1) ((1 + u) ^ 3 * (u * bound))
    (rnd (h1 * h2)) (rnd (error h1 h2 + rnd (rnd (h1 * l2) + rnd (l1 * h2)))) (t1 * t2).
Proof.
  intros H1 H2 Pe1 Pe2 (B & _ & D1) (C & _ & D2) [S1 E1] [S2 E2] Bound Floor k.
  generalize (u_positive prec) (bpow_gt_0 radix2 (emin + prec - 1)) (pos_INR k1) (pos_INR k2); intros U N K1 K2.
  assert (U1 : u <= 1) by (apply (bpow_le radix2 _ 0); unfold Prec_gt_0 in *; lia).
  set (w := u * bound) in *; assert (W : 0 < w) by nra; assert (Wn : least_normal <= w) by nra.
  assert (Raise : forall t s, 0 <= s -> Rabs t <= s * u * (b * c) -> Rabs t <= s * w).
  { intros t s S T; eapply Rle_trans; [exact T|]; unfold w; rewrite Rmult_assoc; apply Rmult_le_compat_l; nra. }
  assert (X1 := Raise (h1 * l2) (INR k2) K2 ltac:(generalize (abs_product _ _ _ _ B S2); lra)).
  assert (X2 := Raise (l1 * h2) (INR k1) K1 ltac:(generalize (abs_product _ _ _ _ S1 C); lra)).
  assert (Y1 := Raise (h1 * (h2 + l2 - t2)) (e2 * u) ltac:(nra) ltac:(generalize (abs_product _ _ _ _ B E2); lra)).
  assert (Y2 := Raise ((h1 + l1 - t1) * h2) (e1 * u) ltac:(nra) ltac:(generalize (abs_product _ _ _ _ E1 C); lra)).
  assert (KK : 0 <= INR k1 * INR k2) by nra.
  assert (Y3 := Raise ((h1 - t1) * (h2 - t2)) (INR k1 * INR k2 * u) ltac:(nra) ltac:(generalize (abs_product _ _ _ _ D1 D2); lra)).
  assert (R0 : Rabs (rnd (h1 * h2) - h1 * h2) <= w).
  { assert (0 < bound) by (unfold w in W; nra).
    apply floored_error; auto; [unfold w in Wn; nra | left; generalize (abs_product _ _ _ _ B C); lra]. }
  generalize (small_product k2 w _ Wn X1) (small_product k1 w _ Wn X2); intros R1 R2.
  destruct (error_is_right h1 h2 H1 H2) as [Float Near]; clear Raise B C D1 D2 S1 S2 E1 E2 Bound; clearbody w.
  apply Rabs_le_inv in X1, X2, Y1, Y2, Y3, R0, Near; apply Rlt_le in W.
  set (m := INR k1 + INR k2); assert (M : 0 <= m) by (unfold m; lra).
  generalize (powers w W) (powers _ (Rmult_le_pos _ _ M W)) (powers ((e1 + e2 + INR k1 * INR k2) * w) ltac:(apply Rmult_le_pos; lra)).
  intros P1 P2 P3.
  assert (R3 := sum_rounds (rnd (h1 * l2)) (rnd (l1 * h2)) ((1 + u) * (m * w))
    ltac:(now apply rnd_float) ltac:(now apply rnd_float) ltac:(unfold m; lra)).
  assert (R4 := sum_rounds _ (rnd (rnd (h1 * l2) + rnd (l1 * h2))) ((1 + u) * w + (1 + u) * (1 + u) * (m * w))
    Float ltac:(now apply rnd_float) ltac:(unfold m in *; lra)).
  unfold k, m in *; split; apply Rabs_le; simpl; lra.
Qed.

Definition size (k : nat) (f : formula) := (1 + u) ^ (4 * k) * running f.

Lemma floor_is_normal : least_normal <= floor.
Proof.
  generalize (u_positive prec) (bpow_gt_0 radix2 (emin + prec - 1)); intros U N.
  assert (u <= 1) by (apply (bpow_le radix2 _ 0); unfold Prec_gt_0 in *; lia).
  assert (least_normal <= u * floor) by (assert (0 < u * floor) by nra; nra); assert (0 < floor) by nra; nra.
Qed.

Lemma has_magnitude f : magnitude emin prec x f (running f).
Proof. apply running_is_magnitude; auto using floor_is_normal. Qed.

Lemma size_grows k l f : (k <= l)%nat -> 0 <= size k f <= size l f.
Proof.
  intros K; generalize (u_positive prec) (running_nonnegative emin prec x floor f); intros U P; unfold size; split.
  - apply Rmult_le_pos; auto; apply pow_le; lra.
  - apply Rmult_le_compat_r, Rle_pow; auto; lra || lia.
Qed.

Lemma high_is_close f k : constants_fit prec f = true -> (roundings f <= k)%nat -> close (roundings f) (size k f) (high f) (exact x f).
Proof.
  intros Fit K; eapply close_weaken; [apply propagation; auto using has_magnitude; lia | lia |].
  generalize (u_positive prec); intros; apply Rmult_le_compat_r, Rle_pow; auto using running_nonnegative; lra || lia.
Qed.

Lemma size_step k f t : t <= (1 + u) ^ (4 * k) * ((1 + u) * running f) -> 0 <= t ->
  0 <= (1 + u) ^ 3 * (u * t) <= u * size (S k) f.
Proof.
  intros T P; generalize (u_positive prec); intros U; assert (0 <= (1 + u) ^ 3 * u) by (apply Rmult_le_pos; [apply pow_le|]; lra).
  unfold size; replace (4 * S k)%nat with (4 + 4 * k)%nat by lia; rewrite pow_add.
  replace (u * (_ * running f)) with ((1 + u) ^ 3 * u * ((1 + u) ^ (4 * k) * ((1 + u) * running f))) by ring; nra.
Qed.

Definition tracked (k e : nat) (f : formula) := tracks (INR k) (INR e) (u * size k f) (high f) (low f) (exact x f).

Lemma tracked_weaken k e k' e' f : tracked k e f -> (k <= k')%nat -> (e <= e')%nat -> tracked k' e' f.
Proof.
  intros T K E; generalize (size_grows k k' f K) (u_positive prec); intros.
  apply (tracks_weaken _ _ _ _ _ _ _ _ _ T); auto using pos_INR, le_INR; nra.
Qed.

Theorem pairs_track f : constants_fit prec f = true -> tracked (roundings f) (pair_error f) f.
Proof.
  generalize (u_positive prec); intros U.
  assert (Sum : forall a b, running a + running b <= (1 + u) * running (Add a b)).
  { intros a b; generalize (sum_error emin prec (running a) (running b)).
    assert (F : forall g, float (running g)).
    { destruct g; try (now apply rnd_float); [now apply generic_format_abs, value_float | simpl; apply Rmax_case; auto using rnd_float]. }
    intros [_ Error]; auto; rewrite (Rabs_pos_eq (rnd _)) in Error by apply (running_nonnegative emin prec x floor (Add a b)).
    apply Rabs_le_inv in Error; simpl; lra. }
  induction f as [l | a A b B | a A b B | a A b B]; intros Fit.
  1: { destruct (high_is_close (Leaf l) _ Fit (le_n _)) as (_ & _ & D); destruct (size_grows (roundings (Leaf l)) _ (Leaf l) (le_n _)) as [S _].
       unfold tracked, tracks; set (s := size _ _) in *; destruct l; cbn [low roundings pair_error INR] in *.
       - cbn [exact value]; split; apply Rabs_le; lra.
       - cbn [exact] in *; apply Rabs_le_inv in D; split; apply Rabs_le; lra.
       - cbn [exact value]; rewrite constant_is_exact; auto; try lia; split; apply Rabs_le; nra. }
  all: apply andb_prop in Fit as [Fa Fb]; specialize (A Fa); specialize (B Fb); unfold tracked; cbn [roundings pair_error].
  1, 2: set (k := Nat.max (roundings a) _); set (e := Nat.max (pair_error a) _);
    apply (tracked_weaken _ _ k e) in A, B; try lia;
    destruct (high_is_close a k Fa ltac:(lia)) as [Ha _], (high_is_close b k Fb ltac:(lia)) as [Hb _];
    rewrite plus_INR, mult_INR, (S_INR k); change (INR 2) with (1 + 1); replace (1 + 1) with 2 by ring;
    generalize (pos_INR k) (pos_INR e) (Sum a b) (size_grows k k a (le_n _)) (size_grows k k b (le_n _)) (pow_le (1 + u) (4 * k) ltac:(lra));
    intros K E S Sa Sb G; apply tracks_weaken with (INR k + 1) (INR e + 2 * (INR k + 1)) ((1 + u) ^ 3 * (u * (size k a + size k b)));
    try lra; try (apply size_step; [change (running _) with (running (Add a b)); unfold size; nra | lra]).
  - apply tracks_sum; auto using value_float, low_float.
  - apply (tracks_sum _ _ _ _ (high a) (- high b) (low a) (- low b) (exact x a) (- exact x b));
      rewrite ?Rabs_Ropp; auto using value_float, low_float, generic_format_opp.
    destruct B as [L%Rabs_le_inv D%Rabs_le_inv]; split; apply Rabs_le; lra.
  - set (k := (roundings a + roundings b)%nat); set (bound := (1 + u) ^ (4 * k) * ((1 + u) * running (Mul a b))).
    assert (G : 1 <= (1 + u) ^ (4 * k)) by (apply pow_R1_Rle; lra).
    assert (F : floor <= running (Mul a b)) by apply Rmax_r.
    generalize floor_is_normal (bpow_gt_0 radix2 (emin + prec - 1)); intros Normal N.
    assert (Above : floor <= bound) by (assert (floor <= (1 + u) * running (Mul a b)) by nra; unfold bound; nra).
    assert (Product : running a * running b <= (1 + u) * running (Mul a b)).
    { apply (rounded_up emin prec); [apply Rmult_le_pos; now apply running_nonnegative | apply Rmax_l | lra]. }
    eapply tracks_weaken; [apply tracks_product with (bound := bound) (7 := A) (8 := B) | | | apply size_step; fold bound; lra];
      auto using value_float, pos_INR, high_is_close.
    + replace (size _ a * size _ b) with ((1 + u) ^ (4 * k) * (running a * running b)); [unfold bound; nra|].
      unfold size, k; rewrite Nat.mul_add_distr_l, pow_add; ring.
    + eapply Rle_trans; [exact floor_is_large | repeat apply Rmult_le_compat_l; lra].
    + rewrite S_INR; unfold k; rewrite plus_INR; generalize (pos_INR (roundings a)) (pos_INR (roundings b)); lra.
    + rewrite !plus_INR, !mult_INR, (S_INR k); unfold k; rewrite plus_INR; cbn [INR].
      generalize (pos_INR (roundings a)) (pos_INR (roundings b)) (pos_INR (pair_error a)) (pos_INR (pair_error b)); nra.
Qed.

Theorem pair_filter_sound f factor : constants_fit prec f = true -> (1 + u) ^ (4 * roundings f) <= 2 ->
  2 * INR (pair_error f) * (u * u) <= factor ->
  rnd (running f * factor) < Rabs (rnd (high f + low f)) -> 0 < rnd (high f + low f) * exact x f.
Proof.
  intros Fit Growth Covers Passes; destruct (pairs_track f Fit) as [_ Error]; set (v := high f + low f) in *.
  generalize (running_nonnegative emin prec x floor f) (pos_INR (pair_error f)) (u_positive prec); intros P E U.
  assert (Beyond : running f * factor < Rabs v) by (apply Rnot_le_lt; intros Le%(abs_rnd_le emin prec); lra).
  assert (Within : Rabs (v - exact x f) <= running f * factor).
  { assert (C : 0 <= INR (pair_error f) * (u * u) * running f) by (repeat apply Rmult_le_pos; lra).
    generalize (Rmult_le_compat_l _ _ _ C Growth) (Rmult_le_compat_l _ _ _ P Covers); unfold size in Error; lra. }
  assert (Nonzero : 0 < Rabs (rnd v)).
  { eapply Rle_lt_trans; [|exact Passes]; apply rnd_ge; auto using generic_format_0; generalize (Rabs_pos (v - exact x f)); lra. }
  assert (Up : 0 <= v -> 0 <= rnd v) by (apply rnd_ge; auto using generic_format_0).
  assert (Down : v <= 0 -> rnd v <= 0) by (apply round_le_generic; auto using generic_format_0 with typeclass_instances).
  revert Beyond Within Nonzero; unfold Rabs; destruct (Rcase_abs v); [specialize (Down ltac:(lra)) | specialize (Up ltac:(lra))];
    repeat destruct Rcase_abs; intros; nra.
Qed.

End Pairs.
