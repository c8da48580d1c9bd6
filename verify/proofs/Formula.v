(** Formulas and the facts that propagate through them, as in [predicates/src/formula/node.rs]. *)

From Coq Require Import Reals ZArith Bool Lia.

Inductive leaf := Input (i : nat) | Difference (i j : nat) | Constant (n : Z).

Inductive formula := Leaf (l : leaf) | Add (a b : formula) | Sub (a b : formula) | Mul (a b : formula).

Fixpoint exact (x : nat -> R) (f : formula) : R :=
  match f with
  | Leaf (Input i) => x i
  | Leaf (Difference i j) => x i - x j
  | Leaf (Constant n) => IZR n
  | Add a b => exact x a + exact x b
  | Sub a b => exact x a - exact x b
  | Mul a b => exact x a * exact x b
  end%R.

Fixpoint roundings (f : formula) : nat :=
  match f with
  | Leaf (Input _) => 0
  | Leaf _ => 1
  | Add a b | Sub a b => S (Nat.max (roundings a) (roundings b))
  | Mul a b => S (roundings a + roundings b)
  end.

Fixpoint degree (f : formula) : nat :=
  match f with
  | Leaf (Constant _) => 0
  | Leaf _ => 1
  | Add a b | Sub a b => Nat.max (degree a) (degree b)
  | Mul a b => degree a + degree b
  end.

Fixpoint weight (f : formula) : Z :=
  match f with
  | Leaf (Constant n) => Z.max (Z.abs n) 1
  | Leaf _ => 1
  | Add a b | Sub a b => weight a + weight b
  | Mul a b => weight a * weight b
  end%Z.

Lemma weight_ge_1 f : (1 <= weight f)%Z.
Proof. induction f as [[]| | |]; simpl; nia. Qed.

Fixpoint homogeneous (f : formula) : bool :=
  match f with
  | Leaf _ => true
  | Add a b | Sub a b => homogeneous a && homogeneous b && (degree a =? degree b)%nat
  | Mul a b => homogeneous a && homogeneous b
  end.

(** Every constant is a float of this precision, as every [i32] is in binary64. *)
Fixpoint constants_fit (prec : Z) (f : formula) : bool :=
  match f with
  | Leaf (Constant n) => (Z.abs n <? 2 ^ prec)%Z
  | Leaf _ => true
  | Add a b | Sub a b | Mul a b => constants_fit prec a && constants_fit prec b
  end.
