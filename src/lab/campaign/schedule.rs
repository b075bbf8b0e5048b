//! A suite beside its folder: which runs are done, and which are still to do.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use hashbrown::HashSet;
use serde::Serialize;

use super::folder::Folder;
use super::record::{Limits, MAX_SECONDS, Record, Run};
use super::runner::{Runner, Task};
use super::suite::Suite;
use super::versions::Versions;
use crate::engine::control::Control;
use crate::lab::outside::Failure;
use crate::problem::number::Number;
use crate::read::error::{Error, ErrorKind, Result};
use crate::read::threads::{self, on_threads};

/// One of several equal shares of a suite's runs, so that machines can divide the work. It parses from
/// text such as `2/8`. The default is all runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    of: usize,
}

impl Shard {
    /// Share `number` out of `of`, counted from 1.
    ///
    /// # Errors
    ///
    /// Unless `number` is from 1 to `of`.
    pub fn new(number: usize, of: usize) -> Result<Self> {
        if (1..=of).contains(&number) { Ok(Self { number, of }) } else { Err(no_shard()) }
    }
}

fn no_shard() -> Error {
    Error::input("give I/N with I from 1 to N, such as 2/8")
}

impl Default for Shard {
    fn default() -> Self {
        Self { number: 1, of: 1 }
    }
}

impl std::str::FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (number, of) = text.split_once('/').ok_or_else(no_shard)?;
        let (number, of) = number.parse().ok().zip(of.parse().ok()).ok_or_else(no_shard)?;
        Self::new(number, of)
    }
}

/// How to run a suite.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CampaignOptions {
    /// The runs at one time. The default is 1.
    pub jobs: usize,
    /// The share of the runs to do.
    pub shard: Shard,
    /// Also do again the runs that failed.
    pub retry_failed: bool,
    /// The time for each run, in place of the suite's.
    pub time_limit: Option<Duration>,
    /// The bytes of memory for each run, in place of the suite's.
    pub memory_limit: Option<u64>,
    /// The threads of each run, in place of the suite's. The default is the cores over the jobs.
    pub threads: Option<usize>,
    /// The `matchproof` command, of the same version, to do each run in a process of its own.
    ///
    /// Without it, built-in methods run inside the calling process. Their memory is then neither limited
    /// nor measured, and their records say so. Outside commands are held to all limits either way.
    pub worker: Option<PathBuf>,
    /// What comes between `worker` and the command's own arguments, as in `python -m matchproof`.
    pub worker_arguments: Vec<OsString>,
    /// Setting this flag ends the runs that are under way, and they leave no record.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for CampaignOptions {
    fn default() -> Self {
        Self {
            jobs: 1,
            shard: Shard::default(),
            retry_failed: false,
            time_limit: None,
            memory_limit: None,
            threads: None,
            worker: None,
            worker_arguments: Vec::new(),
            interrupt: None,
        }
    }
}

impl CampaignOptions {
    /// Sets the memory limit from a text such as `4G`. A bare number counts MiB.
    ///
    /// # Errors
    ///
    /// If the text is no size.
    pub fn set_memory_limit(&mut self, text: &str) -> Result<()> {
        self.memory_limit = Some(super::values::parse_memory(text).map_err(Error::input)?);
        Ok(())
    }
}

/// A run that has just been recorded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FinishedRun {
    /// Its problem, input, options, method and seed, in one line.
    pub description: String,
    /// The status of its result, such as `proved`, or its fault, such as `timeout`.
    pub status: String,
    /// The value of its solution. With the status `unchecked`, it is only what a program has printed.
    pub value: Option<Number>,
    /// The bound that its certificate proves.
    pub bound: Option<Number>,
    /// Why it gave no result.
    pub failure: Option<Failure>,
    /// How long it took in all.
    pub seconds: f64,
    /// What a user should know, such as a file that its program was found to write.
    pub notes: Vec<String>,
}

/// What [`Campaign::run`] has done. It serialises to what `matchproof bench --json` prints.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// The runs in the shard.
    pub runs: usize,
    /// Those that had a record already.
    pub done_before: usize,
    /// Those that have been recorded now.
    pub done_now: usize,
    /// How many of the new records have each [status](FinishedRun::status).
    pub statuses: BTreeMap<String, usize>,
}

impl Tally {
    /// The runs that an interrupt has left undone.
    pub fn left(&self) -> usize {
        self.runs - self.done_before - self.done_now
    }
}

/// The runs of a [`Suite`], compared with the records in a folder.
///
/// Making one writes nothing, so that is a dry run. To resume, make one again on the same folder.
///
/// ```
/// use matchproof::{Campaign, CampaignOptions, Suite};
///
/// let toml = r#"
///     [[runs]]
///     problem = "cardinality"
///     generate = { family = "tree", vertices = 20, seeds = "1..3" }
///     methods = ["exact", "greedy"]
/// "#;
/// let suite = Suite::parse("trees", toml, ".")?;
/// let folder = tempfile::tempdir()?;
/// let options = CampaignOptions::default();
///
/// let campaign = Campaign::new(suite.clone(), folder.path(), &options)?;
/// assert_eq!(campaign.to_do().len(), 6);
/// let tally = campaign.run(|run| println!("{}: {}", run.description, run.status))?;
/// assert_eq!(tally.done_now, 6);
///
/// assert_eq!(Campaign::new(suite, folder.path(), &options)?.to_do().len(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Campaign {
    suite: Suite,
    folder: Folder,
    options: CampaignOptions,
    runs: usize,
    tasks: Vec<Task>,
    versions: Versions,
}

impl Campaign {
    /// Finds out which runs of `suite` are still to do in `folder`, which need not exist.
    ///
    /// # Errors
    ///
    /// If `jobs` or `threads` is 0, or a record cannot be read. A damaged one is simply done again.
    pub fn new(
        mut suite: Suite,
        folder: impl AsRef<Path>,
        options: &CampaignOptions,
    ) -> Result<Self> {
        threads::require_some(options.threads)?;
        if options.jobs == 0 {
            return Err(Error::input("the number of jobs must be at least 1"));
        }
        let folder = Folder::at(folder.as_ref());
        let versions = Versions::assign(&mut suite, &folder)?;
        let shard = runs_of_shard(&suite, options.shard);
        let task = |(key, position): &(String, usize)| {
            let limits = overridden(suite.runs[*position].1, options);
            let record = match folder.record(key) {
                Err(damage) if damage.kind() == ErrorKind::Rejected => None,
                other => other?,
            };
            let is_done = record.as_ref().is_some_and(|record| {
                let is_kept = match record.solved() {
                    Some(solved) => folder.has_files_of(solved),
                    None => !options.retry_failed || record.failure().is_none(),
                };
                is_kept && !record.is_outdated_by(limits)
            });
            let replaces = record.as_ref().and_then(Record::solved).map(|old| old.result.clone());
            Ok((!is_done).then_some(Task { position: *position, limits, replaces }))
        };
        let tasks = on_threads(None, || Ok(threads::map(&shard, task)))?;
        let tasks = tasks.into_iter().filter_map(Result::transpose).collect::<Result<_>>()?;
        Ok(Self { suite, folder, options: options.clone(), runs: shard.len(), tasks, versions })
    }

    /// What a user should know before the runs begin.
    pub fn notes(&self) -> Vec<String> {
        self.versions.notes().collect()
    }

    /// The number of runs in the shard.
    pub fn runs(&self) -> usize {
        self.runs
    }

    /// The number of those that have a record already.
    pub fn done_before(&self) -> usize {
        self.runs - self.tasks.len()
    }

    /// The others, each described in one line.
    pub fn to_do(&self) -> impl ExactSizeIterator<Item = String> {
        self.runs_to_do().map(Run::describe)
    }

    /// What `matchproof bench --dry-run --json` prints.
    pub fn dry_run(&self) -> impl Serialize {
        #[derive(Serialize)]
        struct DryRun<'a> {
            runs: usize,
            done_before: usize,
            to_do: Vec<&'a Run>,
        }
        DryRun {
            runs: self.runs,
            done_before: self.done_before(),
            to_do: self.runs_to_do().collect(),
        }
    }

    /// Does the runs that are left, and tells `on_finished` of each, from the thread of its job.
    ///
    /// # Errors
    ///
    /// If the folder cannot be written, the worker cannot be started, or a program's source is edited
    /// meanwhile. A run that fails is no error, but a record. Nor is an interrupt: it leaves runs [undone](Tally::left).
    pub fn run(self, on_finished: impl Fn(&FinishedRun) + Sync) -> Result<Tally> {
        let plan = self.suite.runs.iter().map(|(run, _)| run.clone()).collect();
        self.folder.begin(&self.suite.name, plan)?;
        self.versions.begin(&self.folder)?;
        let statuses = Mutex::new(BTreeMap::<String, usize>::new());
        let runner = Runner {
            suite: &self.suite,
            folder: &self.folder,
            versions: &self.versions,
            jobs: self.options.jobs,
            worker: self.options.worker.as_deref(),
            worker_arguments: &self.options.worker_arguments,
            control: &Control::starting_now(None, &self.options.interrupt),
        };
        runner.run(&self.tasks, |record, notes| {
            let status = record.status();
            *statuses
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(status.clone())
                .or_default() += 1;
            let claims = record.solved().map(|solved| &solved.claims);
            on_finished(&FinishedRun {
                description: record.run.describe(),
                status,
                value: record.value(),
                bound: claims.and_then(|claims| claims.bound),
                failure: record.failure().cloned(),
                seconds: record.seconds,
                notes,
            });
        })?;
        let statuses = statuses.into_inner().unwrap_or_else(PoisonError::into_inner);
        let done_now = statuses.values().sum();
        Ok(Tally { runs: self.runs, done_before: self.done_before(), done_now, statuses })
    }

    fn runs_to_do(&self) -> impl ExactSizeIterator<Item = &Run> {
        self.tasks.iter().map(|task| &self.suite.runs[task.position].0)
    }
}

/// The key and the position of each run in the shard, in the suite's order. A run that the suite lists
/// twice comes once.
fn runs_of_shard(suite: &Suite, shard: Shard) -> Vec<(String, usize)> {
    // Runs are dealt out in the order of their keys, which are hashes. The suite's own order could give one
    // shard all runs of a slow method. Shards agree on the order even if one of them sees an edited script.
    let lasting: Vec<String> = suite.runs.iter().map(|(run, _)| run.lasting_key()).collect();
    let keys: BTreeSet<&String> = lasting.iter().collect();
    let dealt: HashSet<&String> =
        keys.into_iter().skip(shard.number - 1).step_by(shard.of).collect();
    let mut seen = HashSet::new();
    let ours = (0..lasting.len()).filter(|&position| dealt.contains(&lasting[position]));
    ours.map(|position| (suite.runs[position].0.key(), position))
        .filter(|(key, _)| seen.insert(key.clone()))
        .collect()
}

fn overridden(limits: Limits, options: &CampaignOptions) -> Limits {
    Limits {
        seconds: options
            .time_limit
            .map(|limit| limit.as_secs_f64().min(MAX_SECONDS))
            .or(limits.seconds),
        bytes: options.memory_limit.or(limits.bytes),
        threads: options.threads.or(limits.threads),
    }
}
