//! Certificates: the evidence for a result's bound.

use serde::{Deserialize, Serialize};

use super::augment::PathProof;
use super::clausal::{PackingProof, StepsPart};
use super::mincost::{Duals, History};
use super::named::Named;
use super::names::Vertex;
use super::proof::CuttingPlanes;
use super::stream::TemporalVertex;

/// Every field that is present must be valid, and the best bound counts. With none, nothing is
/// proved.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    /// Temporal vertices of which every γ-edge holds one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bottom_vertices: Option<Named<TemporalVertex>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cutting_planes: Option<CuttingPlanes>,
    /// A Tutte–Berge set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tutte_berge: Option<Named<Vertex>>,
    /// For γ = 1: a Tutte–Berge set of the graph on the temporal vertices.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub temporal_barrier: Option<Named<TemporalVertex>>,
    /// Vertices, some of them twice, so that the ends of every edge are listed twice between them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fractional_cover: Option<Named<Vertex>>,
    /// With `tutte_berge`, for augmenting paths: what narrows the graph of that set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub paths: Option<PathProof>,
    /// Duals that bound the cost at one size.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub duals: Option<Duals>,
    /// Duals and matchings for every size.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub history: Option<History>,
    /// A level 0, 1 or 2 for each vertex and group of a hierarchy.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub levels: Option<Vec<u8>>,
    /// Refutations for the components of a link stream.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clausal_packing: Option<PackingProof>,
    /// Refutations of the step-indexed formulas of a graph's components.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clausal_steps: Option<Vec<StepsPart>>,
}

impl Certificate {
    /// The names of the fields that are present.
    pub fn kinds(&self) -> impl Iterator<Item = &'static str> {
        let Self {
            bottom_vertices,
            cutting_planes,
            tutte_berge,
            temporal_barrier,
            fractional_cover,
            paths,
            duals,
            history,
            levels,
            clausal_packing,
            clausal_steps,
        } = self;
        let fields = [
            ("bottom_vertices", bottom_vertices.is_some()),
            ("cutting_planes", cutting_planes.is_some()),
            ("tutte_berge", tutte_berge.is_some()),
            ("temporal_barrier", temporal_barrier.is_some()),
            ("fractional_cover", fractional_cover.is_some()),
            ("paths", paths.is_some()),
            ("duals", duals.is_some()),
            ("history", history.is_some()),
            ("levels", levels.is_some()),
            ("clausal_packing", clausal_packing.is_some()),
            ("clausal_steps", clausal_steps.is_some()),
        ];
        fields.into_iter().filter(|field| field.1).map(|field| field.0)
    }
}

impl From<CuttingPlanes> for Certificate {
    fn from(proof: CuttingPlanes) -> Self {
        Self { cutting_planes: Some(proof), ..Self::default() }
    }
}
