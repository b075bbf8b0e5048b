//! Adjacency lists with doubled costs.

use super::{Cost, Weighted};
use crate::problem::groups::Groups;
use crate::problem::names::Vertex;
use crate::read::data::prefetch::prefetch;

/// Where the edges of a vertex are in a [`Network`].
#[derive(Clone, Copy, Default)]
pub(super) struct Arcs {
    start: u32,
    pub count: u32,
}

pub(super) struct Network<C> {
    neighbours: Groups,
    /// The doubled cost of each edge, at the position of the neighbour in `neighbours`.
    costs: Vec<C>,
}

impl<C: Cost> Network<C> {
    /// O(n + m).
    pub fn new(Weighted { vertices, edges, costs, huge }: Weighted) -> Self {
        // A counting sort. The counts are shifted by two, so that `next[v + 1]` is first the start
        // of v's list, and after filling the start of the list after it.
        let mut next = vec![0_u32; vertices + 2];
        edges.as_flattened().iter().for_each(|&end| next[end as usize + 2] += 1);
        (2..vertices + 2).for_each(|vertex| next[vertex] += next[vertex - 1]);
        let mut members = vec![0; 2 * edges.len()];
        let mut doubled = vec![C::ZERO; 2 * edges.len()];
        // The writes are scattered, so a batch of positions is prefetched before it is filled.
        let mut positions = [0; 256];
        for (edges, costs) in edges.chunks(128).zip(costs.chunks(128)) {
            let ends = edges.as_flattened();
            for (&end, position) in ends.iter().zip(&mut positions) {
                *position = next[end as usize + 1] as usize;
                next[end as usize + 1] += 1;
                prefetch(&members, *position);
                prefetch(&doubled, *position);
            }
            for (at, &position) in positions[..ends.len()].iter().enumerate() {
                (members[position], doubled[position]) =
                    (ends[at ^ 1], C::of(costs[at / 2], huge).times(2));
            }
        }
        next.pop();
        Self { neighbours: Groups::from_parts(next, members), costs: doubled }
    }

    pub fn len(&self) -> usize {
        self.neighbours.len()
    }

    #[inline(always)]
    pub fn arcs_of(&self, vertex: Vertex) -> Arcs {
        let starts = self.neighbours.parts().0;
        let start = starts[vertex as usize];
        Arcs { start, count: starts[vertex as usize + 1] - start }
    }

    /// The neighbours of a vertex, and the doubled costs of the edges to them.
    #[inline(always)]
    pub fn lists(&self, Arcs { start, count }: Arcs) -> (&[Vertex], &[C]) {
        let range = start as usize..start as usize + count as usize;
        (&self.neighbours.parts().1[range.clone()], &self.costs[range])
    }

    #[inline(always)]
    pub fn at(&self, vertex: Vertex) -> (&[Vertex], &[C]) {
        self.lists(self.arcs_of(vertex))
    }

    #[inline(always)]
    pub fn arcs(&self, vertex: Vertex) -> impl Iterator<Item = (Vertex, C)> {
        let (others, costs) = self.at(vertex);
        others.iter().copied().zip(costs.iter().copied())
    }

    /// Prefetches the neighbours and costs of a vertex.
    #[inline(always)]
    pub fn fetch(&self, arcs: Arcs) {
        let start = arcs.start as usize;
        prefetch(self.neighbours.parts().1, start);
        prefetch(&self.costs, start);
        prefetch(&self.costs, start + 7);
    }
}
