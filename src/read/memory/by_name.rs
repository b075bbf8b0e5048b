//! Instances from edges in memory that call their ends by name.

use super::Vertices;
use crate::problem::instance::Instance;
use crate::problem::names::Interner;
use crate::problem::number::Number;
use crate::problem::parameters::Parameters;
use crate::read::error::Result;
use crate::read::spelling::Known;

impl Vertices {
    /// The vertices of `edges` in the order of their first mention, and the edges by their numbers.
    fn of<V: AsRef<str>, T>(edges: impl Iterator<Item = (V, V, T)>) -> (Self, Vec<(u32, u32, T)>) {
        let mut names = Interner::default();
        let edges = edges
            .map(|(u, v, rest)| (names.intern(u.as_ref()), names.intern(v.as_ref()), rest))
            .collect();
        (Self(names.finish()), edges)
    }
}

impl Instance {
    /// A maximum matching instance. Loops are dropped and repeated edges merged.
    ///
    /// ```
    /// let triangle = matchproof::Instance::cardinality([("a", "b"), ("b", "c"), ("c", "a")])?;
    /// let answer = matchproof::solve(&triangle, &Default::default())?;
    /// assert_eq!(answer.value(), Some(1.into()));
    /// # Ok::<(), matchproof::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the graph exceeds the limits on vertices and edges.
    pub fn cardinality<V: AsRef<str>>(edges: impl IntoIterator<Item = (V, V)>) -> Result<Self> {
        let (vertices, edges) = Vertices::of(edges.into_iter().map(|(u, v)| (u, v, ())));
        vertices.cardinality(edges.into_iter().map(|(u, v, ())| (u, v)))
    }

    /// An instance of `mincost` from edges `(u, v, cost)`. It takes `size`, `maximize` and `curve` from
    /// `parameters`.
    ///
    /// # Errors
    ///
    /// If a parameter of another problem is set.
    pub fn mincost<V: AsRef<str>>(
        edges: impl IntoIterator<Item = (V, V, Number)>,
        parameters: &Parameters,
    ) -> Result<Self> {
        let (vertices, edges) = Vertices::of(edges.into_iter());
        vertices.mincost(edges, parameters)
    }

    /// An instance of `hierarchical` from edges `(u, v, capacity)` and rows `(name, parent, bound)` for
    /// vertices and groups. It takes `bound`, `capacity` and `count` from `parameters`.
    ///
    /// # Errors
    ///
    /// If the rows describe no hierarchy, or another parameter is set.
    pub fn hierarchical<V: AsRef<str>>(
        edges: impl IntoIterator<Item = (V, V, u64)>,
        groups: impl IntoIterator<Item = (V, Option<V>, Option<u64>)>,
        parameters: &Parameters,
    ) -> Result<Self> {
        let (vertices, edges) = Vertices::of(edges.into_iter());
        let edges = edges.into_iter().map(|(u, v, capacity)| (u, v, capacity, None));
        vertices.with_groups(edges, groups, parameters)
    }

    /// An instance of `augment`: the most edges in a path, a graph, and a matching in it.
    ///
    /// # Errors
    ///
    /// If `k` is even, or `initial` is no matching of the graph.
    pub fn augment<V: AsRef<str>>(
        k: u64,
        edges: impl IntoIterator<Item = (V, V)>,
        initial: impl IntoIterator<Item = (V, V)>,
    ) -> Result<Self> {
        let (vertices, edges) = Vertices::of(edges.into_iter().map(|(u, v)| (u, v, ())));
        vertices.with_matching(k, edges.into_iter().map(|(u, v, ())| (u, v)), |names, matching| {
            let known = Known::vertices(names);
            initial
                .into_iter()
                .try_for_each(|(u, v)| matching.add_by_name([u.as_ref(), v.as_ref()], &known))
        })
    }

    /// A temporal instance from contacts `(slice, u, v)`, in any order.
    ///
    /// # Errors
    ///
    /// If `gamma` is 0.
    pub fn temporal<V: AsRef<str>>(
        gamma: u64,
        contacts: impl IntoIterator<Item = (i64, V, V)>,
    ) -> Result<Self> {
        let (vertices, contacts) =
            Vertices::of(contacts.into_iter().map(|(slice, u, v)| (u, v, slice)));
        let parameters = Parameters { gamma: Some(gamma), ..Parameters::default() };
        vertices
            .temporal(contacts.into_iter().map(|(u, v, slice)| (slice.into(), u, v)), &parameters)
    }
}
