//! The share of a run's queries that each stage decides.

use exact_predicates::Stage;
use std::{collections::BTreeMap, sync::Mutex};

/// A target gets no word of its end, so the log has the shares after every so many queries.
const INTERVAL: u32 = 10_000;

pub fn record(stage: Stage) {
    static COUNTS: Mutex<BTreeMap<Stage, u32>> = Mutex::new(BTreeMap::new());
    let mut counts = COUNTS.lock().unwrap();
    *counts.entry(stage).or_default() += 1;
    let total: u32 = counts.values().sum();
    if total.is_multiple_of(INTERVAL) {
        let share = |(stage, &count): (&Stage, &u32)| {
            format!("{stage:?} {:.1}%", 100.0 * f64::from(count) / f64::from(total))
        };
        eprintln!(
            "of {total} queries: {}",
            counts.iter().map(share).collect::<Vec<_>>().join(", ")
        );
    }
}
