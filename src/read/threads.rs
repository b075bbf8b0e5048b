//! The library's own thread pools.
//!
//! Rayon's global pool belongs to the program that hosts the library. So all parallel work goes through
//! [`map`], [`join`] and [`pipeline`], which use other threads only inside [`on_threads`].
//!
//! Each call borrows a whole pool. If two calls shared one, a long solve could keep another waiting past
//! its time limit. Starting threads costs more than a small solve does, so a pool is kept for the next call.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError, mpsc};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::read::error::{Error, Result};

/// When more pools than this are idle, the one that was used longest ago is shut down.
const MAX_IDLE_POOLS: usize = 8;
/// A file with fewer bytes is read in a few milliseconds, and is not worth starting threads for.
const LARGE_FILE: usize = 1 << 20;
/// The checksum and the numbering of the vertices take one thread each, and further threads would wait for them.
const MAX_READERS: usize = 4;

/// It is only ever taken with `try_lock`: after a fork, the thread that holds it may not exist.
static IDLE_POOLS: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

thread_local! {
    /// On a thread of one of our pools, the process that started it.
    static STARTED_BY: Cell<Option<u32>> = const { Cell::new(None) };
    /// Whether this thread is within a call that is limited to one thread.
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

/// Sets `IS_ALONE` back when a call ends, also by a panic.
struct WasAlone(bool);

impl Drop for WasAlone {
    fn drop(&mut self) {
        IS_ALONE.set(self.0);
    }
}

struct Pool {
    workers: ThreadPool,
    /// The number of threads that was asked for.
    threads: Option<usize>,
    process: u32,
}

impl Pool {
    fn borrow(threads: Option<usize>) -> Result<Self> {
        let process = std::process::id();
        take_idle(threads, process).map_or_else(|| start(threads, process), Ok)
    }

    /// Does `work`, and is idle again.
    fn run<T: Send>(self, work: impl FnOnce() -> T + Send) -> T {
        let outcome = self.workers.install(work);
        if let Ok(mut idle) = IDLE_POOLS.try_lock() {
            forget_inherited(&mut idle, self.process);
            idle.push(self);
            if idle.len() > MAX_IDLE_POOLS {
                idle.remove(0);
            }
        }
        outcome
    }
}

/// Does `work` on so many threads. One thread is the caller's own, and more are a pool. `None` keeps the
/// limit of a call that is under way, and otherwise means a thread for each core.
pub(crate) fn on_threads<T: Send>(
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    require_some(threads)?;
    if threads == Some(1) {
        return alone(work);
    }
    if threads.is_none() && (IS_ALONE.get() || is_in_pool()) {
        return work();
    }
    Pool::borrow(threads)?.run(work)
}

/// Like [`on_threads`], for reading a file of so many bytes. One thread reads a small file, and any file
/// if more would be a risk or cannot be had.
pub(crate) fn on_threads_for_file<T: Send>(
    bytes: usize,
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    require_some(threads)?;
    let is_large = bytes >= LARGE_FILE;
    if is_large && threads.is_none() && (IS_ALONE.get() || is_in_pool()) {
        return work();
    }
    let threads = is_large.then(|| threads.unwrap_or(usize::MAX).min(cores()).min(MAX_READERS));
    let threads = threads.filter(|&threads| threads > 1 && !is_memory_limited());
    match threads.and_then(|threads| Pool::borrow(Some(threads)).ok()) {
        Some(pool) => pool.run(work),
        None => alone(work),
    }
}

/// Whether there is a limit as of `ulimit -v` or `ulimit -d`. Each thread would take many megabytes of that for
/// its stack and its heap, which the file might need.
#[cfg(target_os = "linux")]
fn is_memory_limited() -> bool {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().any(|memory| getrlimit(memory).current.is_some())
}

#[cfg(not(target_os = "linux"))]
fn is_memory_limited() -> bool {
    false
}

fn alone<T>(work: impl FnOnce() -> T) -> T {
    let _before = WasAlone(IS_ALONE.replace(true));
    work()
}

fn is_in_pool() -> bool {
    STARTED_BY.get().is_some_and(|process| process == std::process::id())
}

/// The threads among which [`map`] and [`join`] share their work.
pub(crate) fn count() -> usize {
    if IS_ALONE.get() || !is_in_pool() { 1 } else { rayon::current_num_threads() }
}

/// What `work` makes of each item. The items are begun in their order, each when a thread is free.
pub(crate) fn map<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let items = Vec::from_iter(items);
    let mut outcomes: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let (tasks, waiting) = (items.len(), Mutex::new(items.into_iter().zip(&mut outcomes)));
    repeat(tasks, &|| {
        let next = waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
        if let Some((item, outcome)) = next {
            *outcome = Some(work(item));
        }
    });
    drop(waiting);
    outcomes.into_iter().flatten().collect()
}

/// It is not generic, so that rayon's iterators are compiled once.
fn repeat(times: usize, task: &(dyn Fn() + Sync)) {
    if times > 1 && count() > 1 {
        (0..times).into_par_iter().with_max_len(1).for_each(|_| task());
    } else {
        (0..times).for_each(|_| task());
    }
}

/// Does both, side by side if a thread is free.
pub(crate) fn join<A: Send, B: Send>(
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    if count() > 1 { rayon::join(one, other) } else { (one(), other()) }
}

/// Has other threads `prepare` each item in one of `buffers`, while this one does `finish` on those before
/// it, in their order. That ends with the items, or when `finish` returns false.
///
/// No thread waits for a free buffer, and this one prepares items itself when the next is not ready. So it
/// makes no difference to the outcome whether any other thread has time to help.
pub(crate) fn pipeline<T: Send, B: Send>(
    items: &mut dyn Iterator<Item = T>,
    buffers: &mut [B],
    prepare: &(dyn Fn(T, &mut B) + Sync),
    finish: &mut dyn FnMut(&mut B) -> bool,
) {
    assert!(is_in_pool(), "rayon's global pool is not ours to use");
    let has_ended = &AtomicBool::new(false);
    rayon::in_place_scope_fifo(|scope| {
        let mut begin = |buffer| {
            let (item, (sender, receiver)) = (items.next()?, mpsc::sync_channel(1));
            scope.spawn_fifo(move |_| {
                let buffer: &mut B = buffer;
                if !has_ended.load(Relaxed) {
                    prepare(item, buffer);
                    _ = sender.send(buffer);
                }
            });
            Some(receiver)
        };
        let mut under_way: VecDeque<_> = buffers.iter_mut().map_while(&mut begin).collect();
        while let Some(buffer) = under_way.pop_front().and_then(|next| receive_helping(&next))
            && finish(buffer)
        {
            under_way.extend(begin(buffer));
        }
        has_ended.store(true, Relaxed);
    });
}

/// Does waiting tasks of this thread until the message comes. `None` if its sender has panicked.
fn receive_helping<T>(receiver: &mpsc::Receiver<T>) -> Option<T> {
    loop {
        match receiver.try_recv() {
            Ok(message) => return Some(message),
            Err(_) if rayon::yield_local() == Some(rayon::Yield::Executed) => {}
            Err(_) => return receiver.recv().ok(),
        }
    }
}

/// Refuses a limit of no threads at all.
pub(crate) fn require_some(threads: Option<usize>) -> Result<()> {
    match threads {
        Some(0) => Err(Error::input("the number of threads must be at least 1")),
        _ => Ok(()),
    }
}

/// The cores that this process may use.
pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

fn take_idle(threads: Option<usize>, process: u32) -> Option<Pool> {
    let mut idle = IDLE_POOLS.try_lock().ok()?;
    forget_inherited(&mut idle, process);
    let position = idle.iter().rposition(|pool| pool.threads == threads)?;
    Some(idle.remove(position))
}

/// A fork copies the pools but not their threads. Dropping such a pool could wait for a lock that one of
/// the missing threads holds, so it is leaked.
fn forget_inherited(idle: &mut Vec<Pool>, process: u32) {
    idle.extract_if(.., |pool| pool.process != process).for_each(std::mem::forget);
}

fn start(threads: Option<usize>, process: u32) -> Result<Pool> {
    let workers = ThreadPoolBuilder::new()
        // Rayon takes 0 for its own default.
        .num_threads(threads.map_or(0, |threads| threads.min(4 * cores())))
        .thread_name(|number| format!("matchproof-{number}"))
        .start_handler(move |_| STARTED_BY.set(Some(process)))
        .build()
        .map_err(|cause| Error::input(format!("cannot start threads: {cause}")))?;
    Ok(Pool { workers, threads, process })
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn two_calls_run_side_by_side() {
        let both_inside = Barrier::new(2);
        let call = || {
            on_threads(Some(2), || {
                both_inside.wait();
                Ok(std::thread::current().id())
            })
        };
        let (one, other) = std::thread::scope(|scope| {
            let other = scope.spawn(call);
            (call().unwrap(), other.join().unwrap().unwrap())
        });
        assert_ne!(one, other);
    }

    #[test]
    fn a_nested_call_stays_in_its_pool() {
        let nested = || on_threads(None, || Ok(count()));
        assert_eq!(on_threads(Some(3), nested).unwrap(), 3);
    }

    #[test]
    fn one_thread_is_the_callers_own_and_the_limit_ends_with_the_call() {
        let id = || std::thread::current().id();
        let outer = || {
            let nested = || on_threads(None, || Ok((map(0..50, |_| id()), join(id, id))));
            assert_eq!(on_threads(Some(1), nested)?, (vec![id(); 50], (id(), id())));
            Ok(count())
        };
        assert_eq!(on_threads(Some(3), outer).unwrap(), 3);
        assert_eq!(outer().unwrap(), 1);
    }

    #[test]
    fn items_are_worked_on_side_by_side_and_keep_their_order() {
        let both_begun = Barrier::new(2);
        let double = |item: usize| {
            if item < 2 {
                both_begun.wait();
            }
            2 * item
        };
        let doubled = on_threads(Some(2), || Ok(map(0..100, double))).unwrap();
        assert_eq!(doubled, Vec::from_iter((0..200).step_by(2)));
    }

    #[test]
    fn a_pipeline_finishes_in_order_and_ends_when_told() {
        // With a pool of one thread, nobody helps.
        for (threads, last) in [(1, 1000), (3, 1000), (3, 40)] {
            let finished = Pool::borrow(Some(threads)).unwrap().run(|| {
                let mut finished = Vec::new();
                pipeline(
                    &mut (0..100),
                    &mut [0; 4],
                    &|item, double| *double = 2 * item,
                    &mut |double| {
                        finished.push(*double);
                        *double < last
                    },
                );
                finished
            });
            assert_eq!(finished, Vec::from_iter((0..=last.min(198)).step_by(2)));
        }
    }

    #[test]
    fn a_pool_from_before_a_fork_is_not_used() {
        let process = std::process::id();
        let mut idle = vec![start(Some(1), process + 1).unwrap(), start(Some(2), process).unwrap()];
        forget_inherited(&mut idle, process);
        assert_eq!(idle.iter().map(|pool| pool.threads).collect::<Vec<_>>(), [Some(2)]);
    }
}
