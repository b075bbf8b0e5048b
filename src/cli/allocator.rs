//! The command's allocator. Small blocks come from the system's, and each large one is a mapping of whole
//! huge pages, which many Linux systems give only on request. `docs/performance.md` has the gain.
//!
//! Advice on the system's own blocks would come too late for a vector that grows, since it has been
//! copied into small pages by then.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

const PAGE: usize = 4 << 10;
const HUGE_PAGE: usize = 2 << 20;

/// An allocator that asks for huge pages on large blocks, and leaves the rest to the system's. A program that makes it its
/// `#[global_allocator]` reads and solves large instances up to 30 % faster.
#[derive(Clone, Copy, Debug, Default)]
pub struct HugePages;

/// Set when the system has refused an allocation.
static WAS_REFUSED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// Makes the command exit with status 2 when memory runs out, as it does for any input that is too
/// large. Left alone, Rust reports the refused allocation and aborts.
pub(super) fn exit_when_refused() {
    let flag = Arc::clone(WAS_REFUSED.get_or_init(Arc::default));
    let _ = signal_hook::flag::register_conditional_shutdown(signal_hook::consts::SIGABRT, 2, flag);
}

/// Passes on a block of `size` bytes, after noting a refusal.
fn noted(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null()
        && let Some(flag) = WAS_REFUSED.get()
    {
        flag.store(true, Ordering::SeqCst);
        super::out_of_memory::on_refused_memory(size);
    }
    block
}

/// The length of the mapping for a block, or `None` if the block is left to the system's allocator.
fn mapped_length(size: usize, alignment: usize) -> Option<usize> {
    (size >= HUGE_PAGE && alignment <= PAGE).then(|| size.next_multiple_of(HUGE_PAGE))
}

fn block_of(mapping: *mut libc::c_void) -> *mut u8 {
    if mapping == libc::MAP_FAILED { ptr::null_mut() } else { mapping.cast() }
}

/// A new mapping, which is all zeros, or null.
fn map(length: usize) -> *mut u8 {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: The system chooses an address that is not in use.
    let block = block_of(unsafe { libc::mmap(ptr::null_mut(), length, access, flags, -1, 0) });
    if !block.is_null() {
        // SAFETY: The advice changes no content and no right of access, and a failure is harmless.
        unsafe { libc::madvise(block.cast(), length, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: A block is a mapping of its own exactly if `mapped_length` gives a length for its layout, and
// callers hand each block back with that layout. A mapping starts at a page, which is aligned enough.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let length = mapped_length(layout.size(), layout.align());
        noted(length.map_or_else(|| unsafe { System.alloc(layout) }, map), layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let length = mapped_length(layout.size(), layout.align());
        noted(length.map_or_else(|| unsafe { System.alloc_zeroed(layout) }, map), layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let moved = match [layout.size(), size].map(|size| mapped_length(size, layout.align())) {
            [None, None] => unsafe { System.realloc(block, layout, size) },
            [Some(old), Some(new)] => {
                block_of(unsafe { libc::mremap(block.cast(), old, new, libc::MREMAP_MAYMOVE) })
            }
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, layout.size().min(size));
                    self.dealloc(block, layout);
                }
                return moved;
            },
        };
        noted(moved, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match mapped_length(layout.size(), layout.align()) {
            Some(length) => _ = unsafe { libc::munmap(block.cast(), length) },
            None => unsafe { System.dealloc(block, layout) },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_content_and_alignment_through_every_change_of_size() {
        let sizes = [100, HUGE_PAGE - 1, HUGE_PAGE, HUGE_PAGE + 1, 5 * HUGE_PAGE];
        let changes = sizes.into_iter().flat_map(|old| sizes.map(|new| (old, new)));
        for ((old, new), alignment) in
            changes.flat_map(|sizes| [1, 64, 2 * PAGE].map(|to| (sizes, to)))
        {
            let layout = |size| Layout::from_size_align(size, alignment).unwrap();
            let kept = old.min(new);
            // SAFETY: Each block is used within its size, and is handed back with its layout.
            unsafe {
                let block = HugePages.alloc_zeroed(layout(old));
                assert_eq!((*block, *block.add(old - 1), block.addr() % alignment), (0, 0, 0));
                (*block, *block.add(kept - 1)) = (7, 9);
                let block = HugePages.realloc(block, layout(old), new);
                assert_eq!((*block, *block.add(kept - 1), block.addr() % alignment), (7, 9, 0));
                *block.add(new - 1) = 1;
                HugePages.dealloc(block, layout(new));
            }
        }
    }
}
