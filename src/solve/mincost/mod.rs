//! Minimum-cost matching, of any size that is asked for. A maximum is solved as a minimum of the
//! negated costs. `models/mincost.md` defines the model and the certificates.

mod approximate;
mod curve;
mod dense;
mod exact;
mod greedy;
mod k_shortest;
mod neighbours;
mod pricing;
mod top_edges;
mod vertex_weights;

use std::borrow::Cow;

use super::Context;
use crate::engine::blossom::{self, Class, EXPOSED};
use crate::engine::control::Control;
use crate::engine::mip;
use crate::engine::model::{Model, Row, matching_model};
use crate::engine::weighted::Goal;
use crate::problem::costs::MAX_COST;
use crate::problem::graph::{Edge, Graph};
use crate::problem::kind::Kind;
use crate::problem::mincost::Certificate;
use crate::problem::mincost::{Mincost, Network, Size};
use crate::problem::named::Named;
use crate::problem::names::Vertex;
use crate::read::data::graph::adjacency;
use crate::read::error::{Error, Result};
use approximate::Approximation;

type Finding = super::Finding<Mincost>;

/// The most points whose complete graph a method stores.
const MAX_STORED_POINTS: usize = 5_000;

/// Edges, and their listed costs.
type Costed<'a> = (Cow<'a, [Edge]>, Cow<'a, [i128]>);

/// An instance, with what a maximum matching says about its size.
struct Task<'a> {
    instance: &'a Mincost,
    /// A maximum matching, unless the run has stopped.
    largest: Vec<Edge>,
    barrier: Vec<Vertex>,
    /// If some costs are huge: a maximum matching of the edges that are not [dear](is_dear).
    affordable: Vec<Edge>,
    /// The edges asked for, unless any number will do.
    size: Option<usize>,
    wants_curve: bool,
}

impl<'a> Task<'a> {
    fn new(instance: &'a Mincost, wants_curve: bool, control: &Control) -> Self {
        let count = instance.names().len();
        let mut affordable = Vec::new();
        let (largest, barrier) = match &instance.network {
            Network::Graph(..) if instance.parameters.size == Size::Any && !wants_curve => {
                Default::default()
            }
            Network::Graph(graph, costs) => {
                let mut mates = vec![EXPOSED; count];
                if !instance.huge.0.is_empty() {
                    let edges: Vec<Edge> = not_dear(graph, costs).map(|(edge, _)| edge).collect();
                    blossom::maximise(&adjacency(count, &edges), &mut mates, control);
                    affordable = blossom::pairs(&mates);
                }
                let found = blossom::maximise(graph.adjacency(), &mut mates, control);
                (
                    blossom::pairs(&mates),
                    found.map(|found| found.members(Class::A)).unwrap_or_default(),
                )
            }
            Network::Points(_, points) => (neighbours::along_a_tour(points), Vec::new()),
        };
        Self { affordable, wants_curve, ..Self::knowing(instance, largest, barrier) }
    }

    /// The task without a curve, for a maximum matching that has no dear edge, and its Tutte–Berge set.
    fn knowing(instance: &'a Mincost, largest: Vec<Edge>, barrier: Vec<Vertex>) -> Self {
        let size = match instance.parameters.size {
            Size::Max => Some(largest.len()),
            Size::Perfect => Some(instance.names().len().div_ceil(2)),
            Size::Exactly(edges) => Some(edges.try_into().unwrap_or(usize::MAX)),
            Size::Any => None,
        };
        let affordable = if instance.huge.0.is_empty() { Vec::new() } else { largest.clone() };
        Self { instance, largest, barrier, affordable, size, wants_curve: false }
    }

    fn goal(&self) -> Goal {
        match self.size {
            _ if self.wants_curve => Goal::Curve(self.largest.len()),
            Some(size) if size == self.largest.len() => Goal::Largest(size),
            Some(size) => Goal::Size(size),
            None => Goal::Any { required: 0 },
        }
    }

    fn is_possible(&self) -> bool {
        self.size.is_none_or(|size| size <= self.largest.len())
    }

    /// Runs a method, unless no matching has the size and no curve is asked for.
    fn run(&self, method: impl FnOnce(&Self) -> Result<Finding>) -> Result<Finding> {
        if self.is_possible() || self.wants_curve {
            method(self)
        } else {
            Ok(self.finding(Vec::new(), Certificate::default()))
        }
    }

    /// Adds the Tutte–Berge set, where the size rests on it.
    fn finding(&self, pairs: Vec<Edge>, mut certificate: Certificate) -> Finding {
        let names = self.instance.names();
        // With no Tutte–Berge set the checker takes half the vertices as the largest size, so the
        // set is needed only if a maximum matching is smaller.
        let is_needed =
            self.wants_curve || !self.is_possible() || self.instance.parameters.size == Size::Max;
        if is_needed && self.largest.len() < names.len() / 2 {
            certificate.tutte_berge = Some(Named::new(names, self.barrier.clone()));
        }
        let has_duals = certificate.duals.is_some() || certificate.history.is_some();
        certificate.exponent = has_duals.then_some(self.instance.unit.exponent as i16);
        let found = Finding::new(Named::new(names, pairs), certificate)
            .with("vertices", names.len())
            .with("edges", self.instance.size());
        if self.instance.is_rounded {
            found.with("costs_rounded_to", format!("1e{}", self.instance.unit.exponent))
        } else {
            found
        }
    }

    /// A 0/1 variable for each edge, a row for each vertex, and two for the size.
    fn model(&self) -> Result<(Model, Cow<'a, [Edge]>)> {
        let (edges, costs) = all_edges(self.instance, "the integer model")?;
        let count = self.instance.names().len();
        let mut model = matching_model(count, &edges);
        // A model maximises, so the costs are negated.
        for (variable, cost) in model.variables.iter_mut().zip(costs.iter()) {
            let cause = "these costs have more digits than the integer model holds; the method exact takes them";
            variable.objective = i64::try_from(-cost)
                .ok()
                .filter(|&objective| objective > i64::MIN)
                .ok_or_else(|| Error::input(cause))?;
        }
        for (size, sign) in
            self.size.into_iter().flat_map(|size| [1, -1].map(|sign| (size.min(count + 1), sign)))
        {
            let terms = (0..edges.len() as u32).map(|edge| (edge, sign)).collect();
            model.rows.push((count as u64, Row { terms, limit: sign * size as i64 }));
        }
        Ok((model, edges))
    }
}

/// Whether a listed cost is huge and positive, as that of a forbidden pair is.
fn is_dear(cost: i128) -> bool {
    cost > MAX_COST
}

fn not_dear<'a>(graph: &'a Graph, costs: &'a [i128]) -> impl Iterator<Item = (Edge, i128)> + 'a {
    graph.edges().iter().copied().zip(costs.iter().copied()).filter(|&(_, cost)| !is_dear(cost))
}

/// Hands `visit` every edge with its listed cost.
#[inline]
fn each_edge(instance: &Mincost, mut visit: impl FnMut(Edge, i128)) {
    match &instance.network {
        Network::Graph(graph, costs) => {
            graph.edges().iter().zip(costs).for_each(|(&edge, &cost)| visit(edge, cost));
        }
        Network::Points(_, points) => {
            let count = points.coordinates.len() as Vertex;
            let pairs = (0..count).flat_map(|u| (u + 1..count).map(move |v| [u, v]));
            pairs
                .for_each(|edge| visit(edge, instance.unit.sign() * i128::from(points.cost(edge))));
        }
    }
}

/// Every edge with its listed cost.
pub(crate) fn all_edges<'a>(instance: &'a Mincost, method: &str) -> Result<Costed<'a>> {
    match &instance.network {
        Network::Graph(graph, costs) => Ok((graph.edges().into(), costs.into())),
        Network::Points(..) if instance.names().len() > MAX_STORED_POINTS => Err(Error::input(
            format!("{method} stores every edge, and so takes {MAX_STORED_POINTS} points at most"),
        )),
        Network::Points(..) => {
            let mut all = (Vec::new(), Vec::new());
            each_edge(instance, |edge, cost| all.extend([(edge, cost)]));
            Ok((all.0.into(), all.1.into()))
        }
    }
}

fn refuse_curve(instance: &Mincost) -> Result<()> {
    if instance.parameters.curve {
        Err(Error::input("--curve needs the method exact or k-shortest"))
    } else {
        Ok(())
    }
}

pub(super) fn exact(instance: &Mincost, context: Context) -> Result<Finding> {
    let mut relaxed = dense::relax(instance, context.control);
    // An assignment that covers one side needs no search for a maximum matching.
    if let Some(found) = &mut relaxed
        && let Some(side) = found.covered_side.take()
    {
        let task = Task::knowing(instance, blossom::pairs(&found.estimate.mates), side);
        return Ok(exact::solve(&task, relaxed, context.control));
    }
    Task::new(instance, instance.parameters.curve, context.control)
        .run(|task| Ok(exact::solve(task, relaxed, context.control)))
}

pub(super) fn k_shortest(instance: &Mincost, context: Context) -> Result<Finding> {
    // It goes through the sizes as a curve does, so it must know the largest even if any will do.
    let wants_curve = instance.parameters.curve;
    let task = Task { wants_curve, ..Task::new(instance, true, context.control) };
    task.run(|task| k_shortest::solve(task, context.control))
}

pub(super) fn greedy(instance: &Mincost, context: Context) -> Result<Finding> {
    refuse_curve(instance)?;
    Task::new(instance, false, context.control)
        .run(|task| Ok(task.finding(greedy::cheapest_first(task)?, Certificate::default())))
}

pub(super) fn path_growing(instance: &Mincost, context: Context) -> Result<Finding> {
    Approximation::PathGrowing.solve(instance, context)
}

pub(super) fn global_paths(instance: &Mincost, context: Context) -> Result<Finding> {
    Approximation::GlobalPaths.solve(instance, context)
}

pub(super) fn suitor(instance: &Mincost, context: Context) -> Result<Finding> {
    Approximation::Suitor.solve(instance, context)
}

pub(super) fn two_thirds(instance: &Mincost, context: Context) -> Result<Finding> {
    Approximation::TwoThirds.solve(instance, context)
}

/// What shows the checker how large a matching can be, if the size asked for rests on that.
pub(super) fn size_certificate(instance: &Mincost) -> Certificate {
    Task::new(instance, false, &Control::default())
        .finding(Vec::new(), Certificate::default())
        .certificate
}

/// The integer model, and the edge of each variable.
pub(crate) fn model(instance: &Mincost, control: &Control) -> Result<(Model, Vec<Edge>)> {
    let task = Task::new(instance, false, control);
    if control.should_stop() && instance.parameters.size == Size::Max {
        return Err(Error::input(
            "the run was stopped before the size of a maximum matching was known",
        ));
    }
    task.model().map(|(model, edges)| (model, edges.into()))
}

pub(super) fn mip(instance: &Mincost, context: Context) -> Result<Finding> {
    refuse_curve(instance)?;
    Task::new(instance, false, context.control).run(|task| {
        let (model, edges) = task.model()?;
        let largest =
            model.variables.iter().map(|variable| variable.objective.unsigned_abs()).max();
        // HiGHS computes in doubles, which must hold the cost of any matching exactly.
        if largest.unwrap_or(0).saturating_mul(task.instance.names().len() as u64) >= 1 << 52 {
            return Err(Error::input(
                "these costs have more digits than the floating point of HiGHS; the method exact takes them",
            ));
        }
        let outcome = mip::solve(model, None, context.seed, context.control)?;
        let found = task.finding(
            outcome.chosen().map(|edge| edges[edge as usize]).collect(),
            Certificate::default(),
        );
        Ok(Finding { solver_bound: outcome.solver_bound.map(|bound| -bound), ..found })
    })
}
