//! Taking the leaves off a graph. Some maximum matching has the edge of a vertex of degree 1, so both its
//! ends can go, which may make new leaves. Of many real graphs, only a small *core* is left for the search.
//!
//! The Gallai–Edmonds decomposition of the core is extended by putting the pairs back, last one first. A pair
//! changes nothing about which other vertices a maximum matching can miss. The leaf's mate, its *stem*, is
//! never missed, and the leaf can be missed exactly if the stem has another neighbour that can.

use super::{Class, Decomposition, FITS_IN_CACHE, vertices_where};
use crate::engine::renumber::look_ahead;
use crate::problem::groups::Groups;
use crate::problem::names::Vertex;
use crate::read::data::prefetch::prefetch;

/// A graph of which the leaves have been matched.
pub(super) struct Pruned<'a> {
    adjacency: &'a Groups,
    /// How many exposed neighbours each exposed vertex has. It is negative for a covered one, and once the
    /// core has been split off, only its sign means anything.
    degrees: Vec<i32>,
    /// In the order in which they were matched.
    leaves: Vec<Vertex>,
}

/// The exposed vertices that have an exposed neighbour, as a graph of their own.
pub(super) struct Core {
    pub adjacency: Groups,
    /// The number that each has in the whole graph.
    pub old: Vec<Vertex>,
}

impl<'a> Pruned<'a> {
    /// Matches leaves until there is none. Every vertex must be exposed before. O(n + m).
    pub fn new(adjacency: &'a Groups, mates: &mut [Vertex]) -> Self {
        let (starts, members) = adjacency.parts();
        let mut degrees: Vec<i32> =
            starts.iter().zip(&starts[1..]).map(|(start, end)| (end - start) as i32).collect();
        // The queue of leaves. Those that are matched take the places of its first entries.
        let mut leaves = vertices_where(degrees.iter().map(|&degree| degree == 1));
        let (mut next, mut matched) = (0, 0);
        while let Some(&leaf) = leaves.get(next) {
            next += 1;
            if degrees.len() > FITS_IN_CACHE {
                let ahead = |steps| leaves.get(next + steps).copied();
                look_ahead(adjacency, ahead, |other| {
                    prefetch(&degrees, other);
                    prefetch(members, starts[other] as usize);
                });
            }
            if degrees[leaf as usize] != 1 {
                continue;
            }
            let stem = adjacency[leaf].iter().find(|&&other| degrees[other as usize] > 0);
            let stem = *stem.expect("a leaf has an exposed neighbour");
            (mates[leaf as usize], mates[stem as usize]) = (stem, leaf);
            (degrees[leaf as usize], degrees[stem as usize]) = (-1, -1);
            leaves[matched] = leaf;
            matched += 1;
            for &other in &adjacency[stem] {
                degrees[other as usize] -= 1;
                if degrees[other as usize] == 1 {
                    leaves.push(other);
                }
            }
        }
        leaves.truncate(matched);
        Self { adjacency, degrees, leaves }
    }

    /// Call it once. `None` if the core has over two thirds of the edges, since copying them would then cost
    /// more than it saves. O(n + m).
    pub fn split_off_core(&mut self) -> Option<Core> {
        let size = self.degrees.iter().map(|&degree| degree.max(0) as u32).sum::<u32>() as usize;
        if size / 2 > self.adjacency.member_count() / 3 {
            return None;
        }
        let old = vertices_where(self.degrees.iter().map(|&degree| degree > 0));
        // From here on, a vertex of the core has one more than its new number in place of its degree.
        (1..).zip(&old).for_each(|(number, &vertex)| self.degrees[vertex as usize] = number);
        let (mut members, mut count) = (vec![0; size + 1], 0);
        let mut starts = Vec::with_capacity(old.len() + 1);
        starts.push(0);
        for &vertex in &old {
            for &other in &self.adjacency[vertex] {
                let number = self.degrees[other as usize];
                members[count] = (number - 1) as Vertex;
                count += usize::from(number > 0);
            }
            starts.push(count as u32);
        }
        members.pop();
        Some(Core { adjacency: Groups::from_parts(starts, members), old })
    }

    /// The decomposition of the whole graph, from that of its core. O(n + m).
    pub fn extend(self, core: &Core, found: Decomposition, mates: &[Vertex]) -> Decomposition {
        let class = |&degree: &i32| if degree == 0 { Class::D } else { Class::C };
        let mut classes: Vec<Class> = self.degrees.iter().map(class).collect();
        let isolated = self.degrees.iter().map(|&degree| u32::from(degree == 0)).sum::<u32>();
        let mut odd_components = found.odd_components + isolated as usize;
        for (&vertex, class) in core.old.iter().zip(found.classes) {
            classes[vertex as usize] = class;
        }
        for &leaf in self.leaves.iter().rev() {
            let stem = mates[leaf as usize];
            if self.adjacency[stem].iter().any(|&other| classes[other as usize] == Class::D) {
                (classes[leaf as usize], classes[stem as usize]) = (Class::D, Class::A);
                odd_components += 1;
            }
        }
        Decomposition { classes, odd_components, ..found }
    }
}
