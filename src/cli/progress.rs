//! A line on the terminal that follows a long run, and the signals that end one.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::arguments::Limits;
use crate::engine::control::{Control, Progress};
use crate::problem::error::{Error, Result};
use crate::solve::SolveOptions;

/// Shorter runs show nothing.
const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

impl Limits {
    /// The control of a run that began at `start`, and that signals end from now on.
    pub(super) fn control(&self, start: Instant) -> Result<Control> {
        Ok(Control::new(
            self.time_limit.and_then(|limit| start.checked_add(limit)),
            catch_signals()?,
        ))
    }

    pub(super) fn options(&self, method: Option<&String>) -> SolveOptions {
        let (method, threads) = (method.cloned(), self.threads.map(usize::from));
        SolveOptions { method, seed: self.seed, threads, ..SolveOptions::default() }
    }
}

/// From now on, Ctrl-C and SIGTERM only set the flag. A second signal does no more than the first,
/// because `timeout` and batch systems send one to the process and another to its group.
pub(super) fn catch_signals() -> Result<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&flag)).map_err(Error::internal)?;
    }
    Ok(flag)
}

/// Does `work`, and meanwhile shows its progress if standard error is a terminal.
pub(super) fn showing<T>(control: &Control, quiet: bool, work: impl FnOnce() -> T) -> T {
    with_status(quiet, || control.progress().map_or_else(|| "working".to_owned(), describe), work)
}

pub(super) fn with_status<T>(
    quiet: bool,
    status: impl Fn() -> String + Send,
    work: impl FnOnce() -> T,
) -> T {
    if quiet || !std::io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
            let line = ProgressBar::new_spinner()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
            let mut pause = DELAY;
            while ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                line.set_message(status());
                line.tick();
                pause = TICK;
            }
            line.finish_and_clear();
        });
        let _running = running;
        work()
    })
}

fn describe(Progress { value, bound, components_left }: Progress) -> String {
    let bound = bound.map_or_else(|| "none yet".to_owned(), |bound| bound.to_string());
    format!("value {value}, bound {bound}, components left {components_left}")
}
