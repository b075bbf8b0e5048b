//! The case γ = 1 with no further spacing, which is polynomial. The slices are independent, and each is a maximum matching
//! in an ordinary graph.

use super::gamma_edges::GammaEdges;
use super::greedy;
use crate::engine::blossom::{self, Class, EXPOSED};
use crate::problem::graph::Edge;
use crate::problem::named::Named;
use crate::problem::stream::TemporalVertex;
use crate::problem::temporal::Certificate;
use crate::read::data::graph::adjacency;
use crate::read::error::Result;
use crate::solve::Context;
use crate::solve::temporal::Finding;

/// Slices are solved together until they have this many edges: enough to repay the cost of starting
/// a search, and few enough to stay in the cache.
const BATCH: usize = 4_096;

pub(super) fn search(
    edges: &GammaEdges,
    greedy: &[u32],
    _target: Option<u64>,
    context: Context,
) -> Result<Finding> {
    let mut chosen = Vec::new();
    let mut barrier = Vec::new();
    let mut vertices = Vec::<TemporalVertex>::new();
    let mut pairs = Vec::<Edge>::new();
    let mut latest = vec![0_u32; edges.vertex_count()];
    for (number, edge) in edges.iter() {
        // Number the temporal vertices of the batch. `latest` is never cleared, so an entry counts
        // only if it points at this very temporal vertex.
        pairs.push(edge.ends.map(|vertex| {
            let here = TemporalVertex { vertex, slice: edge.start };
            let latest = &mut latest[vertex as usize];
            if vertices.get(*latest as usize) != Some(&here) {
                *latest = vertices.len() as u32;
                vertices.push(here);
            }
            *latest
        }));
        let is_last = number as usize + 1 == edges.len();
        // A batch must end between two slices.
        if !is_last && (pairs.len() < BATCH || edges[number + 1].start == edge.start) {
            continue;
        }

        let mut mates = vec![EXPOSED; vertices.len()];
        let found =
            blossom::maximise(&adjacency(vertices.len(), &pairs), &mut mates, context.control);
        let Some(found) = found.filter(|_| is_last || !context.control.should_stop()) else {
            return Ok(greedy::finding(edges, greedy));
        };
        barrier.extend(found.members(Class::A).into_iter().map(|at| vertices[at as usize]));
        let numbered = (number + 1 - pairs.len() as u32..).zip(pairs.drain(..));
        chosen.extend(numbered.filter(|&(_, [u, v])| mates[u as usize] == v).map(|(edge, _)| edge));
        vertices.clear();
    }
    let temporal_barrier = Some(Named::new(edges.stream.names(), barrier));
    let certificate = Certificate { temporal_barrier, ..Certificate::default() };
    Ok(Finding::new(edges.solution(&chosen), certificate).with("route", "blossom"))
}
