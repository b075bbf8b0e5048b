//! Clausal proofs, as data. `models/sat.md` defines what they mean. A proof holds no clause of the
//! formula that it refutes, only what the checker needs to build that formula.

use serde::{Deserialize, Serialize};

use super::names::Vertex;

/// A proof that no solution of a part is worth `at_least`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Refutation {
    pub at_least: u64,
    /// In the text format of LRAT.
    pub lrat: String,
}

/// A bound on a temporal matching.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PackingProof {
    /// Steps `[dropped, kept]`, in order.
    #[serde(default)]
    pub dominated: Vec<[u32; 2]>,
    #[serde(default)]
    pub parts: Vec<PackingPart>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PackingPart {
    /// The numbers of its γ-edges, in increasing order.
    pub variables: Vec<u32>,
    /// Slices and vertices, of which each of those γ-edges holds one.
    pub cover: Vec<(i64, Vertex)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub refutation: Option<Refutation>,
}

/// A bound on the augmenting paths in one connected component.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StepsPart {
    /// The number of the component's first vertex.
    pub component: Vertex,
    pub refutation: Refutation,
}
