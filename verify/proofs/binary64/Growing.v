(** The expansion stage as it runs. Where a step overflows, or a product is under 2^-968, this gives
    up, and the Rust redoes the step in integers. [Reach.v] shows that its range allows neither. *)

From Coq Require Import Reals Lra Lia List ZArith Bool Psatz.
From Flocq Require Import Core BinarySingleNaN Pff2Flocq.
Require Import Sums Formula Filter Pairs Lattice Expansions Canonical Overflow Binary64 DoubleWords.
Import ListNotations.
Open Scope R_scope.

Notation "'try' x <- a ; b" := (match a with Some x => b | None => None end) (at level 200, x name, right associativity).

Definition push (term : ieee) (rest : list ieee) := if is_zero term then rest else term :: rest.

(** Smallest first. *)
Fixpoint carry_through (terms : list ieee) (carry : ieee) : option (list ieee) :=
  match terms with
  | [] => Some (push carry [])
  | term :: rest =>
    let error := sum_error carry term in
    if is_finite error then try later <- carry_through rest (carry ⊕ term); Some (push error later) else None
  end.

(** Largest first. *)
Fixpoint settle (pending : ieee) (terms : list ieee) : option (list ieee) :=
  match terms with
  | [] => Some (push pending [])
  | term :: rest =>
    let sum := pending ⊕ term in let error := term ⊖ (sum ⊖ pending) in
    if is_zero error then settle sum rest else
    let neighbour := sum ⊕ (error ⊕ error) in
    if is_finite neighbour then
      if Beqb (neighbour ⊖ sum) (error ⊕ error) && match rest with [] => false | next :: _ => eqb (Bltb next zero) (Bltb error zero) end
      then option_map (cons neighbour) (settle (Bopp error) rest) else option_map (cons sum) (settle error rest)
    else None
  end.

Definition compressed (growing : list ieee) := settle zero (rev growing).

Definition grown (growing : list ieee) (addend : ieee) :=
  if is_zero addend then Some growing else
  if (length growing =? 60)%nat then try terms <- compressed growing; carry_through (rev terms) addend else carry_through growing addend.

Fixpoint grown_by (growing addends : list ieee) :=
  match addends with [] => Some growing | addend :: rest => try growing <- grown growing addend; grown_by growing rest end.

Definition plus (a b : list ieee) := try sum <- grown_by (rev a) (rev b); compressed sum.

Section Stage.

Variables (has_fma : bool) (inputs : list ieee).

Fixpoint products (pairs : list (ieee * ieee)) : option (list ieee) :=
  match pairs with
  | [] => Some []
  | (factor, term) :: rest =>
    let (product, error) := (term ⊗ factor, product_error has_fma term factor) in
    if is_finite product && is_finite error && Bltb (power_of_two (-968)) (Babs product)
    then try later <- products rest; Some (error :: product :: later) else None
  end.

Definition times (a b : list ieee) := try parts <- products (list_prod b a); try product <- grown_by [] parts; compressed product.

Fixpoint expansion (f : formula) : option (list ieee) :=
  match f with
  | Leaf (Input i) => Some (push (input inputs i) [])
  | Leaf (Difference i j) => plus (push (input inputs i) []) [Bopp (input inputs j)]
  | Leaf (Constant n) => Some (push (constant n) [])
  | Add a b => try a <- expansion a; try b <- expansion b; plus a b
  | Sub a b => try a <- expansion a; try b <- expansion b; plus a (map Bopp b)
  | Mul a b => try a <- expansion a; try b <- expansion b; times a b
  end.

Definition in_expansions (f : formula) :=
  try terms <- expansion f; Some match terms with [] => Eq | first :: _ => sign_of first end.

End Stage.

(** * Its proof *)

Notation values := (map (@B2R 53 1024)).

Lemma values_are_floats terms : Forall is_float (values terms).
Proof. apply Forall_map, Forall_forall; auto. Qed.

Lemma push_spec term rest : finite term -> all_finite rest ->
  all_finite (push term rest) /\ values (push term rest) = cons_nonzero (B2R term) (values rest).
Proof.
  intros T Rest; unfold push, cons_nonzero; destruct (is_zero term) eqn:Zero, Req_EM_T; try (now repeat constructor).
  - now apply is_zero_holds in Zero as [].
  - now apply is_not_zero in Zero.
Qed.

Lemma carry_through_lifts terms : all_finite terms -> forall carry result, finite carry -> carry_through terms carry = Some result ->
  all_finite result /\ values result = grow (-1074) 53 (values terms) (B2R carry).
Proof.
  induction 1 as [|term rest T _ IH]; intros carry result C; cbn [carry_through map]; [intros [= <-]; now apply push_spec; [|constructor]|].
  destruct (is_finite (sum_error _ _)) eqn:E; [|easy]; destruct (carry_through _ _) as [later|] eqn:Later; intros [= <-].
  destruct (finite_plus _ _ E) as [[_ [S _]%finite_minus]%finite_minus _], (IH _ _ S Later) as [F Same], (push_spec _ _ E F) as [G ->].
  destruct (grow_step (-1074) 53 eq_refl ltac:(lia) (B2R term) (values rest) (B2R carry)) as [-> _]; auto.
  rewrite Same, (sum_error_lifts carry term (B2R carry) (B2R term)), (lifts_plus carry term (B2R carry) (B2R term)); now auto.
Qed.

Lemma rounds_equal t a b : rounds 53 1024 t a -> finite b -> Beqb a b = Req_bool (rnd t) (B2R b).
Proof.
  intros [(A & Value & _) | [[s ->] Large]] B; [now rewrite Beqb_correct, Value|].
  rewrite Req_bool_false; [now destruct s, b as [| | | []]|].
  intros Same; change (pow2 1024 <= Rabs (rnd t)) in Large; generalize (abs_B2R_lt_emax _ _ b); rewrite <- Same; lra.
Qed.

Lemma settle_lifts terms : all_finite terms -> forall pending result, finite pending -> settle pending terms = Some result ->
  all_finite result /\ values result = compress (-1074) 53 (B2R pending) (values terms).
Proof.
  induction 1 as [|term rest T Rest IH]; intros pending result P; cbn [settle compress map]; [intros [= <-]; now apply push_spec; [|constructor]|].
  set (sum := pending ⊕ term); set (error := term ⊖ _); set (twice := error ⊕ error); set (neighbour := sum ⊕ twice).
  assert (Sum : lifts sum (rnd (B2R pending + B2R term))) by lift.
  assert (Error : lifts error (fast_error (-1074) 53 (B2R pending) (B2R term))) by lift.
  destruct (is_zero error) eqn:Zero.
  { apply is_zero_holds in Zero as [E Zero]; destruct (finite_minus _ _ E) as [_ [S _]%finite_minus].
    rewrite <- Error, <- Sum, Req_bool_true by auto; auto. }
  destruct (is_finite neighbour) eqn:N; [|easy]; destruct (finite_plus _ _ N) as [S W], (finite_plus _ _ W) as [E _].
  rewrite <- (Error E), <- (Sum S), Req_bool_false by auto using is_not_zero.
  rewrite <- (lifts_plus error error _ _ (lifts_itself _) (lifts_itself _) W); fold twice.
  rewrite <- (lifts_plus sum twice _ _ (lifts_itself _) (lifts_itself _) N); fold neighbour.
  rewrite (rounds_equal _ _ _ (minus_rounds 53 1024 neighbour sum N S) W).
  replace (same_side _ _) with (match rest with [] => false | next :: _ => eqb (Bltb next zero) (Bltb error zero) end)
    by (destruct Rest; auto; now rewrite !Bltb_correct).
  destruct (_ && _), (settle _ rest) as [later|] eqn:Later; intros [= <-];
    apply IH in Later as [F Same]; rewrite ?is_finite_Bopp; auto; rewrite ?B2R_Bopp in Same; cbn [map]; rewrite Same; now repeat constructor.
Qed.

(** Terms with this sum that do not overlap, largest first. *)
Definition expands (terms : list ieee) (t : R) := all_finite terms /\ descending (values terms) /\ total (values terms) = t.

Lemma compressed_keeps growing t terms : expands (rev growing) t -> compressed growing = Some terms -> expands terms t.
Proof.
  intros (F & Apart & <-) [G Same]%settle_lifts; auto; unfold expands; rewrite Same.
  destruct (compress_is_canonical (-1074) 53 eq_refl ltac:(lia) _ (values_are_floats _) Apart 0) as [C%canonical_descends Total];
    auto using generic_format_0; try lia.
  - right; exists (mag radix2 (hd 0 (values (rev growing)))); split; [apply bpow_mag_gt | exists 0%Z; ring].
  - cbn [B2R]; rewrite Total; intuition lra.
Qed.

Lemma carry_through_keeps growing t addend result : expands (rev growing) t -> finite addend -> carry_through growing addend = Some result ->
  expands (rev result) (t + B2R addend).
Proof.
  unfold expands, descending; rewrite !map_rev, !rev_involutive, !total_rev; intros (F%Forall_rev & Apart & <-) A.
  rewrite rev_involutive in F; intros [G ->]%carry_through_lifts; auto; repeat split; [now apply Forall_rev | ..].
  - apply grow_keeps_apart; auto using values_are_floats; lia.
  - apply grow_keeps_sum; auto using values_are_floats; lia.
Qed.

Lemma grown_by_keeps addends : all_finite addends -> forall growing t result, expands (rev growing) t ->
  grown_by growing addends = Some result -> expands (rev result) (t + total (values addends)).
Proof.
  induction 1 as [|addend rest A _ IH]; intros growing t result Start; cbn [grown_by]; [intros [= <-]; simpl; now rewrite Rplus_0_r|].
  destruct (grown _ _) as [next|] eqn:Next; [|easy]; cbn [map total fold_right]; rewrite <- Rplus_assoc; apply IH; revert Next; unfold grown.
  destruct (is_zero addend) eqn:Zero; [apply is_zero_holds in Zero as [_ ->]; intros [= <-]; now rewrite Rplus_0_r|].
  destruct (_ =? _)%nat; [destruct (compressed _) eqn:C; [|easy]|]; apply carry_through_keeps; auto.
  rewrite rev_involutive; eauto using compressed_keeps.
Qed.

Lemma plus_keeps a b s result : expands a s -> all_finite b -> plus a b = Some result -> expands result (s + total (values b)).
Proof.
  intros A B%Forall_rev; unfold plus; destruct (grown_by _ _) eqn:Sum; [|easy]; apply compressed_keeps.
  rewrite <- total_rev, <- map_rev; apply (grown_by_keeps _ B (rev a)); now rewrite ?rev_involutive.
Qed.

Lemma large_product_is_exact has_fma a b : is_float a -> is_float b -> pow2 (-969) <= Rabs (a * b) ->
  real_error has_fma a b = a * b - rnd (a * b).
Proof. intros A B Large; destruct has_fma; [apply fused_is_exact | apply dekker_is_exact]; auto; lia. Qed.

Lemma products_keep has_fma pairs : forall parts, products has_fma pairs = Some parts ->
  all_finite parts /\ total (values parts) = total (map (fun '(a, b) => B2R a * B2R b) pairs).
Proof.
  induction pairs as [|[b a] rest IH]; cbn [products]; intros parts; [now intros [= <-]; repeat constructor|].
  destruct (_ && _) eqn:Checks; [|easy]; destruct (products _ rest) as [later|]; intros [= <-].
  apply andb_prop in Checks as [[P E]%andb_prop Large]; destruct (IH _ eq_refl) as [F Same], (power_holds (-968)) as [G Least]; [lia|].
  assert (Product : B2R (a ⊗ b) = rnd (B2R a * B2R b)) by (apply lifts_mult; auto using lifts_itself).
  apply less_spec in Large; rewrite ?is_finite_Babs; auto; rewrite Least, B2R_Babs, Product in Large.
  split; [now repeat constructor|]; cbn [map total fold_right]; fold total.
  rewrite Same, Product, (product_error_lifts has_fma a b _ _ (lifts_itself _) (lifts_itself _) E), large_product_is_exact; auto; [ring|].
  apply Rle_trans with (pow2 (-968)); [now apply bpow_le|]; apply Rnot_lt_le; intros Small%Rlt_le%rnd_within; [lra | now apply power_is_float].
Qed.

Lemma total_of_products (a b : list ieee) :
  total (map (fun '(a, b) => B2R a * B2R b) (list_prod b a)) = total (values a) * total (values b).
Proof.
  induction b as [|factor rest IH]; cbn [list_prod]; [simpl; ring|]; cbn [map total fold_right]; fold total.
  rewrite Rmult_plus_distr_l, <- IH; generalize (list_prod rest a); clear; intros others.
  induction a as [|term a IH]; simpl; [|rewrite IH]; ring.
Qed.

Lemma single_expands a t : holds a t -> expands (push a []) t.
Proof.
  intros [A <-]; destruct (push_spec a [] A (Forall_nil _)) as [F Same]; unfold expands; rewrite Same, total_cons_nonzero.
  repeat split; auto; [|simpl; ring]; unfold cons_nonzero; destruct Req_EM_T; [easy|]; now apply descending_cons; repeat constructor.
Qed.

Lemma negated terms : all_finite terms -> all_finite (map Bopp terms) /\ total (values (map Bopp terms)) = - total (values terms).
Proof.
  induction 1 as [|a rest A _ [F Same]]; simpl; [split; [constructor | ring]|].
  rewrite Same, B2R_Bopp; split; [constructor; now rewrite ?is_finite_Bopp | ring].
Qed.

Theorem expansion_is_exact has_fma inputs f : all_finite inputs -> constants_fit 53 f = true ->
  forall terms, expansion has_fma inputs f = Some terms -> expands terms (exact (reals inputs) f).
Proof.
  intros Finite; induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; cbn [expansion Formula.exact constants_fit]; intros Fit terms.
  4-6: apply andb_prop in Fit as [Fa Fb]; destruct (expansion _ _ a) as [left|]; [|easy]; destruct (expansion _ _ b) as [right|]; [|easy];
    specialize (A Fa _ eq_refl); destruct (B Fb _ eq_refl) as (F & _ & <-).
  - intros [= <-]; now apply single_expands, input_holds.
  - destruct (negated [input inputs j]) as [F Opposite]; [repeat constructor; now apply input_holds|].
    intros Sum%(plus_keeps _ _ (reals inputs i)); auto using single_expands, input_holds.
    simpl in Sum; now rewrite B2R_Bopp, Rplus_0_r in Sum.
  - intros [= <-]; now apply single_expands, constant_holds, Z.ltb_lt.
  - now apply plus_keeps.
  - destruct (negated right F) as [G Opposite]; unfold Rminus; rewrite <- Opposite; now apply plus_keeps.
  - unfold times; destruct (products _ _) as [parts|] eqn:Parts; [|easy]; destruct (grown_by _ _) eqn:Grown; [|easy]; apply compressed_keeps.
    apply products_keep in Parts as [G Total]; destruct A as (_ & _ & <-); rewrite <- total_of_products, <- Total, <- (Rplus_0_l (total _)).
    apply (grown_by_keeps _ G []); auto; repeat constructor.
Qed.

Theorem expansions_are_right has_fma f inputs : is_predicate f = true -> all_finite inputs ->
  never_wrong f inputs (in_expansions has_fma inputs f).
Proof.
  intros (_ & Fit & _)%limits Finite sign; unfold in_expansions, true_sign; destruct (expansion _ _ _) as [terms|] eqn:E; intros [= <-].
  apply expansion_is_exact in E as (F & Apart & <-); auto; destruct F; [symmetry; now apply Rcompare_Eq|].
  now apply shares_sign, first_term_has_the_sign.
Qed.
