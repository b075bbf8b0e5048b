//! The state of the weighted search, and the small changes of which its steps are made.
//!
//! Duals are updated lazily. Each is stored as an `offset` and a rate of −1, 0 or 1, and its value
//! is offset + rate × clock. So a dual adjustment only moves the clock, and a change of rate moves
//! the offset to keep the value.
//!
//! A top-level blossom, which no other contains, is represented by one of its vertices, its `top`.
//! A vertex in no blossom counts as a top-level blossom too, and is its own `top`. Only the `top` holds
//! the label, and the other potentials are stored relative to its own. So a blossom of any size changes
//! its label in constant time. The scans that this calls for are left to a *sweep*, which waits until
//! nothing else is to be done at the current time, and is dropped if the label changes before.

use std::cmp::Reverse;
use std::collections::VecDeque;

use radix_heap::RadixHeapMap;

use super::Cost;
use super::ceiling::Ceiling;
use super::network::{Arcs, Network};
use crate::engine::blossom::EXPOSED;
use crate::problem::costs::Dual;
use crate::problem::graph::Edge;
use crate::problem::mincost::{History, Step};
use crate::problem::names::Vertex;

pub(super) const NONE: u32 = u32::MAX;

/// The vertices that a sweep goes through before the other work has its turn again.
const SWEEP_BATCH: u32 = 64;

/// The tree of a vertex and the rate of its potential, in one word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Label(u32);

impl Label {
    pub const FREE: Self = Self(NONE << 2 | 1);

    pub fn new(tree: Vertex, rate: i8) -> Self {
        Self(tree << 2 | (rate + 1) as u32)
    }

    pub fn tree(self) -> Vertex {
        self.0 >> 2
    }

    /// 1 if it is even in its tree, −1 if it is odd, and 0 if it is in none.
    pub fn rate(self) -> i8 {
        (self.0 & 3) as i8 - 1
    }
}

/// All that a scan reads of a neighbour.
#[derive(Clone, Copy)]
pub(super) struct Node<C> {
    /// The potential of a `top` is this, plus the rate times the clock. That of any other vertex is this,
    /// plus the potential of its `top`.
    pub offset: C,
    /// The vertex that represents its top-level blossom.
    pub top: Vertex,
    /// Valid for a `top`.
    pub label: Label,
}

/// All that the search keeps about a vertex. With 64-bit costs it fills one cache line. On a large graph
/// the search mostly waits for memory, and a step then waits once for each vertex that it touches.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Record<C> {
    pub node: Node<C>,
    /// Valid if it represents a top-level blossom.
    pub top_level: TopLevel,
    /// Valid for the base of a top-level blossom. Mates inside are set when a blossom is opened.
    pub mate: Vertex,
    /// The time of its next scan. An entry in a queue with any other time is stale.
    pub scan_time: C,
    /// Whether it must be scanned when it is freed, because it may have an even neighbour that stays
    /// in a tree.
    pub needs_rescan: bool,
    pub arcs: Arcs,
}

/// A tree, at the number of its root.
#[derive(Clone, Copy)]
pub(super) struct Tree {
    /// Where its list starts in `Search::members`.
    pub first_member: u32,
    /// The vertices that it has taken in.
    pub load: u32,
}

/// A top-level blossom, or a vertex in none.
#[derive(Clone, Copy)]
pub(super) struct TopLevel {
    /// Its number among the blossoms, if it is one.
    pub blossom: u32,
    /// The vertex that is not matched inside.
    pub base: Vertex,
    /// While it is odd: the edge to it from its parent.
    pub entry: Edge,
    /// The last search for a common ancestor that passed here.
    pub visit: u32,
}

impl TopLevel {
    pub fn single(base: Vertex) -> Self {
        Self { blossom: NONE, base, entry: [NONE; 2], visit: 0 }
    }
}

/// One of the sub-blossoms, or single vertices, on the odd cycle that forms a blossom.
#[derive(Clone, Copy)]
pub(super) struct SubBlossom {
    pub top: Vertex,
    /// Its number among the blossoms, if it is one.
    pub blossom: u32,
    /// From this part to the next.
    pub edge: Edge,
}

#[derive(Clone)]
pub(super) struct Blossom<C> {
    /// The cycle, in order. It is empty while this entry is unused.
    pub parts: Vec<SubBlossom>,
    /// The dual is this, plus the rate times the clock while it is top-level.
    pub offset: C,
    pub top: Vertex,
    pub size: u32,
    /// Its first and last vertex in the linked list `Search::next`.
    pub span: [Vertex; 2],
    /// Its sweep has so many vertices left, and goes round the list from this one.
    pub unswept: u32,
    pub cursor: Vertex,
}

/// A cursor over the vertices of a blossom. It does not borrow their list, so the search can be
/// changed along the way.
pub(super) struct VertexCursor(Option<[Vertex; 2]>);

impl VertexCursor {
    pub fn next(&mut self, list: &[Vertex]) -> Option<Vertex> {
        let [vertex, last] = self.0?;
        self.0 = (vertex != last).then(|| [list[vertex as usize], last]);
        Some(vertex)
    }
}

pub(super) struct Search<'a, C> {
    pub network: &'a Network<C>,
    pub records: Vec<Record<C>>,
    pub blossoms: Vec<Blossom<C>>,
    pub spare_blossoms: Vec<u32>,
    /// The next vertex of the same blossom. The vertices of any blossom are consecutive in this
    /// list.
    pub next: Vec<Vertex>,
    pub ceiling: Ceiling<C>,
    pub clock: C,
    /// The vertices to scan at the current time.
    pub ready: VecDeque<Vertex>,
    /// The blossoms to sweep at the current time.
    pub sweeps: VecDeque<u32>,
    /// Events by time. A number v below n is a scan of vertex v, and n + b is the expansion of
    /// blossom b. Times never decrease, which is what a radix heap needs.
    pub events: RadixHeapMap<Reverse<C>, u32>,
    /// Linked lists with an entry `[vertex, next entry]` for each blossom that has joined a tree. The
    /// unused entries start at `spare_member`.
    pub members: Vec<[u32; 2]>,
    pub spare_member: u32,
    pub trees: Vec<Tree>,
    pub tree_count: usize,
    /// A tree whose load passes this is put off.
    pub load_limit: usize,
    /// The number of edges in the matching.
    pub size: usize,
    pub visits: u32,
    /// Room for numbering the vertices of a blossom along their list.
    pub ranks: Vec<u32>,
    pub history: Option<History>,
    pub recorded_clock: Option<C>,
}

impl<'a, C: Cost> Search<'a, C> {
    /// Starts a tree at each of `roots`, which must be exposed and free.
    pub fn plant(&mut self, roots: &[Vertex], load_limit: usize) {
        (self.tree_count, self.load_limit) = (roots.len(), load_limit);
        for &root in roots {
            self.trees[root as usize].load = 0;
            self.set_label(self.top(root), Label::new(root, 1));
        }
    }

    /// Sets the clock back to 0, and forgets all events. There must be no tree. O(events).
    pub fn reset_clock(&mut self) {
        self.clock = C::ZERO;
        for item in self.ready.drain(..).chain(self.events.values().copied()) {
            if let Some(record) = self.records.get_mut(item as usize) {
                (record.scan_time, record.needs_rescan) = (C::NEVER, false);
            }
        }
        self.events.clear();
        self.sweeps.drain(..).for_each(|number| self.blossoms[number as usize].unswept = 0);
    }

    /// A vertex with the label of its blossom, and an offset that holds by itself.
    #[inline(always)]
    pub fn node(&self, vertex: Vertex) -> Node<C> {
        let own = self.records[vertex as usize].node;
        let top = self.records[own.top as usize].node;
        Node { offset: top.offset + if own.top == vertex { C::ZERO } else { own.offset }, ..top }
    }

    pub fn is_exposed(&self, vertex: Vertex) -> bool {
        self.records[vertex as usize].mate == EXPOSED
            && self.records[self.top(vertex) as usize].top_level.base == vertex
    }

    #[inline]
    pub fn blossom_of(&self, top: Vertex) -> Option<u32> {
        Some(self.records[top as usize].top_level.blossom).filter(|&number| number != NONE)
    }

    /// The number of vertices of a sub-blossom, and its first and last one in the list.
    pub fn extent(&self, top: Vertex, blossom: u32) -> (u32, [Vertex; 2]) {
        self.blossoms
            .get(blossom as usize)
            .map_or((1, [top; 2]), |blossom| (blossom.size, blossom.span))
    }

    pub fn vertices_of(&self, top: Vertex) -> VertexCursor {
        VertexCursor(Some(self.extent(top, self.records[top as usize].top_level.blossom).1))
    }

    /// Schedules a scan of a vertex, unless an earlier one is scheduled.
    #[inline]
    pub fn schedule(&mut self, vertex: Vertex, time: C) {
        if time < self.records[vertex as usize].scan_time {
            self.records[vertex as usize].scan_time = time;
            if time == self.clock {
                // The search looks ahead in a long queue by itself.
                if self.ready.len() < 8 {
                    self.network.fetch(self.records[vertex as usize].arcs);
                }
                self.ready.push_back(vertex);
            } else {
                self.events.push(Reverse(time), vertex);
            }
        }
    }

    /// Schedules the expansion of an odd blossom. Its dual is offset − clock, so it reaches 0 when
    /// the clock is at the offset.
    pub fn schedule_expansion(&mut self, blossom: u32) {
        self.events.push(
            Reverse(self.blossoms[blossom as usize].offset),
            self.records.len() as u32 + blossom,
        );
    }

    /// Gives a top-level blossom a new label, and schedules the events that this calls for. O(1).
    pub fn set_label(&mut self, top: Vertex, label: Label) {
        // Keep offset + rate × clock the same under the new rate.
        let node = &mut self.records[top as usize].node;
        let change = self.clock.times(node.label.rate() - label.rate());
        (node.offset, node.label) = (node.offset + change, label);
        let Some(number) = self.blossom_of(top) else { return self.wake(top, label.rate()) };
        let blossom = &mut self.blossoms[number as usize];
        blossom.offset += change;
        if label.rate() < 0 {
            return self.schedule_expansion(number);
        }
        if std::mem::replace(&mut blossom.unswept, blossom.size) > 0 {
            return;
        }
        if blossom.size <= SWEEP_BATCH { self.sweep(number) } else { self.sweeps.push_back(number) }
    }

    /// Schedules the scan that a vertex needs at a new rate. An edge loses slack only if one end is even
    /// and the other is not odd. So an odd vertex needs none, and a free one only if it may have an even
    /// neighbour.
    #[inline]
    fn wake(&mut self, vertex: Vertex, rate: i8) {
        match rate {
            0 if !self.records[vertex as usize].needs_rescan => {
                self.records[vertex as usize].scan_time = C::NEVER
            }
            0 | 1 => self.schedule(vertex, self.clock),
            _ => {}
        }
    }

    /// Wakes the next few vertices of a blossom, which may by now be part of a larger one.
    pub fn sweep(&mut self, number: u32) {
        let Blossom { span: [first, last], mut cursor, unswept, .. } =
            self.blossoms[number as usize];
        let rate = self.node(cursor).label.rate();
        let unswept = if rate < 0 { 0 } else { unswept };
        for _ in 0..unswept.min(SWEEP_BATCH) {
            self.wake(cursor, rate);
            cursor = if cursor == last { first } else { self.next[cursor as usize] };
        }
        let blossom = &mut self.blossoms[number as usize];
        (blossom.cursor, blossom.unswept) = (cursor, unswept.saturating_sub(SWEEP_BATCH));
        if blossom.unswept > 0 {
            self.sweeps.push_back(number);
        }
    }

    /// As [`Self::set_label`], with a step in the history.
    pub fn relabel(&mut self, top: Vertex, label: Label) {
        self.record(|| Step::Rate(top, label.rate()));
        self.set_label(top, label);
    }

    /// Frees an odd blossom while its tree lives on. The tree's even vertices have ignored their
    /// edges to it, so all its vertices must be scanned.
    pub fn release(&mut self, top: Vertex) {
        let mut vertices = self.vertices_of(top);
        while let Some(vertex) = vertices.next(&self.next) {
            self.records[vertex as usize].needs_rescan = true;
        }
        self.free(top);
    }

    /// Appends a step to the history, if one is kept, after the clock if that has moved.
    #[inline]
    pub fn record(&mut self, step: impl FnOnce() -> Step) {
        let Some(history) = &mut self.history else { return };
        if self.recorded_clock.replace(self.clock) != Some(self.clock) {
            history.steps.push(Step::Clock(Dual(&history.start.0 + self.clock.widened())));
        }
        history.steps.push(step());
    }

    /// Notes that the blossom of `vertex` is in `tree`.
    pub fn add_to_tree(&mut self, tree: Vertex, vertex: Vertex) {
        let first = &mut self.trees[tree as usize].first_member;
        let entry = [vertex, *first];
        *first = match self.members.get_mut(self.spare_member as usize) {
            Some(spare) => {
                std::mem::replace(&mut self.spare_member, std::mem::replace(spare, entry)[1])
            }
            None => {
                self.members.push(entry);
                self.members.len() as u32 - 1
            }
        };
    }

    pub fn top(&self, vertex: Vertex) -> Vertex {
        self.records[vertex as usize].node.top
    }

    /// The top-level blossom that `top` is matched to, unless it is a root.
    pub fn partner(&self, top: Vertex) -> Option<Vertex> {
        let mate = self.records[self.records[top as usize].top_level.base as usize].mate;
        (mate != EXPOSED).then(|| self.top(mate))
    }
}
