//! Trying the heuristic on an instance: once, or under `repeats` with many seeds.
//!
//! A search among noisy means picks the unlucky samples. So no sample that has taken part in a choice is
//! reported, and a claim counts as broken only by runs on fresh seeds.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use rand::RngExt;

use super::sample::{Sample, Wager};
use super::subject::{Case, Subject};
use super::trial::{Outcome, Trial};
use crate::engine::control::Control;
use crate::engine::random::Random;
use crate::engine::ratio::Ratio;
use crate::generate::raw_instance::RawInstance;
use crate::problem::answer::Status;
use crate::read::error::Result;
use crate::solve::{SolveOptions, solve_under};

/// Under a time limit, an instance that our own methods do not solve in this time is passed over.
const TIME_PER_INSTANCE: Duration = Duration::from_secs(1);
/// The runs after which a sample may first be given up.
const FIRST_LOOK: u64 = 8;
/// The chance that a hunt breaks a true claim about the expected ratio.
pub(super) const RISK: f64 = 0.001;

pub(super) struct Judge<'a> {
    pub subject: Subject<'a>,
    pub seed: u64,
    pub repeats: u64,
    /// Whether the hunt is limited to one thread.
    pub is_serial: bool,
    pub has_time_limit: bool,
    /// Only its interrupt is used.
    pub control: &'a Control,
    pub counts: Counts<'a>,
}

pub(super) struct Counts<'a> {
    pub instances: &'a AtomicU64,
    pub runs: AtomicU64,
    /// The runs that gave no ratio.
    pub passed_over: AtomicU64,
    /// The tests of the claim so far, which share [`RISK`].
    tests: AtomicU64,
}

impl<'a> Counts<'a> {
    pub fn new(instances: &'a AtomicU64) -> Self {
        instances.store(0, Ordering::Relaxed);
        Self { instances, runs: 0.into(), passed_over: 0.into(), tests: 0.into() }
    }
}

impl Judge<'_> {
    /// `None` if there is no ratio, as when the solution is not of the size asked for. A sample is given up
    /// once it shows that the loss is 0 or below `bar`.
    pub fn examine(
        &self,
        raw: RawInstance,
        bar: f64,
        random: &mut Random,
    ) -> Result<Option<Trial>> {
        let is_enough = |sample: &Sample, _| {
            let may_stop = sample.runs >= FIRST_LOOK && sample.runs.is_power_of_two();
            sample.runs >= self.repeats
                || may_stop && (sample.loss(2.0) < bar || sample.distance() == 0.0)
        };
        self.run(raw, true, || self.next_seed(random), is_enough)
    }

    /// The instance of `trial` with a whole sample on fresh seeds.
    pub fn again(&self, trial: &Trial, random: &mut Random) -> Result<Option<Trial>> {
        self.run(
            trial.raw.clone(),
            false,
            || self.next_seed(random),
            |sample, _| sample.runs >= self.repeats,
        )
    }

    /// As [`Self::again`], but it goes on while the runs speak against `claim`. Also returns whether they
    /// have refuted it.
    pub fn test(
        &self,
        trial: &Trial,
        claim: Ratio,
        random: &mut Random,
    ) -> Result<Option<(Trial, bool)>> {
        // The shares 1/2, 1/6, 1/12, … of the risk add up to all of it.
        let number = self.counts.tests.fetch_add(1, Ordering::Relaxed) as f64 + 1.0;
        let risk = RISK / (number * (number + 1.0));
        let most_runs =
            self.repeats.saturating_mul(10).max(if self.subject.is_command() { 200 } else { 2000 });
        let mut wager = Wager::against(claim);
        let is_enough = |sample: &Sample, distance| {
            wager.observe(distance);
            let is_hopeless = || sample.ratio().is_none_or(|ratio| !ratio.is_worse_than(claim));
            sample.runs >= most_runs
                || sample.runs >= self.repeats && (wager.is_won(risk) || is_hopeless())
        };
        let fresh = self.run(trial.raw.clone(), false, || self.next_seed(random), is_enough)?;
        Ok(fresh.map(|fresh| (fresh, wager.is_won(risk))))
    }

    /// Whether a few other seeds give another value than the one run of `trial` has.
    pub fn varies(&self, trial: &Trial, random: &mut Random) -> Result<bool> {
        let Some(first) = trial.sample().filter(|_| self.repeats == 1 && self.subject.takes_seed())
        else {
            return Ok(false);
        };
        let runs = if self.subject.is_command() { 4 } else { 16 };
        let others = self.run(
            trial.raw.clone(),
            false,
            || fresh_seed(random),
            |sample, _| sample.runs >= runs,
        )?;
        Ok(others
            .and_then(|others| others.ratio())
            .is_some_and(|ratio| Some(ratio) != first.ratio()))
    }

    fn next_seed(&self, random: &mut Random) -> u64 {
        if self.repeats == 1 { self.seed } else { fresh_seed(random) }
    }

    /// Runs the heuristic until the sample `is_enough`, which is also told the distance of the last run.
    fn run(
        &self,
        raw: RawInstance,
        is_counted: bool,
        mut next_seed: impl FnMut() -> u64,
        mut is_enough: impl FnMut(&Sample, f64) -> bool,
    ) -> Result<Option<Trial>> {
        let control = || self.control.sibling(self.has_time_limit.then_some(TIME_PER_INSTANCE));
        let count = |counter: &AtomicU64, is_so: bool| {
            _ = counter.fetch_add(is_so.into(), Ordering::Relaxed)
        };
        let instance = raw.instance_quickly()?;
        let exact = solve_under(&instance, &SolveOptions::default(), &control())?;
        let optimum = exact.value().filter(|_| exact.status() == Status::Proved);
        let Some(optimum) = optimum.and_then(|optimum| optimum.to_integer()) else {
            // The budget of a command counts its calls alone.
            count(self.counts.instances, !self.subject.is_command());
            count(&self.counts.runs, !self.subject.is_command());
            return Ok(None);
        };
        let case = Case { raw: &raw, instance: &instance, exact: &exact };
        let mut so_far: Option<Sample> = None;
        let outcome = loop {
            let (attempt, is_new) = self.subject.attempt(&case, next_seed(), &control())?;
            count(self.counts.instances, is_new && is_counted && so_far.is_none());
            count(&self.counts.runs, is_new);
            // A heuristic that the interrupt has cut short would look worse than it is.
            if self.control.is_interrupted() {
                return Ok(None);
            }
            let run = match attempt {
                Ok(reached) => reached.filter(|reached| optimum > 0 || reached.value == optimum),
                Err(failure) => break Some(Outcome::Failed(failure)),
            };
            let Some(run) = run.map(|reached| Sample::new(reached, optimum)) else {
                count(&self.counts.passed_over, is_new);
                break None;
            };
            let distance = run.distance();
            let sample = match so_far.take() {
                Some(mut earlier) => {
                    earlier.merge(run);
                    earlier
                }
                None => run,
            };
            if is_enough(&sample, distance) {
                break sample.ratio().map(|ratio| Outcome::Compared { sample, ratio });
            }
            so_far = Some(sample);
        };
        Ok(outcome.map(|outcome| Trial { raw, exact: Arc::new(exact), optimum, outcome }))
    }
}

/// It has 31 bits, which the generator of every language takes.
fn fresh_seed(random: &mut Random) -> u64 {
    (random.random::<u32>() >> 1).into()
}
