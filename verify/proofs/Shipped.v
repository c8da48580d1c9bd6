(** The formulas and constants that ship. [check] exports them from Rust into [Exported.v]. *)

From Coq Require Import Reals List ZArith Bool.
From Flocq Require Import Core.
Require Import Sums Formula Filter Constants Rules Lattice Integers Overflow Pairs Expansions Unrounded Examples Exported Compare.
Import ListNotations.

Theorem shipped_filters_are_sound : Forall sound shipped.
Proof.
  apply Forall_forall; intros s Shipped; apply ok_is_sound; revert s Shipped.
  apply forallb_forall; vm_compute; reflexivity.
Qed.

(** The rules of [Rules.v] give just the constants that the Rust does. *)
Definition same_float (a b : float radix2) : bool :=
  let unit := Z.min (Fexp a) (Fexp b) in (Fnum a * 2 ^ (Fexp a - unit) =? Fnum b * 2 ^ (Fexp b - unit))%Z.

Definition follows_the_rules (s : filter) : bool :=
  let r := rules (emin s) (prec s) (body s) in
  (floor s =? floor r)%Z && (leaf_floor s =? leaf_floor r)%Z && (headroom s =? headroom r)%Z
  && same_float (running_factor s) (running_factor r) && same_float (norm_factor s) (norm_factor r).

Theorem shipped_filters_follow_the_rules : forallb follows_the_rules shipped
  && forallb (fun '(f, least, factor) => (least =? pair_floor)%Z && same_float factor (pair_factor f)) shipped_pairs = true.
Proof. vm_compute; reflexivity. Qed.

(** The test can fail: it refuses each factor less one unit in its last place, and a floor that is
    not normal. *)
Definition shrunk (c : float radix2) := Float radix2 (Fnum c - 1) (Fexp c).

Definition weakened (s : filter) : list filter :=
  let make := Build_filter (emin s) (prec s) (body s) in
  [ make (floor s) (shrunk (running_factor s)) (leaf_floor s) (headroom s) (norm_factor s);
    make (emin s + prec s - 2)%Z (running_factor s) (leaf_floor s) (headroom s) (norm_factor s) ]
  ++ if homogeneous (body s) then [make (floor s) (running_factor s) (leaf_floor s) (headroom s) (shrunk (norm_factor s))] else [].

Theorem smaller_constants_are_refused :
  existsb (fun s => ok s || follows_the_rules s) (flat_map weakened shipped) = false /\ shipped <> [].
Proof. split; [vm_compute; reflexivity | discriminate]. Qed.

(** The four formulas are the determinants that the manual says they are. *)
Open Scope R_scope.

Fixpoint determinant (size : nat) (rows : list (list R)) : R :=
  match size with
  | O => 1
  | S size =>
    let term i := (-1) ^ i * hd 0 (nth i rows []) * determinant size (map (@tl R) (firstn i rows ++ skipn (S i) rows)) in
    total (map term (seq 0 (S size)))
  end.

Definition differences (x : nat -> R) (dimension size : nat) : list (list R) :=
  let row i := map (fun axis => x (i * dimension + axis)%nat - x (size * dimension + axis)%nat) (seq 0 dimension) in
  map row (seq 0 size).

Definition lifted : list (list R) -> list (list R) := map (fun row => row ++ [total (map Rsqr row)]).

Theorem the_four_are_determinants x :
  exact x orient2d = determinant 2 (differences x 2 2) /\
  exact x orient3d = determinant 3 (differences x 3 3) /\
  exact x incircle = determinant 3 (lifted (differences x 2 3)) /\
  exact x insphere = determinant 4 (lifted (differences x 3 4)).
Proof. repeat split; cbv -[Rplus Rminus Rmult IZR]; ring. Qed.

Definition everything := (shipped_filters_are_sound, smaller_constants_are_refused, the_four_are_determinants,
  shipped_filters_follow_the_rules, every_formula_is_sound, certify, box_holds_leaves,
  running_filter_with_overflow, norm_filter_with_overflow, infinite_leaf_is_unsure, lattice_stage_sound,
  scaling_keeps_the_sign, scaling_that_returns_is_exact, scaling_within_range_is_exact, wrapping_loses_nothing,
  every_pair_filter_is_sound, fused_is_product_error, dekker_is_product_error, grown_sum_has_its_sign,
  formula_moves_little, the_rust_agrees, a_planted_change_is_found,
  examples, value_within_magnitude, two_sum_exact, two_diff_exact, grow_keeps_sum, vec_sum_keeps_sum, renormalize_keeps_sum).

Print Assumptions everything.
