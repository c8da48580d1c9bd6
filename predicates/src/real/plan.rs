//! A value's records as a list of steps, each shared one once, and the two ways to work them out.

use super::ball::Ball;
use super::budget::{Budget, MAX_HELD_WORDS, Result, TooHard};
use super::dyadic::Dyadic;
use super::fraction::Fraction;
use super::rational::Rational;
use super::record::{Found, Known, Link, Op, Operand, Shared};
use super::tower::{Surd, Tower};
use crate::Sign;
use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// An exact value with roots is kept up to this many words. A longer one is slower to approximate
/// than its records are.
const MAX_KEPT_WORDS: u64 = 1024;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    /// Their sum.
    Floats([f64; 2]),
    Step(usize),
}

pub enum Work {
    Apply(Op, [Source; 2]),
    Recall(Arc<Found>),
}

struct Step {
    work: Work,
    /// Its record, if anything but one other record holds that. Results are remembered there.
    shared: Option<Shared>,
    /// The last step that reads it.
    last_use: usize,
}

/// Operands come before the steps that use them, and the last step is the value.
pub struct Plan(Vec<Step>);

impl Plan {
    /// It goes no further than records with a ball of this precision, if one is given.
    pub fn new(root: &Shared, precision: Option<i64>) -> Self {
        enum Task {
            Visit(Operand),
            Finish(Link, Option<Shared>),
        }
        let (mut steps, mut places) = (Vec::<Step>::with_capacity(48), BTreeMap::new());
        let (mut tasks, mut found) = (Vec::with_capacity(32), Vec::with_capacity(16));
        tasks.push(Task::Visit(Operand { floats: [0.0; 2], record: Some(root.clone()) }));
        while let Some(task) = tasks.pop() {
            let (work, shared) = match task {
                Task::Visit(Operand { floats, record: None }) => {
                    found.push(Source::Floats(floats));
                    continue;
                }
                Task::Visit(Operand { record: Some(record), .. }) => {
                    // One count is our own. The step holds the record, so no other takes its address.
                    let is_shared =
                        Shared::strong_count(&record) > 2 || Shared::ptr_eq(&record, root);
                    if let Some(&place) =
                        is_shared.then(|| places.get(&Shared::as_ptr(&record))).flatten()
                    {
                        found.push(Source::Step(place));
                        continue;
                    }
                    let mut state = record.state.lock().clone();
                    let mut shared = is_shared.then_some(record);
                    let is_enough = |found: &Arc<Found>| match **found {
                        Found::Ball(bits, _) => precision.is_some_and(|least| bits >= least),
                        Found::Known(_) => true,
                    };
                    let Some(recalled) = state.found.take().filter(is_enough) else {
                        for place in (0..state.links().len()).rev() {
                            tasks.push(Task::Finish(state.links()[place], shared.take()));
                            tasks
                                .push(Task::Visit(core::mem::take(&mut state.operands[place + 1])));
                        }
                        tasks.push(Task::Visit(core::mem::take(&mut state.operands[0])));
                        continue;
                    };
                    (Work::Recall(recalled), shared)
                }
                Task::Finish(Link { op, is_swapped }, shared) => {
                    let (chain, operand) = (found[found.len() - 2], found[found.len() - 1]);
                    found.truncate(found.len() - 2);
                    for source in [chain, operand] {
                        if let Source::Step(place) = source {
                            steps[place].last_use = steps.len();
                        }
                    }
                    (
                        Work::Apply(
                            op,
                            if is_swapped { [operand, chain] } else { [chain, operand] },
                        ),
                        shared,
                    )
                }
            };
            if let Some(record) = shared.as_ref().filter(|_| !tasks.is_empty()) {
                places.insert(Shared::as_ptr(record), steps.len());
            }
            found.push(Source::Step(steps.len()));
            steps.push(Step { work, shared, last_use: usize::MAX });
        }
        Self(steps)
    }

    pub fn len(&self) -> u64 {
        self.0.len() as u64
    }

    pub fn steps(&self) -> impl Iterator<Item = &Work> {
        self.0.iter().map(|step| &step.work)
    }

    pub fn has_balls(&self) -> bool {
        self.steps()
            .any(|work| matches!(work, Work::Recall(found) if matches!(**found, Found::Ball(..))))
    }

    /// Runs the steps. A value is handed over at its last use, and `None` from one ends the run.
    fn run<T: Clone>(
        &self,
        of_number: impl Fn(Dyadic) -> T,
        words: impl Fn(&T) -> u64,
        mut evaluate: impl FnMut(&Step, Option<[Cow<'_, T>; 2]>) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let (mut values, mut held) = (Vec::<Option<T>>::with_capacity(self.0.len()), 0);
        for (place, step) in self.0.iter().enumerate() {
            let value = if let Work::Apply(_, [first, second]) = step.work {
                let mut owned = |source| match source {
                    Source::Floats(floats) => Some(of_number(Dyadic::of_pair(floats))),
                    Source::Step(i) => {
                        let value =
                            values[i].take_if(|_| self.0[i].last_use == place && first != second);
                        // A shared value may have been remembered, and so still counts.
                        held -=
                            value.as_ref().filter(|_| self.0[i].shared.is_none()).map_or(0, &words);
                        value
                    }
                };
                let (a, b) = (owned(first), owned(second));
                let operand = |source, owned: Option<T>| match (source, owned) {
                    (Source::Step(i), None) => {
                        Cow::Borrowed(values[i].as_ref().expect("it is still in use"))
                    }
                    (_, owned) => Cow::Owned(owned.expect("floats have a value")),
                };
                evaluate(step, Some([operand(first, a), operand(second, b)]))?
            } else {
                evaluate(step, None)?
            };
            let Some(value) = value else { return Ok(None) };
            held += words(&value);
            if held > MAX_HELD_WORDS + 16 * self.len() {
                return Err(TooHard);
            }
            values.push(Some(value));
        }
        Ok(values.pop().flatten())
    }

    /// The exact sign, for a plan without balls.
    pub fn exact_sign(&self, budget: Budget) -> Result<Sign> {
        let (tower, mut radicands) = (&mut Tower::new(budget), Arc::<[Surd]>::default());
        let value = self.run(Fraction::of, Fraction::words, |step, operands| {
            let mut fraction = match (&step.work, operands) {
                (Work::Apply(op, _), Some([x, y])) => match *op {
                    Op::Add if y.words() > x.words() => y.into_owned().sum(&x, false, tower),
                    Op::Add | Op::Subtract => x.into_owned().sum(&y, *op == Op::Subtract, tower),
                    Op::Multiply => x.product(&y, tower),
                    Op::DivideByPositive => x.quotient(&y, false, tower),
                    Op::DivideByNegative => x.quotient(&y, true, tower),
                    Op::Root => x.root(tower),
                }?,
                (Work::Recall(found), _) => {
                    let Found::Known(known) = &**found else {
                        unreachable!("the plan has no balls")
                    };
                    let roots = &mut alloc::vec![None; known.radicands.len()];
                    return known
                        .fraction
                        .map(|part| tower.import(part, &known.radicands, roots))
                        .map(Some);
                }
                (Work::Apply(..), None) => unreachable!("an operation has operands"),
            };
            // An operation on floats is as quick to repeat as to look up.
            let is_trivial =
                matches!(step.work, Work::Apply(_, [Source::Floats(_), Source::Floats(_)]));
            let Some(record) = step.shared.as_ref().filter(|_| !is_trivial) else {
                return Ok(Some(fraction));
            };
            // What is shared is often the result of one construction and the input of the next.
            if step.last_use != usize::MAX {
                fraction = fraction.map(|part| part.map(&mut tower.budget, &Rational::tidied))?;
            }
            let is_nested = fraction.parts().any(|part| part.last_root().is_some());
            let nested = if is_nested { &tower.radicands[..] } else { &[] };
            let words = fraction.words() + nested.iter().map(Surd::words).sum::<u64>();
            if words <= MAX_KEPT_WORDS
                || fraction.parts().all(|part| matches!(part, Surd::Plain(_)))
            {
                if radicands.len() < nested.len() {
                    radicands = nested.into();
                }
                let radicands = if is_nested { radicands.clone() } else { Arc::default() };
                record.remember(Known { fraction: fraction.clone(), radicands });
            }
            Ok(Some(fraction))
        })?;
        let sign = tower.sign(&value.expect("every exact step has a value").numerator)?;
        if let (Sign::Zero, Some(Step { shared: Some(record), .. })) = (sign, self.0.last()) {
            record.remember(Known {
                fraction: Fraction::whole(Surd::ZERO),
                radicands: Arc::default(),
            });
        }
        Ok(sign)
    }

    /// `None` if this precision leaves a divisor or radicand too near zero.
    pub fn ball(&self, precision: i64, budget: &mut Budget) -> Result<Option<Ball>> {
        let of_number = |number| Ball::of(&number, precision);
        self.run(of_number, Ball::words, |step, operands| {
            let ball = match (&step.work, operands) {
                (Work::Apply(op, _), Some([x, y])) => match op {
                    Op::Add => Some(x.sum(&y, precision, budget)?),
                    Op::Subtract => Some(x.sum(&y.into_owned().negated(), precision, budget)?),
                    Op::Multiply => Some(x.product(&y, precision, budget)?),
                    Op::DivideByPositive | Op::DivideByNegative => {
                        x.quotient(&y, precision, budget)?
                    }
                    Op::Root => x.root(precision, budget)?,
                },
                (Work::Recall(found), _) => {
                    return match &**found {
                        Found::Known(known) => {
                            known.fraction.ball(&known.radicands, precision, budget)
                        }
                        Found::Ball(_, ball) => ball.clone().trimmed(precision).map(Some),
                    };
                }
                (Work::Apply(..), None) => unreachable!("an operation has operands"),
            };
            if let (Some(record), Some(ball)) = (&step.shared, &ball) {
                record.remember_ball(precision, ball.clone());
            }
            Ok(ball)
        })
    }
}
