//! Recursion on terms of any depth.

/// Runs a recursive call, on a new piece of stack if this one is nearly used up.
pub(crate) fn deeper<T>(call: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 8 << 20, call)
}
