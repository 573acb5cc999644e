//! `sizecert`: the command line of the checker.

mod archive;
mod cli;
mod system;

fn main() {
    cli::main()
}
