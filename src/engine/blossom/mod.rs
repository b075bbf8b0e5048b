//! Maximum matching in general graphs (Edmonds).
//!
//! Primal: the most edges that share no vertex. Dual: the least |S| + Σ floor(|K| / 2) over the
//! components K that are left without a set S (Tutte, Berge). The search ends with such a set.

pub(crate) mod forest;
mod karp_sipser;
mod leaves;
mod search;
pub(crate) mod short_paths;

use super::control::Control;
use super::renumber::{self, Renumbered};
use crate::problem::graph::Edge;
use crate::problem::groups::Groups;
use crate::problem::names::Vertex;

/// The mate of a vertex that has none.
pub(crate) const EXPOSED: Vertex = Vertex::MAX;

/// Up to this many vertices, a word for each stays in the cache.
const FITS_IN_CACHE: usize = 100_000;

/// A vertex's class in the Gallai–Edmonds decomposition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// Some maximum matching leaves it exposed.
    D,
    /// A neighbour of D. These vertices are the Tutte–Berge set.
    A,
    /// Any other vertex. Every maximum matching matches these among themselves.
    C,
}

/// The Gallai–Edmonds decomposition, which the final forest of the search gives.
pub(crate) struct Decomposition {
    pub classes: Vec<Class>,
    /// The number of components of D, each of which has an odd size.
    pub odd_components: usize,
    pub augmentations: usize,
}

impl Decomposition {
    pub fn size_of(&self, class: Class) -> u32 {
        self.classes.iter().map(|&member_class| u32::from(member_class == class)).sum()
    }

    pub fn members(&self, class: Class) -> Vec<Vertex> {
        vertices_where(self.classes.iter().map(move |&member_class| member_class == class))
    }
}

/// Grows the matching `mates` to a maximum one. Every vertex that is covered stays covered.
/// `None` if the run stops first, which leaves a maximal matching.
///
/// O(n × m × log n) at worst, and close to linear on every family that we have measured.
pub(crate) fn maximise(
    adjacency: &Groups,
    mates: &mut [Vertex],
    control: &Control,
) -> Option<Decomposition> {
    if karp_sipser::cover_in_order(adjacency, mates) {
        return search::augment_fully(adjacency, mates, control);
    }
    from_greedy_start(adjacency, mates, control)
}

/// As [`maximise`], by Karp and Sipser's heuristic and then the search.
fn from_greedy_start(
    adjacency: &Groups,
    mates: &mut [Vertex],
    control: &Control,
) -> Option<Decomposition> {
    let is_large = mates.len() > FITS_IN_CACHE;
    let Some(Renumbered { adjacency, old, new }) =
        is_large.then(|| renumber::for_locality(adjacency)).flatten()
    else {
        karp_sipser::karp_sipser(adjacency, mates, if is_large { 32 } else { 4 });
        return search::augment_fully(adjacency, mates, control);
    };
    // Solve the renumbered graph, and translate the matching there and back.
    let mut renumbered_mates = vec![EXPOSED; mates.len()];
    for (&vertex, &mate) in new.iter().zip(&*mates).filter(|(_, mate)| **mate != EXPOSED) {
        renumbered_mates[vertex as usize] = new[mate as usize];
    }
    karp_sipser::karp_sipser(&adjacency, &mut renumbered_mates, 1);
    let found = search::augment_fully(&adjacency, &mut renumbered_mates, control);
    translate_back(&renumbered_mates, &old, mates);
    found.map(|found| Decomposition {
        classes: new.iter().map(|&renumbered| found.classes[renumbered as usize]).collect(),
        ..found
    })
}

/// A maximum matching, and its decomposition unless the run stops first. With no matching to keep, the leaves
/// can be taken off first, which makes this faster than [`maximise`] on most real graphs.
pub(crate) fn maximum_from_scratch(
    adjacency: &Groups,
    control: &Control,
) -> (Vec<Vertex>, Option<Decomposition>) {
    let mut mates = vec![EXPOSED; adjacency.len()];
    if karp_sipser::cover_in_order(adjacency, &mut mates) {
        let found = search::augment_fully(adjacency, &mut mates, control);
        return (mates, found);
    }
    let mut pruned = leaves::Pruned::new(adjacency, &mut mates);
    let Some(core) = pruned.split_off_core() else {
        drop(pruned);
        let found = from_greedy_start(adjacency, &mut mates, control);
        return (mates, found);
    };
    let mut core_mates = vec![EXPOSED; core.adjacency.len()];
    let found = from_greedy_start(&core.adjacency, &mut core_mates, control);
    translate_back(&core_mates, &core.old, &mut mates);
    let found = found.map(|found| pruned.extend(&core, found, &mates));
    (mates, found)
}

/// Writes a matching of renumbered vertices into `mates`. `old` has the number that each of them has there.
fn translate_back(renumbered_mates: &[Vertex], old: &[Vertex], mates: &mut [Vertex]) {
    for (&vertex, &mate) in old.iter().zip(renumbered_mates) {
        // `EXPOSED` is out of range, and so stays `EXPOSED`.
        mates[vertex as usize] = old.get(mate as usize).copied().unwrap_or(EXPOSED);
    }
}

/// The vertices for which `is_wanted` is true. No branch depends on that, since none could predict it.
fn vertices_where(is_wanted: impl Iterator<Item = bool> + Clone) -> Vec<Vertex> {
    let total = is_wanted.clone().map(u32::from).sum::<u32>() as usize;
    let (mut vertices, mut count) = (vec![0; total + 1], 0);
    for (vertex, is_wanted) in (0..).zip(is_wanted) {
        vertices[count] = vertex;
        count += usize::from(is_wanted);
    }
    vertices.pop();
    vertices
}

/// Each edge of a matching once.
pub(crate) fn pairs(mates: &[Vertex]) -> Vec<Edge> {
    // Each vertex is written down, and the count moves past it only if it is the lower end of an edge.
    // That avoids a branch which the processor could not predict.
    let (mut pairs, mut count) = (vec![[0; 2]; mates.len() / 2 + 1], 0);
    for (vertex, &mate) in (0..).zip(mates) {
        pairs[count] = [vertex, mate];
        count += usize::from(vertex < mate.wrapping_add(1));
    }
    pairs.truncate(count);
    pairs
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::check::matching::tutte_berge;
    use crate::engine::random;
    use crate::read::data::graph::adjacency;

    /// So many pairs of vertices, less those that are loops.
    fn random_edges(vertices: u32, pairs: u32, random: &mut random::Random) -> Vec<Edge> {
        let ends = (0..pairs).map(|_| [(); 2].map(|()| random.random_range(0..vertices)));
        ends.filter(|[u, v]| u != v).collect()
    }

    /// Starts from arbitrary matchings, mostly without Karp and Sipser's heuristic, so that the
    /// search itself does the work. The checker's Tutte–Berge bound shows that each result is
    /// maximum.
    #[test]
    fn grows_a_given_matching_and_keeps_its_vertices_covered() {
        for seed in 0..20_000 {
            let mut random = random::seeded(seed, 0);
            let count = random.random_range(2..if seed % 10 == 0 { 300 } else { 30 });
            let edges = random_edges(count, count * (2 + seed as u32 % 5) / 2, &mut random);
            let mut given = vec![EXPOSED; count as usize];
            for &[u, v] in &edges[..edges.len() * (seed as usize % 3) / 2] {
                if given[u as usize] == EXPOSED && given[v as usize] == EXPOSED {
                    (given[u as usize], given[v as usize]) = (v, u);
                }
            }
            let lists = adjacency(count as usize, &edges);
            let mut mates = given.clone();
            let run = if seed % 4 == 0 { maximise } else { search::augment_fully };
            let found = run(&lists, &mut mates, &Control::default()).unwrap();
            for (vertex, (&mate, &before)) in (0..).zip(mates.iter().zip(&given)) {
                let is_matched = mate != EXPOSED
                    && mates[mate as usize] == vertex
                    && lists[vertex].contains(&mate);
                assert!(is_matched || (mate, before) == (EXPOSED, EXPOSED), "seed {seed}");
            }
            let barrier = found.members(Class::A);
            let bound = tutte_berge(mates.len(), edges.into_iter(), &barrier);
            assert_eq!(bound, pairs(&mates).len() as i128, "seed {seed}");
        }
    }

    /// The decomposition does not depend on the matching, so the search alone must find the same one.
    #[test]
    fn taking_off_the_leaves_changes_neither_the_size_nor_the_decomposition() {
        let mut with_small_core = 0;
        for seed in 0..10_000 {
            let mut random = random::seeded(seed, 0);
            let count = random.random_range(1..if seed % 10 == 0 { 300 } else { 30 });
            let edges = random_edges(count, count * (2 + seed as u32 % 7) / 4, &mut random);
            let lists = adjacency(count as usize, &edges);
            let mut plain = vec![EXPOSED; lists.len()];
            let core = leaves::Pruned::new(&lists, &mut plain.clone()).split_off_core();
            with_small_core += usize::from(core.is_some_and(|core| core.adjacency.len() > 0));
            let expected = search::augment_fully(&lists, &mut plain, &Control::default()).unwrap();

            let (mates, found) = maximum_from_scratch(&lists, &Control::default());
            let (matched, found) = (pairs(&mates), found.unwrap());
            assert!(matched.iter().all(|&[u, v]| mates[v as usize] == u && lists[u].contains(&v)));
            assert_eq!(
                (matched.len(), found.classes, found.odd_components),
                (pairs(&plain).len(), expected.classes, expected.odd_components),
                "seed {seed}"
            );
        }
        assert!(with_small_core > 2000, "{with_small_core}");
    }
}
