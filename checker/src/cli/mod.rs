//! The subcommands. Each gives its exit code, or a [`Failure`].

mod arguments;
mod batch;
mod certificates;
mod progress;
mod prove;
mod report;

use clap::{CommandFactory, Parser};

use crate::system::output::{self, Exit, Failure};
use crate::system::{memory, signals};
use arguments::{Arguments, Command};

pub(crate) fn main() -> ! {
    signals::watch();
    memory::watch();
    let result = match Arguments::parse().command {
        Command::Prove(arguments) => prove::run(arguments),
        Command::Batch(arguments) => batch::run(&arguments),
        Command::Explain(arguments) => certificates::explain(&arguments),
        Command::Export(arguments) => certificates::export(&arguments),
        Command::Import(arguments) => certificates::import(&arguments),
        Command::Archive(arguments) => crate::archive::run(&arguments),
        Command::Completions { shell } => completions(shell),
    };
    let exit = result.unwrap_or_else(|failure| {
        output::warn(&failure.message);
        failure.exit
    });
    signals::exit(exit as i32)
}

fn completions(shell: clap_complete::Shell) -> Result<Exit, Failure> {
    let mut script = vec![];
    clap_complete::generate(shell, &mut Arguments::command(), "sizecert", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Success)
}
