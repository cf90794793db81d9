//! The native stack: where it is now, and how far Curry code may take it.
#![allow(unsafe_code)]

use std::cell::OnceCell;
use std::ops::Range;

/// More than this gains nothing, and costs memory.
const LARGEST_BUDGET: usize = 4 << 20;
/// For a stack whose size is not known.
const CAUTIOUS_BUDGET: usize = 32 << 10;
/// Left for the calls between two polls, and for Rust code that Curry calls.
const MARGIN: usize = 256 << 10;

#[inline(always)]
pub(crate) fn pointer() -> usize {
    let pointer: usize;
    #[cfg(target_arch = "x86_64")]
    // SAFETY: it only reads a register.
    unsafe {
        std::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, pure, preserves_flags));
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: it only reads a register.
    unsafe {
        std::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, pure, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    {
        let local = 0u8;
        pointer = std::ptr::from_ref(&local).addr();
    }
    pointer
}

/// The address below which Curry code that starts here has to unwind.
pub(crate) fn floor() -> usize {
    thread_local!(static EXTENT: OnceCell<Option<Range<usize>>> = const { OnceCell::new() });
    let here = pointer();
    let budget = match EXTENT.with(|known| known.get_or_init(extent).clone()) {
        Some(stack) if stack.contains(&here) => {
            let left = here - stack.start;
            left.saturating_sub(MARGIN).max(left / 4).clamp(CAUTIOUS_BUDGET / 2, LARGEST_BUDGET)
        }
        _ => CAUTIOUS_BUDGET,
    };
    here.saturating_sub(budget)
}

/// Does `work` on a fresh stack, and tells it the floor of that. `None` if there is no memory for one.
///
/// The stack is another thread's, so `work` must not rely on thread-local state.
pub(crate) fn on_fresh_stack<T: Send>(work: impl FnOnce(usize) -> T) -> Option<T> {
    const SIZE: usize = 32 << 20;
    struct Lent<F>(F);
    // SAFETY: its owner waits while the other thread has it, and starting and joining that thread
    // order all accesses. Callers pass only a machine and values that are `Sync`; a machine is not
    // `Send` for its counts of references and its hosts, and the work calls or drops no host.
    unsafe impl<F> Send for Lent<F> {}
    let work = Lent(work);
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(SIZE).spawn_scoped(scope, || {
            let whole = work;
            whole.0(pointer().saturating_sub(SIZE - 2 * MARGIN))
        });
        Some(thread.ok()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

#[cfg(any(target_os = "linux", target_os = "android"))]
fn extent() -> Option<Range<usize>> {
    /// At least as large and as aligned as `pthread_attr_t` on every Linux.
    #[repr(C, align(16))]
    struct Attributes([u8; 128]);
    unsafe extern "C" {
        fn pthread_self() -> usize;
        fn pthread_getattr_np(thread: usize, attributes: *mut Attributes) -> i32;
        fn pthread_attr_getstack(of: *const Attributes, low: *mut usize, size: *mut usize) -> i32;
        fn pthread_attr_destroy(attributes: *mut Attributes) -> i32;
    }
    let (mut attributes, mut low, mut size) = (Attributes([0; 128]), 0, 0);
    // SAFETY: every pointer is to a local, and the attributes are used only once they are filled.
    unsafe {
        if pthread_getattr_np(pthread_self(), &mut attributes) != 0 {
            return None;
        }
        let found = pthread_attr_getstack(&attributes, &mut low, &mut size) == 0;
        pthread_attr_destroy(&mut attributes);
        found.then(|| low..low + size)
    }
}

#[cfg(target_vendor = "apple")]
fn extent() -> Option<Range<usize>> {
    unsafe extern "C" {
        fn pthread_self() -> usize;
        fn pthread_get_stackaddr_np(thread: usize) -> usize;
        fn pthread_get_stacksize_np(thread: usize) -> usize;
    }
    // SAFETY: they only read the running thread's own description.
    let (high, size) = unsafe {
        (pthread_get_stackaddr_np(pthread_self()), pthread_get_stacksize_np(pthread_self()))
    };
    Some(high.checked_sub(size)?..high)
}

#[cfg(windows)]
fn extent() -> Option<Range<usize>> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetCurrentThreadStackLimits(low: *mut usize, high: *mut usize);
    }
    let (mut low, mut high) = (0, 0);
    // SAFETY: both pointers are to locals.
    unsafe { GetCurrentThreadStackLimits(&mut low, &mut high) };
    Some(low..high)
}

#[cfg(not(any(target_os = "linux", target_os = "android", target_vendor = "apple", windows)))]
fn extent() -> Option<Range<usize>> {
    None
}
