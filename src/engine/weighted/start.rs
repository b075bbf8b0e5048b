//! The duals and the matching from which a search starts. They are feasible, every matched edge is
//! tight, and there is no tree.

use std::collections::VecDeque;

use radix_heap::RadixHeapMap;

use super::ceiling::Ceiling;
use super::network::{Arcs, Network};
use super::state::{Blossom, Label, NONE, Node, Record, Search, TopLevel, Tree};
use super::{Cost, Estimate, Goal};
use crate::engine::blossom::EXPOSED;
use crate::problem::costs::{Dual, Huge, MAX_COST};
use crate::problem::mincost::History;
use crate::problem::names::Vertex;

/// The fields are those of [`Search`].
pub(super) struct Start<C> {
    pub records: Vec<Record<C>>,
    pub blossoms: Vec<Blossom<C>>,
    pub spare_blossoms: Vec<u32>,
    pub next: Vec<Vertex>,
    pub ceiling: Ceiling<C>,
}

impl<C: Cost> Start<C> {
    fn new(potentials: Vec<C>, mates: Vec<Vertex>, ceiling: Ceiling<C>) -> Self {
        let record = |(top, (offset, &mate))| Record {
            node: Node { offset, top, label: Label::FREE },
            top_level: TopLevel::single(top),
            mate,
            scan_time: C::NEVER,
            needs_rescan: false,
            arcs: Arcs::default(),
        };
        Self {
            records: (0..).zip(potentials.into_iter().zip(&mates)).map(record).collect(),
            blossoms: Vec::new(),
            spare_blossoms: Vec::new(),
            next: vec![NONE; mates.len()],
            ceiling,
        }
    }

    /// The empty matching, with equal potentials as high as the cheapest edge allows.
    pub fn uniform(network: &Network<C>) -> Self {
        let costs = (0..network.len() as Vertex).flat_map(|vertex| network.at(vertex).1).copied();
        let level = costs.min().unwrap_or(C::ZERO) >> 1;
        Self::new(vec![level; network.len()], vec![EXPOSED; network.len()], Ceiling::NONE)
    }

    /// Each vertex starts at the cost of its cheapest edge, which is feasible for doubled costs. O(n + m).
    pub fn greedy(network: &Network<C>, goal: Goal) -> Self {
        let cheapest = |vertex| network.at(vertex).1.iter().copied().min().unwrap_or(C::ZERO) >> 1;
        let mut potentials: Vec<C> = (0..network.len() as Vertex).map(cheapest).collect();
        let ceiling = Ceiling::of(goal, &potentials);
        for (vertex, potential) in (0..).zip(&mut potentials) {
            *potential = ceiling.at(vertex).min(*potential);
        }
        Self::extended(network, potentials, vec![EXPOSED; network.len()], ceiling)
    }

    /// Lowers the potentials of `estimate` until they are feasible, and keeps the pairs that are then
    /// tight. O(n + m).
    pub fn near(network: &Network<C>, goal: Goal, estimate: Estimate) -> Self {
        let ordinary = |&value: &i128| C::of(value.clamp(-MAX_COST, MAX_COST), &Huge::default());
        let mut potentials: Vec<C> = estimate.potentials.iter().map(ordinary).collect();
        let ceiling = Ceiling::of(goal, &potentials);
        for vertex in 0..network.len() as Vertex {
            let limits =
                network.arcs(vertex).map(|(other, cost)| cost - potentials[other as usize]);
            potentials[vertex as usize] =
                limits.fold(ceiling.at(vertex).min(potentials[vertex as usize]), C::min);
        }
        let mut mates = estimate.mates;
        for (vertex, mate) in (0..).zip(&mut mates) {
            let is_tight = |(other, cost): (Vertex, C)| {
                other == *mate && cost == potentials[vertex as usize] + potentials[other as usize]
            };
            if !network.arcs(vertex).any(is_tight) {
                *mate = EXPOSED;
            }
        }
        Self::extended(network, potentials, mates, ceiling)
    }

    /// Raises each exposed vertex until an edge is tight, and matches it along that edge if the other end
    /// is exposed.
    fn extended(
        network: &Network<C>,
        mut potentials: Vec<C>,
        mut mates: Vec<Vertex>,
        ceiling: Ceiling<C>,
    ) -> Self {
        for vertex in 0..network.len() as Vertex {
            if mates[vertex as usize] != EXPOSED {
                continue;
            }
            // The edge that becomes tight first, and among those one to an exposed vertex.
            let limit = |(other, cost): (Vertex, C)| {
                (cost - potentials[other as usize], mates[other as usize] != EXPOSED, other)
            };
            let Some((potential, is_taken, other)) = network.arcs(vertex).map(limit).min() else {
                continue;
            };
            potentials[vertex as usize] = potential.min(ceiling.at(vertex));
            if !is_taken && potential <= ceiling.at(vertex) {
                (mates[vertex as usize], mates[other as usize]) = (other, vertex);
            }
        }
        Self::new(potentials, mates, ceiling)
    }
}

impl<'a, C: Cost> Search<'a, C> {
    pub fn new(network: &'a Network<C>, start: Start<C>, has_history: bool) -> Self {
        let Start { mut records, blossoms, spare_blossoms, next, ceiling } = start;
        for (vertex, record) in (0..).zip(&mut records) {
            (record.arcs, record.top_level.visit) = (network.arcs_of(vertex), 0);
        }
        let count = network.len();
        let mut search = Self {
            history: has_history.then(|| History {
                start: Dual(records.first().map_or(C::ZERO, |first| first.node.offset).widened()),
                steps: Vec::new(),
            }),
            network,
            records,
            blossoms,
            spare_blossoms,
            next,
            ceiling,
            clock: C::ZERO,
            ready: VecDeque::new(),
            sweeps: VecDeque::new(),
            events: RadixHeapMap::new(),
            members: Vec::new(),
            spare_member: NONE,
            trees: vec![Tree { first_member: NONE, load: 0 }; count],
            tree_count: 0,
            load_limit: usize::MAX,
            size: 0,
            visits: 0,
            ranks: Vec::new(),
            recorded_clock: None,
        };
        search.size = (0..count as Vertex).filter(|&vertex| !search.is_exposed(vertex)).count() / 2;
        search
    }
}
