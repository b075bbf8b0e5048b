//! Dealing the edges of a long list out to blocks that fit the cache, on several threads.
//!
//! This is the first pass of a radix sort. The list is cut into a part for each thread. A block has the
//! entries of the first part, then those of the second, and so on. So it keeps the order of the list, and
//! the outcome does not depend on the number of parts.

use std::mem::replace;

use crate::problem::graph::Edge;
use crate::read::threads;

/// So many entries go through one step before the next step begins.
pub(super) const AT_ONCE: usize = 256;
/// A shorter part is not worth a thread.
const MIN_PART: usize = 1 << 15;
/// The blocks that a thread takes at a time.
const BLOCKS_AT_ONCE: usize = 8;

/// The number of parts for a list of so many edges.
pub(super) fn parts_for(edges: usize) -> usize {
    if edges < 2 * MIN_PART { 1 } else { threads::count().min(edges / MIN_PART) }
}

pub(super) struct Dealing {
    /// The edges in each part but the last.
    pub part_length: usize,
    /// For each part, the first place that it has in each block.
    first_places: Vec<Vec<u32>>,
    block_ends: Vec<u32>,
}

impl Dealing {
    /// Each edge has an entry in each of the blocks that `blocks_of` gives it. O(m + parts × blocks).
    pub fn new<const ENTRIES: usize>(
        edges: &[Edge],
        parts: usize,
        blocks: usize,
        blocks_of: impl Fn(Edge) -> [u32; ENTRIES] + Sync,
    ) -> Self {
        let part_length = edges.len().div_ceil(parts).max(1);
        let mut first_places = threads::map(edges.chunks(part_length), |part| {
            let (mut counts, mut found) = (vec![0_u32; blocks], [[0; ENTRIES]; AT_ONCE]);
            for edges in part.chunks(AT_ONCE) {
                found.iter_mut().zip(edges).for_each(|(found, &edge)| *found = blocks_of(edge));
                let found = found[..edges.len()].as_flattened();
                found.iter().for_each(|&block| counts[block as usize] += 1);
            }
            counts
        });
        // Each count becomes the number of the entries before it.
        let mut total = 0;
        let end_of = |block: usize| {
            first_places.iter_mut().for_each(|part| total += replace(&mut part[block], total));
            total
        };
        let block_ends = (0..blocks).map(end_of).collect();
        Self { part_length, first_places, block_ends }
    }

    /// For each part, its next free place in each block.
    pub fn next_places(&self) -> impl Iterator<Item = Vec<u32>> {
        self.first_places.iter().cloned()
    }

    /// Each block of `entries`, after its first place.
    pub fn blocks<'a, T>(
        &self,
        mut entries: &'a mut [T],
    ) -> impl Iterator<Item = (usize, &'a mut [T])> {
        self.block_ends.iter().scan(0, move |start, &end| {
            let start = replace(start, end as usize);
            Some((start, entries.split_off_mut(..end as usize - start)?))
        })
    }
}

/// What `work` makes of each run of a few `blocks`, which can share their scratch space.
pub(super) fn in_runs<B: Send, R: Send>(
    blocks: impl Iterator<Item = B>,
    work: impl Fn(&mut [B]) -> R + Sync,
) -> Vec<R> {
    threads::map(Vec::from_iter(blocks).chunks_mut(BLOCKS_AT_ONCE), work)
}

/// Hands out the next place of each of `lists`. Writing to those places is left to a loop of its own, because a
/// write to an address that is not yet known holds up the reads that follow it.
#[inline(always)]
pub(super) fn take_places(lists: impl Iterator<Item = u32>, next: &mut [u32], places: &mut [u32]) {
    for (place, list) in places.iter_mut().zip(lists) {
        *place = next[list as usize];
        next[list as usize] += 1;
    }
}

/// Zeros that several threads can overwrite. The compiler turns this into one allocation of cleared memory,
/// so the pages are first touched by those threads.
pub(super) fn shared_zeros<T: Clone + Default, Atomic: From<T>>(count: usize) -> Vec<Atomic> {
    vec![T::default(); count].into_iter().map(Atomic::from).collect()
}
