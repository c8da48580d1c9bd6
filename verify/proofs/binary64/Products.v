(** The shortcut of [predicates/src/stages/products.rs], as it runs. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Pairs Lattice Overflow Binary64 Filters DoubleWords.
Open Scope R_scope.

Definition least_product := power_of_two (-900).

Definition compare_products (a b c d : ieee) : option comparison :=
  let high := a ⊗ b ⊖ c ⊗ d in
  let value := if is_zero high then product_error true a b ⊖ product_error true c d else high in
  if Bltb least_product (Babs (a ⊗ b)) && is_finite value then Some (if is_zero value then Eq else sign_of value) else None.

Definition two_products (inputs : list ieee) (f : formula) (bound : ieee) : option comparison :=
  let leaf i j := input inputs i ⊖ input inputs j in
  let is_exact i j := is_zero (difference_error (input inputs i) (input inputs j)) in
  match f with
  | Sub (Mul (Leaf (Difference i j)) (Leaf (Difference k l))) (Mul (Leaf (Difference m n)) (Leaf (Difference o p))) =>
    if Bltb least_product bound && is_finite bound && (is_exact i j && is_exact k l && (is_exact m n && is_exact o p))
    then compare_products (leaf i j) (leaf k l) (leaf m n) (leaf o p) else None
  | _ => None
  end.

(** * Its proof *)

Lemma difference_keeps_order s t : is_float s -> is_float t -> Rcompare (rnd (s - t)) 0 = Rcompare s t.
Proof.
  intros S T; assert (Zero : rnd 0 = 0) by apply rnd_exact, generic_format_0.
  generalize (rounded_difference_zero (-1074) 53 s t) (rnd_monotone (s - t) 0) (rnd_monotone 0 (s - t)); rewrite Zero; intros Same Down Up.
  destruct (Rcompare_spec s t) as [Less | -> | More]; [apply Rcompare_Lt | apply Rcompare_Eq | apply Rcompare_Gt].
  - destruct Down as [| Flat%Same]; auto; lra.
  - now rewrite Rminus_diag_eq.
  - destruct Up as [| Flat%eq_sym%Same]; auto; lra.
Qed.

Lemma three_way (a : ieee) : finite a -> (if is_zero a then Eq else sign_of a) = Rcompare (B2R a) 0.
Proof.
  intros A; destruct (is_zero a) eqn:Zero; [symmetry; now apply Rcompare_Eq, is_zero_holds|].
  apply is_not_zero in Zero; auto; apply shares_sign; auto; nra.
Qed.

Lemma compared_products_are_right a b c d s t v w sign : lifts a s -> lifts b t -> lifts c v -> lifts d w ->
  is_float s -> is_float t -> is_float v -> is_float w -> compare_products a b c d = Some sign -> sign = Rcompare (s * t - v * w) 0.
Proof.
  intros A B C D S T V W; unfold compare_products; cbv zeta; destruct (_ && _) eqn:Passes; [|discriminate].
  apply andb_prop in Passes as [Large Finite]; rewrite three_way by exact Finite; intros [= <-].
  assert (High : lifts (a ⊗ b ⊖ c ⊗ d) (rnd (rnd (s * t) - rnd (v * w)))) by lift.
  generalize (difference_keeps_order (rnd (s * t)) (rnd (v * w)) (rounded_is_float _) (rounded_is_float _)); intros Order.
  destruct (is_zero (a ⊗ b ⊖ c ⊗ d)) eqn:Zero.
  - apply is_zero_holds in Zero as [F Zero]; rewrite <- (High F), Zero, Rcompare_Eq in Order by auto; apply eq_sym, Rcompare_Eq_inv in Order.
    apply finite_minus in F as [F _]; destruct (power_holds (-900)) as [L Least]; [lia|].
    apply less_spec in Large; rewrite ?is_finite_Babs; auto; unfold least_product in Large; rewrite Least, B2R_Babs, (lifts_mult _ _ _ _ A B F) in Large.
    assert (Far : forall r, pow2 (-900) < Rabs (rnd r) -> pow2 (-1074 + 2 * 53 - 1) <= Rabs r).
    { intros r Above; apply Rle_trans with (pow2 (-900)); [apply bpow_le; lia|].
      apply Rnot_lt_le; intros Below%Rlt_le%rnd_within; [lra | apply power_is_float; lia]. }
    fold (product_error true a b) (product_error true c d).
    rewrite (lifts_minus _ _ _ _ (product_error_lifts true _ _ _ _ A B) (product_error_lifts true _ _ _ _ C D) Finite); cbn [real_error].
    rewrite difference_keeps_order by apply rounded_is_float; rewrite !fused_is_exact; auto; try (apply Far; congruence).
    rewrite Order; destruct (Rcompare_spec (s * t - v * w) 0); [apply Rcompare_Lt | apply Rcompare_Eq | apply Rcompare_Gt]; lra.
  - apply is_not_zero in Zero; auto; rewrite (High Finite) in *; rewrite Order; symmetry.
    generalize (rnd_monotone (s * t) (v * w)) (rnd_monotone (v * w) (s * t)); intros Up Down.
    destruct (Rcompare_spec (rnd (s * t)) (rnd (v * w))); [apply Rcompare_Lt | now apply Rcompare_Eq_inv in Order | apply Rcompare_Gt]; lra.
Qed.

Lemma unrounded_difference (a b : ieee) : is_zero (difference_error a b) = true -> lifts (a ⊖ b) (B2R a - B2R b) /\ is_float (B2R a - B2R b).
Proof.
  intros [F Zero]%is_zero_holds; rewrite (difference_error_lifts a b _ _ (lifts_itself a) (lifts_itself b)) in Zero by auto.
  apply Rminus_diag_uniq in Zero; rewrite Zero; split; [lift | auto].
Qed.

Theorem two_products_are_right inputs f bound : never_wrong f inputs (two_products inputs f bound).
Proof.
  intros sign; unfold two_products; cbv zeta.
  destruct f as [| | [| | | [[| i j |] | | |] [[| k l |] | | |]] g |]; try discriminate.
  destruct g as [| | | [[| m n |] | | |] [[| o p |] | | |]]; try discriminate.
  destruct (_ && _) eqn:Exact; [|discriminate]; apply andb_prop in Exact as [_ [[A B]%andb_prop [C D]%andb_prop]%andb_prop].
  apply unrounded_difference in A as [], B as [], C as [], D as []; apply compared_products_are_right; assumption.
Qed.
