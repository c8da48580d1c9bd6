//! Positions along a Hilbert curve, by the state machine of Hamilton's "Compact Hilbert Indices".

/// A key has at most this many bits.
pub const KEY_BITS: usize = 28;

pub struct Curve<const D: usize>;

impl<const D: usize> Curve<D> {
    /// Bits of each coordinate that a key tells apart.
    pub const LEVELS: usize = KEY_BITS / D;

    /// The levels that one lookup descends.
    const STRIDE: usize = 8 / D;

    /// For a state in the high byte, and a stride of bits of each coordinate in the low: the next
    /// state, and the digits of the key.
    const STRIDES: &[u16; 32 << 8] = &{
        let (mut table, mut i) = ([0; 32 << 8], 0);
        while i < D << D << 8 {
            let (mut state, mut digits, mut level) = (i >> 8, 0, Self::STRIDE);
            while level > 0 {
                level -= 1;
                let (mut corner, mut axis) = (0, D);
                while axis > 0 {
                    axis -= 1;
                    corner = corner << 1 | i >> (axis * Self::STRIDE + level) & 1;
                }
                let (next, digit) = Self::step(state, corner);
                (state, digits) = (next, digits << D | digit);
            }
            table[i] = (state << 8 | digits) as u16;
            i += 1;
        }
        table
    };

    /// The state within one corner of a box, and that corner's place along the curve. A state is the
    /// corner at which the curve enters a box, and the axis along which it leaves.
    const fn step(state: usize, corner: usize) -> (usize, usize) {
        let (axis, entry) = (state >> D, state % (1 << D));
        let gray = Self::rotated(corner ^ entry, 2 * D - axis - 1);
        let digit = gray ^ gray >> 1 ^ gray >> 2;
        let (own_entry, own_axis) = match digit.checked_sub(1) {
            None => (0, 0),
            Some(before) => (before & !1 ^ before >> 1, (before | 1).trailing_ones() as usize),
        };
        (((axis + own_axis + 1) % D) << D | entry ^ Self::rotated(own_entry, axis + 1), digit)
    }

    const fn rotated(bits: usize, by: usize) -> usize {
        (bits << (by % D) | bits >> (D - by % D)) % (1 << D)
    }

    #[inline]
    pub fn key(cell: [u32; D]) -> u32 {
        // The last stride goes below the finest level, and its excess is dropped.
        let strides = Self::LEVELS.div_ceil(Self::STRIDE);
        let excess = strides * Self::STRIDE - Self::LEVELS;
        let (mut state, mut key) = (0, 0);
        for stride in (0..strides).rev() {
            let part = |x: u32| (x << excess >> (stride * Self::STRIDE)) % (1 << Self::STRIDE);
            let bits = cell.into_iter().fold(0, |bits, x| bits << Self::STRIDE | part(x));
            let found = u32::from(Self::STRIDES[(state | bits) as usize]);
            (state, key) = (found & 31 << 8, key << (D * Self::STRIDE) | found & 255);
        }
        key >> (D * excess)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn every_step_is_to_a_neighbour<const D: usize>() {
        let cell = |i: u32| std::array::from_fn::<u32, D, _>(|axis| i >> (4 * axis) & 15);
        let mut cells: Vec<_> = (0..1 << (4 * D)).map(cell).collect();
        cells.sort_by_key(|&cell| Curve::key(cell));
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
