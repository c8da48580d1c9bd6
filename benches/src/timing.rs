//! Interleaved timing, so that a change in the machine's speed hits every contender alike.

use std::time::{Duration, Instant};

const ROUNDS: usize = 15;
const SLICE: Duration = Duration::from_millis(2);

/// The median time of one run of each job, in nanoseconds.
pub fn race(jobs: &mut [Box<dyn FnMut() + '_>]) -> Vec<f64> {
    let mut samples = vec![Vec::new(); jobs.len()];
    for _ in 0..ROUNDS {
        for (job, samples) in jobs.iter_mut().zip(&mut samples) {
            let (start, mut runs) = (Instant::now(), 0);
            while start.elapsed() < SLICE {
                job();
                runs += 1;
            }
            samples.push(start.elapsed().as_nanos() as f64 / f64::from(runs));
        }
    }
    samples.into_iter().map(median).collect()
}

pub fn seconds<T>(job: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = job();
    (start.elapsed().as_secs_f64(), result)
}

/// The median milliseconds of a few runs, or those of one slow run.
pub fn milliseconds<T>(job: impl Fn() -> T) -> (f64, T) {
    let (first, result) = seconds(&job);
    let more = (0..if first < 2.0 { 4 } else { 0 }).map(|_| seconds(&job).0);
    (1e3 * median(more.chain([first]).collect()), result)
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
