//! What a result says, field by field and in its stored shape.

use serde::Serialize;

use super::entries::Entry;
use crate::problem::answer::{Answer, Record, Seconds, Stats, Status};
use crate::problem::kind::{AnyEvidence, Data, Problem};
use crate::problem::number::Number;
use crate::problem::parameters::Parameters;

impl Answer {
    /// Whether it claims more than a solution: a bound, or that there is no solution.
    pub(crate) fn claims_a_bound(&self) -> bool {
        self.bound().is_some() || self.status() == Status::Infeasible
    }

    /// The result in the shape in which it is stored. The digest of a large instance can take as long as
    /// solving it, so it is computed only when this is serialised.
    pub(crate) fn stored(&self) -> impl Serialize {
        fn has_no_digest(answer: &&Answer) -> bool {
            answer.instance_sha256().is_none()
        }
        fn digest<S: serde::Serializer>(answer: &&Answer, sink: S) -> Result<S::Ok, S::Error> {
            answer.instance_sha256().serialize(sink)
        }
        #[derive(Serialize)]
        struct Stored<'a> {
            #[serde(flatten)]
            record: &'a Record,
            #[serde(skip_serializing_if = "has_no_digest", serialize_with = "digest")]
            instance_sha256: &'a Answer,
            #[serde(flatten)]
            evidence: &'a AnyEvidence,
            #[serde(skip_serializing_if = "Option::is_none")]
            instance: Option<&'a Data>,
            stats: &'a Stats,
            seconds: Seconds,
        }
        let (Self { record, evidence, stats, seconds, .. }, instance) = (self, self.embedded());
        let instance = instance.map(|data| &**data);
        Stored { record, instance_sha256: self, evidence, instance, stats, seconds: *seconds }
    }

    /// The problem that was solved.
    pub fn problem(&self) -> Problem {
        self.record.problem
    }

    /// The parameters of the instance that was solved.
    pub fn parameters(&self) -> &Parameters {
        &self.record.parameters
    }

    /// What the result claims.
    pub fn status(&self) -> Status {
        self.record.status
    }

    /// The value of the solution, or `None` if there is no solution of the size asked for.
    pub fn value(&self) -> Option<Number> {
        self.record.value
    }

    /// The bound on the optimum that the certificate proves, if it proves one.
    pub fn bound(&self) -> Option<Number> {
        self.record.bound
    }

    /// A bound that a solver reports and that nothing has checked.
    pub fn solver_bound(&self) -> Option<Number> {
        self.record.solver_bound
    }

    /// The seconds that the method took, without reading and checking. Nothing has checked them.
    pub fn solving_seconds(&self) -> f64 {
        self.seconds.solve
    }

    /// `mincost` with `curve`: the optimal cost at size 0, 1, 2, and so on.
    pub fn curve(&self) -> Option<&[Number]> {
        self.record.curve.as_deref()
    }

    /// The entries of the solution.
    pub fn solution(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        let solution = self.evidence.solution();
        (0..solution.len()).map(|index| solution.entry(index))
    }
}
