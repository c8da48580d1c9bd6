//! How a value was made, shared by all that were made from it.
//!
//! Making and freeing records takes longer than the arithmetic of floats, so there are few. A sum or
//! product of two floats needs none, since it is exactly a sum of two. And a record holds a chain of
//! operations, which its only owner extends in place.

use super::ball::Ball;
use super::fraction::Fraction;
use super::tower::Surd;
use alloc::sync::Arc;
use spin::mutex::SpinMutex;
use triomphe::UniqueArc;

/// With no weak references, the only owner knows that it is without an atomic write.
pub type Shared = triomphe::Arc<Record>;

/// The most operations in one record.
const LINKS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    DivideByPositive,
    DivideByNegative,
    /// Of the first operand, which is positive.
    Root,
}

/// The value of the record, or without one, exactly the sum of the floats.
#[derive(Clone, Default)]
pub struct Operand {
    pub floats: [f64; 2],
    pub record: Option<Shared>,
}

/// An operation on the chain's value so far and on its next operand.
#[derive(Clone, Copy)]
pub struct Link {
    pub op: Op,
    /// Whether the operand stands on the left.
    pub is_swapped: bool,
}

/// An exact value, with the radicands that its nested roots refer to.
pub struct Known {
    pub fraction: Fraction,
    pub radicands: Arc<[Surd]>,
}

pub enum Found {
    /// The closest approximation so far, and the precision that it was found with.
    Ball(i64, Ball),
    /// It replaces the chain.
    Known(Known),
}

#[derive(Clone)]
pub struct State {
    len: u8,
    links: [Link; LINKS],
    /// Those past the chain's end have no record.
    pub operands: [Operand; LINKS + 1],
    pub found: Option<Arc<Found>>,
}

impl State {
    const BLANK: Self = Self {
        len: 0,
        links: [Link { op: Op::Add, is_swapped: false }; LINKS],
        operands: [const { Operand { floats: [0.0; 2], record: None } }; LINKS + 1],
        found: None,
    };

    pub fn links(&self) -> &[Link] {
        &self.links[..usize::from(self.len)]
    }

    /// The old operand owns nothing, and forgetting it spares a test for that.
    #[cfg_attr(optimized, inline(always))]
    fn set(&mut self, place: usize, operand: Operand) {
        core::mem::forget(core::mem::replace(&mut self.operands[place], operand));
    }
}

pub struct Record {
    /// It is only ever locked to copy or swap a few words.
    pub state: SpinMutex<State>,
    /// The next in a list of records that have no owner left.
    next: Option<UniqueArc<Record>>,
}

impl Record {
    #[inline(never)]
    fn blank() -> UniqueArc<Self> {
        UniqueArc::new(Self { state: SpinMutex::new(State::BLANK), next: None })
    }

    pub fn of_known(known: Known) -> Shared {
        let mut record = Self::blank();
        record.state.get_mut().found = Some(Arc::new(Found::Known(known)));
        record.shareable()
    }

    /// The chain of an operand, if nothing else can see it and it has room.
    #[cfg_attr(optimized, inline(always))]
    fn open(operand: &mut Operand) -> Option<&mut State> {
        let state = Shared::get_mut(operand.record.as_mut()?)?.state.get_mut();
        (usize::from(state.len) < LINKS && state.found.is_none()).then_some(state)
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn of(op: Op, mut first: Operand, mut second: Operand) -> Option<Shared> {
        let extend = |state: &mut State, is_swapped, operand| {
            let place = usize::from(state.len);
            state.links[place] = Link { op, is_swapped };
            state.set(place + 1, operand);
            state.len += 1;
        };
        if let Some(state) = Self::open(&mut first) {
            extend(state, false, second);
            return first.record;
        }
        if let Some(state) = Self::open(&mut second) {
            extend(state, true, first);
            return second.record;
        }
        let mut record = spares::with(|spares| spares.take()).unwrap_or_else(Self::blank);
        let state = record.state.get_mut();
        (state.len, state.links[0]) = (1, Link { op, is_swapped: false });
        state.set(0, first);
        state.set(1, second);
        Some(record.shareable())
    }

    /// Drops a reference. If it was the last, the record's memory is kept for the next one.
    #[cfg_attr(optimized, inline(always))]
    pub fn release(record: Shared) {
        if let Some(record) = Self::last(record) {
            Self::recycle(record);
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn last(record: Shared) -> Option<UniqueArc<Self>> {
        Shared::try_unique(record).map_or_else(Shared::into_unique, Some)
    }

    /// A history may be millions of records deep, so this keeps a list and does not recurse.
    #[inline(never)]
    fn recycle(record: UniqueArc<Self>) {
        let mut pending = Some(record);
        spares::with(|spares| {
            while let Some(mut record) = pending.take() {
                let mut next = record.next.take();
                let state = record.state.get_mut();
                state.found = None;
                for operand in &mut state.operands {
                    if let Some(mut below) = operand.record.take().and_then(Self::last) {
                        core::mem::forget(core::mem::replace(&mut below.next, next));
                        next = Some(below);
                    }
                }
                spares.give(record);
                pending = next;
            }
        });
    }

    /// Keeps the exact value, and lets go of the records below.
    pub fn remember(&self, known: Known) {
        let mut state = State { found: Some(Arc::new(Found::Known(known))), ..State::BLANK };
        core::mem::swap(&mut *self.state.lock(), &mut state);
    }

    pub fn remember_ball(&self, precision: i64, ball: Ball) {
        let mut new = Some(Arc::new(Found::Ball(precision, ball)));
        let mut state = self.state.lock();
        if state
            .found
            .as_deref()
            .is_none_or(|old| matches!(old, Found::Ball(bits, _) if *bits < precision))
        {
            core::mem::swap(&mut state.found, &mut new);
        }
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        let operands = &mut self.state.get_mut().operands;
        operands.iter_mut().filter_map(|operand| operand.record.take()).for_each(Self::release);
    }
}

/// Blank records, a few for each thread. Without them, half the time goes to the allocator.
mod spares {
    use super::{Record, UniqueArc};
    use core::cell::Cell;

    #[cfg(feature = "std")]
    const MOST: usize = 256;

    pub struct Spares {
        first: Cell<Option<UniqueArc<Record>>>,
        room: Cell<usize>,
    }

    impl Spares {
        const fn new(room: usize) -> Self {
            Self { first: Cell::new(None), room: Cell::new(room) }
        }

        #[cfg_attr(optimized, inline(always))]
        pub fn take(&self) -> Option<UniqueArc<Record>> {
            let mut record = self.first.take()?;
            core::mem::forget(self.first.replace(record.next.take()));
            self.room.set(self.room.get() + 1);
            Some(record)
        }

        #[cfg_attr(optimized, inline(always))]
        pub fn give(&self, mut record: UniqueArc<Record>) {
            if let Some(room) = self.room.get().checked_sub(1) {
                self.room.set(room);
                core::mem::forget(core::mem::replace(&mut record.next, self.first.take()));
                core::mem::forget(self.first.replace(Some(record)));
            }
        }
    }

    /// There are none without `std`, or while the thread ends.
    #[cfg_attr(optimized, inline(always))]
    pub fn with<T>(mut work: impl FnMut(&Spares) -> T) -> T {
        #[cfg(feature = "std")]
        {
            std::thread_local!(static SPARES: Spares = const { Spares::new(MOST) });
            if let Ok(result) = SPARES.try_with(&mut work) {
                return result;
            }
        }
        work(&Spares::new(0))
    }
}
