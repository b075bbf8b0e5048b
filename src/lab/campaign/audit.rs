//! A whole campaign before the checker. Each record must say what its result says, and each result must
//! answer the question that its run asks of the campaign's own copies of the inputs.

use std::path::Path;

use serde::Serialize;

use super::folder::Folder;
use super::record::{Claims, Record, Run, Solved};
use crate::check;
use crate::check::deadline::Deadline;
use crate::detect::released::Reader;
use crate::lab::stored::{Found, Recorded, Rules, VerifyOptions, reread};
use crate::problem::answer::Answer;
use crate::problem::instance::{Instance, Source};
use crate::read::error::{Error, ErrorKind, Reason, Result};
use crate::read::threads::{self, on_threads};
use crate::read::{self, RawFile};

/// What [`verify_campaign`] has found.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// Whether no record was rejected.
    pub verified: bool,
    /// The records in the folder.
    pub records: usize,
    /// The results that verify.
    pub results: usize,
    /// Those of them that are proved optimal or infeasible.
    pub proved: usize,
    /// If VeriPB was asked, the results that have a value. It has confirmed each.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values_confirmed_by_veripb: Option<usize>,
    /// Likewise the results that have a bound or are infeasible.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bounds_confirmed_by_veripb: Option<usize>,
    /// The runs that ended in a fault, and so claim nothing.
    pub failed_runs: usize,
    /// The runs whose program has printed a value and no solution, so that there is nothing to verify.
    #[serde(skip_serializing_if = "is_zero")]
    pub unchecked: usize,
    /// The runs of the campaign's suites that have no record.
    pub missing: usize,
    /// For each record that was rejected, its file and the reason.
    pub rejections: Vec<String>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// What a record that is not rejected amounts to.
enum Standing {
    /// A result that verifies, and what it claims.
    Verified {
        is_proved: bool,
        has_value: bool,
        has_bound: bool,
    },
    Unchecked,
    Failed,
}

/// Verifies every record in a campaign's folder. A record that is rejected is no error: see
/// [`Audit::verified`].
///
/// # Errors
///
/// If the folder is no campaign, the check is stopped, or `options` names input files.
pub fn verify_campaign(folder: impl AsRef<Path>, options: &VerifyOptions) -> Result<Audit> {
    if !options.inputs.is_empty() {
        return Err(Error::input("a campaign holds its own inputs, and takes no --input"));
    }
    let (deadline, folder) = (options.deadline(), Folder::open(folder.as_ref())?);
    let keys = folder.keys();
    let verdict = |key: &String| {
        deadline.check().map_err(check::rejection::Rejection::from)?;
        let Some(record) = folder.record(key)? else { return Ok(Standing::Failed) };
        let Some(solved) = record.solved() else {
            return Ok(record.unchecked().map_or(Standing::Failed, |_| Standing::Unchecked));
        };
        let path = folder.record_path(key);
        confirm(&folder, &record, solved, deadline)
            .and_then(|(instance, answer)| {
                options.ask_others(&instance, &answer, deadline)?;
                Ok(Standing::Verified {
                    is_proved: solved.claims.is_proved(),
                    has_value: answer.value().is_some(),
                    has_bound: answer.claims_a_bound(),
                })
            })
            .map_err(|error| {
                error.within(format_args!("{} ({})", path.display(), record.run.describe()))
            })
    };
    let verdicts: Vec<Result<Standing>> = on_threads(None, || Ok(threads::map(&keys, verdict)))?;
    let errors = || verdicts.iter().filter_map(|verdict| verdict.as_ref().err());
    let (stopped, rejected): (Vec<&Error>, Vec<&Error>) =
        errors().partition(|error| error.kind() == ErrorKind::Undecided);
    // One record that is rejected decides the matter, however many were not reached.
    if let (Some(&stop), []) = (stopped.first(), &rejected[..]) {
        return Err(stop.clone());
    }
    let count = |holds: fn(&&Standing) -> bool| verdicts.iter().flatten().filter(holds).count();
    let by_veripb = |holds| options.with_veripb.then(|| count(holds));
    let planned: hashbrown::HashSet<String> = folder.plans()?.1.iter().map(Run::key).collect();
    Ok(Audit {
        verified: rejected.is_empty(),
        records: keys.len(),
        results: count(|record| matches!(record, Standing::Verified { .. })),
        proved: count(|record| matches!(record, Standing::Verified { is_proved: true, .. })),
        values_confirmed_by_veripb: by_veripb(|record| {
            matches!(record, Standing::Verified { has_value: true, .. })
        }),
        bounds_confirmed_by_veripb: by_veripb(|record| {
            matches!(record, Standing::Verified { has_bound: true, .. })
        }),
        failed_runs: count(|record| matches!(record, Standing::Failed)),
        unchecked: count(|record| matches!(record, Standing::Unchecked)),
        missing: planned.iter().filter(|key| keys.binary_search(key).is_err()).count(),
        rejections: rejected.iter().map(ToString::to_string).collect(),
    })
}

/// The instance that `run` asks about. Its options may leave the layout open, so this works that out as
/// the run did, and takes nothing from the result but the version of the rules.
fn asked_instance(
    folder: &Folder,
    run: &Run,
    answer: &Answer,
    recorded: &Rules,
) -> Result<Instance> {
    let copy = |source: &Source| {
        let found = Found::new(RawFile::read(&folder.input_path(&source.sha256))?);
        let changed = || {
            Error::rejected(
                Reason::ChangedInput,
                format!("{} is not the file that was solved", found.file.name()),
            )
        };
        if found.sha256 == source.sha256 { Ok(found) } else { Err(changed()) }
    };
    let rules = match recorded {
        Rules::Released(Reader::Two) => Rules::Released(Reader::Two),
        Rules::Readings(_) => Rules::Detected,
        _ => {
            return Err(Error::rejected(
                Reason::WrongReading,
                "no campaign has read its inputs as the result says",
            ));
        }
    };
    let asked =
        Recorded { options: run.reading(Path::new(""))?.with_preset_applied(run.problem)?, rules };
    reread(answer, &asked, answer.record.inputs.iter().map(copy).collect::<Result<_>>()?)
}

/// The result of a record and its instance, if our checker accepts both.
fn confirm(
    folder: &Folder,
    record: &Record,
    solved: &Solved,
    deadline: Deadline,
) -> Result<(Instance, Answer)> {
    let (run, file) = (&record.run, RawFile::read(&folder.result_path(&solved.result))?);
    let is_unchanged = file.sha256() == solved.result;
    let answer = read::parse_answer(&file.into_text()?)?;
    let recorded = Recorded::of(&answer)?;
    let instance = asked_instance(folder, run, &answer, &recorded.rules)?;
    let (claimed, asked) = (&answer.record.inputs[0], &instance.sources[0]);
    let is_read_as_asked = (&claimed.format, &claimed.columns) == (&asked.format, &asked.columns)
        && match (&recorded.rules, Recorded::readings(&instance.sources)?) {
            (Rules::Readings(claimed), asked) => *claimed == asked,
            _ => true,
        };
    if !is_read_as_asked {
        let cause = "the result has read its input in another way than the run asks for";
        return Err(Error::rejected(Reason::OtherQuestion, cause));
    }
    check::verify(&instance, &answer, deadline)?;

    let mut expected: Vec<(&str, String)> = run
        .files
        .iter()
        .filter(|file| file.role != "file")
        .map(|file| (&*file.role, file.sha256.clone()))
        .collect();
    if let Some(generator) = &run.generator {
        // The formula of a reduction is kept under its checksum.
        let mut generator = generator.clone();
        let formula = run
            .files
            .iter()
            .find(|file| file.role == "file")
            .map(|file| folder.input_path(&file.sha256));
        generator
            .options
            .extend(formula.map(|path| ("file".to_owned(), path.to_string_lossy().into_owned())));
        expected.insert(0, ("instance", read::sha256(&generator.bytes(Path::new(""))?)));
    }
    let found = &answer.record;
    let differences = [
        ("claims", Claims::of(&answer) != solved.claims),
        ("checksum", !is_unchanged),
        ("problem", found.problem != run.problem),
        ("seed", found.seed != run.seed),
        ("method", run.command.is_none() && found.method != run.method),
        (
            "inputs",
            !found.inputs.iter().map(|input| (&*input.role, input.sha256.clone())).eq(expected),
        ),
    ];
    match differences.into_iter().find(|difference| difference.1) {
        Some((what, _)) => Err(Error::rejected(
            Reason::WrongRecord,
            format!("the record and its result differ in the {what}"),
        )),
        None => Ok((instance, answer)),
    }
}
