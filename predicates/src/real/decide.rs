//! The rungs after the float. Exact work proves zero, and balls settle all else, but which of the two
//! is cheaper is not known beforehand. So they take turns, with growing budgets.

use super::ball::Ball;
use super::budget::{Budget, MAX_WORK, Result, WORK_A_STEP};
use super::plan::Plan;
use super::record::Shared;
use crate::Sign;
use crate::stages::{Rungs, climb};

const FIRST_PRECISION: i64 = 128;

/// The first exact attempt gets this much work, and this much more for each step. It is enough for
/// the ties of ordinary constructions.
const FIRST_WORK: [u64; 2] = [1 << 16, 1024];

pub fn first_work(plan: &Plan) -> u64 {
    FIRST_WORK[0] + FIRST_WORK[1] * plan.len()
}

/// Balls of one value, each with four times the precision of the last.
pub struct Balls<'a> {
    record: &'a Shared,
    precision: i64,
    budget: Budget,
}

impl<'a> Balls<'a> {
    pub fn new(record: &'a Shared) -> Self {
        Self { record, precision: FIRST_PRECISION, budget: Budget(MAX_WORK) }
    }

    pub fn refine(&mut self) -> Result<Option<Ball>> {
        let (plan, precision) = (Plan::new(self.record, Some(self.precision)), self.precision);
        self.precision *= 4;
        self.budget.0 += WORK_A_STEP / 4 * plan.len();
        self.budget.write(precision as u64 / 64)?;
        plan.ball(precision, &mut self.budget)
    }

    /// The first ball that is close enough.
    pub fn until(mut self, is_enough: impl Fn(&Ball) -> bool) -> Result<Ball> {
        loop {
            if let Some(ball) = self.refine()?.filter(&is_enough) {
                return Ok(ball);
            }
        }
    }
}

struct Query<'a> {
    plan: Plan,
    balls: Balls<'a>,
    negligible: i64,
}

impl Query<'_> {
    fn next_ball(&mut self) -> Result<Option<Sign>> {
        let ball = self.balls.refine()?;
        Ok(ball
            .and_then(|ball| ball.sign().or((ball.top() < self.negligible).then_some(Sign::Zero))))
    }
}

impl Rungs for Query<'_> {
    type Answer = Result<Sign>;

    /// Balls below show that this history has needed them before. They spare a walk through all of it.
    fn shortcuts(&mut self) -> Option<Result<Sign>> {
        if self.plan.has_balls() {
            if let Some(sign) = (0..3).find_map(|_| self.next_ball().ok()?) {
                return Some(Ok(sign));
            }
            self.plan = Plan::new(self.balls.record, None);
        }
        None
    }

    fn fixed_width(&mut self) -> Option<Result<Sign>> {
        self.plan.exact_sign(Budget(first_work(&self.plan))).ok().map(Ok)
    }

    fn finer_filters(&mut self) -> Option<Result<Sign>> {
        self.next_ball().ok()?.map(Ok)
    }

    fn any_width(&mut self) -> Result<Sign> {
        let (mut work, limit) = (first_work(&self.plan), MAX_WORK + WORK_A_STEP * self.plan.len());
        while work < limit {
            work = if 64 * work > limit { limit } else { 8 * work };
            // It starts from what the last attempt has remembered.
            self.plan = Plan::new(self.balls.record, None);
            if let Ok(sign) = self.plan.exact_sign(Budget(work)) {
                return Ok(sign);
            } else if let Ok(Some(sign)) = self.next_ball() {
                return Ok(sign);
            }
        }
        loop {
            if let Some(sign) = self.next_ball()? {
                return Ok(sign);
            }
        }
    }
}

/// The sign, or perhaps `Zero` for a value that is smaller than `2^negligible`.
#[inline(never)]
pub fn sign(record: &Shared, negligible: i64) -> Result<Sign> {
    climb(Query {
        plan: Plan::new(record, Some(FIRST_PRECISION)),
        balls: Balls::new(record),
        negligible,
    })
}
