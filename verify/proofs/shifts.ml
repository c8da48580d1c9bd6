(* What Compare.v puts in the place of loops over bits. *)

let bit_length = Z.numbits

(* The bits that stay, the highest that goes, and whether any other that goes is set. *)
let shifted m n = (Z.shift_right m n, Z.testbit m (n - 1), Z.trailing_zeros m < n - 1)
