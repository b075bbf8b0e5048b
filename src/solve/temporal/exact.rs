//! The exact method: domination, and then branch and cut on each component of the conflict graph,
//! in parallel.
//!
//! The components advance in rounds of counted work, which goes to the searches that have gained
//! most lately. The target is tested only between rounds, so the solution does not depend on the number of threads.

use super::component::{Component, ComponentResult, PerSearch};
use super::gamma_edges::GammaEdges;
use super::{domination, greedy};
use crate::engine::control::{Control, Progress};
use crate::problem::proof::CuttingPlanes;
use crate::read::error::Result;
use crate::read::threads;
use crate::solve::Context;
use crate::solve::temporal::Finding;

/// The work for each component in the first round, which closes nearly all of them, and the most
/// for all components together in a later one. A unit is about a nanosecond.
const FIRST_ROUND: u64 = 30_000_000;
const LONGEST_ROUND: u64 = 4_000_000_000;

/// How the work of a round is shared out.
struct Plan {
    work: u64,
    /// The sum of the claims of all searches.
    claims: f64,
    /// No search that runs on one thread gets more than this part of the work, so that so many threads
    /// stay busy.
    threads: usize,
}

impl Plan {
    fn new(states: &[State], work: u64, control: &Control) -> Self {
        let claim = |state: &State| match state {
            State::Open(component) => component.claims().iter().sum(),
            State::Waiting(_) | State::Done(_) => 0.0,
        };
        // Only under a time limit may the outcome depend on the number of threads.
        let threads = if control.has_deadline() { threads::count().max(2) } else { 2 };
        Self { work, claims: states.iter().map(claim).sum(), threads }
    }

    fn per_thread(&self) -> u64 {
        self.work / 2
    }

    fn grants(&self, claims: PerSearch<f64>) -> PerSearch<u64> {
        let total = (self.per_thread() * self.threads as u64) as f64;
        let [cuts, annealing, dives] = claims.map(|claim| (total * claim / self.claims) as u64);
        let [cuts_kept, annealing_kept] =
            [cuts, annealing].map(|grant| grant.min(self.per_thread()));
        // Large neighbourhoods can use any number of threads, so they get what is left over.
        let spare = if dives > 0 { cuts - cuts_kept + annealing - annealing_kept } else { 0 };
        [cuts_kept + 1, annealing_kept, dives + spare]
    }

    /// The searchers among which a grant for large neighbourhoods is divided. Two for each thread that
    /// it fills let them fit into the time that the other searches leave.
    fn portions(&self, grant: u64) -> usize {
        (2 * grant).div_ceil(self.per_thread().max(1)).max(1) as usize
    }
}

enum State {
    Waiting(Vec<u32>),
    Open(Box<Component>),
    Done(Box<ComponentResult>),
}

impl State {
    fn range(&self) -> [usize; 2] {
        match self {
            Self::Waiting(edges) => [0, edges.len()],
            Self::Open(component) => component.range(),
            Self::Done(result) => [result.chosen.len(), result.bound],
        }
    }

    /// One round. Memory is held only for the components that stay open.
    fn advance(self, edges: &GammaEdges, plan: &Plan, context: Context) -> Self {
        let before = self.range();
        let component = match self {
            Self::Waiting(own) => {
                let mut component = Box::new(Component::new(edges, own, context.seed));
                component.start(plan.work, context.control);
                component
            }
            Self::Open(mut component) => {
                let grants = plan.grants(component.claims());
                component.advance(edges, grants, plan.portions(grants[2]), context.control);
                component
            }
            Self::Done(_) => return self,
        };
        let [before, after] =
            [before, component.range()].map(|range| range.map(|figure| figure as i128));
        context.control.report(before, after);
        if component.is_closed() {
            Self::Done(component.finish().into())
        } else {
            Self::Open(component)
        }
    }

    fn finish(self, edges: &GammaEdges, seed: u64) -> ComponentResult {
        match self {
            Self::Waiting(own) => Component::new(edges, own, seed).finish(),
            Self::Open(component) => component.finish(),
            Self::Done(result) => *result,
        }
    }
}

pub(super) fn search(
    edges: &GammaEdges,
    greedy: &[u32],
    target: Option<u64>,
    context: Context,
) -> Result<Finding> {
    let reduction = domination::reduce(edges, context.control);
    let (mut chosen, mut components) = reduction.components();
    let dominated = reduction.into_steps();
    if context.control.should_stop() && !components.is_empty() {
        return Ok(greedy::finding(edges, greedy));
    }
    // The largest first, so that the threads finish together.
    components.sort_by_key(|component| std::cmp::Reverse(component.len()));
    let isolated = chosen.len();
    let count = components.len();
    let left = components.iter().map(Vec::len).sum::<usize>();
    let largest = components.first().map_or(0, Vec::len);
    let value = isolated as i128;
    let bound = Some((isolated + left) as i128);
    context
        .control
        .update(|progress| *progress = Some(Progress { value, bound, components_left: count }));

    let mut states: Vec<State> = components.into_iter().map(State::Waiting).collect();
    // With a target, the first round only sets up the greedy matchings and covers.
    let mut work = if target.is_some() { 0 } else { FIRST_ROUND };
    loop {
        let [value, bound] =
            [0, 1].map(|at| isolated + states.iter().map(|state| state.range()[at]).sum::<usize>());
        let decided = target.is_some_and(|size| value as u64 >= size || (bound as u64) < size);
        if value == bound || decided || context.control.should_stop() {
            break;
        }
        let plan = Plan::new(&states, work, context.control);
        states = threads::map(states, |state| state.advance(edges, &plan, context));
        work = (2 * work).clamp(FIRST_ROUND / 8, LONGEST_ROUND);
    }

    let results = threads::map(states, |state| state.finish(edges, context.seed));
    let total = |figure: fn(&ComponentResult) -> u64| results.iter().map(figure).sum::<u64>();
    let stats = [
        ("dominated", dominated.len() as u64),
        ("left_after_reduction", left as u64),
        ("components", count as u64),
        ("largest_component", largest as u64),
        ("components_open", total(|result| u64::from(result.chosen.len() < result.bound))),
        ("relaxations", total(|result| result.effort.relaxations)),
        ("cuts", total(|result| result.effort.cuts)),
        ("neighbourhoods", total(|result| result.neighbourhoods)),
        ("branches", total(|result| result.effort.branches)),
    ];
    let bound = isolated + results.iter().map(|result| result.bound).sum::<usize>();
    chosen.extend(results.iter().flat_map(|result| &result.chosen));
    radsort::sort(&mut chosen);

    // A run that stops early is still never worse than the greedy algorithm.
    let solution = edges.solution(if chosen.len() < greedy.len() { greedy } else { &chosen });
    // Likewise its bound is never worse than that of the bottom vertices.
    let certificate = if bound > 2 * greedy.len() {
        greedy::certificate(edges, greedy)
    } else {
        CuttingPlanes { dominated, parts: results.into_iter().map(|result| result.part).collect() }
            .into()
    };
    Ok(stats
        .into_iter()
        .fold(Finding::new(solution, certificate), |finding, (name, n)| finding.with(name, n)))
}
