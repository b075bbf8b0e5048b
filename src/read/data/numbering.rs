//! Numbering the vertices of a large file in the order of their first appearance.
//!
//! With millions of names, the time goes into waiting for memory. So a name is found with a single
//! access: a small number by its position in an array, and any other name in a hash table that holds
//! numbers and short names in place. The places of a whole batch are prefetched before the first is read, which a
//! general hash map does not allow.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use super::key_table::{Key, KeyTable};
use super::prefetch::prefetch;
use crate::problem::names::{Interner, Names, Strings, Vertex};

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

/// A [`Key`] is a whole number, or a name of up to so many bytes, padded with zeros, or else the hash of a longer
/// one. Its last byte has the side, and the name's length or else [`HASHED`] or [`NUMBER`].
const SHORT: usize = 11;
const HASHED: usize = SHORT + 1;
const NUMBER: usize = SHORT + 2;

fn is_hashed(key: Key) -> bool {
    (key[2] >> 24 & 0xf) as usize == HASHED
}

/// Where a name is looked for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    /// It is all zeros for a small number.
    key: Key,
    /// The position of a small number, and otherwise the hash of the key.
    index: u32,
}

impl Place {
    #[inline(always)]
    fn position(self) -> Option<usize> {
        (self.key[2] == 0).then_some(self.index as usize)
    }
}

/// The names that are looked up at once. Each has a bit in one word.
const AT_ONCE: usize = 64;
/// A place is prefetched so many names before it is read.
const AHEAD: usize = 64;

/// Works out where a name is looked for. That does not depend on the names so far, so any thread can do it.
#[derive(Clone)]
pub(crate) struct Keys {
    /// Whether the two ends of an edge come from different sets. Their names then get `r` and `c`.
    two_sides: bool,
    /// A number is small if its position is below this.
    positions: usize,
    hasher: DefaultHashBuilder,
}

impl Keys {
    /// The place of a name at this end of an edge. `number` is that of the name's [`Word`].
    #[inline(always)]
    pub fn place<'a>(&self, number: u64, name: impl FnOnce() -> &'a str, end: usize) -> Place {
        let side = end & usize::from(self.two_sides);
        let position = number << u8::from(self.two_sides) | side as u64;
        if position < self.positions as u64 {
            return Place { key: [0; 3], index: position as u32 };
        }
        let (low, high, kind) =
            if number == Word::NO_NUMBER { self.packed(name()) } else { (number, 0, NUMBER) };
        let key = [low as u32, (low >> 32) as u32, high | ((0x80 | side << 4 | kind) as u32) << 24];
        Place { key, index: self.hash(key) }
    }

    /// The first eight bytes of a name's key, its next three, and its length or [`HASHED`].
    #[inline(always)]
    fn packed(&self, name: &str) -> (u64, u32, usize) {
        let bytes = name.as_bytes();
        let length = bytes.len().min(HASHED);
        // Two loads that overlap get all the bytes of a short name with no loop.
        let tail = || u64::from(u32::from_le_bytes(*bytes.last_chunk().unwrap_or(&[0; 4])));
        let (low, high) = match (bytes.first_chunk(), bytes.first_chunk()) {
            _ if length == HASHED => (self.hasher.hash_one(bytes), 0),
            (Some(&eight), _) => (u64::from_le_bytes(eight), tail() >> (8 * (12 - length))),
            (_, Some(&four)) => {
                (u64::from(u32::from_le_bytes(four)) | tail() >> (8 * (8 - length)) << 32, 0)
            }
            _ => (bytes.iter().fold(0, |all, &byte| all << 8 | u64::from(byte)), 0),
        };
        (low, high as u32, length)
    }

    #[inline(always)]
    fn hash(&self, key: Key) -> u32 {
        (self.hasher.hash_one((u64::from(key[0]) | u64::from(key[1]) << 32, key[2])) >> 32) as u32
    }
}

pub(crate) struct Numbering {
    names: Interner,
    keys: Keys,
    /// For each small number, and each side if there are two, one more than its vertex, or 0.
    by_number: Vec<u32>,
    /// The same for all other names.
    by_key: KeyTable,
}

impl Numbering {
    /// A numbering that is quick on the numbers that a file of so many bytes is likely to use.
    pub fn new(bytes: usize, two_sides: bool) -> Self {
        let positions = (bytes / 6).min(1 << 30) << usize::from(two_sides);
        Self {
            names: Interner::default(),
            keys: Keys { two_sides, positions, hasher: DefaultHashBuilder::default() },
            by_number: vec![0; positions],
            by_key: KeyTable::new(),
        }
    }

    /// The vertex at this end of an edge, which is added if it is new. Expected O(length of the name).
    #[inline]
    pub fn vertex(&mut self, name: &str, end: usize) -> Vertex {
        self.find_or_add(self.keys.place(Word::new(name).number, || name, end), name, end)
    }

    #[inline]
    pub fn edge(&mut self, [u, v]: [&str; 2]) -> [Vertex; 2] {
        [self.vertex(u, 0), self.vertex(v, 1)]
    }

    pub fn keys(&self) -> &Keys {
        &self.keys
    }

    /// Starts loading what is at `place`.
    #[inline(always)]
    pub fn prefetch(&self, place: Place) {
        match place.position() {
            Some(position) => prefetch(&self.by_number, position),
            None => self.by_key.prefetch(place.index),
        }
    }

    /// Replaces `edges` by those whose ends have `places`. `name` tells what an end of the nth edge is called.
    #[inline]
    pub fn edges<'a>(
        &mut self,
        places: &[[Place; 2]],
        are_prefetched: bool,
        name: impl Fn(usize, usize) -> &'a str,
        edges: &mut Vec<[Vertex; 2]>,
    ) {
        edges.resize(places.len(), [0; 2]);
        let (places, vertices) = (places.as_flattened(), edges.as_flattened_mut());
        let to_load = if are_prefetched { &[] } else { places };
        to_load.iter().take(AHEAD).for_each(|&place| self.prefetch(place));
        for (first, vertices) in (0..).step_by(AT_ONCE).zip(vertices.chunks_mut(AT_ONCE)) {
            let (places, later) =
                (&places[first..], to_load.get(first + AHEAD..).unwrap_or_default());
            // Whether a name is new cannot be predicted, so no branch depends on it here.
            let (mut unknown, mut unconfirmed) = (0_u64, 0_u64);
            for (at, (vertex, &place)) in vertices.iter_mut().zip(places).enumerate() {
                later.get(at).inspect(|&&place| self.prefetch(place));
                let entry = self.first_look(place);
                *vertex = entry.wrapping_sub(1);
                unknown |= u64::from(entry == 0) << at;
                unconfirmed |= u64::from(is_hashed(place.key)) << at;
            }
            let name = |at: usize| name((first + at) / 2, at % 2);
            if unconfirmed != 0 {
                unknown |= self.mistaken(unconfirmed & !unknown, vertices, name);
            }
            for at in set_bits(unknown) {
                vertices[at] = self.find_or_add(places[at], name(at), at % 2);
            }
        }
    }

    /// Those of the `vertices` in the set `candidates` that are not called by their `name`. Comparing a name takes
    /// two accesses to memory, of which the second depends on the first, so each is begun for all names at once.
    fn mistaken<'a>(
        &self,
        candidates: u64,
        vertices: &[Vertex],
        name: impl Fn(usize) -> &'a str,
    ) -> u64 {
        let Strings { text, ends } = &self.names.names;
        for at in set_bits(candidates) {
            // A name starts where the one before it ends.
            prefetch(ends, vertices[at].saturating_sub(1) as usize);
            prefetch(ends, vertices[at] as usize);
        }
        for at in set_bits(candidates) {
            let end = ends[vertices[at] as usize];
            prefetch(text.as_bytes(), end.saturating_sub(name(at).len()));
            prefetch(text.as_bytes(), end);
        }
        set_bits(candidates)
            .fold(0, |all, at| all | u64::from(!self.is_called(vertices[at], name(at))) << at)
    }

    pub fn finish(self) -> Names {
        self.names.finish()
    }

    /// One more than the vertex, or 0 if it is new or takes a longer search. For a long name it may be that of
    /// another with the same hash.
    #[inline(always)]
    fn first_look(&self, place: Place) -> u32 {
        match place.position() {
            Some(position) => self.by_number[position],
            None => self.by_key.first_look(place.key, place.index),
        }
    }

    #[inline(always)]
    fn find_or_add(&mut self, place: Place, name: &str, end: usize) -> Vertex {
        let Some(position) = place.position() else {
            return self.find_or_add_key(place, name, end);
        };
        if self.by_number[position] == 0 {
            self.by_number[position] = self.add(name, end) + 1;
        }
        self.by_number[position] - 1
    }

    #[inline(always)]
    fn find_or_add_key(
        &mut self,
        Place { mut key, index: mut hash }: Place,
        name: &str,
        end: usize,
    ) -> Vertex {
        loop {
            match self.by_key.find(key, hash) {
                Ok(entry) if !is_hashed(key) || self.is_called(entry - 1, name) => {
                    return entry - 1;
                }
                // Long names with one hash take consecutive keys, in the order of their first appearance.
                Ok(_) => {
                    key[0] = key[0].wrapping_add(1);
                    hash = self.keys.hash(key);
                }
                Err(vacancy) => {
                    let vertex = self.add(name, end);
                    self.by_key.insert(vacancy, key, vertex + 1, |key| self.keys.hash(key));
                    return vertex;
                }
            }
        }
    }

    fn is_called(&self, vertex: Vertex, name: &str) -> bool {
        &self.names.names.get(vertex)[usize::from(self.keys.two_sides)..] == name
    }

    #[inline]
    fn add(&mut self, name: &str, end: usize) -> Vertex {
        if self.keys.two_sides {
            self.names.names.text.push(['r', 'c'][end]);
        }
        self.names.push_unlisted(name)
    }
}

/// The positions of the bits that are set in `word`, from the lowest.
#[inline(always)]
fn set_bits(word: u64) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rest.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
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
                let place = |name, end| numbering.keys.place(Word::new(name).number, || name, end);
                let places =
                    Vec::from_iter(batch[1..].iter().map(|[u, v]| [place(u, 0), place(v, 1)]));
                numbering.edges(&places, false, |edge, end| &batch[1 + edge][end], &mut edges);
                edges.push(numbering.edge([&batch[0][0], &batch[0][1]]));
                let expected = batch[1..].iter().chain(&batch[..1]).map(|row| {
                    [0, 1].map(|end| plain.intern(&format!("{}{}", prefixes[end], row[end])))
                });
                assert_eq!(edges, expected.collect::<Vec<_>>());
            }
            assert!(numbering.finish().iter().eq(plain.finish().iter()));
        }
    }

    #[test]
    fn long_names_with_one_hash_are_different_vertices() {
        let mut numbering = Numbering::new(0, false);
        let place = numbering.keys.place(Word::NO_NUMBER, || "a name of many bytes", 0);
        let (names, mut edges) =
            (["the first long name", "another long name", "a third long name"], Vec::new());
        for rows in [[[0, 1], [1, 0]], [[2, 1], [0, 2]]] {
            numbering.edges(
                &[[place; 2]; 2],
                true,
                |row, end| names[rows[row][end] as usize],
                &mut edges,
            );
            assert_eq!(edges, rows);
        }
    }
}
