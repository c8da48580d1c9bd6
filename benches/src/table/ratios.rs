//! A table of our times beside a peer's.

use super::{figure, ratio};
use benches::timing::geometric_mean;

pub struct Ratios(Vec<f64>);

impl Ratios {
    #[cfg(feature = "cgal")]
    pub fn start(title: &str, more: &[&str]) -> Self {
        Self::beside("CGAL", title, more)
    }

    pub fn beside(peer: &str, title: &str, more: &[&str]) -> Self {
        let columns = [&["ratio", "ours", peer], more].concat();
        println!("| {title} | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
        Self(Vec::new())
    }

    pub fn row(&mut self, name: &str, [ours, theirs]: [f64; 2], more: &[String]) {
        let cells = [&[ratio(theirs / ours), figure(ours), figure(theirs)], more].concat();
        println!("| {} | {} |", name.to_lowercase(), cells.join(" | "));
        self.0.push(theirs / ours);
    }

    pub fn finish(self) {
        let least = self.0.iter().copied().fold(f64::INFINITY, f64::min);
        println!("\nGeometric mean {}, lowest {}.\n", ratio(geometric_mean(&self.0)), ratio(least));
    }
}
