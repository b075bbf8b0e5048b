//! Graphs from lists that may repeat an edge, and adjacency lists that are quick to build.

use std::sync::Arc;

use super::prefetch::prefetch;
use super::repeats::{self, Merged};
use crate::problem::graph::{Edge, Graph};
use crate::problem::groups::Groups;
use crate::problem::names::Names;

impl Graph {
    /// No edge may be a loop. Repeated edges are merged, and `on_merge` is told if there are any.
    /// Expected O(n + m).
    pub fn new(names: Names, mut edges: Vec<Edge>, on_merge: impl FnOnce(Merged)) -> Self {
        if let Some(merged) = repeats::merge(&mut edges) {
            on_merge(merged);
        }
        edges.shrink_to_fit();
        Self { adjacency: adjacency(names.len(), &edges), names: Arc::new(names), edges }
    }
}

/// The neighbours of each vertex, in the order of the edges. O(n + m).
pub(crate) fn adjacency(vertices: usize, edges: &[Edge]) -> Groups {
    /// With fewer edges, the lists stay in the cache while they are filled.
    const MANY_EDGES: usize = 1 << 19;
    match edges.len() < MANY_EDGES || vertices < 1 << 12 {
        true => Groups::new(vertices, edges.iter().flat_map(|&[u, v]| [(u, v), (v, u)])),
        false => adjacency_by_blocks(vertices, edges, 1 << 13),
    }
}

/// A radix sort in two passes, of which neither jumps about in memory. The first deals the neighbours
/// out to blocks of consecutive vertices, with about `edges_per_block` edges each. The second sorts
/// each block, which fits the cache.
fn adjacency_by_blocks(vertices: usize, edges: &[Edge], edges_per_block: usize) -> Groups {
    const AT_ONCE: usize = 256;
    let blocks = (edges.len() / edges_per_block).clamp(1, 2048);
    let shift = vertices.div_ceil(blocks).next_power_of_two().trailing_zeros().min(16);
    let mut block_ends = vec![0_u32; (vertices >> shift) + 1];
    edges.as_flattened().iter().for_each(|&end| block_ends[end as usize >> shift] += 1);
    // Each count becomes the start of its block, and filling moves that to the end.
    block_ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
    let mut members = vec![0; 2 * edges.len()];
    // For each neighbour, the place in its block of the vertex whose list it goes to.
    let mut owners = vec![0_u16; members.len()];
    let mut places = [[0; 2]; AT_ONCE / 2];
    for edges in edges.chunks(AT_ONCE / 2) {
        let blocks = edges.as_flattened().iter().map(|&end| end as usize >> shift);
        take_places(blocks, &mut block_ends, places.as_flattened_mut());
        for (&[u, v], places) in edges.iter().zip(&places) {
            for (place, end, other) in [(places[0] as usize, u, v), (places[1] as usize, v, u)] {
                members[place] = other;
                owners[place] = (end & ((1 << shift) - 1)) as u16;
                // The processor itself follows only a few streams.
                prefetch(&members, place + 32);
                prefetch(&owners, place + 64);
            }
        }
    }

    let mut starts = vec![0_u32; vertices + 1];
    let (mut unsorted, mut block_start) = (Vec::new(), 0);
    for (list_ends, block_end) in starts[1..].chunks_mut(1 << shift).zip(block_ends) {
        let block = block_start as usize..block_end as usize;
        owners[block.clone()].iter().for_each(|&owner| list_ends[owner as usize] += 1);
        list_ends.iter_mut().fold(block_start, |start, end| start + std::mem::replace(end, start));
        unsorted.clear();
        unsorted.extend_from_slice(&members[block.clone()]);
        for (owners, others) in owners[block].chunks(AT_ONCE).zip(unsorted.chunks(AT_ONCE)) {
            let places = places.as_flattened_mut();
            take_places(owners.iter().map(|&owner| owner.into()), list_ends, places);
            others.iter().zip(places).for_each(|(&other, place)| members[*place as usize] = other);
        }
        block_start = block_end;
    }
    Groups::from_parts(starts, members)
}

/// Hands out the next place of each of `lists`. Writing to those places is left to a loop of its own, because a
/// write to an address that is not yet known holds up the reads that follow it.
#[inline(always)]
fn take_places(lists: impl Iterator<Item = usize>, next: &mut [u32], places: &mut [u32]) {
    for (place, list) in places.iter_mut().zip(lists) {
        *place = next[list];
        next[list] += 1;
    }
}

impl Groups {
    /// `starts` ends with the length of `members`.
    pub fn from_parts(starts: Vec<u32>, members: Vec<u32>) -> Self {
        Self { starts, members }
    }

    /// Where each list starts, with the end of the last, and all their members.
    #[inline]
    pub fn parts(&self) -> (&[u32], &[u32]) {
        (&self.starts, &self.members)
    }

    #[inline]
    pub fn member_count(&self) -> usize {
        self.members.len()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn blocks_give_the_same_lists_as_a_single_pass() {
        let mut random: rand_pcg::Pcg64Mcg = rand::SeedableRng::seed_from_u64(1);
        for vertices in [1, 2, 63, 64, 65, 1000, 200_000] {
            let mut end = || random.random_range(0..vertices as u32);
            let edges: Vec<Edge> = (0..3000).map(|_| [end(), end()]).collect();
            for edges_per_block in [1, 100, 5000] {
                let by_blocks = adjacency_by_blocks(vertices, &edges, edges_per_block);
                assert_eq!(by_blocks.parts(), adjacency(vertices, &edges).parts());
            }
        }
    }
}
