//! `bench`: run what a suite has left to do.

use std::ffi::OsString;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{Bench, Common};
use super::output::Destination;
use super::stopping;
use crate::engine::control::Control;
use crate::lab::campaign::schedule::{Campaign, CampaignOptions, FinishedRun};
use crate::lab::campaign::suite::Suite;
use crate::lab::campaign::worker::{Host, Job};
use crate::read::counted;
use crate::read::error::{Error, Result};

/// Further failures are only counted.
const MAX_NOTES: usize = 10;

pub(super) fn run(arguments: &Bench, common: &Common, own_command: &[OsString]) -> Result<()> {
    let destination = Destination::of(common, &[&arguments.suite])?;
    let options = CampaignOptions {
        jobs: arguments.jobs.get(),
        shard: arguments.shard,
        retry_failed: arguments.retry_failed,
        time_limit: arguments.time_limit,
        memory_limit: arguments.memory_limit,
        threads: arguments.threads.map(usize::from),
        worker: own_command.first().map(Into::into),
        worker_arguments: own_command.iter().skip(1).cloned().collect(),
        interrupt: Some(Default::default()),
    };
    let campaign = Campaign::new(Suite::read(&arguments.suite)?, &arguments.out, &options)?;
    common.notes(&campaign.notes());
    let to_do = campaign.to_do().len();
    let head =
        format!("{}: {} done before", counted(campaign.runs(), "run"), campaign.done_before());
    if arguments.dry_run {
        let mut summary: Vec<String> = campaign.to_do().collect();
        summary.push(format!("{head}, {to_do} to do"));
        return common.deliver(destination.as_ref(), &campaign.dry_run(), &summary);
    }

    options.interrupt.iter().try_for_each(stopping::send_signals_to)?;
    let bar = if common.quiet { ProgressBar::hidden() } else { ProgressBar::new(to_do as u64) };
    bar.set_style(
        ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {eta} left")
            .map_err(Error::internal)?,
    );
    bar.enable_steady_tick(Duration::from_millis(250));
    let failures = AtomicUsize::new(0);
    let outcome = campaign.run(|run: &FinishedRun| {
        if let Some(failure) = &run.failure
            && failures.fetch_add(1, Ordering::Relaxed) < MAX_NOTES
        {
            bar.suspend(|| common.notes(&[format!("{}: {}", run.description, failure.message)]));
        }
        if !run.notes.is_empty() {
            bar.suspend(|| common.notes(&run.notes));
        }
        bar.inc(1);
    });
    bar.finish_and_clear();
    let tally = outcome?;
    if tally.left() > 0 {
        return Err(Error::input(format!(
            "interrupted with {} left; the same command goes on from here",
            counted(tally.left(), "run")
        )));
    }
    let counts: String =
        tally.statuses.iter().map(|(status, count)| format!("; {count} {status}")).collect();
    common.deliver(
        destination.as_ref(),
        &tally,
        &[format!("{head}, {} now{counts}", tally.done_now)],
    )
}

/// The process of one run.
pub(super) fn work() -> Result<()> {
    // Records are parsed from bytes too, so the parser of a run is compiled once.
    let order = std::io::read_to_string(std::io::stdin()).map_err(Error::input)?;
    let job: Job = serde_json::from_slice(order.as_bytes()).map_err(Error::input)?;
    // An outside program must be ended too, which takes a signal that can be caught.
    let has_program = job.run.command.is_some();
    let signals = has_program.then(stopping::catch_signals).transpose()?;
    stopping::end_with_parent(has_program);
    let control = Control::starting_now(None, &signals);
    if has_program {
        stopping::adopt_orphans();
    }
    let outcome = job.work(Host::OwnProcess, &control);
    if has_program {
        stopping::end_orphans();
    }
    match outcome? {
        Some(outcome) => Destination::Stdout.write_json(&outcome),
        None => Err(Error::input("a run was interrupted; the same command goes on from here")),
    }
}
