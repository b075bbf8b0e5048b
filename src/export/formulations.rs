//! Each problem as an integer program, with no reduction applied. `models/exports.md` describes the files.

use serde_json::json;

use super::augment;
use super::meanings::{labelled, of_matchings, spelled};
use crate::engine::control::Control;
use crate::engine::model::Model;
use crate::export::program::Program;
use crate::problem::answer::Answer;
use crate::problem::costs::Unit;
use crate::problem::hierarchical::Hierarchical;
use crate::problem::instance::Instance;
use crate::problem::kind::{Data, Kind};
use crate::problem::mincost::Mincost;
use crate::problem::names::Vertex;
use crate::problem::stream::{GammaEdge, TemporalVertex};
use crate::problem::temporal::Temporal;
use crate::read::error::Result;
use crate::read::threads::on_threads;
use crate::solve::{self, SolveOptions};

/// The model whose optimum is that of the instance. For `augment` with k ≥ 5 this solves the instance,
/// because the model needs the ordering rows that the proof finds.
pub(super) fn program(
    instance: &Instance,
    options: &SolveOptions,
    notes: &mut Vec<String>,
) -> Result<Program> {
    match &*instance.data {
        Data::Cardinality(data) => Ok(of_matchings(data.names(), data.graph.edges())),
        Data::Mincost(data) => on_threads(options.threads, || of_mincost(data, &options.control())),
        Data::Hierarchical(data) => of_hierarchy(data),
        Data::Augment(data) if data.parameters.k <= 3 => {
            Ok(augment::FinalMatching::new(data, None)?.program)
        }
        Data::Augment(data) => augment::of_paths(data, &solve_exactly(instance, options)?, notes),
        Data::Temporal(data) => Ok(of_stream(data)?.0),
    }
}

/// Runs the method `exact`, whatever method `options` names. Its certificates are about these models.
pub(super) fn solve_exactly(instance: &Instance, options: &SolveOptions) -> Result<Answer> {
    solve::solve(instance, &SolveOptions { method: None, ..options.clone() })
}

fn of_mincost(instance: &Mincost, control: &Control) -> Result<Program> {
    let names = instance.names();
    let (model, edges) = solve::mincost::model(instance, control)?;
    let remark =
        "A matching by cost: a variable for each edge, a row for each vertex, and two for a size.";
    let row = |name: u64| {
        if name < names.len() as u64 {
            names.get(name as Vertex).into()
        } else {
            json!({"size": instance.parameters.size})
        }
    };
    // The model maximises the negated costs, so one unit of its objective has the opposite sign.
    let unit = Unit { is_negated: !instance.unit.is_negated, ..instance.unit };
    Ok(Program { unit, ..labelled(remark, model, |edge| spelled(names, &edges[edge]), row) })
}

fn of_hierarchy(instance: &Hierarchical) -> Result<Program> {
    let remark = "A hierarchical b-matching: a variable for each edge, and a row for each bound that can bind.";
    Ok(labelled_hierarchy(remark, solve::hierarchical::model(instance)?, instance))
}

/// `model` has a variable for each edge of `instance`, and names its rows by the numbers of their sets.
pub(super) fn labelled_hierarchy(remark: &str, model: Model, instance: &Hierarchical) -> Program {
    let graph = &instance.graph;
    let unit = Unit {
        exponent: instance.weights.as_ref().map_or(0, |weights| weights.exponent),
        is_negated: false,
    };
    let edge = |edge: usize| spelled(graph.names(), &graph.edges()[edge]);
    Program { unit, ..labelled(remark, model, edge, |set| instance.name(set as usize).into()) }
}

/// The model of a temporal matching, the γ-edge of each variable, and the temporal vertex of each row.
pub(super) fn of_stream(
    instance: &Temporal,
) -> Result<(Program, Vec<GammaEdge>, Vec<TemporalVertex>)> {
    let names = instance.stream.names();
    let (model, edges, temporal_vertices) = solve::temporal::model(instance)?;
    let remark = "A temporal matching: a variable for each gamma-edge [slice, u, v], and a row for each [slice, vertex].";
    let edge = |at: usize| {
        json!([edges[at].start, names.get(edges[at].ends[0]), names.get(edges[at].ends[1])])
    };
    let row = |at: u64| {
        json!([
            temporal_vertices[at as usize].slice,
            names.get(temporal_vertices[at as usize].vertex)
        ])
    };
    Ok((labelled(remark, model, edge, row), edges, temporal_vertices))
}
