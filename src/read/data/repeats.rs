//! Finding the edges that a list repeats, in either direction.
//!
//! One hash table of all edges would wait for memory at each of them. So the edges are first dealt out to
//! blocks by their hash, and each block gets a table of its own. That fits the cache, unless one edge is
//! repeated many thousands of times.

use std::hash::BuildHasher;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use hashbrown::DefaultHashBuilder;

use super::dealing::{self, AT_ONCE, Dealing, shared_zeros, take_places};
use super::prefetch::prefetch;
use crate::problem::graph::{Edge, sorted};
use crate::read::threads;

const EDGES_PER_BLOCK: usize = 1 << 12;
/// Dealing writes to each block in turn, which is quick only while the cache holds the ends of all.
const MAX_BLOCKS: usize = 1 << 10;

/// Keeps the first of equal edges. If any are equal and it `wants_numbers`, it returns the new number of each
/// edge that was given. Expected O(m).
pub(crate) fn merge(edges: &mut Vec<Edge>, wants_numbers: bool) -> Option<Vec<u32>> {
    let blocks = (edges.len() / EDGES_PER_BLOCK).clamp(1, MAX_BLOCKS);
    merge_in_blocks(edges, wants_numbers, blocks, dealing::parts_for(edges.len()))
}

fn merge_in_blocks(
    edges: &mut Vec<Edge>,
    wants_numbers: bool,
    blocks: usize,
    parts: usize,
) -> Option<Vec<u32>> {
    let hash = Hash { seed: DefaultHashBuilder::default().hash_one(0_u8), blocks: blocks as u64 };
    let dealing = Dealing::new(edges, parts, blocks, |edge| [hash.block(hash.key(edge))]);
    // An entry is at first an edge's key, and then the place of the first equal key.
    let mut entries: Vec<AtomicU64> = shared_zeros::<u64, _>(edges.len());
    threads::map(edges.chunks(dealing.part_length).zip(dealing.next_places()), |(part, next)| {
        let (mut dealer, entries) = (Dealer::new(hash, next), &entries[..]);
        for edges in part.chunks(AT_ONCE) {
            for (key, place) in dealer.deal(edges) {
                entries[place].store(key, Relaxed);
                prefetch(entries, place + 16);
            }
        }
    });
    let has_repeats = dealing::in_runs(dealing.blocks(&mut entries), |blocks| {
        let mut table = BlockTable::default();
        blocks
            .iter_mut()
            .fold(false, |any, (start, keys)| any | table.point_to_firsts(keys, *start))
    });
    if !has_repeats.contains(&true) {
        return None;
    }

    let parts = edges.chunks_mut(dealing.part_length).zip(dealing.next_places());
    let mut numbers = vec![0; if wants_numbers { entries.len() } else { 0 }];
    let mut firsts = numbers.chunks_mut(dealing.part_length);
    let kept = threads::map(
        parts.map(|part| (part, firsts.next())).zip(0..),
        |(((part, next), firsts), index)| {
            keep_firsts(
                part,
                Dealer::new(hash, next),
                &entries,
                firsts.map(|firsts| (firsts, index)),
            )
        },
    );
    let (mut starts, mut count) = (Vec::new(), 0);
    for (from, kept) in (0..).step_by(dealing.part_length).zip(kept) {
        edges.copy_within(from..from + kept, count);
        starts.push(count as u32);
        count += kept;
    }
    edges.truncate(count);
    threads::map(numbers.chunks_mut(dealing.part_length), |numbers| {
        for number in numbers {
            prefetch(&entries, *number as usize + 16);
            let entry = entries[*number as usize].load(Relaxed);
            *number = starts[(entry >> 32) as usize] + entry as u32;
        }
    });
    wants_numbers.then_some(numbers)
}

/// Moves the edges of a part that are no repeats to its front, and counts them. Dealing them again leads each
/// to its entry.
///
/// `firsts` comes with the part's index. It gets the place of the first equal edge for each edge. The entry of
/// an edge that is kept then becomes the index, in its upper half, and the edge's new position in the part.
fn keep_firsts(
    part: &mut [Edge],
    mut dealer: Dealer,
    entries: &[AtomicU64],
    mut firsts: Option<(&mut [u32], u64)>,
) -> usize {
    let (mut count, mut positions) = (0, [0; AT_ONCE]);
    for start in (0..part.len()).step_by(AT_ONCE) {
        let given = start..part.len().min(start + AT_ONCE);
        // Whether an edge is kept cannot be predicted, so no branch depends on that.
        for (at, (_, place)) in dealer.deal(&part[given.clone()]).enumerate() {
            prefetch(entries, place + 16);
            let first = entries[place].load(Relaxed);
            if let Some((firsts, index)) = &mut firsts {
                firsts[start + at] = first as u32;
                entries[place].store(*index << 32 | count as u64, Relaxed);
            }
            positions[at] = count;
            count += usize::from(first == place as u64);
        }
        // A repeat is overwritten by the next edge that is kept.
        given.zip(positions).for_each(|(from, to)| part[to] = part[from]);
    }
    count
}

#[derive(Clone, Copy)]
struct Hash {
    /// It is random, so that no file can be made to crowd a table.
    seed: u64,
    blocks: u64,
}

impl Hash {
    /// Each step can be undone, so only equal edges share a key.
    #[inline(always)]
    fn key(self, edge: Edge) -> u64 {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let [u, v] = sorted(edge).map(u64::from);
        let spread = ((u << 32 | v) ^ self.seed).wrapping_mul(ODD);
        (spread ^ spread >> 32).wrapping_mul(ODD)
    }

    #[inline(always)]
    fn block(self, key: u64) -> u32 {
        (((key >> 32) * self.blocks) >> 32) as u32
    }
}

/// Gives each edge of a part a place in its block, in the order in which they come.
struct Dealer {
    hash: Hash,
    /// The next free place of each block.
    next: Vec<u32>,
    keys: [u64; AT_ONCE],
    places: [u32; AT_ONCE],
}

impl Dealer {
    fn new(hash: Hash, next: Vec<u32>) -> Self {
        Self { hash, next, keys: [0; AT_ONCE], places: [0; AT_ONCE] }
    }

    /// The keys and the places of the next edges, which are at most [`AT_ONCE`].
    #[inline(always)]
    fn deal(&mut self, edges: &[Edge]) -> impl Iterator<Item = (u64, usize)> + use<'_> {
        let (hash, keys) = (self.hash, &mut self.keys[..edges.len()]);
        keys.iter_mut().zip(edges).for_each(|(key, &edge)| *key = hash.key(edge));
        take_places(keys.iter().map(|&key| hash.block(key)), &mut self.next, &mut self.places);
        keys.iter().zip(&self.places).map(|(&key, &place)| (key, place as usize))
    }
}

/// A hash table for one block at a time.
#[derive(Default)]
struct BlockTable {
    /// Linear probing. A slot has one more than a position in the block, or 0.
    slots: Vec<u32>,
    /// The position of each key that is repeated, and that of the first equal key.
    repeats: Vec<(u32, u32)>,
}

impl BlockTable {
    /// Replaces each key of the block at `start` by the place of the first equal one. True if any key is repeated.
    fn point_to_firsts(&mut self, keys: &mut [AtomicU64], start: usize) -> bool {
        let size = (4 * keys.len()).next_power_of_two();
        self.repeats.clear();
        self.slots.clear();
        self.slots.resize(size, 0);
        for (position, key) in (0..).zip(keys.iter().map(|key| key.load(Relaxed))) {
            // The highest bits have chosen the block.
            let mut at = (key >> 22) as usize & (size - 1);
            while self.slots[at] != 0 && keys[self.slots[at] as usize - 1].load(Relaxed) != key {
                at = (at + 1) & (size - 1);
            }
            match self.slots[at] {
                0 => self.slots[at] = position + 1,
                first => self.repeats.push((position, first - 1)),
            }
        }
        keys.iter_mut().zip(start as u64..).for_each(|(key, place)| *key.get_mut() = place);
        for &(position, first) in &self.repeats {
            *keys[position as usize].get_mut() = start as u64 + u64::from(first);
        }
        !self.repeats.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn keeps_the_first_of_equal_edges_with_any_number_of_blocks_and_parts() {
        let mut random: rand_pcg::Pcg64Mcg = rand::SeedableRng::seed_from_u64(1);
        let mut with_repeats = 0;
        for count in (0..300).step_by(3) {
            let vertices = [2, 9, 200, u32::MAX][count % 4];
            let given: Vec<Edge> =
                (0..count).map(|_| [(); 2].map(|()| random.random_range(0..vertices))).collect();
            let mut distinct: Vec<Edge> = Vec::new();
            let mut number_of = |&edge: &Edge| {
                let known = distinct.iter().position(|&other| sorted(other) == sorted(edge));
                distinct.extend(known.is_none().then_some(edge));
                known.unwrap_or(distinct.len() - 1) as u32
            };
            let numbers: Vec<u32> = given.iter().map(&mut number_of).collect();
            let expected = (distinct.len() < count).then_some(numbers);
            with_repeats += usize::from(expected.is_some());
            for (blocks, parts) in [(1, 1), (2, 2), (7, 1), (7, 5), (MAX_BLOCKS, 3)] {
                for wants_numbers in [false, true] {
                    let mut edges = given.clone();
                    let numbers = merge_in_blocks(&mut edges, wants_numbers, blocks, parts);
                    assert_eq!(numbers, expected.clone().filter(|_| wants_numbers));
                    assert_eq!(edges, distinct);
                }
            }
        }
        assert!((50..75).contains(&with_repeats), "{with_repeats}");
    }
}
