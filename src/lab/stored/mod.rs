//! Verifying a stored result. That confirms up to two statements:
//!
//! 1. The claims hold for the instance with a certain digest. This rests on `problem/` and `check/` alone.
//! 2. That instance is what certain files say, read in a certain way. This rests on `read/` too. An
//!    embedded result makes no such statement, unless the user names its files.

mod locate;
mod reread;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::veripb;
use crate::check;
use crate::check::deadline::Deadline;
use crate::export::checked::Checked;
use crate::problem::answer::{Answer, Subject};
use crate::problem::instance::Instance;
use crate::problem::json::write_line;
use crate::problem::kind::{AnyEvidence, Data, Problem};
use crate::read::error::{Error, Reason, Result};
use crate::read::{self, RawFile};
pub(crate) use locate::Found;
pub(crate) use reread::{Recorded, Rules, reread};

/// How to verify a stored result.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// Input files that have moved, or that came from standard input. The instance's canonical JSON can
    /// stand for all of them.
    pub inputs: Vec<PathBuf>,
    /// When this has passed, the check ends with an error of the kind [`Undecided`](crate::ErrorKind::Undecided).
    pub time_limit: Option<Duration>,
    /// Setting this flag from another thread ends the check as the time limit does.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Also have the `veripb` on the `PATH` confirm the value and the bound, as `verify --with veripb`
    /// does. If it cannot be asked, the error has the kind [`Undecided`](crate::ErrorKind::Undecided).
    pub with_veripb: bool,
}

impl VerifyOptions {
    /// The deadline of a check that starts now.
    pub(crate) fn deadline(&self) -> Deadline<'_> {
        let at = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Deadline { at, interrupt: self.interrupt.as_deref() }
    }

    /// Asks the other checkers that these options name, about a result that ours has accepted.
    pub(crate) fn ask_others(
        &self,
        instance: &Instance,
        answer: &Answer,
        deadline: Deadline,
    ) -> Result<()> {
        if !self.with_veripb {
            return Ok(());
        }
        veripb::confirm(Checked::already(instance, answer), deadline.at, self.interrupt.as_ref())
    }
}

/// A result that the checker has accepted, with its instance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// The instance that the result was checked against. Its notes say what a user should know about it.
    pub instance: Instance,
    /// The result.
    pub answer: Answer,
}

impl Verified {
    /// The result with its instance inside, as if it had been solved with [`embed`](crate::SolveOptions::embed).
    pub fn into_embedded(self) -> Answer {
        let Self { instance, mut answer } = self;
        // The canonical form has no unit of cost, so a certificate of release 0.1 must now name its own.
        match (&*instance.data, &mut answer.evidence) {
            (Data::Mincost(data), AnyEvidence::Mincost(evidence)) => {
                evidence.certificate.exponent.get_or_insert(data.unit.exponent as i16);
            }
            (Data::Hierarchical(data), AnyEvidence::Hierarchical(evidence)) => {
                let unit = data.weights.as_ref().map(|weights| weights.exponent as i16);
                evidence.certificate.exponent = evidence.certificate.exponent.or(unit);
            }
            _ => {}
        }
        answer.subject =
            Subject::Solved { data: instance.data, sha256: OnceLock::new(), is_embedded: true };
        answer
    }

    /// The files that were read and found to hold the instance, by the paths at which they were found.
    /// There is none if the instance was embedded.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.instance.sources.iter().map(|source| Path::new(&source.path))
    }
}

/// Confirms that `answer` is about `instance`, and that its solution, value, bound, curve and status all
/// follow from it. No solver takes part.
///
/// ```
/// use matchproof::{Answer, Instance, Reason};
///
/// let instance = Instance::cardinality([("a", "b"), ("b", "c")])?;
/// let stored = matchproof::solve(&instance, &Default::default())?.to_json();
/// matchproof::verify(&instance, &Answer::from_json(&stored)?)?;
///
/// let forged = Answer::from_json(&stored.replace(r#""value":1"#, r#""value":2"#))?;
/// let rejection = matchproof::verify(&instance, &forged).unwrap_err();
/// assert_eq!(rejection.reason(), Some(Reason::WrongValue));
/// # Ok::<(), matchproof::Error>(())
/// ```
///
/// # Errors
///
/// The first claim that does not follow, with the kind [`Rejected`](crate::ErrorKind::Rejected).
pub fn verify(instance: &Instance, answer: &Answer) -> Result<()> {
    verify_with(instance, answer, &VerifyOptions::default())
}

/// As [`verify`], under the time limit and the interrupt of `options`, and with VeriPB if they ask for it.
///
/// # Errors
///
/// As for [`verify`], and if the check is stopped or `options` names input files.
pub fn verify_with(instance: &Instance, answer: &Answer, options: &VerifyOptions) -> Result<()> {
    if !options.inputs.is_empty() {
        return Err(Error::input("an instance is given, so there is no use for input files"));
    }
    let deadline = options.deadline();
    check::verify(instance, answer, deadline)?;
    options.ask_others(instance, answer, deadline)
}

/// Verifies the result in a file, against the instance that it holds or else against its input files.
/// Those must have the checksums that it gives, and are read in the way that it records.
///
/// ```
/// use matchproof::{Instance, SolveOptions, Status};
///
/// let mut options = SolveOptions::default();
/// options.embed = true;
/// let answer = matchproof::solve(&Instance::cardinality([("a", "b")])?, &options)?;
/// let folder = tempfile::tempdir()?;
/// answer.save(folder.path().join("result.json"))?;
///
/// let verified = matchproof::verify_file(folder.path().join("result.json"), &Default::default())?;
/// assert_eq!(verified.answer.status(), Status::Proved);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As for [`verify_with`], and if the file is no result or an input cannot be found.
pub fn verify_file(result: impl AsRef<Path>, options: &VerifyOptions) -> Result<Verified> {
    let (path, deadline) = (result.as_ref(), options.deadline());
    let answer = read::parse_answer(&RawFile::read(path)?.into_text()?)?;
    let verified = verify_stored(answer, path, &options.inputs, deadline)?;
    options.ask_others(&verified.instance, &verified.answer, deadline)?;
    Ok(verified)
}

/// Verifies a result that was stored in the file at `path`. `inputs` are those that have moved.
pub(super) fn verify_stored(
    answer: Answer,
    path: &Path,
    inputs: &[PathBuf],
    deadline: Deadline,
) -> Result<Verified> {
    let given = inputs.iter().map(|path| RawFile::read(path).map(locate::Found::new));
    let given: Vec<_> = given.collect::<Result<_>>()?;
    let instance = match (answer.instance(), &given[..]) {
        (Some(embedded), []) => require_true_board(embedded)?,
        (_, [only]) if locate::is_canonical_form(only, &answer) => {
            let malformed = |fault| {
                Error::rejected(
                    Reason::Malformed,
                    format!("{} is not in canonical form: {fault}", only.file.name()),
                )
            };
            let data =
                Data::decode(&String::from_utf8_lossy(&only.file.bytes)).map_err(malformed)?;
            require_true_board(Instance::new(data, answer.parameters()))?
        }
        _ => {
            let (recorded, mut notes) = (Recorded::of(&answer)?, Vec::new());
            let files = locate::inputs(&answer, path, given, &mut notes)?;
            let mut instance = reread(&answer, &recorded, files)?;
            instance.notes.append(&mut notes);
            instance
        }
    };
    check::verify(&instance, &answer, deadline)?;
    Ok(Verified { instance, answer })
}

/// The proof for a board is about its graph, but a person looks at its times. So the graph must be the one
/// that follows from those.
fn require_true_board(instance: Instance) -> Result<Instance> {
    if instance.problem() == Problem::Slots {
        let mut json = Vec::new();
        write_line(&mut json, &*instance.data).map_err(Error::internal)?;
        let from_times = read::parse_json(Problem::Slots, json);
        if !from_times.is_ok_and(|from_times| from_times.sha256() == instance.sha256()) {
            return Err(Error::rejected(
                Reason::Malformed,
                "the instance's edges do not follow from its board",
            ));
        }
    }
    Ok(instance)
}

/// A result that the checker has accepted, after its instance. `given` are inputs that have moved.
pub(crate) fn open(result: &Path, given: &[PathBuf]) -> Result<(Instance, Answer)> {
    let options = VerifyOptions { inputs: given.into(), ..VerifyOptions::default() };
    verify_file(result, &options).map(|verified| (verified.instance, verified.answer))
}

impl Answer {
    /// Writes the result to a file, which is replaced whole or not at all. The file records the way to the
    /// inputs, so that it can be verified from any folder. A name that ends in `.gz` has it compressed.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, mut answer) = (std::path::absolute(path).map_err(Error::input)?, self.clone());
        answer.locate_inputs_from(&path);
        crate::export::files::replace(&path, |file| {
            if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz")) {
                let mut packed = GzEncoder::new(file, Compression::default());
                write_line(&mut packed, &answer.stored())?;
                return packed.finish()?.sync_data();
            }
            write_line(file, &answer.stored()).and_then(|()| file.sync_data())
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::problem::answer::Subject;
    use crate::problem::instance::Instance;

    #[test]
    fn the_digest_is_computed_only_when_a_result_is_written() {
        let instance = Instance::cardinality([("a", "b")]).unwrap();
        let answer = crate::solve::solve(&instance, &Default::default()).unwrap();
        let Subject::Solved { sha256, .. } = &answer.subject else { unreachable!() };
        let stored = answer.stored();
        assert!(sha256.get().is_none());
        assert!(serde_json::to_string(&stored).unwrap().contains(instance.sha256()));
        assert!(sha256.get().is_some());
    }
}
