//! A result with its instance. Only solving and verifying make one, so the checker has accepted it.

use std::path::PathBuf;
use std::sync::Arc;

use matchproof::{
    DrawOptions, Parameters, PictureFormat, Problem, ProblemName, Size, Status, SummaryOptions,
    VerifyOptions, Vertices,
};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::building;
use crate::instance::Instance;
use crate::numbers::{Cell, Column, all_to_python, to_python};
use crate::running::{FEW_EDGES, Host, Limits, OrRaise, duration, here, internal, run};
use crate::solution::Solution;

type Objects<'py> = Vec<Bound<'py, PyAny>>;

#[pyclass(frozen, module = "matchproof._native")]
pub struct Answer {
    answer: matchproof::Answer,
    instance: Arc<matchproof::Instance>,
}

#[pyclass(frozen, module = "matchproof._native")]
pub struct View(DrawOptions);

#[pymethods]
impl View {
    #[new]
    fn new(
        to: &str,
        around: Option<String>,
        window: Option<(i64, i64)>,
        limit: Option<usize>,
    ) -> PyResult<Self> {
        let mut options = DrawOptions::default();
        options.format = match to {
            "svg" => PictureFormat::Svg,
            "tikz" => PictureFormat::Tikz,
            "pdf" => PictureFormat::Pdf,
            _ => {
                return Err(PyValueError::new_err(format!(
                    "to is svg, tikz or pdf, and not {to:?}"
                )));
            }
        };
        (options.around, options.limit) = (around, limit);
        options.window = window.map(|(first, last)| first..=last);
        Ok(Self(options))
    }
}

#[pyfunction]
pub fn solve(
    py: Python,
    instance: &Instance,
    method: Option<String>,
    limits: &Limits,
) -> PyResult<Answer> {
    run(py, method.is_none() && instance.is_easy(), |host| {
        let (instance, mut options) = (Arc::clone(&instance.0), limits.solving(host));
        options.method = method;
        move || Ok(Answer { answer: matchproof::solve(&instance, &options).or_raise()?, instance })
    })
}

/// The rows and the columns of an optimal assignment, with the errors of SciPy's `linear_sum_assignment`.
#[pyfunction]
pub fn assign(
    cells: &Bound<PyAny>,
    shape: (usize, usize),
    maximize: bool,
) -> PyResult<(Vec<u32>, Vec<u32>)> {
    let (py, cells, (rows, columns)) = (cells.py(), Column::of(cells)?, shape);
    run(py, cells.len() <= FEW_EDGES, |host| {
        let options = Limits { time: None, seed: 0, threads: None }.solving(host);
        move || {
            if cells.len() == 0 {
                return Ok(Default::default());
            } else if cells.has(Cell::Missing)
                || cells.has(Cell::Infinite { is_negative: !maximize })
            {
                return Err(PyValueError::new_err("matrix contains invalid numeric entries"));
            }
            let mut parameters = Parameters::default();
            (parameters.maximize, parameters.size) =
                (maximize, Some(Size::Exactly(rows.min(columns) as u64)));
            let vertices = Vertices::rows_and_columns(rows, columns).or_raise()?;
            let instance = building::matrix(vertices, columns, &cells, &parameters)?;
            drop(cells);
            let answer = matchproof::solve(&instance, &options).or_raise()?;
            match answer.status() {
                Status::Proved => {}
                Status::Infeasible => {
                    return Err(PyValueError::new_err("cost matrix is infeasible"));
                }
                status => {
                    return Err(internal(format!("the assignment is {status}, and not proved")));
                }
            }
            let ends = answer.indices(&instance).or_raise()?;
            let cell = |&[u, v]: &[u32; 2]| (u.min(v), u.max(v) - rows as u32);
            let mut pairs: Vec<_> = ends.as_chunks().0.iter().map(cell).collect();
            pairs.sort_unstable();
            Ok(pairs.into_iter().unzip())
        }
    })
}

pub fn verifying(seconds: Option<f64>, with_veripb: bool, host: &Host) -> VerifyOptions {
    let mut options = VerifyOptions::default();
    (options.time_limit, options.interrupt) = (duration(seconds), host.interrupt());
    options.with_veripb = with_veripb;
    options
}

#[pymethods]
impl Answer {
    #[staticmethod]
    fn from_file(
        py: Python,
        path: PathBuf,
        inputs: Vec<PathBuf>,
        seconds: Option<f64>,
        with_veripb: bool,
    ) -> PyResult<Self> {
        run(py, false, |host| {
            let mut options = verifying(seconds, with_veripb, host);
            options.inputs = inputs;
            move || {
                let verified = matchproof::verify_file(path, &options).or_raise()?;
                Ok(Self {
                    instance: Arc::new(verified.instance.clone()),
                    answer: verified.into_embedded(),
                })
            }
        })
    }

    #[staticmethod]
    fn from_json(
        py: Python,
        json: String,
        seconds: Option<f64>,
        with_veripb: bool,
    ) -> PyResult<Self> {
        run(py, false, |host| {
            let options = verifying(seconds, with_veripb, host);
            move || {
                let answer = matchproof::Answer::from_json(&json).or_raise()?;
                let instance = answer
                    .instance()
                    .ok_or_else(|| PyValueError::new_err("the result holds no instance"))?;
                matchproof::verify_with(&instance, &answer, &options).or_raise()?;
                Ok(Self { answer, instance: Arc::new(instance) })
            }
        })
    }

    #[getter]
    fn instance(&self) -> Instance {
        Instance(Arc::clone(&self.instance))
    }

    #[getter]
    fn status(&self) -> String {
        self.answer.status().to_string()
    }

    #[getter]
    fn value<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.answer.value().map(|value| to_python(py, value)).transpose()
    }

    #[getter]
    fn bound<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.answer.bound().map(|bound| to_python(py, bound)).transpose()
    }

    #[getter]
    fn curve<'py>(&self, py: Python<'py>) -> PyResult<Option<Objects<'py>>> {
        self.answer.curve().map(|curve| all_to_python(py, curve.iter().copied())).transpose()
    }

    #[getter]
    fn seconds(&self) -> f64 {
        self.answer.solving_seconds()
    }

    /// The entries as tuples of `labels`. If `lower_first`, each edge starts at its lower position.
    fn solution<'py>(
        &self,
        labels: &Bound<'py, PyAny>,
        lower_first: bool,
    ) -> PyResult<Objects<'py>> {
        let (py, problem) = (labels.py(), self.answer.problem());
        let mut positions = self.answer.indices(&self.instance).or_raise()?;
        let is_of_paths = [Problem::Augment, Problem::Slots].contains(&problem);
        if lower_first && !is_of_paths {
            positions.chunks_mut(2).for_each(<[u32]>::sort_unstable);
        }
        let mut positions = positions.into_iter();
        let tuple = |entry: matchproof::Entry| {
            let start = entry.start().map(|start| start.into_bound_py_any(py));
            let ends = positions
                .by_ref()
                .take(entry.vertices().len())
                .map(|position| labels.get_item(position));
            let times =
                (problem == Problem::Hierarchical).then(|| entry.times().into_bound_py_any(py));
            let fields: Objects =
                start.into_iter().chain(ends).chain(times).collect::<PyResult<_>>()?;
            Ok(PyTuple::new(py, fields)?.into_any())
        };
        self.answer.solution().map(tuple).collect()
    }

    fn costs<'py>(&self, py: Python<'py>) -> PyResult<Objects<'py>> {
        all_to_python(
            py,
            here(py, || self.answer.costs(&self.instance).or_raise())?.unwrap_or_default(),
        )
    }

    fn duals<'py>(&self, py: Python<'py>) -> PyResult<Option<Objects<'py>>> {
        let duals = self.answer.duals(&self.instance).or_raise()?;
        duals.map(|duals| all_to_python(py, duals.values())).transpose()
    }

    fn odd_sets<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Vec<u32>, Bound<'py, PyAny>)>> {
        let sets = self
            .answer
            .duals(&self.instance)
            .or_raise()?
            .into_iter()
            .flat_map(|duals| duals.odd_sets());
        let positive = sets.filter(|set| set.dual != 0.into());
        positive.map(|set| Ok((set.vertices, to_python(py, set.dual)?))).collect()
    }

    fn tutte_berge_set(&self) -> PyResult<Option<Vec<u32>>> {
        self.answer.tutte_berge_indices(&self.instance).or_raise()
    }

    fn table(&self) -> PyResult<(Vec<String>, Vec<Vec<String>>)> {
        let table = matchproof::solution_table(&self.instance, &self.answer).or_raise()?;
        Ok((table.header().to_vec(), table.rows().collect()))
    }

    /// `name` is that by which the problem was asked for, and gives the words.
    fn summary(&self, py: Python, name: Option<&str>) -> PyResult<Vec<String>> {
        let mut options = SummaryOptions::default();
        options.preset = name.and_then(|name| name.parse::<ProblemName>().ok()?.preset());
        here(py, || matchproof::summary(&self.instance, &self.answer, &options).or_raise())
    }

    fn draw(&self, py: Python, view: &View, beside: Option<&Solution>) -> PyResult<String> {
        here(py, || {
            match beside {
                Some(solution) => matchproof::draw_beside(
                    &self.instance,
                    &self.answer,
                    solution.0.clone(),
                    &view.0,
                ),
                None => matchproof::draw(&self.instance, &self.answer, &view.0),
            }
            .or_raise()
        })
    }

    fn to_json(&self, py: Python) -> PyResult<String> {
        here(py, || Ok(self.answer.to_json()))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        here(py, || self.answer.save(path).or_raise())
    }
}
