//! Collects the edges of a file of any format, with the numbers that the problem wants of them.

use std::cmp::Ordering;

use super::cells::{Cells, is_zero, sign_of_infinity};
use crate::problem::graph::{Edge, Graph, MAX_EDGES, MAX_VERTICES};
use crate::problem::names::{Names, Vertex};
use crate::problem::parameters::Parameters;
use crate::read::Log;
use crate::read::error::Result;
use crate::read::reading::Zeros;
use crate::read::table::is_missing;
use crate::read::text::{Text, counted};
use crate::read::words::Words;

/// The numbers that a file gives an edge, as they are written.
#[derive(Clone, Copy, Default)]
pub(in crate::read) struct Numbers<'a> {
    /// Its cost or capacity.
    pub number: Option<&'a str>,
    /// The value of `number`, if the reader has found it to be whole on its way.
    pub whole: Option<i64>,
    /// The column `weight` of a table.
    pub weight: Option<&'a str>,
    /// Whether `number` is the one number of an edge, in a format that does not say what that is.
    pub is_bare: bool,
}

impl<'a> Numbers<'a> {
    /// From a format that says what each is.
    #[inline]
    pub fn named(number: Option<&'a str>, weight: Option<&'a str>) -> Self {
        Self { number, whole: None, weight, is_bare: false }
    }
}

impl<'a> From<Option<&'a str>> for Numbers<'a> {
    fn from(number: Option<&'a str>) -> Self {
        Self { is_bare: true, ..Self::named(number, None) }
    }
}

/// The numbers that a problem looks for by name.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wanted {
    /// What the edge's number may be called, from the best.
    pub names: &'static [&'static str],
    /// Whether `weight` is apart from the edge's number.
    pub has_weights: bool,
    /// Whether a number with no name is the weight.
    pub bare_weights: bool,
}

impl Wanted {
    pub const COSTS: Self = Self {
        names: &["cost", "weight", "costs", "distance", "dist", "length", "price", "value", "w"],
        has_weights: false,
        bare_weights: false,
    };
    /// The names of a capacity that cannot mean anything else.
    pub const CAPACITY: &[&str] = &["capacity", "cap"];
    /// What a weight may be called, where any one number is taken for one.
    pub const WEIGHT: &[&str] = &["weight", "w", "weights", "value", "score", "profit", "cost"];

    /// `--capacity` sets every capacity, and then none is looked for.
    pub fn capacities(parameters: &Parameters, bare_weights: bool) -> Self {
        let names = match parameters.capacity {
            Some(_) => &[],
            None if bare_weights => Self::CAPACITY,
            None => &["capacity", "cap", "weight"],
        };
        Self { names, has_weights: parameters.weighted || bare_weights, bare_weights }
    }

    /// What the edge's number is, if one is wanted.
    pub fn role(self) -> Option<&'static str> {
        self.names.first().copied()
    }
}

/// What a problem keeps of the edges' numbers, edge by edge.
pub(in crate::read) trait Values {
    /// Whether it looks at them at all.
    const WANTED: bool = true;

    fn wanted(&self) -> Wanted {
        Wanted::default()
    }

    /// Refuses an edge that cannot be merged with an earlier one. It is called before [`Self::push`].
    fn admit(&mut self, _: Edge, _: Numbers) -> Result<(), String> {
        Ok(())
    }

    fn push(&mut self, numbers: Numbers) -> Result<(), String>;

    /// Merges the values of repeated edges. Edge i has become edge `numbers[i]`.
    fn merge(&mut self, numbers: Vec<u32>);
}

/// For the problems whose edges have no numbers.
impl Values for () {
    const WANTED: bool = false;

    fn push(&mut self, _: Numbers) -> Result<(), String> {
        Ok(())
    }

    fn merge(&mut self, _: Vec<u32>) {}
}

pub(in crate::read) struct Builder<V> {
    edges: Vec<Edge>,
    pub values: V,
    loops: usize,
    /// Set for a format that lists every edge twice, where repeats are no news.
    pub expects_repeats: bool,
    pub notes: Vec<String>,
    /// What the file was read as, where that says more than the name of its format.
    pub read_as: String,
    /// Where the numbers are costs or weights: whether their total is maximised.
    pub maximises: Option<bool>,
    /// The pairs whose number is `inf` although the total is maximised.
    infinite: usize,
    cells: Cells,
    /// Set if it is worth knowing whether a vertex is the first end of one edge and the second of another.
    pub watches_sides: bool,
    first_loop: Option<Vertex>,
}

impl<V: Values> Builder<V> {
    pub fn new(values: V) -> Self {
        Self {
            edges: Vec::new(),
            values,
            loops: 0,
            expects_repeats: false,
            notes: Vec::new(),
            read_as: String::new(),
            maximises: None,
            infinite: 0,
            cells: Cells::default(),
            watches_sides: false,
            first_loop: None,
        }
    }

    /// Makes room for `edges`, as far as a file of this length can hold that many.
    pub fn reserve(&mut self, edges: u64, text: &Text) {
        self.edges.reserve(edges.min(text.content.len() as u64 / 4) as usize);
    }

    #[inline(always)]
    pub fn add<'a>(&mut self, edge: Edge, numbers: impl Into<Numbers<'a>>) -> Result<(), String> {
        let numbers = numbers.into();
        if V::WANTED && self.is_forbidden(edge, numbers)? {
            return Ok(());
        }
        self.add_with(edge, |values| {
            values.admit(edge, numbers).and_then(|()| values.push(numbers))
        })
    }

    /// Whether the cost or the weight is infinite, which says that the pair is no edge.
    #[inline]
    fn is_forbidden(&mut self, [u, v]: Edge, numbers: Numbers) -> Result<bool, String> {
        let wanted = self.values.wanted();
        let is_weight = wanted.has_weights && !(wanted.bare_weights && numbers.is_bare);
        let number = if is_weight { numbers.weight } else { numbers.number };
        match self.maximises.zip(number.and_then(sign_of_infinity)).filter(|_| u != v) {
            Some((false, Ordering::Less)) => Err("a cost of -inf leaves no optimum; for a pair that is no edge write inf, or pass --maximize".into()),
            Some((maximises, sign)) => {
                self.infinite += usize::from(maximises && sign == Ordering::Greater);
                Ok(true)
            }
            None => Ok(false),
        }
    }

    /// Adds the edge of a matrix's cell, unless that says that there is none. `None` is an entry with no number.
    #[inline]
    pub fn add_cell(&mut self, edge: Edge, cell: Option<&str>, zeros: Zeros) -> Result<(), String> {
        if let Some(cell) = cell {
            let is_absent = is_missing(cell)
                || self.maximises.is_none() && cell.eq_ignore_ascii_case("inf")
                || zeros == Zeros::NoEdge && is_zero(cell, self.maximises.is_some())?;
            if is_absent {
                return Ok(());
            }
        }
        let known = self.edges.len();
        self.add(edge, cell)?;
        if self.edges.len() > known {
            self.cells.count(edge, cell.filter(|_| V::WANTED), self.expects_repeats);
        }
        Ok(())
    }

    /// Counts zeros that became edges, for a problem that does not look at the numbers.
    pub fn count_zeros(&mut self, zeros: u64) {
        self.cells.zeros += zeros;
    }

    /// Adds an edge, and unless it is a loop has `push` add its values.
    #[inline(always)]
    pub fn add_with(
        &mut self,
        edge: Edge,
        push: impl FnOnce(&mut V) -> Result<(), String>,
    ) -> Result<(), String> {
        if edge[0] == edge[1] {
            self.loops += 1;
            self.first_loop.get_or_insert(edge[0]);
            return Ok(());
        }
        if self.edges.len() == MAX_EDGES || edge[0].max(edge[1]) as usize >= MAX_VERTICES {
            return Err(format!(
                "a graph has at most {MAX_VERTICES} vertices and {MAX_EDGES} edges"
            ));
        }
        self.edges.push(edge);
        push(&mut self.values)
    }

    pub fn finish(self, names: Names, log: &mut Log) -> (Graph, V) {
        let Self {
            edges,
            mut values,
            loops,
            expects_repeats,
            mut notes,
            read_as,
            infinite,
            cells,
            ..
        } = self;
        cells.report(&mut log.seen);
        if self.watches_sides {
            let shared =
                self.first_loop.or_else(|| on_both_sides(edges.iter().copied(), names.len()));
            log.seen.on_both_sides = shared.map(|vertex| names.get(vertex).to_owned());
        }
        if infinite > 0 {
            notes.push(format!("took inf as no edge {}; where the total is maximised, that is usually written -inf", counted(infinite, "time")));
        }
        let given = edges.len();
        let on_merge = &mut |numbers| values.merge(numbers);
        let graph = Graph::new(names, edges, V::WANTED.then_some(on_merge));
        if loops > 0 {
            notes.push(format!("dropped {} (a vertex with itself)", counted(loops, "loop")));
        }
        if given > graph.edges().len() && !expects_repeats {
            notes.push(format!("merged {}", counted(given - graph.edges().len(), "repeated edge")));
        }
        log.notes.append(&mut notes);
        if !read_as.is_empty() {
            log.read_as = read_as;
        }
        (graph, values)
    }
}

/// A vertex that is the first end of some edge, and the second of some edge. O(n + m).
pub(in crate::read) fn on_both_sides(
    mut edges: impl Iterator<Item = Edge>,
    vertices: usize,
) -> Option<Vertex> {
    let mut sides = vec![[false; 2]; vertices];
    edges.find_map(|edge| {
        let side = (0..2).find(|&side| {
            sides[edge[side] as usize][side] = true;
            sides[edge[side] as usize][1 - side]
        });
        side.map(|side| edge[side])
    })
}

/// Reads a number of vertices from a header.
pub(super) fn vertex_count(words: &mut Words, what: &str, text: &Text) -> Result<usize> {
    require_plausible(words.number(what)?, what, text).map_err(|cause| words.error(cause))
}

/// Each vertex takes memory though it has no edge, so a short file may not claim very many.
pub(super) fn require_plausible(count: u64, what: &str, text: &Text) -> Result<usize, String> {
    let limit = MAX_VERTICES.min(10_000_000 + 4 * text.content.len());
    match count <= limit as u64 {
        true => Ok(count as usize),
        false => {
            Err(format!("{what} is {count}, and the limit for a file of this size is {limit}"))
        }
    }
}
