(** The formulas and constants that ship. [check] exports them from Rust into [Exported.v]. *)

From Coq Require Import Reals List ZArith Bool Lia.
From Flocq Require Import Core.
Require Import Sums Formula Filter Constants Rules Lattice Integers Overflow Pairs Expansions Canonical Examples.
Require Binary64 Fused Residues Wide Ladder Offsets Radii Reach Int64 Runs.
Require Import Exported.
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

Theorem shipped_sizes_follow_the_rules : forallb (fun '(f, limbs) => Binary64.is_predicate f && (Wide.scratch f =? limbs)%Z) shipped_scratch = true
  /\ Wide.max_scratch = shipped_max_scratch.
Proof. split; vm_compute; reflexivity. Qed.

Theorem shipped_primes_are_those_of_the_model : shipped_primes = Residues.primes.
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

(** The ties that are read off the coordinates. Input [i] is on axis [i mod dimension]. *)
Definition is_flat (x : nat -> R) (dimension : nat) : Prop :=
  exists axis, (axis < dimension)%nat /\ forall point, (point <= dimension)%nat -> x (point * dimension + axis)%nat = x axis.

Definition is_on_box (x low high : nat -> R) (dimension : nat) : Prop :=
  forall i, (i < (dimension + 2) * dimension)%nat -> x i = low (i mod dimension)%nat \/ x i = high (i mod dimension)%nat.

Theorem flat_points_tie x : (is_flat x 2 -> exact x orient2d = 0) /\ (is_flat x 3 -> exact x orient3d = 0).
Proof.
  split; intros (axis & Within & Same); generalize (Same 1%nat ltac:(lia)) (Same 2%nat ltac:(lia));
    try generalize (Same 3%nat ltac:(lia)); clear Same; do 3 try (destruct axis as [|axis]); try lia;
    cbv -[Rplus Rminus Rmult IZR]; repeat intros ->; ring.
Qed.

(** Between two values a square is linear, so the column of lifts is a combination of the others. *)
Lemma square_on_box x low high dimension : is_on_box x low high dimension ->
  forall i j, (i < (dimension + 2) * dimension)%nat -> (j < (dimension + 2) * dimension)%nat -> (j mod dimension = i mod dimension)%nat ->
  (x i - x j) * (x i - x j) = (x i - x j) * (low (i mod dimension)%nat + high (i mod dimension)%nat - 2 * x j).
Proof. intros Box i j I J Axis; destruct (Box i I) as [-> | ->], (Box j J) as [-> | ->]; rewrite Axis; ring. Qed.

Theorem corners_of_a_box_tie x low high :
  (is_on_box x low high 2 -> exact x incircle = 0) /\ (is_on_box x low high 3 -> exact x insphere = 0).
Proof.
  split; intros Box; cbv -[Rplus Rminus Rmult IZR];
    repeat match goal with |- context [(x ?i - x ?j) * (x ?i - x ?j)] =>
      rewrite (square_on_box _ _ _ _ Box i j ltac:(lia) ltac:(lia) eq_refl) end;
    cbv -[Rplus Rminus Rmult IZR]; ring.
Qed.

Example a_box_of_no_size : is_flat (fun _ => 1) 3 /\ is_on_box (fun _ => 1) (fun _ => 1) (fun _ => 2) 3.
Proof. split; [exists 0%nat; split; [lia | reflexivity] | left; reflexivity]. Qed.

(** So for the four, the closing theorem asks only for finite input. *)
Theorem the_four_are_exact f dimension count boxes has_fma inputs :
  In (f, dimension, count, boxes) [(orient2d, 2, 6, None); (orient3d, 3, 12, None); (incircle, 2, 8, Some 2); (insphere, 3, 15, Some 3)]%nat ->
  length inputs = count -> Binary64.all_finite inputs ->
  exists by_stage, Ladder.decide (Ladder.Build_build has_fma true (Some dimension) boxes) f inputs
    = Some (by_stage, Rcompare (exact (Binary64.reals inputs) f) 0).
Proof.
  intros Four Count Finite; apply Ladder.every_answer_is_the_sign; auto; rewrite ?Count; clear Count Finite.
  - destruct Four as [Is | [Is | [Is | [Is | []]]]]; injection Is as <- <- <- <-; reflexivity.
  - destruct Four as [Is | [Is | [Is | [Is | []]]]]; injection Is as <- <- <- <-;
      intros d x p [= <-] Before; cbv in Before; do 4 try (destruct p as [|p]; [cbv -[Rplus Rminus Rmult Ropp IZR]; ring | try lia]).
  - destruct Four as [Is | [Is | [Is | [Is | []]]]]; injection Is as <- <- <- <-; intros d [= <-];
      (split; [lia | intros x low high Box; apply (corners_of_a_box_tie x low high); exact Box]).
Qed.

Definition everything := (the_four_are_exact, Ladder.every_answer_is_the_sign, the_four_are_determinants,
  shipped_filters_are_sound, smaller_constants_are_refused, shipped_filters_follow_the_rules, shipped_sizes_follow_the_rules,
  shipped_primes_are_those_of_the_model, flat_points_tie, corners_of_a_box_tie, a_box_of_no_size,
  box_holds_leaves, Fused.fused_filter_is_right, Wide.wide_answers, Reach.expansions_have_room, Offsets.offsets_filter_is_right, Int64.whole_filter_is_right,
  Radii.opp_encloses, Radii.sum_encloses, Radii.product_encloses, Radii.quotient_encloses, Radii.root_encloses, Radii.sign_is_right,
  vec_sum_keeps_sum, renormalize_keeps_sum, examples, Runs.runs).

Print Assumptions everything.
