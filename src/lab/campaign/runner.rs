//! Doing a campaign's runs, each in a worker process if there is a worker, and recording them.

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::folder::Folder;
use super::record::{FORMAT, Limits, Outcome, Record};
use super::suite::Suite;
use super::versions::Versions;
use super::worker::{Host, Job};
use crate::engine::control::Control;
use crate::lab::outside::{Fault, failure_of};
use crate::lab::process::{self, Ending, Started};
use crate::read::error::{Error, Result};
use crate::read::threads::cores;

/// The subcommand under which a worker does the [`Job`] on its standard input.
pub(crate) const WORKER: &str = "bench-run";
/// A worker that is past its time limit has this long, and a tenth of the limit, to check and store.
const GRACE_SECONDS: f64 = 5.0;

/// A run that is to do.
#[derive(Debug)]
pub(super) struct Task {
    /// Its position among the suite's runs.
    pub position: usize,
    pub limits: Limits,
    /// The checksum of its old result, which is removed once there is a new record.
    pub replaces: Option<String>,
}

pub(super) struct Runner<'a> {
    pub suite: &'a Suite,
    pub folder: &'a Folder,
    pub versions: &'a Versions,
    pub jobs: usize,
    pub worker: Option<&'a Path>,
    pub worker_arguments: &'a [OsString],
    pub control: &'a Control,
}

/// The outcome of a run and its seconds, or `None` if it was interrupted.
type Attempt = Option<(Outcome, f64)>;

impl Runner<'_> {
    /// Does `tasks` in order, `jobs` at a time, and hands each record and its notes to `on_record`. An
    /// interrupt ends those that are under way, and they leave no record.
    pub fn run(
        &self,
        tasks: &[Task],
        on_record: impl Fn(&Record, Vec<String>) + Sync,
    ) -> Result<()> {
        let cores = cores();
        let machine = describe_machine(cores);
        let queue = Mutex::new(tasks.iter());
        let next = || queue.lock().ok()?.next().filter(|_| !self.control.is_interrupted());
        let work = || {
            let mut spare = None;
            while let Some(task) = next() {
                let job = self.job(task, cores);
                let attempt = match self.worker.filter(|_| job.function.is_none()) {
                    Some(program) => {
                        self.in_worker(program, &job, &mut spare, self.jobs < cores)?
                    }
                    None => self.in_this_process(&job)?,
                };
                let notes = self.versions.after(&job.run, self.suite, self.folder)?;
                let Some((outcome, seconds)) = attempt else { break };
                let record = Record {
                    format: FORMAT,
                    run: job.run,
                    limits: job.limits,
                    version: env!("CARGO_PKG_VERSION").to_owned(),
                    machine: machine.clone(),
                    seconds,
                    outcome,
                };
                self.store(&record, task)?;
                on_record(&record, notes);
            }
            Ok(())
        };
        // An error here is one of the folder or of the worker. The other jobs would meet it too, so the
        // queue is emptied.
        let work_or_halt = || work().inspect_err(|_: &Error| while next().is_some() {});
        std::thread::scope(|scope| {
            let threads: Vec<_> =
                (0..self.jobs.min(tasks.len())).map(|_| scope.spawn(work_or_halt)).collect();
            threads.into_iter().try_for_each(|thread| {
                thread.join().unwrap_or_else(|_| Err(Error::internal("a job crashed")))
            })
        })
    }

    fn job(&self, task: &Task, cores: usize) -> Job {
        let run = self.suite.runs[task.position].0.clone();
        // Memory can be limited only for a process of the run's own, and a record names no limit that
        // did not hold.
        let function = self.suite.function(&run.method).cloned();
        let has_own_process =
            function.is_none() && (self.worker.is_some() || run.command.is_some());
        let limits = Limits {
            seconds: task.limits.seconds,
            bytes: task.limits.bytes.filter(|_| has_own_process),
            threads: task.limits.threads.or(Some((cores / self.jobs).max(1))),
        };
        Job { run, limits, base: self.suite.folder.clone(), folder: self.folder.clone(), function }
    }

    fn store(&self, record: &Record, task: &Task) -> Result<()> {
        self.folder.store(record)?;
        if let Some(old) = &task.replaces
            && record.solved().is_none_or(|new| new.result != *old)
        {
            // A result that stays behind only takes up space.
            _ = std::fs::remove_file(self.folder.result_path(old));
        }
        Ok(())
    }

    fn in_this_process(&self, job: &Job) -> Result<Attempt> {
        let start = Instant::now();
        // A panic is recorded as the crash of a worker would be, so that the other runs go on.
        let crash = |_| Ok(Some(Outcome::Failed(Fault::Crash.because("it crashed"))));
        let work = AssertUnwindSafe(|| job.work(Host::SharedProcess, self.control));
        let outcome = catch_unwind(work).unwrap_or_else(crash)?;
        Ok(outcome.map(|outcome| (outcome, start.elapsed().as_secs_f64())))
    }

    /// `spare` is a worker that has been started for the next job.
    fn in_worker(
        &self,
        program: &Path,
        job: &Job,
        spare: &mut Option<Started>,
        has_idle_core: bool,
    ) -> Result<Attempt> {
        let start = || {
            let worker = Started::new(
                Command::new(program).args(self.worker_arguments).arg(WORKER).stdin(Stdio::piped()),
            );
            worker.map_err(|cause| Error::input(format!("cannot start a run: {cause}")))
        };
        let mut worker = spare.take().map_or_else(start, Ok)?;
        worker.feed(&serde_json::to_vec(job).map_err(Error::input)?);
        // To load the program takes longer than a small run does, so the next one loads meanwhile.
        *spare = has_idle_core.then(start).and_then(Result::ok);

        let ran = worker.watch(worker_limits(job), self.control).map_err(Error::internal)?;
        let outcome = match (ran.ending, failure_of(&ran)) {
            _ if self.control.is_interrupted() => return Ok(None),
            (Ending::Exited(status), _) if status.code() == Some(2) => {
                // A worker has this status after an error of the folder, which it prints, and after the
                // system has refused it memory.
                match ran.errors.split_once("error: ") {
                    Some((_, cause)) => return Err(Error::input(cause)),
                    None => {
                        Outcome::Failed(Fault::OutOfMemory.because("the system refused it memory"))
                    }
                }
            }
            (_, Some(failure)) => Outcome::Failed(failure),
            (_, None) => serde_json::from_slice(&ran.output).map_err(|cause| {
                Error::input(format!(
                    "{} did not answer as matchproof does: {cause}",
                    program.display()
                ))
            })?,
        };
        Ok(Some((outcome, ran.seconds)))
    }
}

/// The limits at which a worker is killed. It keeps to the time limit by itself unless something is wrong.
fn worker_limits(job: &Job) -> process::Limits {
    let has_program = job.run.command.is_some();
    // An outside program gets the whole limit after the instance is read, and kernels get it after the
    // solve. So those runs may take it twice.
    let factor = if has_program || job.run.kernels { 2.2 } else { 1.1 };
    process::Limits {
        time: job
            .limits
            .seconds
            .map(|seconds| Duration::from_secs_f64(seconds * factor + GRACE_SECONDS)),
        // The worker holds an outside program to this limit itself, and its own memory must not count.
        memory: job.limits.bytes.filter(|_| !has_program),
    }
}

fn describe_machine(cores: usize) -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info
        .lines()
        .find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim()));
    format!("{}, {cores} cores, {}", model.unwrap_or(std::env::consts::ARCH), std::env::consts::OS)
}
