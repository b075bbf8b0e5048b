//! Solutions, in the shape that each problem gives them.

use std::sync::Arc;

use serde::Serialize;

use super::augment::Paths;
use super::graph::Edge;
use super::hierarchical::Use;
use super::instance::Problem;
use super::named::Named;
use super::names::{Names, Vertex};
use super::stream::GammaEdge;

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Solution {
    Pairs(Named<Edge>),
    Uses(Named<Use>),
    Paths(Paths),
    GammaEdges(Named<GammaEdge>),
}

impl Solution {
    pub fn from_json(problem: Problem, json: &str) -> serde_json::Result<Self> {
        match problem {
            Problem::Cardinality | Problem::Mincost => serde_json::from_str(json).map(Self::Pairs),
            Problem::Hierarchical => serde_json::from_str(json).map(Self::Uses),
            Problem::Augment | Problem::Slots => serde_json::from_str(json).map(Self::Paths),
            Problem::Temporal => serde_json::from_str(json).map(Self::GammaEdges),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Pairs(list) => list.items.len(),
            Self::Uses(list) => list.items.len(),
            Self::Paths(paths) => paths.ends.len(),
            Self::GammaEdges(list) => list.items.len(),
        }
    }

    pub fn names_mut(&mut self) -> &mut Arc<Names> {
        match self {
            Self::Pairs(list) => &mut list.names,
            Self::Uses(list) => &mut list.names,
            Self::Paths(paths) => &mut paths.vertices.names,
            Self::GammaEdges(list) => &mut list.names,
        }
    }

    pub fn clear(&mut self) {
        match self {
            Self::Pairs(list) => list.items.clear(),
            Self::Uses(list) => list.items.clear(),
            Self::Paths(paths) => paths.ends.clear(),
            Self::GammaEdges(list) => list.items.clear(),
        }
    }

    pub fn entry(&self, index: usize) -> Entry<'_> {
        match self {
            Self::Pairs(Named { names, items }) => {
                Entry { names, vertices: &items[index], start: None, times: 1 }
            }
            Self::Uses(Named { names, items }) => Entry {
                names,
                vertices: &items[index].ends,
                start: None,
                times: items[index].times,
            },
            Self::Paths(paths) => {
                let Named { names, items } = &paths.vertices;
                Entry { names, vertices: &items[paths.range(index)], start: None, times: 1 }
            }
            Self::GammaEdges(Named { names, items }) => Entry {
                names,
                vertices: &items[index].ends,
                start: Some(items[index].start),
                times: 1,
            },
        }
    }
}

/// One entry of a solution, such as a γ-edge.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    names: &'a Names,
    vertices: &'a [Vertex],
    start: Option<i64>,
    times: u64,
}

impl<'a> Entry<'a> {
    /// The entry's vertices, spelled as in the input.
    pub fn vertices(self) -> impl ExactSizeIterator<Item = &'a str> {
        self.vertices.iter().map(move |&vertex| self.names.get(vertex))
    }

    /// The first slice of a γ-edge. `None` in problems without time.
    pub fn start(self) -> Option<i64> {
        self.start
    }

    /// How often the edge is used, which only in `hierarchical` can be more than once.
    pub fn times(self) -> u64 {
        self.times
    }
}

impl std::fmt::Debug for Entry<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_list()
            .entries(self.start)
            .entries(self.vertices())
            .entries((self.times != 1).then_some(self.times))
            .finish()
    }
}
