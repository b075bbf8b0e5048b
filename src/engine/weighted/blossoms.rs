//! Shrinking and expanding blossoms. A blossom is represented by the `top` of its largest
//! sub-blossom, so only the vertices of the smaller ones are relabelled. As with union by size,
//! building a nest of blossoms then costs O(n log n), however deep it is.
//!
//! An augmentation changes only the base of a top-level blossom. The matching inside is worked out
//! from that base when the blossom is opened, or at the end.

use super::Cost;
use super::state::{Blossom, Label, NONE, Node, Search, SubBlossom, TopLevel, VertexCursor};
use crate::problem::graph::Edge;
use crate::problem::mincost::Step;
use crate::problem::names::Vertex;

/// The positions of the sub-blossoms that are matched to each other, in a cycle of `count` whose
/// base is in the one at position `base`.
pub(super) fn matched_parts(count: usize, base: usize) -> impl Iterator<Item = [usize; 2]> {
    (1..count).step_by(2).map(move |step| [(base + step) % count, (base + step + 1) % count])
}

impl<C: Cost> Search<'_, C> {
    /// Gives vertices a new `top`, and adds `change` to their offsets.
    fn set_top(&mut self, mut vertices: VertexCursor, top: Vertex, change: C) {
        while let Some(vertex) = vertices.next(&self.next) {
            let node = &mut self.records[vertex as usize].node;
            (node.top, node.offset) = (top, node.offset + change);
        }
    }

    /// The even blossom two steps above an even one.
    fn above(&self, even: Vertex) -> Option<Vertex> {
        self.partner(even).map(|odd| self.top(self.records[odd as usize].top_level.entry[0]))
    }

    /// The lowest common ancestor of two even blossoms in one tree. The two sides take turns to
    /// step up, so the cost is proportional to the new cycle and not to the depth of the tree.
    fn common_ancestor(&mut self, tops: Edge) -> Vertex {
        if self.visits == u32::MAX {
            self.records.iter_mut().for_each(|record| record.top_level.visit = 0);
            self.visits = 0;
        }
        self.visits += 1;
        let [mut current, mut other] = tops.map(Some);
        loop {
            if let Some(top) = current {
                if std::mem::replace(&mut self.records[top as usize].top_level.visit, self.visits)
                    == self.visits
                {
                    return top;
                }
                current = self.above(top);
            }
            std::mem::swap(&mut current, &mut other);
        }
    }

    /// Appends the blossoms from `top` up to below `ancestor`, each with its edge upwards.
    fn path_to_ancestor(&self, mut top: Vertex, ancestor: Vertex, parts: &mut Vec<SubBlossom>) {
        while top != ancestor {
            let TopLevel { blossom, base, entry, .. } = self.records[top as usize].top_level;
            let is_even = self.records[top as usize].node.label.rate() > 0;
            let edge = if is_even {
                [base, self.records[base as usize].mate]
            } else {
                [entry[1], entry[0]]
            };
            parts.push(SubBlossom { top, blossom, edge });
            top = self.top(edge[1]);
        }
    }

    /// Forms the blossom that a tight edge closes between even vertices of one tree.
    pub fn shrink(&mut self, [u, v]: Edge) {
        let ancestor = self.common_ancestor([self.top(u), self.top(v)]);
        let top_level = self.records[ancestor as usize].top_level;
        let label = self.records[ancestor as usize].node.label;
        // The cycle goes down from the ancestor to u, across to v, and up again. The first half is
        // collected upwards, so its edges are turned round and passed on by one.
        let mut parts = Vec::new();
        self.path_to_ancestor(self.top(u), ancestor, &mut parts);
        parts.push(SubBlossom { top: ancestor, blossom: top_level.blossom, edge: [NONE; 2] });
        let mut edge = [u, v];
        for part in &mut parts {
            let [from, to] = std::mem::replace(&mut part.edge, edge);
            edge = [to, from];
        }
        parts.reverse();
        self.path_to_ancestor(self.top(v), ancestor, &mut parts);
        self.record(|| Step::Join(parts.iter().map(|part| part.top).collect()));

        let top = parts
            .iter()
            .max_by_key(|part| self.extent(part.top, part.blossom).0)
            .map_or(ancestor, |part| part.top);
        let mut size = 0;
        let mut span = [NONE; 2];
        for part in &parts {
            if self.records[part.top as usize].node.label != label {
                self.set_label(part.top, label);
            }
        }
        for part in &parts {
            // Only top-level duals change, so this one is frozen at its current value.
            if let Some(inner) = self.blossoms.get_mut(part.blossom as usize) {
                inner.offset += self.clock;
            }
            // The largest sub-blossom has the right `top` already.
            if part.top != top {
                let own =
                    std::mem::replace(&mut self.records[part.top as usize].node.offset, C::ZERO);
                let change = own - self.records[top as usize].node.offset;
                self.set_top(self.vertices_of(part.top), top, change);
            }
            let (count, [first, last]) = self.extent(part.top, part.blossom);
            // Append its vertices to the list of the new blossom, which is empty at first.
            *self.next.get_mut(span[1] as usize).unwrap_or(&mut span[0]) = first;
            (size, span[1]) = (size + count, last);
        }
        // The new dual is 0 now, and rises with the clock.
        let offset = C::ZERO - self.clock;
        let blossom = Blossom { parts, offset, top, size, span, unswept: 0, cursor: top };
        let number = self.spare_blossoms.pop().unwrap_or(self.blossoms.len() as u32);
        match self.blossoms.get_mut(number as usize) {
            Some(spare) => *spare = blossom,
            None => self.blossoms.push(blossom),
        }
        self.records[top as usize].top_level = TopLevel { blossom: number, ..top_level };
    }

    /// Whether a blossom is top-level and odd, and its dual is 0 at `time`.
    pub fn dual_is_zero_at(&self, number: u32, time: C) -> bool {
        let Blossom { top, offset, ref parts, .. } = self.blossoms[number as usize];
        let node = &self.records[top as usize].node;
        !parts.is_empty()
            && offset == time
            && node.top == top
            && node.label.rate() < 0
            && self.blossom_of(top) == Some(number)
    }

    /// Replaces a top-level blossom by its sub-blossoms, which keep its label and are matched
    /// around its base. Returns them, and the position of the one with the base.
    pub fn open(&mut self, number: u32) -> (Vec<SubBlossom>, usize) {
        let top = self.blossoms[number as usize].top;
        self.record(|| Step::Split(top));
        let parts = std::mem::take(&mut self.blossoms[number as usize].parts);
        self.blossoms[number as usize].unswept = 0;
        self.spare_blossoms.push(number);
        // The sub-blossoms' duals have stood still. They now take the rate of their label, so their
        // offsets move to keep their values.
        let base = self.records[top as usize].top_level.base;
        let moved = self.clock.times(-self.records[top as usize].node.label.rate());
        for part in &parts {
            self.records[part.top as usize].top_level =
                TopLevel { blossom: part.blossom, ..TopLevel::single(base) };
            if let Some(inner) = self.blossoms.get_mut(part.blossom as usize) {
                inner.offset += moved;
            }
            if part.top != top {
                let own = self.node(part.top);
                let change = C::ZERO - self.records[part.top as usize].node.offset;
                self.set_top(self.vertices_of(part.top), part.top, change);
                self.records[part.top as usize].node = Node { top: part.top, ..own };
            }
        }
        let with_base = self.position(&parts, base);
        for [one, other] in matched_parts(parts.len(), with_base) {
            let [u, v] = parts[one].edge;
            (
                self.records[parts[one].top as usize].top_level.base,
                self.records[parts[other].top as usize].top_level.base,
            ) = (u, v);
            (self.records[u as usize].mate, self.records[v as usize].mate) = (v, u);
        }
        (parts, with_base)
    }

    fn position(&self, parts: &[SubBlossom], vertex: Vertex) -> usize {
        parts.iter().position(|part| part.top == self.top(vertex)).unwrap_or(0)
    }

    /// Expands an odd blossom whose dual is 0. Of the two ways round the cycle from its entry to
    /// its base, the one of even length stays in the tree, and the other sub-blossoms are freed.
    pub fn expand(&mut self, number: u32) {
        let top = self.blossoms[number as usize].top;
        let mut entry = self.records[top as usize].top_level.entry;
        let tree = self.records[top as usize].node.label.tree();
        let (parts, with_base) = self.open(number);
        let count = parts.len();
        let first = self.position(&parts, entry[1]);
        let ahead = (with_base + count - first) % count;
        let is_forward = ahead.is_multiple_of(2);
        let length = if is_forward { ahead } else { count - ahead };
        for step in 0..count {
            let at = (if is_forward { first + step } else { first + count - step }) % count;
            let part = parts[at];
            if step > length {
                self.release(part.top);
                continue;
            }
            self.add_to_tree(tree, part.top);
            // Along that way the sub-blossoms are odd and even in turn. All have inherited the odd
            // label, so only the even ones need a new one.
            if step % 2 == 0 {
                self.records[part.top as usize].top_level.entry = entry;
                self.record(|| Step::Rate(part.top, -1));
                if let Some(inner) = self.blossom_of(part.top) {
                    self.schedule_expansion(inner);
                }
            } else {
                self.relabel(part.top, Label::new(tree, 1));
                let [to, from] = parts[(at + count - 1) % count].edge;
                entry = if is_forward { part.edge } else { [from, to] };
            }
        }
    }

    /// Takes a top-level blossom out of its tree. If its dual is 0 it is opened, and likewise its
    /// sub-blossoms. Complementary slackness does not need them, and a tree that met such a nest would
    /// have to peel it layer by layer.
    #[inline]
    pub fn free(&mut self, top: Vertex) {
        let (mut next, mut pending) = (Some(top), Vec::new());
        while let Some(top) = next {
            let elapsed = self.clock.times(self.records[top as usize].node.label.rate());
            let is_zero =
                |&number: &u32| self.blossoms[number as usize].offset + elapsed == C::ZERO;
            match self.blossom_of(top).filter(is_zero) {
                Some(number) => pending.extend(self.open(number).0.iter().map(|part| part.top)),
                None => self.set_label(top, Label::FREE),
            }
            next = pending.pop();
        }
    }
}
