//! What a user says about an instance and its files. Detection works out the rest.

use std::path::{Path, PathBuf};

use super::dialect::Dialect;
use crate::problem::kind::Problem;
use crate::problem::parameters::Parameters;
use crate::read::Preset;
use crate::read::error::{Error, Result};
use crate::read::reading::Zeros;

/// How to read an instance. What is left out is taken from the file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The problem's parameters. They override those of a JSON instance.
    pub parameters: Parameters,
    /// The name of the file's format, as for `--format`.
    pub format: Option<String>,
    /// The fields of a table by position, such as `u,v,_,t` for a link stream or `_,u,v,number` for an
    /// edge list.
    pub columns: Option<String>,
    /// What the file does not show about how it is written.
    pub dialect: Dialect,
    /// What a zero in a matrix means. By default it is an edge where the numbers are costs, and otherwise none.
    pub zeros: Option<Zeros>,
    /// The preset by which the problem was named. It adds its parameters, and says how the file is meant.
    pub preset: Option<Preset>,
    /// `augment`: the edge list of the initial matching.
    pub initial: Option<PathBuf>,
    /// `hierarchical`: the table of groups and bounds.
    pub groups: Option<PathBuf>,
    /// The most threads on which a large file is read. The default is all cores. Reading has no use for more
    /// than four, and the instance is the same on any number.
    pub threads: Option<usize>,
}

impl ReadOptions {
    /// The same options, with the parameters of the preset among them.
    pub(crate) fn with_preset_applied(&self, problem: Problem) -> Result<Self> {
        let mut options = self.clone();
        match self.preset {
            Some(preset) if preset.problem() != problem => {
                return Err(Error::input(format!(
                    "{} is a preset of {}, not of {problem}",
                    preset.name(),
                    preset.problem()
                )));
            }
            Some(preset) => preset.apply(&mut options.parameters),
            None => {}
        }
        Ok(options)
    }

    /// The flags that are set, and that only some problems have.
    pub(crate) fn flags(&self) -> impl Iterator<Item = &'static str> {
        let files = self.side_files().map(|(flag, _)| flag);
        self.parameters
            .given()
            .map(|(flag, _)| flag)
            .chain(self.columns.as_ref().map(|_| "--columns"))
            .chain(self.zeros.map(|_| "--zeros"))
            .chain(files)
    }

    /// All that is read for the instance in `file`.
    pub(crate) fn files<'a>(&'a self, file: &'a Path) -> Vec<&'a Path> {
        [file].into_iter().chain(self.side_files().map(|(_, path)| path)).collect()
    }

    /// The files that go with the instance's own, each after its flag.
    pub(super) fn side_files(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let files = [("--initial", &self.initial), ("--groups", &self.groups)];
        files.into_iter().filter_map(|(flag, path)| Some((flag, path.as_deref()?)))
    }
}
