//! The search for a small instance on which a heuristic does worst. It tries all the smallest instances,
//! then anneals from random ones, and last shrinks the worst that it has found.

mod chain;
mod course;
mod enumeration;
mod graphs;
mod judge;
mod moves;
pub(crate) mod report;
mod sample;
mod search;
mod shrink;
mod space;
mod subject;
mod trial;
mod weights;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::outside::Program;
use super::solution::{HeuristicError, Solution};
use crate::engine::control::Control;
use crate::engine::ratio::Ratio;
use crate::problem::instance::Instance;
use crate::problem::kind::Problem;
use crate::problem::number::Number;
use crate::problem::parameters::Parameters;
use crate::read::Preset;
use crate::read::error::{Error, Result};
use crate::read::shape::InstanceShape;
use crate::read::threads::{on_threads, require_some};
use crate::solve::methods;
use judge::{Counts, Judge};
use report::HuntReport;
use space::Space;
use subject::Subject;

const MAX_REPEATS: u64 = 1_000_000;
const DEFAULT_CALL_LIMIT: Duration = Duration::from_secs(5);

/// What [`hunt`] tests. For a function in your own program, see [`hunt_with`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Heuristic {
    /// One of the problem's built-in [methods](crate::methods()).
    Method(String),
    /// A command line, which runs with no shell. The program gets a JSON instance on standard input and in
    /// the file `{instance}`, and prints a solution.
    Command(String),
    /// A command or a worker, with its form of answer.
    Program(Program),
}

/// Where a hunt looks, and for how long.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HuntOptions {
    /// The parameters of every instance. γ is 2 and k is 3 unless they are given.
    pub parameters: Parameters,
    /// Keeps to a special case of the problem. With [`BMatching`](Preset::BMatching) the edges have
    /// weights and the capacity 1, and there is no group. A built-in method may bring its own.
    pub preset: Option<Preset>,
    /// The most vertices in an instance. The default is 8.
    pub vertices: u32,
    /// Hunt at each size from this one up to `vertices`, for [`HuntReport::by_size`]. The sizes share the
    /// time limit, and each has all of `instances`. A broken claim does not end such a hunt.
    pub fewest_vertices: Option<u32>,
    /// Try the graphs of this graph6 or sparse6 file, and no others. `-` is standard input.
    pub from: Option<PathBuf>,
    /// Judge the mean over so many seeds. The default is 1: a single run, with the hunt's own seed.
    pub repeats: u64,
    /// The hunt ends at the first ratio that is further from 1 than this.
    pub claim: Option<Ratio>,
    /// The instances to try before shrinking. With no time limit the default is 100,000 runs, or 400 for a
    /// command, and more under many repeats.
    pub instances: Option<u64>,
    /// A program that takes longer on one instance has hung. The default is the time limit, but from 1 to
    /// 5 seconds.
    pub call_limit: Option<Duration>,
    /// Without a time limit, one seed gives one report, on any number of threads.
    pub seed: u64,
    /// How long to search.
    pub time_limit: Option<Duration>,
    /// The default is all cores.
    pub threads: Option<usize>,
    /// Setting this flag from another thread ends the hunt with the worst instance so far.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// The hunt counts here the instances that it has tried, so that another thread can show them.
    pub tried: Option<Arc<AtomicU64>>,
    /// Runs each time that a program has ended. It is for a caller that owns the whole process.
    pub(crate) after_call: Option<fn()>,
}

impl Default for HuntOptions {
    fn default() -> Self {
        Self {
            parameters: Parameters::default(),
            preset: None,
            vertices: 8,
            fewest_vertices: None,
            from: None,
            repeats: 1,
            claim: None,
            instances: None,
            call_limit: None,
            seed: 0,
            time_limit: None,
            threads: None,
            interrupt: None,
            tried: None,
            after_call: None,
        }
    }
}

impl HuntOptions {
    fn validate(&self, problem: Problem) -> Result<()> {
        require_some(self.threads)?;
        let cause = match (&self.from, self.fewest_vertices) {
            _ if !(1..=MAX_REPEATS).contains(&self.repeats) => {
                format!("--repeats must be from 1 to {MAX_REPEATS}")
            }
            (Some(_), Some(_)) => {
                "with --from the graphs have their own sizes, so there is no range of --vertices"
                    .into()
            }
            (Some(_), _) if problem.instance_shape() == InstanceShape::Board => {
                format!("--from gives graphs, and an instance of {problem} is a board")
            }
            (_, Some(fewest)) if !(2..=self.vertices).contains(&fewest) => {
                "a range of --vertices must start at 2 or more, and not end before it starts".into()
            }
            _ => return Ok(()),
        };
        Err(Error::input(cause))
    }

    /// A warning if the claim lies on the side of 1 where `problem` has no ratios.
    pub fn note_on_claim(&self, problem: Problem) -> Option<String> {
        let claim = self.claim.filter(|&claim| claim != Ratio::ONE)?;
        let is_maximised = self.parameters.is_better(problem, Number::from(2), Number::from(1));
        let (side, example) = if is_maximised { ("most", "1/2") } else { ("least", "2") };
        (is_maximised == (claim.to_f64() > 1.0)).then(|| {
            format!(
                "a ratio is at {side} 1 here, so only the claim's distance from 1 counts; a 2-approximation is --claim {example}"
            )
        })
    }
}

/// Searches for a small instance on which a built-in method or an outside program does worst.
///
/// ```
/// use matchproof::{Heuristic, HuntOptions, Problem};
///
/// let mut options = HuntOptions::default();
/// options.claim = Some("2/3".parse()?);
/// let greedy = Heuristic::Method("greedy".into());
/// let report = matchproof::hunt(Problem::Cardinality, &greedy, &options)?;
/// assert_eq!((report.ratio, report.claim_broken), (Some("1/2".parse()?), Some(true)));
/// assert_eq!(report.instance().edges().count(), 3);
/// # Ok::<(), matchproof::Error>(())
/// ```
///
/// # Errors
///
/// If an option does not fit the problem, the command cannot be started, or no instance gave a ratio. A
/// broken claim or a program that crashes is no error: the report tells of it.
pub fn hunt(problem: Problem, heuristic: &Heuristic, options: &HuntOptions) -> Result<HuntReport> {
    let of_program = |program: Program| {
        program.require_fit(problem)?;
        let default_limit = options.time_limit.map_or(DEFAULT_CALL_LIMIT, |limit| {
            limit.clamp(Duration::from_secs(1), DEFAULT_CALL_LIMIT)
        });
        Ok::<_, Error>(Subject::of_program(
            program,
            options.call_limit.unwrap_or(default_limit),
            options.after_call,
        ))
    };
    let subject = match heuristic {
        Heuristic::Method(name) => Subject::Method(methods::find(problem, Some(name))?),
        Heuristic::Command(command) => of_program(Program::command(command)?)?,
        Heuristic::Program(program) => of_program(program.clone())?,
    };
    let report = run(problem, subject, options);
    // Only now has a worker ended.
    options.after_call.into_iter().for_each(|tidy_up| tidy_up());
    report
}

/// Like [`hunt`], with a function as the heuristic. Unless `threads` is 1, it is called from several
/// threads at once. With 1, it is called on the caller's own.
///
/// ```
/// use std::collections::HashSet;
/// use std::convert::Infallible;
///
/// use matchproof::{HuntOptions, Instance, Problem, Solution};
///
/// fn first_fit(instance: &Instance) -> Result<Solution, Infallible> {
///     let mut covered = HashSet::new();
///     let matching = instance.edges().map(|edge| edge.names()).filter(|&(u, v)| {
///         let is_free = !covered.contains(u) && !covered.contains(v);
///         is_free && covered.insert(u) && covered.insert(v)
///     });
///     Ok(Solution::edges(matching))
/// }
///
/// let mut options = HuntOptions::default();
/// options.instances = Some(1000);
/// let report = matchproof::hunt_with(Problem::Cardinality, first_fit, &options)?;
/// assert_eq!(report.ratio, Some("1/2".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The first error of the heuristic ends the hunt, and is returned with the instance that caused it. An
/// invalid solution is no error: the report has the smallest instance that gave one.
pub fn hunt_with<E: Send>(
    problem: Problem,
    heuristic: impl Fn(&Instance) -> Result<Solution, E> + Sync,
    options: &HuntOptions,
) -> Result<HuntReport, HeuristicError<E>> {
    hunt_randomised(problem, |instance, _| heuristic(instance), options)
}

/// Like [`hunt_with`], for a function that is also given a seed. Under
/// [`repeats`](HuntOptions::repeats), each run has another.
///
/// # Errors
///
/// Those of [`hunt_with`].
pub fn hunt_randomised<E: Send>(
    problem: Problem,
    heuristic: impl Fn(&Instance, u64) -> Result<Solution, E> + Sync,
    options: &HuntOptions,
) -> Result<HuntReport, HeuristicError<E>> {
    // The search knows only our own type of error, so the heuristic's waits here while the search unwinds.
    let first_failure = Mutex::new(None);
    let failure = || first_failure.lock().unwrap_or_else(PoisonError::into_inner);
    let function = |instance: &Instance, seed| {
        let stop = || Error::input("the heuristic failed");
        if failure().is_some() {
            return Err(stop());
        }
        heuristic(instance, seed).map_err(|error| {
            let instance = Box::new(instance.clone());
            failure().get_or_insert(HeuristicError::Heuristic { error, instance });
            stop()
        })
    };
    run(problem, Subject::Function(&function), options)
        .map_err(|error| failure().take().unwrap_or(error.into()))
}

fn run(problem: Problem, subject: Subject, options: &HuntOptions) -> Result<HuntReport> {
    let start = Instant::now();
    options.validate(problem)?;
    let preset = subject.special_case().or(options.preset);
    let mut space = Space::new(problem, preset, options.parameters.clone(), options.vertices)?;
    space.keeps_graphs = options.from.is_some();
    // Only one copy of a program runs at a time, and it is asked in a fixed order.
    let threads = if matches!(subject, Subject::Program(_)) { Some(1) } else { options.threads };
    let tried = AtomicU64::new(0);
    let judge = Judge {
        subject,
        seed: options.seed,
        repeats: options.repeats,
        is_serial: threads == Some(1),
        has_time_limit: options.time_limit.is_some(),
        control: &Control::starting_now(None, &options.interrupt),
        counts: Counts::new(options.tried.as_deref().unwrap_or(&tried)),
    };
    let findings = on_threads(threads, || course::run(space, &judge, options))?;
    HuntReport::new(&judge, findings, options, start.elapsed())
}
