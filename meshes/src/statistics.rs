use exact_predicates::{Decision, Sign, Stage};
use std::collections::BTreeMap;

/// The predicate calls that built a mesh, before any outline was cut in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// `orient2d` or `orient3d`.
    pub orientation: Tally,
    /// `incircle` or `insphere`.
    pub sphere: Tally,
}

/// The calls of one predicate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many each stage decided.
    pub stages: BTreeMap<Stage, u64>,
    /// How many were exact ties.
    pub ties: u64,
    /// How many the same formula in plain floats would have got wrong.
    pub plain_wrong: u64,
}

impl Statistics {
    pub(crate) fn add(&mut self, more: &Self) {
        for (all, more) in
            [(&mut self.orientation, &more.orientation), (&mut self.sphere, &more.sphere)]
        {
            more.stages
                .iter()
                .for_each(|(&stage, count)| *all.stages.entry(stage).or_default() += count);
            all.ties += more.ties;
            all.plain_wrong += more.plain_wrong;
        }
    }
}

impl Tally {
    pub(crate) fn record(&mut self, decision: Decision, plain: f64) -> Sign {
        *self.stages.entry(decision.stage).or_default() += 1;
        self.ties += u64::from(decision.sign == Sign::Zero);
        self.plain_wrong +=
            u64::from(plain.partial_cmp(&0.0).map(Sign::from) != Some(decision.sign));
        decision.sign
    }
}
