//! The starting matching, by the heuristic of Karp and Sipser. A vertex of degree 1 is matched
//! first, since some maximum matching has its edge. Next comes the latest vertex to reach degree 2,
//! so that the matching grows along a front and leaves few exposed vertices behind. Only then is an
//! arbitrary vertex taken.
//!
//! Vertices are taken in batches, so that each stage can prefetch what the next will read. The
//! degrees within a batch are slightly out of date, which costs a few augmentations later.
//!
//! In real graphs most edges are at a few hubs. Reading their lists would take longer than the whole
//! search that follows, so the degrees are not lowered around a hub.

use super::{EXPOSED, FITS_IN_CACHE};
use crate::problem::groups::Groups;
use crate::problem::names::Vertex;
use crate::read::data::prefetch::prefetch;

/// A vertex with more neighbours than this is a hub.
const HUB_DEGREE: usize = 24;

/// Gives each exposed vertex its first exposed neighbour, if that covers all but one at most. Meshes and
/// dense graphs often need no more. Otherwise it changes nothing, and mostly finds that out soon.
pub(super) fn cover_in_order(adjacency: &Groups, mates: &mut [Vertex]) -> bool {
    let (mut matched, mut may_stay) = (Vec::with_capacity(mates.len() / 2), mates.len() % 2 == 1);
    for vertex in 0..mates.len() as Vertex {
        if mates[vertex as usize] != EXPOSED {
            continue;
        }
        if let Some(&mate) =
            adjacency[vertex].iter().find(|&&other| mates[other as usize] == EXPOSED)
        {
            (mates[vertex as usize], mates[mate as usize]) = (mate, vertex);
            matched.push(vertex);
        } else if !std::mem::take(&mut may_stay) {
            for vertex in matched {
                let mate = std::mem::replace(&mut mates[vertex as usize], EXPOSED);
                mates[mate as usize] = EXPOSED;
            }
            return false;
        }
    }
    true
}

/// A stack with a conditional push that needs no branch. A vertex enters once at most.
struct Candidates {
    vertices: Vec<Vertex>,
    count: usize,
}

impl Candidates {
    fn of_degree(wanted: u32, degrees: &[u32]) -> Self {
        let mut all = Self { vertices: vec![0; degrees.len() + 1], count: 0 };
        (0..degrees.len())
            .rev()
            .for_each(|vertex| all.push_if(vertex as Vertex, degrees[vertex] == wanted));
        all
    }

    fn push_if(&mut self, vertex: Vertex, condition: bool) {
        self.vertices[self.count] = vertex;
        self.count += usize::from(condition);
    }

    fn pop(&mut self) -> Option<Vertex> {
        self.count = self.count.checked_sub(1)?;
        Some(self.vertices[self.count])
    }
}

/// Extends `mates` to a maximal matching, `width` vertices at a time. O(n + m).
pub(super) fn karp_sipser(adjacency: &Groups, mates: &mut [Vertex], width: usize) {
    // The exposed neighbours of each exposed vertex, and 0 for a covered one.
    let mut degrees: Vec<u32> = adjacency.iter().map(|list| list.len() as u32).collect();
    for covered in
        (0..).zip(&*mates).filter(|(_, mate)| **mate != EXPOSED).map(|(vertex, _)| vertex)
    {
        degrees[covered as usize] = 0;
        for &other in &adjacency[covered] {
            degrees[other as usize] = degrees[other as usize].saturating_sub(1);
        }
    }
    let [mut degree_one, mut degree_two] =
        [1, 2].map(|degree| Candidates::of_degree(degree, &degrees));
    let mut arbitrary = 0..mates.len() as Vertex;
    let (starts, members) = adjacency.parts();
    let mut batch = Vec::new();
    let mut covered = Vec::new();
    let mut lowered = vec![(0, 0); 2 * width * HUB_DEGREE];
    let is_large = mates.len() > FITS_IN_CACHE;
    let fetch_lists = |vertices: &[Vertex], degrees: &[u32]| {
        if !is_large {
            return;
        }
        vertices.iter().for_each(|&vertex| prefetch(members, starts[vertex as usize] as usize));
        for &vertex in vertices {
            let list = adjacency[vertex].iter().take(HUB_DEGREE);
            list.for_each(|&other| prefetch(degrees, other as usize));
        }
    };
    loop {
        // Only a vertex of degree 1 is a safe choice. Others are used to fill a batch that would
        // otherwise be mostly empty.
        let may_guess = 4 * degree_one.count < width;
        batch.clear();
        while batch.len() < width {
            let guess =
                || may_guess.then(|| degree_two.pop().or_else(|| arbitrary.next())).flatten();
            let Some(vertex) = degree_one.pop().or_else(guess) else { break };
            batch.extend((degrees[vertex as usize] > 0).then_some(vertex));
        }
        if batch.is_empty() && may_guess {
            return;
        }
        fetch_lists(&batch, &degrees);
        covered.clear();
        for &vertex in &batch {
            // Choose the exposed neighbour of least degree. A covered one has degree 0, which wraps
            // round to the largest number.
            let rank = |&other: &Vertex| {
                u64::from(degrees[other as usize].wrapping_sub(1)) << 32 | u64::from(other)
            };
            let mut best = u64::MAX;
            // A hub has so much choice that the first few with an exposed one among them will do.
            for some in adjacency[vertex].chunks(HUB_DEGREE) {
                best = some.iter().map(rank).fold(best, u64::min);
                if best >> 32 != u64::from(u32::MAX) {
                    break;
                }
            }
            // An earlier vertex of this batch may have taken this one, or its last neighbour.
            if degrees[vertex as usize] > 0 && best >> 32 != u64::from(u32::MAX) {
                let mate = best as Vertex;
                prefetch(starts, mate as usize);
                (mates[vertex as usize], mates[mate as usize]) = (mate, vertex);
                (degrees[vertex as usize], degrees[mate as usize]) = (0, 0);
                covered.extend([mate, vertex]);
            }
        }
        fetch_lists(&covered, &degrees);
        // Lower the degrees around the new pairs. Each neighbour is written down, but the count
        // moves past it only if its degree is now 1 or 2.
        let mut count = 0;
        let lists = covered.iter().map(|&vertex| &adjacency[vertex]);
        for list in lists.filter(|list| list.len() <= HUB_DEGREE) {
            for &other in list {
                let degree = degrees[other as usize].saturating_sub(1);
                (degrees[other as usize], lowered[count]) = (degree, (other, degree));
                count += usize::from(degree.wrapping_sub(1) < 2);
            }
        }
        for &(vertex, degree) in &lowered[..count] {
            prefetch(starts, vertex as usize);
            degree_one.push_if(vertex, degree == 1);
            degree_two.push_if(vertex, degree == 2);
        }
    }
}
