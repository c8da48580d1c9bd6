(** The ladder of [predicates/src/stages/mod.rs] with the rungs of [floats.rs], and the closing theorem. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Lattice Binary64 Filters Lengths Scaling DoubleWords Products Growing Residues WideFilter Wide.
Import ListNotations.
Open Scope nat_scope.

Inductive stage := Filter | Rescaled | Lattice | Integer | DoubleWord | Expansion | WideFilter | Wide.

(** What the processor and the compiler decide. *)
Record build := { has_fma : bool; has_room : bool; alternating : option nat; zero_on_boxes : option nat }.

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

Section Ladder.

Variables (how : build) (f : formula).

Definition first (inputs : list ieee) := verdict (plain inputs f, single_bound inputs f).

Definition wide_filter (inputs : list ieee) :=
  if Bltb half_of_the_greatest (largest inputs) then None else
  match alternating how with
  | None => verdict (wide_estimate inputs f)
  | Some d =>
    let n := (length inputs / d)%nat in let p := smallest_point inputs d (n - 1) in
    if (p =? n - 1)%nat then verdict (wide_estimate inputs f)
    else option_map CompOpp (verdict (wide_estimate (map (fun i => input inputs (swapped d n p i)) (seq 0 (length inputs))) f))
  end.

Definition shortcuts (inputs : list ieee) :=
  if negb (homogeneous f) then None
  else if proves_zero inputs f (single_bound inputs f) && is_finite (plain inputs f) then Some (Lattice, Eq)
  else if match zero_on_boxes how with Some d => are_corners inputs d | None => false end then Some (Lattice, Eq)
  else decides DoubleWord (two_products (has_fma how) inputs f (single_bound inputs f)).

(** Very large or small input is brought to a moderate size. The residues of both are those of one integer. *)
Definition moderated (inputs : list ieee) := if homogeneous f && negb (is_moderate f (largest inputs)) then normalized f inputs else Some inputs.

Definition residues (most : Z) (inputs : list ieee) :=
  try others <- moderated inputs;
  match first others with None => if fits_floats f inputs then from_residues most f others (single_bound others f) else None | _ => None end.

Definition only_zero (answer : option comparison) := match answer with Some Eq => answer | _ => None end.

Definition fixed_width (inputs : list ieee) :=
  (if negb (homogeneous f) then None
   else if is_moderate f (largest inputs) then decides Integer (short f inputs)
   else try others <- normalized f inputs; decides Rescaled (first others))
  or decides Integer (only_zero (residues 8 inputs)).

Definition finer_filters (inputs : list ieee) :=
  match rescaled f inputs with
  | Some others => decides Rescaled (verdict (plain others f, running_bound others f)) or decides DoubleWord (double_word (has_fma how) others f)
  | None => decides WideFilter (wide_filter inputs)
  end.

Definition any_width (inputs : list ieee) :=
  decides Integer (residues 24 inputs)
  or (try others <- rescaled f inputs; if has_room how then decides Expansion (in_expansions (has_fma how) others f) else None)
  or decides Wide (wide f inputs).

Definition decide (inputs : list ieee) :=
  decides Filter (first inputs) or shortcuts inputs or fixed_width inputs or finer_filters inputs or any_width inputs.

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
  destruct (alternating how) as [d|] eqn:Dimension; [|now apply wide_estimate_is_right].
  set (n := (length inputs / d)%nat); set (p := smallest_point _ _ _); case Nat.eqb_spec; intros Other; [now apply wide_estimate_is_right|].
  assert (P : (p <= n - 1)%nat) by (unfold p; clear; induction (n - 1)%nat; cbn [smallest_point]; [|destruct (Bltb _ _)]; lia).
  set (others := map _ _); assert (Moved : forall i, reals others i = if (i <? length inputs)%nat then reals inputs (swapped d n p i) else 0%R).
  { intros i; unfold reals, input at 1, others; case Nat.ltb_spec; intros; [|now rewrite nth_overflow by now rewrite map_length, seq_length].
    rewrite (nth_indep _ _ (input inputs (swapped d n p 0))) by now rewrite map_length, seq_length.
    now rewrite (map_nth (fun i => input inputs (swapped d n p i))), seq_nth. }
  intros sign; destruct (verdict _) as [found|] eqn:Found; intros [= <-]; apply wide_estimate_is_right in Found as ->; auto.
  - unfold true_sign; rewrite (same_inputs _ _ f Moved); unfold n in *; rewrite (Alternates d _ p Dimension) by lia.
    now rewrite (Rcompare_sym (exact _ f)), <- (Rcompare_opp (exact _ f) 0), Ropp_0.
  - apply Forall_map, Forall_forall; intros; now apply input_holds.
  - intros i; rewrite Moved; destruct (_ <? _)%nat; auto; rewrite Rabs_R0; apply Rle_trans with (2 := Small 0), Rabs_pos.
Qed.

Lemma residues_is_right most inputs : (most <= 24)%Z -> all_finite inputs -> never_wrong f inputs (residues most inputs).
Proof.
  intros Most Finite; unfold residues; destruct (moderated inputs) as [others|] eqn:Moderated; [|discriminate].
  assert (Same : stands_for f inputs others).
  { unfold moderated in Moderated; destruct (_ && _) eqn:Hom; [apply andb_prop in Hom as [Hom _]; now apply normalized_is_exact | now injection Moderated as <-]. }
  destruct (first others) eqn:Unsure; [discriminate|]; destruct (fits_floats _ _); [|discriminate].
  unfold never_wrong; destruct Same as [All <-]; apply residues_are_right; auto using single_bound_is_bound.
Qed.

Lemma fixed_width_is_right inputs : all_finite inputs -> sound inputs (fixed_width inputs).
Proof.
  intros Finite; apply either; [|intros _; apply by_a_stage].
  - destruct (homogeneous f) eqn:Hom; [|discriminate]; cbn [negb].
    destruct (is_moderate _ _) eqn:Moderate; [now apply by_a_stage, short_is_right|].
    destruct (normalized f inputs) as [others|] eqn:Scaled; [|discriminate].
    apply (by_others _ others); [now apply normalized_is_exact | intros; now apply by_a_stage, first_is_right].
  - generalize (residues_is_right 8 inputs ltac:(lia) Finite); now destruct (residues 8 inputs) as [[]|].
Qed.

Lemma finer_filters_are_right inputs : all_finite inputs -> alternates (length inputs) -> sound inputs (finer_filters inputs).
Proof.
  intros Finite Alternates; unfold finer_filters; destruct (rescaled f inputs) as [others|] eqn:Scaled; [|now apply by_a_stage, wide_filter_is_right].
  apply (by_others _ others); [now apply rescaled_is_exact | intros].
  apply either; [now apply by_a_stage, filter_is_right, running_bound_is_bound | intros _; now apply by_a_stage, double_word_is_right].
Qed.

Lemma any_width_is_right inputs : all_finite inputs -> sound inputs (any_width inputs).
Proof.
  intros Finite; apply either; [now apply by_a_stage, residues_is_right | intros _; apply either].
  - destruct (rescaled f inputs) as [others|] eqn:Scaled; [|discriminate]; apply (by_others _ others); [now apply rescaled_is_exact | intros].
    destruct (has_room how); [now apply by_a_stage, expansions_are_right | discriminate].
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

Lemma shortcuts_are_right inputs : all_finite inputs -> vanishes_on_boxes (length inputs) -> first inputs = None -> sound inputs (shortcuts inputs).
Proof.
  intros Finite Vanishes Unsure; unfold shortcuts; destruct (homogeneous f) eqn:Hom; [|discriminate]; cbn [negb]; destruct (_ && _) eqn:Zero.
  { apply andb_prop in Zero as [Zero Value]; intros sign [= <-]; symmetry.
    apply (lattice_is_right inputs f (single_bound inputs f)); auto using single_bound_is_bound. }
  destruct (match zero_on_boxes how with Some _ => _ | None => _ end) eqn:Corners.
  { intros sign [= <-]; symmetry; destruct (zero_on_boxes how) as [d|] eqn:Box; [now apply (corners_tie inputs d) | discriminate]. }
  now apply by_a_stage, two_products_are_right.
Qed.

(** On finite input some stage answers, and whichever does, the answer is the sign of the polynomial. *)
Theorem every_answer_is_the_sign inputs : all_finite inputs -> alternates (length inputs) -> vanishes_on_boxes (length inputs) ->
  exists by_stage, decide inputs = Some (by_stage, Rcompare (exact (reals inputs) f) 0).
Proof.
  intros Finite Alternates Vanishes; assert (Sound : sound inputs (decide inputs)).
  { apply either; [now apply by_a_stage, first_is_right | intros Unsure].
    apply either; [apply shortcuts_are_right; auto; now destruct (first inputs) | intros _].
    apply either; [now apply fixed_width_is_right | intros _].
    apply either; [now apply finer_filters_are_right | intros _; now apply any_width_is_right]. }
  destruct (decide inputs) as [[s sign]|] eqn:Decision; [exists s; now rewrite (Sound sign eq_refl)|].
  exfalso; revert Decision; unfold decide, any_width; rewrite wide_answers by auto.
  destruct (decides Filter _), (shortcuts inputs), (fixed_width inputs), (finer_filters inputs), (decides Integer (residues 24 inputs)); try discriminate.
  destruct (rescaled f inputs); [destruct (if has_room how then _ else _)|]; discriminate.
Qed.

End Ladder.
