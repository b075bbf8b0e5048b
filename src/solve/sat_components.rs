//! The method `sat` on the independent components of an instance. Each has its own formula and its
//! own search for the largest value that is satisfiable, and they run in parallel. `models/sat.md`
//! describes the formulas.

use super::Finding;
use crate::check::clausal::Encoding;
use crate::engine::control::{Control, Progress};
use crate::engine::sat::OptimumSearch;
use crate::problem::kind::Kind;
use crate::read::data::formula::Assignment;
use crate::read::error::Result;
use crate::read::threads;

/// A component that can be written as a formula.
pub(super) trait Part: Sync {
    /// `None` if the formula is too large.
    fn encode(&self) -> Option<Encoding>;

    /// The value of the solution that a satisfying assignment stands for.
    fn value_of(&self, model: &Assignment) -> u64;
}

/// Advances the search in each part until it ends, or until it is known whether `base` and the
/// parts together reach `target`. The target is tested only between rounds, so the result does not
/// depend on the number of threads.
pub(super) fn run(
    parts: &mut [(impl Part + Send, OptimumSearch)],
    base: u64,
    target: Option<u64>,
    control: &Control,
) -> Result<()> {
    // Small parts go first, so that one hard part does not keep the easy ones waiting.
    let mut parts: Vec<_> = parts.iter_mut().collect();
    parts.sort_by_key(|(_, search)| search.bound);
    loop {
        let value = base + parts.iter().map(|(_, search)| search.value).sum::<u64>();
        let bound = base + parts.iter().map(|(_, search)| search.bound).sum::<u64>();
        let components_left = parts.iter().filter(|(_, search)| search.is_open()).count();
        let progress = Progress { value: value.into(), bound: Some(bound.into()), components_left };
        control.update(|current| *current = Some(progress));
        let is_decided = target.is_some_and(|target| value >= target || bound < target);
        if components_left == 0 || is_decided || control.should_stop() {
            return Ok(());
        }
        let rounds = if target.is_some() { 1 } else { usize::MAX };
        let open = parts.iter_mut().filter(|(_, search)| search.is_open());
        let outcomes = threads::map(open, |(part, search)| advance(part, search, rounds, control));
        outcomes.into_iter().collect::<Result<()>>()?;
    }
}

fn advance(
    part: &impl Part,
    search: &mut OptimumSearch,
    rounds: usize,
    control: &Control,
) -> Result<()> {
    if control.should_stop() {
        return Ok(());
    }
    let Some(encoding) = part.encode() else {
        search.is_too_large = true;
        return Ok(());
    };
    for _ in 0..rounds {
        let before = [search.value, search.bound].map(i128::from);
        search.advance(&encoding, |model| part.value_of(model), control)?;
        control.report(before, [search.value, search.bound].map(i128::from));
        if !search.is_open() || control.should_stop() {
            break;
        }
    }
    Ok(())
}

/// A function that adds the statistics of these parts to a finding. It does not borrow the parts.
pub(super) fn statistics<P, K: Kind>(
    parts: &[(P, OptimumSearch)],
) -> impl FnOnce(Finding<K>) -> Finding<K> + use<P, K> {
    let total = |figure: fn(&OptimumSearch) -> u64| {
        parts.iter().map(|(_, search)| figure(search)).sum::<u64>()
    };
    let figures = [
        ("components", parts.len() as u64),
        ("components_open", total(|search| u64::from(search.value < search.bound))),
        ("components_too_large", total(|search| u64::from(search.is_too_large))),
        ("sat_calls", total(|search| search.questions)),
        ("refutations", total(|search| u64::from(search.refutation.is_some()))),
    ];
    move |finding| {
        figures.into_iter().fold(finding, |finding, (name, figure)| finding.with(name, figure))
    }
}
