//! What ends a run: its limits, and signals. All that changes the state of the whole process is here,
//! because only the command owns its process. The library may be a guest in another program.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

use super::arguments::Limits;
use crate::detect::ReadOptions;
use crate::read::error::{Error, Result};
use crate::solve::SolveOptions;
use crate::solve::monitor::Monitor;

impl Limits {
    /// What is left of the time limit of a command that began at `start`.
    pub(super) fn time_left(&self, start: Instant) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(start.elapsed()))
    }

    /// The same options, under the limit on threads.
    pub(super) fn on_reading(&self, options: ReadOptions) -> ReadOptions {
        ReadOptions { threads: self.threads.map(usize::from), ..options }
    }

    /// The options of a solve in a command that began at `start`. From now on, signals end that solve.
    pub(super) fn solve_options(&self, start: Instant) -> Result<SolveOptions> {
        Ok(SolveOptions {
            time_limit: self.time_left(start),
            interrupt: Some(catch_signals()?),
            monitor: Some(Monitor::default()),
            seed: self.seed,
            threads: self.threads.map(usize::from),
            ..SolveOptions::default()
        })
    }
}

/// A flag that Ctrl-C and SIGTERM set from now on, in place of ending the process.
pub(super) fn catch_signals() -> Result<Arc<AtomicBool>> {
    let flag = Arc::default();
    send_signals_to(&flag).map(|()| flag)
}

/// A second signal does no more than the first, because `timeout` and batch systems send one to the
/// process and another to its group.
pub(super) fn send_signals_to(flag: &Arc<AtomicBool>) -> Result<()> {
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(flag)).map_err(Error::internal)?;
    }
    Ok(())
}

/// Past `ulimit -f`, a write then fails like one to a full disk, and its draft is removed.
pub(super) fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::<AtomicBool>::default());
}

/// From now on, a descendant whose parent dies becomes a child of this process, on Linux. That is the only
/// way to find one that has also left its process group.
pub(super) fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
}

/// Kills and reaps every child of this process, on Linux.
pub(super) fn end_orphans() {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Pid, Signal, WaitOptions, kill_process, waitpid};
        // The children of each orphan are adopted when it dies, so the list is read anew each time.
        while let Some(child) = crate::lab::process::children(std::process::id()).pop()
            && let Some(orphan) = Pid::from_raw(child.cast_signed())
            && kill_process(orphan, Signal::KILL).is_ok()
        {
            _ = waitpid(Some(orphan), WaitOptions::empty());
        }
    }
}

/// Has Linux signal this process when its parent dies, even by `kill -9`.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub(super) fn end_with_parent(must_tidy_up: bool) {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Signal, set_parent_process_death_signal};
        let signal = if must_tidy_up { Signal::TERM } else { Signal::KILL };
        _ = set_parent_process_death_signal(Some(signal));
    }
}
