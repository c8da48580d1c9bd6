use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::time::Duration;

/// A line on a terminal that says what a long run is doing. In a pipe there is none.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn start() -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})")
            .expect("the template is valid");
        let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr())
            .with_style(style)
            .with_message("reading");
        if std::io::stderr().is_terminal() {
            bar.enable_steady_tick(Duration::from_millis(150));
        }
        Self(bar)
    }

    pub fn step(&self, name: &'static str) {
        self.0.set_message(name);
    }

    pub fn share(&self, step: &str, done: usize, all: usize, things: &str) {
        self.0
            .set_message(format!("{step}: {}% of {all} {things}", done as u64 * 100 / all as u64));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
