//! Candidate paths: those that some sequence might apply. A candidate is a simple path of k edges
//! or fewer between two vertices that are exposed at the start, whose even edges are *matchable*.
//!
//! If every edge of every candidate is matchable, then so is every edge that ever is matched.

use std::collections::VecDeque;

use crate::check::deadline::Deadline;
use crate::check::rejection::Rejection;
use crate::problem::augment::Augment;
use crate::problem::graph::{Edge, incidence};
use crate::problem::groups::Groups;
use crate::problem::names::Vertex;

/// A search for one candidate gives up after this many steps, and four for each edge of a path.
const MAX_STEPS: u64 = 20_000;

const FAR: u64 = u64::MAX / 4;

/// A search has taken too many steps, or its caller has seen enough.
pub(crate) struct Stopped;

pub(crate) struct Candidates<'a> {
    pub edges: &'a [Edge],
    /// The numbers of the edges at each vertex.
    pub incident: Groups,
    pub is_initial: Vec<bool>,
    pub is_exposed: Vec<bool>,
    /// The initial edges, and those that can enter. Call [`Self::measure`] after a change.
    pub matchable: Vec<bool>,
    /// Vertices that a search does not visit.
    pub blocked: Vec<bool>,
    /// A search gives up when it has passed.
    pub deadline: Deadline<'a>,
    /// k, or less if no path can be so long.
    longest: u64,
    /// For each vertex, the shortest alternating walk from a matchable edge at it to an exposed
    /// vertex. No candidate gets there sooner.
    distances: Vec<u64>,
}

/// A vertex on the path of a search.
#[derive(Clone, Copy)]
struct Step {
    vertex: Vertex,
    /// The edge by which the search came.
    edge: u32,
    /// Whether the next edge must be matchable.
    is_even: bool,
    /// The edges tried from here.
    tried: usize,
}

impl<'a> Candidates<'a> {
    /// Only the initial edges are matchable. O(n + m).
    pub fn new(Augment { graph, initial, parameters, .. }: &'a Augment) -> Self {
        let (count, edges) = (graph.vertex_count(), graph.edges());
        let mut mates = vec![None; count];
        initial
            .iter()
            .for_each(|&[u, v]| (mates[u as usize], mates[v as usize]) = (Some(v), Some(u)));
        let is_initial: Vec<bool> =
            edges.iter().map(|&[u, v]| mates[u as usize] == Some(v)).collect();
        Self {
            edges,
            incident: incidence(count, edges.iter().copied()),
            matchable: is_initial.clone(),
            is_initial,
            is_exposed: mates.iter().map(Option::is_none).collect(),
            blocked: vec![false; count],
            longest: parameters.k.min(count as u64),
            distances: Vec::new(),
            deadline: Deadline::NEVER,
        }
    }

    /// The initial edges and `can_enter` are matchable, and measured.
    pub fn with_entering(instance: &'a Augment, can_enter: &[u32]) -> Result<Self, Rejection> {
        let mut candidates = Self::new(instance);
        for &edge in can_enter {
            *candidates.matchable.get_mut(edge as usize).ok_or(Rejection::UnknownEdge(edge))? =
                true;
        }
        candidates.measure();
        Ok(candidates)
    }

    pub fn matchable_edges(&self) -> impl Iterator<Item = Edge> {
        self.edges.iter().zip(&self.matchable).filter_map(|(&edge, &can)| can.then_some(edge))
    }

    pub fn other_end(&self, edge: u32, end: Vertex) -> Vertex {
        let [u, v] = self.edges[edge as usize];
        u ^ v ^ end
    }

    /// Works out the distances. O(n + m).
    pub fn measure(&mut self) {
        let mut distances: Vec<u64> =
            self.is_exposed.iter().map(|&is| if is { 0 } else { FAR }).collect();
        let mut queue: VecDeque<Vertex> =
            (0..).zip(&self.is_exposed).filter_map(|(vertex, &is)| is.then_some(vertex)).collect();
        let mut crossed = vec![false; distances.len()];
        while let Some(near) = queue.pop_front() {
            for middle in self.incident[near].iter().map(|&edge| self.other_end(edge, near)) {
                if std::mem::replace(&mut crossed[middle as usize], true) {
                    continue;
                }
                let onward = self.incident[middle].iter();
                for &edge in onward.filter(|&&edge| self.matchable[edge as usize]) {
                    let far = self.other_end(edge, middle);
                    if distances[far as usize] == FAR {
                        distances[far as usize] = distances[near as usize] + 2;
                        queue.push_back(far);
                    }
                }
            }
        }
        self.distances = distances;
    }

    /// For an edge that is not matchable, the edges of a candidate that brings it in. A search that
    /// gives up has not ruled one out, and returns the edge alone.
    pub fn way_in(&mut self, edge: u32) -> Option<Vec<u32>> {
        if self.matchable[edge as usize] {
            return None;
        }
        let (mut found, mut steps) = (Vec::new(), MAX_STEPS + 4 * self.longest);
        let ending = self.each_through(edge, &mut steps, |_, edges| {
            found = edges.to_vec();
            Err(Stopped)
        });
        ending.err().map(|Stopped| if found.is_empty() { vec![edge] } else { found })
    }

    /// Hands `visit` the vertices and the edges of each candidate that brings in `edge` and avoids
    /// the blocked vertices. It finds a way out from one end, and for each such a way from the other.
    pub fn each_through(
        &mut self,
        edge: u32,
        steps: &mut u64,
        mut visit: impl FnMut(&[Vertex], &[u32]) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        let [u, v] = self.edges[edge as usize];
        let [from_u, from_v] = [u, v].map(|end| self.distances[end as usize]);
        let is_blocked = self.blocked[u as usize] || self.blocked[v as usize];
        if from_u + 1 + from_v > self.longest || is_blocked {
            return Ok(());
        }
        self.blocked[v as usize] = true;
        let (room, mut vertices, mut edges) = (self.longest - 1 - from_v, Vec::new(), Vec::new());
        let ending = self.ways_out(u, edge, room, steps, &mut |this, back, steps| {
            let room = this.longest - back.len() as u64;
            let ending = this.ways_out(v, edge, room, steps, &mut |_, forth, _| {
                vertices.splice(.., back.iter().rev().chain(forth).map(|step| step.vertex));
                edges.splice(.., back.iter().rev().chain(&forth[1..]).map(|step| step.edge));
                visit(&vertices, &edges)
            });
            this.blocked[v as usize] = true;
            ending
        });
        self.blocked[v as usize] = false;
        ending
    }

    /// Hands `arrive` each simple alternating path of `room` edges or fewer from `start` to an exposed
    /// vertex, whose first edge is matchable. Its vertices are blocked meanwhile.
    fn ways_out(
        &mut self,
        start: Vertex,
        edge: u32,
        room: u64,
        steps: &mut u64,
        arrive: &mut impl FnMut(&mut Self, &[Step], &mut u64) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        let mut path = Vec::new();
        let mut next = Some(Step { vertex: start, edge, is_even: true, tried: 0 });
        let mut ending = Ok(());
        while ending.is_ok() {
            if let Some(step) = next.take() {
                self.blocked[step.vertex as usize] = true;
                path.push(step);
                if step.is_even && self.is_exposed[step.vertex as usize] {
                    ending = arrive(self, &path, steps);
                    continue;
                }
            }
            let length = path.len() as u64;
            let Some(last) = path.last_mut() else { break };
            let has_room = !last.is_even || length < room;
            let Some(&edge) = self.incident[last.vertex].get(last.tried).filter(|_| has_room)
            else {
                self.blocked[last.vertex as usize] = false;
                path.pop();
                continue;
            };
            last.tried += 1;
            let vertex = self.other_end(edge, last.vertex);
            let fits = match last.is_even {
                true => self.matchable[edge as usize],
                false => length + self.distances[vertex as usize] <= room,
            };
            if fits && !self.blocked[vertex as usize] {
                next = Some(Step { vertex, edge, is_even: !last.is_even, tried: 0 });
            }
            // The clock is slower than a step, so it is read only now and then.
            let is_in_time = !steps.is_multiple_of(1024) || self.deadline.check().is_ok();
            let left = steps.checked_sub(1).filter(|_| is_in_time);
            ending = left.map(|left| *steps = left).ok_or(Stopped);
        }
        path.iter().for_each(|step| self.blocked[step.vertex as usize] = false);
        ending
    }
}
