//! What researchers do with solvers and results: compare, export, search, run in bulk, and draw.

pub(crate) mod crosscheck;
pub(crate) mod export;
pub(crate) mod stored;
