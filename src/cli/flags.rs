//! The flags that say how to read an instance, which several commands share.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{BoolishValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::detect::Dialect;
use crate::detect::ReadOptions;
use crate::lab::read_options::{DATE_ORDERS, parse_mark};
use crate::present::terms::description;
use crate::problem::hierarchical::Count;
use crate::problem::mincost::Size;
use crate::problem::number::Number;
use crate::problem::parameters::Parameters;
use crate::read::ProblemName;
use crate::read::reading::Zeros;
use crate::read::time::parse_duration;

/// The heading of the flags that say how a file is written.
pub(super) const TABLES: &str = "Tables";

#[derive(Args)]
pub(super) struct Flags {
    /// The format of the file, such as edges, matrix or dimacs [default: detected]
    #[arg(long)]
    format: Option<String>,
    /// The rows and the columns of a matrix, or the two columns of vertices in a table, are different sets
    #[arg(long, help_heading = "Graphs")]
    bipartite: bool,
    /// What a zero in a matrix means: edge or no-edge [default: edge where the numbers are costs]
    #[arg(long, value_name = "MEANING", help_heading = "Graphs")]
    zeros: Option<Zeros>,
    /// The most edges in an augmenting path, which is odd [default for slots: 3]
    #[arg(short, value_name = "K", help_heading = "Graphs")]
    k: Option<u64>,
    /// augment: the matching to start from, as an edge list
    #[arg(long, value_name = "FILE", help_heading = "Graphs")]
    initial: Option<PathBuf>,
    /// The edges in the matching: max, perfect, any or a number [default: max]
    #[arg(long, help_heading = "Mincost")]
    size: Option<Size>,
    /// Maximise the total instead; with --size any that is a maximum weight matching
    #[arg(long, help_heading = "Mincost")]
    maximize: bool,
    /// Also give the optimal cost at every size
    #[arg(long, help_heading = "Mincost")]
    curve: bool,
    /// The decimals of a distance in a table of points [default: 6]
    #[arg(long, value_name = "N", help_heading = "Mincost")]
    digits: Option<u32>,
    /// The table of name, parent and bound, for vertices and groups
    #[arg(long, value_name = "FILE", help_heading = "Hierarchical")]
    groups: Option<PathBuf>,
    /// The bound of a vertex that has none of its own [default: 1]
    #[arg(long, value_name = "B", help_heading = "Hierarchical")]
    bound: Option<u64>,
    /// The capacity of every edge [default: its number, or 1]
    #[arg(long, value_name = "C", help_heading = "Hierarchical")]
    capacity: Option<u64>,
    /// Maximise the edges' weights, and not their number
    #[arg(long, help_heading = "Hierarchical")]
    weighted: bool,
    /// What a group's bound counts: degree, or crossing for the edges that leave it [default: degree]
    #[arg(long, help_heading = "Hierarchical")]
    count: Option<Count>,
    /// The consecutive slices in a γ-edge
    #[arg(long, value_name = "G", help_heading = "Temporal")]
    gamma: Option<u64>,
    /// γ-edges with a common vertex start at least so many slices apart [default: γ]
    #[arg(long, value_name = "D", help_heading = "Temporal")]
    spacing: Option<u64>,
    /// The length of a slice: in the file's unit, or such as 5m or 3.5d for seconds [default: 1]
    #[arg(long, value_name = "D", value_parser = parse_duration, help_heading = "Temporal")]
    delta: Option<Number>,
    /// Ask only whether K γ-edges can be matched
    #[arg(long, value_name = "K", value_parser = |text: &str| text.parse::<u64>().map(|size| Number::new(size.into(), 0)), help_heading = "Temporal")]
    pub at_least: Option<Number>,
    /// The fields by position: t,u,v, start,end,u,v or u,v,t,duration in a stream, _,u,v,number in an edge list [default: from the header or the data]
    #[arg(long, help_heading = TABLES)]
    columns: Option<String>,
    /// Whether the first row is a header: yes or no [default: detected]
    #[arg(long, value_name = "ANSWER", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = TABLES)]
    header: Option<bool>,
    /// The lines above the table [default: detected]
    #[arg(long, value_name = "N", help_heading = TABLES)]
    skip_rows: Option<usize>,
    /// The mark between fields, or tab or space [default: detected]
    #[arg(long, value_name = "MARK", value_parser = parse_mark, help_heading = TABLES)]
    separator: Option<char>,
    /// The decimal mark: point or comma [default: detected]
    #[arg(long, value_name = "MARK", value_parser = parse_mark, help_heading = TABLES)]
    decimal: Option<char>,
    /// The order of day, month and year, or serial for a spreadsheet's count of days [default: detected]
    #[arg(long, value_name = "ORDER", value_parser = DATE_ORDERS, help_heading = TABLES)]
    dates: Option<String>,
    /// The code page of a file that is not Unicode, such as gbk [default: windows-1252]
    #[arg(long, value_name = "NAME", help_heading = TABLES)]
    encoding: Option<String>,
}

impl Flags {
    /// The options for a problem as the user has named it.
    pub fn options_for(&self, problem: ProblemName) -> ReadOptions {
        ReadOptions { preset: problem.preset(), ..self.options() }
    }

    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            parameters: Parameters {
                gamma: self.gamma,
                spacing: self.spacing,
                delta: self.delta,
                at_least: self.at_least.and_then(|size| size.to_integer()?.try_into().ok()),
                k: self.k,
                bipartite: self.bipartite,
                size: self.size,
                maximize: self.maximize,
                curve: self.curve,
                digits: self.digits,
                bound: self.bound,
                capacity: self.capacity,
                weighted: self.weighted,
                count: self.count,
            },
            format: self.format.clone(),
            columns: self.columns.clone(),
            dialect: Dialect {
                encoding: self.encoding.clone(),
                separator: self.separator,
                skip_rows: self.skip_rows,
                header: self.header,
                decimal: self.decimal,
                dates: self.dates.clone(),
                ..Dialect::default()
            },
            zeros: self.zeros,
            preset: None,
            initial: self.initial.clone(),
            groups: self.groups.clone(),
            threads: None,
        }
    }
}

pub(super) fn problem() -> impl TypedValueParser<Value = ProblemName> {
    let with_help =
        |problem: ProblemName| PossibleValue::new(problem.name()).help(description(problem));
    PossibleValuesParser::new(ProblemName::all().map(with_help))
        .try_map(|name| name.parse::<ProblemName>())
}

#[cfg(test)]
mod tests {
    use clap::{Command, FromArgMatches};

    use super::*;

    #[test]
    fn the_command_line_and_suites_take_the_same_options_with_the_same_meaning() {
        let command = Flags::augment_args(Command::new("solve"));
        let names: Vec<&str> = command.get_arguments().map(|flag| flag.get_id().as_str()).collect();
        assert_eq!(names, ReadOptions::option_names());
        let texts = [
            "7", "-1", "x", "5m", "0.5", "yes", "off", "tab", "dmy", "perfect", "crossing",
            "no-edge",
        ];
        for (flag, name) in command.get_arguments().zip(names) {
            let spelled =
                if name == "k" { "-k".into() } else { format!("--{}", name.replace('_', "-")) };
            let cases = match flag.get_action().takes_values() {
                true => texts.map(|text| (format!("{spelled}={text}"), text)).to_vec(),
                false => vec![(spelled, "true")],
            };
            let mut is_ever_set = false;
            for (word, text) in cases {
                let matches = command.clone().try_get_matches_from(["solve", &word]).ok();
                let by_flag =
                    matches.map(|matches| Flags::from_arg_matches(&matches).unwrap().options());
                let by_name = ReadOptions::default().set(name, text).ok().cloned();
                assert_eq!(format!("{by_flag:?}"), format!("{by_name:?}"), "{word}");
                is_ever_set |= by_name.is_some();
            }
            assert!(is_ever_set, "{name}");
        }
    }
}
