//! How a value was made, shared by all that were made from it.

use super::ball::Ball;
use super::fraction::Fraction;
use super::tower::Surd;
use alloc::sync::Arc;
use alloc::vec::Vec;
use spin::mutex::SpinMutex;
use triomphe::UniqueArc;

/// With no weak references, the last owner knows that it is the last without an atomic write.
pub type Shared = triomphe::Arc<Record>;

/// Records up to this high are dropped by plain recursion, which is quicker.
const SHALLOW: u32 = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    /// The divisor is not zero, and this is its sign.
    Divide {
        is_negative: bool,
    },
    /// Of the first operand, which is positive.
    Root,
}

#[derive(Clone)]
pub enum Operand {
    Float(f64),
    Record(Shared),
}

/// An exact value, with the radicands that its roots refer to.
pub struct Known {
    pub fraction: Fraction,
    pub radicands: Arc<[Surd]>,
}

#[derive(Clone)]
pub enum Recipe {
    Step(Op, [Operand; 2]),
    Known(Arc<Known>),
}

#[derive(Clone)]
pub struct State {
    pub recipe: Recipe,
    /// The closest approximation so far, and the precision that it was found with.
    pub ball: Option<Arc<(i64, Ball)>>,
}

pub struct Record {
    /// It is only ever locked to copy or swap a few words.
    pub state: SpinMutex<State>,
    /// At least the length of the longest chain of records below.
    height: u32,
}

impl Record {
    #[inline]
    pub fn new(recipe: Recipe) -> Shared {
        let height = |operand: &Operand| match operand {
            Operand::Float(_) => 0,
            Operand::Record(record) => record.height.saturating_add(1),
        };
        let height = match &recipe {
            Recipe::Step(_, [a, b]) => height(a).max(height(b)),
            Recipe::Known(_) => 0,
        };
        let mut record = spares::take().unwrap_or_else(|| UniqueArc::new(Self::blank()));
        (record.state.get_mut().recipe, record.height) = (recipe, height);
        record.shareable()
    }

    #[inline]
    const fn blank() -> Self {
        let recipe = Recipe::Step(Op::Add, [Operand::Float(0.0), Operand::Float(0.0)]);
        Self { state: SpinMutex::new(State { recipe, ball: None }), height: 0 }
    }

    /// Drops a reference. If it was the last, the record's memory is kept for the next one.
    pub fn release(record: Shared) {
        let Ok(mut record) = Shared::try_unique(record) else { return };
        if record.height > SHALLOW {
            return;
        }
        let state = record.state.get_mut();
        state.ball = None;
        match &mut state.recipe {
            Recipe::Step(_, operands) => {
                for operand in operands {
                    if let Operand::Record(below) = core::mem::replace(operand, Operand::Float(0.0))
                    {
                        Self::release(below);
                    }
                }
            }
            Recipe::Known(_) => *record = Self::blank(),
        }
        spares::give(record);
    }

    /// Keeps the exact value, and lets go of the records below.
    pub fn remember(&self, known: Known) {
        let mut recipe = Recipe::Known(Arc::new(known));
        core::mem::swap(&mut self.state.lock().recipe, &mut recipe);
    }

    pub fn remember_ball(&self, precision: i64, ball: Ball) {
        let mut new = Some(Arc::new((precision, ball)));
        let mut state = self.state.lock();
        if state.ball.as_ref().is_none_or(|old| old.0 < precision) {
            core::mem::swap(&mut state.ball, &mut new);
        }
    }

    /// Moves its high operands onto `pending`, so that dropping it goes only so deep.
    fn take_apart(&mut self, pending: &mut Vec<Shared>) {
        if let Recipe::Step(_, operands) = &mut self.state.get_mut().recipe {
            for operand in operands {
                if let Operand::Record(record) = core::mem::replace(operand, Operand::Float(0.0)) {
                    pending.extend((record.height > SHALLOW).then_some(record));
                }
            }
        }
        self.height = 0;
    }

    #[inline(never)]
    fn drop_high(&mut self) {
        let mut pending = Vec::new();
        self.take_apart(&mut pending);
        while let Some(record) = pending.pop() {
            if let Some(mut record) = Shared::into_unique(record) {
                record.take_apart(&mut pending);
            }
        }
    }
}

impl Drop for Record {
    #[inline]
    fn drop(&mut self) {
        if self.height > SHALLOW {
            self.drop_high();
        }
    }
}

/// Blank records, a few for each thread. Without them, half the time goes to the allocator.
#[cfg(feature = "std")]
mod spares {
    use super::{Record, UniqueArc, Vec};
    use core::cell::RefCell;

    const MOST: usize = 256;

    std::thread_local! {
        static SPARES: RefCell<Vec<UniqueArc<Record>>> = const { RefCell::new(Vec::new()) };
    }

    #[inline]
    pub fn take() -> Option<UniqueArc<Record>> {
        SPARES.try_with(|spares| spares.borrow_mut().pop()).ok()?
    }

    /// While the thread ends, the record is just dropped.
    #[inline]
    pub fn give(record: UniqueArc<Record>) {
        _ = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            if spares.len() < MOST {
                spares.push(record);
            }
        });
    }
}

#[cfg(not(feature = "std"))]
mod spares {
    use super::{Record, UniqueArc};

    pub fn take() -> Option<UniqueArc<Record>> {
        None
    }

    pub fn give(_: UniqueArc<Record>) {}
}
