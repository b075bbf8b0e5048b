//! What the types of `problem/` can do beyond what a proof needs. It is kept here, in the lowest layer above
//! the checker, so that whoever audits the checker need not read it.

mod answer;
mod choices;
mod dealing;
pub(crate) mod entries;
pub(crate) mod formula;
pub(crate) mod graph;
mod instance;
mod key_table;
pub(crate) mod names;
pub(crate) mod number;
pub(crate) mod numbering;
pub(crate) mod prefetch;
mod repeats;
pub(crate) mod stream;
pub(crate) mod variant;
