//! An upper bound on the final matching: a maximum matching of the matchable edges, with no limit
//! on the length of paths.
//!
//! A lemma that r vertices of a set stay exposed tightens the bound. It adds r dummy vertices, each
//! joined to the whole set, which take up that many of its vertices. `models/augment.md` has the
//! argument. Where the maximum matching covers vertices that the current sequence does not, the
//! search has work left.

use super::region_search::RegionSearch;
use crate::engine::blossom::{self, Class, EXPOSED};
use crate::engine::control::Control;
use crate::problem::graph::Edge;
use crate::problem::names::Vertex;
use crate::read::data::graph::adjacency;

pub(super) struct MatchingBound {
    /// The Tutte–Berge set, without the dummy vertices.
    pub barrier: Vec<Vertex>,
    /// For each lemma, whether the barrier needs it.
    pub needs_lemma: Vec<bool>,
    /// The exposed vertices that the maximum matching covers: the ends of its augmenting paths.
    /// There are two for each unit of the gap.
    pub endpoints: Vec<Vertex>,
    /// The Gallai–Edmonds class of each vertex.
    pub classes: Vec<Class>,
}

impl MatchingBound {
    /// The bound for the matching `mates`. The lemmas must count disjoint sets of vertices. `None`
    /// if the run stops. It costs one maximum matching.
    pub fn new(
        matchable: &[Edge],
        mates: &[Vertex],
        lemmas: &[RegionSearch],
        control: &Control,
    ) -> Option<Self> {
        let mut edges = matchable.to_vec();
        let mut before = mates.to_vec();
        let mut first_dummies = Vec::new();
        for lemma in lemmas {
            first_dummies.push(before.len());
            // The dummies start matched to exposed vertices, and augmenting keeps them covered.
            let exposed = lemma.counted.iter().filter(|&&vertex| mates[vertex as usize] == EXPOSED);
            for &endpoint in exposed.take(lemma.exposed_range()[1]) {
                let dummy = before.len() as Vertex;
                edges.extend(lemma.counted.iter().map(|&vertex| [dummy, vertex]));
                before[endpoint as usize] = dummy;
                before.push(endpoint);
            }
        }
        let mut after = before.clone();
        let mut found = blossom::maximise(&adjacency(before.len(), &edges), &mut after, control)?;
        // Dummies in the barrier add as much to the bound as their lemma takes from it, so the
        // proof can do without that lemma.
        let needs_lemma =
            first_dummies.into_iter().map(|first| found.classes[first] != Class::A).collect();
        found.classes.truncate(mates.len());
        let endpoints = (0..mates.len())
            .filter(|&vertex| before[vertex] == EXPOSED && after[vertex] != EXPOSED);
        let endpoints = endpoints.map(|vertex| vertex as Vertex).collect();
        Some(Self {
            barrier: found.members(Class::A),
            needs_lemma,
            endpoints,
            classes: found.classes,
        })
    }
}
