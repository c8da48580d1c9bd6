//! Positions along a Hilbert curve, by the state machine of Hamilton's "Compact Hilbert Indices".

/// A key has at most this many bits.
pub const KEY_BITS: usize = 28;

pub struct Curve<const D: usize> {
    /// For a state and one bit of each coordinate: the next state, and the digit of the key.
    steps: [u8; 256],
    /// Seven bits, moved `D` places apart.
    spread: [u32; 128],
}

impl<const D: usize> Curve<D> {
    /// Bits of each coordinate that a key tells apart.
    pub const LEVELS: usize = KEY_BITS / D;

    /// A state is the corner at which the curve enters a box, and the axis along which it leaves.
    pub fn new() -> Self {
        let gray = |i: usize| i ^ i >> 1;
        let rotate = |bits: usize, by: usize| (bits << (by % D) | bits >> (D - by % D)) % (1 << D);
        let mut steps = [0; 256];
        for state in 0..D << D {
            let (axis, entry) = (state >> D, state % (1 << D));
            for digit in 0..1usize << D {
                let (own_entry, own_axis) = match digit {
                    0 => (0, 0),
                    _ => (gray((digit - 1) & !1), ((digit - 1) | 1).trailing_ones() as usize),
                };
                let next = ((axis + own_axis + 1) % D) << D | (entry ^ rotate(own_entry, axis + 1));
                steps[state << D | (entry ^ rotate(gray(digit), axis + 1))] =
                    (next << D | digit) as u8;
            }
        }
        let spread =
            std::array::from_fn(|bits| (0..7).map(|i| (bits as u32 >> i & 1) << (D * i)).sum());
        Self { steps, spread }
    }

    #[inline]
    pub fn key(&self, cell: [u32; D]) -> u32 {
        let spread = |coordinate: u32| {
            self.spread[coordinate as usize % 128]
                | self.spread[coordinate as usize / 128 % 128] << (7 * D)
        };
        let interleaved =
            cell.into_iter().fold(0, |bits, coordinate| bits << 1 | spread(coordinate));
        let (mut state, mut key, digit_mask) = (0u8, 0, (1u8 << D) - 1);
        for level in (0..Self::LEVELS).rev() {
            let step =
                self.steps[usize::from(state | (interleaved >> (D * level)) as u8 & digit_mask)];
            (state, key) = (step & !digit_mask, key << D | u32::from(step & digit_mask));
        }
        key
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn every_step_is_to_a_neighbour<const D: usize>() {
        let cell = |i: u32| std::array::from_fn::<u32, D, _>(|axis| i >> (4 * axis) & 15);
        let (curve, mut cells) =
            (Curve::<D>::new(), (0..1 << (4 * D)).map(cell).collect::<Vec<_>>());
        cells.sort_by_key(|&cell| curve.key(cell));
        for pair in cells.windows(2) {
            assert_eq!((0..D).map(|axis| pair[0][axis].abs_diff(pair[1][axis])).sum::<u32>(), 1);
        }
    }

    #[test]
    fn the_curve_is_continuous() {
        every_step_is_to_a_neighbour::<2>();
        every_step_is_to_a_neighbour::<3>();
    }
}
