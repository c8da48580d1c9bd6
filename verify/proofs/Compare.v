(** Runs the IEEE 754 definitions of [Overflow.v] on the queries that the Rust has run, and compares
    the first filter's value, bound and verdict, bit for bit. *)

From Coq Require Import List ZArith Bool.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Constants Rules Overflow Examples Exported Queries.
Import ListNotations.

Notation ieee := (binary_float 53 1024).
Local Existing Instances precision range.

Definition of_parts (m e : Z) : ieee := binary_normalize 53 1024 _ _ mode_NE m e false.

Definition of_spec (x : SpecFloat.spec_float) : ieee :=
  match x with
  | SpecFloat.S754_zero s => B754_zero s
  | SpecFloat.S754_infinity s => B754_infinity s
  | SpecFloat.S754_nan => B754_nan
  | SpecFloat.S754_finite s m e => of_parts (cond_Zopp s (Zpos m)) e
  end.

Definition same (a b : ieee) : bool := Beqb a b && Bool.eqb (Bsign a) (Bsign b) || is_nan a && is_nan b.

Section Filter.

Variables (s : filter) (input : nat -> ieee).
Notation constant := (fun n => of_parts n 0).
Notation computed := (computed 53 1024 input constant).

Fixpoint largest (least : ieee) (f : formula) : ieee :=
  match f with
  | Leaf (Constant _) => least
  | Leaf _ => let leaf := Babs (computed f) in if Bltb least leaf then leaf else least
  | Add a b | Sub a b | Mul a b => largest (largest least a) b
  end.

Definition first_filter : ieee * ieee :=
  let (f, factor) := (body s, fun c : float radix2 => of_parts (Fnum c) (Fexp c)) in
  (computed f,
   if homogeneous f && (2 <? degree f)%nat
   then Bmult mode_NE (computed_power 53 1024 (of_parts 1 (headroom s)) (largest (of_parts 1 (leaf_floor s)) f) (degree f)) (factor (norm_factor s))
   else Bmult mode_NE (magnitude 53 1024 input constant (of_parts 1 (floor s)) f) (factor (running_factor s))).

End Filter.

Definition agrees (s : filter) (query : query) : bool :=
  let '(inputs, value, bound, is_sure) := query in
  let inputs := map of_spec inputs in
  let (own_value, own_bound) := first_filter s (fun i => nth i inputs B754_nan) in
  same own_value (of_spec value) && same own_bound (of_spec bound) && Bool.eqb (Bltb own_bound (Babs own_value)) is_sure.

Definition all_agree (change : filter -> filter) (change_query : query -> query) (count : nat) : bool :=
  forallb (fun '(f, queries) => let s := change (rules (-1074) 53 f) in
    forallb (fun query => agrees s (change_query query)) (firstn count queries)) samples.

Theorem the_rust_agrees : all_agree id id 1000 = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

(** It can fail: with a floor that differs here, or with a bound that differs there by an ulp. *)
Definition other_floor (s : filter) := Build_filter (emin s) (prec s) (body s) (floor s + 1) (running_factor s) (leaf_floor s) (headroom s) (norm_factor s).
Definition other_bound (q : query) : query := let '(inputs, value, bound, is_sure) := q in (inputs, value, SpecFloat.SFsucc 53 1024 bound, is_sure).

Theorem a_planted_change_is_found : all_agree other_floor id 60 = false /\ all_agree id other_bound 5 = false.
Proof. split; vm_compute; reflexivity. Qed.
