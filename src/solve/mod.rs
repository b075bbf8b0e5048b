//! The solvers. They are fast and untrusted: what they find becomes a result only by way of the
//! checker, which supplies its value and its bound.

pub(crate) mod augment;
mod cardinality;
pub(crate) mod guarantee;
pub(crate) mod hierarchical;
pub(crate) mod methods;
pub(crate) mod mincost;
pub(crate) mod monitor;
mod sat_components;
pub(crate) mod temporal;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::check::rejection::Rejection;
use crate::check::{self, Facts, Sizing};
use crate::engine::control::Control;
use crate::engine::random::{self, Random};
use crate::problem::answer::{Answer, FORMAT, Record, Seconds, Stats, Status, Subject};
use crate::problem::costs::Unit;
use crate::problem::instance::Instance;
use crate::problem::kind::{AnyEvidence, Data, Evidence, Kind};
use crate::read::data::variant::Variant;
use crate::read::error::{Error, Result};
use crate::read::threads;
use methods::Method;
use monitor::Monitor;

/// How to solve an instance.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// One of the problem's [methods](crate::methods()). The default is `exact`.
    pub method: Option<String>,
    /// Without a time limit, one seed gives one solution, on any number of threads.
    pub seed: u64,
    /// When this has passed, the result is the best solution and the best proved bound so far. The
    /// method `mip` can overrun it on a large model, because the call waits for HiGHS to stop.
    pub time_limit: Option<Duration>,
    /// The default is all cores.
    pub threads: Option<usize>,
    /// Setting this flag from another thread ends the run as the time limit does.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Put the instance into the result, which can then be verified with no other file.
    pub embed: bool,
    /// The run shows its value and its bound here as it goes.
    pub monitor: Option<Monitor>,
}

impl SolveOptions {
    /// The time limit counts from this call.
    pub(crate) fn control(&self) -> Control {
        Control::starting_now(self.time_limit, &self.interrupt)
    }
}

/// What a method is given besides the instance.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub seed: u64,
    pub control: &'a Control,
}

impl Context<'_> {
    fn random(&self) -> Random {
        random::seeded(self.seed, 0)
    }
}

/// What a method hands to the checker.
pub(crate) struct Finding<P: Kind> {
    pub solution: P::Solution,
    pub certificate: P::Certificate,
    pub solver_bound: Option<i128>,
    pub stats: Stats,
    /// The time that another algorithm took to find the certificate. It counts as checking, so that the
    /// time of solving is the method's own.
    pub certifying: Duration,
}

impl<P: Kind> Finding<P> {
    pub fn new(solution: P::Solution, certificate: impl Into<P::Certificate>) -> Self {
        let (certificate, certifying) = (certificate.into(), Duration::ZERO);
        // A hunt solves so many small instances that growing this map would show in its speed.
        let stats = Stats::with_capacity(16);
        Self { solution, certificate, solver_bound: None, stats, certifying }
    }

    pub fn with(mut self, stat: &str, value: impl Into<serde_json::Value>) -> Self {
        self.stats.insert(stat.to_owned(), value.into());
        self
    }
}

/// A [`Finding`] of any problem.
pub(crate) struct AnyFinding {
    evidence: AnyEvidence,
    solver_bound: Option<i128>,
    stats: Stats,
    certifying: Duration,
}

impl From<AnyEvidence> for AnyFinding {
    fn from(evidence: AnyEvidence) -> Self {
        Self { evidence, solver_bound: None, stats: Stats::new(), certifying: Duration::ZERO }
    }
}

/// Runs the method of one problem on the data of any, so that one table can hold all methods.
fn typed<P: Variant>(
    method: fn(&P, Context) -> Result<Finding<P>>,
    data: &Data,
    context: Context,
) -> Result<AnyFinding> {
    let foreign = || Error::internal("a method was given an instance of another problem");
    let Finding { solution, certificate, solver_bound, stats, certifying } =
        method(P::of(data).ok_or_else(foreign)?, context)?;
    let evidence = P::wrap(Evidence { solution, certificate });
    Ok(AnyFinding { evidence, solver_bound, stats, certifying })
}

/// Solves an instance and checks the answer.
///
/// ```
/// use std::time::Duration;
///
/// use matchproof::{Instance, SolveOptions, Status};
///
/// let instance = Instance::temporal(2, [(0, "a", "b"), (1, "a", "b"), (1, "b", "c")])?;
/// let mut options = SolveOptions::default();
/// options.time_limit = Some(Duration::from_secs(60));
/// let answer = matchproof::solve(&instance, &options)?;
/// assert_eq!((answer.status(), answer.value()), (Status::Proved, Some(1.into())));
/// # Ok::<(), matchproof::Error>(())
/// ```
///
/// # Errors
///
/// If the method does not exist or cannot take the instance. An error of the kind
/// [`Internal`](crate::ErrorKind::Internal) means that the checker rejected what the solver found.
pub fn solve(instance: &Instance, options: &SolveOptions) -> Result<Answer> {
    solve_under(instance, options, &options.control())
}

/// As [`solve`], with `control` in place of the time limit and the interrupt of `options`.
pub(crate) fn solve_under(
    instance: &Instance,
    options: &SolveOptions,
    control: &Control,
) -> Result<Answer> {
    let method = methods::find(instance.problem(), options.method.as_deref())?;
    let context = Context { seed: options.seed, control };
    if let Some(monitor) = &options.monitor {
        monitor.follow(control, objective_unit(&instance.data));
    }
    let run = || {
        let start = Instant::now();
        let finding = (method.run)(&instance.data, context)?;
        Ok((start.elapsed().saturating_sub(finding.certifying), finding))
    };
    let (solving, mut finding) = if is_parallel(method, &instance.data) {
        threads::on_threads(options.threads, run)?
    } else {
        threads::require_some(options.threads).and_then(|()| run())?
    };
    if control.should_stop() {
        let cause = if control.is_interrupted() { "interrupt" } else { "time limit" };
        finding.stats.insert("stopped_by".to_owned(), cause.into());
    }
    let fault =
        |why| Error::internal(format!("the checker rejects what {} found: {why}", method.name));
    let mut answer = judge(instance, finding, method.name, options.seed).map_err(fault)?;
    answer.seconds.solve = solving.as_secs_f64();
    if let Subject::Solved { is_embedded, .. } = &mut answer.subject {
        *is_embedded = options.embed;
    }
    if let Some(monitor) = &options.monitor {
        monitor.finish(&answer);
    }
    Ok(answer)
}

/// The result for a solution from outside. It has no certificate, except in `mincost`, where a Tutte–Berge
/// set of ours shows whether the solution has the largest size.
pub(crate) fn adopt(
    instance: &Instance,
    mut solution: AnyEvidence,
    method: &str,
    seed: u64,
) -> Result<Answer> {
    if let (Data::Mincost(data), AnyEvidence::Mincost(evidence)) = (&*instance.data, &mut solution)
    {
        evidence.certificate = mincost::size_certificate(data);
    }
    let mut answer = judge(instance, solution.into(), method, seed)?;
    if let (Status::Infeasible, AnyEvidence::Mincost(evidence)) =
        (answer.status(), &mut answer.evidence)
    {
        // Our certificate shows that no solution exists. The outside heuristic did not prove that, and must
        // not get the credit.
        evidence.certificate = Default::default();
        answer = judge(instance, answer.evidence.into(), method, seed)?;
    }
    Ok(answer)
}

/// Checks `finding`, and makes a result that claims just what the checker has established.
fn judge(
    instance: &Instance,
    finding: AnyFinding,
    method: &str,
    seed: u64,
) -> Result<Answer, Rejection> {
    let start = Instant::now();
    let AnyFinding { mut evidence, solver_bound, stats, certifying } = finding;
    let mut facts = check::establish(&instance.data, &evidence)?;
    let status = status(&facts, solver_bound);
    let found = !matches!(status, Status::Unknown | Status::Infeasible);
    if !found {
        evidence.solution_mut().clear();
        facts.value = 0.into();
    }
    let number = |units| facts.number(units);
    let record = Record {
        format: FORMAT,
        problem: instance.problem(),
        method: method.to_owned(),
        parameters: instance.parameters().clone(),
        seed,
        inputs: instance.sources.clone(),
        status,
        value: found.then(|| number(&facts.value)),
        bound: facts.bound.as_ref().map(number),
        solver_bound: solver_bound.map(|bound| facts.number(&bound.into())),
        curve: facts.curve.as_ref().map(|curve| curve.iter().map(number).collect()),
    };
    let data = Arc::clone(&instance.data);
    let subject = Subject::Solved { data, sha256: OnceLock::new(), is_embedded: false };
    let mut answer = Answer { record, evidence, stats, seconds: Seconds::default(), subject };
    check::check_claims(&answer, &facts)?;
    answer.seconds.check = (start.elapsed() + certifying).as_secs_f64();
    Ok(answer)
}

/// Whether the method may start parallel work on this instance. The others run on the caller's thread,
/// because waking a pool takes longer than solving a small instance.
fn is_parallel(method: &Method, data: &Data) -> bool {
    let splits_into_components = match data {
        Data::Cardinality(_) | Data::Mincost(_) => false,
        Data::Hierarchical(instance) => !instance.is_plain(),
        Data::Augment(_) | Data::Temporal(_) => true,
    };
    splits_into_components && !["greedy", "windows", "b-suitor", "mip"].contains(&method.name)
}

/// Every search maximises a whole number of these.
fn objective_unit(data: &Data) -> Unit {
    match data {
        // The least cost is found by maximising its negative.
        Data::Mincost(instance) => Unit { is_negated: !instance.unit.is_negated, ..instance.unit },
        Data::Hierarchical(instance) => {
            let exponent = instance.weights.as_ref().map_or(0, |weights| weights.exponent);
            Unit { exponent, is_negated: false }
        }
        Data::Cardinality(_) | Data::Augment(_) | Data::Temporal(_) => Unit::default(),
    }
}

/// The strongest status that the facts allow.
fn status(facts: &Facts, solver_bound: Option<i128>) -> Status {
    match facts.sizing {
        Some(Sizing::RuledOut) => Status::Infeasible,
        Some(Sizing::Open) => Status::Unknown,
        _ if facts.bound.as_ref() == Some(&facts.value) => Status::Proved,
        _ if solver_bound.is_some_and(|bound| facts.value == bound.into()) => Status::SolverOptimal,
        _ => Status::Feasible,
    }
}
