//! A plain rewriter, to hold against the kernel. It shares no code with it, or with the checker.
//!
//! Terms are small trees, and every function recurses. It may miss a loop, but one that it finds is
//! real: it starts at a term that its own type checker accepts.

mod inhabit;
mod left;
mod loops;
mod replay;
mod rewrite;
mod system;
mod term;
mod typing;

pub use inhabit::forced_arguments;
pub use system::System;
pub use term::{Former, Term};
pub use typing::Scope;
