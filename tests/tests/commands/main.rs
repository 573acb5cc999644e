//! The two commands, run as a user runs them.

mod archive;
mod archive_safety;
mod batch;
mod cases;
mod certificates;
mod dedukti;
mod keeping;
mod lambdapi;
mod library;
mod limits;
mod prove;
mod reports;
mod scope;
mod scripts;
mod solver;
mod source;
mod stopping;
mod systems;
mod theorems;
mod universes;
mod verify;
