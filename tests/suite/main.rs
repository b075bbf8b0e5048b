//! The tests that use matchproof from outside, as a library and as a command. They form one
//! program, so that HiGHS is linked once.

mod architecture;
mod augment;
mod baselines;
#[cfg(unix)]
mod campaign;
mod canonical;
mod cardinality;
mod command;
mod common;
#[cfg(unix)]
mod docs;
mod draw;
mod every_spelling;
mod export;
#[cfg(feature = "sat")]
mod export_lrat;
mod export_proof;
mod export_proof_seeded;
mod forged_readings;
mod formats;
mod fuzz;
mod generate;
mod graph_input;
#[cfg(target_os = "linux")]
mod guest;
mod hierarchical;
mod huge_costs;
mod hunt;
mod hunt_search;
mod large_files;
mod library;
#[cfg(target_os = "linux")]
mod limits;
mod meant;
mod mincost;
mod mincost_dense;
mod mincost_input;
mod other_tools;
mod paper;
mod present_library;
mod presets;
mod problems;
mod programs;
mod real_data;
#[cfg(feature = "sat")]
mod reductions;
mod released;
mod report;
#[cfg(feature = "sat")]
mod sat;
mod saved_tables;
mod score;
mod slots;
mod source_code;
mod spacing;
mod specifications;
mod standalone;
mod stopping;
mod stored;
mod stream_input;
mod tampering;
mod temporal;
#[cfg(target_os = "linux")]
mod terminal;
mod verify;
#[cfg(unix)]
mod verify_with_veripb;
