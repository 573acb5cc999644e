//! What every subcommand needs of the machine: output, files, and searches in processes of their own.

pub(crate) mod child;
pub(crate) mod files;
pub(crate) mod memory;
pub(crate) mod output;
pub(crate) mod parallel;
pub(crate) mod settings;
pub(crate) mod signals;
pub(crate) mod stored;
pub(crate) mod trial;
