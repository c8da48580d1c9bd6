//! A value's records as a list of steps, each shared one once, and the two ways to work them out.

use super::ball::Ball;
use super::budget::{Budget, MAX_HELD_WORDS, Result, TooHard};
use super::dyadic::Dyadic;
use super::fraction::Fraction;
use super::record::{Known, Op, Operand, Recipe, Shared, State};
use super::tower::{Surd, Tower};
use crate::Sign;
use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// An exact value with roots is kept up to this many words. A longer one is slower to approximate
/// than its records are.
const MAX_KEPT_WORDS: u64 = 1024;

#[derive(Clone, Copy)]
enum Source {
    Float(f64),
    Step(usize),
}

enum Work {
    Apply(Op, [Source; 2]),
    Known(Arc<Known>),
    Ball(Arc<(i64, Ball)>),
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
            Finish(Op, Option<Shared>),
        }
        let (mut steps, mut places) = (Vec::<Step>::with_capacity(32), BTreeMap::new());
        let (mut tasks, mut found) = (Vec::with_capacity(32), Vec::with_capacity(16));
        tasks.push(Task::Visit(Operand::Record(root.clone())));
        while let Some(task) = tasks.pop() {
            let (work, shared) = match task {
                Task::Visit(Operand::Float(x)) => {
                    found.push(Source::Float(x));
                    continue;
                }
                Task::Visit(Operand::Record(record)) => {
                    // One count is our own. The step holds the record, so no other takes its address.
                    let is_shared =
                        Shared::strong_count(&record) > 2 || Shared::ptr_eq(&record, root);
                    if let Some(&place) =
                        is_shared.then(|| places.get(&Shared::as_ptr(&record))).flatten()
                    {
                        found.push(Source::Step(place));
                        continue;
                    }
                    let State { recipe, ball } = record.state.lock().clone();
                    let shared = is_shared.then_some(record);
                    match (
                        recipe,
                        ball.filter(|ball| precision.is_some_and(|least| ball.0 >= least)),
                    ) {
                        (Recipe::Known(known), _) => (Work::Known(known), shared),
                        (_, Some(ball)) => (Work::Ball(ball), shared),
                        (Recipe::Step(op, [first, second]), None) => {
                            tasks.extend([
                                Task::Finish(op, shared),
                                Task::Visit(second),
                                Task::Visit(first),
                            ]);
                            continue;
                        }
                    }
                }
                Task::Finish(op, shared) => {
                    let sources = [found[found.len() - 2], found[found.len() - 1]];
                    found.truncate(found.len() - 2);
                    for source in sources {
                        if let Source::Step(place) = source {
                            steps[place].last_use = steps.len();
                        }
                    }
                    (Work::Apply(op, sources), shared)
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

    pub fn has_balls(&self) -> bool {
        self.0.iter().any(|step| matches!(step.work, Work::Ball(_)))
    }

    /// Runs the steps. A value is dropped after its last use, and `None` from one ends the run.
    fn run<T: Clone>(
        &self,
        of_float: impl Fn(f64) -> T,
        words: impl Fn(&T) -> u64,
        mut evaluate: impl FnMut(&Step, Option<[&T; 2]>) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let (mut values, mut held) = (Vec::<Option<T>>::with_capacity(self.0.len()), 0);
        for (place, step) in self.0.iter().enumerate() {
            let sources =
                if let Work::Apply(_, sources) = step.work { Some(sources) } else { None };
            let operand = |source| match source {
                Source::Float(x) => Cow::Owned(of_float(x)),
                Source::Step(i) => Cow::Borrowed(values[i].as_ref().expect("it is still in use")),
            };
            let operands = sources.map(|[a, b]| (operand(a), operand(b)));
            let Some(value) = evaluate(step, operands.as_ref().map(|(a, b)| [&**a, &**b]))? else {
                return Ok(None);
            };
            drop(operands);
            held += words(&value);
            for source in sources.into_iter().flatten() {
                // A shared value may have been remembered, and so still counts.
                if let Source::Step(i) = source {
                    let freed = values[i].take_if(|_| self.0[i].last_use == place);
                    held -= freed.filter(|_| self.0[i].shared.is_none()).as_ref().map_or(0, &words);
                }
            }
            if held > MAX_HELD_WORDS + 16 * self.len() {
                return Err(TooHard);
            }
            values.push(Some(value));
        }
        Ok(values.pop().flatten())
    }

    /// The exact sign, for a plan without balls.
    pub fn exact_sign(&self, budget: Budget) -> Result<Sign> {
        let (tower, mut radicands) =
            (&mut Tower { radicands: Vec::new(), budget }, Arc::<[Surd]>::default());
        let of_float = |x| Fraction::whole(Surd::Plain(Dyadic::of(x)));
        let value = self.run(of_float, Fraction::words, |step, operands| {
            let fraction = match (&step.work, operands) {
                (Work::Apply(op, _), Some([x, y])) => match *op {
                    Op::Add | Op::Subtract => x.sum(y, *op == Op::Subtract, tower),
                    Op::Multiply => x.product(y, tower),
                    Op::Divide { is_negative } => x.quotient(y, is_negative, tower),
                    Op::Root => x.root(tower),
                }?,
                (Work::Known(known), _) => {
                    let (own, roots) =
                        (&known.fraction, &mut alloc::vec![None; known.radicands.len()]);
                    let numerator = tower.import(&own.numerator, &known.radicands, roots)?;
                    let denominator = tower.import(&own.denominator, &known.radicands, roots)?;
                    return Ok(Some(Fraction { numerator, denominator, reduced: own.reduced }));
                }
                _ => unreachable!("the plan has no balls"),
            };
            // An operation on two floats is as quick to repeat as to look up.
            let is_trivial =
                matches!(step.work, Work::Apply(_, [Source::Float(_), Source::Float(_)]));
            if let Some(record) = step.shared.as_ref().filter(|_| !is_trivial) {
                let is_rational = matches!(
                    (&fraction.numerator, &fraction.denominator),
                    (Surd::Plain(_), Surd::Plain(_))
                );
                if is_rational {
                    record
                        .remember(Known { fraction: fraction.clone(), radicands: Arc::default() });
                } else if fraction.words() + tower.radicands.iter().map(Surd::words).sum::<u64>()
                    <= MAX_KEPT_WORDS
                {
                    if radicands.len() < tower.radicands.len() {
                        radicands = tower.radicands[..].into();
                    }
                    record.remember(Known {
                        fraction: fraction.clone(),
                        radicands: radicands.clone(),
                    });
                }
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
        let of_float = |x| Ball::of(&Dyadic::of(x), precision);
        self.run(of_float, Ball::words, |step, operands| {
            let ball = match (&step.work, operands) {
                (Work::Apply(op, _), Some([x, y])) => match op {
                    Op::Add => Some(x.sum(y, precision, budget)?),
                    Op::Subtract => Some(x.sum(&y.clone().negated(), precision, budget)?),
                    Op::Multiply => Some(x.product(y, precision, budget)?),
                    Op::Divide { .. } => x.quotient(y, precision, budget)?,
                    Op::Root => x.root(precision, budget)?,
                },
                (Work::Known(known), _) => return ball_of_known(known, precision, budget),
                (Work::Ball(ball), _) => return ball.1.clone().trimmed(precision).map(Some),
                (Work::Apply(..), None) => unreachable!("an operation has operands"),
            };
            if let (Some(record), Some(ball)) = (&step.shared, &ball) {
                record.remember_ball(precision, ball.clone());
            }
            Ok(ball)
        })
    }
}

fn ball_of_known(known: &Known, precision: i64, budget: &mut Budget) -> Result<Option<Ball>> {
    fn of_surd(
        x: &Surd,
        roots: &[Option<Ball>],
        precision: i64,
        budget: &mut Budget,
    ) -> Result<Option<Ball>> {
        let split = match x {
            Surd::Plain(number) => {
                return budget.write(x.words()).map(|()| Some(Ball::of(number, precision)));
            }
            Surd::Split(split) => split,
        };
        let (a, b) = (
            of_surd(&split.a, roots, precision, budget)?,
            of_surd(&split.b, roots, precision, budget)?,
        );
        let (Some(a), Some(b), Some(root)) = (a, b, &roots[split.root]) else { return Ok(None) };
        a.sum(&b.product(root, precision, budget)?, precision, budget).map(Some)
    }
    let mut roots = Vec::new();
    for radicand in known.radicands.iter() {
        let radicand = of_surd(radicand, &roots, precision, budget)?;
        roots.push(radicand.map_or(Ok(None), |ball| ball.root(precision, budget))?);
    }
    let Fraction { numerator, denominator, .. } = &known.fraction;
    match (
        of_surd(numerator, &roots, precision, budget)?,
        of_surd(denominator, &roots, precision, budget)?,
    ) {
        (ball, _) if *denominator == Surd::ONE => Ok(ball),
        (Some(numerator), Some(denominator)) => numerator.quotient(&denominator, precision, budget),
        _ => Ok(None),
    }
}
