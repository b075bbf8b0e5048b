//! `score`: a solution from outside, and its ratio to the optimum.

use std::path::Path;
use std::time::Instant;

use serde::Serialize;
use serde_json::json;

use super::arguments::{self, Common};
use super::output::Destination;
use super::{progress, stopping};
use crate::lab::outside::{Fault, Timing};
use crate::lab::score::{Score, Scored, call_and_score, score_solution};
use crate::lab::solution::Solution;
use crate::present::summary;
use crate::problem::instance::Instance;
use crate::read::error::{Error, ErrorKind, Reason, Result};
use crate::read::shape::AnySolution;
use crate::solve::SolveOptions;

/// A stored score holds an instance of up to so many edges or contacts, and points to the file of a larger one.
const MAX_EMBEDDED: u64 = 10_000;

/// A score with the two fields that a rejection fills in. An unchecked value is not known to be valid.
#[derive(Serialize)]
struct Accepted<'a> {
    valid: Option<bool>,
    reason: (),
    #[serde(flatten)]
    score: &'a Score,
}

/// What `-o` gets. With the solution and the solver's result, `draw` can show the two side by side.
#[derive(Serialize)]
struct Stored<'a, R> {
    #[serde(flatten)]
    accepted: &'a Accepted<'a>,
    solution: Option<AnySolution>,
    result: R,
}

pub(super) fn run(arguments: &arguments::Score, common: &Common) -> Result<()> {
    let arguments::Score { problem, file, solution, program, limits, reading } = arguments;
    let start = Instant::now();
    let reading = limits.on_reading(reading.options_for(*problem));
    let program = program.program()?;
    let mut inputs = reading.files(file);
    inputs.extend(solution.as_deref());
    let destination = Destination::of(common, &inputs)?;
    let instance = Instance::read(problem.problem(), file, &reading)?;
    common.notes(instance.notes());
    let solution = solution
        .as_ref()
        .map(|path| Solution::read(path, &instance, &reading.dialect))
        .transpose()?;
    let embed =
        instance.data.size() <= MAX_EMBEDDED || reading.files(file).contains(&Path::new("-"));
    let options = SolveOptions { embed, ..limits.solve_options(start)? };
    // A rejection comes with the way in which a program has failed.
    let work = || match (solution, &program) {
        (Some(solution), _) => {
            score_solution(&instance, solution, &options).map_err(|error| (error, None))
        }
        (None, Some(program)) => {
            stopping::adopt_orphans();
            let called = call_and_score(&instance, program, &options);
            stopping::end_orphans();
            called.map_err(|error| (error, None))?.map_err(|failure| {
                let cause = format!("the program failed: {failure}");
                (Error::rejected(Reason::InvalidSolution, cause), Some(failure.fault))
            })
        }
        (None, None) => Err((Error::input("give --solution, --command or --worker"), None)),
    };
    match progress::monitoring(options.monitor.as_ref(), common.quiet, work) {
        Ok(scored) => deliver(scored, destination.as_ref(), common),
        Err((error, fault)) if error.kind() == ErrorKind::Rejected => {
            let mut rejected = json!({
                "valid": false, "reason": error.to_string(), "value": null, "optimum": null,
                "best": null, "bound": null, "ratio": null, "ratio_interval": null,
            });
            if let Some(outcome) = fault.map(Fault::name) {
                rejected["outcome"] = outcome.into();
            }
            common.refuse(destination.as_ref(), &rejected, error)
        }
        Err((error, _)) => Err(error),
    }
}

fn deliver(scored: Scored, destination: Option<&Destination>, common: &Common) -> Result<()> {
    let Scored { score, theirs, mut ours } = scored;
    let accepted =
        Accepted { valid: (!score.unchecked).then_some(true), reason: (), score: &score };
    if let Some(destination) = destination {
        if let Destination::File(path) = destination {
            ours.locate_inputs_from(path);
        }
        let solution = theirs.as_ref().map(|theirs| AnySolution::of(&theirs.evidence));
        destination.write_json(&Stored { accepted: &accepted, solution, result: ours.stored() })?;
    }
    let time = score.seconds.map(|seconds| match score.timing {
        Some(Timing::Reported) => format!("{seconds} s, as the program reports"),
        _ => format!(
            "{seconds:.3} s for the program's whole process, with its start and its reading"
        ),
    });
    let lines: Vec<String> = [summarise(&score)].into_iter().chain(time).collect();
    common.conclude(destination, &accepted, &lines)
}

fn summarise(score: &Score) -> String {
    let value = summary::interval(Some(score.value), Some(score.value));
    let ratio = match (score.ratio, score.ratio_interval) {
        (Some(ratio), _) => format!("ratio {ratio}"),
        (None, Some([least, most])) => format!("ratio from {least} to {most}"),
        (None, None) if score.bound.is_none() => "no ratio, for lack of a bound".to_owned(),
        (None, None) => "no ratio, which needs a positive optimum".to_owned(),
    };
    let given = match score.unchecked {
        true => format!("the value {value} is unchecked, since it came with no solution"),
        false => format!("the solution is valid and worth {value}"),
    };
    match score.optimum {
        Some(optimum) => format!("{ratio}: {given}, and the proved optimum is {optimum}"),
        None => format!(
            "{ratio}: {given}, and the optimum is open, {}",
            summary::interval(Some(score.best), score.bound)
        ),
    }
}
