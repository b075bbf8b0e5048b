//! Branch and cut on the path model of a region, with its ordering rows as lazy constraints.
//!
//! The objective is to cover as many as possible of the region's *counted* vertices, which are
//! exposed at the start. A certificate lists them under `focus`.

use hashbrown::HashMap;

use super::{Path, ordering};
use crate::check::augment::candidates::Candidates;
use crate::check::augment::region::Region;
use crate::check::cutting_planes::Model as _;
use crate::engine::branch_and_cut::{Callbacks, Dive, Relaxed, Search};
use crate::engine::control::Control;
use crate::engine::model::{Model, Row};
use crate::engine::random::Random;
use crate::problem::augment::{OrderingRow, RegionProof};
use crate::problem::names::Vertex;
use crate::read::threads;

/// Each is tried as the value above which a path counts as chosen in a relaxation.
const THRESHOLDS: [f64; 3] = [0.01, 0.1, 0.3];

/// The relaxation is a poor start for a dive before it has had so many rounds of cuts.
const ROUNDS_BEFORE_DIVES: u64 = 4;

/// The model, and the ordering rows so far.
struct OrderingRows {
    region: Region,
    rows: Vec<OrderingRow>,
    known: HashMap<OrderingRow, u64>,
    /// From the last point of the relaxation: the sequence that it was rounded to, and all paths
    /// with a sizeable value in it.
    rounded: Option<[Vec<u32>; 2]>,
}

impl OrderingRows {
    fn add(&mut self, row: OrderingRow) -> Option<(u64, Row)> {
        let name = match self.known.get(&row) {
            Some(&name) => name,
            None => {
                let name = self.region.add(&row).ok()?;
                self.rows.push(row.clone());
                *self.known.entry(row).or_insert(name)
            }
        };
        self.region
            .rows
            .get(&name)
            .map(|(terms, limit)| (name, Row { terms: terms.clone(), limit: *limit }))
    }

    fn point(&self, chosen: impl IntoIterator<Item = u32>) -> Vec<i64> {
        let mut point = vec![0; self.region.paths.len()];
        chosen.into_iter().for_each(|path| point[path as usize] = 1);
        point
    }
}

fn above<T: PartialOrd>(point: &[T], threshold: T) -> Vec<u32> {
    (0..).zip(point).filter(|(_, value)| **value > threshold).map(|(path, _)| path).collect()
}

/// The paths that a [`Dive`] uses, from those that the relaxation does: at its first point that has
/// taken shape, and at its last, by falling value. `None` if it gets to no such point.
fn dive(relaxed: &Relaxed, random: Random, control: &Control) -> Option<[Vec<u32>; 2]> {
    let (free, mut work) = (above(&relaxed.point, 1e-3), 0);
    let mut dive = Dive::new(relaxed, &free, |_| false, random, &mut work, control);
    let used = |point: &[f64]| -> Vec<u32> {
        let mut order = above(point, 0.01);
        order.sort_by(|&a, &b| point[b as usize].total_cmp(&point[a as usize]));
        order.into_iter().map(|at| free[at as usize]).collect()
    };
    let mut first = None;
    while dive.step(&mut work, control) {
        first = first.or_else(|| dive.point_to_round().map(used));
    }
    Some([first?, used(dive.point_to_round()?)])
}

impl Callbacks for OrderingRows {
    fn violated_rows(&mut self, point: &[i64]) -> Vec<(u64, Row)> {
        let rows = ordering::arrange(&self.region, &above(point, 0)).err().unwrap_or_default();
        rows.into_iter().filter_map(|row| self.add(row)).collect()
    }

    fn separate(&mut self, point: &[f64], work: &mut u64, control: &Control) -> Vec<(u64, Row)> {
        let mut found = Vec::new();
        for support in THRESHOLDS.map(|threshold| above(point, threshold)) {
            *work += 500 * support.len() as u64;
            for row in ordering::supply_rows(&self.region, &support) {
                // One row can pass through every candidate, and a round can have hundreds of rows.
                if control.should_stop() {
                    return found;
                }
                let derived =
                    (!self.known.contains_key(&row)).then(|| self.region.derive(&row).ok());
                let Some((terms, limit)) = derived.flatten() else { continue };
                *work += 1_000 + 200 * terms.len() as u64;
                if (Row { terms, limit }).slack(point) < -0.05 {
                    // The row is valid, so it is refused only if the model has no room left.
                    let Some(added) = self.add(row) else { return found };
                    found.push(added);
                }
            }
        }
        found
    }

    fn round(&mut self, point: &[f64], work: &mut u64) -> Option<Vec<i64>> {
        let mut paths = above(point, 1e-4);
        *work += 500 * paths.len() as u64;
        // Greedy rounding: try the paths in order of their value.
        paths.sort_by(|&a, &b| point[b as usize].total_cmp(&point[a as usize]));
        let applied = ordering::applicable(&self.region, paths);
        self.rounded = Some([applied.clone(), above(point, 0.02)]);
        Some(self.point(applied))
    }
}

pub(super) struct RegionSearch {
    pub vertices: Vec<Vertex>,
    pub counted: Vec<Vertex>,
    ordering_rows: OrderingRows,
    pub search: Search,
    /// The engine's number for each row of the model.
    numbers: HashMap<u64, u32>,
    /// The work that all calls of `advance` have allowed so far.
    granted: u64,
}

impl RegionSearch {
    /// `None` if the candidates have more than `most_terms` edges in all.
    pub fn new(
        candidates: &mut Candidates,
        vertices: Vec<Vertex>,
        counted: Vec<Vertex>,
        most_terms: usize,
        random: Random,
    ) -> Option<Self> {
        let region = Region::new(candidates, &vertices, &counted, most_terms).ok()?;
        let rows = region
            .rows
            .iter()
            .map(|(&name, (terms, limit))| (name, Row { terms: terms.clone(), limit: *limit }));
        let mut rows: Vec<(u64, Row)> = rows.collect();
        rows.sort_by_key(|row| row.0);
        let numbers = rows.iter().map(|row| row.0).zip(0..).collect();
        let variables = (0..region.paths.len() as u32).map(|path| region.variable(path)).collect();
        let search = Search::new(Model { variables, rows }, random).preferring_simplex();
        let ordering_rows =
            OrderingRows { region, rows: Vec::new(), known: HashMap::new(), rounded: None };
        Some(Self { vertices, counted, ordering_rows, search, numbers, granted: 0 })
    }

    pub fn candidate_count(&self) -> usize {
        self.ordering_rows.region.paths.len()
    }

    /// Adds the blossom inequality of an odd set, given its exposed vertices and the edges that leave
    /// it. Half the sum of their rows, rounded down, is that inequality.
    pub fn add_odd_set(&mut self, exposed: &[Vertex], leaving: &[u32]) {
        // Row 3v is that of vertex v, and row 3e + 1 that of edge e.
        let ends = exposed.iter().map(|&end| 3 * u64::from(end));
        let names = ends.chain(leaving.iter().map(|&edge| 3 * u64::from(edge) + 1));
        self.search
            .add_cut(names.filter_map(|name| Some((*self.numbers.get(&name)?, 1))).collect(), 2);
    }

    /// Offers those of a sequence's paths that meet the region.
    pub fn offer(&mut self, paths: impl IntoIterator<Item = Path>) {
        let number = |path: Path| self.ordering_rows.region.number_of(path);
        self.search.offer(self.ordering_rows.point(paths.into_iter().filter_map(number)));
    }

    /// Searches for about `work`. If an earlier call went over its budget, this one gets that much
    /// less.
    pub fn advance(&mut self, work: u64, control: &Control) {
        self.granted = self.granted.saturating_add(work);
        self.search.advance(
            self.granted.saturating_sub(self.search.work()),
            &mut self.ordering_rows,
            control,
        );
    }

    /// As [`Self::advance`]. In a large model, whose relaxation is too even to round well, a dive runs
    /// beside it and gives the next [suggestion](Self::suggestion). Each has its own random way, so the
    /// local search gets a new start every time.
    pub fn advance_with_dive(&mut self, work: u64, random: Random, control: &Control) {
        let is_due = self.granted.saturating_add(work) > self.search.work()
            && self.search.effort().relaxations >= ROUNDS_BEFORE_DIVES
            && !self.search.is_closed();
        let Some(relaxed) = is_due.then(|| self.search.relaxed()).flatten() else {
            return self.advance(work, control);
        };
        let ((), dived) =
            threads::join(|| self.advance(work, control), || dive(&relaxed, random, control));
        if let Some([first, last]) = dived {
            let applied = ordering::applicable(&self.ordering_rows.region, last);
            self.ordering_rows.rounded = Some([applied, first]);
        }
    }

    /// Tries to prove that more than `few` counted vertices stay exposed, within `work`. It gives
    /// up as soon as a solution shows otherwise.
    pub fn refute(&mut self, few: usize, work: u64, control: &Control) {
        for _ in 0..8 {
            if self.exposed_range()[0] > few {
                self.advance(work / 8, control);
            }
        }
    }

    /// How many counted vertices the best solution leaves exposed, and how many are proved to stay
    /// exposed in every solution.
    pub fn exposed_range(&self) -> [usize; 2] {
        let left = |units: i128| {
            self.counted
                .len()
                .saturating_sub((units.max(0) * self.ordering_rows.region.ends_per_unit) as usize)
        };
        [self.search.best().map_or(0, |best| best.0), self.search.bound()].map(left)
    }

    /// The best solution in order, if the search can find that order.
    pub fn best_paths(&self) -> Option<Vec<Path>> {
        let region = &self.ordering_rows.region;
        let ordered = ordering::arrange(region, &above(self.search.best()?.1, 0)).ok()?;
        Some(ordered.into_iter().map(|path| region.paths[path as usize].vertices.clone()).collect())
    }

    /// The sequence from rounding the relaxation, and the edges that the relaxation's paths change.
    /// `None` if there has been no new point since the last call.
    pub fn suggestion(&mut self) -> Option<(Vec<Path>, Vec<u32>)> {
        let [ordered, used] = self.ordering_rows.rounded.take()?;
        let paths = &self.ordering_rows.region.paths;
        let edges = used
            .iter()
            .chain(&ordered)
            .flat_map(|&path| &paths[path as usize].changes)
            .map(|&(edge, _)| edge)
            .collect();
        Some((
            ordered.into_iter().map(|path| paths[path as usize].vertices.clone()).collect(),
            edges,
        ))
    }

    pub fn ordering_rows(&self) -> &[OrderingRow] {
        &self.ordering_rows.rows
    }

    pub fn proof(&self) -> RegionProof {
        let parts = vec![self.search.proof((0..self.candidate_count() as u32).collect())];
        let vertices = self.vertices.clone();
        let counted = self.counted.clone();
        RegionProof { vertices, counted, ordering: self.ordering_rows.rows.clone(), parts }
    }
}
