//! The line that says what `prove` is doing, on a terminal, once it has run for a second.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const SILENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);

static STAGE: Mutex<&str> = Mutex::new("reading");

pub(super) fn announce(stage: &'static str) {
    *STAGE.lock().unwrap_or_else(PoisonError::into_inner) = stage;
}

pub(super) fn stage() -> &'static str {
    *STAGE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Waits for the answer until `limit` and then `grace` have passed since `start`.
pub(super) fn wait<T>(
    answer: &Receiver<T>,
    start: Instant,
    limit: Duration,
    grace: Duration,
) -> Result<T, RecvTimeoutError> {
    let left = || (limit + grace).saturating_sub(start.elapsed());
    let mut result = answer.recv_timeout(SILENCE.min(left()));
    let mut shown = None;
    while matches!(result, Err(RecvTimeoutError::Timeout)) && !left().is_zero() {
        let (stage, seconds, limit) = (stage(), start.elapsed().as_secs(), limit.as_secs_f64());
        shown
            .get_or_insert_with(line)
            .set_message(format!("{stage}: {seconds} s of at most {limit}"));
        result = answer.recv_timeout(TICK.min(left()));
    }
    shown.iter().for_each(ProgressBar::finish_and_clear);
    result
}

/// It shows nothing unless standard error is a terminal.
fn line() -> ProgressBar {
    let style = ProgressStyle::with_template("{msg}");
    ProgressBar::new_spinner()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
}
