//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use super::families::ChosenFamily;
use super::flags::{Flags, TABLES, problem};
use super::present_flags::{
    MODEL_FORMATS, PICTURE_FORMATS, PROOF_FORMATS, PlotFlags, REPORT_FORMATS, TableFlags,
    ViewFlags, one_of,
};
use super::program_flags::ProgramFlags;
use crate::engine::ratio::Ratio;
use crate::export::convert::InstanceFormat;
use crate::export::program::ModelFormat;
use crate::export::proof::ProofFormat;
use crate::lab::campaign::runner::WORKER;
use crate::lab::campaign::schedule::Shard;
use crate::lab::campaign::values::parse_memory;
use crate::present::draw::PictureFormat;
use crate::present::report::ReportFormat;
use crate::problem::number::Number;
use crate::read::ProblemName;
use crate::read::time::parse_duration;

/// Solves matching problems exactly, and proves its answers: maximum matching, maximum weight matching,
/// assignment, minimum-cost matching, b-matching, temporal matching and more.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 done; 1 a claim failed; 2 bad usage or input; 3 a fault of matchproof's own."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Solve one instance, check the answer, and print a short summary
    #[command(
        after_help = "Example:\n  matchproof solve temporal contacts.csv --delta 5m --gamma 2 -o result.json"
    )]
    Solve(Solve),
    /// Check a stored result, or a campaign's folder, against its input files, with no solver
    #[command(after_help = "Example:\n  matchproof verify result.json --input moved/contacts.csv")]
    Verify(Verify),
    /// Write an instance as it was read: in canonical JSON, or as a graph for another program
    #[command(
        after_help = "Example:\n  matchproof convert mincost costs.csv --to dimacs -o graph.dimacs --names names.csv"
    )]
    Convert(Convert),
    /// Check a solution from a file or a program, and give its ratio to the proved optimum
    #[command(
        after_help = "Example:\n  matchproof score cardinality graph.txt --solution mine.csv\n  matchproof score cardinality graph.txt --command './match {instance.metis}' --answer mates"
    )]
    Score(Score),
    /// Search for a small instance on which a method does worst
    #[command(
        after_help = "Example:\n  matchproof hunt temporal --command 'python3 mine.py {instance}' --claim 1/2 -o worst.json\n  geng -c 8 | matchproof hunt cardinality --worker 'python3 mine.py' --from -"
    )]
    Hunt(Hunt),
    /// Write a seeded instance
    #[command(after_help = "Example:\n  matchproof generate slots --seed 7 -o board.csv")]
    Generate(Generate),
    /// Write a smaller, equivalent temporal instance
    #[command(
        after_help = "Example:\n  matchproof kernel contacts.csv --delta 5m --gamma 2 -o kernel.json"
    )]
    Kernel(Kernel),
    /// Compare a SAT solver's verdict on a formula with the optima of both hardness reductions
    #[command(after_help = "Example:\n  matchproof crosscheck formula.cnf --time-limit 60")]
    Crosscheck(Crosscheck),
    /// Write an instance's integer program, for another solver
    #[command(after_help = "Example:\n  matchproof export mincost graph.txt --to lp -o model.lp")]
    Export(Export),
    /// Write a result's model and its proof for another checker; -o STEM names the two files
    #[command(
        after_help = "Example:\n  matchproof export-proof result.json -o proof && veripb proof.opb proof.pbp"
    )]
    ExportProof(ExportProof),
    /// Run a campaign; running it again resumes
    #[command(after_help = "Example:\n  matchproof bench suite.toml --out campaign --jobs 4")]
    Bench(Bench),
    #[command(name = WORKER, hide = true)]
    BenchRun,
    /// Write tables and plots from a campaign
    #[command(after_help = "Example:\n  matchproof report campaign --to html -o report.html")]
    Report(Report),
    /// Draw a result, or a heuristic's solution beside the optimum, as SVG, TikZ or PDF
    #[command(
        after_help = "Example:\n  matchproof draw result.json --window 100:140 -o picture.svg"
    )]
    Draw(Draw),
    /// List every problem's methods, with what each guarantees
    #[command(after_help = "Example:\n  matchproof methods temporal")]
    Methods(Methods),
    /// Write the script that completes commands and flags in a shell
    #[command(
        after_help = "Example:\n  matchproof completions bash -o ~/.local/share/bash-completion/completions/matchproof"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Common {
    /// Write the result to this file
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Print the machine-readable form in place of the summary
    #[arg(long, global = true)]
    pub json: bool,
    /// Print no summary, notes or progress
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

#[derive(Args)]
pub(super) struct Solve {
    /// The problem to solve
    #[arg(value_parser = problem())]
    pub problem: ProblemName,
    /// The instance, plain or compressed; - is standard input
    pub file: PathBuf,
    /// One of those that `methods` lists
    #[arg(long, default_value = "exact")]
    pub method: String,
    /// Put the instance into the result, so that verify and draw need no other file
    #[arg(long)]
    pub embed: bool,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Flags,
}

#[derive(Args)]
pub(super) struct Convert {
    /// The problem of the instance
    #[arg(value_parser = problem())]
    pub problem: ProblemName,
    /// The instance, plain or compressed; - is standard input
    pub file: PathBuf,
    /// json, dimacs, metis, edges or matrix-market [default: that of the name after -o, or json]
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<InstanceFormat>,
    /// Also write which number each vertex has, as CSV
    #[arg(long, value_name = "FILE")]
    pub names: Option<PathBuf>,
    #[command(flatten)]
    pub solving: Solving,
    #[command(flatten)]
    pub reading: Flags,
}

/// The flags of `solve` that do not shape the instance. `convert` takes them, so that one word can be
/// swapped for the other in a command.
#[derive(Args)]
pub(super) struct Solving {
    #[arg(long, hide = true)]
    method: Option<String>,
    #[arg(long, hide = true)]
    embed: bool,
    #[arg(long, hide = true)]
    seed: Option<u64>,
    #[arg(long, hide = true, value_parser = seconds)]
    time_limit: Option<Duration>,
    #[arg(long, hide = true)]
    pub threads: Option<NonZeroUsize>,
}

impl Solving {
    pub fn is_given(&self) -> bool {
        let Self { method, embed, seed, time_limit, threads } = self;
        method.is_some() || *embed || seed.is_some() || time_limit.is_some() || threads.is_some()
    }
}

#[derive(Args)]
pub(super) struct Stored {
    /// A result of `solve`; - is standard input
    pub result: PathBuf,
    /// An input, if it has moved or came from standard input
    #[arg(long, value_name = "FILE")]
    pub input: Vec<PathBuf>,
}

#[derive(Args)]
pub(super) struct Verify {
    #[command(flatten)]
    pub stored: Stored,
    /// Give up after this long, with exit status 2 and no verdict
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Also have this checker, from the PATH, confirm the value and the bound
    #[arg(long, value_name = "CHECKER", value_parser = ["veripb"])]
    pub with: Option<String>,
}

impl Stored {
    pub fn files(&self) -> Vec<&Path> {
        self.input.iter().chain([&self.result]).map(AsRef::as_ref).collect()
    }
}

#[derive(Args)]
#[command(group(clap::ArgGroup::new("subject").required(true)))]
pub(super) struct Score {
    /// The problem of the instance
    #[arg(value_parser = problem())]
    pub problem: ProblemName,
    /// The instance, plain or compressed; - is standard input
    pub file: PathBuf,
    /// A JSON list, a result, or a table with one entry a row; - is standard input
    #[arg(long, group = "subject", value_name = "FILE")]
    pub solution: Option<PathBuf>,
    #[command(flatten)]
    pub program: ProgramFlags,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Flags,
}

#[derive(Args)]
#[command(group(clap::ArgGroup::new("subject").required(true)))]
#[command(mut_arg("time_limit", |flag| flag.help("Search for this long")))]
#[command(mut_args(|flag| {
    let reads = ["format", "initial", "groups", "delta", "at_least", "curve", "digits"].contains(&flag.get_id().as_str());
    let is_tabular = flag.get_help_heading() == Some(TABLES);
    flag.hide(reads || is_tabular)
}))]
pub(super) struct Hunt {
    /// The problem to search in
    #[arg(value_parser = problem())]
    pub problem: ProblemName,
    /// One of those that `methods` lists
    #[arg(long, group = "subject")]
    pub method: Option<String>,
    #[command(flatten)]
    pub program: ProgramFlags,
    /// The most vertices in an instance; with a range such as 4..12, each size in turn [default: 8]
    #[arg(long, value_name = "N|A..B", value_parser = sizes)]
    pub vertices: Option<(Option<u32>, u32)>,
    /// Try the graphs of this graph6 or sparse6 stream, and no others; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "vertices")]
    pub from: Option<PathBuf>,
    /// For a randomised heuristic: judge the mean of so many seeds
    #[arg(long, default_value_t = 1, value_name = "N")]
    pub repeats: u64,
    /// Stop with exit status 1 at a ratio further from 1 than this, such as 0.5 or 2/3
    #[arg(long, value_name = "RATIO")]
    pub claim: Option<Ratio>,
    /// The instances to try, besides shrinking [default with no time limit: 100000, or 400 for a command]
    #[arg(long, visible_alias = "calls", value_name = "N")]
    pub instances: Option<u64>,
    /// A program that takes longer on one instance has hung [default: 5, or the time limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub call_limit: Option<Duration>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Flags,
}

#[derive(Args)]
pub(super) struct Bench {
    /// The suite, as TOML
    pub suite: PathBuf,
    /// The campaign's folder
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// The runs at one time
    #[arg(long, short, default_value = "1", value_name = "N")]
    pub jobs: NonZeroUsize,
    /// Do only the Ith of N shares of the runs, with I from 1
    #[arg(long, default_value = "1/1", value_name = "I/N")]
    pub shard: Shard,
    /// List what is to do, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Also do again the runs that failed
    #[arg(long)]
    pub retry_failed: bool,
    /// The time for each run, in place of the suite's
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// The memory for each run, such as 4G, in place of the suite's
    #[arg(long, value_name = "SIZE", value_parser = parse_memory)]
    pub memory_limit: Option<u64>,
    /// The threads of each run [default: the suite's, or the cores over the jobs]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

#[derive(Args)]
pub(super) struct Report {
    /// The campaign's folder
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// The format to write [default: by the ending of the file after -o, or else md]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(REPORT_FORMATS))]
    pub to: Option<ReportFormat>,
    /// Keep only these runs, as in method=exact,greedy or input='*.gz'
    #[arg(long = "where", value_name = "COLUMN=VALUES", value_parser = filter)]
    pub filters: Vec<(String, String)>,
    /// In csv and json, add the columns for statistics, memory, limits and machine
    #[arg(long)]
    pub details: bool,
    #[command(flatten)]
    pub tables: TableFlags,
    #[command(flatten)]
    pub plot: PlotFlags,
}

#[derive(Args)]
#[command(mut_arg("result", |file| {
    file.value_name("FILE").help("What solve, score or hunt has written with -o, or an instance; - is standard input")
}))]
pub(super) struct Draw {
    #[command(flatten)]
    pub stored: Stored,
    /// Show this solution beside the optimum
    #[arg(long, value_name = "FILE")]
    pub solution: Option<PathBuf>,
    /// The problem of an instance whose file names none [default: cardinality]
    #[arg(long, value_parser = problem(), hide_possible_values = true)]
    pub problem: Option<ProblemName>,
    /// The format of the picture [default: by the ending of the file after -o, or else svg]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(PICTURE_FORMATS))]
    pub to: Option<PictureFormat>,
    #[command(flatten)]
    pub view: ViewFlags,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Flags,
}

#[derive(Args)]
pub(super) struct Crosscheck {
    /// The formula, as DIMACS CNF; - is standard input
    pub formula: PathBuf,
    /// The most edges in a path of the reduction to augment: odd, and at least 5
    #[arg(short, default_value_t = 5, value_name = "K")]
    pub k: u64,
    /// The slices in a γ-edge of the reduction to temporal: at least 2
    #[arg(long, default_value_t = 2, value_name = "G")]
    pub gamma: u64,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
#[command(mut_arg("at_least", |flag| {
    let any = flag.value_parser(clap::value_parser!(Number)).allow_negative_numbers(true);
    any.help("Add the constraint that the value is at least K").help_heading(None)
}))]
pub(super) struct Export {
    /// The problem of the instance
    #[arg(value_parser = problem())]
    pub problem: ProblemName,
    /// The instance, plain or compressed; - is standard input
    pub file: PathBuf,
    /// The format to write; cnf needs --at-least or --at-most
    #[arg(long, value_name = "FORMAT", value_parser = one_of(MODEL_FORMATS))]
    pub to: ModelFormat,
    /// Add the constraint that the value is at most C
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    pub at_most: Option<Number>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Flags,
}

#[derive(Args)]
pub(super) struct ExportProof {
    #[command(flatten)]
    pub stored: Stored,
    /// The checker that the proof is for
    #[arg(long, value_name = "FORMAT", default_value = "veripb", value_parser = one_of(PROOF_FORMATS))]
    pub to: ProofFormat,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub(super) struct Generate {
    #[command(subcommand)]
    pub family: ChosenFamily,
    /// One seed gives one instance, on every machine
    #[arg(long, global = true, default_value_t = 0, value_name = "N")]
    pub seed: u64,
}

#[derive(Args)]
pub(super) struct Kernel {
    /// The link stream, plain or compressed; - is standard input
    pub stream: PathBuf,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub reading: Flags,
}

#[derive(Args)]
pub(super) struct Methods {
    /// List only this problem's methods
    #[arg(value_parser = problem())]
    pub problem: Option<ProblemName>,
}

#[derive(Args)]
pub(super) struct Limits {
    /// Without a time limit, one seed gives one solution
    #[arg(long, default_value_t = 0, value_name = "N")]
    pub seed: u64,
    /// Stop after this long, reading included, with the best so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

fn filter(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(column, values)| (column.into(), values.into()))
        .ok_or("give COLUMN=VALUES, such as method=exact")
}

/// The least size, if it is a range, and the largest.
fn sizes(text: &str) -> Result<(Option<u32>, u32), &'static str> {
    let number = |text: &str| text.parse().map_err(|_| "give a number, or a range such as 4..12");
    match text.split_once("..") {
        Some((fewest, most)) => Ok((Some(number(fewest)?), number(most.trim_start_matches('='))?)),
        None => Ok((None, number(text)?)),
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().or_else(|_| parse_duration(text).map(Number::to_f64));
    match seconds {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("give a number of seconds that is not negative".to_owned()),
    }
}
