//! Reads the final matching and the duals out of the nested blossoms.

use super::blossoms::matched_parts;
use super::start::Start;
use super::state::{Label, NONE, Search};
use super::{Cost, Solved};
use crate::problem::costs::Dual;
use crate::problem::graph::Edge;
use crate::problem::mincost::{Duals, OddSet};
use crate::problem::names::Vertex;

impl<C: Cost> Search<'_, C> {
    /// Matches the inside of a top-level blossom around its base, and reports each pair that is
    /// new. O(its vertices).
    pub fn match_inside(&mut self, top: Vertex, mut changed: impl FnMut(Edge)) {
        let Some(number) = self.blossom_of(top) else { return };
        // The vertices of each sub-blossom are consecutive in the list, so a binary search on ranks
        // in the list finds the sub-blossom that holds a vertex.
        self.ranks.resize(self.records.len(), 0);
        let (mut vertices, mut rank) = (self.vertices_of(top), 0);
        while let Some(vertex) = vertices.next(&self.next) {
            (self.ranks[vertex as usize], rank) = (rank, rank + 1);
        }
        let mut pending = vec![(number, self.records[top as usize].top_level.base)];
        while let Some((number, base)) = pending.pop() {
            let Some(blossom) = self.blossoms.get(number as usize) else { continue };
            let parts = &blossom.parts;
            let with_base = parts.partition_point(|part| {
                let [_, last] = self.extent(part.top, part.blossom).1;
                self.ranks[last as usize] < self.ranks[base as usize]
            });
            pending.push((parts[with_base].blossom, base));
            for [one, other] in matched_parts(parts.len(), with_base) {
                let [u, v] = parts[one].edge;
                // The ends of a matched edge of the cycle are the bases of their sub-blossoms.
                pending.extend([(parts[one].blossom, u), (parts[other].blossom, v)]);
                if self.records[u as usize].mate != v || self.records[v as usize].mate != u {
                    (self.records[u as usize].mate, self.records[v as usize].mate) = (v, u);
                    changed([u, v]);
                }
            }
        }
    }

    /// The matching and the duals at the current time. The sets are listed depth first. O(n).
    pub fn finish(mut self, is_complete: bool) -> Solved {
        let vertices = 0..self.records.len() as Vertex;
        let tops: Vec<Vertex> =
            vertices.clone().filter(|&vertex| self.top(vertex) == vertex).collect();
        // Once all is free, each offset is the value of its dual.
        tops.iter().for_each(|&top| self.set_label(top, Label::FREE));
        self.reset_clock();
        let potentials = vertices.map(|vertex| Dual(self.node(vertex).offset.widened())).collect();
        let outermost = tops.iter().filter_map(|&top| self.blossom_of(top));
        let mut pending: Vec<(u32, Option<u32>)> = outermost.map(|number| (number, None)).collect();
        let mut sets: Vec<OddSet> = Vec::new();
        while let Some((number, parent)) = pending.pop() {
            let blossom = &self.blossoms[number as usize];
            // A set with the dual 0 adds nothing to the proof, so its members go to its parent.
            let dual = blossom.offset;
            let mut enclosing = parent;
            if dual > C::ZERO {
                enclosing = Some(sets.len() as u32);
                sets.push(OddSet { dual: Dual(dual.widened()), parent, vertices: Vec::new() });
            }
            for part in &blossom.parts {
                match (part.blossom, enclosing) {
                    (NONE, Some(enclosing)) => sets[enclosing as usize].vertices.push(part.top),
                    (NONE, None) => {}
                    (inner, _) => pending.push((inner, enclosing)),
                }
            }
        }
        tops.into_iter().for_each(|top| self.match_inside(top, drop));
        let Self { records, blossoms, spare_blossoms, next, ceiling, .. } = self;
        Solved {
            mates: records.iter().map(|record| record.mate).collect(),
            duals: Duals { potentials, sets },
            history: self.history,
            is_complete,
            bits: 8 * size_of::<C>(),
            end: Box::new(Start { records, blossoms, spare_blossoms, next, ceiling }),
        }
    }
}
