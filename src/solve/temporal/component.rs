//! The search in one component: branch and cut for the bound, and beside it simulated annealing and
//! large neighbourhood search for the matching.

use rand::RngExt;

use super::gamma_edges::GammaEdges;
use super::large_neighbourhoods::{Ground, Searcher};
use super::local_search::{Annealer, Rounder};
use super::matching::Matching;
use super::packing::Packing;
use crate::engine::branch_and_cut::{Callbacks, Effort, Search};
use crate::engine::control::Control;
use crate::engine::random::{self, Random};
use crate::problem::proof::Part;
use crate::read::threads;

/// Neighbourhoods are solved only once the relaxation has had so many rounds of cuts, since it is a
/// poor guide before.
const ROUNDS_BEFORE_DIVES: u64 = 12;

/// The solution and the proof of one component.
pub(super) struct ComponentResult {
    pub chosen: Vec<u32>,
    pub part: Part,
    pub bound: usize,
    pub effort: Effort,
    pub neighbourhoods: u64,
}

/// One of the three searches, as far as sharing out work is concerned.
#[derive(Clone, Copy, Default)]
struct Account {
    /// What it has taken off the gap lately. Older gains fade.
    gains: f64,
    /// The work that it has done beyond its grants, since no step is cut short.
    debt: u64,
}

impl Account {
    /// Lets `search` run for what the debt leaves of `grant`. It returns its work and its gain.
    fn spend(&mut self, grant: u64, search: impl FnOnce(u64) -> (u64, f64)) {
        let allowed = grant.saturating_sub(self.debt);
        let (spent, gain) = if allowed > 0 { search(allowed) } else { (0, 0.0) };
        self.debt = self.debt.saturating_sub(grant) + spent.saturating_sub(allowed);
        self.gains = 0.7 * self.gains + gain;
    }
}

/// A number for each search: branch and cut, annealing, and large neighbourhoods.
pub(super) type PerSearch<T> = [T; 3];

pub(super) struct Component {
    edges: Vec<u32>,
    packing: Packing,
    search: Search,
    rounder: Rounder,
    annealer: Annealer,
    searchers: Vec<Searcher>,
    accounts: PerSearch<Account>,
    random: Random,
}

struct Rounding<'a>(&'a Packing, &'a mut Rounder);

impl Callbacks for Rounding<'_> {
    fn round(&mut self, point: &[f64], work: &mut u64) -> Option<Vec<i64>> {
        let Rounding(packing, rounder) = self;
        *work += rounder.round(packing, point);
        Some(rounder.best.point())
    }
}

impl Component {
    /// Starts from a greedy matching and a greedy cover. O(size × log + terms).
    pub fn new(all: &GammaEdges, edges: Vec<u32>, seed: u64) -> Self {
        let packing = Packing::new(all, &edges);
        let random = |task: u64| random::seeded(seed, 4 * u64::from(edges[0]) + task);
        let start = Matching::greedy(&packing, 0..edges.len() as u32);
        let mut search = Search::new(packing.model(), random(0));
        search.offer(start.point());
        search.offer_bound(packing.cover());
        Self {
            rounder: Rounder::new(start.clone(), random(1)),
            annealer: Annealer::new(start, random(2)),
            searchers: Vec::new(),
            accounts: PerSearch::default(),
            random: random(3),
            edges,
            packing,
            search,
        }
    }

    /// The value and the bound so far.
    pub fn range(&self) -> [usize; 2] {
        [self.search.best().map_or(0, |(value, _)| value), self.search.bound()]
            .map(|figure| figure as usize)
    }

    pub fn is_closed(&self) -> bool {
        self.search.is_closed()
    }

    /// How much of the next round each search deserves: what it has gained lately, and a little more
    /// for as long as there is a gap, so that none starves.
    pub fn claims(&self) -> PerSearch<f64> {
        let [value, bound] = self.range();
        let floor = 0.1 * ((bound - value) as f64).sqrt();
        let [cuts, annealing, dives] = self.accounts.map(|account| account.gains.sqrt());
        if self.search.root_point().is_some()
            && self.search.effort().relaxations >= ROUNDS_BEFORE_DIVES
        {
            [cuts + floor, (annealing + floor) / 10.0, dives + floor]
        } else {
            [cuts + floor, cuts + floor, 0.0]
        }
    }

    /// Only the branch and cut, which closes most components at once.
    pub fn start(&mut self, work: u64, control: &Control) {
        self.search.advance(work, &mut Rounding(&self.packing, &mut self.rounder), control);
    }

    /// Gives each search its grant, that of the large neighbourhoods in so many `portions`. They all run
    /// side by side, and exchange what they have found only at the end.
    pub fn advance(
        &mut self,
        all: &GammaEdges,
        grants: PerSearch<u64>,
        portions: usize,
        control: &Control,
    ) {
        let [_, bound] = self.range();
        let Self { edges, packing, search, rounder, annealer, searchers, accounts, random } = self;
        let [of_cuts, of_annealing, of_dives] = accounts;
        let (start, point) = (rounder.best.clone(), search.root_point().map(<[f64]>::to_vec));
        let relaxed = (grants[2] > of_dives.debt).then(|| search.relaxed()).flatten();
        let gain_of = |found: &Matching| (found.size() - start.size()) as f64;
        annealer.found.best.clone_from(&start);
        let mut improved = start.clone();

        let cut = |work| {
            let (done, before) = (search.work(), search.estimate());
            search.advance(work, &mut Rounding(packing, rounder), control);
            (search.work() - done, (before - search.estimate()).max(0.0))
        };
        let anneal = |work| {
            let spent = annealer.run(packing, point.as_deref(), bound, work, control);
            (spent, gain_of(&annealer.found.best))
        };
        let dive = |work| {
            let Some(relaxed) = &relaxed else { return (0, 0.0) };
            while searchers.len() < portions {
                searchers
                    .push(Searcher::new(random::seeded(random.random(), 0), searchers.is_empty()));
            }
            let ground = Ground { all, edges, packing, relaxed, bound };
            let run = |searcher: &mut Searcher| {
                let mut found = start.clone();
                (searcher.run(ground, &mut found, work / portions as u64 + 1, control), found)
            };
            let mut spent = 0;
            for (work, found) in threads::map(&mut searchers[..portions], run) {
                improved.absorb(packing, &found.edges_beyond(&start));
                spent += work;
            }
            (spent, gain_of(&improved))
        };
        threads::join(
            || of_cuts.spend(grants[0], cut),
            || {
                threads::join(
                    || of_dives.spend(grants[2], dive),
                    || of_annealing.spend(grants[1], anneal),
                )
            },
        );
        // The last to be absorbed wins the ties, and those of the neighbourhoods are worth most.
        for found in [&annealer.found.best, &improved] {
            rounder.best.absorb(packing, &found.edges());
        }
        search.offer(rounder.best.point());
    }

    pub fn finish(self) -> ComponentResult {
        let point = self.search.best().map_or(&[][..], |(_, point)| point);
        let chosen = self.edges.iter().zip(point).filter(|(_, value)| **value == 1);
        ComponentResult {
            chosen: chosen.map(|(&edge, _)| edge).collect(),
            bound: self.range()[1],
            effort: self.search.effort(),
            neighbourhoods: self.searchers.iter().map(|searcher| searcher.finished).sum(),
            part: self.search.proof(self.edges),
        }
    }
}
