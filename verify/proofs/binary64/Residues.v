(** The stage of [predicates/src/stages/residues.rs], and the sign from residues of [modular.rs]. An
    operation on residues is taken to be the true one, modulo its prime. *)

From Coq Require Import Reals Lra Lia List ZArith Znumtheory Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Lattice Binary64 Filters Scaling.
Import ListNotations.
Open Scope Z_scope.

(** * Garner's method *)

Definition centred (m n : Z) := (n + m / 2) mod m - m / 2.

(** Each modulus comes with the inverse of the product of the earlier ones. *)
Fixpoint garner (residue : Z -> Z) (moduli : list (Z * Z)) (known product : Z) (sign : comparison) :=
  match moduli with
  | [] => sign
  | (m, inverse) :: rest =>
    let digit := centred m ((residue m - known) * inverse) in
    garner residue rest (known + digit * product) (product * m) (if digit =? 0 then sign else digit ?= 0)
  end.

Fixpoint are_moduli (moduli : list (Z * Z)) (product : Z) :=
  match moduli with
  | [] => true
  | (m, inverse) :: rest => (0 <? m) && (m mod 2 =? 1) && ((inverse * product) mod m =? 1) && are_moduli rest (product * m)
  end.

Fixpoint product_of (moduli : list (Z * Z)) (product : Z) :=
  match moduli with [] => product | (m, _) :: rest => product_of rest (product * m) end.

Lemma garner_is_right residue x : (forall m, 0 < m -> (m | residue m - x)) -> forall moduli known product,
  are_moduli moduli product = true -> (product | x - known) -> 2 * Z.abs known < product -> 2 * Z.abs x < product_of moduli product ->
  garner residue moduli known product (known ?= 0) = (x ?= 0).
Proof.
  intros Residue; induction moduli as [|[m inverse] rest IH]; cbn [garner are_moduli product_of]; intros known product Valid [t Known] Small Fits.
  - assert (t = 0) by nia; f_equal; lia.
  - apply andb_prop in Valid as [[[M%Z.ltb_lt Odd%Z.eqb_eq]%andb_prop Inverse%Z.eqb_eq]%andb_prop Rest].
    destruct (Residue m M) as [r R]; set (n := (residue m - known) * inverse).
    assert (Digit : 2 * Z.abs (centred m n) <= m - 1) by (unfold centred; generalize (Z.mod_pos_bound (n + m / 2) m M) (Z.div_mod m 2); lia).
    assert (Same : exists q, centred m n = t + q * m).
    { exists (t * (inverse * product / m) + r * inverse - (n + m / 2) / m).
      assert (One : inverse * product = m * (inverse * product / m) + 1) by (rewrite <- Inverse at 3 || rewrite <- Inverse; apply Z.div_mod; lia).
      unfold centred; rewrite Z.mod_eq by lia; generalize ((n + m / 2) / m); intros q; unfold n.
      replace (residue m - known) with (r * m + t * product) by lia; revert One; generalize (inverse * product / m); intros s One.
      replace ((r * m + t * product) * inverse) with (r * m * inverse + t * (inverse * product)) by ring; rewrite One; ring. }
    revert Digit Same; generalize (centred m n); intros digit Digit [q Same].
    replace (if digit =? 0 then _ else _) with (known + digit * product ?= 0).
    + apply IH; auto; [exists (- q); subst digit; lia | clear - Digit Small M; nia].
    + case Z.eqb_spec; [intros ->; f_equal; lia | intros Nonzero; clear - Small Nonzero].
      destruct (Z.compare_spec digit 0); [lia | apply Z.compare_lt_iff | apply Z.compare_gt_iff]; nia.
Qed.

Definition primes := [
  (2 ^ 46 - 21, 1); (2 ^ 46 - 57, 56685932809739); (2 ^ 46 - 63, 16475221851105);
  (2 ^ 46 - 77, 19553355764142); (2 ^ 46 - 167, 37973891521652); (2 ^ 46 - 197, 17725348864720);
  (2 ^ 46 - 237, 23297043030595); (2 ^ 46 - 287, 54390435194946); (2 ^ 46 - 305, 65709198853386);
  (2 ^ 46 - 311, 46013056658451); (2 ^ 46 - 333, 69970347221375); (2 ^ 46 - 375, 22008787010753);
  (2 ^ 46 - 381, 4076907134804); (2 ^ 46 - 393, 3028027620193); (2 ^ 46 - 407, 67799913238132);
  (2 ^ 46 - 437, 58741027461396); (2 ^ 46 - 497, 7749424070631); (2 ^ 46 - 551, 25972245929253);
  (2 ^ 46 - 635, 53130252450935); (2 ^ 46 - 705, 39241021683964); (2 ^ 46 - 743, 31585288966740);
  (2 ^ 46 - 755, 45019441848005); (2 ^ 46 - 785, 44185233179184); (2 ^ 46 - 797, 42994984116189)].

Definition moduli_for (bits : Z) := if bits <=? 0 then 0 else (bits + 2 + 45) / 46.

Lemma primes_suffice count : (1 <= count <= 24)%nat ->
  are_moduli (firstn count primes) 1 = true /\ 2 ^ (46 * Z.of_nat count - 1) <= product_of (firstn count primes) 1.
Proof. intros Count; do 25 (destruct count as [|count]; [try lia; split; vm_compute; easy|]); lia. Qed.

(** * A formula on whole numbers *)

Section Filled.

Variables (x : nat -> Z) (one : Z).

Definition lacks (a b : formula) := one ^ Z.of_nat (degree b - degree a).

(** A term of lower degree is filled up with factors [one]. *)
Fixpoint filled (reduce : Z -> Z) (f : formula) : Z :=
  reduce match f with
  | Leaf (Input i) => x i
  | Leaf (Difference i j) => x i - x j
  | Leaf (Constant n) => n
  | Add a b => filled reduce a * lacks a b + filled reduce b * lacks b a
  | Sub a b => filled reduce a * lacks a b - filled reduce b * lacks b a
  | Mul a b => filled reduce a * filled reduce b
  end.

Lemma filled_is_congruent m f : 0 < m -> (m | filled (fun n => n mod m) f - filled (fun n => n) f).
Proof.
  intros M; assert (Reduced : forall a b, (m | a - b) -> (m | a mod m - b)).
  { intros a b [q Q]; exists (q - a / m); rewrite Z.mod_eq; lia. }
  induction f as [l | a [p A] b [q B] | a [p A] b [q B] | a [p A] b [q B]]; cbn [filled]; apply Reduced;
    try apply Z.sub_move_r in A, B; rewrite ?A, ?B.
  - exists 0; lia.
  - exists (p * lacks a b + q * lacks b a); ring.
  - exists (p * lacks a b - q * lacks b a); ring.
  - exists (p * q * m + p * filled (fun n => n) b + q * filled (fun n => n) a); ring.
Qed.

Lemma filled_is_exact y unit f : (forall i, y i = IZR (x i) * pow2 unit)%R -> homogeneous f = true \/ (IZR one * pow2 unit = 1)%R ->
  (exact y f = IZR (filled (fun n => n) f) * pow2 unit ^ degree f)%R.
Proof.
  intros Whole; assert (Fills : forall a b, degree a = degree b \/ (IZR one * pow2 unit = 1)%R ->
    (pow2 unit ^ degree a = IZR (lacks a b) * pow2 unit ^ Nat.max (degree a) (degree b))%R).
  { intros a b Case; unfold lacks; rewrite <- pow_IZR; replace (Nat.max _ _) with (degree b - degree a + degree a)%nat by lia.
    rewrite pow_add, <- Rmult_assoc, <- Rpow_mult_distr; destruct Case as [-> | ->]; [rewrite Nat.sub_diag; simpl | rewrite pow1]; ring. }
  induction f as [[] | a A b B | a A b B | a A b B]; cbn [exact filled degree homogeneous]; rewrite ?andb_true_iff, ?Nat.eqb_eq; intros Case.
  1-3: rewrite ?minus_IZR, ?Whole; ring.
  1, 2: rewrite A, B, (Fills a b), (Fills b a), (Nat.max_comm (degree b)), ?plus_IZR, ?minus_IZR, !mult_IZR by intuition; ring.
  rewrite A, B, mult_IZR, pow_add by intuition; ring.
Qed.

End Filled.

(** * The stage *)

Fixpoint trailing_zeros (m : positive) : Z := match m with xO half => 1 + trailing_zeros half | _ => 0 end.

Definition lowest_bit (a : ieee) (unit : Z) := match a with B754_finite _ m e _ => Z.min unit (e + trailing_zeros m) | _ => unit end.

(** [Span::of] and [fit_for]: the unit and the top. *)
Definition span (f : formula) (inputs : list ieee) :=
  let (unit, top) := (fold_right lowest_bit (2 ^ 31 - 1) inputs, top (largest inputs)) in
  if homogeneous f && (unit <? top) then (unit, top) else (Z.min unit 0, Z.max top 1).

Definition fits_floats (f : formula) (inputs : list ieee) := let (unit, top) := span f inputs in (top - unit <=? 900) && (Z.abs unit <=? 900).

(** The sign from at most [most] primes, after a filter with this bound was unsure. *)
Definition from_residues (most : Z) (f : formula) (inputs : list ieee) (bound : ieee) : option comparison :=
  let unit := fst (span f inputs) in let count := moduli_for (top bound + 1 - Z.of_nat (degree f) * unit) in
  let residue m := filled (fun i => units unit (input inputs i)) (2 ^ (- unit)) (fun n => n mod m) f in
  if is_finite (plain inputs f) && is_finite bound && (count <=? most) then Some (garner residue (firstn (Z.to_nat count) primes) 0 1 Eq) else None.

Lemma trailing_zeros_divide m : 0 <= trailing_zeros m /\ (2 ^ trailing_zeros m | Zpos m).
Proof.
  induction m as [| m [Count [q Q]] |]; cbn [trailing_zeros]; (split; [lia|]); try apply Z.divide_1_l.
  exists q; rewrite Z.pow_add_r, Pos2Z.inj_xO, Q by lia; ring.
Qed.

Lemma whole_in_span f inputs i : is_whole (fst (span f inputs)) (input inputs i) = true.
Proof.
  assert (Low : fst (span f inputs) <= fold_right lowest_bit (2 ^ 31 - 1) inputs) by (unfold span; destruct (_ && _); cbn [fst]; lia).
  revert Low; generalize (fst (span f inputs)) (2 ^ 31 - 1); intros unit start Low.
  apply every_input; auto; apply Forall_forall; intros [| | | s m e H] Member; auto.
  assert (Own : unit <= e + trailing_zeros m).
  { induction inputs as [|a rest IH]; [easy|]; cbn [fold_right] in Low; destruct Member as [-> | Later]; [cbn [lowest_bit] in Low; lia|].
    apply IH; auto; destruct a; cbn [lowest_bit] in Low; lia. }
  cbn [is_whole]; case Z.leb_spec; auto; intros Above; apply Z.eqb_eq, Z.mod_divide; [lia|].
  apply Z.divide_trans with (2 := proj2 (trailing_zeros_divide m)); exists (2 ^ (trailing_zeros m - (unit - e))).
  rewrite <- Z.pow_add_r by lia; f_equal; lia.
Qed.

Lemma unsure_bounds_the_value f inputs bound : all_finite inputs -> is_bound inputs f bound -> verdict (plain inputs f, bound) = None ->
  finite (plain inputs f) -> finite bound -> (Rabs (exact (reals inputs) f) < pow2 (top bound + 1))%R.
Proof.
  intros All [_ Covers] Unsure Finite Bound; destruct (Covers Finite) as [-> | (b & [_ Value] & Error)]; [easy|].
  destruct (below_top bound) as [Top Low]; unfold verdict in Unsure; destruct (Bltb _ _) eqn:Passes; [easy|].
  apply not_less in Passes; rewrite ?is_finite_Babs; auto; rewrite B2R_Babs, plain_lifts, Value in * by auto.
  generalize (Rle_abs (rnd b)); intros Size; assert (b < pow2 (top bound))%R.
  { apply Rnot_le_lt; intros Le%rnd_monotone; rewrite rnd_exact in Le by (apply power_is_float; lia); lra. }
  rewrite bpow_plus; simpl (pow2 1); apply Rabs_le_inv in Error, Passes; apply Rabs_lt; lra.
Qed.

Theorem residues_are_right most f inputs bound : most <= 24 -> all_finite inputs -> is_bound inputs f bound ->
  verdict (plain inputs f, bound) = None -> never_wrong f inputs (from_residues most f inputs bound).
Proof.
  intros Most All Bound Unsure sign; unfold from_residues; set (unit := fst _); set (bits := _ - _).
  destruct (_ && _) eqn:Fits; intros [= <-]; apply andb_prop in Fits as [[Value Finite]%andb_prop Count%Z.leb_le].
  generalize (unsure_bounds_the_value f inputs bound All Bound Unsure Value Finite); unfold true_sign.
  rewrite (filled_is_exact (fun i => units unit (input inputs i)) (2 ^ (- unit)) _ unit); cycle 1.
  { intros i; apply units_spec, whole_in_span. }
  { unfold unit, span; destruct (homogeneous f); auto; right; cbn [andb fst].
    now rewrite (IZR_Zpower radix2), <- bpow_plus, Z.add_opp_diag_l by lia. }
  set (whole := filled _ _ (fun n => n) f); replace (pow2 unit ^ degree f)%R with (pow2 (Z.of_nat (degree f) * unit)); cycle 1.
  { clear; induction (degree f) as [|d IH]; [easy|]; now rewrite Nat2Z.inj_succ, Z.mul_succ_l, bpow_plus, IH, Rmult_comm. }
  replace (top bound + 1) with (bits + Z.of_nat (degree f) * unit) by (unfold bits; lia).
  generalize (bpow_gt_0 radix2 (Z.of_nat (degree f) * unit)); intros Step.
  rewrite bpow_plus, Rabs_mult, (Rabs_pos_eq (pow2 _)), <- abs_IZR by lra; intros Small%Rmult_lt_reg_r; auto.
  rewrite <- (Rmult_0_l (pow2 (Z.of_nat (degree f) * unit))), Rcompare_mult_r, Rcompare_IZR by auto.
  revert Count; unfold moduli_for; case Z.leb_spec; intros Bits Count.
  - apply (bpow_le radix2) in Bits; assert (Z.abs whole < 1) by (apply lt_IZR; simpl in Bits; lra); now replace whole with 0 by lia.
  - rewrite <- (IZR_Zpower radix2) in Small by lia; apply lt_IZR in Small; change (radix2 ^ bits) with (2 ^ bits) in Small.
    set (count := _ / 46) in *; assert (Enough : 1 <= count /\ bits + 1 <= 46 * count - 1) by (unfold count; Z.div_mod_to_equations; lia).
    destruct (primes_suffice (Z.to_nat count)) as [Valid Large]; [lia|]; rewrite Z2Nat.id in Large by lia.
    apply (garner_is_right _ whole (fun m => filled_is_congruent _ _ m f) _ 0 1); auto using Z.divide_1_l; [lia|].
    generalize (Z.pow_le_mono_r 2 _ _ ltac:(lia) (proj2 Enough)); rewrite Z.pow_add_r by lia; lia.
Qed.
