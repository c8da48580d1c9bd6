(** Within the range that rescaling leaves, no step of the expansion stage overflows or underflows.

    Every term is a multiple of one unit, so no product is small. The *mass* of an expansion is the
    sum of its terms' sizes, and an operation adds very little to it, so nothing is large. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN.
Require Import Sums Formula Filter Rules Lattice Expansions Canonical Overflow Binary64 Scaling DoubleWords Growing.
Import ListNotations.
Open Scope R_scope.

(** * Units *)

Definition on (q : Z) (a : ieee) := multiple q (B2R a).

Lemma on_lifted q a t : lifts a t -> multiple q t -> on q a.
Proof. unfold on; intros A M; destruct a; try (exists 0%Z; simpl; ring); now rewrite A. Qed.

Lemma on_plus q a b : on q a -> on q b -> on q (a ⊕ b).
Proof. intros; eapply on_lifted; [apply lifts_plus; lift | now apply rounded_multiple, multiple_add]. Qed.

Lemma on_minus q a b : on q a -> on q b -> on q (a ⊖ b).
Proof. intros; eapply on_lifted; [apply lifts_minus; lift | now apply rounded_multiple, multiple_sub]. Qed.

Lemma on_opp q a : on q a -> on q (Bopp a).
Proof. unfold on; rewrite B2R_Bopp; apply multiple_opp. Qed.

Lemma on_zero q : on q zero.
Proof. exists 0%Z; simpl; ring. Qed.

Lemma on_push q a rest : on q a -> Forall (on q) rest -> Forall (on q) (push a rest).
Proof. unfold push; destruct (is_zero a); auto. Qed.

Ltac on_unit := repeat first [assumption | apply on_plus | apply on_minus | apply on_opp].

(** * Sizes *)

Notation u := (/ 9007199254740992).
Notation count terms := (IZR (Z.of_nat (length terms))).

Definition under (e : Z) (a : ieee) := finite a /\ Rabs (B2R a) <= pow2 e.

Lemma under_rounded e a t : (0 <= e <= 1023)%Z -> rounds 53 1024 t a -> Rabs t <= pow2 e -> under e a.
Proof.
  intros E Rounds Small; destruct (small_rounds t a Rounds) as [F Value]; [apply Rle_trans with (1 := Small), bpow_le; lia|].
  split; auto; rewrite Value; apply rnd_within; auto; apply power_is_float; lia.
Qed.

Lemma twice e : pow2 (e + 1) = 2 * pow2 e.
Proof. apply bpow_plus_1. Qed.

Lemma under_sum e f a b : under e a -> under f b -> (0 <= Z.max e f <= 1022)%Z -> under (Z.max e f + 1) (a ⊕ b) /\ under (Z.max e f + 1) (a ⊖ b).
Proof.
  intros [A Sa%Rabs_le_inv] [B Sb%Rabs_le_inv] E; generalize (bpow_le radix2 _ _ (Z.le_max_l e f)) (bpow_le radix2 _ _ (Z.le_max_r e f)); intros.
  split; (eapply under_rounded; [lia | now apply plus_rounds || now apply minus_rounds | rewrite twice; apply Rabs_le; lra]).
Qed.

Lemma under_plus e f a b : under e a -> under f b -> (0 <= Z.max e f <= 1022)%Z -> under (Z.max e f + 1) (a ⊕ b).
Proof. apply under_sum. Qed.

Lemma under_minus e f a b : under e a -> under f b -> (0 <= Z.max e f <= 1022)%Z -> under (Z.max e f + 1) (a ⊖ b).
Proof. apply under_sum. Qed.

Lemma under_mult e f a b : under e a -> under f b -> (0 <= e + f <= 1023)%Z -> under (e + f) (a ⊗ b).
Proof. intros [A Sa] [B Sb] E; eapply under_rounded; [lia | now apply mult_rounds | rewrite bpow_plus; now apply abs_product]. Qed.

Lemma under_finite e a : under e a -> finite a.
Proof. now intros []. Qed.

Ltac is_under := first [eassumption | (eapply under_plus || eapply under_minus || eapply under_mult); [is_under | is_under | lia]].

Lemma plus_near a b c : finite (a ⊕ b) -> - c <= B2R a + B2R b <= c -> - (u * c) <= B2R (a ⊕ b) - (B2R a + B2R b) <= u * c.
Proof.
  intros F Small%Rabs_le; rewrite (lifts_plus _ _ _ _ (lifts_itself a) (lifts_itself b) F); apply Rabs_le_inv.
  destruct (Filter.sum_error (-1074) 53 (B2R a) (B2R b)) as [Error _]; auto; change (pow2 (- (53))) with u in Error; lra.
Qed.

Lemma minus_near a b c : finite (a ⊖ b) -> - c <= B2R a - B2R b <= c -> - (u * c) <= B2R (a ⊖ b) - (B2R a - B2R b) <= u * c.
Proof.
  intros F Small%Rabs_le; rewrite (lifts_minus _ _ _ _ (lifts_itself a) (lifts_itself b) F); apply Rabs_le_inv; unfold Rminus in *.
  destruct (Filter.sum_error (-1074) 53 (B2R a) (- B2R b)) as [Error _]; auto using generic_format_opp; change (pow2 (- (53))) with u in Error; unfold Rminus in *; lra.
Qed.

Definition mass (terms : list ieee) := total (map (fun a => Rabs (B2R a)) terms).

Lemma mass_cons a rest : mass (a :: rest) = Rabs (B2R a) + mass rest.
Proof. reflexivity. Qed.

Lemma mass_positive terms : 0 <= mass terms.
Proof. induction terms; [apply Rle_refl | rewrite mass_cons; generalize (Rabs_pos (B2R a)); lra]. Qed.

Lemma mass_push a rest : mass (push a rest) = Rabs (B2R a) + mass rest.
Proof. unfold push; destruct a; auto; simpl; rewrite Rabs_R0; lra. Qed.

Lemma mass_rev terms : mass (rev terms) = mass terms.
Proof. unfold mass; now rewrite map_rev, total_rev. Qed.

Lemma mass_opp terms : mass (map Bopp terms) = mass terms.
Proof. induction terms as [|a rest IH]; auto; cbn [map]; now rewrite !mass_cons, IH, B2R_Bopp, Rabs_Ropp. Qed.

Lemma count_cons (a : ieee) rest : count (a :: rest) = 1 + count rest /\ 0 <= count rest.
Proof. split; [rewrite <- plus_IZR; f_equal; cbn [length] | apply IZR_le]; lia. Qed.

Lemma within t : - Rabs t <= t <= Rabs t.
Proof. apply Rabs_le_inv, Rle_refl. Qed.

(** Terms that do not overlap have a binade each. *)
Lemma few_terms terms t : expands terms t -> 0 <= count terms <= 2098.
Proof.
  intros (_ & Apart & _); split; apply IZR_le; [lia|]; destruct terms as [|top rest]; [easy|].
  enough (Binades : forall q, Rabs (B2R top) < pow2 q -> (Z.of_nat (length (top :: rest)) <= q + 1074)%Z) by exact (Binades _ (abs_B2R_lt_emax _ _ top)).
  revert top Apart;
    induction rest as [|next rest IH]; intros top (Nonzero & All & Rest)%descending_cons q Small.
  - enough (-1074 < q)%Z by (simpl length; lia); apply (lt_bpow radix2), Rle_lt_trans with (2 := Small).
    apply (generic_format_ge_bpow radix2 (FLT_exp (-1074) 53)); auto using Rabs_pos_lt, generic_format_abs; intros; apply Z.le_max_r.
  - apply Forall_inv in All as (p & Below & Top%at_least_a_unit); auto; specialize (IH next Rest p Below).
    assert (p < q)%Z by (apply (lt_bpow radix2); lra); cbn [length] in *; lia.
Qed.

Section Passes.

Variables (q : Z) (C : R).
Hypothesis ceiling : 0 <= C <= pow2 1000.

Definition results (found : option (list ieee)) (most : R) := exists terms, found = Some terms /\ Forall (on q) terms /\ mass terms <= most.

Lemma results_more found a b : results found a -> a <= b -> results found b.
Proof. intros (terms & ? & ? & ?) ?; exists terms; repeat split; auto; lra. Qed.

Lemma carry_through_results terms : all_finite terms -> Forall (on q) terms -> forall carry, finite carry -> on q carry ->
  let most := Rabs (B2R carry) + mass terms + 2 * u * C * count terms in most <= C -> results (carry_through terms carry) most.
Proof.
  induction 1 as [|term rest T _ IH]; intros Units carry F Unit most Room; subst most; cbn [carry_through].
  { eexists; repeat split; auto using on_push; rewrite mass_push; simpl; lra. }
  inversion_clear Units; destruct (count_cons term rest) as [Count Some]; rewrite mass_cons, Count in *.
  generalize (mass_positive rest) (within (B2R carry)) (within (B2R term)) (Rmult_le_pos _ _ (proj1 ceiling) Some); intros.
  assert (under 1000 carry /\ under 1000 term) as [] by (repeat split; auto; lra).
  assert (S : finite (carry ⊕ term)) by (eapply under_finite; is_under).
  assert (E : finite (sum_error carry term)) by (eapply under_finite; unfold sum_error; is_under); rewrite E.
  assert (Near := plus_near _ _ C S ltac:(lra)); assert (Sum : Rabs (B2R (carry ⊕ term)) <= Rabs (B2R carry) + Rabs (B2R term) + u * C) by (apply Rabs_le; lra).
  destruct (IH ltac:(assumption) (carry ⊕ term)) as (later & -> & On & Mass); [assumption | on_unit | lra |].
  eexists; repeat split; [apply on_push; auto; unfold sum_error; on_unit | rewrite mass_push].
  enough (Rabs (B2R (sum_error carry term)) <= u * C) by lra.
  rewrite (sum_error_lifts _ _ _ _ (lifts_itself carry) (lifts_itself term)), <- (lifts_plus _ _ _ _ (lifts_itself carry) (lifts_itself term) S); auto; apply Rabs_le; lra.
Qed.

Lemma settle_results terms : all_finite terms -> Forall (on q) terms -> forall pending, finite pending -> on q pending ->
  let most := Rabs (B2R pending) + mass terms + 32 * u * C * count terms in most <= C -> results (settle pending terms) most.
Proof.
  induction 1 as [|term rest T _ IH]; intros Units pending F Unit most Room; subst most; cbn [settle].
  { eexists; repeat split; auto using on_push; rewrite mass_push; simpl; lra. }
  inversion_clear Units as [|? ? Own Others]; specialize (IH Others); destruct (count_cons term rest) as [Count Some]; rewrite mass_cons, Count in *.
  generalize (mass_positive rest) (within (B2R pending)) (within (B2R term)) (Rmult_le_pos _ _ (proj1 ceiling) Some); intros.
  assert (under 1000 pending /\ under 1000 term) as [] by (repeat split; auto; lra).
  assert (N : finite (pending ⊕ term ⊕ (term ⊖ (pending ⊕ term ⊖ pending) ⊕ (term ⊖ (pending ⊕ term ⊖ pending))))) by (eapply under_finite; is_under).
  rewrite N; destruct (finite_plus _ _ N) as [S W], (finite_plus _ _ W) as [E _], (finite_minus _ _ E) as [_ D].
  assert (Ns := plus_near _ _ C S ltac:(lra)); assert (Nd := minus_near _ _ (2 * C) D ltac:(lra)); assert (Ne := minus_near _ _ (3 * u * C) E ltac:(lra)).
  assert (Nw := plus_near _ _ (8 * u * C) W ltac:(lra)); assert (Nn := plus_near _ _ (2 * C) N ltac:(lra)).
  assert (On : on q (pending ⊕ term) /\ on q (term ⊖ (pending ⊕ term ⊖ pending))) by (split; on_unit); destruct On.
  set (sum := pending ⊕ term) in *; set (error := term ⊖ _) in *.
  assert (Rabs (B2R sum) <= Rabs (B2R pending) + Rabs (B2R term) + u * C /\ Rabs (B2R error) <= 4 * u * C /\
    Rabs (B2R (sum ⊕ (error ⊕ error))) <= Rabs (B2R pending) + Rabs (B2R term) + 16 * u * C) as (? & ? & ?) by (repeat split; apply Rabs_le; lra).
  destruct (is_zero error); [eapply results_more; [apply IH; auto|]; lra|].
  destruct (_ && _); [destruct (IH (Bopp error)) as (later & -> & On & Mass) | destruct (IH error) as (later & -> & On & Mass)];
    rewrite ?is_finite_Bopp, ?B2R_Bopp, ?Rabs_Ropp in *; auto using on_opp; try lra; eexists; repeat split; auto using on_plus; rewrite mass_cons; lra.
Qed.

Lemma compressed_results growing t most : expands (rev growing) t -> Forall (on q) growing ->
  mass growing + 32 * u * C * count growing <= most <= C -> results (compressed growing) most.
Proof.
  intros [F _] On%Forall_rev Room; eapply results_more; [apply settle_results; auto using on_zero|];
    cbn [B2R]; rewrite mass_rev, rev_length, Rabs_R0; lra.
Qed.

Lemma grown_results growing t addend : expands (rev growing) t -> Forall (on q) growing -> finite addend -> on q addend ->
  let most := mass growing + Rabs (B2R addend) + 8192 * u * C in most <= C -> results (grown growing addend) most.
Proof.
  intros Expands On A Unit most Room; subst most; generalize (Rabs_pos (B2R addend)); intros.
  assert (Ladder : forall terms, expands (rev terms) t -> Forall (on q) terms -> mass terms <= mass growing + 2048 * u * C ->
    results (carry_through terms addend) (mass growing + Rabs (B2R addend) + 8192 * u * C)).
  { intros terms E Units Mass; generalize (Rmult_le_compat_l _ _ _ (proj1 ceiling) (proj2 (few_terms _ _ E))); rewrite rev_length; intros.
    destruct E as [F%Forall_rev _]; rewrite rev_involutive in F; eapply results_more; [apply carry_through_results; auto|]; lra. }
  unfold grown; destruct (is_zero addend); [exists growing; repeat split; auto; lra|]; case Nat.eqb_spec; [intros Full | intros _; apply Ladder; auto; lra].
  destruct (compressed_results growing t (mass growing + 2048 * u * C)) as (terms & Found & Units & Mass); auto; [rewrite Full; simpl; lra|].
  rewrite Found; apply Ladder; rewrite ?rev_involutive, ?mass_rev; eauto using compressed_keeps, Forall_rev.
Qed.

Lemma grown_by_results addends : all_finite addends -> Forall (on q) addends -> forall growing t, expands (rev growing) t -> Forall (on q) growing ->
  let most := mass growing + mass addends + 8192 * u * C * count addends in most <= C -> results (grown_by growing addends) most.
Proof.
  induction 1 as [|addend rest A _ IH]; intros Units growing t Expands On most Room; subst most; [exists growing; repeat split; auto; simpl; unfold mass; simpl; lra|].
  inversion_clear Units; destruct (count_cons addend rest) as [Count Some]; rewrite mass_cons, Count in *.
  generalize (mass_positive rest) (Rmult_le_pos _ _ (proj1 ceiling) Some); intros.
  destruct (grown_results growing t addend) as (next & Found & Units & Mass); auto; [lra|]; cbn [grown_by]; rewrite Found.
  eapply results_more; [eapply IH; auto; [apply (grown_by_keeps [addend]) with (2 := Expands); [now repeat constructor | cbn [grown_by]; now rewrite Found]|]|]; lra.
Qed.

End Passes.

Lemma sum_results q growing t addends most : expands (rev growing) t -> all_finite addends -> Forall (on q) growing -> Forall (on q) addends ->
  count addends <= 2 * 2098 * 2098 -> mass growing + mass addends <= most <= pow2 999 ->
  results q (try sum <- grown_by growing addends; compressed sum) ((1 + / 16384) * most).
Proof.
  intros Expands F On Units Few Room; generalize (mass_positive growing) (mass_positive addends); intros.
  assert (Ceiling : 0 <= 2 * most <= pow2 1000) by (change 1000%Z with (999 + 1)%Z; rewrite twice; lra).
  apply (Rmult_le_compat_l most) in Few; [|lra].
  destruct (grown_by_results q _ Ceiling addends F Units growing t) as (sum & Found & All & Mass); auto; [lra|]; rewrite Found.
  apply (grown_by_keeps _ F _ _ _ Expands) in Found; apply (compressed_results q _ Ceiling _ _ _ Found All).
  generalize (Rmult_le_compat_l most _ _ ltac:(lra) (proj2 (few_terms _ _ Found))); rewrite rev_length; lra.
Qed.

(** * Products *)

Lemma high_part_is_under e a : (0 <= e <= 990)%Z -> under e a -> under (e + 1) (high_part a).
Proof.
  intros E A; assert (Splitter : under 28 (constant 134217729)).
  { destruct (constant_holds 134217729 eq_refl) as [F Value]; split; auto; rewrite Value, Rabs_pos_eq; simpl; lra. }
  assert (WideFilter : under (e + 28) (a ⊗ constant 134217729)) by is_under; unfold high_part; revert WideFilter; generalize (a ⊗ constant 134217729); intros s S.
  assert (F : finite (s ⊖ a)) by (eapply under_finite; is_under); destruct A as [_ A%Rabs_le_inv], S as [S Size%Rabs_le_inv].
  rewrite bpow_plus in Size; simpl (pow2 28) in Size; assert (Near := minus_near _ _ (1000000000 * pow2 e) F ltac:(lra)).
  eapply under_rounded; [lia | now apply minus_rounds | rewrite twice; apply Rabs_le; lra].
Qed.

Lemma product_results has_fma p q e f a b : (0 <= e <= 990 /\ 0 <= f <= 990 /\ e + f <= 1012 /\ -967 <= p + q)%Z ->
  under e a -> under f b -> on p a -> on q b -> B2R a <> 0 -> B2R b <> 0 -> let error := product_error has_fma a b in
  is_finite (a ⊗ b) && is_finite error && Bltb (power_of_two (-968)) (Babs (a ⊗ b)) = true /\ on (p + q) error /\ on (p + q) (a ⊗ b) /\
  Rabs (B2R error) + Rabs (B2R (a ⊗ b)) <= (1 + 2 * u) * (Rabs (B2R b) * Rabs (B2R a)).
Proof.
  intros Limits A B [m M] [n N] Na Nb error; assert (P : finite (a ⊗ b)) by (eapply under_finite; is_under).
  assert (Value := lifts_mult _ _ _ _ (lifts_itself a) (lifts_itself b) P).
  assert (Unit : multiple (p + q) (B2R a * B2R b)) by (exists (m * n)%Z; rewrite M, N, mult_IZR, bpow_plus; ring).
  assert (Large : pow2 (-967) <= Rabs (B2R a * B2R b)) by (eapply Rle_trans, at_least_a_unit; [apply bpow_le, Limits | auto ..]).
  assert (Below : forall k, (k <= -967)%Z -> pow2 k <= Rabs (B2R a * B2R b)) by (intros; now apply Rle_trans with (2 := Large), bpow_le).
  assert (Near : Rabs (rnd (B2R a * B2R b) - B2R a * B2R b) <= u * Rabs (B2R a * B2R b)) by (apply (floored_error (-1074) 53); auto using Rle_refl; now apply Below).
  assert (E : finite error).
  { unfold error, product_error; destruct has_fma.
    - generalize (Bfma_correct 53 1024 _ _ mode_NE a b (Bopp (a ⊗ b)) (proj1 A) (proj1 B)); rewrite is_finite_Bopp, B2R_Bopp, Value; cbv zeta.
      rewrite Rlt_bool_true; [tauto|]; apply Rle_lt_trans with (pow2 (e + f)); [|apply bpow_lt; lia]; apply rnd_within; [apply power_is_float; lia|].
      rewrite Rabs_minus_sym in Near; generalize (abs_product _ _ _ _ (proj2 A) (proj2 B)) (Rabs_pos (B2R a * B2R b)); rewrite bpow_plus; unfold Rminus in Near; lra.
    - generalize (high_part_is_under e a ltac:(lia) A) (high_part_is_under f b ltac:(lia) B); generalize (high_part a) (high_part b); intros; eapply under_finite; is_under. }
  assert (Error : B2R error = B2R a * B2R b - rnd (B2R a * B2R b)).
  { unfold error; rewrite (product_error_lifts has_fma a b _ _ (lifts_itself _) (lifts_itself _) E); apply large_product_is_exact; auto; now apply Below. }
  unfold on; rewrite P, E, Error, Value; repeat split; auto using multiple_sub, rounded_multiple.
  - destruct (power_holds (-968)) as [F Least]; [lia|]; apply less_spec; rewrite ?is_finite_Babs; auto; rewrite Least, B2R_Babs, Value.
    apply Rlt_le_trans with (pow2 (-967)); [now apply bpow_lt|]; apply abs_round_ge_generic; auto with typeclass_instances; now apply power_is_float.
  - rewrite Rabs_minus_sym, (Rmult_comm (Rabs _)), <- Rabs_mult; generalize (Rabs_triang_inv (rnd (B2R a * B2R b)) (B2R a * B2R b)); lra.
Qed.

Lemma each_term terms t e a : expands terms t -> mass terms <= pow2 e -> In a terms -> under e a /\ B2R a <> 0.
Proof.
  intros (F & Apart & _); induction F as [|top rest F _ IH]; [easy|]; apply descending_cons in Apart as (Nonzero & _ & Rest).
  rewrite mass_cons; generalize (mass_positive rest) (Rabs_pos (B2R top)); intros ? ? Mass [<- | Later]; [repeat split | apply IH]; auto; lra.
Qed.

Lemma times_results has_fma p q e f a b s t most : (0 <= e <= 990 /\ 0 <= f <= 990 /\ e + f <= 1012 /\ -967 <= p + q)%Z ->
  expands a s -> expands b t -> Forall (on p) a -> Forall (on q) b -> mass a <= pow2 e -> mass b <= pow2 f -> mass a * mass b <= most <= pow2 998 ->
  results (p + q) (times has_fma a b) ((1 + / 8192) * most).
Proof.
  intros Limits A B Pa Qb Ma Mb Room; rewrite Forall_forall in Pa, Qb; set (size := fun '(x, y) => Rabs (B2R (x : ieee)) * Rabs (B2R (y : ieee))).
  assert (Parts : forall pairs, incl pairs (list_prod b a) -> exists parts, products has_fma pairs = Some parts /\
    Forall (on (p + q)) parts /\ length parts = (2 * length pairs)%nat /\ mass parts <= (1 + 2 * u) * total (map size pairs)).
  { induction pairs as [|[y x] rest IH]; [exists []; repeat split; auto; unfold mass; simpl; lra|].
    intros [[Y X]%in_prod_iff (later & Found & On & Length & Mass)%IH]%incl_cons_inv; destruct (each_term _ _ _ _ A Ma X), (each_term _ _ _ _ B Mb Y).
    destruct (product_results has_fma p q e f x y) as (Checks & ? & ? & ?); auto; cbn [products]; rewrite Checks, Found.
    eexists; repeat split; auto; [cbn [length]; lia | rewrite !mass_cons; cbn [map total fold_right size]; fold total; lra]. }
  destruct (Parts _ (incl_refl _)) as (parts & Found & On & Length & Mass); unfold times; rewrite Found.
  replace (total _) with (mass a * mass b) in Mass.
  2: { clear; induction b as [|y rest IH]; cbn [list_prod]; [unfold mass; simpl; ring|]; rewrite mass_cons, Rmult_plus_distr_l, IH.
       generalize (list_prod rest a); clear; intros others; induction a as [|x a IH]; [unfold mass; simpl; ring|].
       rewrite mass_cons; cbn [map app total fold_right size]; fold total; rewrite <- IH; ring. }
  generalize (Rmult_le_pos _ _ (mass_positive a) (mass_positive b)); intros.
  eapply results_more; [apply (sum_results _ [] 0 parts ((1 + 2 * u) * most)); auto; [now repeat constructor | now apply products_keep in Found | ..] | lra].
  - rewrite Length, prod_length, !Nat2Z.inj_mul, !mult_IZR; generalize (few_terms _ _ A) (few_terms _ _ B); simpl; nra.
  - change 999%Z with (998 + 1)%Z; rewrite twice; change (mass []) with 0; lra.
Qed.

Lemma plus_results q a b s most : expands a s -> all_finite b -> count b <= 2098 -> Forall (on q) a -> Forall (on q) b ->
  mass a + mass b <= most <= pow2 998 -> results q (plus a b) ((1 + / 8192) * most).
Proof.
  intros A B Few Qa Qb Room; generalize (mass_positive a) (mass_positive b); intros.
  eapply results_more; [apply (sum_results q (rev a) s (rev b) most); rewrite ?rev_involutive, ?mass_rev, ?rev_length; auto using Forall_rev|]; try lra.
  - now apply Forall_rev.
  - change 999%Z with (998 + 1)%Z; rewrite twice; lra.
Qed.

(** * Formulas *)

Section Formulas.

Variables (has_fma : bool) (inputs : list ieee) (reach : Z).
Hypothesis reach_positive : (0 <= reach)%Z.
Hypothesis inputs_in_range : forall i, on (- reach) (input inputs i) /\ under reach (input inputs i).
Hypothesis inputs_are_finite : all_finite inputs.

Notation K := (1 + / 8192).

Definition is_modest (g : formula) := constants_fit 53 g = true /\
  (Z.of_nat (size g) <= 4096 /\ weight g < 2 ^ 48 /\ Z.of_nat (degree g) <= 12 /\ reach * Z.of_nat (degree g) <= 900)%Z.

Definition cap (n : nat) (g : formula) := K ^ n * (IZR (weight g) * pow2 ((reach + 1) * Z.of_nat (degree g))).

Lemma cap_is_small n g : is_modest g -> (n <= size g)%nat -> cap n g <= pow2 (49 + (reach + 1) * Z.of_nat (degree g)) <= pow2 998.
Proof.
  intros (_ & Size & Weight%IZR_lt & Degree) N; split; [|apply bpow_le; lia]; unfold cap; rewrite bpow_plus, <- Rmult_assoc.
  apply Rmult_le_compat_r; [apply bpow_ge_0|]; assert (Few : INR n <= 4096) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  generalize (bernoulli (/ 8192) n ltac:(lra)) (pow_le K n ltac:(lra)) (IZR_le _ _ (weight_ge_1 g)); intros.
  assert (K ^ n <= 2) by nra; simpl in *; nra.
Qed.

Lemma caps_add a b g : weight g = (weight a + weight b)%Z -> degree g = Nat.max (degree a) (degree b) ->
  cap (size a) a + cap (size b) b <= cap (size a + size b) g.
Proof.
  intros Weight Degree; unfold cap; rewrite Weight, plus_IZR, Rmult_plus_distr_r, Rmult_plus_distr_l.
  generalize (IZR_le _ _ (weight_ge_1 a)) (IZR_le _ _ (weight_ge_1 b)); intros.
  apply Rplus_le_compat; (apply Rmult_le_compat; [apply pow_le; lra | apply Rmult_le_pos; [lra | apply bpow_ge_0] | apply Rle_pow; [lra | lia] |]);
    (apply Rmult_le_compat_l; [lra | apply bpow_le; nia]).
Qed.

Lemma expansion_results g : is_modest g -> results (- reach * Z.of_nat (degree g)) (expansion has_fma inputs g) (cap (size g) g).
Proof.
  assert (Step : forall n g, cap (S n) g = K * cap n g) by (intros; unfold cap; simpl; ring).
  assert (Finer : forall p q terms, (p <= q)%Z -> Forall (on q) terms -> Forall (on p) terms) by (intros p q terms Le; apply Forall_impl; intros a; now apply multiple_finer).
  induction g as [[i | i j | n] | a A b B | a A b B | a A b B]; intros Modest; cbn [expansion size]; rewrite Step.
  1, 2: assert (Cap := cap_is_small 0 _ Modest ltac:(lia)); destruct (inputs_in_range i) as (Oi & Fi & Si); unfold cap in *; cbn [degree weight pow] in *;
    change (Z.of_nat 1) with 1%Z in *; rewrite !Z.mul_1_r, twice in *; generalize (bpow_gt_0 radix2 reach); intros.
  1: eexists; repeat split; auto using on_push; rewrite mass_push; change (mass []) with 0; lra.
  1: { destruct (inputs_in_range j) as (Oj & Fj & Sj); apply plus_results with (reals inputs i); auto using on_push, on_opp, single_expands, input_holds.
       - repeat constructor; now rewrite is_finite_Bopp.
       - simpl; lra.
       - rewrite mass_push, mass_cons, B2R_Bopp, Rabs_Ropp; change (mass []) with 0; lra. }
  1: { destruct (constant_holds n) as [_ Value]; [apply Z.ltb_lt, Modest|]; unfold cap; cbn [degree weight]; rewrite !Z.mul_0_r; eexists; repeat split.
       - apply on_push; auto; exists n; rewrite Value; simpl; ring.
       - rewrite mass_push, Value, <- abs_IZR; change (mass []) with 0; generalize (IZR_le _ _ (Z.le_max_l (Z.abs n) 1)) (IZR_le _ _ (Z.abs_nonneg n)); simpl; lra. }
  all: assert (Cap := cap_is_small (size a + size b) _ Modest ltac:(simpl; lia)); assert (Parts : is_modest a /\ is_modest b) by
    (generalize (weight_ge_1 a) (weight_ge_1 b); destruct Modest as [[]%andb_prop Limits]; cbn [size weight degree] in Limits; repeat split; auto; nia);
    destruct Parts as [Ma Mb], (A Ma) as (left & Fa & Oa & Sa), (B Mb) as (right & Fb & Ob & Sb); rewrite Fa, Fb;
    apply expansion_is_exact in Fa, Fb; try apply Ma; try apply Mb; auto; generalize (few_terms _ _ Fb); intros [_ Few].
  - eapply plus_results; eauto; [apply Fb | revert Oa; apply Finer; cbn [degree]; nia | revert Ob; apply Finer; cbn [degree]; nia|].
    generalize (caps_add a b (Add a b) eq_refl eq_refl); lra.
  - eapply plus_results; rewrite ?map_length, ?mass_opp; eauto; [apply negated, Fb | revert Oa; apply Finer; cbn [degree]; nia | ..].
    + apply Forall_map, (Forall_impl _ (on_opp _)); revert Ob; apply Finer; cbn [degree]; nia.
    + generalize (caps_add a b (Sub a b) eq_refl eq_refl); lra.
  - cbn [degree]; rewrite Nat2Z.inj_add, Z.mul_add_distr_l; destruct (cap_is_small _ a Ma (le_n _)) as [Ca _], (cap_is_small _ b Mb (le_n _)) as [Cb _].
    eapply times_results; [| exact Fa | exact Fb | exact Oa | exact Ob | exact (Rle_trans _ _ _ Sa Ca) | exact (Rle_trans _ _ _ Sb Cb) | split; [|lra]].
    + destruct Modest as [_ Limits]; cbn [degree] in Limits; nia.
    + eapply Rle_trans; [apply Rmult_le_compat; eauto using mass_positive | right]; unfold cap; cbn [weight degree].
      rewrite Nat2Z.inj_add, Z.mul_add_distr_l, bpow_plus, pow_add, mult_IZR; ring.
Qed.

End Formulas.

Theorem expansions_have_room has_fma f inputs others : is_predicate f = true -> all_finite inputs ->
  rescaled f inputs = Some others -> in_expansions has_fma others f = Some (true_sign f inputs).
Proof.
  intros Predicate Finite Scaled; destruct (rescaled_is_exact _ _ _ Predicate Finite Scaled) as [All <-], (limits f Predicate) as (_ & Fit & Limits).
  assert (Right := expansions_are_right has_fma f others Predicate All); unfold rescaled in Scaled; set (reach := (900 / _)%Z) in *.
  assert (Reach : (0 <= reach /\ reach * Z.of_nat (degree f) <= 900)%Z) by (unfold reach; Z.div_mod_to_equations; nia).
  destruct (expansion_results has_fma others reach (proj1 Reach)) with (g := f) as (terms & Found & _); auto; [|repeat split; auto; lia|].
  2: { unfold in_expansions in *; rewrite Found in *; f_equal; now apply Right. }
  set (shift := if homogeneous f then _ else _) in *; assert (Shift : (-1074 <= shift <= 1023)%Z) by (unfold shift; destruct (homogeneous f); lia).
  destruct (_ && _) eqn:Fits; [injection Scaled as <- | easy]; apply andb_prop in Fits as [Top%Z.leb_le Bottom%Z.leb_le].
  apply (every_input (fun a => on (- reach) a /\ under reach a)); [repeat split; [apply on_zero | cbn [B2R]; rewrite Rabs_R0; apply bpow_ge_0]|].
  apply Forall_map, Forall_nth; intros i other Inside; rewrite (nth_indep _ _ zero Inside); fold (input inputs i); destruct (power_holds _ Shift) as [P Power]; split.
  - eapply on_lifted; [apply lifts_mult; lift|]; rewrite Power, (units_spec _ _ (inputs_are_whole inputs i)), Rmult_assoc, <- bpow_plus.
    apply rounded_multiple, (multiple_finer _ _ _ Bottom); now eexists.
  - eapply under_rounded; [nia | apply mult_rounds; auto; now apply input_holds|]; rewrite Power.
    apply Rle_trans with (pow2 (range_top inputs + shift)); [rewrite bpow_plus; apply abs_product | now apply bpow_le].
    + apply Rlt_le, inputs_below_top, Z.le_max_l; auto.
    + rewrite Rabs_pos_eq; auto using bpow_ge_0, Rle_refl.
Qed.
