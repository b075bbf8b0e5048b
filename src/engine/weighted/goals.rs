//! How the exposed vertices come to have the highest potentials.
//!
//! One way is to start all potentials equal and to grow all trees at once. The roots then stay equal,
//! and every matching on the way is optimal for its size. That is needed for a curve, or for a given
//! size below the largest. But the order of events is then fixed, and it can be a bad one. Where most
//! edges are nearly tight, each tree that arrives there takes in the whole graph before the next comes.
//!
//! The other way sets a *ceiling* that no potential may pass. A vertex at the ceiling may stay exposed,
//! and every other one must be covered. The trees are then independent, so the potentials can start
//! anywhere, and a tree that grows large can be put off until the small ones are done. Those that were
//! put off start together in the next round, and meet long before one of them is large.

use super::state::Search;
use super::{Cost, Goal};
use crate::engine::control::Control;
use crate::problem::names::Vertex;

/// The trees of a round may together take in each vertex about this many times.
const SHARE: usize = 2;
/// A round lets a tree grow at least this many times as large as the last did.
const GROWTH: usize = 2;
/// So few missing edges are found by growing all trees at once, which raises the ceiling no more than is needed.
const FEW: usize = 8;

impl<C: Cost> Search<'_, C> {
    /// False if the run stops first.
    pub fn reach(&mut self, goal: Goal, control: &Control) -> bool {
        let size = match goal {
            Goal::Any { .. } => return self.cover(control),
            Goal::Size(size) | Goal::Curve(size) => return self.grow_together(size, control),
            Goal::Largest(size) => size,
        };
        // The higher the ceiling, the more edges are worth their cost. None is too high for the largest size.
        let mut rise = C::ONE;
        while self.cover(control) {
            if self.size + FEW >= size {
                return self.grow_together(size, control);
            }
            let potentials =
                (0..self.records.len() as Vertex).map(|vertex| self.node(vertex).offset);
            let lowest = potentials.fold(self.ceiling.level, C::min);
            rise = rise.times(2).max(self.ceiling.level - lowest);
            self.ceiling.level += rise;
        }
        false
    }

    /// Grows a tree from every exposed vertex until the matching has `size` edges. Their potentials must
    /// be equal, and the highest.
    fn grow_together(&mut self, size: usize, control: &Control) -> bool {
        if self.size >= size {
            return true;
        }
        let roots: Vec<Vertex> =
            (0..self.records.len() as Vertex).filter(|&vertex| self.is_exposed(vertex)).collect();
        let level = roots.first().map_or(C::ZERO, |&root| self.node(root).offset);
        self.ceiling.level = C::NEVER;
        self.plant(&roots, usize::MAX);
        let is_complete = self.run(size, control);
        self.ceiling.level = level + self.clock;
        is_complete
    }

    /// Grows trees in rounds, until every exposed vertex is at its ceiling.
    fn cover(&mut self, control: &Control) -> bool {
        let count = self.records.len();
        let (mut roots, mut limit) = (Vec::from_iter(0..count as Vertex), 0_usize);
        loop {
            roots.retain(|&root| {
                self.is_exposed(root) && self.node(root).offset < self.ceiling.at(root)
            });
            let Some(&first) = roots.first() else { return true };
            // Two trees meet halfway along an edge, which is at a whole time only if their roots have
            // potentials of one parity.
            let is_odd = self.node(first).offset.is_odd();
            for &root in &roots {
                if self.node(root).offset.is_odd() != is_odd {
                    self.lower(root, C::ONE);
                }
            }
            limit = limit.saturating_mul(GROWTH).max(SHARE * count / roots.len());
            self.plant(&roots, limit);
            if !self.run(usize::MAX, control) {
                return false;
            }
            self.reset_clock();
        }
    }
}
