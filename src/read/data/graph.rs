//! Graphs from lists that may repeat an edge, and adjacency lists that are quick to build.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU16, AtomicU32};

use super::dealing::{self, AT_ONCE, Dealing, shared_zeros, take_places};
use super::prefetch::prefetch;
use super::repeats;
use crate::problem::graph::{Edge, Graph};
use crate::problem::groups::Groups;
use crate::problem::names::Names;
use crate::read::threads;

impl Graph {
    /// No edge may be a loop. Repeated edges are merged. If there are any, `on_merge` is told the new number
    /// of each edge that was given. Expected O(n + m).
    pub fn new(
        names: Names,
        mut edges: Vec<Edge>,
        on_merge: Option<&mut dyn FnMut(Vec<u32>)>,
    ) -> Self {
        let numbers = repeats::merge(&mut edges, on_merge.is_some());
        if let Some((on_merge, numbers)) = on_merge.zip(numbers) {
            on_merge(numbers);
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
        false => adjacency_by_blocks(vertices, edges, 1 << 13, dealing::parts_for(edges.len())),
    }
}

/// A radix sort in two passes, of which neither jumps about in memory. The first deals the neighbours
/// out to blocks of consecutive vertices, with about `edges_per_block` edges each. The second sorts
/// each block, which fits the cache.
fn adjacency_by_blocks(
    vertices: usize,
    edges: &[Edge],
    edges_per_block: usize,
    parts: usize,
) -> Groups {
    let blocks = (edges.len() / edges_per_block).clamp(1, 2048);
    let shift = vertices.div_ceil(blocks).next_power_of_two().trailing_zeros().min(16);
    let dealing =
        Dealing::new(edges, parts, (vertices >> shift) + 1, |edge| edge.map(|end| end >> shift));
    let members: Vec<AtomicU32> = shared_zeros::<u32, _>(2 * edges.len());
    // For each neighbour, the place in its block of the vertex whose list it goes to.
    let owners: Vec<AtomicU16> = shared_zeros::<u16, _>(members.len());
    threads::map(
        edges.chunks(dealing.part_length).zip(dealing.next_places()),
        |(part, mut next)| {
            let (members, owners, mut places) = (&members[..], &owners[..], [[0; 2]; AT_ONCE / 2]);
            for edges in part.chunks(AT_ONCE / 2) {
                let blocks = edges.as_flattened().iter().map(|&end| end >> shift);
                take_places(blocks, &mut next, places.as_flattened_mut());
                for (&[u, v], places) in edges.iter().zip(&places) {
                    for (place, end, other) in
                        [(places[0] as usize, u, v), (places[1] as usize, v, u)]
                    {
                        members[place].store(other, Relaxed);
                        owners[place].store((end & ((1 << shift) - 1)) as u16, Relaxed);
                        // The processor itself follows only a few streams.
                        prefetch(members, place + 32);
                        prefetch(owners, place + 64);
                    }
                }
            }
        },
    );

    let mut members: Vec<u32> = members.into_iter().map(AtomicU32::into_inner).collect();
    let mut starts = vec![0_u32; vertices + 1];
    dealing::in_runs(
        dealing.blocks(&mut members).zip(starts[1..].chunks_mut(1 << shift)),
        |blocks| {
            let mut unsorted = Vec::new();
            for ((start, members), list_ends) in blocks {
                unsorted.clear();
                unsorted.extend_from_slice(members);
                sort_block(&unsorted, &owners[*start..][..members.len()], members, list_ends);
                list_ends.iter_mut().for_each(|end| *end += *start as u32);
            }
        },
    );
    Groups::from_parts(starts, members)
}

/// A counting sort of a block's neighbours by their `owners`. `list_ends` starts as zeros.
fn sort_block(unsorted: &[u32], owners: &[AtomicU16], sorted: &mut [u32], list_ends: &mut [u32]) {
    owners.iter().for_each(|owner| list_ends[usize::from(owner.load(Relaxed))] += 1);
    // Each count becomes the start of its list, and filling moves that to the end.
    list_ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
    let mut places = [0; AT_ONCE];
    for (owners, others) in owners.chunks(AT_ONCE).zip(unsorted.chunks(AT_ONCE)) {
        take_places(owners.iter().map(|owner| owner.load(Relaxed).into()), list_ends, &mut places);
        others.iter().zip(&places).for_each(|(&other, &place)| sorted[place as usize] = other);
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
            for (edges_per_block, parts) in [(1, 1), (100, 1), (100, 2), (100, 7), (5000, 3)] {
                let by_blocks = adjacency_by_blocks(vertices, &edges, edges_per_block, parts);
                assert_eq!(by_blocks.parts(), adjacency(vertices, &edges).parts());
            }
        }
    }
}
