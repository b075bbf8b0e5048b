//! The method `sat`: domination, and then a formula for each component. No relaxation takes part.

use super::gamma_edges::GammaEdges;
use super::local_search::Rounder;
use super::matching::Matching;
use super::packing::Packing;
use super::{cover, domination, greedy};
use crate::check::clausal::{Encoding, packing};
use crate::check::deadline::Deadline;
use crate::engine::random;
use crate::engine::sat::OptimumSearch;
use crate::problem::clausal::{PackingPart, PackingProof};
use crate::problem::names::Vertex;
use crate::problem::stream::GammaEdge;
use crate::problem::temporal::Certificate;
use crate::read::data::formula::Assignment;
use crate::read::error::Result;
use crate::read::threads;
use crate::solve::temporal::Finding;
use crate::solve::{Context, sat_components};

struct Component {
    numbers: Vec<u32>,
    edges: Vec<GammaEdge>,
    spacing: u64,
    cover: Vec<(i64, Vertex)>,
    start: Assignment,
}

impl Component {
    fn new(all: &GammaEdges, numbers: Vec<u32>, seed: u64) -> (Self, OptimumSearch) {
        let random = |task: u64| random::seeded(seed, 2 * u64::from(numbers[0]) + task);
        let packing = Packing::new(all, &numbers);
        let mut rounder =
            Rounder::new(Matching::greedy(&packing, 0..numbers.len() as u32), random(0));
        // With no relaxation to follow, an even point lets the local search try every γ-edge.
        rounder.round(&packing, &vec![0.5; numbers.len()]);
        let start = Assignment(rounder.best.point().into_iter().map(|value| value == 1).collect());
        let edges: Vec<GammaEdge> = numbers.iter().map(|&edge| all[edge]).collect();
        let cover = cover::small(&edges, all.spacing, random(1));
        let search = OptimumSearch::new(rounder.best.size() as u64, cover.len() as u64);
        (Self { numbers, edges, spacing: all.spacing, cover, start }, search)
    }

    fn chosen(&self, model: &Assignment) -> impl Iterator<Item = u32> {
        self.numbers
            .iter()
            .zip(&model.0)
            .filter(|&(_, is_chosen)| *is_chosen)
            .map(|(edge, _)| *edge)
    }
}

impl sat_components::Part for Component {
    fn encode(&self) -> Option<Encoding> {
        packing::encode(&self.edges, self.spacing, &self.cover, Deadline::NEVER).ok()
    }

    fn value_of(&self, model: &Assignment) -> u64 {
        self.chosen(model).count() as u64
    }
}

pub(super) fn search(
    edges: &GammaEdges,
    greedy: &[u32],
    target: Option<u64>,
    Context { seed, control }: Context,
) -> Result<Finding> {
    let reduction = domination::reduce(edges, control);
    let (mut chosen, components) = reduction.components();
    let isolated = chosen.len();
    let left = components.iter().map(Vec::len).sum::<usize>();
    let start = |own| (!control.should_stop()).then(|| Component::new(edges, own, seed));
    let Some(mut parts) = threads::map(components, start).into_iter().collect::<Option<Vec<_>>>()
    else {
        return Ok(greedy::finding(edges, greedy));
    };
    sat_components::run(&mut parts, isolated as u64, target, control)?;

    let statistics = sat_components::statistics(&parts);
    let bound = isolated + parts.iter().map(|(_, search)| search.bound as usize).sum::<usize>();
    let mut proof = PackingProof { dominated: reduction.into_steps(), parts: Vec::new() };
    for (part, OptimumSearch { model, refutation, .. }) in parts {
        chosen.extend(part.chosen(model.as_ref().unwrap_or(&part.start)));
        proof.parts.push(PackingPart { variables: part.numbers, cover: part.cover, refutation });
    }
    chosen.sort_unstable();
    // A run that stops early still has the greedy algorithm's bound and solution.
    let certificate = match bound > 2 * greedy.len() {
        true => greedy::certificate(edges, greedy),
        false => Certificate { clausal_packing: Some(proof), ..Certificate::default() },
    };
    let solution = edges.solution(if chosen.len() < greedy.len() { greedy } else { &chosen });
    Ok(statistics(Finding::new(solution, certificate).with("left_after_reduction", left)))
}
