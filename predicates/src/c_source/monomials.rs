//! A formula multiplied out, for the last stage in C.

use crate::formula::node::{Leaf, Op};
use crate::formula::program::Program;
use core::fmt;
use std::collections::BTreeMap;
use std::string::String;
use std::vec::Vec;

/// The inputs of each monomial, in order, and its coefficient. None is zero.
pub struct Monomials(BTreeMap<Vec<u8>, i64>);

/// The bytes of a row of text, which hold the longest monomial.
pub const ROW: usize = 104;

impl Monomials {
    #[inline]
    pub fn of(program: Program) -> Self {
        let mut all: Vec<Self> = Vec::new();
        for step in program.steps {
            let mut own = BTreeMap::new();
            let mut add = |inputs: &[u8], coefficient| {
                *own.entry(inputs.to_vec()).or_insert(0) += coefficient
            };
            let operand = |i: usize| &all[usize::from(step.operands[i])].0;
            match step.node.op {
                Op::Leaf(Leaf::Constant(n)) => add(&[], i64::from(n)),
                Op::Leaf(Leaf::Input(i)) => add(&[i as u8], 1),
                Op::Leaf(Leaf::Difference(i, j)) => {
                    add(&[i as u8], 1);
                    add(&[j as u8], -1);
                }
                Op::Add(..) | Op::Sub(..) => {
                    let sign = if matches!(step.node.op, Op::Sub(..)) { -1 } else { 1 };
                    operand(0).iter().for_each(|(inputs, &a)| add(inputs, a));
                    operand(1).iter().for_each(|(inputs, &b)| add(inputs, sign * b));
                }
                Op::Mul(..) => {
                    for (left, a) in operand(0) {
                        for (right, b) in operand(1) {
                            let mut inputs = [&left[..], right].concat();
                            inputs.sort_unstable();
                            add(&inputs, a * b);
                        }
                    }
                }
            }
            own.retain(|_, coefficient| *coefficient != 0);
            all.push(Self(own));
        }
        all.swap_remove(program.steps.len() - 1)
    }

    /// The sum of the coefficients' sizes is less than two to this power.
    #[inline]
    pub fn bits(&self) -> u32 {
        u64::BITS - self.0.values().map(|own| own.unsigned_abs()).sum::<u64>().leading_zeros()
    }
}

/// Rows of C text.
impl fmt::Display for Monomials {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = String::new();
        for (inputs, &coefficient) in &self.0 {
            let mut text = std::format!("{coefficient:+}");
            text.truncate(if coefficient.abs() == 1 { 1 } else { text.len() });
            for letter in inputs.iter().map(|input| b'A' + input) {
                match letter.is_ascii_alphabetic() {
                    true => text.push(letter.into()),
                    false => text += &std::format!("\\{letter:o}"),
                }
            }
            if row.len() + text.len() + 2 > ROW {
                writeln!(f, "    \"{}\",", core::mem::take(&mut row))?;
            }
            row += &text;
        }
        write!(f, "    \"{row};\"")
    }
}
