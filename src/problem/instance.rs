//! An instance: a problem, its data, its parameters, and the files that they came from.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::augment::Augment;
use super::dialect::Dialect;
use super::error::{Error, Result};
use super::graph::Graph;
use super::hierarchical::{Count, Hierarchical};
use super::mincost::{Mincost, Size};
use super::names::Names;
use super::number::Number;
use super::stream::LinkStream;

/// A matching problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Problem {
    /// The most edges of a graph that share no vertex.
    Cardinality,
    /// The cheapest matching of a given size.
    Mincost,
    /// The most uses of edges within the bounds of a hierarchy of groups.
    Hierarchical,
    /// The largest matching that augmenting paths of k edges or fewer reach from a given one.
    Augment,
    /// `Augment` on a board of flights and landing slots.
    Slots,
    /// The most γ-edges of a link stream that share no temporal vertex.
    Temporal,
}

impl Problem {
    pub(crate) const ALL: &[Self] = &[
        Self::Cardinality,
        Self::Mincost,
        Self::Hierarchical,
        Self::Augment,
        Self::Slots,
        Self::Temporal,
    ];

    /// The problem's name in commands and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cardinality => "cardinality",
            Self::Mincost => "mincost",
            Self::Hierarchical => "hierarchical",
            Self::Augment => "augment",
            Self::Slots => "slots",
            Self::Temporal => "temporal",
        }
    }

    /// The flags that have a meaning in the problem.
    pub(crate) fn flags(self) -> &'static [&'static str] {
        match self {
            Self::Cardinality => &["--bipartite", "--columns", "-k"],
            Self::Mincost => {
                &["--bipartite", "--columns", "--size", "--maximize", "--curve", "--digits"]
            }
            Self::Hierarchical => &[
                "--bipartite",
                "--columns",
                "--groups",
                "--bound",
                "--capacity",
                "--weighted",
                "--count",
            ],
            Self::Augment => &["--bipartite", "--columns", "-k", "--initial"],
            Self::Slots => &["-k"],
            Self::Temporal => &["--gamma", "--delta", "--at-least", "--columns"],
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// The parameters that, with the input, fix the question. Each problem takes some of them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Parameters {
    /// `temporal`: the number of consecutive slices in a γ-edge.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gamma: Option<u64>,
    /// `temporal`: the length of a slice, in the unit of the input's times. The default is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delta: Option<Number>,
    /// `temporal`: ask only whether a solution of this size exists.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at_least: Option<u64>,
    /// The most edges in an augmenting path, which is odd.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub k: Option<u64>,
    /// Read a matrix or an edge list as joining rows to columns.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub bipartite: bool,
    /// `mincost`: the edges in the matching. The default is as many as possible.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size: Option<Size>,
    /// `mincost`: find the dearest matching instead.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub maximize: bool,
    /// `mincost`: also find the optimal cost at every size.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub curve: bool,
    /// `mincost`: the decimals of a distance in a table of points. The default is 6.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub digits: Option<u32>,
    /// `hierarchical`: the bound of a vertex that has none of its own. The default is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound: Option<u64>,
    /// `hierarchical`: the capacity of every edge, whatever the input says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub capacity: Option<u64>,
    /// `hierarchical`: maximise the edges' weights, and not their number.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub weighted: bool,
    /// `hierarchical`: what the bound of a group counts. The default is degrees.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub count: Option<Count>,
}

impl Parameters {
    /// Whether the value `one` is better than `other`.
    pub(crate) fn is_better(&self, problem: Problem, one: Number, other: Number) -> bool {
        let order = one.compare(other);
        if problem == Problem::Mincost && !self.maximize { order.is_lt() } else { order.is_gt() }
    }

    /// The flag of each parameter that is set, and its value if it takes one.
    pub(crate) fn given(&self) -> impl Iterator<Item = (&'static str, String)> {
        let Self {
            gamma,
            delta,
            at_least,
            k,
            bipartite,
            size,
            maximize,
            curve,
            digits,
            bound,
            capacity,
            weighted,
            count,
        } = self;
        let switch = |on: &bool| on.then(String::new);
        let flags = [
            ("--gamma", gamma.map(|it| it.to_string())),
            ("--delta", delta.map(|it| it.to_string())),
            ("--at-least", at_least.map(|it| it.to_string())),
            ("-k", k.map(|it| it.to_string())),
            ("--bipartite", switch(bipartite)),
            ("--size", size.map(|it| it.to_string())),
            ("--maximize", switch(maximize)),
            ("--curve", switch(curve)),
            ("--digits", digits.map(|it| it.to_string())),
            ("--bound", bound.map(|it| it.to_string())),
            ("--capacity", capacity.map(|it| it.to_string())),
            ("--weighted", switch(weighted)),
            ("--count", count.map(|it| it.to_string())),
        ];
        flags.into_iter().filter_map(|(flag, value)| Some((flag, value?)))
    }
}

/// An input file, with what it takes to read it again in the same way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Source {
    pub role: String,
    /// As the user gave it. `-` is standard input.
    pub path: String,
    pub sha256: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub format: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub columns: Option<String>,
    /// The version of the rules by which it was read. The first is not written.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reader: Option<u64>,
    #[serde(default, skip_serializing_if = "Dialect::is_default")]
    pub dialect: Dialect,
    /// The way to the file from the folder of the stored result, where that differs from `path`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from_result: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Temporal {
    pub stream: LinkStream,
    /// At least 1.
    pub gamma: u64,
}

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Cardinality(Graph),
    Mincost(Mincost),
    Hierarchical(Hierarchical),
    Augment(Augment),
    Temporal(Temporal),
}

/// Defines a method that gives the data of one problem. The table of methods pairs each solver with
/// its problem, so a failure is a fault of our own.
macro_rules! data_of {
    ($method:ident, $variant:ident, $data:ty) => {
        pub fn $method(&self) -> Result<&$data> {
            match self {
                Self::$variant(data) => Ok(data),
                _ => Err(Error::internal("a method was given an instance of another problem")),
            }
        }
    };
}

impl Data {
    data_of!(as_cardinality, Cardinality, Graph);
    data_of!(as_mincost, Mincost, Mincost);
    data_of!(as_hierarchical, Hierarchical, Hierarchical);
    data_of!(as_augment, Augment, Augment);
    data_of!(as_temporal, Temporal, Temporal);
}

/// One instance of a problem, read from a file or built in memory.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) data: Data,
    pub(crate) parameters: Parameters,
    pub(crate) sources: Vec<Source>,
    pub(crate) notes: Vec<String>,
}

impl Instance {
    pub(crate) fn new(data: Data, parameters: Parameters, notes: Vec<String>) -> Self {
        Self { data, parameters, sources: Vec::new(), notes }
    }

    /// The problem that this is an instance of.
    pub fn problem(&self) -> Problem {
        match self.data {
            Data::Cardinality(_) => Problem::Cardinality,
            Data::Mincost(_) => Problem::Mincost,
            Data::Hierarchical(_) => Problem::Hierarchical,
            Data::Augment(Augment { board: None, .. }) => Problem::Augment,
            Data::Augment(_) => Problem::Slots,
            Data::Temporal(_) => Problem::Temporal,
        }
    }

    /// Its edges, or its contacts.
    pub(crate) fn size(&self) -> u64 {
        match &self.data {
            Data::Cardinality(graph)
            | Data::Hierarchical(Hierarchical { graph, .. })
            | Data::Augment(Augment { graph, .. }) => graph.edges().len() as u64,
            Data::Mincost(data) => data.edge_count(),
            Data::Temporal(data) => data.stream.contacts().len() as u64,
        }
    }

    pub(crate) fn names(&self) -> &Arc<Names> {
        match &self.data {
            Data::Cardinality(graph)
            | Data::Hierarchical(Hierarchical { graph, .. })
            | Data::Augment(Augment { graph, .. }) => graph.names(),
            Data::Mincost(data) => data.names(),
            Data::Temporal(data) => data.stream.names(),
        }
    }

    /// The parameters in force, with defaults filled in.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// What a user should know about how the input was read, such as loops that were dropped.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
