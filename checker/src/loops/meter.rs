//! The bound on a search. It counts work and not time, so the same input gives the same answer.

use std::cell::Cell;

/// Well under a millisecond of work.
const POLL_INTERVAL: u64 = 1 << 16;

/// A unit is about one visit to one cell of a term.
pub(super) struct Meter<'a> {
    spent: Cell<u64>,
    limit: Cell<u64>,
    next_poll: Cell<u64>,
    stop: &'a dyn Fn() -> bool,
}

impl<'a> Meter<'a> {
    pub fn new(limit: u64, stop: &'a dyn Fn() -> bool) -> Meter<'a> {
        Meter { spent: Cell::new(0), limit: Cell::new(limit), next_poll: Cell::new(0), stop }
    }

    pub fn spend(&self, units: usize) {
        self.spent.set(self.spent.get() + units as u64);
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Once it is true, it stays so.
    pub fn is_exhausted(&self) -> bool {
        if self.spent() >= self.next_poll.get() {
            self.next_poll.set(self.spent() + POLL_INTERVAL);
            if (self.stop)() {
                self.limit.set(0);
            }
        }
        self.spent() >= self.limit.get()
    }
}
