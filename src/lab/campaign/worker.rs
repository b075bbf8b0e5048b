//! One run of a campaign. It stores the inputs and the result. The record is left to the runner, which is
//! still there if the run's process is killed.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};

use super::folder::Folder;
use super::function::Function;
use super::record::{Claims, Limits, Outcome, Run, Solved, Unchecked};
use crate::detect::{self, ReadOptions};
use crate::engine::control::Control;
use crate::export::files::replace_with;
use crate::lab::outside::caller::Caller;
use crate::lab::outside::handover::Question;
use crate::lab::outside::reply::{Given, Reply};
use crate::lab::outside::{Failure, Fault, Timing};
use crate::lab::process;
use crate::problem::answer::{Answer, Stats};
use crate::problem::instance::Instance;
use crate::problem::json::write_line;
use crate::problem::kind::Data;
use crate::problem::temporal::Temporal;
use crate::read::error::{Error, ErrorKind, Result};
use crate::read::{RawFile, counted, sha256};
use crate::solve::temporal::kernel::kernel;
use crate::solve::{SolveOptions, adopt, solve_under};

#[derive(Serialize, Deserialize)]
pub(crate) struct Job {
    pub run: Run,
    pub limits: Limits,
    /// The suite's folder.
    pub base: PathBuf,
    pub folder: Folder,
    /// The method of the run, if that is a function. Such a job never leaves its process.
    #[serde(skip)]
    pub function: Option<Function>,
}

fn bad_input(error: Error) -> Failure {
    (if error.kind() == ErrorKind::Input { Fault::BadInput } else { Fault::Crash }).because(error)
}

/// The process in which a job runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Host {
    /// One that does nothing else, so that its peak memory is the run's.
    OwnProcess,
    SharedProcess,
}

enum Found {
    /// That of an outside program says what its time covers.
    Answer(Box<Answer>, Option<Timing>),
    Value(Box<Unchecked>),
}

impl Job {
    /// `None` if `signals` has interrupted it. An error is one of the campaign's folder, and not of the run.
    pub fn work(&self, host: Host, signals: &Control) -> Result<Option<Outcome>> {
        let (instance, reading_time) = match self.read()? {
            Ok(read) => read,
            Err(failure) => return Ok(Some(Outcome::Failed(failure))),
        };
        let outcome = match self.solve(&instance, reading_time, signals) {
            // Storing the answer would leave a result that no record points to.
            _ if signals.is_interrupted() => return Ok(None),
            Ok(Found::Answer(answer, timing)) => {
                self.store(&instance, *answer, timing, host, signals)?
            }
            Ok(Found::Value(unchecked)) => Outcome::Unchecked(unchecked),
            Err(failure) => Outcome::Failed(failure),
        };
        Ok((!signals.is_interrupted()).then_some(outcome))
    }

    fn store(
        &self,
        instance: &Instance,
        mut answer: Answer,
        timing: Option<Timing>,
        host: Host,
        signals: &Control,
    ) -> Result<Outcome> {
        let peak_bytes = (host == Host::OwnProcess && self.run.command.is_none())
            .then(|| process::memory_figure(std::process::id(), "VmHWM"))
            .flatten();
        // The runner only samples the memory, and can miss a short peak.
        if peak_bytes.zip(self.limits.bytes).is_some_and(|(peak, limit)| peak > limit) {
            return Ok(Outcome::Failed(
                Fault::OutOfMemory.because("it went over the memory limit"),
            ));
        }
        for source in &mut answer.record.inputs {
            let named = self.run.files.iter().find(|file| file.role == source.role);
            source.path = named.map_or_else(|| self.run.input(), |file| file.path.clone());
            source.from_result = Some(format!("../inputs/{}", source.sha256));
        }
        let mut packed = GzEncoder::new(Vec::new(), Compression::new(3));
        write_line(&mut packed, &answer.stored()).map_err(Error::internal)?;
        let packed = packed.finish().map_err(Error::internal)?;
        let result = sha256(&packed);
        replace_with(&self.folder.result_path(&result), &packed)?;

        // A report has one cell for each statistic, so lists stay in the result alone.
        let mut stats: Stats = std::mem::take(&mut answer.stats)
            .into_iter()
            .filter(|(_, stat)| !stat.is_array())
            .collect();
        stats.entry("vertices").or_insert(instance.vertex_count().into());
        if let (true, Data::Temporal(data)) = (self.run.kernels, &*instance.data) {
            stats.extend(kernels(data, &signals.sibling(self.time_limit())));
        }
        let seconds = answer.seconds;
        let size = instance.data.size();
        Ok(Outcome::Solved(Box::new(Solved {
            inputs: answer.record.inputs.iter().map(|source| source.sha256.clone()).collect(),
            claims: Claims::of(&answer),
            result,
            size,
            seconds,
            timing,
            peak_bytes,
            stats,
        })))
    }

    fn time_limit(&self) -> Option<Duration> {
        self.limits.seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
    }

    /// For each input: the flag that names its role, its bytes, and its checksum.
    fn files(&self) -> Result<Vec<(String, RawFile, String)>> {
        let mut files = Vec::new();
        for named in &self.run.files {
            let file = RawFile::read(&self.base.join(&named.path))?;
            if file.sha256() != named.sha256 {
                return Err(Error::input(format!(
                    "{} has changed since the campaign began",
                    file.path
                )));
            }
            files.push((format!("--{}", named.role), file, named.sha256.clone()));
        }
        if let Some(generator) = &self.run.generator {
            let file =
                RawFile { path: self.run.input(), bytes: generator.bytes(&self.base)?.into() };
            let sha256 = file.sha256();
            files.insert(0, (String::new(), file, sha256));
        }
        Ok(files)
    }

    /// The instance, and the time that it took to read.
    fn read(&self) -> Result<Result<(Instance, Duration), Failure>> {
        let files = match self.files() {
            Ok(files) => files,
            Err(error) => return Ok(Err(bad_input(error))),
        };
        files
            .iter()
            .try_for_each(|(_, file, sha256)| self.folder.store_input(sha256, &file.bytes))?;
        let start = Instant::now();
        let mut files = files
            .into_iter()
            .map(|(flag, file, _)| (flag, file))
            .filter(|(flag, _)| flag != "--file");
        let file = files.next().ok_or_else(|| Error::internal("a run has no input"))?.1;
        let side = files.next();
        let (flag, side) = side.unzip();
        let instance = self.run.reading(&self.base).and_then(|options| {
            let options = ReadOptions { threads: self.limits.threads, ..options };
            detect::parse_instance(self.run.problem, file, flag.as_deref().zip(side), &options)
        });
        Ok(instance.map(|instance| (instance, start.elapsed())).map_err(bad_input))
    }

    fn solve(
        &self,
        instance: &Instance,
        read: Duration,
        signals: &Control,
    ) -> Result<Found, Failure> {
        let mut found = match self.ask_outside(instance, signals)? {
            Some(reply) => self.adopt(reply, instance)?,
            None => {
                let options = SolveOptions {
                    method: Some(self.run.method.clone()),
                    seed: self.run.seed,
                    threads: self.limits.threads,
                    ..SolveOptions::default()
                };
                let control =
                    signals.sibling(self.time_limit().map(|limit| limit.saturating_sub(read)));
                Found::Answer(
                    Box::new(solve_under(instance, &options, &control).map_err(bad_input)?),
                    None,
                )
            }
        };
        if let Found::Answer(answer, _) = &mut found {
            answer.seconds.read = read.as_secs_f64();
        }
        Ok(found)
    }

    /// The reply of the run's function or program. `None` if its method is built in.
    fn ask_outside(
        &self,
        instance: &Instance,
        signals: &Control,
    ) -> Result<Option<Reply>, Failure> {
        let Run { seed, files, .. } = &self.run;
        if let Some(function) = &self.function {
            return function.ask(instance, *seed, self.time_limit()).map(Some);
        }
        let Some(program) = self.run.program().map_err(bad_input)? else { return Ok(None) };
        let input = files
            .iter()
            .find(|file| file.role == "instance")
            .map(|file| self.base.join(&file.path));
        let question = Question { instance, json: None, input: input.as_deref(), seed: *seed };
        let limits = process::Limits { time: self.time_limit(), memory: self.limits.bytes };
        let called = Caller::new(program, &self.base).call(&question, limits, signals);
        called.map_err(|cause| Fault::Crash.because(cause))?.map(Some)
    }

    fn adopt(
        &self,
        Reply { given, seconds, timing }: Reply,
        instance: &Instance,
    ) -> Result<Found, Failure> {
        let solution = match given {
            Given::Solution(solution) => *solution,
            Given::Value(value) => {
                let (parameters, size) = (instance.parameters().clone(), instance.data.size());
                return Ok(Found::Value(Box::new(Unchecked {
                    value,
                    parameters,
                    size,
                    seconds,
                    timing,
                })));
            }
        };
        let entries = solution.solution().len();
        let mut answer =
            adopt(instance, solution, &self.run.method, self.run.seed).map_err(bad_input)?;
        // An empty list is how a program says that it found no solution, which is no fault.
        if let (Some(size), None, 1..) = (instance.parameters().size, answer.value(), entries) {
            let cause =
                format!("it gave {}, and the size asked for is {size}", counted(entries, "edge"));
            return Err(Fault::InvalidSolution.because(cause));
        }
        answer.seconds.solve = seconds;
        Ok(Found::Answer(Box::new(answer), Some(timing)))
    }
}

/// The sizes and times of two kernels: by domination, and by Theorem 2. The second is asked for one more
/// γ-edge than greedy finds, which is the first size that greedy does not settle.
fn kernels(instance: &Temporal, control: &Control) -> Stats {
    let mut stats = Stats::new();
    let mut size = None;
    for name in ["domination", "theorem_2"] {
        let start = Instant::now();
        let (_, report) = kernel(instance, size, control);
        stats.insert(format!("{name}_seconds"), start.elapsed().as_secs_f64().into());
        stats.insert(format!("{name}_contacts"), report.after.contacts.into());
        stats.insert(format!("{name}_gamma_edges"), report.after.gamma_edges.into());
        size = Some(report.greedy as u64 + 1);
    }
    stats
}
