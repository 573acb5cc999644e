//! One plain message when the system refuses memory, whoever asked for it.
//!
//! Rust's allocator would abort, Z3's bindings and a new stack would panic, and Z3 itself may abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{io, panic, ptr};

use super::output::Exit;

const MESSAGE: &str = "out of memory, so there is no answer: the system refused sizecert more \
    (`ulimit -v` shows one such limit)\n";
/// More than any stack that is asked for.
const PROBE_BYTES: usize = 128 << 20;

struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

// SAFETY: each method is the system allocator's, and returns what that returns, or not at all.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up() } else { block }
}

/// Has a panic or an abort look first whether memory is the cause.
pub(crate) fn watch() {
    extern "C" fn on_abort(_: libc::c_int) {
        give_up_if_short();
    }
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        give_up_if_short();
        usual(info);
    }));
    // SAFETY: the handler makes system calls only. If it returns, `abort` still ends the process.
    unsafe { libc::signal(libc::SIGABRT, on_abort as *const () as libc::sighandler_t) };
}

/// For just after a failure that may have been for want of memory.
pub(crate) fn give_up_if_short() {
    if io::Error::last_os_error().raw_os_error() == Some(libc::ENOMEM) {
        give_up();
    }
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: the mapping is new, is never touched, and is removed whole.
    unsafe {
        match libc::mmap(ptr::null_mut(), PROBE_BYTES, access, kind, -1, 0) {
            libc::MAP_FAILED => give_up(),
            probe => libc::munmap(probe, PROBE_BYTES),
        };
    }
}

#[cold]
fn give_up() -> ! {
    static SAID: AtomicBool = AtomicBool::new(false);
    // SAFETY: the message is live for its whole length. A second thread waits for the first's exit.
    unsafe {
        while SAID.swap(true, Ordering::Relaxed) {
            libc::pause();
        }
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(Exit::Crash as i32)
    }
}
