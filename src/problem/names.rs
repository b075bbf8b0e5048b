//! Vertex names. A vertex is its position in a list of distinct names.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::OnceLock;

use hashbrown::{DefaultHashBuilder, HashTable};

/// A position in a list of [`Names`].
pub(crate) type Vertex = u32;

/// Distinct names. Those that are only numbers are not spelled out until one is asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub count: usize,
    /// For numbered vertices: each prefix, with the numbers that follow it.
    pub series: Vec<(&'static str, Range<usize>)>,
    pub spelled: OnceLock<Strings>,
}

/// Strings, stored end to end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Strings {
    pub text: String,
    pub ends: Vec<usize>,
}

impl Strings {
    #[inline]
    pub fn get(&self, vertex: Vertex) -> &str {
        let index = vertex as usize;
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[index]]
    }

    pub fn push(&mut self, name: &str) -> Vertex {
        self.text.push_str(name);
        self.ends.push(self.text.len());
        (self.ends.len() - 1) as Vertex
    }
}

impl Names {
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn get(&self, vertex: Vertex) -> &str {
        self.spelled.get_or_init(|| self.spell()).get(vertex)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len() as Vertex).map(|vertex| self.get(vertex))
    }

    fn spell(&self) -> Strings {
        let mut strings = Strings { text: String::new(), ends: Vec::with_capacity(self.count) };
        for (prefix, numbers) in &self.series {
            for number in numbers.clone() {
                strings.text.push_str(prefix);
                strings.push(itoa::Buffer::new().format(number));
            }
        }
        strings
    }
}

/// Numbers names in the order of their first appearance.
#[derive(Default)]
pub(crate) struct Interner {
    pub names: Strings,
    table: HashTable<Vertex>,
    hasher: DefaultHashBuilder,
}

impl Interner {
    /// The vertex of this name, which is added if it is new. Expected O(length of the name).
    pub fn intern(&mut self, name: &str) -> Vertex {
        let Self { names, table, hasher } = self;
        let hash = hasher.hash_one(name);
        if let Some(&vertex) = table.find(hash, |&known| names.get(known) == name) {
            return vertex;
        }
        let vertex = names.push(name);
        table.insert_unique(hash, vertex, |&known| hasher.hash_one(names.get(known)));
        vertex
    }

    pub fn finish(self) -> Names {
        Names { count: self.names.ends.len(), series: Vec::new(), spelled: self.names.into() }
    }
}
