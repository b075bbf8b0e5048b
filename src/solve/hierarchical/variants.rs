//! Branch and cut on the integer model, for groups that count crossing edges. Each connected component
//! of the model has a search of its own.

use petgraph::unionfind::UnionFind;

use super::finding;
use crate::check::cutting_planes::Model as _;
use crate::check::hierarchical::model::Rows;
use crate::engine::branch_and_cut::{Callbacks, Search};
use crate::engine::control::Progress;
use crate::engine::model::{Model, Row};
use crate::engine::random;
use crate::problem::groups::Groups;
use crate::problem::hierarchical::Hierarchical;
use crate::problem::proof::CuttingPlanes;
use crate::read::error::{Error, Result};
use crate::read::threads;
use crate::solve::Context;
use crate::solve::hierarchical::Finding;

const MAX_TERMS: usize = 100_000_000;
/// The work for each component between two reports of progress.
const ROUND: u64 = 200_000_000;

/// The integer model, with the checker's variables and rows. O(m × depth).
pub(crate) fn model(instance: &Hierarchical) -> Result<Model> {
    let source = Rows::new(instance);
    let mut terms = 0;
    let mut model = Model {
        variables: (0..source.variable_count() as u32).map(|edge| source.variable(edge)).collect(),
        rows: Vec::new(),
    };
    for (set, (row, limit)) in
        (0..instance.hierarchy.root().into()).filter_map(|set| Some((set, source.row(set)?)))
    {
        let row = Row { terms: row.collect(), limit };
        terms += row.terms.len();
        if terms > MAX_TERMS {
            return Err(Error::input(format!(
                "the integer model has more than the limit of {MAX_TERMS} terms"
            )));
        }
        // A row that holds even with every edge at its capacity is redundant.
        let upper = |&(edge, factor): &(u32, i64)| {
            i128::from(factor) * i128::from(model.variables[edge as usize].upper)
        };
        if row.terms.iter().map(upper).sum::<i128>() > i128::from(limit) {
            model.rows.push((set, row));
        }
    }
    Ok(model)
}

/// The primal heuristic: rounds a point down, and then raises each edge as far as it goes, in order
/// of their fractional parts.
struct Rounding {
    model: Model,
    /// The rows of each variable, with its factor in them.
    columns: Vec<Vec<(usize, i64)>>,
}

impl Callbacks for Rounding {
    fn round(&mut self, point: &[f64], work: &mut u64) -> Option<Vec<i64>> {
        *work += 300 * point.len() as u64;
        let mut slack: Vec<i64> = self.model.rows.iter().map(|(_, row)| row.limit).collect();
        let mut values = vec![0; point.len()];
        let floor = |at: usize| (point[at] + 1e-3).floor();
        let mut order: Vec<usize> =
            (0..point.len()).filter(|&at| self.model.variables[at].objective > 0).collect();
        order.sort_by_key(|&at| {
            std::cmp::Reverse((
                ((point[at] - floor(at)) * 100.0).round() as i64,
                self.model.variables[at].objective,
            ))
        });
        // Three passes: up to the floor, up to one more, and as far as the rows allow.
        for extra in [0, 1, i64::MAX] {
            for &at in &order {
                let wanted =
                    (floor(at) as i64).saturating_add(extra).min(self.model.variables[at].upper)
                        - values[at];
                let more = self.columns[at]
                    .iter()
                    .fold(wanted, |more, &(row, factor)| more.min(slack[row] / factor))
                    .max(0);
                self.columns[at].iter().for_each(|&(row, factor)| slack[row] -= more * factor);
                values[at] += more;
            }
        }
        Some(values)
    }
}

/// The connected components of a model, where a row joins its variables. Each has its edges, and a
/// model in which they are numbered from 0.
fn components(Model { variables, rows }: Model) -> Vec<(Vec<u32>, Model)> {
    let mut sets = UnionFind::<u32>::new(variables.len());
    rows.iter().for_each(|(_, row)| {
        row.terms.iter().for_each(|term| _ = sets.union(row.terms[0].0, term.0))
    });
    let labels = sets.into_labeling();
    let mut places = vec![(0, 0); variables.len()];
    let mut found = Vec::<(Vec<u32>, Model)>::new();
    for edges in Groups::new(variables.len(), labels.into_iter().zip(0..))
        .iter()
        .filter(|edges| !edges.is_empty())
    {
        (0..).zip(edges).for_each(|(place, &edge)| places[edge as usize] = (found.len(), place));
        let variables = edges.iter().map(|&edge| variables[edge as usize]).collect();
        found.push((edges.to_vec(), Model { variables, rows: Vec::new() }));
    }
    for (name, mut row) in rows {
        let component = places[row.terms[0].0 as usize].0;
        row.terms.iter_mut().for_each(|term| term.0 = places[term.0 as usize].1);
        found[component].1.rows.push((name, row));
    }
    found
}

/// Starts from the solution `uses`.
pub(super) fn solve(
    instance: &Hierarchical,
    mut uses: Vec<u64>,
    Context { seed, control }: Context,
) -> Result<Finding> {
    let start = |(edges, model): (Vec<u32>, Model)| {
        let mut columns = vec![Vec::new(); edges.len()];
        for (number, (_, row)) in model.rows.iter().enumerate() {
            row.terms.iter().for_each(|&(at, factor)| columns[at as usize].push((number, factor)));
        }
        let mut search =
            Search::new(model.clone(), random::seeded(seed, edges[0].into())).preferring_simplex();
        search.offer(edges.iter().map(|&edge| uses[edge as usize].cast_signed()).collect());
        (edges, search, Rounding { model, columns })
    };
    let mut parts: Vec<_> = components(model(instance)?).into_iter().map(start).collect();
    loop {
        let value = parts.iter().filter_map(|part| part.1.best()).map(|best| best.0).sum();
        let bound = Some(parts.iter().map(|part| part.1.bound()).sum());
        let components_left = parts.iter().filter(|part| !part.1.is_closed()).count();
        control.update(|progress| *progress = Some(Progress { value, bound, components_left }));
        if components_left == 0 || control.should_stop() {
            break;
        }
        threads::map(&mut parts, |(_, search, rounding)| search.advance(ROUND, rounding, control));
    }

    let mut proof = CuttingPlanes::default();
    for (edges, search, _) in parts {
        let point = search.best().map_or(&[][..], |best| best.1);
        edges
            .iter()
            .zip(point)
            .for_each(|(&edge, &times)| uses[edge as usize] = times.cast_unsigned());
        proof.parts.extend(Some(search.proof(edges)).filter(|part| !part.rows.is_empty()));
    }
    let mut binding: Vec<usize> =
        proof.parts.iter().flat_map(|part| &part.rows).map(|&set| set as usize).collect();
    binding.sort_unstable();
    Ok(finding(instance, &uses, proof.into(), &binding))
}
