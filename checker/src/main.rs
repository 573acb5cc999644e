//! `sizecert`: the command line of the checker.

mod archive;
mod cli;
mod lambdapi;
mod system;

fn main() {
    cli::main()
}
