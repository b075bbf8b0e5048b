//! What ends a run: its limits, and signals.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use signal_hook::consts::{SIGINT, SIGTERM};

use super::arguments::Limits;
use crate::engine::control::Control;
use crate::problem::error::{Error, Result};
use crate::solve::SolveOptions;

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

/// Past `ulimit -f`, a write then fails like one to a full disk, and its draft is removed.
pub(super) fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::<AtomicBool>::default());
}
