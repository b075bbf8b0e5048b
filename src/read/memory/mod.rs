//! Instances from data in memory, with vertices by number.

mod by_name;
mod matrix;

use super::augment::Initial;
use super::graph::builder::{Builder, Values};
use super::hierarchical::groups::{self, Row};
use super::hierarchical::{self, Capacities, usual_bound};
use super::mincost::costs::Costs;
use super::text::quoted;
use super::{Log, mincost, require_flags, require_odd, stream};
use crate::problem::augment::{self, Augment};
use crate::problem::cardinality::{self, Cardinality};
use crate::problem::graph::{Edge, Graph, MAX_VERTICES};
use crate::problem::hierarchical::Hierarchy;
use crate::problem::instance::Instance;
use crate::problem::kind::{Data, Problem};
use crate::problem::names::{Interner, Names};
use crate::problem::number::Number;
use crate::problem::parameters::Parameters;
use crate::problem::points::Points;
use crate::problem::temporal::Temporal;
use crate::read::data::stream::StreamBuilder;
use crate::read::error::{Error, Result};

/// The vertices 0, 1, 2, … of an instance that is built from integers.
///
/// No string is made for a numbered vertex, unless a result is written out or a vertex is asked for by
/// name. In all instances, loops are dropped and repeated edges merged, with a [note](Instance::notes).
///
/// ```
/// use matchproof::{SolveOptions, Vertices};
///
/// let path = Vertices::numbered(4)?.cardinality([(0, 1), (1, 2), (2, 3)])?;
/// let answer = matchproof::solve(&path, &SolveOptions::default())?;
/// assert_eq!(answer.indices(&path)?, [0, 1, 2, 3]);
/// # Ok::<(), matchproof::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Vertices(pub(crate) Names);

/// Does `build`, and gives the instance the notes that it leaves.
fn with_notes(build: impl FnOnce(&mut Log) -> Result<Instance>) -> Result<Instance> {
    let mut log = Log::default();
    let mut instance = build(&mut log)?;
    instance.notes = log.notes;
    Ok(instance)
}

fn require_own(problem: Problem, parameters: &Parameters) -> Result<()> {
    require_flags(problem, parameters.given().map(|(flag, _)| flag))
}

impl Vertices {
    /// So many vertices, which results call by their numbers.
    ///
    /// # Errors
    ///
    /// If `count` exceeds the limit on vertices.
    pub fn numbered(count: usize) -> Result<Self> {
        match count <= MAX_VERTICES {
            true => Ok(Self(Names::numbered(0, &[("", count)]))),
            false => Err(Error::input(format!("an instance has at most {MAX_VERTICES} vertices"))),
        }
    }

    /// A vertex for each name, which results call it by.
    ///
    /// # Errors
    ///
    /// If a name is listed twice.
    pub fn named<V: AsRef<str>>(names: impl IntoIterator<Item = V>) -> Result<Self> {
        let mut interner = Interner::default();
        for (name, vertex) in names.into_iter().zip(0..) {
            if interner.intern(name.as_ref()) != vertex {
                return Err(Error::input(format!(
                    "the name {} is listed twice",
                    quoted(name.as_ref())
                )));
            }
        }
        Ok(Self(interner.finish()))
    }

    fn edge(&self, u: u32, v: u32) -> Result<Edge> {
        match u.max(v) as usize {
            last if last < self.0.len() => Ok([u, v]),
            last => Err(Error::input(format!(
                "there is no vertex {last}; the {} vertices are numbered from 0",
                self.0.len()
            ))),
        }
    }

    /// The graph of `edges`, whose values `push` adds one by one.
    fn graph<V: Values, T>(
        self,
        edges: impl IntoIterator<Item = (u32, u32, T)>,
        values: V,
        push: impl Fn(&mut V, T) -> Result<(), String>,
        log: &mut Log,
    ) -> Result<(Graph, V)> {
        let mut builder = Builder::new(values);
        for (u, v, value) in edges {
            builder
                .add_with(self.edge(u, v)?, |values| push(values, value))
                .map_err(Error::input)?;
        }
        Ok(builder.finish(self.0, log))
    }

    fn bare_graph(
        self,
        edges: impl IntoIterator<Item = (u32, u32)>,
        log: &mut Log,
    ) -> Result<Graph> {
        let edges = edges.into_iter().map(|(u, v)| (u, v, ()));
        Ok(self.graph(edges, (), |(), ()| Ok(()), log)?.0)
    }

    /// An instance of `cardinality`.
    ///
    /// # Errors
    ///
    /// If an edge has an end that is no vertex.
    pub fn cardinality(self, edges: impl IntoIterator<Item = (u32, u32)>) -> Result<Instance> {
        with_notes(|log| {
            let data =
                Cardinality { graph: self.bare_graph(edges, log)?, parameters: Default::default() };
            Ok(Instance::new(Data::Cardinality(data), &Parameters::default()))
        })
    }

    /// An instance of `mincost` from edges `(u, v, cost)`. It takes `size`, `maximize` and `curve` from
    /// `parameters`.
    ///
    /// # Errors
    ///
    /// If an edge has an end that is no vertex, or a parameter of another problem is set.
    pub fn mincost(
        self,
        edges: impl IntoIterator<Item = (u32, u32, Number)>,
        parameters: &Parameters,
    ) -> Result<Instance> {
        require_own(Problem::Mincost, parameters)?;
        with_notes(|log| {
            let push = |costs: &mut Costs, cost| {
                costs.push_number(cost);
                Ok(())
            };
            Ok(mincost::of_graph(self.graph(edges, Costs::default(), push, log)?, parameters))
        })
    }

    /// An instance of `mincost` on one point `[x, y]` for each vertex. Any two are joined, at the cost of
    /// their distance, rounded to the `digits` of `parameters`.
    ///
    /// # Errors
    ///
    /// If there are more or fewer points than vertices, or one is not finite or too far out.
    pub fn points(
        self,
        points: impl IntoIterator<Item = [f64; 2]>,
        parameters: &Parameters,
    ) -> Result<Instance> {
        require_own(Problem::Mincost, parameters)?;
        let (mut parameters, coordinates) = (parameters.clone(), Vec::from_iter(points));
        let metric = mincost::scaled("euclidean", &mut parameters)?;
        if coordinates.len() != self.0.len() {
            return Err(Error::input(format!(
                "there are {} points for {} vertices",
                coordinates.len(),
                self.0.len()
            )));
        }
        if let Some(point) = coordinates.iter().find(|&&point| !metric.takes(point)) {
            return Err(Error::input(format!(
                "the point {point:?} is not finite, or too far out for distances with so many decimals"
            )));
        }
        Ok(mincost::of_points((self.0, Points { metric, coordinates }), &parameters))
    }

    /// An instance of `hierarchical` from edges `(u, v, capacity, weight)`. The edges have weights exactly
    /// if `parameters` says `weighted`.
    ///
    /// `sets` has `(parent, bound)` for each vertex and then for each group. A parent is the position of a
    /// group in that list, and `None` is no parent or no bound. The groups are called `group 1`, `group 2`
    /// and so on. If the list is empty, each vertex has the `bound` of `parameters`.
    ///
    /// # Errors
    ///
    /// If an edge has an end that is no vertex, or the sets are no hierarchy.
    pub fn hierarchical(
        self,
        edges: impl IntoIterator<Item = (u32, u32, u64, Option<Number>)>,
        sets: impl IntoIterator<Item = (Option<u32>, Option<u64>)>,
        parameters: &Parameters,
    ) -> Result<Instance> {
        let (mut sets, count) = (Vec::from_iter(sets), self.0.len());
        if sets.is_empty() {
            sets.resize(count, (None, Some(usual_bound(parameters))));
        }
        let is_group = |set: u32| (count..sets.len()).contains(&(set as usize));
        if sets.len() < count || !sets.iter().all(|(parent, _)| parent.is_none_or(is_group)) {
            return Err(Error::input(
                "each vertex needs a set, and each parent must be the position of a group",
            ));
        }
        // A set's name must tell it from every vertex.
        let mut prefix = "group ".to_owned();
        while !self.0.are_numbered() && self.0.iter().any(|name| name.starts_with(&prefix)) {
            prefix.insert(0, '_');
        }
        let names = (1..=sets.len() - count).map(|number| format!("{prefix}{number}")).collect();
        let (parents, bounds) = sets
            .iter()
            .map(|&(parent, bound)| (parent.unwrap_or(sets.len() as u32), bound))
            .unzip();
        let hierarchy = Hierarchy::new(parents, bounds, names)
            .map_err(|set| Error::input(format!("set {set} is its own ancestor")))?;
        self.with_hierarchy(edges, parameters, |_, _| Ok(hierarchy))
    }

    /// As [`hierarchical`](Self::hierarchical), with rows `(name, parent, bound)` for vertices and groups. A
    /// vertex with no row has the `bound` of `parameters`.
    ///
    /// # Errors
    ///
    /// If an edge has an end that is no vertex, or the rows describe no hierarchy.
    pub fn with_groups<V: AsRef<str>>(
        self,
        edges: impl IntoIterator<Item = (u32, u32, u64, Option<Number>)>,
        groups: impl IntoIterator<Item = (V, Option<V>, Option<u64>)>,
        parameters: &Parameters,
    ) -> Result<Instance> {
        let owned = |name: V| name.as_ref().to_owned();
        let row = |(name, parent, bound): (V, Option<V>, _)| Row {
            name: owned(name),
            parent: parent.map(owned),
            bound,
            place: None,
        };
        let rows: Vec<Row> = groups.into_iter().map(row).collect();
        self.with_hierarchy(edges, parameters, |names, log| {
            groups::hierarchy(names, &rows, usual_bound(parameters), &mut log.notes)
        })
    }

    fn with_hierarchy(
        self,
        edges: impl IntoIterator<Item = (u32, u32, u64, Option<Number>)>,
        parameters: &Parameters,
        hierarchy: impl FnOnce(&Names, &mut Log) -> Result<Hierarchy>,
    ) -> Result<Instance> {
        require_own(Problem::Hierarchical, parameters)?;
        with_notes(|log| {
            let edges =
                edges.into_iter().map(|(u, v, capacity, weight)| (u, v, (capacity, weight)));
            let push =
                |values: &mut Capacities, (capacity, weight)| values.push_numbers(capacity, weight);
            let (graph, values) =
                self.graph(edges, Capacities::new(parameters, false), push, log)?;
            let hierarchy = hierarchy(graph.names(), log)?;
            hierarchical::assemble((graph, values), hierarchy, parameters)
        })
    }

    /// An instance of `augment`: the most edges in a path, a graph, and a matching in it.
    ///
    /// # Errors
    ///
    /// If `k` is even, or `initial` is no matching of the graph.
    pub fn augment(
        self,
        k: u64,
        edges: impl IntoIterator<Item = (u32, u32)>,
        initial: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<Instance> {
        let initial: Vec<Edge> =
            initial.into_iter().map(|(u, v)| self.edge(u, v)).collect::<Result<_>>()?;
        self.with_matching(k, edges, |_, matching| {
            initial.into_iter().try_for_each(|edge| matching.add(edge))
        })
    }

    /// An instance of `cardinality` or of `augment`, with `k` and `bipartite` from `parameters`. Only `augment`
    /// has an initial matching.
    ///
    /// # Errors
    ///
    /// Those of [`cardinality`](Self::cardinality) and [`augment`](Self::augment), and if the problem needs
    /// more than a graph, or a parameter of another problem is set.
    pub fn graph_with(
        self,
        problem: Problem,
        edges: impl IntoIterator<Item = (u32, u32)>,
        initial: impl IntoIterator<Item = (u32, u32)>,
        parameters: &Parameters,
    ) -> Result<Instance> {
        require_own(problem, parameters)?;
        let mut initial = initial.into_iter().peekable();
        match (problem, parameters.k) {
            (Problem::Augment, Some(k)) => self.augment(k, edges, initial),
            (Problem::Augment, None) => {
                Err(Error::input("augment needs k, the most edges in a path"))
            }
            (Problem::Cardinality, k) if initial.peek().is_none() => with_notes(|log| {
                k.map(require_odd).transpose()?;
                let graph = self.bare_graph(edges, log)?;
                let data = Cardinality { graph, parameters: cardinality::Parameters { k } };
                Ok(Instance::new(Data::Cardinality(data), parameters))
            }),
            _ => Err(Error::input(format!("these edges and pairs are no instance of {problem}"))),
        }
    }

    fn with_matching(
        self,
        k: u64,
        edges: impl IntoIterator<Item = (u32, u32)>,
        fill: impl FnOnce(&Names, &mut Initial) -> Result<(), String>,
    ) -> Result<Instance> {
        require_odd(k)?;
        with_notes(|log| {
            let graph = self.bare_graph(edges, log)?;
            let mut matching = Initial::new(&graph);
            fill(graph.names(), &mut matching).map_err(Error::input)?;
            let data = Augment {
                initial: matching.finish(),
                graph,
                board: None,
                parameters: augment::Parameters { k },
            };
            Ok(Instance::new(Data::Augment(data), &Parameters::default()))
        })
    }

    /// An instance of `temporal` from contacts `(time, u, v)`, in any order. It takes `gamma`, `delta` and
    /// `at_least` from `parameters`.
    ///
    /// # Errors
    ///
    /// If `gamma` is missing or 0, or a contact has an end that is no vertex.
    pub fn temporal(
        self,
        contacts: impl IntoIterator<Item = (Number, u32, u32)>,
        parameters: &Parameters,
    ) -> Result<Instance> {
        require_own(Problem::Temporal, parameters)?;
        let ((own, delta), mut builder) = (stream::settle(parameters)?, StreamBuilder::default());
        let given = Parameters { delta: Some(delta), ..parameters.clone() };
        for (time, u, v) in contacts {
            let beyond =
                || Error::input(format!("the time {time} falls in a slice beyond 64 bits"));
            builder
                .add(time.floor_div(delta).ok_or_else(beyond)?, self.edge(u, v)?)
                .map_err(Error::input)?;
        }
        with_notes(|log| {
            Ok(stream::assemble(
                Temporal { stream: builder.finish(self.0), parameters: own },
                &given,
                log,
            ))
        })
    }
}
