//! What a heuristic returns, as a solution that the checker can look at.

use std::path::PathBuf;

use matchproof::Problem;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString, PyTuple};

use crate::instance::Instance;
use crate::running::{OrRaise, here};

#[pyclass(frozen, module = "matchproof._native")]
pub struct Solution(pub matchproof::Solution);

/// The items of a list, a tuple, a set or the like. A string would be taken apart into its letters.
fn items<'py>(object: &Bound<'py, PyAny>, expected: &str) -> PyResult<Vec<Bound<'py, PyAny>>> {
    if let Ok(tuple) = object.cast_exact::<PyTuple>() {
        return Ok(tuple.iter().collect());
    }
    let is_text = object.is_instance_of::<PyString>() || object.is_instance_of::<PyBytes>();
    match object.try_iter() {
        Ok(items) if !is_text => items.collect(),
        _ => Err(unexpected(object, expected)),
    }
}

fn unexpected(object: &Bound<PyAny>, expected: &str) -> PyErr {
    PyTypeError::new_err(format!("{expected}, and not {:.80}", format!("{object:?}")))
}

#[pymethods]
impl Solution {
    /// `name` gives the library's name for a label at the first or the second end. By default that is its text.
    #[new]
    fn new(
        instance: &Instance,
        entries: &Bound<PyAny>,
        name: Option<&Bound<PyAny>>,
    ) -> PyResult<Self> {
        let vertex = |label: &Bound<PyAny>, side: usize| -> PyResult<String> {
            match (
                name,
                label.cast_exact::<PyInt>().ok().and_then(|whole| whole.extract::<i64>().ok()),
            ) {
                (Some(name), _) => name.call1((label, side))?.extract(),
                (None, Some(whole)) => Ok(whole.to_string()),
                (None, None) => label.str()?.extract(),
            }
        };
        let entries = items(entries, "a solution is a list of entries")?;
        let each = |expected: &'static str| {
            entries.iter().map(move |entry| {
                Ok::<_, PyErr>((items(entry, expected)?, move || unexpected(entry, expected)))
            })
        };
        Ok(Self(match instance.0.problem() {
            Problem::Augment | Problem::Slots => {
                let path = |path: Vec<Bound<PyAny>>| {
                    (0..)
                        .zip(&path)
                        .map(|(side, label)| vertex(label, side))
                        .collect::<PyResult<Vec<_>>>()
                };
                let paths = each("an entry is a path of vertices").map(|entry| path(entry?.0));
                matchproof::Solution::paths(paths.collect::<PyResult<Vec<_>>>()?)
            }
            Problem::Temporal => {
                let edges = each("an entry is (first slice, u, v)").map(|entry| {
                    let (fields, refusal) = entry?;
                    let [start, u, v] = &fields[..] else { return Err(refusal()) };
                    Ok((start.extract().map_err(|_| refusal())?, vertex(u, 0)?, vertex(v, 1)?))
                });
                matchproof::Solution::gamma_edges(edges.collect::<PyResult<Vec<_>>>()?)
            }
            Problem::Hierarchical => {
                let uses = each("an entry is (u, v) or (u, v, times)").map(|entry| {
                    let (fields, refusal) = entry?;
                    match &fields[..] {
                        [u, v] => Ok((vertex(u, 0)?, vertex(v, 1)?, 1)),
                        [u, v, times] => Ok((
                            vertex(u, 0)?,
                            vertex(v, 1)?,
                            times.extract().map_err(|_| refusal())?,
                        )),
                        _ => Err(refusal()),
                    }
                });
                matchproof::Solution::uses(uses.collect::<PyResult<Vec<_>>>()?)
            }
            _ => {
                let edges = each("an entry is (u, v) or (u, v, weight)").map(|entry| {
                    let (fields, refusal) = entry?;
                    let ([u, v] | [u, v, _]) = &fields[..] else { return Err(refusal()) };
                    Ok((vertex(u, 0)?, vertex(v, 1)?))
                });
                matchproof::Solution::edges(edges.collect::<PyResult<Vec<_>>>()?)
            }
        }))
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, instance: &Instance) -> PyResult<Self> {
        here(py, || {
            matchproof::Solution::read(path, &instance.0, &Default::default()).or_raise().map(Self)
        })
    }
}

/// Calls a heuristic that Python has adapted, so that it takes an [`Instance`] and a seed, and returns a [`Solution`].
pub fn call(
    py: Python,
    heuristic: &Py<PyAny>,
    instance: matchproof::Instance,
    seed: u64,
) -> PyResult<matchproof::Solution> {
    let returned = heuristic.bind(py).call1((Instance::from(instance), seed))?;
    Ok(returned.cast::<Solution>()?.get().0.clone())
}
