//! Results in words. The answer comes first, and "proved" is said only of what the checker confirmed.

use super::escape::one_line;
use super::moves::Plan;
use super::terms::Terms;
use crate::export::checked::Checked;
use crate::problem::answer::{Answer, Status};
use crate::problem::instance::Instance;
use crate::problem::kind::Case;
use crate::problem::kind::Problem;
use crate::problem::mincost::Size;
use crate::problem::number::Number;
use crate::read::error::Result;
use crate::read::{Preset, counted};

/// What a [`summary`](crate::summary()) says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SummaryOptions {
    /// The preset by which the problem was named, whose words the summary then uses.
    pub preset: Option<Preset>,
}

/// The lines that `matchproof solve` prints: first the answer, and then the instance and how it was
/// read. Control characters in names are escaped, so the lines are safe to print.
///
/// The value, the bound and the word "proved" are checked. Other figures, such as what the greedy
/// algorithm finds, are statistics of the run, which nothing checks.
///
/// ```
/// use matchproof::Instance;
///
/// let instance = Instance::temporal(2, [(0, "a", "b"), (1, "a", "b")])?;
/// let answer = matchproof::solve(&instance, &Default::default())?;
/// let lines = matchproof::summary(&instance, &answer, &Default::default())?;
/// assert!(lines[0].starts_with("1 γ-edge, proved optimal"));
/// # Ok::<(), matchproof::Error>(())
/// ```
///
/// # Errors
///
/// If `answer` does not [`verify`](crate::verify) against `instance`.
pub fn summary(
    instance: &Instance,
    answer: &Answer,
    options: &SummaryOptions,
) -> Result<Vec<String>> {
    // The aside follows the claim on the first line, and the details are the lines below.
    let (aside, details) = match Checked::new(instance, answer)?.case()? {
        Case::Cardinality(..) => (String::new(), cardinality(answer)),
        Case::Mincost(..) => (String::new(), mincost(answer)),
        Case::Hierarchical(..) => (String::new(), hierarchical(answer)),
        Case::Augment(data, _) => match Plan::of(data, answer)? {
            Some(plan) => (augment_aside(answer), slots(answer, &plan)),
            None => (augment_aside(answer), augment(answer)),
        },
        Case::Temporal(..) => (temporal_aside(answer), temporal(answer)),
    };
    let mut lines = vec![claim_as(answer, options.preset) + &aside];
    let mut files = instance.sources.iter().map(|source| &*source.read_as);
    lines.extend(files.next().map(|main| {
        files.fold(format!("read as {main}"), |line, side| format!("{line}; with {side}"))
    }));
    lines.extend(details);
    let cause = answer.stats.get("stopped_by").and_then(|cause| cause.as_str());
    if let (Some(cause), Status::Feasible | Status::Unknown) = (cause, answer.status()) {
        lines.push(format!("stopped by the {cause}"));
    }
    if let Some(count @ 1..) = stat(answer, "components_too_large") {
        lines.push(format!(
            "gave up on {}: too large for the method sat",
            counted(count, "component")
        ));
    }
    Ok(lines.iter().map(|line| one_line(line).into_owned()).collect())
}

/// What a result claims, in one phrase. A result does not record its preset, but the parameters show
/// whether it is a maximum weight matching.
pub(crate) fn claim(answer: &Answer) -> String {
    let parameters = answer.parameters();
    let is_max_weight = parameters.maximize && parameters.size == Some(Size::Any);
    claim_as(answer, is_max_weight.then_some(Preset::MaxWeight))
}

/// The value of a result's solution, such as "weight 12 with 3 edges".
pub(super) fn value_in_words(answer: &Answer) -> String {
    let is_weight = answer.problem() == Problem::Mincost && answer.parameters().maximize;
    let terms =
        if is_weight { Terms::of_preset(Preset::MaxWeight) } else { Terms::of(answer.problem()) };
    answer.value().map_or("no solution".into(), |value| (terms.value)(value, answer))
}

fn claim_as(answer: &Answer, preset: Option<Preset>) -> String {
    let parameters = answer.parameters();
    let in_words = preset.map_or(Terms::of(answer.problem()), Terms::of_preset).value;
    let value = answer.value().map(|value| in_words(value, answer)).unwrap_or_default();
    let is_maximum = parameters.is_better(answer.problem(), 1.into(), 0.into());
    let side = if is_maximum { "most" } else { "least" };
    let mut bounds = String::new();
    if let Some(bound) = answer.bound() {
        bounds += &format!("; the optimum is at {side} {bound}");
    }
    if let Some(bound) = answer.solver_bound() {
        bounds += &format!("; the solver reports at {side} {bound}, unchecked");
    }
    let wanted = match (parameters.at_least, parameters.size) {
        (Some(size), _) => format!("matching of {}", counted(size, "γ-edge")),
        (_, Some(Size::Exactly(size))) => format!("matching of {}", counted(size, "edge")),
        (_, Some(Size::Perfect)) => "perfect matching".to_owned(),
        _ => "maximum matching".to_owned(),
    };
    let yes = if parameters.at_least.is_some() { "yes, there is a matching of " } else { "" };
    match answer.status() {
        Status::Proved => format!("{yes}{value}, proved optimal"),
        Status::SolverOptimal => format!("{yes}{value}, optimal on the solver's word, unchecked"),
        Status::Feasible => format!("{yes}{value}{bounds}"),
        Status::Infeasible => format!("infeasible: it is proved that there is no {wanted}{bounds}"),
        Status::Unknown => format!("unknown: no {wanted} was found or ruled out{bounds}"),
    }
}

/// The range in which an optimum lies, as `value..bound`, or one number if the two meet.
pub(crate) fn interval(value: Option<Number>, bound: Option<Number>) -> String {
    let [value, bound] =
        [value, bound].map(|end| end.map_or_else(|| "?".to_owned(), |number| number.to_string()));
    if value == bound { value } else { format!("{value}..{bound}") }
}

fn stat(answer: &Answer, name: &str) -> Option<u64> {
    answer.stats.get(name)?.as_u64()
}

/// A statistic that counts things, in words.
fn count_of(answer: &Answer, name: &str, thing: &str) -> String {
    counted(stat(answer, name).unwrap_or(0), thing)
}

/// How the greedy algorithm compares, unless it is the method.
fn greedy_share(answer: &Answer) -> Option<String> {
    let greedy = stat(answer, "greedy")?;
    let value = answer.value()?.to_f64();
    let share = 100.0 * greedy as f64 / value;
    let compares = answer.record.method != "greedy" && answer.parameters().at_least.is_none();
    (compares && value > 0.0).then(|| format!("; greedy finds {greedy}, {share:.1} %"))
}

/// The size of the graph.
fn graph(answer: &Answer) -> String {
    format!("{}, {}", count_of(answer, "vertices", "vertex"), count_of(answer, "edges", "edge"))
}

fn cardinality(answer: &Answer) -> Vec<String> {
    let classes = answer.stats.get("gallai_edmonds").map(|sizes| {
        let (d, a, c) = (&sizes["d"], &sizes["a"], &sizes["c"]);
        format!(
            "; Gallai–Edmonds: |D| = {d} in {}, |A| = {a}, |C| = {c}",
            counted(&sizes["odd_components"], "component")
        )
    });
    vec![graph(answer) + &classes.unwrap_or_default()]
}

fn mincost(answer: &Answer) -> Vec<String> {
    let mut lines = vec![graph(answer)];
    if let (Some(paths), Some(steps)) =
        (stat(answer, "paths_enumerated"), stat(answer, "blossom_steps"))
    {
        lines[0] += &format!(
            "; {} enumerated, {} by the blossom search",
            counted(paths, "path"),
            counted(steps, "step")
        );
    }
    lines.extend(answer.curve().map(curve));
    lines
}

fn hierarchical(answer: &Answer) -> Vec<String> {
    const SHOWN: usize = 8;
    let has_groups = answer.stats.get("groups").is_some_and(|count| count != 0);
    let sizes = match has_groups {
        true => format!("{}, {}", count_of(answer, "groups", "group"), graph(answer)),
        false => graph(answer),
    };
    let Some(names) = answer.stats.get("binding_groups").and_then(|groups| groups.as_array())
    else {
        return vec![sizes];
    };
    let mut shown: Vec<String> =
        names.iter().take(SHOWN).filter_map(|name| name.as_str().map(String::from)).collect();
    shown.extend((names.len() > SHOWN).then(|| "…".to_owned()));
    let mut text = "the proof rests on the bounds of ".to_owned();
    if has_groups {
        text += &count_of(answer, "binding_group_count", "group");
        if !shown.is_empty() {
            text += &format!(" ({})", shown.join(", "));
        }
        text += " and ";
    }
    vec![sizes, text + &count_of(answer, "binding_vertex_count", "vertex")]
}

fn augment_aside(answer: &Answer) -> String {
    let k = answer.parameters().k.unwrap_or(1);
    let initial = stat(answer, "initial").unwrap_or(0);
    format!("  (k = {k}; {initial} at the start)")
}

fn augment(answer: &Answer) -> Vec<String> {
    vec![format!("{}; {}", graph(answer), counted(answer.solution().len(), "path"))]
}

fn slots(answer: &Answer, plan: &Plan) -> Vec<String> {
    let mut lines = vec![format!(
        "{}, {}",
        count_of(answer, "flights", "flight"),
        count_of(answer, "slots", "slot")
    )];
    lines.extend(plan.lines());
    let left = plan.flights_left();
    if left.is_empty() {
        lines.push("Every flight has a slot.".to_owned());
        return lines;
    }
    lines.push(format!(
        "{} left without a slot: {}",
        counted(left.len(), "flight"),
        left.join(", ")
    ));
    let placed = (plan.flights() - left.len()) as u64;
    let more = stat(answer, "unrestricted").map(|most| most.saturating_sub(placed));
    lines.extend(more.map(|more| format!("An unrestricted reassignment would place {more} more.")));
    lines
}

fn temporal_aside(answer: &Answer) -> String {
    let parameters = answer.parameters();
    let gamma = parameters.gamma.unwrap_or(1);
    let delta = parameters.delta.unwrap_or(1.into());
    let greedy = greedy_share(answer).unwrap_or_default();
    let spacing =
        parameters.spacing.map(|spacing| format!(", spacing {spacing}")).unwrap_or_default();
    format!("  (γ = {gamma}{spacing}, δ = {delta}{greedy})")
}

fn temporal(answer: &Answer) -> Vec<String> {
    let sizes = [("vertices", "vertex"), ("contacts", "contact"), ("gamma_edges", "γ-edge")]
        .map(|(name, thing)| count_of(answer, name, thing));
    let left =
        stat(answer, "left_after_reduction").map(|left| format!(", {left} left after reduction"));
    vec![sizes.join(", ") + &left.unwrap_or_default()]
}

/// The optimum at each size, with the middle left out if there are many.
pub(super) fn curve(curve: &[Number]) -> String {
    let mut costs: Vec<String> = curve.iter().map(ToString::to_string).collect();
    if costs.len() > 12 {
        costs.splice(6..costs.len() - 3, ["…".to_owned()]);
    }
    format!("proved at each size from 0 to {}: {}", curve.len().saturating_sub(1), costs.join(", "))
}
