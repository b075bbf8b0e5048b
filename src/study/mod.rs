//! What researchers do with solvers and results: compare, export, search, run in bulk, and draw.

mod chart;
pub(crate) mod crosscheck;
pub(crate) mod draw;
pub(crate) mod export;
pub(crate) mod hunt;
pub(crate) mod outside;
mod process;
pub(crate) mod score;
pub(crate) mod stored;
mod svg;
