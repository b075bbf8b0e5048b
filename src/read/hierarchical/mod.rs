//! Instances of `hierarchical`: a graph with capacities and perhaps weights, and its groups.

pub(super) mod groups;

use std::cmp::Ordering::{Greater, Less};

use hashbrown::HashMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::graph::builder::{Numbers, Values, Wanted};
use super::mincost::costs::{Costs, Scaled};
use super::reading::{Layout, Repeats};
use super::text::quoted;
use super::{Files, Input, Log, Preset, graph};
use crate::problem::graph::{Edge, Graph, sorted};
use crate::problem::hierarchical::{self, Hierarchical, Hierarchy, MAX_BOUND, Weights};
use crate::problem::instance::Instance;
use crate::problem::kind::Data;
use crate::problem::named::Name;
use crate::problem::number::Number;
use crate::problem::parameters::Parameters;
use crate::read::error::{Error, Result};

/// The capacities of the edges so far, and their weights if they have any.
pub(super) struct Capacities {
    wanted: Wanted,
    /// The capacity of every edge, whatever the file says.
    fixed: Option<u64>,
    capacities: Vec<u64>,
    weights: Option<Costs>,
    /// Whether the first edge decides if there are weights.
    may_have_weights: bool,
    /// The capacity and the weight of each edge so far, where repeats must be comparable.
    rows: Option<HashMap<Edge, (u64, Number)>>,
}

impl Capacities {
    pub fn new(parameters: &Parameters, bare_weights: bool) -> Self {
        Self {
            wanted: Wanted::capacities(parameters, bare_weights),
            fixed: parameters.capacity,
            capacities: Vec::new(),
            weights: parameters.weighted.then(Costs::default),
            may_have_weights: bare_weights && !parameters.weighted,
            rows: None,
        }
    }

    pub fn push_numbers(&mut self, capacity: u64, weight: Option<Number>) -> Result<(), String> {
        if self.fixed.is_none() && capacity > MAX_BOUND {
            return Err(format!("the capacity {capacity} is above 10^18"));
        }
        self.capacities.push(self.fixed.unwrap_or(capacity));
        match (&mut self.weights, weight) {
            (Some(weights), Some(weight)) => weights.push_number(weight),
            (Some(_), None) => return Err("the edge has no weight".into()),
            (None, Some(_)) => {
                return Err("the edge has a weight, and the parameter weighted is not set".into());
            }
            (None, None) => {}
        }
        Ok(())
    }
}

impl Values for Capacities {
    fn wanted(&self) -> Wanted {
        self.wanted
    }

    /// The larger capacity of one row with the better weight of another would be an edge that the file lacks.
    fn admit(&mut self, edge: Edge, numbers: Numbers) -> Result<(), String> {
        let (Some(rows), Numbers { number, weight: Some(weight), .. }) = (&mut self.rows, numbers)
        else {
            return Ok(());
        };
        // A number that cannot be read is reported when it is pushed.
        let (Ok(capacity), Ok(weight)) =
            (number.map_or(Ok(1), groups::amount), weight.parse::<Number>())
        else {
            return Ok(());
        };
        let best = rows.entry(sorted(edge)).or_insert((capacity, weight));
        match (capacity.cmp(&best.0), weight.compare(best.1)) {
            (Greater, Less) | (Less, Greater) => Err(format!(
                "the edge is listed before with the capacity {} and the weight {}, and neither row is the better in both; keep one of them",
                best.0, best.1
            )),
            (Greater, _) | (_, Greater) => {
                *best = (capacity, weight);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn push(&mut self, numbers: Numbers) -> Result<(), String> {
        let (number, weight) = match self.wanted.bare_weights && numbers.is_bare {
            true => (None, numbers.number),
            false => (numbers.number, numbers.weight),
        };
        if std::mem::take(&mut self.may_have_weights) && weight.is_some() {
            self.weights = Some(Costs::default());
        }
        if self.wanted.bare_weights && self.weights.is_none() && weight.is_some() {
            return Err("the edge has a weight, and the first edge has none".into());
        }
        let written = |text| {
            groups::amount(text).map_err(|cause| {
                format!("the capacity {} {cause}; --capacity C sets them all, and b-matching reads the numbers as weights", quoted(text))
            })
        };
        self.capacities.push(self.fixed.map_or_else(|| number.map_or(Ok(1), written), Ok)?);
        let Some(weights) = &mut self.weights else { return Ok(()) };
        let missing = "the edge has no weight, which is a column \"weight\", or in JSON the number after the capacity; b-matching takes an edge's one number for it";
        weights
            .push(Some(weight.ok_or(missing)?).into())
            .map_err(|cause| cause.replacen("cost", "weight", 1))
    }

    fn merge(&mut self, numbers: Vec<u32>) {
        let mut largest = vec![0; numbers.iter().max().map_or(0, |&last| last as usize + 1)];
        numbers
            .iter()
            .zip(&self.capacities)
            .for_each(|(&edge, &it)| largest[edge as usize] = it.max(largest[edge as usize]));
        self.capacities = largest;
        if let Some(weights) = &mut self.weights {
            weights.merge(numbers);
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct JsonRow<'a> {
    #[serde(borrow)]
    name: Name<'a>,
    parent: Option<Name<'a>>,
    bound: Option<&'a RawValue>,
}

pub(super) fn read(files: Files, log: &mut Log) -> Result<Instance> {
    let known = ["edges", "vertices", "groups", "bound", "capacity", "weighted", "count"];
    let document = files.document(&known, log)?;
    let (text, mut parameters) = (files.text, files.parameters.clone());
    let mut rows = Vec::new();
    if let Some(document) = &document {
        parameters.bound = parameters.bound.or(document.get("bound")?);
        parameters.capacity = parameters.capacity.or(document.get("capacity")?);
        parameters.count = parameters.count.or(document.get("count")?);
        parameters.weighted |= document.get("weighted")?.unwrap_or(false);
        for raw in document.get::<Vec<&RawValue>>("groups")?.unwrap_or_default() {
            let JsonRow { name, parent, bound } = document.parse("groups", raw.get())?;
            let parent = parent.as_ref().map_or("", |parent| &parent.0);
            rows.push(groups::row(
                [&name.0, parent, bound.map_or("", RawValue::get)],
                (text, raw.get()),
            )?);
        }
    }
    let mut is_verbatim = true;
    if let Some(Input { text, reading }) = files.side {
        let Layout::Groups(table) = &reading.layout else {
            return Err(text.error("groups must be a table of name, parent and bound"));
        };
        (rows, is_verbatim) = (groups::read_table(text, table, log)?, table.table.verbatim);
    }
    // A JSON instance that names its problem has said what its numbers are.
    let named = document.as_ref().and_then(|document| document.problem);
    let bare_weights =
        named.map_or(files.reading.bare_weights, |named| named.preset() == Some(Preset::BMatching));
    let mut values = Capacities::new(&parameters, bare_weights);
    let has_both = values.wanted.has_weights && values.fixed.is_none();
    let must_agree = has_both && files.reading.repeats == Repeats::KeepBestRow;
    values.rows = must_agree.then(HashMap::new);
    let (graph, values) = graph::read(files, document.as_ref(), values, log)?;
    if has_both && !must_agree {
        log.read_as += "; a repeated edge has the largest capacity and the largest weight of its rows, even of two different ones";
    }
    if !is_verbatim {
        groups::respell(&mut rows, graph.names());
    }
    let hierarchy =
        groups::hierarchy(graph.names(), &rows, usual_bound(&parameters), &mut log.notes)?;
    assemble((graph, values), hierarchy, &parameters)
}

/// The bound of a vertex that has none of its own.
pub(super) fn usual_bound(parameters: &Parameters) -> u64 {
    parameters.bound.unwrap_or(1)
}

pub(super) fn assemble(
    (graph, Capacities { capacities, weights, .. }): (Graph, Capacities),
    hierarchy: Hierarchy,
    given: &Parameters,
) -> Result<Instance> {
    if hierarchy
        .bounds
        .iter()
        .chain([&given.bound, &given.capacity])
        .any(|&amount| amount > Some(MAX_BOUND))
    {
        return Err(Error::input("a bound or a capacity is 10^18 at most"));
    }
    let weights = weights.map(|weights| {
        // Scaling keeps the least of merged costs, so the weights go through it negated.
        let Scaled { costs, huge, exponent, .. } = weights.scale(true);
        let numbers = costs.into_iter().map(|cost| Number::new(-cost, exponent));
        Weights::new(numbers, exponent, &capacities).filter(|_| huge.0.is_empty()).ok_or_else(
            || {
                Error::input(
                    "the weights span more than 18 digits, or 30 together with the capacities",
                )
            },
        )
    });
    let parameters = hierarchical::Parameters { count: given.count.unwrap_or_default() };
    let data =
        Hierarchical { graph, capacities, weights: weights.transpose()?, hierarchy, parameters };
    let applied = Parameters { bound: Some(usual_bound(given)), ..given.clone() };
    Ok(Instance::new(Data::Hierarchical(data), &applied))
}
