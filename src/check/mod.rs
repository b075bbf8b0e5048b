//! The checker, which alone decides what is true.
//!
//! It imports `problem/` and nothing else, computes in integers that cannot overflow unnoticed, and
//! rebuilds every constraint from the instance. Where it repeats work of a solver, such as listing
//! γ-edges, it has its own code, so that one mistake cannot reach both.
#![forbid(unsafe_code)]

mod ancestors;
pub(crate) mod augment;
mod claims;
pub(crate) mod clausal;
pub(crate) mod cutting_planes;
pub(crate) mod hierarchical;
pub(crate) mod matching;
pub(crate) mod mincost;
pub(crate) mod rejection;
pub(crate) mod temporal;

use crate::problem::answer::Answer;
use crate::problem::certificate::Certificate;
use crate::problem::instance::{Data, Instance};
use crate::problem::mincost::Unit;
use crate::problem::number::Number;
use crate::problem::solution::Solution;
pub(crate) use claims::check_claims;
use rejection::Rejection;

/// How a solution stands to the size that a question asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sizing {
    Met,
    /// The solution does not have the size, and another may.
    Open,
    RuledOut,
}

/// What the checker has established.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    /// The value of the solution, which is valid.
    pub value: i128,
    /// No solution of the size has a better value.
    pub bound: Option<i128>,
    /// `None` if no size is asked for.
    pub sizing: Option<Sizing>,
    /// Set if the numbers are costs in this unit, of which less is better. Otherwise more is.
    pub unit: Option<Unit>,
    /// The optimum at each size.
    pub curve: Option<Vec<i128>>,
}

impl Facts {
    fn counting(value: i128, bound: Option<i128>) -> Self {
        Self { value, bound, ..Self::default() }
    }

    /// A value or a bound in the user's terms.
    pub fn number(&self, units: i128) -> Number {
        self.unit.unwrap_or_default().number(units)
    }
}

/// Checks a solution and a certificate against an instance.
pub(crate) fn establish(
    instance: &Instance,
    solution: &Solution,
    certificate: &Certificate,
) -> Result<Facts, Rejection> {
    match (&instance.data, solution) {
        (Data::Temporal(data), Solution::GammaEdges(chosen)) => {
            let facts = temporal::establish(data, chosen, certificate)?;
            let sizing = instance.parameters.at_least.map(|size| match i128::from(size) {
                size if facts.value >= size => Sizing::Met,
                size if facts.bound.is_some_and(|bound| bound < size) => Sizing::RuledOut,
                _ => Sizing::Open,
            });
            Ok(Facts { sizing, ..facts })
        }
        (Data::Cardinality(graph), Solution::Pairs(pairs)) => {
            matching::establish(graph, pairs, certificate)
        }
        (Data::Augment(data), Solution::Paths(paths)) => {
            augment::establish(data, paths, certificate)
        }
        (Data::Mincost(data), Solution::Pairs(pairs)) => {
            mincost::establish(data, pairs, certificate)
        }
        (Data::Hierarchical(data), Solution::Uses(uses)) => {
            hierarchical::establish(data, uses, certificate)
        }
        _ => Err(Rejection::OtherQuestion),
    }
}

/// Rejects a certificate with evidence of a kind that proves nothing in the problem at hand.
fn allow_only(certificate: &Certificate, kinds: &[&str]) -> Result<(), Rejection> {
    let foreign = certificate.kinds().find(|kind| !kinds.contains(kind));
    foreign.map_or(Ok(()), |kind| Err(Rejection::ForeignCertificate(kind)))
}

/// Confirms that the solution, value, bound and status of `answer` all follow from `instance`.
pub(crate) fn verify(instance: &Instance, answer: &Answer) -> Result<(), Rejection> {
    let record = &answer.0;
    if record.problem != instance.problem() || record.parameters != instance.parameters {
        return Err(Rejection::OtherQuestion);
    }
    check_claims(record, &establish(instance, &record.solution, &record.certificate)?)
}
