//! What researchers do with solvers and results: compare, export, search, run in bulk, and draw.

pub(crate) mod campaign;
mod chart;
pub(crate) mod crosscheck;
pub(crate) mod draw;
pub(crate) mod export;
pub(crate) mod files;
pub(crate) mod hunt;
pub(crate) mod outside;
mod process;
pub(crate) mod report;
pub(crate) mod score;
pub(crate) mod stored;
mod svg;
