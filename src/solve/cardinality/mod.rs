//! Maximum matching in a graph. The exact method is Edmonds' algorithm in `engine::blossom`, and
//! its certificate is a Tutte–Berge set, or *barrier*. `models/cardinality.md` defines the
//! certificates.

mod baselines;
mod double_cover;

use std::time::Instant;

use super::Context;
use crate::check::matching::tutte_berge;
use crate::engine::blossom::{self, Class};
use crate::engine::mip;
use crate::engine::model::matching_model;
use crate::problem::cardinality::{Cardinality, Certificate};
use crate::problem::graph::{Edge, Graph};
use crate::problem::named::Named;
use crate::problem::names::Vertex;
use crate::read::error::{Error, Result};
use baselines::take_in_order;

type Finding = super::Finding<Cardinality>;

fn finding(graph: &Graph, pairs: Vec<Edge>, certificate: Certificate) -> Finding {
    Finding::new(Named::new(graph.names(), pairs), certificate)
        .with("vertices", graph.vertex_count())
        .with("edges", graph.edges().len())
}

fn with_barrier(graph: &Graph, pairs: Vec<Edge>, barrier: Vec<Vertex>) -> Finding {
    let tutte_berge = Some(Named::new(graph.names(), barrier));
    finding(graph, pairs, Certificate { tutte_berge, ..Certificate::default() })
}

/// The finding for a maximal matching that need not be maximum. Any set of vertices gives a bound,
/// so the barrier is the best of `others`, the empty set, and the matching's own vertices.
fn with_best_barrier(
    graph: &Graph,
    pairs: Vec<Edge>,
    others: impl IntoIterator<Item = Vec<Vertex>>,
) -> Finding {
    let bound = |barrier: &Vec<Vertex>| {
        tutte_berge(graph.vertex_count(), graph.edges().iter().copied(), barrier)
    };
    let barrier = others.into_iter().chain([Vec::new(), pairs.concat()]).min_by_key(bound);
    with_barrier(graph, pairs, barrier.unwrap_or_default())
}

pub(super) fn exact(instance: &Cardinality, context: Context) -> Result<Finding> {
    let graph = &instance.graph;
    let (mates, found) = blossom::maximum_from_scratch(graph.adjacency(), context.control);
    let Some(found) = found else {
        return Ok(with_best_barrier(graph, blossom::pairs(&mates), []));
    };
    let sizes = [Class::D, Class::A, Class::C].map(|class| found.size_of(class));
    let decomposition = serde_json::json!({
        "d": sizes[0], "a": sizes[1], "c": sizes[2], "odd_components": found.odd_components,
    });
    Ok(with_barrier(graph, blossom::pairs(&mates), found.members(Class::A))
        .with("gallai_edmonds", decomposition)
        .with("augmentations", found.augmentations))
}

/// Every edge meets a maximal matching, so its vertices prove the bound 2 × value.
fn maximal(graph: &Graph, pairs: Vec<Edge>) -> Result<Finding> {
    let barrier = pairs.concat();
    Ok(with_barrier(graph, pairs, barrier))
}

pub(super) fn greedy(Cardinality { graph, .. }: &Cardinality, _: Context) -> Result<Finding> {
    maximal(graph, take_in_order(graph.vertex_count(), graph.edges()).0)
}

pub(super) fn karp_sipser(instance: &Cardinality, context: Context) -> Result<Finding> {
    maximal(&instance.graph, baselines::karp_sipser(&instance.graph, &mut context.random()))
}

pub(super) fn min_degree(instance: &Cardinality, _: Context) -> Result<Finding> {
    maximal(&instance.graph, baselines::min_degree(&instance.graph))
}

pub(super) fn random_greedy(instance: &Cardinality, context: Context) -> Result<Finding> {
    maximal(&instance.graph, baselines::random_greedy(&instance.graph, &mut context.random()))
}

pub(super) fn ranking(instance: &Cardinality, context: Context) -> Result<Finding> {
    maximal(&instance.graph, baselines::ranking(&instance.graph, &mut context.random()))
}

pub(super) fn short_paths(instance: &Cardinality, context: Context) -> Result<Finding> {
    let graph = &instance.graph;
    let missing = || Error::input("short-paths needs -k K, the most edges in an augmenting path");
    let longest = instance.parameters.k.ok_or_else(missing)?;
    let (_, mut mates) = take_in_order(graph.vertex_count(), graph.edges());
    // The last phase finds no path, and its odd vertices are then tried as the barrier.
    let mut odd = None;
    let mut phases = 0;
    while odd.is_none() && !context.control.should_stop() {
        odd = blossom::short_paths::phase(graph.adjacency(), &mut mates, longest).err();
        phases += 1;
    }
    Ok(with_best_barrier(graph, blossom::pairs(&mates), odd).with("phases", phases))
}

pub(super) fn double_cover(instance: &Cardinality, context: Context) -> Result<Finding> {
    let graph = &instance.graph;
    let (pairs, start) = double_cover::matching(graph, context.control);
    let solved = Instant::now();
    let found = match double_cover::cover(graph, context.control) {
        Some(cover) => {
            let fractional_cover = Some(Named::new(graph.names(), cover));
            finding(graph, pairs, Certificate { fractional_cover, ..Certificate::default() })
        }
        None => with_best_barrier(graph, pairs, []),
    };
    Ok(Finding { certifying: solved.elapsed(), ..found.with("starting_matching", start) })
}

pub(super) fn mip(instance: &Cardinality, context: Context) -> Result<Finding> {
    let graph = &instance.graph;
    let model = matching_model(graph.vertex_count(), graph.edges()).without_lone_rows();
    let outcome = mip::solve(model, None, context.seed, context.control)?;
    let pairs = outcome.chosen().map(|edge| graph.edges()[edge as usize]).collect();
    Ok(Finding {
        solver_bound: outcome.solver_bound,
        ..finding(graph, pairs, Certificate::default())
    })
}
