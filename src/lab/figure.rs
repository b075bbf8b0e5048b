//! What `draw` is given: a result, a file of `score` or of `hunt`, or an instance with a solution. Each
//! solution is checked again, and no value in a file is taken on trust unless it is marked as unchecked.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::outside::reply::Given;
use super::score::{Scored, compare};
use super::solution::Solution;
use super::stored::{Verified, verify_stored};
use crate::check::deadline::Deadline;
use crate::detect::{self, ReadOptions};
use crate::problem::answer::Answer;
use crate::problem::instance::Instance;
use crate::problem::kind::Problem;
use crate::problem::number::Number;
use crate::read::error::{Error, Result};
use crate::read::{self, ProblemName, RawFile, Text};
use crate::solve::{SolveOptions, solve};

pub(crate) struct Request<'a> {
    pub file: &'a Path,
    /// The inputs of a result, if they have moved.
    pub inputs: &'a [PathBuf],
    /// It takes the place of a solution in the file.
    pub solution: Option<&'a Path>,
    pub problem: Option<ProblemName>,
    pub reading: ReadOptions,
    /// For an instance that comes with no result.
    pub solving: &'a SolveOptions,
}

pub(crate) enum Figure {
    Result(Box<Answer>),
    Comparison(Box<Scored>),
}

/// The fields that tell the kinds of file apart.
#[derive(Default, Deserialize)]
struct Head<'a> {
    /// A result has this.
    status: Option<IgnoredAny>,
    /// A score has this if it holds its result, and release 0.1 wrote none.
    #[serde(borrow)]
    result: Option<&'a RawValue>,
    best: Option<IgnoredAny>,
    reason: Option<String>,
    problem: Option<ProblemName>,
    generator: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Generator<'a> {
    family: String,
    seed: u64,
    #[serde(borrow)]
    parameters: Heuristic<'a>,
}

/// What a file says of a heuristic.
#[derive(Default, Deserialize)]
struct Heuristic<'a> {
    #[serde(borrow)]
    solution: Option<&'a RawValue>,
    value: Option<Number>,
    #[serde(default)]
    unchecked: bool,
    method: Option<String>,
    repeats: Option<u64>,
}

impl Request<'_> {
    /// The instance, whose notes say what a user should know, and what to show on it.
    pub fn open(&self) -> Result<(Instance, Figure)> {
        let file = RawFile::read(self.file)?;
        let unpacked = file.clone().unpacked()?;
        let json = unpacked.bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&unpacked.bytes);
        let head: Head = serde_json::from_slice(json).unwrap_or_default();
        let generator =
            head.generator.and_then(|raw| serde_json::from_str::<Generator>(raw.get()).ok());
        let hunt = generator.filter(|generator| generator.family == "hunt");
        let refuse = |cause: &str| Err(Error::input(format!("{}: {cause}", file.name())));
        let (answer, heuristic) = match (head.result, &head.reason) {
            (Some(result), _) => {
                let heuristic = serde_json::from_slice(json)
                    .map_err(|cause| Error::input(format!("{}: {cause}", file.name())))?;
                (read::parse_answer(&Text::new(file.name(), result.get().to_owned())?)?, heuristic)
            }
            (None, Some(reason)) => {
                return refuse(&format!("this score has no solution to draw, since {reason}"));
            }
            _ if head.best.is_some() => {
                return refuse("this score holds no solution; draw the instance with --solution");
            }
            _ if head.status.is_none() && (hunt.is_some() || self.solution.is_some()) => {
                return self.open_instance(file, head.problem, hunt);
            }
            _ => (read::parse_answer(&file.into_text()?)?, Heuristic::default()),
        };
        if self.problem.is_some() || self.reading.parameters != Default::default() {
            return Err(Error::input(
                "a result names its own problem and parameters, so give none",
            ));
        }
        let deadline = Deadline { at: None, interrupt: self.solving.interrupt.as_deref() };
        let Verified { instance, answer } =
            verify_stored(answer, self.file, self.inputs, deadline)?;
        let figure = match self.given(&instance, &heuristic)? {
            Some(given) => Figure::Comparison(Box::new(Scored::against(&instance, given, answer)?)),
            None => Figure::Result(Box::new(answer)),
        };
        Ok((instance, figure))
    }

    fn open_instance(
        &self,
        file: RawFile,
        named: Option<ProblemName>,
        hunt: Option<Generator>,
    ) -> Result<(Instance, Figure)> {
        if !self.inputs.is_empty() {
            return Err(Error::input("--input is for a result, and this is an instance"));
        }
        let problem = self.problem.or(named);
        let reading = ReadOptions {
            preset: self.problem.and_then(ProblemName::preset),
            ..self.reading.clone()
        };
        let mut instance = detect::with_side_file(
            problem.map_or(Problem::Cardinality, ProblemName::problem),
            file,
            &reading,
        )?;
        let mut note = |note: &str| instance.notes.push(note.into());
        if problem.is_none() {
            note("drawn as an instance of cardinality; name another problem with --problem");
        }
        let (seed, heuristic) = hunt.map(|hunt| (hunt.seed, hunt.parameters)).unwrap_or_default();
        if heuristic.repeats.is_some() && self.solution.is_none() && !heuristic.unchecked {
            note("the hunt judged a mean, and the picture shows the worst of those runs");
        }
        let given = match (self.given(&instance, &heuristic)?, heuristic.method) {
            (Some(given), _) => given,
            // Release 0.1 stored no solution, but a built-in method gives the same one again.
            (None, Some(method)) => {
                let options = SolveOptions { method: Some(method), seed, ..self.solving.clone() };
                Solution::from(&solve(&instance, &options)?).into_given(&instance)?
            }
            (None, None) => {
                instance.notes.push(
                    "the file holds no solution of the heuristic; give one with --solution".into(),
                );
                let answer = solve(&instance, self.solving)?;
                return Ok((instance, Figure::Result(Box::new(answer))));
            }
        };
        let scored = compare(&instance, given, self.solving)?;
        Ok((instance, Figure::Comparison(Box::new(scored))))
    }

    fn given(&self, instance: &Instance, heuristic: &Heuristic) -> Result<Option<Given>> {
        match (self.solution, heuristic.solution) {
            (Some(path), _) => Solution::read(path, instance, &self.reading.dialect)?
                .into_given(instance)
                .map(Some),
            (None, Some(json)) => {
                let path = format!("the solution in {}", self.file.display());
                let file = RawFile { path, bytes: json.get().into() };
                let evidence = detect::parse_solution(file, instance.problem(), instance.names())?;
                Ok(Some(Given::Solution(Box::new(evidence))))
            }
            (None, None) => Ok(heuristic.value.filter(|_| heuristic.unchecked).map(Given::Value)),
        }
    }
}
