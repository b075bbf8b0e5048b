//! Finding the edges that a list repeats, in either direction.
//!
//! One hash table of all edges would wait for memory at each of them. So the edges are first dealt out to
//! blocks by their hash, and each block gets a table of its own. That fits the cache, unless one edge is
//! repeated many thousands of times.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::DefaultHashBuilder;

use super::prefetch::prefetch;
use crate::problem::graph::{Edge, sorted};

const EDGES_PER_BLOCK: usize = 1 << 12;
/// Dealing writes to each block in turn, which is quick only while the cache holds the ends of all.
const MAX_BLOCKS: usize = 1 << 10;

/// What has become of the edges of a list that had repeats.
pub(crate) struct Merged {
    /// For each edge that was given, the place to which the first equal one was dealt.
    firsts: Vec<u32>,
    /// At each such place, the new number of that edge.
    new_numbers: Vec<u64>,
}

impl Merged {
    /// The new number of each edge that was given.
    pub fn numbers(self) -> Vec<u32> {
        self.firsts.into_iter().map(|first| self.new_numbers[first as usize] as u32).collect()
    }
}

/// Keeps the first of equal edges. `None` if no two are equal. Expected O(m).
pub(crate) fn merge(edges: &mut Vec<Edge>) -> Option<Merged> {
    merge_in_blocks(edges, (edges.len() / EDGES_PER_BLOCK).clamp(1, MAX_BLOCKS))
}

fn merge_in_blocks(edges: &mut Vec<Edge>, blocks: usize) -> Option<Merged> {
    let dealer = Dealer::new(edges, blocks);
    // An entry is at first an edge's key, then the place of the first equal key, and at last a new number.
    let (mut entries, mut dealing) = (vec![0; edges.len()], dealer.clone());
    for &edge in edges.iter() {
        let (key, place) = dealing.deal(edge);
        entries[place] = key;
        prefetch(&entries, place + 16);
    }
    let (mut table, mut has_repeats) = (BlockTable::default(), false);
    for (&start, &end) in dealer.next.iter().zip(&dealing.next) {
        has_repeats |= table.point_to_firsts(&mut entries, start as usize..end as usize);
    }
    if !has_repeats {
        return None;
    }

    // Dealing again leads each edge to its entry. Whether it is kept cannot be predicted, so no branch
    // depends on that.
    let (mut firsts, mut dealing, mut count) = (vec![0; edges.len()], dealer, 0);
    for (given, first) in firsts.iter_mut().enumerate() {
        let (_, place) = dealing.deal(edges[given]);
        prefetch(&entries, place + 16);
        *first = std::mem::replace(&mut entries[place], count as u64) as u32;
        edges[count] = edges[given];
        count += usize::from(*first as usize == place);
    }
    edges.truncate(count);
    Some(Merged { firsts, new_numbers: entries })
}

/// Gives each edge a place in its block, in the order in which they come.
#[derive(Clone)]
struct Dealer {
    /// The next free place of each block.
    next: Vec<u32>,
    /// It is random, so that no file can be made to crowd a table.
    seed: u64,
}

impl Dealer {
    fn new(edges: &[Edge], blocks: usize) -> Self {
        let mut dealer =
            Self { next: vec![0; blocks], seed: DefaultHashBuilder::default().hash_one(0_u8) };
        edges.iter().for_each(|&edge| _ = dealer.deal(edge));
        // Each count becomes the start of its block.
        dealer.next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        dealer
    }

    /// The edge's key and its place. Each step of the hash can be undone, so only equal edges share a key.
    #[inline(always)]
    fn deal(&mut self, edge: Edge) -> (u64, usize) {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let [u, v] = sorted(edge).map(u64::from);
        let spread = ((u << 32 | v) ^ self.seed).wrapping_mul(ODD);
        let key = (spread ^ spread >> 32).wrapping_mul(ODD);
        let block = ((key >> 32) * self.next.len() as u64) >> 32;
        let next = &mut self.next[block as usize];
        (key, std::mem::replace(next, *next + 1) as usize)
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
    /// Replaces each key of a block by the place of the first equal one. True if any key is repeated.
    fn point_to_firsts(&mut self, entries: &mut [u64], block: Range<usize>) -> bool {
        let (keys, size) = (&mut entries[block.clone()], (4 * block.len()).next_power_of_two());
        self.repeats.clear();
        self.slots.clear();
        self.slots.resize(size, 0);
        for (position, &key) in (0..).zip(&*keys) {
            // The highest bits have chosen the block.
            let mut at = (key >> 22) as usize & (size - 1);
            while self.slots[at] != 0 && keys[self.slots[at] as usize - 1] != key {
                at = (at + 1) & (size - 1);
            }
            match self.slots[at] {
                0 => self.slots[at] = position + 1,
                first => self.repeats.push((position, first - 1)),
            }
        }
        keys.iter_mut().zip(block.clone()).for_each(|(key, place)| *key = place as u64);
        for &(position, first) in &self.repeats {
            keys[position as usize] = block.start as u64 + u64::from(first);
        }
        !self.repeats.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn keeps_the_first_of_equal_edges_with_any_number_of_blocks() {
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
            for blocks in [1, 2, 7, MAX_BLOCKS] {
                let mut edges = given.clone();
                assert_eq!(merge_in_blocks(&mut edges, blocks).map(Merged::numbers), expected);
                assert_eq!(edges, distinct);
            }
        }
        assert!((50..75).contains(&with_repeats), "{with_repeats}");
    }
}
