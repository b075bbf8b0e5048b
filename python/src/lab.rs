//! Scoring and hunting. Their reports cross as the JSON that the command prints.

use std::path::PathBuf;
use std::sync::Arc;

use matchproof::{ErrorKind, Heuristic, HeuristicError, HuntOptions, Problem, ReadOptions};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::building::{Options, question, reading};
use crate::instance::Instance;
use crate::running::{Limits, OrRaise, Rejected, duration, internal, run};
use crate::solution::{self, Solution};

#[pyclass(frozen, module = "matchproof._native")]
pub struct Program(matchproof::Program);

#[pymethods]
impl Program {
    #[new]
    fn new(line: &str, is_worker: bool, answer: &str) -> PyResult<Self> {
        let start =
            if is_worker { matchproof::Program::worker } else { matchproof::Program::command };
        Ok(Self(start(line).or_raise()?.answering(answer.parse().or_raise()?)))
    }
}

/// `raise` makes an exception of the heuristic's own error.
fn or_raise_with<T, E>(
    outcome: Result<T, HeuristicError<E>>,
    raise: impl FnOnce(E) -> PyErr,
) -> PyResult<T> {
    outcome.or_else(|error| match error {
        HeuristicError::Heuristic { error, .. } => Err(raise(error)),
        HeuristicError::Other(error) => Err(error).or_raise(),
    })
}

#[pyfunction]
pub fn score(
    py: Python,
    instance: &Instance,
    solution: &Solution,
    limits: &Limits,
) -> PyResult<String> {
    run(py, instance.is_easy(), |host| {
        let (instance, solution, options) =
            (Arc::clone(&instance.0), solution.0.clone(), limits.solving(host));
        move || {
            serde_json::to_string(&matchproof::score(&instance, solution, &options).or_raise()?)
                .map_err(internal)
        }
    })
}

#[pyfunction]
pub fn score_program(
    py: Python,
    instance: &Instance,
    program: &Program,
    limits: &Limits,
) -> PyResult<String> {
    run(py, false, |host| {
        let (instance, program, options) =
            (Arc::clone(&instance.0), program.0.clone(), limits.solving(host));
        move || {
            let score = matchproof::score_program(&instance, &program, &options);
            let score = or_raise_with(score, |failure| {
                Rejected::new_err(format!("the program failed: {failure}"))
            })?;
            serde_json::to_string(&score).map_err(internal)
        }
    })
}

/// Where a hunt looks.
#[pyclass(frozen, module = "matchproof._native")]
pub struct Search(HuntOptions);

#[pymethods]
impl Search {
    #[new]
    fn new(
        vertices: (Option<u64>, u64),
        claim: Option<&str>,
        repeats: u64,
        graphs: Option<PathBuf>,
        instances: Option<u64>,
        call_limit: Option<f64>,
    ) -> PyResult<Self> {
        // The library refuses a size that is too large, and says what the limit is.
        let size = |vertices: u64| vertices.try_into().unwrap_or(u32::MAX);
        let mut options = HuntOptions::default();
        (options.fewest_vertices, options.vertices) = (vertices.0.map(size), size(vertices.1));
        options.claim = claim.map(str::parse).transpose().or_raise()?;
        (options.repeats, options.from, options.instances) = (repeats, graphs, instances);
        options.call_limit = duration(call_limit);
        Ok(Self(options))
    }
}

/// `subject` is the name of a method, a [`Program`], or an adapted function. It returns the report, the file of
/// the worst instance, that instance, and notes.
#[pyfunction]
pub fn hunt(
    problem: &str,
    options: Options,
    subject: &Bound<PyAny>,
    search: &Search,
    limits: &Limits,
) -> PyResult<(String, Vec<u8>, Instance, Vec<String>)> {
    if let Some(option) =
        ReadOptions::FILE_OPTIONS.iter().find(|&&option| options.contains_key(option))
    {
        return Err(PyValueError::new_err(format!(
            "a hunt reads no file, and so takes no {option}"
        )));
    }
    let (py, mut hunting) = (subject.py(), search.0.clone());
    hunting.preset = reading(problem, &options)?.1.preset;
    let (problem, parameters) = question(problem, &options)?;
    hunting.parameters = parameters;
    (hunting.time_limit, hunting.seed, hunting.threads) =
        (limits.time, limits.seed, limits.threads);
    let note = hunting.note_on_claim(problem);
    let report = if subject.is_callable() {
        // These are solved at once, so the hunt can stay on this thread, and Ctrl-C reaches the function itself.
        let stays_here = [Problem::Cardinality, Problem::Mincost].contains(&problem);
        let function = subject.clone().unbind();
        let call = move |instance: &matchproof::Instance, seed| {
            Python::attach(|py| solution::call(py, &function, instance.clone(), seed))
        };
        run(py, stays_here, |host| {
            (hunting.threads, hunting.interrupt) = (Some(1), host.interrupt());
            let search = move || matchproof::hunt_randomised(problem, call, &hunting);
            // Python would otherwise make its state for the thread anew at each call of the function.
            move || or_raise_with(Python::attach(|py| py.detach(search)), |error| error)
        })?
    } else {
        let heuristic = match subject.cast::<Program>() {
            Ok(program) => Heuristic::Program(program.get().0.clone()),
            Err(_) => Heuristic::Method(subject.extract()?),
        };
        run(py, false, |host| {
            hunting.interrupt = host.interrupt();
            move || matchproof::hunt(problem, &heuristic, &hunting).or_raise()
        })?
    };
    // A broken claim is a finding, but a built-in method that breaks its guarantee is our fault.
    report
        .verdict()
        .or_else(|error| if error.kind() == ErrorKind::Internal { Err(error) } else { Ok(()) })
        .or_raise()?;
    let mut file = serde_json::to_vec(&report.instance_file()).map_err(internal)?;
    file.push(b'\n');
    let notes = note.into_iter().chain(report.notes.clone()).collect();
    Ok((
        serde_json::to_string(&report).map_err(internal)?,
        file,
        report.instance().clone().into(),
        notes,
    ))
}
