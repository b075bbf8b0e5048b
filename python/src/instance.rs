//! An instance, and its parts as lists of tuples.
//!
//! `labels` is a sequence with the user's object for each vertex. Without it, the labels are the names, or
//! integers if all names are those.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use matchproof::{Edge, Family, InstanceFormat, Problem, TimedEdge};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::building::{self, Edges, GroupRow, Naming, Options, question, reading};
use crate::numbers::{Column, to_python};
use crate::running::{FEW_EDGES, OrRaise, here, internal, run};

type Objects<'py> = Vec<Bound<'py, PyAny>>;

#[pyclass(frozen, module = "matchproof._native")]
pub struct Instance(pub Arc<matchproof::Instance>);

impl From<matchproof::Instance> for Instance {
    fn from(instance: matchproof::Instance) -> Self {
        Self(Arc::new(instance))
    }
}

impl Instance {
    /// Whether the exact method surely takes no time worth a thread.
    pub fn is_easy(&self) -> bool {
        let (instance, problem) = (&self.0, self.0.problem());
        [Problem::Cardinality, Problem::Mincost].contains(&problem)
            && instance.size() + instance.vertex_count() as u64 <= FEW_EDGES as u64
    }

    fn labelled<'py>(
        &self,
        py: Python<'py>,
        labels: Option<Objects<'py>>,
    ) -> PyResult<Objects<'py>> {
        match labels {
            Some(labels) if labels.len() == self.0.vertex_count() => Ok(labels),
            Some(_) => Err(internal("there is not one label for each vertex")),
            None => self.labels(py),
        }
    }

    fn timed<'a, 'py>(
        &self,
        py: Python<'py>,
        labels: Option<Objects<'py>>,
        edges: impl Iterator<Item = TimedEdge<'a>>,
    ) -> PyResult<Objects<'py>> {
        let labels = self.labelled(py, labels)?;
        let tuple = |timed: TimedEdge| {
            let [u, v] = timed.edge.positions.map(|end| &labels[end]);
            (timed.slice, u, v).into_bound_py_any(py)
        };
        edges.map(tuple).collect()
    }

    fn plain<'a, 'py>(
        &self,
        py: Python<'py>,
        labels: Option<Objects<'py>>,
        edges: impl Iterator<Item = Edge<'a>>,
    ) -> PyResult<Objects<'py>> {
        let labels = self.labelled(py, labels)?;
        let tuple = |(at, edge): (usize, Edge)| {
            // A set of points has more edges than a user may care to wait for.
            (at + 1).is_multiple_of(1 << 16).then(|| py.check_signals()).transpose()?;
            let mut fields = Vec::from(edge.positions.map(|end| labels[end].clone()));
            fields
                .extend(edge.capacity.map(|capacity| capacity.into_bound_py_any(py)).transpose()?);
            fields.extend(edge.weight.map(|weight| to_python(py, weight)).transpose()?);
            Ok(PyTuple::new(py, fields)?.into_any())
        };
        edges.enumerate().map(tuple).collect()
    }
}

#[pymethods]
impl Instance {
    #[staticmethod]
    fn read(
        py: Python,
        problem: &str,
        options: Options,
        threads: Option<usize>,
        path: PathBuf,
    ) -> PyResult<Self> {
        let (problem, mut options) = reading(problem, &options)?;
        options.threads = threads;
        run(py, false, |_| {
            move || matchproof::Instance::read(problem, path, &options).or_raise().map(Self::from)
        })
    }

    #[staticmethod]
    fn from_bytes(
        py: Python,
        problem: &str,
        options: Options,
        threads: Option<usize>,
        content: &[u8],
    ) -> PyResult<Self> {
        let ((problem, mut options), content) = (reading(problem, &options)?, content.to_vec());
        options.threads = threads;
        run(py, false, |_| {
            move || {
                matchproof::Instance::from_bytes(problem, content, &options)
                    .or_raise()
                    .map(Self::from)
            }
        })
    }

    #[staticmethod]
    fn from_edges<'py>(
        problem: &str,
        options: Options,
        naming: Naming,
        ends: (Bound<'py, PyAny>, Bound<'py, PyAny>),
        columns: BTreeMap<String, Bound<'py, PyAny>>,
        initial: Vec<(u32, u32)>,
        groups: Vec<GroupRow>,
    ) -> PyResult<Self> {
        let (py, question) = (ends.0.py(), question(problem, &options)?);
        let columns = columns.into_iter().map(|(role, values)| Ok((role, Column::of(&values)?)));
        let columns = columns.collect::<PyResult<_>>()?;
        let edges =
            Edges { ends: [Column::of(&ends.0)?, Column::of(&ends.1)?], columns, initial, groups };
        run(py, edges.ends[0].len() <= FEW_EDGES, |_| {
            move || edges.instance(naming.vertices()?, question).map(Self::from)
        })
    }

    #[staticmethod]
    fn from_matrix(
        problem: &str,
        options: Options,
        naming: Naming,
        columns: usize,
        cells: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let (py, (_, parameters), cells) =
            (cells.py(), question(problem, &options)?, Column::of(cells)?);
        run(py, cells.len() <= FEW_EDGES, |_| {
            move || {
                building::matrix(naming.vertices()?, columns, &cells, &parameters).map(Self::from)
            }
        })
    }

    #[staticmethod]
    fn from_points(
        problem: &str,
        options: Options,
        naming: Naming,
        coordinates: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let (py, (problem, parameters)) = (coordinates.py(), question(problem, &options)?);
        if problem != Problem::Mincost {
            return Err(PyValueError::new_err(format!(
                "points are an instance of mincost, and not of {problem}"
            )));
        }
        let numbers = Column::of(coordinates)?;
        here(py, || {
            let coordinate = |at| numbers.finite(at).map_or(f64::NAN, matchproof::Number::to_f64);
            let points =
                (0..numbers.len() / 2).map(|point| [2 * point, 2 * point + 1].map(coordinate));
            naming.vertices()?.points(points, &parameters).or_raise().map(Self::from)
        })
    }

    #[getter]
    fn problem(&self) -> &'static str {
        self.0.problem().name()
    }

    /// As JSON.
    #[getter]
    fn parameters(&self) -> PyResult<String> {
        serde_json::to_string(self.0.parameters()).map_err(internal)
    }

    #[getter]
    fn notes(&self) -> &[String] {
        self.0.notes()
    }

    /// Its vertices, and its edges or contacts.
    #[getter]
    fn size(&self) -> (usize, u64) {
        (self.0.vertex_count(), self.0.size())
    }

    fn sha256(&self, py: Python) -> PyResult<&str> {
        here(py, || Ok(self.0.sha256()))
    }

    fn to_json(&self, py: Python) -> PyResult<Vec<u8>> {
        here(py, || {
            let mut json = Vec::new();
            matchproof::convert(&self.0, InstanceFormat::Json).or_raise()?.write(&mut json)?;
            Ok(json)
        })
    }

    fn names(&self) -> Vec<&str> {
        self.0.vertices().collect()
    }

    fn labels<'py>(&self, py: Python<'py>) -> PyResult<Objects<'py>> {
        // "007" and "+7" would not come back as they are spelled, so they are no integers here.
        let integer = |name: &str| {
            let is_plain = name == "0" || !name.trim_start_matches('-').starts_with(['0', '+']);
            name.parse::<i64>().ok().filter(|_| is_plain)
        };
        match self.0.vertices().map(integer).collect::<Option<Vec<_>>>() {
            Some(integers) => {
                integers.into_iter().map(|label| label.into_bound_py_any(py)).collect()
            }
            None => self.0.vertices().map(|name| name.into_bound_py_any(py)).collect(),
        }
    }

    fn edges<'py>(&self, py: Python<'py>, labels: Option<Objects<'py>>) -> PyResult<Objects<'py>> {
        self.plain(py, labels, self.0.edges())
    }

    fn initial<'py>(
        &self,
        py: Python<'py>,
        labels: Option<Objects<'py>>,
    ) -> PyResult<Objects<'py>> {
        self.plain(py, labels, self.0.initial_matching())
    }

    fn contacts<'py>(
        &self,
        py: Python<'py>,
        labels: Option<Objects<'py>>,
    ) -> PyResult<Objects<'py>> {
        self.timed(py, labels, self.0.contacts())
    }

    fn gamma_edges<'py>(
        &self,
        py: Python<'py>,
        labels: Option<Objects<'py>>,
    ) -> PyResult<Objects<'py>> {
        self.timed(py, labels, self.0.gamma_edges())
    }

    fn groups<'py>(&self, py: Python<'py>, labels: Option<Objects<'py>>) -> PyResult<Objects<'py>> {
        let mut labels = self.labelled(py, labels)?;
        for group in self.0.groups().skip(labels.len()) {
            labels.push(group.name.into_bound_py_any(py)?);
        }
        let rows = self.0.groups().zip(&labels);
        rows.map(|(group, label)| {
            (label, group.parent.map(|parent| &labels[parent]), group.bound).into_bound_py_any(py)
        })
        .collect()
    }

    fn points(&self) -> Option<Vec<(f64, f64)>> {
        Some(self.0.points()?.iter().map(|&point| point.into()).collect())
    }
}

/// The instance, and what a user should know about it.
#[pyfunction]
pub fn generate(
    py: Python,
    family: &str,
    options: Options,
    seed: u64,
) -> PyResult<(Instance, Vec<String>)> {
    let mut family = Family::named(family).or_raise()?;
    for (name, text) in &options {
        family.set(name, text).or_raise()?;
    }
    run(py, false, |_| {
        move || {
            let generated = matchproof::generate(&family, seed).or_raise()?;
            Ok((generated.instance().or_raise()?.into(), generated.notes().to_vec()))
        }
    })
}
