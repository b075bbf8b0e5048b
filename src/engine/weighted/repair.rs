//! Going on from an earlier optimum after edges were added. Lowering a dual takes slack from no edge,
//! so the duals are made feasible again by lowering those at the new edges. That costs the matched edges
//! which are then no longer tight, and the blossoms on the way down. All else is kept.
//!
//! No tree may exist meanwhile.

use super::Cost;
use super::state::Search;
use crate::engine::blossom::EXPOSED;
use crate::problem::graph::Edge;
use crate::problem::names::Vertex;

impl<C: Cost> Search<'_, C> {
    /// Lowers duals until the inequality of an edge with this doubled cost holds.
    pub fn make_feasible(&mut self, [u, v]: Edge, cost: C) {
        let excess = |this: &Self| this.node(u).offset + this.node(v).offset - cost;
        // The dual of a blossom that holds both ends has no effect on the edge, so it has to go.
        while self.top(u) == self.top(v) && excess(self) > C::ZERO {
            self.lower_top_level(self.top(u), C::NEVER);
        }
        if excess(self) > C::ZERO {
            self.lower(u, excess(self));
        }
    }

    /// Lowers the potential of a vertex by `amount`, which is taken from the outermost duals first.
    pub fn lower(&mut self, vertex: Vertex, mut amount: C) {
        while amount > C::ZERO {
            amount = amount - self.lower_top_level(self.top(vertex), amount);
        }
    }

    /// Lowers the dual of a top-level blossom or a vertex by `most` at most, and returns by how much. A
    /// blossom whose dual reaches 0 is opened.
    fn lower_top_level(&mut self, top: Vertex, most: C) -> C {
        let blossom = self.blossom_of(top);
        let amount = blossom.map_or(most, |number| most.min(self.blossoms[number as usize].offset));
        let base = self.records[top as usize].top_level.base;
        if amount > C::ZERO && self.records[base as usize].mate != EXPOSED {
            let mate = std::mem::replace(&mut self.records[base as usize].mate, EXPOSED);
            self.records[mate as usize].mate = EXPOSED;
            self.size -= 1;
        }
        self.records[top as usize].node.offset += C::ZERO - amount;
        if let Some(number) = blossom {
            self.blossoms[number as usize].offset += C::ZERO - amount;
            if self.blossoms[number as usize].offset == C::ZERO {
                self.open(number);
            }
        }
        amount
    }
}
