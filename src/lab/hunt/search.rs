//! How a hunt spends its budget. It first tries the given graphs, or else the smallest instances for up to
//! a quarter of the budget. The rest goes to annealing.
//!
//! Work comes in numbered tasks whose outcomes are compared in order. So without a time limit, the result
//! does not depend on the number of threads.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use rand::RngExt;

use super::chain::{Candidate, Chain, Climber, worse};
use super::enumeration;
use super::graphs::Graphs;
use super::judge::Judge;
use super::space::Space;
use super::trial::Outcome;
use crate::engine::random::{self, Random};
use crate::engine::ratio::Ratio;
use crate::generate::raw_instance::RawInstance;
use crate::read::counted;
use crate::read::error::{Error, Result};
use crate::read::shape::InstanceShape;
use crate::read::threads;

/// The runs when nothing else limits them, and the least number of whole samples that those must allow.
const DEFAULT_RUNS: [u64; 2] = [100_000, 1_000];
/// The same for a command, which takes far longer to call.
const DEFAULT_CALLS: [u64; 2] = [400, 20];
const ENUMERATION_SHARE: f64 = 0.25;
/// A few long climbs find worse instances than many short ones.
const CHAINS: u64 = 4;
const MAX_ELITES: usize = 32;
/// Elites whose losses differ by less than this factor are most likely the same instance.
const DISTINCT_LOSS: f64 = 1.002;
/// So many of the given graphs are kept at random, for the annealing to start from.
const GRAPHS_KEPT: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub time: Option<Duration>,
    pub instances: Option<u64>,
}

pub(super) struct Search<'a> {
    space: &'a Space,
    judge: &'a Judge<'a>,
    /// The search ends when this is broken.
    claim: Option<Ratio>,
    budget: Budget,
    start: Instant,
    /// What had been spent when the budget began to count.
    spent_before: u64,
    /// It seeds the tasks, and serves the work between them.
    pub random: Random,
    pub worst: Option<Candidate>,
    /// Whether fresh runs on the worst instance have refuted the claim.
    pub is_refuted: bool,
    elites: Vec<Candidate>,
    graphs: Vec<RawInstance>,
}

/// What came of a stream of graphs.
pub(super) struct Streamed {
    pub graphs: u64,
    pub covered: String,
    pub notes: Vec<String>,
}

impl<'a> Search<'a> {
    pub fn new(space: &'a Space, judge: &'a Judge, claim: Option<Ratio>, budget: Budget) -> Self {
        let mut search = Self {
            space,
            judge,
            claim,
            budget,
            start: Instant::now(),
            spent_before: 0,
            random: random::seeded(judge.seed, space.vertices.into()),
            worst: None,
            is_refuted: false,
            elites: Vec::new(),
            graphs: Vec::new(),
        };
        search.spent_before = search.spent();
        search
    }

    fn climber(&self) -> Climber<'_> {
        // Under repeats, one sample beyond the claim settles nothing.
        let claim = self.claim.filter(|_| self.judge.repeats == 1);
        Climber {
            space: self.space,
            judge: self.judge,
            limits: [claim, self.judge.subject.guarantee(&self.space.parameters)],
            deadline: self.budget.time.and_then(|limit| self.start.checked_add(limit)),
            elites: &self.elites,
            graphs: &self.graphs,
            patience: u64::MAX,
        }
    }

    pub fn is_settled(&self) -> bool {
        self.is_refuted
            || self.worst.as_ref().is_some_and(|worst| self.climber().is_settled_by(&worst.trial))
    }

    /// The instances so far if the budget counts those, and otherwise the runs.
    fn spent(&self) -> u64 {
        let counts = &self.judge.counts;
        let counter = if self.budget.instances.is_some() { counts.instances } else { &counts.runs };
        counter.load(Ordering::Relaxed) - self.spent_before
    }

    /// What may still be spent before `share` of the budget is gone.
    fn left(&self, share: f64) -> u64 {
        // A share of 1 could round the longest duration up, which would overflow.
        let is_spent =
            |limit: Duration| self.start.elapsed() >= limit.mul_f64(share.clamp(0.0, 0.999));
        if self.judge.control.is_interrupted()
            || self.budget.time.is_some_and(is_spent)
            || self.is_settled()
        {
            return 0;
        }
        let [runs, samples] =
            if self.judge.subject.is_command() { DEFAULT_CALLS } else { DEFAULT_RUNS };
        let default = runs.max(samples.saturating_mul(self.judge.repeats));
        let budget =
            self.budget.instances.unwrap_or(self.budget.time.map_or(default, |_| u64::MAX));
        ((budget as f64 * share) as u64).saturating_sub(self.spent())
    }

    /// The most instances between two looks at the budget.
    fn batch(&self, usual: u64) -> u64 {
        if self.judge.subject.is_command() { 1 } else { usual.div_ceil(self.judge.repeats.min(8)) }
    }

    /// Takes `found` as the worst, if it is.
    pub fn offer(&mut self, found: Option<Candidate>) -> Result<()> {
        let is_news = |found: &Candidate| {
            self.worst.as_ref().is_none_or(|worst| found.trial.beats(&worst.trial))
        };
        let Some(mut found) = found.filter(is_news) else { return Ok(()) };
        if self.judge.repeats == 1 || found.trial.ratio().is_none() {
            self.worst = Some(found);
            return Ok(());
        }
        // It may owe its place to chance, and so may the worst so far. Both are run again.
        let Some(fresh) = self.judge.again(&found.trial, &mut self.random)? else { return Ok(()) };
        found.trial = fresh;
        if let Some(claim) = self.claim
            && found.trial.ratio().is_some_and(|ratio| ratio.is_worse_than(claim))
            && let Some((tested, is_refuted)) =
                self.judge.test(&found.trial, claim, &mut self.random)?
        {
            (found.trial, self.is_refuted) = (tested, is_refuted);
            self.worst.take_if(|_| is_refuted);
        }
        if let Some(worst) = &mut self.worst
            && let Some(mut more) = self.judge.again(&worst.trial, &mut self.random)?
        {
            if let (Outcome::Compared { sample, ratio }, Some(earlier)) =
                (&mut more.outcome, worst.trial.sample())
            {
                sample.merge(earlier.clone());
                *ratio = sample.ratio().unwrap_or(*ratio);
            }
            worst.trial = more;
        }
        self.worst = worse(self.worst.take(), Some(found));
        Ok(())
    }

    /// Keeps the worst of these for chains to start from, one for each ratio.
    pub fn add_elites(&mut self, candidates: impl IntoIterator<Item = Candidate>) {
        self.elites.extend(candidates.into_iter().filter(|candidate| candidate.trial.loss() > 0.0));
        self.elites.sort_by(|one, other| other.trial.loss().total_cmp(&one.trial.loss()));
        self.elites
            .dedup_by(|later, earlier| earlier.trial.loss() < later.trial.loss() * DISTINCT_LOSS);
        self.elites.truncate(MAX_ELITES);
    }

    /// Does a task for each item in parallel, and keeps the worst that they find.
    fn run_tasks<T: Send>(
        &mut self,
        items: Vec<T>,
        task: impl Fn(&Climber, T, Random) -> Result<Option<Candidate>> + Sync,
    ) -> Result<()> {
        let (seed, climber) = (self.random.random(), self.climber());
        let one = |(number, item)| task(&climber, item, random::seeded(seed, number as u64));
        let mut found: Option<Candidate> = None;
        if self.judge.is_serial {
            // A program that has failed is asked no more: each hang would cost the whole time limit of a call.
            for numbered in items.into_iter().enumerate() {
                found = worse(found, one(numbered)?);
                if found.as_ref().is_some_and(|found| found.trial.fault().is_some()) {
                    break;
                }
            }
        } else {
            for later in threads::map(items.into_iter().enumerate(), one) {
                found = worse(found, later?);
            }
        }
        self.offer(found)
    }

    fn loss(&self) -> f64 {
        self.worst.as_ref().map_or(0.0, |worst| worst.trial.loss())
    }

    /// Tries all instances of each size in turn, and describes the last size that it has finished.
    pub fn enumerate(&mut self) -> Result<Option<String>> {
        let mut covered = None;
        let mut numbers_done = 0;
        for size in enumeration::sizes(self.space) {
            // Half a size proves nothing. So the cost of this one is estimated from those before it, and it
            // is not begun if that is more than twice what is left.
            let spent = self.spent();
            let growth = size.count as f64 / numbers_done.max(1) as f64;
            let seconds = growth * self.start.elapsed().as_secs_f64();
            let is_too_large = growth * spent as f64 > 2.0 * self.left(ENUMERATION_SHARE) as f64
                || self
                    .budget
                    .time
                    .is_some_and(|limit| spent > 200 && seconds > limit.as_secs_f64() / 2.0);
            let mut next = 0;
            while next < size.count {
                let (batch, bar) = (self.left(ENUMERATION_SHARE).min(self.batch(256)), self.loss());
                if batch == 0 || is_too_large {
                    return Ok(covered);
                }
                self.run_tasks(
                    (next..size.count.min(next + batch)).collect(),
                    |climber, number, mut random| {
                        size.nth(number)
                            .map_or(Ok(None), |genes| climber.candidate(genes, bar, &mut random))
                    },
                )?;
                next += batch;
            }
            covered = Some(size.description());
            numbers_done += size.count;
        }
        Ok(covered)
    }

    /// Tries each graph of a stream as it comes. Only a budget that the user has set can cut that short.
    pub fn try_graphs(&mut self, path: &Path) -> Result<Streamed> {
        let mut stream = Graphs::open(path)?;
        let has_budget = self.budget.time.is_some() || self.budget.instances.is_some();
        // A graph with numbers on it is many instances, so it gets a short climb.
        let has_numbers = self.space.shape() != InstanceShape::Graph;
        let steps = if has_numbers && !self.judge.subject.is_command() { 7 } else { 0 };
        let (mut graphs, mut unfit, mut is_whole) = (0, 0, false);
        while !is_whole && !self.is_settled() && !self.judge.control.is_interrupted() {
            let room = if has_budget { self.left(1.0).div_ceil(steps + 1) } else { u64::MAX };
            if room == 0 {
                is_whole = stream.next()?.is_none();
                break;
            }
            let mut batch = Vec::new();
            while (batch.len() as u64) < room.min(self.batch(256)) && !is_whole {
                let graph = stream.next()?;
                is_whole = graph.is_none();
                let Some(graph) = graph else { break };
                graphs += 1;
                let graph =
                    if self.space.is_bipartite { graph.on_even_and_odd() } else { Some(graph) };
                let Some(graph) = graph.filter(|graph| !graph.edges.is_empty()) else {
                    unfit += 1;
                    continue;
                };
                let genes = self.space.with_graph(graph.vertices, &graph.edges, &mut self.random);
                // Each graph so far has the same chance to be among those that are kept.
                match self.random.random_range(0..graphs - unfit) as usize {
                    _ if self.graphs.len() < GRAPHS_KEPT => self.graphs.push(genes.clone()),
                    place => self
                        .graphs
                        .get_mut(place)
                        .into_iter()
                        .for_each(|kept| *kept = genes.clone()),
                }
                batch.push(genes);
            }
            let bar = self.loss();
            self.run_tasks(batch, |climber, genes, mut random| {
                let Some(first) = climber.candidate(genes, bar, &mut random)? else {
                    return Ok(None);
                };
                let steps = if climber.is_settled_by(&first.trial) { 0 } else { steps };
                Ok(worse(Some(first.clone()), Chain::from(first, random).advance(climber, steps)?))
            })?;
            self.add_elites(self.worst.clone());
        }
        let name = stream.name();
        let kind =
            if self.space.is_bipartite { "is not bipartite or has no edge" } else { "has no edge" };
        if is_whole && self.graphs.is_empty() {
            return Err(Error::input(match graphs {
                0 => format!("{name} holds no graph"),
                _ => format!("each graph of {name} {kind}"),
            }));
        }
        let mut notes = Vec::new();
        notes.extend(
            (unfit > 0).then(|| format!("passed over {}: each {kind}", counted(unfit, "graph"))),
        );
        notes.extend(
            (!is_whole && !self.is_settled())
                .then(|| format!("the hunt was stopped before the end of {name}")),
        );
        if !has_budget {
            self.spent_before += self.spent();
        }
        let which = if is_whole { "all" } else { "the first" };
        Ok(Streamed {
            graphs,
            covered: format!("{which} {} of {name}", counted(graphs, "graph")),
            notes,
        })
    }

    pub fn anneal(&mut self) -> Result<()> {
        let is_command = self.judge.subject.is_command();
        let count = if is_command { 1 } else { CHAINS };
        let seed = self.random.random();
        let mut chains: Vec<Chain> =
            (0..count).map(|chain| Chain::new(random::seeded(seed, chain))).collect();
        self.add_elites(self.worst.clone());
        let mut steps_taken = 0;
        // In a small space a command may have seen every instance. Rounds then make no call and spend
        // none of the budget, so something else must end the search.
        let mut idle_rounds = 0;
        while idle_rounds < 200 {
            // Shrinking needs about three trials for each link of the worst instance.
            let spent = self.spent();
            let reserve = self.worst.as_ref().map_or(0, |worst| 3 * worst.trial.size()) as f64;
            let share = (spent as f64 / (spent as f64 + reserve).max(1.0)).max(0.6);
            let steps =
                self.left(share).div_ceil(count).min(if is_command { 8 } else { self.batch(120) });
            if steps == 0 {
                break;
            }
            // The budget may be a time, so the length of a climb grows with what has been done so far.
            steps_taken += steps;
            let patience = if is_command { 30 } else { 100 } + steps_taken / 8;
            self.run_tasks(chains.iter_mut().collect(), |climber, chain, _| {
                chain.advance(&Climber { patience, ..*climber }, steps)
            })?;
            self.add_elites(
                chains.iter_mut().flat_map(|chain| std::mem::take(&mut chain.finished)),
            );
            idle_rounds = if self.spent() == spent { idle_rounds + 1 } else { 0 };
        }
        Ok(())
    }

    /// Pushes each weight of the worst instance to the last point before the heuristic's answer changes.
    pub fn polish(&mut self) -> Result<()> {
        const MOST_PASSES: usize = 4;
        // Noise would mislead the bisection, and a command has no calls to spare.
        if self.is_settled() || self.judge.repeats > 1 || self.judge.subject.is_command() {
            return Ok(());
        }
        let Some(mut worst) = self.worst.take() else { return Ok(()) };
        let mut random = self.random.clone();
        for _ in 0..MOST_PASSES {
            for lever in self.space.levers(&worst.trial) {
                worst = Climber { deadline: None, ..self.climber() }.push(
                    worst,
                    lever,
                    1.0,
                    &mut random,
                )?;
            }
        }
        self.worst = Some(worst);
        Ok(())
    }
}
