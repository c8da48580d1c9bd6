(** How [Real] carries its error radius through each operation: [predicates/src/real/estimate.rs]. *)

From Coq Require Import Reals Lra Lia ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Filter Constants Lattice Overflow Binary64 Unsigned DoubleWords Growing.
Open Scope R_scope.

Record ball := { centre : ieee; radius : ieee }.

Definition tiny := power_of_two (-1022).
Definition enlarging := of_parts (2 ^ 48 + 1) (-48).
Definition exactly (a : ieee) := Build_ball a zero.
Definition unknown := Build_ball zero infinity.
Definition rounded (a moved : ieee) := Build_ball a ((moved ⊕ power_of_two (-53) ⊗ Babs a) ⊗ enlarging ⊕ tiny).

Definition is_middling (a : ieee) := Bleb (power_of_two (-430)) (Babs a) && Bltb (Babs a) (power_of_two 430).

Section Rules.

Variable has_fma : bool.

Definition is_product (a b p : ieee) := is_middling a && is_middling b && Beqb (a ⊗ b) p && is_zero (product_error has_fma a b).

Definition ball_opp (p : ball) := Build_ball (Bopp (centre p)) (radius p).

Definition ball_sum (p q : ball) := let (a, r) := p in let (b, s) := q in
  if is_zero (r ⊕ s) && is_zero (sum_error a b) then exactly (a ⊕ b) else rounded (a ⊕ b) (r ⊕ s).

Definition ball_product (p q : ball) := let (a, r) := p in let (b, s) := q in
  if is_zero (r ⊕ s) && is_product a b (a ⊗ b) then exactly (a ⊗ b) else rounded (a ⊗ b) ((Babs a ⊕ r) ⊗ s ⊕ Babs b ⊗ r).

Definition ball_quotient (p q : ball) := let (a, r) := p in let (b, s) := q in
  if is_zero (r ⊕ s) && is_product (a ⊘ b) b a then exactly (a ⊘ b)
  else if Bltb s (Babs b) then rounded (a ⊘ b) ((r ⊕ (Babs (a ⊘ b) ⊕ tiny) ⊗ s ⊕ tiny) ⊘ (Babs b ⊖ s)) else unknown.

Definition ball_root (p : ball) := let (a, r) := p in let v := Bsqrt mode_NE a in
  if is_zero r && is_product v v a then exactly v else if Bltb zero a then rounded v (r ⊘ v) else unknown.

Definition ball_sign (p : ball) := let (a, r) := p in
  if Bltb r (Babs a) || is_zero r then Some (if is_zero a then Eq else sign_of a) else None.

(** * Their proofs *)

Definition encloses (p : ball) (x : R) :=
  unsigned (radius p) /\ (finite (radius p) -> finite (centre p) /\ Rabs (x - B2R (centre p)) <= B2R (radius p)).

Notation u := (/ 9007199254740992).
Notation T := (pow2 (-1022)).

Lemma errs t : Rabs (rnd t - t) <= u * (Rabs (rnd t) + T).
Proof.
  generalize (Rabs_pos (rnd t)) (bpow_gt_0 radix2 (-1022)); intros.
  apply (floored_error (-1074) 53); [change (-1074 + 53 - 1)%Z with (-1022)%Z | right]; lra.
Qed.

Lemma loses t : 0 <= t -> 0 <= rnd t /\ t <= (1 + u) * rnd t + u * T.
Proof.
  intros P; assert (0 <= rnd t) by (apply rnd_ge; auto using generic_format_0).
  generalize (Rabs_le_inv _ _ (errs t)); rewrite Rabs_pos_eq; lra.
Qed.

Lemma sum_loses a b : is_float a -> is_float b -> 0 <= a + b -> a + b <= (1 + u) * rnd (a + b) /\ rnd (a + b) <= (1 + u) * (a + b).
Proof.
  intros A B P; destruct (Filter.sum_error (-1074) 53 a b A B) as [Before%Rabs_le_inv After%Rabs_le_inv], (loses _ P) as [Q _].
  change (pow2 (- (53))) with u in *; rewrite Rabs_pos_eq in *; lra.
Qed.

Lemma exactly_encloses a x : holds a x -> encloses (exactly a) x.
Proof. intros [A <-]; repeat split; auto; simpl; rewrite Rminus_diag_eq, Rabs_R0; lra. Qed.

Lemma tiny_lifts : lifts tiny T.
Proof. now apply power_lifts. Qed.

Lemma rounded_encloses a moved x : unsigned moved ->
  (finite a -> finite moved -> exists t, B2R a = rnd t /\ Rabs (x - t) <= (1 + 16 * u) * B2R moved + T / 2) ->
  encloses (rounded a moved) x.
Proof.
  intros Sign Near; destruct (of_parts_exact (2 ^ 48 + 1) (-48)) as [_ Value]; try lia; fold enlarging in Value.
  assert (G : B2R enlarging = 1 + 32 * u) by (rewrite Value; simpl; lra).
  assert (unsigned enlarging) by (apply positive_is_unsigned; lra).
  split; cbn [rounded radius centre]; [clear_sign | intros F].
  destruct (finite_plus _ _ F) as [[[M [_ A]%finite_mult]%finite_plus _]%finite_mult _]; rewrite is_finite_Babs in A.
  destruct (Near A M) as (t & Rounds & Close%Rabs_le_inv); split; auto.
  assert (U : lifts (power_of_two (-53)) u) by now apply (power_lifts (-53)).
  assert (E : lifts enlarging (1 + 32 * u)) by easy; generalize tiny_lifts; intros Tiny.
  assert (Radius : lifts ((moved ⊕ power_of_two (-53) ⊗ Babs a) ⊗ enlarging ⊕ tiny)
    (rnd (rnd (rnd (B2R moved + rnd (u * Rabs (B2R a))) * (1 + 32 * u)) + T))) by lift.
  rewrite (Radius F); generalize (Rabs_le_inv _ _ (errs t)) (unsigned_real _ Sign) (Rabs_pos (B2R a)) (bpow_gt_0 radix2 (-1022)).
  rewrite <- Rounds; intros; destruct (loses (u * Rabs (B2R a))); [lra|]; set (p := rnd (u * _)) in *.
  destruct (loses (B2R moved + p)); [lra|]; set (q := rnd (_ + p)) in *.
  destruct (loses (q * (1 + 32 * u))); [lra|]; set (r := rnd (q * _)) in *.
  destruct (loses (r + T)); [lra|]; apply Rabs_le; lra.
Qed.

Lemma no_radius a r x : encloses (Build_ball a r) x -> finite r -> B2R r <= 0 -> holds a x.
Proof. intros [_ Near] [A Close%Rabs_le_inv]%Near; cbn in *; split; auto; lra. Qed.

Lemma both_exact a r b s x y : encloses (Build_ball a r) x -> encloses (Build_ball b s) y -> is_zero (r ⊕ s) = true -> holds a x /\ holds b y.
Proof.
  intros P Q [F Zero]%is_zero_holds; destruct (finite_plus _ _ F); rewrite (lifts_plus _ _ _ _ (lifts_itself r) (lifts_itself s) F) in Zero.
  generalize (unsigned_real r (proj1 P)) (unsigned_real s (proj1 Q)); intros; destruct (sum_loses (B2R r) (B2R s)); auto; [lra|].
  split; eapply no_radius; eauto; lra.
Qed.

Lemma middling a : is_middling a = true -> finite a /\ pow2 (-430) <= Rabs (B2R a) <= pow2 430.
Proof.
  intros [Low High]%andb_prop; destruct (power_holds (-430) ltac:(lia)) as [L <-], (power_holds 430 ltac:(lia)) as [H <-].
  assert (A := beaten_is_finite _ _ (unsigned_abs a) High); apply less_spec in High; auto; rewrite Bleb_correct in Low by auto.
  rewrite is_finite_Babs, B2R_Babs in *; split; auto; revert Low; case Rle_bool_spec; [lra | easy].
Qed.

Lemma is_product_spec a b p : finite p \/ p = a ⊗ b -> is_product a b p = true -> finite a /\ B2R b <> 0 /\ holds p (B2R a * B2R b).
Proof.
  intros P [[[(A & La & Ha)%middling (B & Lb & Hb)%middling]%andb_prop Same]%andb_prop [E Zero]%is_zero_holds]%andb_prop.
  destruct (holds_mult a b (B2R a) (B2R b)) as [F Value]; try easy.
  { apply Rle_trans with (pow2 (430 + 430)); [rewrite bpow_plus; now apply abs_product | now apply bpow_le]. }
  rewrite (product_error_lifts has_fma a b _ _ (lifts_itself _) (lifts_itself _) E), large_product_is_exact in Zero; auto.
  - assert (Fp : finite p) by now destruct P as [| ->].
    rewrite Beqb_correct in Same by auto; revert Same; case Req_bool_spec; [|easy]; repeat split; auto; [|lra].
    intros None; rewrite None, Rabs_R0 in Lb; generalize (bpow_gt_0 radix2 (-430)); lra.
  - apply Rle_trans with (pow2 (-430 + -430)); [now apply bpow_le|]; rewrite bpow_plus, Rabs_mult; apply Rmult_le_compat; auto using bpow_ge_0.
Qed.

Theorem opp_encloses p x : encloses p x -> encloses (ball_opp p) (- x).
Proof.
  intros [Sign Near]; split; auto; intros [A Close%Rabs_le_inv]%Near; cbn [ball_opp centre radius].
  rewrite is_finite_Bopp, B2R_Bopp; split; auto; apply Rabs_le; lra.
Qed.

Theorem sum_encloses p q x y : encloses p x -> encloses q y -> encloses (ball_sum p q) (x + y).
Proof.
  destruct p as [a r], q as [b s]; intros P Q; cbn [ball_sum]; destruct (_ && _) eqn:Exact.
  - apply andb_prop in Exact as [[[_ <-] [_ <-]]%(both_exact _ _ _ _ _ _ P Q) [E Zero]%is_zero_holds].
    destruct (finite_plus _ _ E) as [[_ [S _]%finite_minus]%finite_minus _]; apply exactly_encloses; split; auto.
    rewrite (sum_error_lifts a b _ _ (lifts_itself _) (lifts_itself _)) in Zero; auto.
    rewrite (lifts_plus _ _ _ _ (lifts_itself a) (lifts_itself b) S); lra.
  - destruct P as [Ur P], Q as [Us Q]; cbn [centre radius] in *; apply rounded_encloses; [clear_sign|]; intros V M.
    destruct (finite_plus _ _ M) as [[_ X%Rabs_le_inv]%P [_ Y%Rabs_le_inv]%Q]; exists (B2R a + B2R b).
    rewrite (lifts_plus _ _ _ _ (lifts_itself a) (lifts_itself b) V), (lifts_plus _ _ _ _ (lifts_itself r) (lifts_itself s) M); split; auto.
    destruct (loses (B2R r + B2R s)); [lra|]; generalize (bpow_gt_0 radix2 (-1022)); intros; apply Rabs_le; lra.
Qed.

Theorem product_encloses p q x y : encloses p x -> encloses q y -> encloses (ball_product p q) (x * y).
Proof.
  destruct p as [a r], q as [b s]; intros P Q; cbn [ball_product]; destruct (_ && _) eqn:Exact.
  { apply andb_prop in Exact as [[[_ <-] [_ <-]]%(both_exact _ _ _ _ _ _ P Q) Product%is_product_spec]; auto; now apply exactly_encloses. }
  destruct P as [Ur P], Q as [Us Q]; cbn [centre radius] in *; apply rounded_encloses; [clear_sign|]; intros V M.
  destruct (finite_plus _ _ M) as [[_ [_ Y]%Q]%finite_mult [_ [_ X]%P]%finite_mult]; exists (B2R a * B2R b).
  split; [now apply lifts_mult, V|].
  assert (Moved : lifts ((Babs a ⊕ r) ⊗ s ⊕ Babs b ⊗ r) (rnd (rnd (rnd (Rabs (B2R a) + B2R r) * B2R s) + rnd (Rabs (B2R b) * B2R r)))) by lift.
  rewrite (Moved M); apply unsigned_real in Ur, Us; generalize (Rabs_pos (B2R a)) (Rabs_pos (B2R b)) (bpow_gt_0 radix2 (-1022)); intros Pa Pb Pt.
  destruct (sum_loses (Rabs (B2R a)) (B2R r)) as [Size _]; auto using generic_format_abs; [lra|]; set (c := rnd (Rabs (B2R a) + _)) in *.
  assert (Large : Rabs x <= (1 + u) * c) by (generalize (Rabs_triang_inv x (B2R a)); lra).
  generalize (abs_product _ _ _ _ Large Y) (abs_product _ _ _ _ (Rle_refl (Rabs (B2R b))) X); intros First%Rabs_le_inv Second%Rabs_le_inv.
  destruct (loses (c * B2R s)); [lra|]; destruct (loses (Rabs (B2R b) * B2R r)); [lra|].
  destruct (loses (rnd (c * B2R s) + rnd (Rabs (B2R b) * B2R r))); [lra|]; apply Rabs_le; lra.
Qed.

Lemma quotient_moves x y a b r s : Rabs (x - a) <= r -> Rabs (y - b) <= s -> s < Rabs b ->
  Rabs (x / y - a / b) * (Rabs b - s) <= r + Rabs (a / b) * s.
Proof.
  intros X Y S; assert (Far : Rabs b - s <= Rabs y) by (generalize (Rabs_triang_inv b y); rewrite (Rabs_minus_sym b y); lra).
  assert (y <> 0 /\ b <> 0) as [Ny Nb] by (generalize (Rabs_pos (y - b)); split; intros ->; rewrite Rabs_R0 in *; lra).
  apply Rle_trans with (Rabs (x / y - a / b) * Rabs y); [apply Rmult_le_compat_l; auto using Rabs_pos|].
  rewrite <- Rabs_mult; replace (_ * y) with ((x - a) - a / b * (y - b)) by now field.
  generalize (Rabs_le_inv _ _ (abs_product _ _ _ _ (Rle_refl (Rabs (a / b))) Y)) (Rabs_le_inv _ _ X); intros; apply Rabs_le; lra.
Qed.

Lemma unknown_encloses x : encloses unknown x.
Proof. easy. Qed.

(** If the divisor is zero, so that the Rust refuses, the radius is unknown. *)
Theorem quotient_encloses p q x y : encloses p x -> encloses q y -> encloses (ball_quotient p q) (x / y).
Proof.
  destruct p as [a r], q as [b s]; intros P Q; cbn [ball_quotient]; destruct (_ && _) eqn:Exact.
  { apply andb_prop in Exact as [[[A <-] [_ <-]]%(both_exact _ _ _ _ _ _ P Q) (V & Nonzero & _ & Product)%is_product_spec]; auto.
    apply exactly_encloses; split; auto; rewrite Product; now field. }
  destruct (Bltb _ _) eqn:Apart; [|apply unknown_encloses]; destruct P as [Ur P], Q as [Us Q]; cbn [centre radius] in *.
  assert (S := beaten_is_finite _ _ Us Apart); destruct (Q S) as [B Y]; apply less_spec in Apart; rewrite ?is_finite_Babs, ?B2R_Babs in *; auto.
  assert (Ps := unsigned_real _ Us); assert (Pr := unsigned_real _ Ur); assert (Pt := bpow_gt_0 radix2 (-1022)).
  assert (Gap : B2R (Babs b ⊖ s) = rnd (Rabs (B2R b) - B2R s)).
  { destruct (minus_rounds 53 1024 (Babs b) s) as [(_ & Value & _) | [_ Large]]; rewrite ?is_finite_Babs, ?B2R_Babs in *; auto.
    change (pow2 1024 <= Rabs (rnd (Rabs (B2R b) - B2R s))) in Large; generalize (abs_B2R_lt_emax _ _ b).
    assert (Rabs (rnd (Rabs (B2R b) - B2R s)) <= Rabs (B2R b)); [apply rnd_within, Rabs_le; auto using generic_format_abs|]; lra. }
  destruct (sum_loses (Rabs (B2R b)) (- B2R s)) as [Wide Narrow]; auto using generic_format_abs, generic_format_opp; [lra|].
  change (?a + - ?b) with (a - b) in Wide, Narrow; rewrite <- Gap in Wide, Narrow; set (gap := Babs b ⊖ s) in *.
  assert (Pg : 0 < B2R gap) by lra; assert (Ug := positive_is_unsigned _ Pg).
  apply rounded_encloses; [clear_sign|]; intros V M; exists (B2R a / B2R b).
  assert (Value : B2R (a ⊘ b) = rnd (B2R a / B2R b)) by (apply quotient_rounds; auto; intros Zero; rewrite Zero, Rabs_R0 in Apart; lra).
  split; auto; rewrite (quotient_rounds _ gap) by (auto; lra); apply finite_dividend in M; generalize tiny_lifts; intros Tiny.
  assert (WideFilter : lifts (r ⊕ (Babs (a ⊘ b) ⊕ tiny) ⊗ s ⊕ tiny) (rnd (rnd (B2R r + rnd (rnd (Rabs (B2R (a ⊘ b)) + T) * B2R s)) + T))) by lift.
  rewrite (WideFilter M); destruct (finite_plus _ _ M) as [[[_ X]%P _]%finite_plus _]; generalize (quotient_moves _ _ _ _ _ _ X Y Apart).
  generalize (errs (B2R a / B2R b)) (Rabs_triang_inv (B2R a / B2R b) (B2R (a ⊘ b))) (Rabs_pos (B2R (a ⊘ b))) (Rabs_pos (x / y - B2R a / B2R b)).
  rewrite <- Value, Rabs_minus_sym; set (v := Rabs (B2R (a ⊘ b))); set (e := Rabs (x / y - _)); intros Error Triangle Pv Pe Moves.
  destruct (loses (v + T)); [lra|]; set (w := rnd (v + T)) in *.
  assert (Rabs (B2R a / B2R b) * B2R s <= (1 + 4 * u) * w * B2R s) by (apply Rmult_le_compat_r; lra).
  destruct (loses (w * B2R s)); [now apply Rmult_le_pos|]; set (k := rnd (w * _)) in *.
  destruct (loses (B2R r + k)); [lra|]; set (l := rnd (_ + k)) in *; destruct (loses (l + T)); [lra|]; set (n := rnd (l + T)) in *.
  assert (e * B2R gap <= e * ((1 + u) * (Rabs (B2R b) - B2R s))) by now apply Rmult_le_compat_l.
  assert (Ratio : e <= (1 + 12 * u) * (n / B2R gap)).
  { apply Rmult_le_reg_r with (B2R gap); auto; replace (_ * (n / _) * _) with ((1 + 12 * u) * n) by (field; lra); lra. }
  destruct (loses (n / B2R gap)); lra.
Qed.

Theorem root_encloses p x : 0 <= x -> encloses p x -> encloses (ball_root p) (sqrt x).
Proof.
  destruct p as [a r]; intros Px P; cbn [ball_root]; destruct (Bsqrt_correct 53 1024 _ _ mode_NE a) as (Value & _ & Sign).
  set (v := Bsqrt mode_NE a) in *; change (B2R v = rnd (sqrt (B2R a))) in Value; destruct (loses _ (sqrt_pos (B2R a))) as [Pv Near]; rewrite <- Value in *.
  destruct (_ && _) eqn:Exact.
  { apply andb_prop in Exact as [[F Zero]%is_zero_holds Product]; destruct (no_radius _ _ _ P F) as [A <-]; [lra|].
    apply is_product_spec in Product as (V & _ & _ & ->); auto; rewrite sqrt_square by auto; now apply exactly_encloses. }
  destruct (Bltb _ _) eqn:Positive; [|apply unknown_encloses]; destruct P as [Ur P]; cbn [centre radius] in *.
  assert (unsigned v) by (apply unless_nan; intros ->%Sign; now destruct a as [| [] | | []]).
  apply rounded_encloses; [clear_sign|]; intros _ M; exists (sqrt (B2R a)); split; auto.
  destruct (P (finite_dividend _ _ M)) as [A X]; apply less_spec in Positive; auto; cbn [B2R] in Positive.
  assert (Normal : T <= sqrt (B2R a)).
  { rewrite <- (sqrt_square T) by apply bpow_ge_0; apply sqrt_le_1_alt; rewrite <- bpow_plus.
    apply Rle_trans with (pow2 (-1074)); [now apply bpow_le|]; apply (generic_format_ge_bpow radix2 (FLT_exp (-1074) 53)); auto; intros; apply Z.le_max_r. }
  generalize (bpow_gt_0 radix2 (-1022)) (Rabs_le_inv _ _ (errs (sqrt (B2R a)))) (sqrt_pos x) (Rabs_pos (sqrt x - sqrt (B2R a))).
  rewrite <- Value, (Rabs_pos_eq (B2R v)) by auto; set (e := Rabs (sqrt x - _)); intros Pt Error Root Pe.
  assert (Moves : e * (sqrt x + sqrt (B2R a)) <= B2R r).
  { rewrite <- (Rabs_pos_eq (_ + _)) by lra; unfold e; rewrite <- Rabs_mult.
    replace (_ * _) with (sqrt x * sqrt x - sqrt (B2R a) * sqrt (B2R a)) by ring; rewrite !sqrt_sqrt; lra. }
  assert (e * B2R v <= e * ((1 + 4 * u) * (sqrt x + sqrt (B2R a)))) by (apply Rmult_le_compat_l; lra).
  assert (Ratio : e <= (1 + 4 * u) * (B2R r / B2R v)).
  { apply Rmult_le_reg_r with (B2R v); [lra|]; replace (_ * (_ / B2R v) * _) with ((1 + 4 * u) * B2R r) by (field; lra); lra. }
  rewrite quotient_rounds by (auto; lra); destruct (loses (B2R r / B2R v)); lra.
Qed.

Theorem sign_is_right p x sign : encloses p x -> ball_sign p = Some sign -> sign = Rcompare x 0.
Proof.
  destruct p as [a r]; intros [Ur P]; cbn [ball_sign centre radius] in *; destruct (_ || _) eqn:Sure; intros [= <-].
  assert (Clear : finite a /\ (x = B2R a \/ Rabs (x - B2R a) < Rabs (B2R a))).
  { apply orb_prop in Sure as [Beats | [[A Close%Rabs_le_inv]%P Zero]%is_zero_holds]; [|split; auto; lra].
    assert (F := beaten_is_finite _ _ Ur Beats); destruct (P F); apply less_spec in Beats; rewrite ?is_finite_Babs, ?B2R_Babs in *; auto; split; auto; lra. }
  destruct Clear as [A Clear], (is_zero a) eqn:Zero; [apply is_zero_holds in Zero as [_ Zero]; symmetry; apply Rcompare_Eq | apply is_not_zero in Zero; auto; apply shares_sign; auto];
    revert Clear; unfold Rabs; repeat destruct Rcase_abs; intros []; nra.
Qed.

End Rules.

(** [1/3 · 3 + √(1/3) - 1] is positive, by its radius alone. *)
Example of_radii : Gt = Rcompare (1 / 3 * 3 + sqrt (1 / 3) + - (1)) 0.
Proof.
  assert (Whole : forall n, (Z.abs n < 2 ^ 53)%Z -> encloses (exactly (constant n)) (IZR n)) by (intros; now apply exactly_encloses, constant_holds).
  assert (Third := quotient_encloses true _ _ _ _ (Whole 1%Z eq_refl) (Whole 3%Z eq_refl)).
  eapply sign_is_right; [apply sum_encloses; [apply sum_encloses|] |].
  - exact (product_encloses true _ _ _ _ Third (Whole 3%Z eq_refl)).
  - apply (root_encloses true), Third; lra.
  - exact (opp_encloses _ _ (Whole 1%Z eq_refl)).
  - vm_compute; reflexivity.
Qed.
