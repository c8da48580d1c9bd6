//! The stages after the float. Exact work proves zero, and balls settle all else, but which of the two
//! is cheaper is not known beforehand. So they take turns, with growing budgets.

use super::ball::Ball;
use super::budget::{Budget, MAX_WORK, Result, WORK_A_STEP};
use super::plan::Plan;
use super::record::Shared;
use crate::Sign;

const FIRST_PRECISION: i64 = 128;

/// The first exact attempt gets this much work, and this much more for each step. It is enough for
/// the ties of ordinary constructions.
const FIRST_WORK: [u64; 2] = [1 << 16, 512];

/// Balls of one value, each with four times the precision of the last.
struct Balls<'a> {
    record: &'a Shared,
    precision: i64,
    budget: Budget,
}

impl<'a> Balls<'a> {
    fn new(record: &'a Shared) -> Self {
        Self { record, precision: FIRST_PRECISION, budget: Budget(MAX_WORK) }
    }

    fn next(&mut self) -> Result<Option<Ball>> {
        let (plan, precision) = (Plan::new(self.record, Some(self.precision)), self.precision);
        self.precision *= 4;
        self.budget.0 += WORK_A_STEP / 4 * plan.len();
        self.budget.write(precision as u64 / 64)?;
        plan.ball(precision, &mut self.budget)
    }

    fn next_sign(&mut self) -> Result<Option<Sign>> {
        Ok(self.next()?.and_then(|ball| ball.sign()))
    }
}

#[inline(never)]
pub fn sign(record: &Shared) -> Result<Sign> {
    let (mut plan, mut balls) = (Plan::new(record, Some(FIRST_PRECISION)), Balls::new(record));
    // Balls below show that this history has needed them before. They spare a walk through all of it.
    if plan.has_balls() {
        for _ in 0..3 {
            if let Ok(Some(sign)) = balls.next_sign() {
                return Ok(sign);
            }
        }
        plan = Plan::new(record, None);
    }
    let limit = MAX_WORK + WORK_A_STEP * plan.len();
    let mut work = FIRST_WORK[0] + FIRST_WORK[1] * plan.len();
    loop {
        if let Ok(sign) = plan.exact_sign(Budget(work)) {
            return Ok(sign);
        }
        if let Ok(Some(sign)) = balls.next_sign() {
            return Ok(sign);
        }
        if work >= limit {
            break;
        }
        work = if 64 * work > limit { limit } else { 8 * work };
    }
    loop {
        if let Some(sign) = balls.next_sign()? {
            return Ok(sign);
        }
    }
}

/// The first ball that is close enough.
pub fn approximate(record: &Shared, is_enough: impl Fn(&Ball) -> bool) -> Result<Ball> {
    let mut balls = Balls::new(record);
    loop {
        if let Some(ball) = balls.next()?.filter(&is_enough) {
            return Ok(ball);
        }
    }
}
