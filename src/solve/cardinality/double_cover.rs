//! The algorithm of Morozov, Loktikova, Iefremov, Dykyi and Zabrodskyy, as they give it.
//!
//! It works in the bipartite double cover, where a matched edge is one arc, from its *tail* to its
//! *head*. PATH enters a matched edge at its head only, and so misses each augmenting path that
//! crosses one the other way. The paper's theorem is false, and this is a heuristic.

use crate::engine::blossom::{self, Class, EXPOSED};
use crate::engine::control::Control;
use crate::problem::graph::{Edge, Graph};
use crate::problem::groups::Groups;
use crate::problem::names::Vertex;
use crate::read::data::graph::adjacency;

/// The vertices in the order of the paper's adjacency matrix: by number if all names are numbers,
/// and otherwise as they first appear.
fn matrix_order(graph: &Graph) -> Vec<Vertex> {
    let mut order: Vec<Vertex> = (0..graph.vertex_count() as Vertex).collect();
    let numbers = graph.names().iter().map(|name| name.parse::<i128>().ok());
    if let Some(numbers) = numbers.collect::<Option<Vec<_>>>() {
        order.sort_by_key(|&vertex| numbers[vertex as usize]);
    }
    order
}

struct Search {
    /// Each list is in matrix order.
    rows: Groups,
    mates: Vec<Vertex>,
    is_head: Vec<bool>,
    /// For each head that PATH has marked, the vertex from which it came.
    reached_from: Vec<Vertex>,
}

/// Steps S0 to S8. Returns the matching, and the size of that of step S1. O(n × m).
pub(super) fn matching(graph: &Graph, control: &Control) -> (Vec<Edge>, usize) {
    let order = matrix_order(graph);
    let count = graph.vertex_count();
    let entries = order.iter().flat_map(|&v| graph.adjacency()[v].iter().map(move |&u| (u, v)));
    let mates = vec![EXPOSED; count];
    let is_head = vec![false; count];
    let mut search =
        Search { rows: Groups::new(count, entries), reached_from: mates.clone(), mates, is_head };

    // S1: in each row, the first entry whose row and column are both unused.
    let mut size = 0;
    for &row in &order {
        if let Some(column) =
            search.is_exposed(row).then(|| search.exposed_next_to(row, row)).flatten()
        {
            search.join(row, column);
            size += 1;
        }
    }
    let start = size;
    // S2 to S8: one try from each exposed vertex, until at most one is left.
    for &root in &order {
        if size < count / 2 && search.is_exposed(root) && !control.should_stop() {
            size += usize::from(search.path(root));
        }
    }
    let tails = order
        .into_iter()
        .filter(|&vertex| !search.is_exposed(vertex) && !search.is_head[vertex as usize]);
    (tails.map(|tail| [tail, search.mates[tail as usize]]).collect(), start)
}

impl Search {
    fn is_exposed(&self, vertex: Vertex) -> bool {
        self.mates[vertex as usize] == EXPOSED
    }

    fn exposed_next_to(&self, vertex: Vertex, except: Vertex) -> Option<Vertex> {
        self.rows[vertex].iter().copied().find(|&other| other != except && self.is_exposed(other))
    }

    fn join(&mut self, tail: Vertex, head: Vertex) {
        (self.mates[tail as usize], self.mates[head as usize]) = (head, tail);
        self.is_head[head as usize] = true;
    }

    /// PATH, marking until nothing more can be marked, and the augmentation of S6. O(m).
    fn path(&mut self, root: Vertex) -> bool {
        let mut tails = vec![root];
        let mut marked = Vec::new();
        let mut next = 0;
        let mut end = None;
        let mut returns_to_root = false;
        while let Some(&tail) = tails.get(next).filter(|_| end.is_none()) {
            next += 1;
            end = self.exposed_next_to(tail, root).map(|head| [tail, head]);
            for &head in &self.rows[tail] {
                // The root cannot end its own path, but it could end another root's.
                returns_to_root |= head == root;
                if self.is_head[head as usize] && self.reached_from[head as usize] == EXPOSED {
                    self.reached_from[head as usize] = tail;
                    marked.push(head);
                    tails.push(self.mates[head as usize]);
                }
            }
        }
        let found = end.is_some();
        // S6: flip the path, from its exposed end back to the root.
        while let Some([tail, head]) = end {
            let old = self.mates[tail as usize];
            end = (tail != root).then(|| [self.reached_from[old as usize], old]);
            self.join(tail, head);
        }
        // Marks that lead to no exposed vertex at all never will, so they stay and save later work.
        if found || returns_to_root {
            marked.into_iter().for_each(|head| self.reached_from[head as usize] = EXPOSED);
        }
        found
    }
}

/// A smallest vertex cover of the double cover D, with each vertex once for each of its copies in
/// it. By Kőnig's theorem it proves floor(ν(D) / 2). `None` if the run stops first.
pub(super) fn cover(graph: &Graph, control: &Control) -> Option<Vec<Vertex>> {
    if 2 * graph.vertex_count() > crate::problem::graph::MAX_VERTICES {
        return None;
    }
    let arcs = graph.edges().iter().flat_map(|&[u, v]| [[2 * u, 2 * v + 1], [2 * v, 2 * u + 1]]);
    let double = adjacency(2 * graph.vertex_count(), &arcs.collect::<Vec<_>>());
    let found = blossom::maximum_from_scratch(&double, control).1?;
    // The class A covers every edge that meets A or D, since D has no edge inside it in a bipartite
    // graph. C is perfectly matched, so one side of it covers the rest with one vertex for each
    // matched edge.
    let one_side = found.members(Class::C).into_iter().filter(|copy| copy % 2 == 0);
    Some(found.members(Class::A).into_iter().chain(one_side).map(|copy| copy / 2).collect())
}
