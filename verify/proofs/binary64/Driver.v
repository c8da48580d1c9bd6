(** The driver of [predicates/src/stages/mod.rs], and the closing theorem. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Lattice Binary64 Filters Lengths Scaling DoubleWords Products Growing Spread Wide.
Import ListNotations.
Open Scope nat_scope.

Inductive stage := Filter | Rescaled | Lattice | Integer | DoubleWord | Expansion | WideFilter | Wide.

(** What the processor and the compiler decide. *)
Record build := { has_fma : bool; has_slots : bool; alternating : option nat; zero_on_boxes : option nat }.

(** A notation, so that later stages run only when they are needed. *)
Notation "a 'or' b" := (match a with Some decision => Some decision | None => b end) (at level 90, right associativity).

Definition decides (by_stage : stage) (answer : option comparison) := option_map (fun sign => (by_stage, sign)) answer.

(** The place that input [i] comes from when point [p] and the last of [n] are swapped. *)
Definition swapped (d n p i : nat) : nat := if i / d =? p then (n - 1) * d + i mod d else if i / d =? n - 1 then p * d + i mod d else i.

Definition point (inputs : list ieee) (d p : nat) := firstn d (skipn (p * d) inputs).

Fixpoint smallest_point (inputs : list ieee) (d last : nat) : nat :=
  match last with
  | O => O
  | S before => let p := smallest_point inputs d before in
    if Bltb (largest (point inputs d last)) (largest (point inputs d p)) then last else p
  end.

Definition half_of_the_greatest := of_parts (2 ^ 53 - 1) 970.

(** [stages/corners.rs]: on each axis, every input equals the first or some one other. *)
Definition are_corners (inputs : list ieee) (d : nat) :=
  let places := seq 0 (length inputs) in
  let is_end axis other i := negb (i mod d =? axis) || Beqb (input inputs i) (input inputs axis) || Beqb (input inputs i) (input inputs other) in
  forallb (fun axis => existsb (fun other => forallb (is_end axis other) places) places) (seq 0 d).

Section Driver.

Variables (how : build) (f : formula).

Definition first (inputs : list ieee) := verdict (plain inputs f, single_bound inputs f).

Definition wide_filter (inputs : list ieee) :=
  if Bltb half_of_the_greatest (largest inputs) then None else
  match alternating how with
  | None => verdict (spread_estimate inputs f)
  | Some d =>
    let n := (length inputs / d)%nat in let p := smallest_point inputs d (n - 1) in
    if (p =? n - 1)%nat then verdict (spread_estimate inputs f)
    else option_map CompOpp (verdict (spread_estimate (map (fun i => input inputs (swapped d n p i)) (seq 0 (length inputs))) f))
  end.

Definition within_range (inputs : list ieee) :=
  decides Rescaled (verdict (plain inputs f, running_bound inputs f))
  or decides DoubleWord (double_word (has_fma how) inputs f)
  or decides Integer (long f inputs)
  or if has_slots how then decides Expansion (in_expansions (has_fma how) inputs f) else None.

Definition thorough (inputs : list ieee) :=
  (try others <- rescaled f inputs; within_range others)
  or decides WideFilter (wide_filter inputs)
  or decides Wide (wide f inputs).

Definition quick (inputs : list ieee) :=
  if negb (homogeneous f) then None
  else if negb (replaces_lattice inputs f) && (proves_zero inputs f (single_bound inputs f) && is_finite (plain inputs f)) then Some (Lattice, Eq)
  else if match zero_on_boxes how with Some d => are_corners inputs d | None => false end then Some (Lattice, Eq)
  else decides DoubleWord (two_products (has_fma how) inputs f (single_bound inputs f))
    or if is_moderate f (largest inputs) then decides Integer (short f inputs)
    else try others <- normalized f inputs; decides Rescaled (first others).

Definition decide (inputs : list ieee) := decides Filter (first inputs) or quick inputs or thorough inputs.

(** * The proof *)

(** Where the compiler has found that the formula alternates, it does. [Shipped.v] proves that of the four. *)
Definition alternates (count : nat) := forall d x p, alternating how = Some d -> (p < count / d - 1)%nat ->
  exact (fun i => if (i <? count)%nat then x (swapped d (count / d) p i) else 0%R) f = (- exact x f)%R.

(** Likewise for the corners of a box. *)
Definition vanishes_on_boxes (count : nat) := forall d, zero_on_boxes how = Some d -> 0 < d /\
  forall x low high, (forall i, i < count -> x i = low (i mod d) \/ x i = high (i mod d)) -> exact x f = 0%R.

Hypothesis within_the_limits : is_predicate f = true.

Definition sound (inputs : list ieee) (decision : option (stage * comparison)) := never_wrong f inputs (option_map snd decision).

Lemma either inputs a b : sound inputs a -> (a = None -> sound inputs b) -> sound inputs (a or b).
Proof. destruct a; auto. Qed.

Lemma by_a_stage inputs s answer : never_wrong f inputs answer -> sound inputs (decides s answer).
Proof. now destruct answer. Qed.

Lemma by_others inputs others decision : stands_for f inputs others -> (all_finite others -> sound others decision) -> sound inputs decision.
Proof. unfold sound, never_wrong; intros [Finite <-]; auto. Qed.

Lemma first_is_right inputs : all_finite inputs -> never_wrong f inputs (first inputs).
Proof. intros; now apply filter_is_right, single_bound_is_bound. Qed.

Lemma wide_filter_is_right inputs : all_finite inputs -> alternates (length inputs) -> never_wrong f inputs (wide_filter inputs).
Proof.
  intros Finite Alternates; unfold wide_filter; destruct (Bltb _ _) eqn:Large; [discriminate|].
  destruct (of_parts_exact (2 ^ 53 - 1) 970) as [H Half], (largest_spec inputs Finite) as [L Above]; try lia.
  apply not_less in Large; auto; unfold half_of_the_greatest in Large; rewrite Half in Large.
  assert (Small : forall i, (Rabs (reals inputs i) <= (pow2 1024 - pow2 971) / 2)%R) by (intros i; specialize (Above i); simpl in *; lra).
  destruct (alternating how) as [d|] eqn:Dimension; [|now apply spread_is_right].
  set (n := (length inputs / d)%nat); set (p := smallest_point _ _ _); case Nat.eqb_spec; intros Other; [now apply spread_is_right|].
  assert (P : (p <= n - 1)%nat) by (unfold p; clear; induction (n - 1)%nat; cbn [smallest_point]; [|destruct (Bltb _ _)]; lia).
  set (others := map _ _); assert (Moved : forall i, reals others i = if (i <? length inputs)%nat then reals inputs (swapped d n p i) else 0%R).
  { intros i; unfold reals, input at 1, others; case Nat.ltb_spec; intros; [|now rewrite nth_overflow by now rewrite map_length, seq_length].
    rewrite (nth_indep _ _ (input inputs (swapped d n p 0))) by now rewrite map_length, seq_length.
    now rewrite (map_nth (fun i => input inputs (swapped d n p i))), seq_nth. }
  intros sign; destruct (verdict _) as [found|] eqn:Found; intros [= <-]; apply spread_is_right in Found as ->; auto.
  - unfold true_sign; rewrite (same_inputs _ _ f Moved); unfold n in *; rewrite (Alternates d _ p Dimension) by lia.
    now rewrite (Rcompare_sym (exact _ f)), <- (Rcompare_opp (exact _ f) 0), Ropp_0.
  - apply Forall_map, Forall_forall; intros; now apply input_holds.
  - intros i; rewrite Moved; destruct (_ <? _)%nat; auto; rewrite Rabs_R0; apply Rle_trans with (2 := Small 0), Rabs_pos.
Qed.

Lemma thorough_is_right inputs : all_finite inputs -> alternates (length inputs) -> sound inputs (thorough inputs).
Proof.
  intros Finite Alternates; apply either; [|intros _; apply either; [now apply by_a_stage, wide_filter_is_right|]].
  - destruct (rescaled f inputs) as [others|] eqn:Scaled; [|discriminate]; apply (by_others _ others); [now apply rescaled_is_exact | intros].
    apply either; [now apply by_a_stage, filter_is_right, running_bound_is_bound | intros _].
    apply either; [now apply by_a_stage, double_word_is_right | intros _].
    apply either; [now apply by_a_stage, long_is_right | intros _].
    destruct (has_slots how); [now apply by_a_stage, expansions_are_right | discriminate].
  - rewrite wide_answers by auto; now intros _ sign [= <-].
Qed.

Lemma corners_tie inputs d : all_finite inputs -> vanishes_on_boxes (length inputs) -> zero_on_boxes how = Some d ->
  are_corners inputs d = true -> true_sign f inputs = Eq.
Proof.
  intros Finite Vanishes [D Zero]%Vanishes; unfold are_corners; cbv zeta; rewrite forallb_forall; intros All.
  set (places := seq 0 (length inputs)) in *; match type of All with forall axis, _ -> existsb (@?test axis) _ = true => pose (fits := test) end.
  apply Rcompare_Eq, (Zero _ (reals inputs) (fun axis => match find (fits axis) places with Some other => reals inputs other | None => 0%R end)).
  intros i I; generalize (Nat.mod_upper_bound i d ltac:(lia)); intros Axis; destruct (find _ _) as [other|] eqn:Found.
  - apply find_some in Found as [_ Ends]; unfold fits in Ends; rewrite forallb_forall in Ends; specialize (Ends i ltac:(apply in_seq; lia)).
    rewrite Nat.eqb_refl, !Beqb_correct in Ends by now apply input_holds.
    revert Ends; do 2 case Req_bool_spec; auto; discriminate.
  - destruct (proj1 (existsb_exists _ _) (All (i mod d) ltac:(apply in_seq; lia))) as (other & Place & Ends).
    apply (find_none _ _ Found) in Place; unfold fits in Place; congruence.
Qed.

Lemma quick_is_right inputs : all_finite inputs -> vanishes_on_boxes (length inputs) -> first inputs = None -> sound inputs (quick inputs).
Proof.
  intros Finite Vanishes Unsure; unfold quick; destruct (homogeneous f) eqn:Hom; [|discriminate]; cbn [negb]; destruct (_ && _) eqn:Zero.
  { apply andb_prop in Zero as [_ [Zero Value]%andb_prop]; intros sign [= <-]; symmetry.
    apply (lattice_is_right inputs f (single_bound inputs f)); auto using single_bound_is_bound. }
  destruct (match zero_on_boxes how with Some _ => _ | None => _ end) eqn:Corners.
  { intros sign [= <-]; symmetry; destruct (zero_on_boxes how) as [d|] eqn:Box; [now apply (corners_tie inputs d) | discriminate]. }
  apply either; [now apply by_a_stage, two_products_are_right | intros _].
  destruct (is_moderate _ _) eqn:Moderate; [now apply by_a_stage, short_is_right|].
  destruct (normalized f inputs) as [others|] eqn:Scaled; [|discriminate].
  apply (by_others _ others); [now apply normalized_is_exact | intros; now apply by_a_stage, first_is_right].
Qed.

(** On finite input some stage answers, and whichever does, the answer is the sign of the polynomial. *)
Theorem every_answer_is_the_sign inputs : all_finite inputs -> alternates (length inputs) -> vanishes_on_boxes (length inputs) ->
  exists by_stage, decide inputs = Some (by_stage, Rcompare (exact (reals inputs) f) 0).
Proof.
  intros Finite Alternates Vanishes; assert (Sound : sound inputs (decide inputs)).
  { apply either; [now apply by_a_stage, first_is_right | intros Unsure].
    apply either; [apply quick_is_right; auto; now destruct (first inputs) | intros _; now apply thorough_is_right]. }
  destruct (decide inputs) as [[s sign]|] eqn:Decision; [exists s; now rewrite (Sound sign eq_refl)|].
  exfalso; revert Decision; unfold decide, thorough; rewrite wide_answers by auto.
  destruct (decides Filter _), (quick inputs), (try others <- rescaled f inputs; within_range others), (decides WideFilter (wide_filter inputs)); discriminate.
Qed.

End Driver.
