//! Working out how a file is written. This is the only place that guesses. It looks at the head of a file
//! and at the user's flags, and returns a complete [`Reading`](read::reading::Reading) with notes on its guesses, or an error that
//! asks for a flag. A result stores that reading, so nothing here has a say in what `verify` accepts.

mod adjacency;
mod advice;
mod board;
mod container;
mod content;
mod dialect;
mod doubts;
mod edge_list;
mod encoding;
mod foreign;
mod format;
mod grid;
mod groups;
mod layout;
mod lookalikes;
mod matrix;
mod node_link;
mod options;
mod or_library;
mod points;
mod records;
pub(crate) mod released;
mod solution;
pub(crate) mod source;
mod standard;
mod stream;
mod table;

use std::path::Path;

use crate::problem::formula::Formula;
use crate::problem::instance::Instance;
use crate::problem::kind::Problem;
use crate::read::current_file::CurrentFile;
use crate::read::error::{Error, Result};
use crate::read::reading::Layout;
use crate::read::{self, Input, Log, Preset, RawFile, Text, require_flags, threads};
pub use dialect::Dialect;
pub use options::ReadOptions;
pub(crate) use solution::{parse_solution, read_solution};
use table::Head;

/// The files of an instance: its own, and that of `--initial` or `--groups` after its flag.
#[derive(Clone)]
pub(crate) struct Files<'a, T> {
    pub main: T,
    pub side: Option<(&'a str, T)>,
}

impl Instance {
    /// Reads an instance of `problem` from a file, plain or compressed. `-` is standard input.
    ///
    /// ```
    /// use matchproof::{Instance, Problem, ReadOptions};
    ///
    /// let mut options = ReadOptions::default();
    /// options.parameters.gamma = Some(2);
    /// options.parameters.delta = Some(300.into());
    /// let meetings = Instance::read(Problem::Temporal, "instances/meetings.csv", &options)?;
    /// assert_eq!(matchproof::solve(&meetings, &Default::default())?.value(), Some(10.into()));
    /// # Ok::<(), matchproof::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is malformed or ambiguous, or a parameter is missing or invalid.
    pub fn read(problem: Problem, path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        with_side_file(problem, RawFile::read(path.as_ref())?, options)
    }

    /// Reads an instance from the bytes of a file, just as [`Instance::read`] does from standard input.
    ///
    /// ```
    /// use matchproof::{Instance, Problem};
    ///
    /// let instance = Instance::from_bytes(Problem::Mincost, "a,b,4\nb,c,1\n", &Default::default())?;
    /// assert_eq!(matchproof::solve(&instance, &Default::default())?.value(), Some(1.into()));
    /// # Ok::<(), matchproof::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::read`].
    pub fn from_bytes(
        problem: Problem,
        bytes: impl Into<Vec<u8>>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let bytes: Vec<u8> = bytes.into();
        with_side_file(problem, RawFile { path: "-".to_owned(), bytes: bytes.into() }, options)
    }
}

pub(crate) fn with_side_file(
    problem: Problem,
    file: RawFile,
    options: &ReadOptions,
) -> Result<Instance> {
    let side = options
        .side_files()
        .next()
        .map(|(flag, path)| RawFile::read(path).map(|file| (flag, file)));
    parse_instance(problem, file, side.transpose()?, options)
}

/// The instance in `main`, with a source for each file that records how it was read.
pub(crate) fn parse_instance(
    problem: Problem,
    main: RawFile,
    side: Option<(&str, RawFile)>,
    options: &ReadOptions,
) -> Result<Instance> {
    let (options, files) = (&options.with_preset_applied(problem)?, Files { main, side });
    threads::on_threads_for_file(files.main.bytes.len(), options.threads, || {
        // Trimming bytes that are shared would copy them, so then the checksums come first.
        let (sources, instance) = if files.main.bytes.has_marks_to_trim() {
            (source::identify(&files), instance_in(problem, files, options))
        } else {
            let shared = files.clone();
            threads::join(
                move || source::identify(&shared),
                || instance_in(problem, files, options),
            )
        };
        instance.map(|instance| source::identified(instance, sources))
    })
}

fn instance_in(problem: Problem, files: Files<RawFile>, options: &ReadOptions) -> Result<Instance> {
    let (_current, mut log) = (CurrentFile::set(files.main.name()), Log::default());
    let outcome = inputs(problem, files, options, &mut log).and_then(|inputs| {
        let Input { text, reading } = &inputs.main;
        let is_guessed =
            matches!(reading.layout, Layout::EdgeList(_) | Layout::Matrix(_) | Layout::Metis {});
        let mut instance = source::read(problem, &inputs, options, &mut log).map_err(|error| {
            if is_guessed { advice::added_to(error, problem, text, options) } else { error }
        })?;
        instance.notes.extend(doubts::after_reading(&instance, &inputs, options, &log.seen));
        Ok(instance)
    });
    match (outcome, log.doubt) {
        (Ok(mut instance), doubt) => {
            instance.notes.splice(0..0, doubt);
            Ok(instance)
        }
        (Err(error), Some(doubt)) => Err(Error::input(format!("{error} (it was {doubt})"))),
        (Err(error), None) => Err(error),
    }
}

/// Each file's text with its reading.
pub(crate) fn inputs<'a>(
    problem: Problem,
    files: Files<'a, RawFile>,
    options: &ReadOptions,
    log: &mut Log,
) -> Result<Files<'a, Input>> {
    let layout = |problem, text: &Text, options: &ReadOptions, log: &mut Log| {
        layout::of(problem, text, options, log)
            .map_err(|error| advice::added_to(error, problem, text, options))
    };
    inputs_by(container::open, layout, problem, files, options, log)
}

/// Gives the text of a file that is unpacked, under the value of `--format`.
type Open = fn(RawFile, Option<&str>, &Dialect, &mut Vec<String>) -> Result<encoding::Decoded>;

/// `layout` works out that of the instance's own file.
fn inputs_by<'a>(
    open: Open,
    layout: fn(Problem, &Text, &ReadOptions, &mut Log) -> Result<Layout>,
    problem: Problem,
    Files { main, side }: Files<'a, RawFile>,
    options: &ReadOptions,
    log: &mut Log,
) -> Result<Files<'a, Input>> {
    require_flags(problem, side.as_ref().map(|&(flag, _)| flag))?;
    require_flags(problem, options.flags())?;
    options.dialect.require_valid()?;
    let main = open(main.unpacked()?, options.format.as_deref(), &options.dialect, &mut log.notes)?;
    let mut main = main.with(|text| layout(problem, text, options, log))?;
    main.reading.bare_weights = options.preset == Some(Preset::BMatching);
    let side = side.map(|(flag, file)| {
        let dialect = options.dialect.of_side_files();
        let mut side = open(file.unpacked()?, None, &dialect, &mut log.notes)?;
        if !side.text.bytes.is_empty() {
            return Err(side.text.error(format!(
                "it is a NumPy array, and {flag} takes a table; write it with savetxt"
            )));
        }
        let dialect = records::dialect(&side.text, &dialect);
        side.text.is_side_file = true;
        side.with(|text| side_layout(flag, text, &dialect, &mut log.notes))
            .map(|input| (flag, input))
    });
    Ok(Files { main, side: side.transpose()? })
}

fn side_layout(
    flag: &str,
    text: &Text,
    dialect: &Dialect,
    notes: &mut Vec<String>,
) -> Result<Layout> {
    let head = Head::find(text, dialect)?;
    notes.extend(head.notes());
    match flag {
        "--groups" => groups::layout(&head, notes).map(Layout::Groups),
        _ => edge_list::layout_of_pairs(&head, notes).map(Layout::EdgeList),
    }
}

impl RawFile {
    /// The text of a file that is no instance, such as a result or a suite.
    pub fn into_text(self) -> Result<Text> {
        Ok(encoding::decode(self.unpacked()?, &Dialect::default(), &mut Vec::new())?.text)
    }
}

/// The formula in a file of DIMACS CNF, the file's SHA-256, and notes.
pub(crate) fn read_formula(path: &Path) -> Result<(Formula, String, Vec<String>)> {
    let file = RawFile::read(path)?;
    let sha256 = file.sha256();
    let (formula, notes) = read::parse_formula(&file.into_text()?)?;
    Ok((formula, sha256, notes))
}
