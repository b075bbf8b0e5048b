//! The main loop of the weighted search: grow, shrink, augment and expand, as events in order of
//! time. Moving the clock to the next event is the dual adjustment of the textbook algorithm.
//!
//! Invariant: for each edge whose slack is shrinking, a scan of one of its ends is scheduled no
//! later than the time at which it becomes tight. Each vertex has at most one scan scheduled. A
//! scan that comes too early finds no tight edge, and schedules the next.

use std::cmp::Reverse;

use super::Cost;
use super::state::{Label, NONE, Node, Search};
use crate::engine::blossom::EXPOSED;
use crate::engine::control::Control;
use crate::problem::graph::Edge;
use crate::problem::mincost::Step;
use crate::problem::names::Vertex;
use crate::read::data::prefetch::prefetch;

/// A vertex with more neighbours than this schedules scans of those with a smaller degree, in place
/// of its own. Otherwise its long list would be read again for each edge that becomes tight.
const HUB_DEGREE: usize = 48;

impl<C: Cost> Search<'_, C> {
    /// Processes events until the matching has `size` edges, or no tree is left. False if the run stops
    /// first, or no event is left.
    pub fn run(&mut self, size: usize, control: &Control) -> bool {
        let mut turn = 0_u32;
        while self.size < size && self.tree_count > 0 {
            turn = turn.wrapping_add(1);
            if turn.is_multiple_of(4096) && control.should_stop() {
                return false;
            }
            if let Some(vertex) = self.ready.pop_front() {
                self.look_ahead();
                if self.records[vertex as usize].scan_time == self.clock {
                    self.scan(vertex);
                }
                continue;
            }
            if let Some(blossom) = self.sweeps.pop_front() {
                self.sweep(blossom);
                continue;
            }
            let Some((Reverse(time), item)) = self.events.pop() else { return false };
            // Events are never removed from the heap, so each is checked for being still valid.
            match item.checked_sub(self.records.len() as u32) {
                None if self.records[item as usize].scan_time == time => {
                    self.clock = time;
                    self.scan(item);
                }
                Some(blossom) if self.dual_is_zero_at(blossom, time) => {
                    self.clock = time;
                    self.expand(blossom);
                }
                _ => {}
            }
        }
        true
    }

    #[inline(always)]
    fn look_ahead(&self) {
        if let Some(&far) = self.ready.get(7) {
            prefetch(&self.records, far as usize);
        }
        if let Some(&near) = self.ready.get(4) {
            self.network.fetch(self.records[near as usize].arcs);
        }
        if let Some(&next) = self.ready.get(1) {
            self.fetch_neighbours(next);
        }
    }

    #[inline(always)]
    fn fetch_neighbours(&self, vertex: Vertex) {
        let (others, _) = self.network.lists(self.records[vertex as usize].arcs);
        others.iter().take(HUB_DEGREE).for_each(|&other| prefetch(&self.records, other as usize));
    }

    /// Acts on the tight edges of a vertex, and schedules its next scan.
    fn scan(&mut self, vertex: Vertex) {
        self.records[vertex as usize].scan_time = C::NEVER;
        self.fetch_neighbours(vertex);
        let (others, costs) = self.network.lists(self.records[vertex as usize].arcs);
        match self.node(vertex).label.rate() {
            1 => self.scan_even(vertex, others, costs),
            0 => self.scan_free(vertex, others, costs),
            _ => {}
        }
    }

    fn scan_even(&mut self, vertex: Vertex, others: &[Vertex], costs: &[C]) {
        let mut own = self.node(vertex);
        let ceiling = self.ceiling.at(vertex);
        let mut next = if ceiling == C::NEVER { ceiling } else { ceiling - own.offset };
        // If the tree ends during this scan, the rest of the list has not been seen.
        self.records[vertex as usize].needs_rescan = true;
        if next == self.clock {
            return self.settle(vertex);
        }
        let mut needs_rescan = false;
        for (&other, &cost) in others.iter().zip(costs) {
            let Node { offset, top, label } = self.node(other);
            let rate = label.rate();
            let is_foreign = label.tree() != own.label.tree();
            if rate < 0 && is_foreign {
                self.records[other as usize].needs_rescan = true;
            }
            needs_rescan |= rate > 0 && is_foreign;
            // The slack shrinks at rate 1 towards a free vertex, and at 2 towards an even one.
            // Halving is exact: tight edges have even costs, so all potentials in the trees have
            // the parity of the roots'.
            let time = (cost - own.offset - offset) >> u32::from(rate > 0);
            // The slack is constant towards an odd vertex, and within a blossom.
            let time = if rate < 0 || top == own.top { C::NEVER } else { time };
            if time == self.clock {
                match (rate, is_foreign) {
                    (0, _) if self.grow([vertex, other]) => {}
                    (0, _) => return,
                    (_, false) => self.shrink([vertex, other]),
                    (_, true) => return self.augment([vertex, other]),
                }
                // A new blossom may have changed this vertex's `top`.
                own = self.node(vertex);
            } else if others.len() > HUB_DEGREE
                && (self.records[other as usize].arcs.count as usize) < others.len()
            {
                self.records[other as usize].needs_rescan |= time != C::NEVER;
                self.schedule(other, time);
            } else {
                next = next.min(time);
            }
        }
        self.records[vertex as usize].needs_rescan = needs_rescan;
        self.schedule(vertex, next);
    }

    /// Finds the first edge from an even vertex to this free one that becomes tight.
    fn scan_free(&mut self, vertex: Vertex, others: &[Vertex], costs: &[C]) {
        let own = self.node(vertex).offset;
        let mut next = (C::NEVER, NONE);
        for (&other, &cost) in others.iter().zip(costs) {
            let Node { offset, label, .. } = self.node(other);
            let time = if label.rate() > 0 { cost - own - offset } else { C::NEVER };
            next = if time < next.0 { (time, other) } else { next };
        }
        self.records[vertex as usize].needs_rescan = next.1 != NONE;
        // If that tree ends instead of growing, this vertex is still free, and must look again.
        if next.0 != self.clock || !self.grow([next.1, vertex]) {
            self.schedule(vertex, next.0);
        }
    }

    /// Hangs a free blossom and its partner below an even vertex. False if the tree ends instead: because
    /// the blossom is exposed, which gives an augmenting path, or because the tree is put off.
    fn grow(&mut self, [even, reached]: Edge) -> bool {
        let tree = self.node(even).label.tree();
        let odd = self.top(reached);
        let Some(partner) = self.partner(odd) else {
            self.augment([even, reached]);
            return false;
        };
        let [one, other] = [odd, partner]
            .map(|top| self.extent(top, self.records[top as usize].top_level.blossom).0);
        let load = &mut self.trees[tree as usize].load;
        *load = load.saturating_add(one + other);
        if *load as usize > self.load_limit {
            self.dissolve(tree);
            return false;
        }
        self.records[odd as usize].top_level.entry = [even, reached];
        for (top, rate) in [(odd, -1), (partner, 1)] {
            self.relabel(top, Label::new(tree, rate));
            self.add_to_tree(tree, top);
        }
        true
    }

    /// Augments along a tight edge from a tree to another or to an exposed blossom, and frees the trees.
    fn augment(&mut self, [u, v]: Edge) {
        let labels = [u, v].map(|end| self.node(end).label);
        let mut changed = Vec::new();
        self.flip_to_root([u, v], &mut changed);
        self.flip_to_root([v, u], &mut changed);
        self.size += 1;
        self.record(|| Step::Match(changed));
        for label in labels.into_iter().filter(|&label| label != Label::FREE) {
            self.dissolve(label.tree());
        }
    }

    /// Leaves an even vertex exposed in place of its root, because it has reached the ceiling.
    fn settle(&mut self, vertex: Vertex) {
        self.flip_to_root([vertex, EXPOSED], &mut Vec::new());
        self.dissolve(self.node(vertex).label.tree());
    }

    /// Gives the first end of `edge` the second as its mate, and flips the path from there to the root.
    /// If a history is kept, the new pairs are added to `changed`.
    fn flip_to_root(&mut self, mut edge: Edge, changed: &mut Vec<Edge>) {
        // The even blossom is matched along the edge by which the path came, and the odd one above it
        // along the edge to its parent.
        loop {
            let even = self.top(edge[0]);
            let odd = self.partner(even);
            let entry = odd.map(|odd| self.records[odd as usize].top_level.entry);
            for (top, [base, mate]) in
                [(even, edge)].into_iter().chain(odd.zip(entry.map(|[a, b]| [b, a])))
            {
                (self.records[top as usize].top_level.base, self.records[base as usize].mate) =
                    (base, mate);
                // The history lists every new pair, so the inside cannot wait until the end.
                if self.history.is_some() {
                    changed.extend((base < mate).then_some([base, mate]));
                    self.match_inside(top, |pair| changed.push(pair));
                }
            }
            let Some(entry) = entry else { return };
            edge = entry;
        }
    }

    /// Frees every blossom of a tree.
    fn dissolve(&mut self, tree: Vertex) {
        self.tree_count -= 1;
        self.add_to_tree(tree, tree);
        let mut number = std::mem::replace(&mut self.trees[tree as usize].first_member, NONE);
        while let Some(entry) = self.members.get_mut(number as usize) {
            let [vertex, next] = *entry;
            entry[1] = std::mem::replace(&mut self.spare_member, number);
            prefetch(&self.members, next as usize);
            let Node { top, label, .. } = self.node(vertex);
            // The entry may be stale: its blossom has been freed by an expansion, or through an
            // earlier entry.
            if label.tree() == tree {
                self.record(|| Step::Rate(top, 0));
                self.free(top);
            }
            number = next;
        }
    }
}
