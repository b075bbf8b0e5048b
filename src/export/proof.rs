//! A result as a model and a proof for another checker, which shares no code with ours.

use std::io::{self, Write};

use super::checked::Checked;
use super::derivation::{Derivation, Fallback, derive};
use super::formulations::solve_exactly;
use super::program::ModelFile;
use super::program::veripb::minimised;
use super::refutation::refute;
use crate::problem::answer::{Answer, Status};
use crate::problem::costs::Unit;
use crate::problem::formula::Formula;
use crate::problem::instance::Instance;
use crate::problem::kind::Data;
use crate::problem::number::Number;
use crate::read::error::{Error, Result};
use crate::solve::SolveOptions;

/// The checker that a proof is written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProofFormat {
    /// A model in OPB and a proof for VeriPB 3.0.2, for a result of any problem.
    #[default]
    Veripb,
    /// A formula in DIMACS CNF and its refutation in LRAT, for a result of the method `sat`.
    Lrat,
}

impl ProofFormat {
    /// The usual endings of the model's file and of the proof's.
    pub fn endings(self) -> [&'static str; 2] {
        match self {
            Self::Veripb => ["opb", "pbp"],
            Self::Lrat => ["cnf", "lrat"],
        }
    }
}

/// How to [`export_proof`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ProofOptions {
    /// The checker that the proof is for.
    pub format: ProofFormat,
    /// The limits and the seed for solving again, if the result has no certificate that VeriPB can
    /// follow. The method is always `exact`.
    pub solve: SolveOptions,
}

/// A model, and a proof about it for another checker.
#[derive(Debug)]
pub struct ExportedProof {
    model: Statement,
    proof: String,
    value: Option<Number>,
    bound: Option<Number>,
    verdict: String,
    notes: Vec<String>,
}

/// What a proof is about.
#[derive(Debug)]
enum Statement {
    /// A model, and what one unit of its objective is worth.
    Model(Box<ModelFile>, Unit),
    Formula(Formula),
}

impl ExportedProof {
    /// Writes the `.opb` or `.cnf` file. It comes in small pieces, so `sink` should be buffered.
    ///
    /// # Errors
    ///
    /// If `sink` fails.
    pub fn write_model(&self, mut sink: impl Write) -> io::Result<()> {
        match &self.model {
            Statement::Model(model, _) => model.write(&mut sink),
            Statement::Formula(formula) => formula.write_dimacs(&mut sink),
        }
    }

    /// The text of the `.pbp` or `.lrat` file.
    pub fn proof(&self) -> &str {
        &self.proof
    }

    /// The value of the result's solution, if it has one.
    pub fn value(&self) -> Option<Number> {
        self.value
    }

    /// The bound on the value that the proof derives. It is `None` if the proof shows that there is no
    /// solution.
    pub fn bound(&self) -> Option<Number> {
        self.bound
    }

    /// The line that the checker prints if it accepts the proof, such as `s VERIFIED BOUNDS -3 <= obj <= -3`.
    /// OPB minimises a sum of integers, so these numbers can differ from the value in sign and in scale.
    pub fn verdict(&self) -> &str {
        &self.verdict
    }

    /// What a user should know, such as that the instance was solved again.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn for_veripb(derivation: Derivation, notes: Vec<String>) -> Self {
        let Derivation { program, proof, value, bound } = derivation;
        let [least, most] = [&bound, &value].map(|units| minimised(units.as_ref()));
        let unit = program.unit;
        let [value, bound] = [value, bound].map(|units| units.map(|units| unit.number(units)));
        let verdict = format!("s VERIFIED BOUNDS {least} <= obj <= {most}");
        let model = Statement::Model(Box::new(ModelFile::Opb(program)), unit);
        Self { model, proof, value, bound, verdict, notes }
    }

    /// Whether the proof reaches the value of `answer`, and a bound that is at least as tight as its own.
    pub(crate) fn reaches(&self, answer: &Answer) -> bool {
        let Statement::Model(_, unit) = &self.model else { return false };
        let is_tight = match (answer.bound(), self.bound) {
            (_, None) => true,
            (None, Some(_)) => answer.status() != Status::Infeasible,
            (Some(claimed), Some(derived)) => {
                unit.count(derived).zip(unit.count(claimed)).is_some_and(|(ours, its)| ours <= its)
            }
        };
        is_tight && answer.value().is_none_or(|claimed| self.value == Some(claimed))
    }
}

/// Translates a result into a model and a proof for another checker, as `matchproof export-proof` does.
///
/// For VeriPB, a result with no certificate on the integer model, such as a heuristic's, keeps its
/// solution. Its bound then comes from a run of the method `exact`.
///
/// ```
/// use matchproof::Instance;
///
/// let instance = Instance::temporal(1, [(0, "a", "b"), (0, "b", "c")])?;
/// let answer = matchproof::solve(&instance, &Default::default())?;
/// let exported = matchproof::export_proof(&instance, &answer, &Default::default())?;
/// assert_eq!(exported.bound(), answer.value());
/// assert_eq!(exported.verdict(), "s VERIFIED BOUNDS -1 <= obj <= -1");
/// assert!(exported.proof().starts_with("pseudo-Boolean proof version 3.0"));
/// # Ok::<(), matchproof::Error>(())
/// ```
///
/// # Errors
///
/// If `answer` does not [`verify`](crate::verify) against `instance`, has no proof in the format, or
/// needs a model that is too large. `models/exports.md` states the limits.
pub fn export_proof(
    instance: &Instance,
    answer: &Answer,
    options: &ProofOptions,
) -> Result<ExportedProof> {
    export_checked_proof(Checked::new(instance, answer)?, options)
}

/// As [`export_proof`], for a result that is checked already.
pub(crate) fn export_checked_proof(
    result: Checked,
    options: &ProofOptions,
) -> Result<ExportedProof> {
    if options.format == ProofFormat::Lrat {
        let (formula, proof) = refute(result)?;
        return Ok(ExportedProof {
            model: Statement::Formula(formula),
            proof,
            value: result.answer.value(),
            bound: result.answer.bound(),
            verdict: "s VERIFIED UNSAT".into(),
            notes: Vec::new(),
        });
    }
    if let Some(derivation) = derive(result, result, Fallback::None)? {
        return Ok(ExportedProof::for_veripb(derivation, Vec::new()));
    }
    let instance = &without_curve(result.instance);
    let again = solve_exactly(instance, &options.solve)?;
    let derivation = derive(result, Checked::new(instance, &again)?, Fallback::None)?;
    let stopped = || Error::input("the method exact was stopped before it had proved a bound");
    let note = "the result has no certificate on the integer model, so the bound comes from the method exact";
    Ok(ExportedProof::for_veripb(derivation.ok_or_else(stopped)?, vec![note.into()]))
}

/// A proof for VeriPB of what a result claims. One that claims only a solution is not solved again.
pub(crate) fn export_claims(result: Checked, solve: SolveOptions) -> Result<ExportedProof> {
    if !result.answer.claims_a_bound()
        && let Some(derivation) = derive(result, result, Fallback::Trivial)?
    {
        return Ok(ExportedProof::for_veripb(derivation, Vec::new()));
    }
    export_checked_proof(result, &ProofOptions { format: ProofFormat::Veripb, solve })
}

/// A curve is proved by a history of duals, and a proof for one size needs the duals of that size.
fn without_curve(instance: &Instance) -> Instance {
    match &*instance.data {
        Data::Mincost(data) if data.parameters.curve => {
            let mut data = data.clone();
            data.parameters.curve = false;
            Instance::new(Data::Mincost(data), instance.parameters())
        }
        _ => instance.clone(),
    }
}
