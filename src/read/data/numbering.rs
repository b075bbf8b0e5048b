//! Numbering the vertices of a large file in the order of their first appearance.
//!
//! With millions of names, the time goes into waiting for memory. So a name is found with a single
//! access: a small number by its position in an array, and any other name in a hash table that holds
//! short names in place. The places of a whole batch are prefetched before the first is read, which a
//! general hash map does not allow.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use super::prefetch::prefetch;
use crate::problem::names::{Interner, Names, Vertex};

/// A name, with its value if it is a whole number with no sign and no leading zero.
#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub text: &'a str,
    /// [`Word::NO_NUMBER`] for any other name, such as `007`, which is not the vertex `7`.
    pub number: u64,
}

impl<'a> Word<'a> {
    pub const NO_NUMBER: u64 = u64::MAX >> 1;

    pub fn new(text: &'a str) -> Self {
        let is_plain = text == "0" || text.starts_with(|first| matches!(first, '1'..='9'));
        let number = (is_plain && text.len() < 19).then(|| text.parse().ok());
        Self { text, number: number.flatten().unwrap_or(Self::NO_NUMBER) }
    }

    #[inline]
    pub fn whole(self) -> Option<i64> {
        (self.number != Self::NO_NUMBER).then_some(self.number as i64)
    }
}

/// A name of up to [`SHORT`] bytes, padded with zeros, or else the hash of a longer one. The last byte
/// has the side and the length. No key is all zeros.
type Key = [u32; 3];
const SHORT: usize = 11;

fn is_hashed(key: Key) -> bool {
    (key[2] >> 24 & 0xf) as usize > SHORT
}

/// Where a name is looked for.
#[derive(Clone, Copy)]
enum Place {
    Position(usize),
    /// With its hash.
    Key(Key, u64),
}

/// The names at the ends of some edges, each after its place.
#[derive(Default)]
pub(crate) struct Batch<'a>(Vec<(Place, &'a str)>);

/// A key, and one more than its vertex. An empty slot is all zeros.
type Slot = [u32; 4];

pub(crate) struct Numbering {
    names: Interner,
    /// Whether the two ends of an edge come from different sets. Their names then get `r` and `c`.
    two_sides: bool,
    /// For each small number, and each side if there are two, one more than its vertex, or 0.
    by_number: Vec<u32>,
    /// Linear probing. The length is a power of two, and at most half the slots are in use.
    slots: Vec<Slot>,
    used_slots: usize,
    hasher: DefaultHashBuilder,
}

impl Numbering {
    /// A numbering that is quick on the numbers that a file of so many bytes is likely to use.
    pub fn new(bytes: usize, two_sides: bool) -> Self {
        Self {
            names: Interner::default(),
            two_sides,
            by_number: vec![0; (bytes / 6) << usize::from(two_sides)],
            slots: vec![Slot::default(); 64],
            used_slots: 0,
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// The vertex at this end of an edge, which is added if it is new. Expected O(length of the name).
    #[inline]
    pub fn vertex(&mut self, name: &str, end: usize) -> Vertex {
        let side = self.side(end);
        self.find_or_add(self.place(Word::new(name), side), name, side)
    }

    #[inline]
    pub fn edge(&mut self, [u, v]: [&str; 2]) -> [Vertex; 2] {
        [self.vertex(u, 0), self.vertex(v, 1)]
    }

    /// Adds an edge to `batch`, and starts to load the places of its names.
    #[inline(always)]
    pub fn add_to_batch<'a>(&self, [u, v]: [Word<'a>; 2], batch: &mut Batch<'a>) {
        self.add_end_to_batch(u, 0, batch);
        self.add_end_to_batch(v, 1, batch);
    }

    #[inline(always)]
    fn add_end_to_batch<'a>(&self, word: Word<'a>, end: usize, batch: &mut Batch<'a>) {
        let place = self.place(word, self.side(end));
        match place {
            Place::Position(position) => prefetch(&self.by_number, position),
            Place::Key(_, hash) => prefetch(&self.slots, self.home(hash)),
        }
        batch.0.push((place, word.text));
    }

    /// Empties `batch`, and replaces `edges` by the vertices of its edges.
    pub fn edges(&mut self, batch: &mut Batch, edges: &mut Vec<[Vertex; 2]>) {
        edges.resize(batch.0.len() / 2, [0; 2]);
        let names = batch.0.chunks(64);
        for (names, vertices) in names.zip(edges.as_flattened_mut().chunks_mut(64)) {
            // Whether a name is new cannot be predicted, so no branch depends on it here.
            let mut unknown = 0_u64;
            for (at, (vertex, &(place, _))) in vertices.iter_mut().zip(names).enumerate() {
                let entry = self.first_look(place);
                *vertex = entry.wrapping_sub(1);
                unknown |= u64::from(entry == 0) << at;
            }
            while unknown != 0 {
                let at = unknown.trailing_zeros() as usize;
                vertices[at] = self.find_or_add(names[at].0, names[at].1, self.side(at % 2));
                unknown &= unknown - 1;
            }
        }
        batch.0.clear();
    }

    /// As [`Self::edges`], for rows of `width` cells that have an edge in their columns `ends`.
    #[inline]
    pub fn edges_of_rows<'a>(
        &mut self,
        cells: &[Word<'a>],
        width: usize,
        ends: [usize; 2],
        batch: &mut Batch<'a>,
        edges: &mut Vec<[Vertex; 2]>,
    ) {
        for row in cells.chunks_exact(width) {
            self.add_to_batch([row[ends[0]], row[ends[1]]], batch);
        }
        self.edges(batch, edges);
    }

    pub fn finish(self) -> Names {
        self.names.finish()
    }

    #[inline(always)]
    fn side(&self, end: usize) -> usize {
        end & usize::from(self.two_sides)
    }

    #[inline(always)]
    fn place(&self, word: Word, side: usize) -> Place {
        let position = word.number << u8::from(self.two_sides) | side as u64;
        if position < self.by_number.len() as u64 {
            return Place::Position(position as usize);
        }
        let key = self.key(word.text, side);
        Place::Key(key, self.hash(key))
    }

    /// One more than the vertex, or 0 if it is new or takes a longer search.
    #[inline(always)]
    fn first_look(&self, place: Place) -> u32 {
        match place {
            Place::Position(position) => self.by_number[position],
            Place::Key(key, _) if is_hashed(key) => 0,
            Place::Key(key, hash) => {
                let entry = |at: usize| {
                    let [a, b, c, entry] = self.slots[at];
                    entry * u32::from((a ^ key[0]) | (b ^ key[1]) | (c ^ key[2]) == 0)
                };
                entry(self.home(hash)) | entry(self.home(hash) + 1)
            }
        }
    }

    #[inline(always)]
    fn find_or_add(&mut self, place: Place, name: &str, side: usize) -> Vertex {
        match place {
            Place::Position(position) => self.by_position(position, name, side),
            Place::Key(key, hash) => self.by_key((key, hash), name, side),
        }
    }

    #[inline(always)]
    fn by_position(&mut self, position: usize, name: &str, side: usize) -> Vertex {
        if self.by_number[position] == 0 {
            self.by_number[position] = self.add(name, side) + 1;
        }
        self.by_number[position] - 1
    }

    #[inline(always)]
    fn key(&self, name: &str, side: usize) -> Key {
        let bytes = name.as_bytes();
        let length = bytes.len().min(SHORT + 1);
        // Two loads that overlap get all the bytes of a short name with no loop.
        let tail = || u64::from(u32::from_le_bytes(*bytes.last_chunk().unwrap_or(&[0; 4])));
        let (low, high) = match (bytes.first_chunk(), bytes.first_chunk()) {
            _ if length > SHORT => (self.hasher.hash_one(bytes), 0),
            (Some(&eight), _) => (u64::from_le_bytes(eight), tail() >> (8 * (12 - length))),
            (_, Some(&four)) => {
                (u64::from(u32::from_le_bytes(four)) | tail() >> (8 * (8 - length)) << 32, 0)
            }
            _ => (bytes.iter().fold(0, |all, &byte| all << 8 | u64::from(byte)), 0),
        };
        let last = 0x80 | side << 4 | length;
        [low as u32, (low >> 32) as u32, high as u32 | (last as u32) << 24]
    }

    #[inline(always)]
    fn hash(&self, key: Key) -> u64 {
        self.hasher.hash_one((u64::from(key[0]) | u64::from(key[1]) << 32, key[2]))
    }

    /// The slot at which the search for a hash starts. It is an even one, so the next is nearly always in
    /// the same cache line.
    #[inline(always)]
    fn home(&self, hash: u64) -> usize {
        (hash >> (64 - self.slots.len().trailing_zeros())) as usize & !1
    }

    #[inline(always)]
    fn by_key(&mut self, (key, hash): (Key, u64), name: &str, side: usize) -> Vertex {
        let mut at = self.home(hash);
        loop {
            let [a, b, c, entry] = self.slots[at];
            // Two long names may share a hash, so those are compared in full.
            if [a, b, c] == key && (name.len() <= SHORT || self.is_called(entry - 1, name)) {
                return entry - 1;
            }
            if entry == 0 {
                break;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        let vertex = self.add(name, side);
        self.slots[at] = [key[0], key[1], key[2], vertex + 1];
        self.used_slots += 1;
        if 2 * self.used_slots > self.slots.len() {
            self.grow();
        }
        vertex
    }

    fn is_called(&self, vertex: Vertex, name: &str) -> bool {
        &self.names.names.get(vertex)[usize::from(self.two_sides)..] == name
    }

    #[inline]
    fn add(&mut self, name: &str, side: usize) -> Vertex {
        if self.two_sides {
            self.names.names.text.push(['r', 'c'][side]);
        }
        self.names.push_unlisted(name)
    }

    /// Doubles the table. A slot's home comes from the high bits of its hash, so both tables are
    /// passed through from front to back.
    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        for slot in
            std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot[3] != 0)
        {
            let mut at = self.home(self.hash([slot[0], slot[1], slot[2]]));
            while self.slots[at][3] != 0 {
                at = (at + 1) & (self.slots.len() - 1);
            }
            self.slots[at] = slot;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn numbers_names_of_every_length_as_a_plain_interner_does() {
        let mut random: rand_pcg::Pcg64Mcg = rand::SeedableRng::seed_from_u64(1);
        for two_sides in [false, true] {
            // Few letters, so that names come again, and many differ only in one place or in length.
            let mut name = || -> String {
                let length = random.random_range(0..22);
                let odd_one = random.random_range(0..22);
                let letter = ['0', '7', 'é', '\0'][random.random_range(0..4_u32) as usize];
                (0..length).map(|at| if at == odd_one { letter } else { '1' }).collect()
            };
            let rows: Vec<[String; 2]> = (0..6000).map(|_| [name(), name()]).collect();
            let (mut numbering, mut plain) = (Numbering::new(9000, two_sides), Interner::default());
            let (prefixes, mut edges) = (if two_sides { ["r", "c"] } else { [""; 2] }, Vec::new());
            for batch in rows.chunks(100) {
                let mut later = Batch::default();
                for [u, v] in &batch[1..] {
                    numbering.add_to_batch([Word::new(u), Word::new(v)], &mut later);
                }
                numbering.edges(&mut later, &mut edges);
                edges.push(numbering.edge([&batch[0][0], &batch[0][1]]));
                let expected = batch[1..].iter().chain(&batch[..1]).map(|row| {
                    [0, 1].map(|end| plain.intern(&format!("{}{}", prefixes[end], row[end])))
                });
                assert_eq!(edges, expected.collect::<Vec<_>>());
            }
            assert!(numbering.finish().iter().eq(plain.finish().iter()));
        }
    }
}
