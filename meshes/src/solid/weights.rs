//! One winding number for each operand, and how much a face changes them.

use rustc_hash::FxHashMap;

/// The operands whose numbers are not zero, in order, with those numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Winding(pub Vec<(u32, i64)>);

impl Winding {
    /// Adds `factor · other`.
    pub fn add(&mut self, other: &Self, factor: i64) {
        for &(operand, number) in other.0.iter().filter(|_| factor != 0) {
            match self.0.binary_search_by_key(&operand, |own| own.0) {
                Ok(i) if self.0[i].1 == -factor * number => _ = self.0.remove(i),
                Ok(i) => self.0[i].1 += factor * number,
                Err(i) => self.0.insert(i, (operand, factor * number)),
            }
        }
    }

    pub fn plus(&self, other: &Self, factor: i64) -> Self {
        let mut sum = self.clone();
        sum.add(other, factor);
        sum
    }
}

/// Stands for what a face adds to the winding numbers, on the way from its front to its back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weight(u32);

impl Weight {
    /// That of faces that cancel.
    pub const ZERO: Self = Self(0);

    /// That of one triangle of an operand.
    pub fn of(operand: usize) -> Self {
        Self(operand as u32 + 1)
    }

    pub fn operand(self) -> usize {
        self.0 as usize - 1
    }
}

/// In each, the first number is positive. So equal faces have equal weights, and face the same way.
#[derive(Clone)]
pub struct Weights {
    windings: Vec<Winding>,
    names: FxHashMap<Winding, Weight>,
}

impl Weights {
    pub fn new(operands: usize) -> Self {
        let units = (0..operands as u32).map(|operand| Winding(vec![(operand, 1)]));
        let windings: Vec<_> = [Winding::default()].into_iter().chain(units).collect();
        Self { names: windings.iter().cloned().zip((0..).map(Weight)).collect(), windings }
    }

    pub fn get(&self, weight: Weight) -> &Winding {
        &self.windings[weight.0 as usize]
    }

    /// The weight of a sum, and whether its face must be turned over to have it.
    pub fn name(&mut self, sum: &Winding) -> (Weight, bool) {
        let is_turned = sum.0.first().is_some_and(|first| first.1 < 0);
        let upright = Winding::default().plus(sum, if is_turned { -1 } else { 1 });
        let weight = self.names.entry(upright).or_insert_with_key(|new| {
            self.windings.push(new.clone());
            Weight(self.windings.len() as u32 - 1)
        });
        (*weight, is_turned)
    }
}
