//! Calling the library: without the interpreter lock, within reach of Ctrl-C, and with its errors and panics
//! turned into exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use matchproof::{Error, ErrorKind, SolveOptions};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pyo3::import_exception!(matchproof._errors, Rejected);
pyo3::import_exception!(matchproof._errors, Undecided);
pyo3::import_exception!(matchproof._errors, InternalError);

/// Polynomial work on so many edges takes a few milliseconds at most. It needs no thread of its own, whose
/// start would take longer than most such work.
pub const FEW_EDGES: usize = 3_000;
const LOOK_FOR_SIGNALS: Duration = Duration::from_millis(50);
/// How long interrupted work is waited for. Some steps of HiGHS cannot be stopped, and end later by themselves.
const GRACE: Duration = Duration::from_millis(600);
const STACK_BYTES: usize = 16 << 20;

pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T, Error> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| match error.kind() {
            ErrorKind::Input => PyValueError::new_err(error.to_string()),
            ErrorKind::Rejected => Rejected::new_err(error.to_string()),
            ErrorKind::Undecided => Undecided::new_err(error.to_string()),
            _ => InternalError::new_err(error.to_string()),
        })
    }
}

pub fn internal(cause: impl ToString) -> PyErr {
    InternalError::new_err(cause.to_string())
}

/// A limit too long for the clock is no limit.
pub fn duration(seconds: Option<f64>) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds?).ok()
}

#[pyclass(frozen, module = "matchproof._native")]
pub struct Limits {
    pub time: Option<Duration>,
    pub seed: u64,
    pub threads: Option<usize>,
}

#[pymethods]
impl Limits {
    #[new]
    fn new(seconds: Option<f64>, seed: u64, threads: Option<usize>) -> Self {
        Self { time: duration(seconds), seed, threads }
    }
}

impl Limits {
    pub fn solving(&self, host: &Host) -> SolveOptions {
        let mut options = SolveOptions::default();
        (options.time_limit, options.seed, options.threads) = (self.time, self.seed, self.threads);
        (options.interrupt, options.embed) = (host.interrupt(), true);
        options
    }
}

fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(internal(format!(
            "matchproof stopped on a fault of its own: {}",
            message.unwrap_or("a panic")
        )))
    })
}

/// Does `work` on this thread, while other threads of Python go on.
pub fn here<T: Send>(py: Python, work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    py.detach(|| guarded(work))
}

type Task = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

/// The thread of Python that waits for some work, as that work sees it.
#[derive(Clone)]
pub struct Host {
    interrupt: Arc<AtomicBool>,
    tasks: Sender<Task>,
}

impl Host {
    pub fn interrupt(&self) -> Option<Arc<AtomicBool>> {
        Some(Arc::clone(&self.interrupt))
    }

    /// Has that thread run `task`. If it raises, so does the whole call, and the work is interrupted.
    pub fn ask<T: Send + 'static>(
        &self,
        task: impl FnOnce(Python) -> PyResult<T> + Send + 'static,
    ) -> Option<T> {
        let (sender, reply) = mpsc::channel();
        _ = self.tasks.send(Box::new(move |py| task(py).map(|value| _ = sender.send(value))));
        reply.recv().inspect_err(|_| self.interrupt.store(true, Ordering::Relaxed)).ok()
    }
}

/// Does the work that `prepare` returns, on a thread of its own unless it `is_brief`. This thread meanwhile
/// handles signals, so that Ctrl-C raises at once.
pub fn run<T: Send + 'static, W: FnOnce() -> PyResult<T> + Send + 'static>(
    py: Python,
    is_brief: bool,
    prepare: impl FnOnce(&Host) -> W,
) -> PyResult<T> {
    let (sender, mut tasks) = mpsc::channel();
    let host = Host { interrupt: Arc::default(), tasks: sender };
    let work = prepare(&host);
    if is_brief {
        return here(py, work);
    }
    let ((sender, mut outcome), wake) = (mpsc::channel(), host.tasks.clone());
    std::thread::Builder::new().name("matchproof".into()).stack_size(STACK_BYTES).spawn(
        move || {
            _ = sender.send(guarded(work));
            _ = wake.send(Box::new(|_| Ok(())));
        },
    )?;
    loop {
        let waiting = &mut tasks;
        let task = py.detach(move || waiting.recv_timeout(LOOK_FOR_SIGNALS));
        if let Err(error) = py.check_signals().and_then(|()| task.map_or(Ok(()), |task| task(py))) {
            host.interrupt.store(true, Ordering::Relaxed);
            // Work that waits for a task to be run must not wait for ever.
            drop(tasks);
            let ending = &mut outcome;
            _ = py.detach(move || ending.recv_timeout(GRACE));
            return Err(error);
        }
        if let Ok(outcome) = outcome.try_recv() {
            return outcome;
        }
    }
}
