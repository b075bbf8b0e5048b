//! One formula, decided in three ways: by a SAT solver, and by the optimum of each reduction. The three run
//! side by side and share no answers, so a bug in a reduction, a model or a solver shows as a contradiction.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::Serialize;

use crate::check;
use crate::detect::read_formula;
use crate::engine::control::Control;
use crate::engine::sat;
use crate::generate::reductions::{Reduction, augment, temporal};
use crate::problem::answer::{Answer, Status};
use crate::problem::formula::Formula;
use crate::problem::instance::Instance;
use crate::problem::number::Number;
use crate::read::data::formula::Assignment;
use crate::read::error::{Error, Reason, Result};
use crate::read::threads;
use crate::solve::{SolveOptions, solve_under};

/// A solver that has reached or ruled out its target goes on for this long, in case the optimum is near.
const GRACE: Duration = Duration::from_secs(1);

/// A formula in conjunctive normal form.
#[derive(Clone, Debug)]
pub struct Cnf {
    formula: Formula,
    notes: Vec<String>,
}

impl Cnf {
    /// A formula on the variables from 1 to `variables`. As in DIMACS, a negative literal is a negation.
    ///
    /// # Errors
    ///
    /// If a literal is 0 or names no variable, or the formula is too large.
    pub fn new<C: AsRef<[i32]>>(
        variables: usize,
        clauses: impl IntoIterator<Item = C>,
    ) -> Result<Self> {
        let mut formula = Formula::with_variables(variables).map_err(Error::input)?;
        for clause in clauses {
            let literals = clause.as_ref().iter().copied();
            let is_unknown =
                |literal: &i32| !(1..=variables).contains(&(literal.unsigned_abs() as usize));
            if let Some(literal) = literals.clone().find(is_unknown) {
                return Err(Error::input(format!(
                    "the literal {literal} names none of the variables from 1 to {variables}"
                )));
            }
            formula.add(literals).map_err(Error::input)?;
        }
        Ok(Self { formula, notes: Vec::new() })
    }

    /// Reads a DIMACS file, plain or compressed. `-` is standard input.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is malformed.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        read_formula(path.as_ref()).map(|(formula, _, notes)| Self { formula, notes })
    }
}

/// The two reductions of a [`crosscheck`], and its limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CrosscheckOptions {
    /// The most edges in a path of the reduction to `augment`. It is odd, and 5 or more. The default is 5.
    pub k: u64,
    /// The slices in a γ-edge of the reduction to `temporal`. It is 2 or more. The default is 2.
    pub gamma: u64,
    /// The seed of the solvers.
    pub seed: u64,
    /// What is still open after this long is undecided.
    pub time_limit: Option<Duration>,
    /// The threads that the two reductions share. The default is all cores.
    pub threads: Option<usize>,
    /// Setting this flag from another thread ends the run as the time limit does.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for CrosscheckOptions {
    fn default() -> Self {
        Self { k: 5, gamma: 2, seed: 0, time_limit: None, threads: None, interrupt: None }
    }
}

/// How a reduction's answer compares with the SAT solver's, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Agreement {
    /// The answers are the same.
    Agrees,
    /// A solver was stopped first.
    Undecided,
    /// They cannot both be right.
    Contradicts,
}

/// What solving one reduction has shown.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ReductionCheck {
    /// The value that the optimum reaches exactly if the formula is satisfiable.
    pub target: u64,
    /// The value of the best solution.
    pub value: Option<Number>,
    /// The proved bound on the optimum.
    pub bound: Option<Number>,
    /// The status of the result.
    pub status: Status,
    /// How it compares with the SAT solver's answer.
    pub verdict: Agreement,
    /// Whether the optimum reaches the target, where a solution or a proof shows it.
    pub satisfiable: Option<bool>,
    /// Whether the assignment from a solution that reaches the target satisfies the formula.
    pub assignment_holds: Option<bool>,
    /// Whether the solution from the SAT solver's assignment is valid and reaches the target.
    pub witness_holds: Option<bool>,
    /// The method that solved it.
    pub method: String,
    /// The time to solve and to check.
    pub seconds: f64,
}

/// The three answers of a [`crosscheck`]. It serialises to what `matchproof crosscheck --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The SAT solver's answer, unless it was stopped. Nothing checks a no.
    pub satisfiable: Option<bool>,
    /// Whether all three agree, unless that is undecided.
    pub agree: Option<bool>,
    /// The worse of the two reductions' verdicts, or a contradiction between the two.
    pub verdict: Agreement,
    /// The variables of the formula.
    pub variables: usize,
    /// The clauses of the formula.
    pub clauses: usize,
    /// The k of the reduction to `augment`.
    pub k: u64,
    /// The γ of the reduction to `temporal`.
    pub gamma: u64,
    /// The reduction to `augment`.
    pub augment: ReductionCheck,
    /// The reduction to `temporal`.
    pub temporal: ReductionCheck,
    /// What a user should know about the formula, such as clauses that were dropped.
    #[serde(skip)]
    pub notes: Vec<String>,
}

impl Comparison {
    /// Turns a contradiction into an error.
    ///
    /// # Errors
    ///
    /// [`Rejected`](crate::ErrorKind::Rejected) if two of the answers contradict each other.
    pub fn require_consistent(&self) -> Result<()> {
        let cause = "the SAT solver and the reductions contradict each other";
        match self.verdict {
            Agreement::Contradicts => Err(Error::rejected(Reason::BrokenClaim, cause)),
            Agreement::Agrees | Agreement::Undecided => Ok(()),
        }
    }
}

/// Compares a SAT solver's answer for a formula with the optima of both hardness reductions.
///
/// ```
/// use matchproof::{Agreement, Cnf, CrosscheckOptions};
///
/// let formula = Cnf::new(3, [[1, 2, 3], [-1, -2, 3]])?;
/// # if cfg!(feature = "sat") {
/// let comparison = matchproof::crosscheck(&formula, &CrosscheckOptions::default())?;
/// assert_eq!((comparison.satisfiable, comparison.verdict), (Some(true), Agreement::Agrees));
/// # }
/// # Ok::<(), matchproof::Error>(())
/// ```
///
/// # Errors
///
/// If a reduction does not take the formula or the options, or the build lacks the feature `sat`.
pub fn crosscheck(cnf: &Cnf, options: &CrosscheckOptions) -> Result<Comparison> {
    sat::require()?;
    let &CrosscheckOptions { k, gamma, seed, .. } = options;
    let control = &Control::starting_now(options.time_limit, &options.interrupt);
    let formula = &cnf.formula;
    let mut notes = cnf.notes.clone();
    let graph = augment::reduce(formula, k, &mut notes)?;
    // Both reductions tidy the formula in the same way, so the notes of one are enough.
    let stream = temporal::reduce(formula, gamma, &mut Vec::new())?;
    let threads = options.threads.unwrap_or_else(threads::cores);
    let with = |method: &str| SolveOptions {
        method: Some(method.into()),
        seed,
        threads: Some(threads.div_ceil(2)),
        ..SolveOptions::default()
    };
    let (model, on_graph, on_stream) = std::thread::scope(|scope| {
        let on_graph = scope.spawn(|| decide(&graph, &with("exact"), control));
        let on_stream = scope.spawn(|| decide(&stream, &with("sat"), control));
        (sat::decide(formula, control), on_graph.join(), on_stream.join())
    });
    let model = model?;
    let crash = |_| Error::internal("a solver crashed");
    let augment = judge(formula, &graph, on_graph.map_err(crash)??, &model);
    let temporal = judge(formula, &stream, on_stream.map_err(crash)??, &model);
    let differ =
        augment.satisfiable.zip(temporal.satisfiable).is_some_and(|(one, other)| one != other);
    let verdict =
        if differ { Agreement::Contradicts } else { augment.verdict.max(temporal.verdict) };
    Ok(Comparison {
        satisfiable: model.map(|model| model.is_some()),
        agree: (verdict != Agreement::Undecided).then_some(verdict == Agreement::Agrees),
        verdict,
        variables: formula.variable_count(),
        clauses: formula.clause_count(),
        k,
        gamma,
        augment,
        temporal,
        notes,
    })
}

/// Solves until the target is reached or ruled out.
fn decide(
    reduction: &impl Reduction,
    options: &SolveOptions,
    control: &Control,
) -> Result<(Instance, Answer)> {
    let instance = reduction.raw_instance().instance()?;
    let target = i128::from(reduction.raw_instance().target.unwrap_or(0));
    let (own, halt) = control.branch();
    let answer = std::thread::scope(|scope| {
        let solver = scope.spawn(|| solve_under(&instance, options, &own));
        let mut decided = None;
        while !solver.is_finished() {
            if own.progress().is_some_and(|progress| {
                progress.value >= target || progress.bound.is_some_and(|bound| bound < target)
            }) {
                decided.get_or_insert_with(Instant::now);
            }
            halt.store(
                control.should_stop() || decided.is_some_and(|since| since.elapsed() > GRACE),
                Ordering::Relaxed,
            );
            std::thread::sleep(Duration::from_millis(2));
        }
        solver.join().map_err(|_| Error::internal("a solver crashed"))
    })??;
    Ok((instance, answer))
}

/// Compares a reduction's answer with the SAT solver's. `model` is the outcome of [`sat::decide`].
fn judge(
    formula: &Formula,
    reduction: &impl Reduction,
    (instance, answer): (Instance, Answer),
    model: &Option<Option<Assignment>>,
) -> ReductionCheck {
    let target = reduction.raw_instance().target.unwrap_or(0);
    let [value, bound] =
        [answer.value(), answer.bound()].map(|number| number.and_then(Number::to_integer));
    let is_reached = value.is_some_and(|value| value >= i128::from(target));
    let satisfiable =
        (is_reached || bound.is_some_and(|bound| bound < i128::from(target))).then_some(is_reached);
    let assignment_holds =
        is_reached.then(|| formula.is_satisfied_by(&reduction.assignment(&answer)));
    let witness_holds = model.as_ref().and_then(Option::as_ref).map(|model| {
        let facts = check::establish(&instance.data, &reduction.solution(model));
        facts.is_ok_and(|facts| facts.value == target.into())
    });
    let matches = satisfiable.zip(model.as_ref()).map(|(ours, theirs)| ours == theirs.is_some());
    // No solution can exceed the target, whatever the formula, so one that does shows a bug too.
    let verdict = match matches {
        _ if [matches, assignment_holds, witness_holds].contains(&Some(false))
            || value > Some(i128::from(target)) =>
        {
            Agreement::Contradicts
        }
        Some(_) => Agreement::Agrees,
        None => Agreement::Undecided,
    };
    let value = answer.value();
    let bound = answer.bound();
    let status = answer.status();
    let method = answer.record.method;
    let seconds = answer.seconds.solve + answer.seconds.check;
    ReductionCheck {
        target,
        value,
        bound,
        status,
        verdict,
        satisfiable,
        assignment_holds,
        witness_holds,
        method,
        seconds,
    }
}

#[cfg(all(test, feature = "sat"))]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_answer_of_any_of_the_three_is_a_contradiction() {
        let unit = |literals: &[i32]| {
            let mut formula = Formula::with_variables(1).unwrap();
            literals.iter().for_each(|&literal| formula.add([literal]).unwrap());
            formula
        };
        let verdict = |reduced: &[i32], judged: &[i32], model: Option<Option<bool>>| {
            let stream = temporal::reduce(&unit(reduced), 2, &mut Vec::new()).unwrap();
            let solved = decide(&stream, &SolveOptions::default(), &Control::default()).unwrap();
            judge(
                &unit(judged),
                &stream,
                solved,
                &model.map(|verdict| verdict.map(|value| Assignment(vec![value]))),
            )
            .verdict
        };
        assert_eq!(verdict(&[1], &[1], Some(Some(true))), Agreement::Agrees);
        assert_eq!(verdict(&[1], &[1], None), Agreement::Undecided);
        assert_eq!(verdict(&[1], &[1], Some(None)), Agreement::Contradicts);
        assert_eq!(verdict(&[1], &[1], Some(Some(false))), Agreement::Contradicts);
        assert_eq!(verdict(&[1], &[-1], None), Agreement::Contradicts);
        assert_eq!(verdict(&[1, -1], &[1], Some(Some(true))), Agreement::Contradicts);
    }
}
