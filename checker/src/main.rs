//! `sizecert`: the command line of the checker.

mod archive;
mod cli;

fn main() {
    cli::main()
}
