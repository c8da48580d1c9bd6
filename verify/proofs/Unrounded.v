(** The extra error term of [predicates/src/implicit/filters.rs]: how far a homogeneous formula moves
    when its leaves do. That the cached radii cover each leaf's move is argued there, not here. *)

From Coq Require Import Reals Lra Lia ZArith Bool Psatz.
Require Import Formula Filter.
Open Scope R_scope.

Fixpoint leaves_move (x y : nat -> R) (size move : R) (f : formula) : Prop :=
  match f with
  | Leaf (Constant _) => True
  | Leaf _ => Rabs (exact x f) <= size /\ Rabs (exact y f) <= size /\ Rabs (exact x f - exact y f) <= move * size
  | Add a b | Sub a b | Mul a b => leaves_move x y size move a /\ leaves_move x y size move b
  end.

(** The leaves move by at most [move * size]. *)
Theorem formula_moves_little x y size move f : homogeneous f = true -> leaves_move x y size move f ->
  let bound := IZR (weight f) * size ^ degree f in
  Rabs (exact x f) <= bound /\ Rabs (exact y f) <= bound /\ Rabs (exact x f - exact y f) <= INR (degree f) * move * bound.
Proof.
  cbv zeta; induction f as [[i | i j | n] | a A b B | a A b B | a A b B]; cbn [homogeneous leaves_move weight degree];
    rewrite ?andb_true_iff, ?Nat.eqb_eq; try (simpl; lra).
  1: { intros _ _; simpl; rewrite Rminus_diag_eq, Rabs_R0, <- abs_IZR by easy.
       generalize (IZR_le _ _ (Z.le_max_l (Z.abs n) 1)); lra. }
  1, 2: intros ((Ha & Hb) & Same) [La Lb]; specialize (A Ha La); specialize (B Hb Lb);
    rewrite Same, Nat.max_id, plus_IZR in *; cbn [exact];
    destruct A as (A1%Raux.Rabs_le_inv & A2%Raux.Rabs_le_inv & A3%Raux.Rabs_le_inv),
      B as (B1%Raux.Rabs_le_inv & B2%Raux.Rabs_le_inv & B3%Raux.Rabs_le_inv); repeat split; apply Rabs_le; lra.
  intros [Ha Hb] [La Lb]; destruct (A Ha La) as (A1 & A2 & A3), (B Hb Lb) as (B1 & B2 & B3).
  generalize (abs_product _ _ _ _ A1 B1) (abs_product _ _ _ _ A2 B2) (abs_product _ _ _ _ A1 B3) (abs_product _ _ _ _ A3 B2).
  intros P%Raux.Rabs_le_inv Q%Raux.Rabs_le_inv S%Raux.Rabs_le_inv T%Raux.Rabs_le_inv.
  cbn [exact]; rewrite mult_IZR, pow_add, plus_INR; repeat split; apply Rabs_le; lra.
Qed.
