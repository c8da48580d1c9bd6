(** Runs the stages in [binary64] on the queries that the Rust has run. Each filter's value and bound,
    the terms of the expansion, the stage that decides and its sign must be the same, bit for bit. *)

From Coq Require Import List ZArith Bool.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Binary64 Filters DoubleWords Growing Spread Climb Exported Queries.
Import ListNotations.

Definition of_spec (x : SpecFloat.spec_float) : ieee :=
  match x with
  | SpecFloat.S754_zero s => B754_zero s
  | SpecFloat.S754_infinity s => B754_infinity s
  | SpecFloat.S754_nan => B754_nan
  | SpecFloat.S754_finite s m e => of_parts (cond_Zopp s (Zpos m)) e
  end.

Definition same (own : list ieee) (theirs : list SpecFloat.spec_float) : bool :=
  forallb (fun '(a, b) => Beqb a b && eqb (Bsign a) (Bsign b) || is_nan a && is_nan b) (combine own (map of_spec theirs)).

Scheme Equality for stage.
Scheme Equality for comparison.

Definition agrees (f : formula) (how : build) (q : query) : bool :=
  let inputs := map of_spec (given q) in
  let (value, bound) := spread_estimate inputs f in
  same [plain inputs f; first_bound inputs f; single_bound inputs f; running_bound inputs f; snd (pair (has_fma how) inputs f); pair_bound inputs f; value; bound] (estimates q)
  && match terms q with
     | None => true
     | Some theirs => match expansion (has_fma how) inputs f with Some own => same own theirs && (length own =? length theirs)%nat | None => false end
     end
  && match decide how f inputs with Some (s, sign) => stage_beq s (decider q) && comparison_beq sign (answer q) | None => false end.

Theorem the_rust_agrees : forallb (fun '(f, how, queries) => forallb (agrees f how) queries) samples = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Theorem every_stage_is_compared :
  let count s := length (filter (fun q => stage_beq s (decider q)) (flat_map snd samples)) in
  forallb (fun s => 100 <=? count s)%nat [Filter; Rescaled; Lattice; Integer; DoubleWord; Expansion; WideFilter; Wide] = true.
Proof. vm_compute; reflexivity. Qed.

(** It can fail. Here: with operands in another order, without the expansion stage, or without the swap of the wide filter. *)
Definition regrouped (f : formula) := match f with Add (Sub a b) c => Add a (Sub c b) | _ => f end.

Definition is_noticed (change : formula -> build -> query -> bool) (sample : nat) :=
  match nth_error samples sample with Some (f, how, queries) => match find (fun q => negb (change f how q)) queries with Some _ => true | None => false end | None => false end.

Definition changes_here : list ((formula -> build -> query -> bool) * nat) :=
  [ (fun f => agrees (regrouped f), 3%nat);
    (fun f how => agrees f (Build_build (has_fma how) false (alternating how)), 0%nat);
    (fun f how => agrees f (Build_build (has_fma how) true None), 0%nat) ].

(** There: with any one estimate, or the first term, an ulp higher, or with the other sign. *)
Definition raised (n : nat) (floats : list SpecFloat.spec_float) :=
  firstn n floats ++ map (SpecFloat.SFsucc 53 1024) (firstn 1 (skipn n floats)) ++ skipn (S n) floats.

Definition changes_there : list (query -> query) :=
  (fun q => Build_query (given q) (estimates q) (terms q) (decider q) (CompOpp (answer q))) ::
  (fun q => Build_query (given q) (estimates q) (option_map (raised 0) (terms q)) (decider q) (answer q)) ::
  map (fun n q => Build_query (given q) (raised n (estimates q)) (terms q) (decider q) (answer q)) (seq 0 8).

Theorem a_planted_change_is_found : forallb (fun '(change, sample) => is_noticed change sample) changes_here
  && forallb (fun change => is_noticed (fun f how q => agrees f how (change q)) 0) changes_there = true.
Proof. vm_cast_no_check (eq_refl true). Qed.
