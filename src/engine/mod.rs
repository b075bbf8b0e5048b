//! Algorithms that several problems share: maximum matching (`blossom`), minimum-cost matching
//! (`weighted`), dense assignment, flows, and branch and cut on integer models. The outside MIP and SAT
//! solvers and the control of a run are here too.

pub(crate) mod assignment;
pub(crate) mod bits;
pub(crate) mod blossom;
pub(crate) mod branch_and_cut;
mod candidate_number;
pub(crate) mod circulation;
pub(crate) mod control;
pub(crate) mod flow;
#[cfg(feature = "mip")]
mod highs;
mod lp;
pub(crate) mod mip;
pub(crate) mod model;
pub(crate) mod random;
pub(crate) mod ratio;
mod relaxation;
mod renumber;
pub(crate) mod sat;
pub(crate) mod weighted;
