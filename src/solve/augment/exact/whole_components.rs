//! The path models of whole components, which give bounds, solutions, and starting points for the
//! local search.

use hashbrown::{HashMap, HashSet};

use super::{FIRST_MOVES, Solver};
use crate::check::augment::candidates::Candidates;
use crate::check::augment::region::MAX_TERMS;
use crate::engine::blossom::Class;
use crate::engine::random;
use crate::problem::graph::Edge;
use crate::problem::names::Vertex;
use crate::read::data::graph::adjacency;
use crate::read::threads;
use crate::solve::Context;
use crate::solve::augment::matching_bound::MatchingBound;
use crate::solve::augment::region_search::RegionSearch;

/// A component's model gets this many times the work of the local search in it.
const MODEL_SHARE: u64 = 6;

impl Solver<'_> {
    /// Advances the model of each open component, in proportion to `work` and its number of
    /// endpoints.
    pub(super) fn advance_component_models(&mut self, endpoints: &[Vertex], work: u64) {
        let Context { control, seed } = self.context;
        let mut shares: HashMap<u32, u64> = HashMap::new();
        endpoints.iter().for_each(|&endpoint| {
            *shares.entry(self.labels[endpoint as usize]).or_default() += work * MODEL_SHARE
        });
        let mut labels: Vec<u32> = shares.keys().copied().collect();
        labels.sort_unstable();
        let new: Vec<u32> = labels
            .iter()
            .copied()
            .filter(|label| !self.component_models.contains_key(label))
            .collect();
        if let Some(plain) = (!new.is_empty())
            .then(|| {
                MatchingBound::new(&self.edges, self.local_search.sequence.mates(), &[], control)
            })
            .flatten()
        {
            for label in new {
                let model = self.model_of(label, &plain.classes);
                self.component_models.insert(label, model);
            }
        }

        let sequence = &self.local_search.sequence;
        let components = &self.components;
        let mut open: Vec<_> = self
            .component_models
            .iter_mut()
            .filter_map(|(label, model)| Some((*label, model.as_mut()?, *shares.get(label)?)))
            .collect();
        open.sort_by_key(|&(label, _, _)| label);
        let improve = |(label, model, work): (u32, &mut RegionSearch, u64)| {
            let own = sequence.paths_at(&components[label]);
            let count = own.len();
            model.offer(own);
            let random = random::seeded(seed, u64::from(label) ^ model.search.work());
            model.advance_with_dive(work, random, control);
            model.best_paths().filter(|paths| paths.len() > count).map(|paths| (label, paths))
        };
        for (label, paths) in threads::map(open, improve).into_iter().flatten() {
            self.local_search.sequence.replace_at(&self.components[label], paths);
        }
    }

    /// Starts the local search anew from what the relaxations suggest, and keeps the outcome in each
    /// component where it is no worse. This finds the long chains that no random move does.
    pub(super) fn follow_suggestions(&mut self, most_moves: usize) {
        let suggested = self
            .component_models
            .iter_mut()
            .filter_map(|(label, model)| Some((*label, model.as_mut()?.suggestion()?)));
        let mut suggested: Vec<_> = suggested.collect();
        if suggested.is_empty() {
            return;
        }
        suggested.sort_unstable();
        let mut kept = self.local_search.sequence.clone();
        let labels: Vec<u32> = suggested.iter().map(|&(label, _)| label).collect();
        let mut favoured = self.candidates.is_initial.clone();
        for (label, (paths, edges)) in suggested {
            self.local_search.sequence.replace_at(&self.components[label], paths);
            edges.into_iter().for_each(|edge| favoured[edge as usize] = true);
        }
        let favoured: Vec<Edge> = self
            .candidates
            .edges
            .iter()
            .zip(favoured)
            .filter(|&(_, is_favoured)| is_favoured)
            .map(|(edge, _)| *edge)
            .collect();
        let narrow = adjacency(self.lists.len(), &favoured);
        // Search first on the few edges that the relaxations use, and then on all.
        for (edges, lists) in [(&favoured, &narrow), (&self.edges, &self.lists)] {
            let mut moves = FIRST_MOVES;
            while let Some(matching_bound) = MatchingBound::new(
                edges,
                self.local_search.sequence.mates(),
                &self.lemmas,
                self.context.control,
            )
            .filter(|_| 2 * moves <= most_moves)
            {
                let endpoints = matching_bound
                    .endpoints
                    .into_iter()
                    .filter(|&endpoint| labels.contains(&self.labels[endpoint as usize]));
                let gains = endpoints.filter(|&endpoint| {
                    self.local_search.improve_around(
                        lists,
                        endpoint,
                        moves,
                        self.context.control,
                        drop,
                    )
                });
                moves *= if gains.count() > 1 { 1 } else { 2 };
            }
        }
        for members in labels.into_iter().map(|label| &self.components[label]) {
            let mut found = self.local_search.sequence.paths_at(members);
            if found.len() >= kept.paths_at(members).len() {
                // They are listed latest first, and must be applied earliest first.
                found.reverse();
                kept.replace_at(members, found);
            }
        }
        self.local_search.sequence = kept;
    }

    /// The model of a component, with the blossom inequalities that make its relaxation as strong as
    /// the Tutte–Berge set.
    fn model_of(&mut self, label: u32, classes: &[Class]) -> Option<RegionSearch> {
        let members = self.components[label].to_vec();
        let exposed = |members: &[Vertex], candidates: &Candidates| {
            members
                .iter()
                .copied()
                .filter(|&vertex| candidates.is_exposed[vertex as usize])
                .collect::<Vec<_>>()
        };
        let counted = exposed(&members, &self.candidates);
        let random = random::seeded(self.context.seed, label.into());
        let mut model = RegionSearch::new(
            &mut self.candidates,
            members.clone(),
            counted,
            MAX_TERMS / 8,
            random,
        )?;
        // The odd sets are the components of the Gallai–Edmonds class D.
        let is_odd = |vertex: Vertex| classes[vertex as usize] == Class::D;
        let mut seen = HashSet::new();
        for first in members {
            let mut set = Vec::new();
            let mut leaving = Vec::new();
            let mut next = 0;
            set.extend((is_odd(first) && seen.insert(first)).then_some(first));
            while let Some(&vertex) = set.get(next) {
                next += 1;
                for &edge in self.candidates.incident[vertex]
                    .iter()
                    .filter(|&&edge| self.candidates.matchable[edge as usize])
                {
                    match self.candidates.other_end(edge, vertex) {
                        other if is_odd(other) => set.extend(seen.insert(other).then_some(other)),
                        _ => leaving.push(edge),
                    }
                }
            }
            if set.len() > 1 {
                model.add_odd_set(&exposed(&set, &self.candidates), &leaving);
            }
        }
        Some(model)
    }
}
