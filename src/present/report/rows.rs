//! The runs of a campaign as rows with named columns.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use super::names;
use crate::engine::ratio::Ratio;
use crate::lab::campaign::folder::Folder;
use crate::lab::campaign::record::{Claims, Outcome, Record, Run, Unchecked};
use crate::lab::outside::Fault;
use crate::problem::answer::Status;
use crate::problem::number::Number;
use crate::read::counted;
use crate::read::error::{Error, Result};
use crate::read::threads::{self, on_threads};

const RESULTS: [&str; 6] = ["status", "value", "bound", "ratio", "optimum", "seconds"];
const LATER: [&str; 3] = ["timing", "name", "family"];
const DETAILS: [&str; 11] = [
    "ratio_to_bound",
    "solver_bound",
    "input_size",
    "read_seconds",
    "check_seconds",
    "peak_bytes",
    "time_limit",
    "memory_limit",
    "version",
    "machine",
    "message",
];

/// How a run ended, from worst to best. Every format shows the three differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Failed,
    Unproved,
    Proved,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Failed => "failed",
            Self::Unproved => "unproved",
            Self::Proved => "proved",
        }
    }
}

pub(super) struct Row {
    pub record: Record,
    /// The same for runs on one instance with the same options.
    pub question: usize,
    /// The short name of its input, and the family of that.
    pub name: String,
    pub family: String,
    /// The optimum, if some run has proved it.
    pub optimum: Option<Number>,
    /// The best bound that any run has proved.
    pub best_bound: Option<Number>,
}

pub(super) struct Rows {
    pub suites: Vec<String>,
    pub all: Vec<Row>,
    /// Sentences on what the rows leave out, such as runs that are not done yet.
    pub gaps: Vec<String>,
}

impl Row {
    pub fn run(&self) -> &Run {
        &self.record.run
    }

    pub fn claims(&self) -> Option<&Claims> {
        self.record.solved().map(|solved| &solved.claims)
    }

    pub fn kind(&self) -> Kind {
        match self.claims() {
            Some(claims) if claims.is_proved() => Kind::Proved,
            _ if self.record.failure().is_some() => Kind::Failed,
            _ => Kind::Unproved,
        }
    }

    /// The name of its series or its summary, by the text in `column`. Values that nothing has checked
    /// are never mixed with the others.
    pub fn label(&self, column: &str) -> String {
        let mark = self.record.unchecked().map_or("", |_| " (unchecked)");
        self.cell(column).unwrap_or_default() + mark
    }

    /// Turns an unchecked value that no solution can have into a failure.
    fn refute_value(&mut self, is_infeasible: bool) {
        let Some(Unchecked { value, parameters, .. }) = self.record.unchecked() else { return };
        let proof = match self.best_bound {
            _ if is_infeasible => "another run has proved that there is no solution".to_owned(),
            Some(bound) if parameters.is_better(self.run().problem, *value, bound) => {
                format!("it beats the proved bound {bound}")
            }
            _ => return,
        };
        let cause = format!("it printed the unchecked value {value}, and {proof}");
        self.record.outcome = Outcome::Failed(Fault::InvalidSolution.because(cause));
    }

    pub fn ratio(&self) -> Option<Ratio> {
        Ratio::of(self.record.value()?, self.optimum?)
    }

    /// The value over the best bound. The ratio to the optimum is at least as close to 1.
    pub fn ratio_to_bound(&self) -> Option<Ratio> {
        Ratio::of(self.record.value()?, self.best_bound?)
    }

    /// Whether it says nothing of its method, because the input could not be read or was refused.
    pub fn is_refused(&self) -> bool {
        self.record.failure().is_some_and(|failure| failure.fault == Fault::BadInput)
    }

    /// Whether the optimum is 0. The ratio 0 / 0 is 1 by convention, but it belongs in no mean and no plot.
    pub fn is_empty_case(&self) -> bool {
        self.best_bound.is_some_and(|bound| bound == 0.into())
    }

    /// Whether it has reached the optimum, by its own word or by another run's proof.
    pub fn is_optimal(&self) -> bool {
        self.claims()
            .is_some_and(|claims| claims.is_proved() || claims.status == Status::SolverOptimal)
            || self.ratio() == Some(Ratio::ONE)
    }

    /// The time of the method, as the column `timing` describes it.
    pub fn seconds(&self) -> f64 {
        self.record.time().0
    }

    /// The text in a column, or `None` if the run has nothing there.
    pub fn cell(&self, column: &str) -> Option<String> {
        fn shown(value: Option<impl ToString>) -> Option<String> {
            value.map(|value| value.to_string())
        }
        let record = &self.record;
        let run = self.run();
        let solved = record.solved();
        match column {
            "problem" => shown(Some(run.named())),
            "input" => Some(run.input()),
            "method" => Some(run.method.clone()),
            "name" => Some(self.name.clone()),
            "family" => Some(self.family.clone()),
            "seed" => shown(Some(run.seed)),
            "status" => Some(record.status()),
            "value" => shown(record.value()),
            "bound" => shown(self.claims()?.bound),
            "solver_bound" => shown(self.claims()?.solver_bound),
            "optimum" => shown(self.optimum),
            "ratio" => shown(self.ratio().map(Ratio::to_f64)),
            "ratio_to_bound" => shown(self.ratio_to_bound().map(Ratio::to_f64)),
            "seconds" => Some(format!("{:.6}", self.seconds())),
            "timing" => shown(Some(record.time().1)),
            "read_seconds" => Some(format!("{:.6}", solved?.seconds.read)),
            "check_seconds" => Some(format!("{:.6}", solved?.seconds.check)),
            "input_size" => shown(
                solved
                    .map(|solved| solved.size)
                    .or(record.unchecked().map(|unchecked| unchecked.size)),
            ),
            "peak_bytes" => shown(solved?.peak_bytes),
            "time_limit" => shown(record.limits.seconds),
            "memory_limit" => shown(record.limits.bytes),
            "version" => Some(record.version.clone()),
            "machine" => Some(record.machine.clone()),
            "message" => Some(record.failure()?.message.clone()),
            "generate.family" => Some(run.generator.as_ref()?.family.clone()),
            "generate.seed" => shown(Some(run.generator.as_ref()?.seed)),
            _ => match column.split_once('.') {
                Some(("generate", name)) => run.generator.as_ref()?.options.get(name).cloned(),
                Some(("stats", name)) => solved?
                    .stats
                    .get(name)
                    .map(|stat| stat.as_str().map_or_else(|| stat.to_string(), String::from)),
                Some(("option", name)) => run.options.get(name).cloned(),
                _ => run.options.get(column).cloned(),
            },
        }
    }

    /// A column as a number, or the quotient `a/b` of two. A duration counts in seconds.
    pub fn number(&self, column: &str) -> Option<f64> {
        match column.split_once('/') {
            Some((above, below)) => Some(self.number(above)? / self.number(below)?)
                .filter(|quotient| quotient.is_finite()),
            None if column.starts_with("ratio") && self.is_empty_case() => None,
            None => as_number(&self.cell(column)?),
        }
    }
}

pub(super) fn as_number(cell: &str) -> Option<f64> {
    let duration = || crate::read::time::parse_duration(cell).ok().map(Number::to_f64);
    cell.parse().ok().filter(|number: &f64| number.is_finite()).or_else(duration)
}

/// Splits `rows` by `key`, in the order in which the keys first come.
pub(super) fn grouped<'a, K: Clone + Eq + std::hash::Hash>(
    rows: impl IntoIterator<Item = &'a Row>,
    key: impl Fn(&'a Row) -> K,
) -> Vec<(K, Vec<&'a Row>)> {
    let (mut places, mut groups) = (HashMap::new(), Vec::new());
    for row in rows {
        let place = *places.entry(key(row)).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(row);
    }
    groups
}

impl Rows {
    /// The rows are in the order of the suites, whatever the order in which the runs were done.
    pub fn load(folder: &Folder) -> Result<Self> {
        let (suites, planned) = folder.plans()?;
        let keys = folder.keys();
        let read = |key: &String| {
            Ok(folder
                .record(key)
                .map_err(|error| Error::input(format!("{error}; bench does that run again")))?
                .map(|record| (key.clone(), record)))
        };
        let records = on_threads(None, || Ok(threads::map(&keys, read)))?;
        let records: HashMap<String, Record> =
            records.into_iter().filter_map(Result::transpose).collect::<Result<_>>()?;
        // A folder without a plan shows all its records.
        let planned = if suites.is_empty() {
            keys.iter().filter_map(|key| Some(records.get(key)?.run.clone())).collect()
        } else {
            planned
        };

        let mut all = Vec::new();
        let mut questions = HashMap::new();
        let mut seen = HashSet::new();
        let mut missing = 0;
        for (key, run) in planned.into_iter().map(|run| (run.key(), run)) {
            // Two files with the same content share a key and a record, but each gets its own row.
            if seen.insert((key.clone(), run.describe())) {
                let next = questions.len();
                let question = *questions.entry(run.question()).or_insert(next);
                missing += usize::from(!records.contains_key(&key));
                all.extend(records.get(&key).map(|record| Row {
                    record: Record { run, ..record.clone() },
                    question,
                    name: String::new(),
                    family: String::new(),
                    optimum: None,
                    best_bound: None,
                }));
            }
        }
        let runs: Vec<&Run> = all.iter().map(Row::run).collect();
        let (names, families) =
            (names::short_names(&runs), runs.into_iter().map(names::family).collect::<Vec<_>>());
        for ((row, name), family) in all.iter_mut().zip(names).zip(families) {
            (row.name, row.family) = (name, family);
        }
        // For each question, the best value and the best bound.
        let mut known: Vec<[Option<Number>; 2]> = vec![[None; 2]; questions.len()];
        for (row, claims) in all.iter().filter_map(|row| Some((row, row.claims()?))) {
            let [value, bound] = &mut known[row.question];
            let is_better = |one, other| claims.parameters.is_better(row.run().problem, one, other);
            *value =
                claims.value.filter(|&new| value.is_none_or(|old| is_better(new, old))).or(*value);
            *bound =
                claims.bound.filter(|&new| bound.is_none_or(|old| is_better(old, new))).or(*bound);
        }
        let is_infeasible =
            |row: &&Row| row.claims().is_some_and(|claims| claims.status == Status::Infeasible);
        let infeasible: HashSet<usize> =
            all.iter().filter(is_infeasible).map(|row| row.question).collect();
        for row in &mut all {
            let [value, bound] = known[row.question];
            // One run's solution and another run's bound prove the optimum together.
            row.optimum = bound.filter(|_| value == bound);
            row.best_bound = bound;
            row.refute_value(infeasible.contains(&row.question));
        }
        let used: HashSet<String> = seen.into_iter().map(|(key, _)| key).collect();
        let unused = keys.iter().filter(|key| !used.contains(*key)).count();
        let gaps = [
            (missing, "run", "of the suite not done yet"),
            (
                unused,
                "record",
                "of earlier versions of the suite, its inputs or its programs left out",
            ),
        ];
        let gaps = gaps
            .into_iter()
            .filter(|&(count, ..)| count > 0)
            .map(|(count, thing, what)| format!("{} {what}", counted(count, thing)));
        Ok(Self { suites, all, gaps: gaps.collect() })
    }

    /// The columns of the options. One that has the name of another column goes by `option.NAME`.
    pub fn options(&self) -> Vec<String> {
        let names: BTreeSet<&String> =
            self.all.iter().flat_map(|row| row.run().options.keys()).collect();
        let is_taken = |name: &str| RESULTS.contains(&name) || DETAILS.contains(&name);
        names
            .into_iter()
            .map(|name| if is_taken(name) { format!("option.{name}") } else { name.clone() })
            .collect()
    }

    /// The columns of the generators' options.
    pub fn generator_options(&self) -> Vec<String> {
        let names: BTreeSet<&String> = self
            .all
            .iter()
            .flat_map(|row| &row.run().generator)
            .flat_map(|generator| generator.options.keys())
            .collect();
        names
            .into_iter()
            .filter(|name| *name != "problem")
            .map(|name| format!("generate.{name}"))
            .collect()
    }

    pub fn columns(&self, has_details: bool) -> Vec<String> {
        let mut columns: Vec<String> =
            ["problem", "input", "method", "seed"].map(String::from).into();
        columns.extend(self.options().into_iter().chain(RESULTS.map(String::from)));
        if has_details {
            let stats = self
                .all
                .iter()
                .filter_map(|row| row.record.solved())
                .flat_map(|solved| solved.stats.keys());
            columns.extend(
                DETAILS
                    .into_iter()
                    .chain(["generate.family", "generate.seed"])
                    .map(String::from)
                    .chain(self.generator_options()),
            );
            columns.extend(
                stats.collect::<BTreeSet<_>>().into_iter().map(|name| format!("stats.{name}")),
            );
        }
        // These come last, and only where they apply, so a campaign of release 0.1 keeps its very columns.
        let has = |field: fn(&Run) -> bool| self.all.iter().any(|row| field(row.run()));
        let applies = [
            has(|run| run.program_files.is_some()),
            has(|run| run.name.is_some()),
            has(|run| run.family.is_some()),
        ];
        columns.extend(
            LATER
                .into_iter()
                .zip(applies)
                .filter(|&(_, applies)| applies)
                .map(|(name, _)| name.to_owned()),
        );
        columns
    }

    /// Whether any run is one of an outside program, so that times may cover different things.
    pub fn has_programs(&self) -> bool {
        self.all.iter().any(|row| row.run().command.is_some())
    }

    /// Fails unless `column`, or each side of a quotient, exists.
    pub fn require(&self, column: &str) -> Result<()> {
        let mut known = self.columns(true);
        known.retain(|name| !LATER.contains(&&**name));
        known.extend(LATER.map(String::from));
        match column.split('/').find(|part| !known.iter().any(|name| name == part)) {
            Some(part) => Err(Error::input(format!(
                "there is no column {part:?}; the columns are {}",
                known.join(", ")
            ))),
            None => Ok(()),
        }
    }

    /// Keeps the rows in which `column` matches the glob `pattern`, or one of several with commas between.
    pub fn keep(&mut self, column: &str, pattern: &str) -> Result<()> {
        self.require(column)?;
        let patterns: Vec<_> =
            pattern.split(',').filter_map(|part| glob::Pattern::new(part).ok()).collect();
        self.all.retain(|row| {
            row.cell(column).is_some_and(|cell| {
                cell == pattern || patterns.iter().any(|pattern| pattern.matches(&cell))
            })
        });
        if self.all.is_empty() {
            Err(Error::input(format!("no run has {column}={pattern}")))
        } else {
            Ok(())
        }
    }
}
