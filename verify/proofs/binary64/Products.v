(** The shortcut of [predicates/src/stages/products.rs], as it runs. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Constants Rules Pairs Lattice Overflow Binary64 Filters Lengths DoubleWords.
Import ListNotations.
Open Scope R_scope.

Definition least_product := power_of_two (-900).

Definition compare_products (a b c d : ieee) : option comparison :=
  let high := a ⊗ b ⊖ c ⊗ d in
  let value := if is_zero high then product_error true a b ⊖ product_error true c d else high in
  if Bltb least_product (Babs (a ⊗ b)) && is_finite value then Some (if is_zero value then Eq else sign_of value) else None.

(** The factors are [a + a'] and [b + b']. *)
Definition low_word (a a' b b' : ieee) := product_error true a b ⊕ (a ⊗ b' ⊕ a' ⊗ b).

Definition second_filter (value bound : ieee) :=
  if Bltb (Babs value) (of_parts (2 ^ 53 - 1) 971) then verdict (value, bound ⊗ power_of_two (-47)) else None.

Definition two_products (has_fma : bool) (inputs : list ieee) (f : formula) (bound : ieee) : option comparison :=
  let leaf i j := input inputs i ⊖ input inputs j in
  let rest i j := difference_error (input inputs i) (input inputs j) in
  let same i j := Beqb (input inputs i) (input inputs j) in
  match f with
  | Sub (Mul (Leaf (Difference i j)) (Leaf (Difference k l))) (Mul (Leaf (Difference m n)) (Leaf (Difference o p))) =>
    if negb (Bltb least_product bound && is_finite bound) then
      if (same i j || same k l) && (same m n || same o p) && (Bleb bound least_product && is_zero (plain inputs f)) then Some Eq else None
    else if negb has_fma then None else
    let low := low_word (leaf i j) (rest i j) (leaf k l) (rest k l) ⊖ low_word (leaf m n) (rest m n) (leaf o p) (rest o p) in
    match second_filter (plain inputs f ⊕ low) bound with
    | Some sign => Some sign
    | None => if is_zero (rest i j) && is_zero (rest k l) && (is_zero (rest m n) && is_zero (rest o p))
      then compare_products (leaf i j) (leaf k l) (leaf m n) (leaf o p) else None
    end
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

Notation u := (/ 9007199254740992).

Lemma one_rounding t b : pow2 (-1022) <= b -> - b <= t <= b \/ - b <= rnd t <= b -> - (u * b) <= rnd t - t <= u * b.
Proof. intros Normal Small; apply Rabs_le_inv, (floored_error (-1074) 53 t b Normal); destruct Small; [left | right]; now apply Rabs_le. Qed.

Lemma sum_rounding s t : is_float s -> is_float t -> Rabs (s + t - rnd (s + t)) <= u * Rabs (rnd (s + t)).
Proof. intros S T; rewrite Rabs_minus_sym; now apply (Filter.sum_error (-1074) 53 s t). Qed.

Lemma difference_rounding s t : is_float s -> is_float t -> Rabs (s - t - rnd (s - t)) <= u * Rabs (rnd (s - t)).
Proof. intros; now apply sum_rounding, generic_format_opp. Qed.

Definition real_low_word (s s' t t' : R) := rnd (rnd (s * t - rnd (s * t)) + rnd (rnd (s * t') + rnd (s' * t))).

Lemma low_word_lifts a a' b b' s s' t t' : lifts a s -> lifts a' s' -> lifts b t -> lifts b' t' ->
  lifts (low_word a a' b b') (real_low_word s s' t t').
Proof. intros A A' B B'; apply lifts_plus; [exact (product_error_lifts true _ _ _ _ A B) | lift]. Qed.

Lemma low_word_is_close m s s' t t' : pow2 (-1022) <= u * m -> Rabs (rnd (s * t)) <= m -> Rabs s' <= u * Rabs s -> Rabs t' <= u * Rabs t ->
  Rabs (real_low_word s s' t t') <= 4 * u * m /\ Rabs (rnd (s * t) + real_low_word s s' t t' - (s + s') * (t + t')) <= 10 * u * u * m.
Proof.
  intros Normal High%Rabs_le_inv S T; generalize (bpow_gt_0 radix2 (-1022)); intros Least; unfold real_low_word.
  generalize (one_rounding (s * t) m ltac:(lra) ltac:(lra)); intros First.
  assert (Size : Rabs s * Rabs t <= 101 / 100 * m) by (rewrite <- Rabs_mult; apply Rabs_le; lra).
  set (b := 101 / 100 * u * m).
  assert (Terms : Rabs (s * t') <= b /\ Rabs (s' * t) <= b /\ Rabs (s' * t') <= u * b).
  { generalize (abs_product _ _ _ _ (Rle_refl (Rabs s)) T) (abs_product _ _ _ _ S (Rle_refl (Rabs t))) (abs_product _ _ _ _ S T); unfold b; lra. }
  destruct Terms as (A%Rabs_le_inv & B%Rabs_le_inv & C%Rabs_le_inv); unfold b in *.
  pose proof (one_rounding (s * t - rnd (s * t)) b ltac:(unfold b; lra) ltac:(left; unfold b; lra)).
  pose proof (one_rounding (s * t') b ltac:(unfold b; lra) (or_introl A)); pose proof (one_rounding (s' * t) b ltac:(unfold b; lra) (or_introl B)).
  unfold b in *; set (cross := rnd (s * t') + rnd (s' * t)) in *.
  pose proof (one_rounding cross (21 / 10 * u * m) ltac:(lra) ltac:(left; unfold cross; lra)).
  pose proof (one_rounding (rnd (s * t - rnd (s * t)) + rnd cross) (32 / 10 * u * m) ltac:(lra) ltac:(left; lra || (unfold cross in *; lra))).
  split; apply Rabs_le; unfold cross in *; lra.
Qed.

(** [l + l'] and [r + r'] stand for the products [x] and [y]. *)
Lemma last_sums m l l' r r' x y : pow2 (-1022) <= u * m -> is_float l -> is_float r ->
  Rabs l' <= 4 * u * m /\ Rabs (l + l' - x) <= 10 * u * u * m -> Rabs r' <= 4 * u * m /\ Rabs (r + r' - y) <= 10 * u * u * m ->
  let value := rnd (rnd (l - r) + rnd (l' - r')) in 64 * u * u * m < Rabs value -> 0 < value * (x - y).
Proof.
  intros Normal L R [A%Rabs_le_inv B%Rabs_le_inv] [C%Rabs_le_inv D%Rabs_le_inv] value; generalize (bpow_gt_0 radix2 (-1022)); intros Least.
  generalize (one_rounding (l' - r') (8 * u * m) ltac:(lra) ltac:(left; lra)).
  generalize (Rabs_le_inv _ _ (difference_rounding l r L R)) (Rabs_le_inv _ _ (sum_rounding _ _ (rounded_is_float (l - r)) (rounded_is_float (l' - r')))).
  fold value; unfold Rabs; destruct (Rcase_abs value), (Rcase_abs (rnd (l - r))); intros.
  1-2: assert (x - y < 0) by lra; nra.
  all: apply Rmult_lt_0_compat; lra.
Qed.

Section Products.

Variables (inputs : list ieee) (i j k l m n o p : nat).
Notation first := (Mul (Leaf (Difference i j)) (Leaf (Difference k l))).
Notation second := (Mul (Leaf (Difference m n)) (Leaf (Difference o p))).
Notation f := (Sub first second).
Notation bound := (running_bound inputs f).
Notation x := (reals inputs).

Lemma bound_covers_products : finite (plain inputs f) -> finite bound -> pow2 (-900) < B2R bound ->
  u * Rabs (value (-1074) 53 x first) <= B2R bound /\ u * Rabs (value (-1074) 53 x second) <= B2R bound.
Proof.
  unfold running_bound; replace (floor (bounds f)) with (-969)%Z by (vm_compute; reflexivity).
  set (c := factor (running_factor (bounds f))); intros Finite B Large.
  assert (C : finite c /\ 2 * u <= B2R c).
  { destruct (power_holds (-52)) as [F Value]; [lia|]; assert (G : finite c) by (vm_compute; reflexivity); split; auto.
    apply Rle_trans with (B2R (power_of_two (-52))); [rewrite Value; simpl; lra | apply not_less; auto; vm_compute; reflexivity]. }
  clearbody c; generalize (floored_tracks inputs (-969) f ltac:(lia) Finite); cbv zeta; clear Finite; revert B Large.
  generalize (floored inputs (-969) f); set (part := running (-1074) 53 x (pow2 (-969))); intros size B Large Size.
  destruct (scaled_bound _ c _ Size) as [Over | [_ Value]]; [apply C | lra | rewrite Over in B; discriminate B |].
  set (b := B2R (size ⊗ c)) in *.
  assert (Parts : forall g, Rabs (value (-1074) 53 x g) <= part g /\ 0 <= part g).
  { intros; split; [apply value_within_magnitude | apply running_nonnegative]; auto. }
  destruct (Parts first) as [L L0], (Parts second) as [R R0], (Parts f) as [_ F0].
  assert (Sum : forall g, Rabs (value (-1074) 53 x g) <= part first + part second -> Rabs (value (-1074) 53 x g) <= part f).
  { intros g; apply rnd_ge, generic_format_abs, value_float; auto. }
  generalize (Sum first ltac:(lra)) (Sum second ltac:(lra)) (bpow_lt radix2 (-1022) (-900) eq_refl) (bpow_gt_0 radix2 (-900)); intros.
  generalize (one_rounding (part f * B2R c) b ltac:(lra) ltac:(right; lra)) (Rmult_le_compat_l _ _ _ F0 (proj2 C)); lra.
Qed.

Let leaf i j := input inputs i ⊖ input inputs j.
Let rest i j := difference_error (input inputs i) (input inputs j).

Lemma second_filter_is_right : finite bound -> Bltb least_product bound = true -> never_wrong f inputs (second_filter
  (plain inputs f ⊕ (low_word (leaf i j) (rest i j) (leaf k l) (rest k l) ⊖ low_word (leaf m n) (rest m n) (leaf o p) (rest o p))) bound).
Proof.
  intros B Large sign; unfold second_filter, verdict; set (sum := _ ⊕ _); destruct (Bltb (Babs sum) _) eqn:Below; [|discriminate].
  assert (Finite : finite sum) by (destruct sum; auto; revert Below; vm_compute; auto).
  destruct (power_holds (-900)) as [L Least], (power_holds (-47)) as [S Scale]; try lia.
  apply less_spec in Large; auto; unfold least_product in Large; rewrite Least in Large.
  generalize (bpow_lt radix2 (-1022) (-900) eq_refl) (bpow_gt_0 radix2 (-1022)); intros Normal Positive.
  destruct (scaled_bound bound (power_of_two (-47)) (B2R bound)) as [-> | [T Threshold]]; auto;
    [right; repeat split; auto; lra | rewrite Scale; apply bpow_gt_0 | now rewrite never_above_infinity |].
  destruct (Bltb (_ ⊗ _) _) eqn:Passes; intros [= <-]; apply less_spec in Passes; rewrite ?is_finite_Babs; auto.
  rewrite Threshold, Scale, B2R_Babs in Passes; assert (Above : B2R bound * pow2 (-47) < Rabs (B2R sum)).
  { apply Rnot_le_lt; intros Under%(rnd_ge (-1074) 53); [lra | now apply generic_format_abs]. }
  destruct (bound_covers_products (proj1 (finite_plus _ _ Finite)) B Large) as [Left Right].
  assert (Leaf : forall i j, lifts (leaf i j) (rnd (x i - x j))) by (intros; unfold leaf; lift).
  assert (Rest : forall i j, lifts (rest i j) (x i - x j - rnd (x i - x j))) by (intros; apply difference_error_lifts; auto; apply lifts_itself).
  eassert (Sum : lifts sum _) by (apply lifts_plus; [apply plain_lifts | apply lifts_minus; apply low_word_lifts; (apply Leaf || apply Rest)]).
  apply shares_sign; auto; rewrite (Sum Finite) in *; cbn [exact value] in *.
  assert (Close : forall i j k l, let (s, t) := (rnd (x i - x j), rnd (x k - x l)) in u * Rabs (rnd (s * t)) <= B2R bound ->
    let low := real_low_word s (x i - x j - s) t (x k - x l - t) in let size := 9007199254740992 * B2R bound in
    Rabs low <= 4 * u * size /\ Rabs (rnd (s * t) + low - (x i - x j) * (x k - x l)) <= 10 * u * u * size).
  { intros a b c d Small low size; generalize (low_word_is_close size (rnd (x a - x b)) (x a - x b - rnd (x a - x b)) (rnd (x c - x d)) (x c - x d - rnd (x c - x d))).
    rewrite !Rplus_minus; intros Close; apply Close; auto using difference_rounding; unfold size; lra. }
  apply (last_sums (9007199254740992 * B2R bound)); auto; [lra|].
  eapply Rle_lt_trans, Above; simpl; lra.
Qed.

End Products.

Theorem two_products_are_right has_fma inputs f : all_finite inputs ->
  never_wrong f inputs (two_products has_fma inputs f (single_bound inputs f)).
Proof.
  intros Finite sign; unfold two_products; cbv zeta.
  destruct f as [| | [| | | [[| i j |] | | |] [[| k l |] | | |]] g |]; try discriminate.
  destruct g as [| | | [[| m n |] | | |] [[| o p |] | | |]]; try discriminate.
  change (single_bound inputs ?f) with (running_bound inputs f); destruct (Bltb _ _ && _) eqn:Range; cbn [negb].
  - apply andb_prop in Range as [Large B]; destruct has_fma; [cbn [negb] | discriminate].
    destruct (second_filter _ _) eqn:Second; [intros [= <-]; now apply second_filter_is_right in Second|].
    clear Second; destruct (is_zero _ && _ && _) eqn:Exact; [|discriminate]; apply andb_prop in Exact as [[A A']%andb_prop [C D]%andb_prop].
    apply unrounded_difference in A as [], A' as [], C as [], D as []; apply compared_products_are_right; assumption.
  - destruct (_ && _ && _) eqn:Tie; intros [= <-]; apply andb_prop in Tie as [[Left Right]%andb_prop _].
    assert (Zero : forall i j k l, Beqb (input inputs i) (input inputs j) || Beqb (input inputs k) (input inputs l) = true ->
      (reals inputs i - reals inputs j) * (reals inputs k - reals inputs l) = 0).
    { intros a b c d; rewrite !Beqb_correct by (now apply input_holds); unfold reals; do 2 case Req_bool_spec; try discriminate; nra. }
    symmetry; apply Rcompare_Eq; cbn [exact]; rewrite (Zero _ _ _ _ Left), (Zero _ _ _ _ Right); ring.
Qed.
