//! All that the command prints or writes passes through here.
//!
//! Notes, errors and summaries are lists of lines, and each line is escaped on its way out. So a line
//! feed inside a name is shown as `\n`, and only the command itself can start a new line. A product,
//! such as a CSV table, keeps its characters in a file or a pipe, and is escaped on a terminal.

use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Serialize;

use super::arguments::Common;
use super::endings;
use crate::export::files::{cannot_write, replace, temporary_beside};
use crate::present::escape::one_line;
use crate::problem::json::write_line;
use crate::read::error::{Error, Result};

/// What writes a product. It is boxed so that the code around it is compiled once.
type Content<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// Where output goes. Making one checks that it can be written, before any work is done.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Destination {
    Stdout,
    /// A regular file, with symbolic links resolved. It is replaced atomically.
    File(PathBuf),
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
}

impl Destination {
    /// Where `-o` points, if it is given, for a command that writes JSON.
    pub fn of(common: &Common, inputs: &[&Path]) -> Result<Option<Self>> {
        Self::with_endings(common, inputs, &["json"])
    }

    /// Where `-o` points, if it is given. Its name must stand for no other format than one of `allowed`. It
    /// must not be one of the `inputs`, and at most one of those may be standard input.
    pub fn with_endings(
        common: &Common,
        inputs: &[&Path],
        allowed: &[&str],
    ) -> Result<Option<Self>> {
        if inputs.iter().filter(|&&input| input == Path::new("-")).count() > 1 {
            return Err(Error::input("only one file can come from standard input"));
        }
        let Some(path) = &common.output else { return Ok(None) };
        endings::require(path, allowed)?;
        Self::at(path, inputs).map(Some)
    }

    pub fn at(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let refuse = |cause: &dyn Display| cannot_write(&path.display(), cause);
        if path == Path::new("-") {
            return Ok(Self::Stdout);
        }
        let target = match fs::metadata(path) {
            Ok(kind) if kind.is_dir() => return Err(refuse(&"it is a folder")),
            Ok(kind) if !kind.is_file() => return Ok(Self::Stream(path.into())),
            Ok(_) => fs::File::options().append(true).open(path).and_then(|_| path.canonicalize()),
            Err(_) if path.to_string_lossy().ends_with('/') => {
                return Err(refuse(&"it names a folder"));
            }
            Err(missing) if missing.kind() == io::ErrorKind::NotFound => std::path::absolute(path),
            Err(cause) => Err(cause),
        };
        let target = target.map_err(|cause| refuse(&cause))?;
        if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
            return Err(refuse(&"it is an input of this command"));
        }
        temporary_beside(&target).map_err(|cause| match cause.kind() {
            io::ErrorKind::NotFound => refuse(&"its folder does not exist"),
            kind => refuse(&kind),
        })?;
        Ok(Self::File(target))
    }

    /// Writes a product in which every line feed ends a line.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.write_product(false, Box::new(content))
    }

    /// Writes a CSV table, in which a line feed between quotes is part of a cell.
    pub fn write_csv(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.write_product(true, Box::new(content))
    }

    fn write_product(&self, is_csv: bool, content: Content) -> Result<()> {
        let fill = |is_terminal: bool, sink: &mut dyn Write| {
            let mut buffered = BufWriter::with_capacity(1 << 16, sink);
            if is_terminal {
                // The text is collected first, since a write may end in the middle of a character.
                let mut product = Vec::new();
                content(&mut product)?;
                write_lines(&mut buffered, lines_of(&String::from_utf8_lossy(&product), is_csv))?;
            } else {
                content(&mut buffered)?;
            }
            buffered.flush()
        };
        match self {
            Self::Stdout => fill(io::stdout().is_terminal(), &mut io::stdout().lock())
                .map_err(|cause| cannot_write(&"standard output", &cause)),
            Self::Stream(path) => fs::File::create(path)
                .and_then(|mut stream| fill(stream.is_terminal(), &mut stream))
                .map_err(|cause| cannot_write(&path.display(), &cause)),
            Self::File(path) if endings::is_gzip(path) => replace(path, |file| {
                let mut packed = GzEncoder::new(file, Compression::default());
                fill(false, &mut packed).and_then(|()| packed.finish()?.sync_data())
            }),
            Self::File(path) => {
                replace(path, |file| fill(false, file).and_then(|()| file.sync_data()))
            }
        }
    }

    pub fn write_json(&self, value: &impl Serialize) -> Result<()> {
        self.write(|sink| write_line(sink, value))
    }
}

/// The lines of a product. Those of a CSV table are its records.
fn lines_of(product: &str, is_csv: bool) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    product.split_terminator(move |character| {
        // A quote inside a cell is written twice, so it leaves the cell quoted.
        is_quoted ^= is_csv && character == '"';
        character == '\n' && !is_quoted
    })
}

fn write_lines(
    sink: &mut dyn Write,
    lines: impl IntoIterator<Item = impl AsRef<str>>,
) -> io::Result<()> {
    lines.into_iter().try_for_each(|line| writeln!(sink, "{}", one_line(line.as_ref())))
}

/// Prints to standard error. A failure is ignored: there is nowhere left to report it, and it must
/// not cost the user the result.
pub(super) fn print_to_stderr(lines: impl IntoIterator<Item = impl AsRef<str>>) {
    let _ = write_lines(&mut BufWriter::new(io::stderr().lock()), lines);
}

impl Common {
    /// The ending of the name after `-o`.
    pub(super) fn ending(&self) -> Option<String> {
        endings::of(self.output.as_ref()?)
    }

    /// Prints one line to standard error, unless `--quiet` is given.
    pub(super) fn remark(&self, line: impl Display) {
        if !self.quiet {
            print_to_stderr([line.to_string()]);
        }
    }

    pub(super) fn notes(&self, notes: &[String]) {
        notes.iter().for_each(|note| self.remark(format_args!("note: {note}")));
    }

    /// Writes `value` as JSON to `destination`, and then does as [`Self::conclude`].
    pub(super) fn deliver(
        &self,
        destination: Option<&Destination>,
        value: &impl Serialize,
        summary: &[String],
    ) -> Result<()> {
        destination.into_iter().try_for_each(|destination| destination.write_json(value))?;
        self.conclude(destination, value, summary)
    }

    /// With `--json`, prints the path of a product that is not JSON itself, such as a picture.
    pub(super) fn acknowledge(&self, destination: &Destination) -> Result<()> {
        match destination {
            Destination::File(path) if self.json => Destination::Stdout
                .write_json(&serde_json::json!({"written": path.to_string_lossy()})),
            _ => Ok(()),
        }
    }

    /// Writes `value`, which describes a rejection, wherever JSON is asked for. Then fails with `error`.
    pub(super) fn refuse(
        &self,
        destination: Option<&Destination>,
        value: &impl Serialize,
        error: Error,
    ) -> Result<()> {
        let printed =
            Some(&Destination::Stdout).filter(|&stdout| self.json && destination != Some(stdout));
        destination
            .into_iter()
            .chain(printed)
            .try_for_each(|place| place.write_json(value))
            .and(Err(error))
    }

    /// Prints `value` with `--json`, and otherwise the lines of the summary. Where `-o -`
    /// has taken standard output, the summary goes to standard error.
    pub(super) fn conclude(
        &self,
        written: Option<&Destination>,
        value: &impl Serialize,
        summary: &[String],
    ) -> Result<()> {
        if written == Some(&Destination::Stdout) {
            summary.iter().for_each(|line| self.remark(line));
        } else if self.json {
            Destination::Stdout.write_json(value)?;
        } else if !self.quiet {
            Destination::Stdout.write(|sink| write_lines(sink, summary))?;
        }
        Ok(())
    }
}
