//! Edmonds' search, breadth first from all exposed vertices at once. An augmentation frees the
//! vertices of its two trees and keeps all other trees, so the search never starts again.
//!
//! Invariant: an edge from a scanned even vertex leads into its own blossom, to an odd vertex, or
//! to a vertex in the queue. So when the queue is empty, the odd vertices are a Tutte–Berge set.

use std::collections::VecDeque;

use super::forest::Forest;
use super::{Class, Decomposition, EXPOSED, FITS_IN_CACHE, vertices_where};
use crate::engine::control::Control;
use crate::engine::renumber::look_ahead;
use crate::problem::groups::Groups;
use crate::problem::names::Vertex;
use crate::read::data::prefetch::prefetch;

/// All that a scan needs to know of a neighbour, in one word: its tree and three flags.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Label(u32);

impl Label {
    const ODD: u32 = 1 << 31;
    const QUEUED: u32 = 1 << 30;
    /// An even vertex of another tree has seen this vertex while it was odd. That edge will not be
    /// scanned again, so this vertex must look for an even neighbour itself when it is freed.
    const RESCAN: u32 = 1 << 29;
    /// The bits that hold the root of its tree. They are all ones if it is in no tree.
    const TREE: u32 = Self::RESCAN - 1;

    fn tree(self) -> Option<Vertex> {
        Some(self.0 & Self::TREE).filter(|&root| root != Self::TREE)
    }

    fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    fn is_even(self) -> bool {
        self.0 & (Self::ODD | Self::TREE) < Self::TREE
    }

    /// Sets the tree and the parity, and keeps the other flags.
    fn set_tree(&mut self, tree_and_parity: u32) {
        self.0 = self.0 & (Self::QUEUED | Self::RESCAN) | tree_and_parity;
    }
}

struct Search<'a> {
    adjacency: &'a Groups,
    forest: Forest<'a>,
    labels: Vec<Label>,
    /// For each tree, a linked list of its matched pairs, which starts at the entry of its root. An
    /// entry is the next vertex that joined the tree as odd, and its mate at that time.
    members: Vec<[Vertex; 2]>,
    queue: VecDeque<Vertex>,
    trees: usize,
}

/// Augments `mates` until it is a maximum matching. `None` if the run stops first.
pub(super) fn augment_fully(
    adjacency: &Groups,
    mates: &mut [Vertex],
    control: &Control,
) -> Option<Decomposition> {
    if !mates.contains(&EXPOSED) {
        return Some(Decomposition {
            classes: vec![Class::C; mates.len()],
            odd_components: 0,
            augmentations: 0,
        });
    }
    let root =
        |(vertex, &mate)| Label(if mate == EXPOSED { vertex | Label::QUEUED } else { Label::TREE });
    let labels: Vec<Label> = (0..).zip(&*mates).map(root).collect();
    let queue = VecDeque::from(vertices_where(mates.iter().map(|&mate| mate == EXPOSED)));
    let members = vec![[0; 2]; mates.len()];
    let roots = queue.len();
    let mut search =
        Search { adjacency, forest: Forest::new(mates), labels, members, queue, trees: roots };
    search.queue.iter().for_each(|&root| search.members[root as usize] = [EXPOSED; 2]);

    for turn in 0_u64.. {
        let Some(vertex) = search.queue.pop_front().filter(|_| search.trees > 0) else { break };
        if turn % 16_384 == 16_383 && control.should_stop() {
            return None;
        }
        if adjacency.len() > FITS_IN_CACHE {
            look_ahead(
                adjacency,
                |steps| search.queue.get(steps).copied(),
                |other| {
                    prefetch(&search.labels, other);
                    prefetch(search.forest.mates, other);
                },
            );
        }
        let label = &mut search.labels[vertex as usize];
        label.0 &= !Label::QUEUED;
        // The label may have changed while the vertex was waiting in the queue.
        match *label {
            label if label.is_even() => search.scan(vertex, label.0 & Label::TREE),
            label if label.tree().is_none() && label.has(Label::RESCAN) => search.reattach(vertex),
            _ => {}
        }
    }
    Some(search.decomposition(roots))
}

impl Search<'_> {
    fn scan(&mut self, even: Vertex, tree: Vertex) {
        let mut base = self.forest.base(even);
        for &other in &self.adjacency[even] {
            let label = self.labels[other as usize];
            match label.tree() {
                // A vertex in no tree is covered, since every exposed vertex is a root.
                None => self.grow(even, other, tree),
                Some(other_tree) if label.has(Label::ODD) => {
                    self.labels[other as usize].0 |=
                        if other_tree == tree { 0 } else { Label::RESCAN };
                }
                Some(other_tree) if other_tree == tree && self.forest.base(other) == base => {}
                // Two even blossoms of one tree close an odd cycle.
                Some(other_tree) if other_tree == tree => {
                    let Self { forest, labels, queue, .. } = self;
                    forest.shrink([even, other], |odd| make_even(odd, tree, labels, queue));
                    base = forest.base(even);
                }
                // Even vertices of two trees join their roots by an augmenting path.
                Some(other_tree) => {
                    self.forest.augment([even, other]);
                    self.dissolve(tree);
                    self.dissolve(other_tree);
                    return;
                }
            }
        }
    }

    /// Adds a freed vertex to the tree of its first even neighbour, if it has one.
    fn reattach(&mut self, freed: Vertex) {
        let labelled = self.adjacency[freed]
            .iter()
            .map(|&neighbour| (neighbour, self.labels[neighbour as usize]));
        match labelled.into_iter().find(|(_, label)| label.is_even()) {
            Some((even, label)) => self.grow(even, freed, label.0 & Label::TREE),
            None => self.labels[freed as usize].0 &= !Label::RESCAN,
        }
    }

    fn grow(&mut self, even: Vertex, odd: Vertex, tree: Vertex) {
        let mate = self.forest.grow(even, odd);
        self.labels[odd as usize].set_tree(tree | Label::ODD);
        self.members[odd as usize] =
            std::mem::replace(&mut self.members[tree as usize], [odd, mate]);
        make_even(mate, tree, &mut self.labels, &mut self.queue);
    }

    /// Frees the vertices of a tree whose root has just been matched.
    fn dissolve(&mut self, tree: Vertex) {
        self.trees -= 1;
        let mut pair = [tree; 2];
        while pair[0] != EXPOSED {
            for vertex in pair {
                let label = &mut self.labels[vertex as usize];
                label.set_tree(Label::TREE);
                if label.has(Label::RESCAN) {
                    enqueue(vertex, label, &mut self.queue);
                }
            }
            pair = self.members[pair[0] as usize];
        }
    }

    fn decomposition(mut self, roots: usize) -> Decomposition {
        // The classes alternate at random, so a table is faster than a branch.
        let class = |label: &Label| {
            [Class::C, Class::D, Class::C, Class::A]
                [usize::from(label.tree().is_some()) + 2 * usize::from(label.has(Label::ODD))]
        };
        let classes: Vec<Class> = self.labels.iter().map(class).collect();
        self.labels = Vec::new();
        // Below each odd vertex hangs one blossom, and one more holds each root.
        let odd_components =
            self.trees + classes.iter().filter(|&&class| class == Class::A).count();
        Decomposition { classes, odd_components, augmentations: (roots - self.trees) / 2 }
    }
}

fn make_even(vertex: Vertex, tree: Vertex, labels: &mut [Label], queue: &mut VecDeque<Vertex>) {
    let label = &mut labels[vertex as usize];
    label.set_tree(tree);
    enqueue(vertex, label, queue);
}

fn enqueue(vertex: Vertex, label: &mut Label, queue: &mut VecDeque<Vertex>) {
    if !label.has(Label::QUEUED) {
        label.0 |= Label::QUEUED;
        queue.push_back(vertex);
    }
}
