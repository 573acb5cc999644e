//! What every subcommand needs of the machine: output, files, and searches in processes of their own.

pub(crate) mod child;
pub(crate) mod files;
pub(crate) mod output;
pub(crate) mod parallel;
pub(crate) mod settings;
pub(crate) mod trial;
