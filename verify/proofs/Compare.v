(** What the model finds on a query, as rows of whole numbers. It is extracted to OCaml, where
    [compare.ml] checks the Rust's rows against it. A float is its bits, and every NaN is the same. *)

From Coq Require Import List ZArith Bool Extraction ExtrOcamlBasic ExtrOcamlZBigInt.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Binary64 Filters Lengths Scaling DoubleWords Growing WideFilter Wide Ladder Offsets Radii Int64 Exported.
Import ListNotations.
Open Scope Z_scope.

Definition bits (a : ieee) : Z :=
  (if Bsign a then 2 ^ 63 else 0) +
  match a with
  | B754_zero _ => 0
  | B754_infinity _ => 2047 * 2 ^ 52
  | B754_nan => 4095 * 2 ^ 51
  | B754_finite _ m e _ => (e + 1074) * 2 ^ 52 + Zpos m
  end.

Definition of_bits (n : Z) : ieee :=
  let (exponent, fraction) := (n / 2 ^ 52 mod 2048, n mod 2 ^ 52) in
  let size := if exponent =? 2047 then if fraction =? 0 then infinity else B754_nan
    else if exponent =? 0 then of_parts fraction (-1074) else of_parts (2 ^ 52 + fraction) (exponent - 1075) in
  if n <? 2 ^ 63 then size else Bopp size.

Definition signum (sign : comparison) := match sign with Lt => -1 | Eq => 0 | Gt => 1 end.
Definition if_any {A} (row : A -> list Z) (found : option A) := match found with Some a => row a | None => [] end.
Definition estimate_row (estimate : ieee * ieee) := [bits (fst estimate); bits (snd estimate)] ++ if_any (fun sign => [signum sign]) (verdict estimate).

Definition stage_number (s : stage) :=
  match s with Filter => 0 | Rescaled => 1 | Lattice => 2 | Integer => 3 | DoubleWord => 4 | Expansion => 5 | WideFilter => 6 | Wide => 7 end.

(** The decision, the estimates, the wide filter, the short integers, the terms, and the arena's peak. *)
Definition stage_rows (how : build) (f : formula) (words : list Z) : list (list Z) :=
  let inputs := map of_bits words in
  [ if_any (fun '(s, sign) => [stage_number s; signum sign]) (decide how f inputs);
    map bits [plain inputs f; first_bound inputs f; single_bound inputs f; running_bound inputs f; snd (pair (has_fma how) inputs f); pair_bound inputs f];
    if Bltb half_of_the_greatest (largest inputs) then [] else let (value, bound) := wide_estimate inputs f in [bits value; bits bound];
    if is_moderate f (largest inputs) then if_any (cons (short_unit inputs)) (shortened inputs) else [];
    if_any (fun others => if_any (map bits) (expansion (has_fma how) others f)) (rescaled f inputs);
    [peak inputs f] ].

Definition whole_row (f : formula) (integers : list Z) := estimate_row (whole_estimate (fun i => nth i integers 0) f).

Definition offsets_row (f : formula) (near low errors : list Z) :=
  estimate_row (offsets_estimate f (length near / length errors) (length errors - 1) (map of_bits near) (map of_bits low) (map of_bits errors)).

(** The sum, the product, the quotient, the root and the negation, each with its sign if that is known. *)
Definition ball_rows (has_fma : bool) (words : list Z) : list (list Z) :=
  let ball i := Build_ball (of_bits (nth i words 0)) (of_bits (nth (S i) words 0)) in let (p, q) := (ball 0%nat, ball 2%nat) in
  map (fun r => [bits (centre r); bits (radius r)] ++ if_any (fun sign => [signum sign]) (ball_sign r))
    [ball_sum p q; ball_product has_fma p q; ball_quotient has_fma p q; ball_root has_fma p; ball_opp p].

(** A change that the comparison must notice. *)
Definition regrouped (f : formula) := match f with Add (Sub a b) c => Add a (Sub c b) | _ => f end.

(** Bit by bit, these would take most of the time. *)
Extract Constant SpecFloat.digits2_pos => "(fun p -> Big_int_Z.big_int_of_int (Shifts.bit_length p))".
Extract Constant Zdigits => "(fun _ n -> Big_int_Z.big_int_of_int (Shifts.bit_length n))".
Extract Constant shift_pos => "(fun n p -> Big_int_Z.shift_left_big_int p (Big_int_Z.int_of_big_int n))".
Extract Constant Z.pow_pos => "Big_int_Z.power_big_int_positive_big_int".
Extract Constant SpecFloat.shr => "(fun x e n ->
  if Big_int_Z.sign_big_int n <= 0 then x, e else
  let shr_m, shr_r, is_inexact = Shifts.shifted x.shr_m (Big_int_Z.int_of_big_int n) in
  { shr_m; shr_r; shr_s = is_inexact || x.shr_r || x.shr_s }, Big_int_Z.add_big_int e n)".

Extraction "model.ml" stage_rows whole_row offsets_row ball_rows regrouped orient2d orient3d incircle insphere mixed.
