(** The norm filter from squared lengths, as [length_bound] in [predicates/src/stages/filter.rs] runs
    it, and the choice among the float filters. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Formula Filter Constants Rules Overflow Binary64 Filters.
Import ListNotations.
Open Scope R_scope.

Fixpoint is_squared_length (f : formula) : bool :=
  match f with
  | Mul (Leaf (Constant _)) _ => false
  | Mul (Leaf a) (Leaf b) => if same_leaf a b then true else false
  | Add a b => is_squared_length a && is_squared_length b
  | _ => false
  end.

Fixpoint squared_lengths (f : formula) : list formula :=
  if is_squared_length f then [f] else
  match f with Leaf _ => [] | Add a b | Sub a b | Mul a b => squared_lengths a ++ squared_lengths b end.

Definition squares_every_leaf (f : formula) :=
  forallb (fun l => if in_dec same_leaf l (flat_map leaves (squared_lengths f)) then true else false) (leaves f).

Definition uses_lengths (f : formula) :=
  (length (squared_lengths f) <=? length (nodup same_leaf (leaves f)))%nat && squares_every_leaf f.

Definition rough_root (a : ieee) := power_of_two (top a / 2).

Section Lengths.

Variable inputs : list ieee.
Hypothesis inputs_are_finite : all_finite inputs.

Notation x := (reals inputs).
Notation plain := (plain inputs).
Notation value := (value (-1074) 53 x).
Notation power := (power (-1074) 53).

(** [length] computes a squared length, plainly or as in [Fused.v]. *)
Definition longest_of (length : formula -> ieee) := fold_right (fun g => larger (length g)).

Definition length_power (length : formula -> ieee) (f : formula) :=
  let longest := longest_of length (power_of_two (2 * leaf_floor (bounds f))) (squared_lengths f) in
  let even := computed_power 53 1024 (power_of_two (headroom (bounds f) + 1)) longest (Nat.div2 (degree f)) in
  if Nat.odd (degree f) then even ⊗ rough_root longest else even.

Definition length_bound (f : formula) := length_power plain f ⊗ factor (norm_factor (bounds f)).

Definition first_bound (f : formula) :=
  if uses_norm f then if uses_lengths f then length_bound f else norm_bound inputs f else running_bound inputs f.

(** A single call skips the norm where its products would underflow or overflow. *)
Definition is_skipped (f : formula) :=
  let is_outside size least := Bltb size (power_of_two least) || Bltb (power_of_two (- least)) size in
  let is_tiny a := negb (is_zero a || Bltb (power_of_two (-480)) (Babs a)) in
  if uses_lengths f then is_tiny (input inputs 0) || is_outside (longest_of plain zero (squared_lengths f)) (2 * leaf_floor (bounds f))%Z
  else is_outside (largest_leaf inputs zero f) (leaf_floor (bounds f)).

Definition single_bound (f : formula) := if uses_norm f && is_skipped f then infinity else first_bound f.

(** * The proof *)

(** A finite float whose rounded square is at most [s]. *)
Definition squares_within (s : R) (a : ieee) := finite a /\ rnd (B2R a * B2R a) <= s.

Definition covers_leaves (ls : list leaf) (a : ieee) :=
  a = infinity \/ finite a /\ 0 <= B2R a /\ forall l, In l ls -> squares_within (B2R a) (plain (Leaf l)).

Lemma square_covers (a : ieee) : a <> B754_nan ->
  a ⊗ a = infinity \/ finite (a ⊗ a) /\ 0 <= B2R (a ⊗ a) /\ squares_within (B2R (a ⊗ a)) a.
Proof.
  intros Number; destruct (is_finite a) eqn:F; [|left; now destruct a as [| [] | |]].
  generalize (Bmult_correct 53 1024 _ _ mode_NE a a); rewrite F, xorb_nilpotent.
  case Rlt_bool_spec; [intros _ (-> & G & _); right | intros _ Over%overflowed; now left].
  repeat split; auto; [apply (rnd_ge (-1074) 53); [apply generic_format_0 | nra] | apply Rle_refl].
Qed.

Lemma sum_covers ls ms (a b : ieee) : covers_leaves ls a -> covers_leaves ms b -> covers_leaves (ls ++ ms) (a ⊕ b).
Proof.
  intros [-> | (Fa & Pa & La)] [-> | (Fb & Pb & Lb)]; [now left | left; now destruct b | left; now destruct a |].
  destruct (sum_of_magnitudes 53 1024 _ _ Fa Fb Pa Pb) as [Over | [F Sum]]; [now left | right].
  assert (B2R a <= B2R (a ⊕ b) /\ B2R b <= B2R (a ⊕ b)) as [].
  { rewrite Sum; split; apply (rnd_ge (-1074) 53); auto; lra. }
  split; auto; split; [lra|]; intros l [[]%La | []%Lb]%in_app_or; split; auto; lra.
Qed.

Lemma length_covers g : is_squared_length g = true -> covers_leaves (leaves g) (plain g).
Proof.
  induction g as [| a A b B | | a _ b _]; try discriminate.
  - intros [Is%A Also%B]%andb_prop; now apply sum_covers.
  - destruct a as [l | | |], b as [m | | |]; try (now destruct l); try discriminate; intros Is.
    assert (Same : l = m /\ leaves (Leaf l) = [l]) by (cbn [is_squared_length] in Is; destruct (same_leaf l m), l; easy).
    destruct Same as [<- Own]; change (covers_leaves (leaves (Leaf l) ++ leaves (Leaf l)) (plain (Leaf l) ⊗ plain (Leaf l))); rewrite Own.
    destruct (square_covers (plain (Leaf l))) as [Over | (F & P & Within)]; [| now left | right; split; auto; split; auto; now intros k [<- | [<- | []]]].
    unfold Filters.plain; destruct l as [i | i j | n]; cbn [computed]; try discriminate.
    + destruct (input_holds inputs i) as [F _]; auto; now destruct (input inputs i).
    + destruct (minus_rounds 53 1024 (input inputs i) (input inputs j)) as [[F _] | [[s ->] _]]; try (now apply input_holds); [|easy].
      intros Nan; now rewrite Nan in F.
Qed.

Lemma lengths_are_lengths f : Forall (fun g => is_squared_length g = true) (squared_lengths f).
Proof.
  induction f; cbn [squared_lengths]; (destruct (is_squared_length _) eqn:Is; [now repeat constructor|]); try apply Forall_app; auto.
Qed.

Definition gives_lengths (length : formula -> ieee) := forall g, is_squared_length g = true -> covers_leaves (leaves g) (length g).

Lemma longest_covers length least gs : gives_lengths length -> finite least -> 0 <= B2R least -> Forall (fun g => is_squared_length g = true) gs ->
  let s := longest_of length least gs in covers_leaves (flat_map leaves gs) s /\ (finite s -> B2R least <= B2R s).
Proof.
  intros Covers L P; induction 1 as [|g gs Own%Covers _ [Rest Above]]; cbn [longest_of fold_right flat_map].
  { split; [now right | intros; apply Rle_refl]. }
  fold (longest_of length least gs); destruct Rest as [-> | (F & Pr & Lr)].
  { replace (larger _ _) with infinity by (unfold larger; now destruct (length g) as [| [] | |]); split; [now left | discriminate]. }
  destruct Own as [-> | (G & Pg & Lg)].
  { replace (larger _ _) with infinity by (unfold larger; now destruct (longest_of length least gs) as [| [] | |]); split; [now left | discriminate]. }
  destruct (larger_holds _ _ _ _ (conj G eq_refl) (conj F eq_refl)) as [M Max]; specialize (Above F).
  generalize (Rmax_l (B2R (length g)) (B2R (longest_of length least gs))) (Rmax_r (B2R (length g)) (B2R (longest_of length least gs))); rewrite <- Max; intros.
  split; [right; split; auto; split | intros]; try lra; intros l [[]%Lg | []%Lr]%in_app_or; split; auto; lra.
Qed.

Lemma largest_leaf_squares s f : (forall l, In l (leaves f) -> squares_within s (plain (Leaf l))) ->
  forall least, squares_within s least -> squares_within s (largest_leaf inputs least f).
Proof.
  assert (Abs : forall a, squares_within s a -> squares_within s (Babs a)).
  { intros a []; split; [now rewrite is_finite_Babs | rewrite B2R_Babs, <- Rabs_mult, Rabs_pos_eq; auto; nra]. }
  induction f as [[] | a A b B | a A b B | a A b B]; cbn [largest_leaf leaves]; intros All least L; auto.
  3-5: apply B; [|apply A]; auto using in_or_app.
  all: unfold larger; destruct (Bltb _ _); auto; apply Abs, All; now left.
Qed.

Lemma rough_root_spec (a : ieee) : finite a -> finite (rough_root a) /\ 0 < B2R (rough_root a) /\ B2R a <= 2 * B2R (rough_root a) ^ 2.
Proof.
  intros F; destruct (below_top a) as [Top Low]; assert (High : (top a <= 1024)%Z).
  { destruct a as [| | | s m e H]; try easy; apply Z.max_lub; [|lia].
    rewrite <- (Zdigits_cond_Zopp radix2 s), <- mag_F2R_Zdigits by now destruct s.
    apply mag_le_bpow; [apply F2R_neq_0; now destruct s | apply (abs_B2R_lt_emax 53 1024 (B754_finite s m e H))]. }
  unfold rough_root; destruct (power_holds (top a / 2)) as [G ->]; [Z.div_mod_to_equations; lia|]; repeat split; auto using bpow_gt_0.
  assert (Twice : pow2 (top a) <= pow2 (top a / 2 + top a / 2 + 1)) by (apply bpow_le; Z.div_mod_to_equations; lia).
  rewrite !bpow_plus in Twice; change (pow2 1) with 2 in Twice; generalize (Rle_abs (B2R a)); nra.
Qed.

(** Twice the headroom outweighs the roundings of both powers. *)
Lemma even_powers h m s least k : 1 <= h -> pow2 least <= m -> pow2 (2 * least) <= s -> m * m <= (1 + pow2 (- (53))) * s ->
  (least <= 0 /\ -969 <= least * Z.of_nat (2 * k) /\ Z.of_nat k <= 6)%Z -> 0 <= power h m (2 * k) <= 52 / 100 * power (2 * h) s k.
Proof.
  intros H M S Square Range; set (g := 1 + pow2 (- (53))) in *.
  generalize (bpow_gt_0 radix2 least) (bpow_gt_0 radix2 (2 * least)) (bpow_gt_0 radix2 (- (53))); intros Lm Ls U.
  assert (Low : forall d, (d <= 2 * k)%nat -> pow2 (least * Z.of_nat d) <= power h m d).
  { intros; eapply (power_loses_little (-1074) 53) with (top := (2 * k)%nat); auto; lia. }
  assert (Gains : forall d, (d <= 2 * k)%nat -> power h m d <= g ^ d * (h * m ^ d)).
  { induction d as [|d IH]; intros D; [simpl; lra|]; cbn [Filter.power pow]; specialize (IH ltac:(lia)).
    assert (Normal : pow2 (-1074 + 53 - 1) <= power h m d * m).
    { eapply Rle_trans; [|apply (floor_power_step m least M), Low; lia]; apply bpow_le; nia. }
    assert (P : 0 <= power h m d * m) by (eapply Rle_trans, Normal; apply bpow_ge_0).
    assert (Error : Rabs (rnd (power h m d * m) - power h m d * m) <= pow2 (- (53)) * (power h m d * m)).
    { apply (floored_error (-1074) 53); auto; left; rewrite Rabs_pos_eq; lra. }
    apply Rabs_le_inv in Error; apply (Rmult_le_compat_r (g * m)) in IH; unfold g in *; nra. }
  assert (Loses : pow2 (2 * least * Z.of_nat k) <= power (2 * h) s k /\ 2 * h * s ^ k <= g ^ k * power (2 * h) s k).
  { eapply (power_loses_little (-1074) 53) with (top := k); auto; lia || lra. }
  assert (Even : m ^ (2 * k) <= g ^ k * s ^ k) by (rewrite pow_mult, <- Rpow_mult_distr; apply pow_incr; nra).
  generalize (little_growth k ltac:(lia)) (little_growth (2 * k) ltac:(lia)) (Gains _ (le_n _)) (Low _ (le_n _)); fold g; intros G1 G2 Up Down.
  generalize (bpow_ge_0 radix2 (least * Z.of_nat (2 * k))) (bpow_ge_0 radix2 (2 * least * Z.of_nat k)) (pow_le s k ltac:(lra)) (pow_le m (2 * k) ltac:(lra)); intros.
  assert (m ^ (2 * k) <= 101 / 100 * s ^ k) by nra; assert (0 <= h * m ^ (2 * k) <= 101 / 100 * (h * s ^ k)) by nra.
  assert (2 * h * s ^ k <= 101 / 100 * power (2 * h) s k) by nra; split; nra.
Qed.

Lemma length_power_covers length f : gives_lengths length -> is_predicate f = true -> (2 < degree f)%nat ->
  squares_every_leaf f = true -> is_power inputs f (length_power length f).
Proof.
  intros Lengths Predicate Cubic Every; unfold is_power; destruct (limits f Predicate) as (_ & Fit & Limits), (norm_constants f Predicate) as (Room & Least & _).
  unfold length_power; revert Room Least; generalize (headroom (bounds f)) (leaf_floor (bounds f)); intros h least Room Least.
  destruct (power_holds (2 * least)) as [L2 Floor2], (power_holds least) as [L Floor], (power_holds (h + 1)) as [H Head]; try nia.
  generalize (bpow_gt_0 radix2 (2 * least)) (bpow_gt_0 radix2 least) (bpow_gt_0 radix2 (h + 1)) (Nat.div2_odd (degree f)); intros P2 P1 Ph Degree.
  destruct (longest_covers _ _ _ Lengths L2 ltac:(lra) (lengths_are_lengths f)) as [[-> | (F & _ & Covers)] Above].
  { left; replace (computed_power _ _ _ _ _) with infinity.
    - destruct (Nat.odd _); [|easy]; apply (infinite_times_positive 53 1024).
      change (0 < B2R (power_of_two 512)); destruct (power_holds 512) as [_ ->]; [lia | apply bpow_gt_0].
    - symmetry; apply power_of_infinity; [lra | destruct (Nat.odd _); cbn [Nat.b2n] in Degree; lia]. }
  specialize (Above F); rewrite Floor2 in Above; set (s := longest_of _ _ _) in *; set (k := Nat.div2 _) in *.
  destruct (rough_root_spec s F) as (Fr & Pr & Root), (power_tracks 53 1024 (power_of_two (h + 1)) s k) as [-> | (Fq & Pq & Q)]; try lra.
  { left; destruct (Nat.odd _); [now apply (infinite_times_positive 53 1024) | easy]. }
  destruct (largest_leaf_squares (B2R s) f) with (least := power_of_two least) as [Fm Square].
  { intros l Own; apply Covers; unfold squares_every_leaf in Every; rewrite forallb_forall in Every; specialize (Every l Own); now destruct (in_dec _ _ _). }
  { split; auto; rewrite Floor, <- bpow_plus, Z.add_diag, rnd_exact; auto; apply power_is_float; nia. }
  destruct (largest_leaf_spec inputs inputs_are_finite f Fit _ L) as [Over | (_ & M & Leaves & Within)]; [now rewrite Over in Fm|].
  set (m := largest_leaf _ _ _) in *; rewrite Floor in M.
  apply (rounded_up (-1074) 53) in Square; [| nra | eapply Rle_trans, Above; apply bpow_le; nia].
  destruct (even_powers (pow2 h) (B2R m) (B2R s) least k) as [Sign Half]; auto; [apply (bpow_le radix2 0); lia | nia |].
  rewrite Head, bpow_plus_1 in Q; change (B2R (computed_power 53 1024 (power_of_two (h + 1)) s k) = power (2 * pow2 h) (B2R s) k) in Q; rewrite <- Q in Half.
  destruct (Nat.odd (degree f)); cbn [Nat.b2n] in Degree; rewrite Degree.
  - destruct (product_of_magnitudes 53 1024 _ _ Fq Fr Pq (Rlt_le _ _ Pr)) as [Over | [G Product]]; [now left | right].
    split; auto; exists m; repeat split; auto; rewrite Nat.add_1_r; cbn [Filter.power]; [apply (rnd_ge (-1074) 53); [apply generic_format_0 | nra]|].
    rewrite Product; apply rnd_monotone; generalize (little_growth 1 ltac:(lia)); rewrite pow_1; intros.
    assert (B2R m * B2R m <= 3 * B2R (rough_root s) ^ 2) by nra; assert (B2R m <= 18 / 10 * B2R (rough_root s)) by nra; nra.
  - right; split; auto; exists m; rewrite Nat.add_0_r; repeat split; auto; lra.
Qed.

Lemma length_bound_is_bound f : is_predicate f = true -> homogeneous f = true -> (2 < degree f)%nat ->
  squares_every_leaf f = true -> is_bound inputs f (length_bound f).
Proof.
  intros; apply power_is_bound, length_power_covers; auto; exact length_covers.
Qed.

Lemma first_bound_is_bound f : is_predicate f = true -> is_bound inputs f (first_bound f).
Proof.
  intros; unfold first_bound; destruct (uses_norm f) eqn:Norm; [|now apply running_bound_is_bound].
  apply andb_prop in Norm as [[Hom Cubic%Nat.ltb_lt]%andb_prop _].
  destruct (uses_lengths f) eqn:Lengths; [apply andb_prop in Lengths; now apply length_bound_is_bound | now apply norm_bound_is_bound].
Qed.

Lemma single_bound_is_bound f : is_predicate f = true -> is_bound inputs f (single_bound f).
Proof.
  intros; unfold single_bound; destruct (uses_norm f && _); [|now apply first_bound_is_bound].
  split; [rewrite never_above_infinity; discriminate | auto].
Qed.

End Lengths.
