//! Standard output, standard error and exit codes.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

use sizecert_syntax::{Diagnostic, Format, Source};
use sizecert_verifier::describe;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Success = 0,
    /// NO, a rejected certificate, or a failed check.
    Negative = 1,
    /// Bad usage, or a file that cannot be read, understood or written.
    Invalid = 2,
    Maybe = 3,
    /// A fault of this program. It is never an answer.
    Crash = 4,
}

/// An end with nothing on standard output.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    pub fn invalid(message: impl Display) -> Failure {
        Failure { exit: Exit::Invalid, message: message.to_string() }
    }

    pub fn in_file(path: &Path, message: impl Display) -> Failure {
        Failure::invalid(format!("{}: {message}", describe::path(path)))
    }
}

/// A reader that has left, as `head -1` does, is no error: the exit code still tells the answer.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout();
    let end = if text.ends_with('\n') { "" } else { "\n" };
    match write!(stdout, "{text}{end}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::invalid(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn print_json(value: &serde_json::Value) -> Result<(), Failure> {
    print(&format!("{value:#}"))
}

pub(crate) fn warn(message: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{message}");
}

/// A message with no line.
pub(crate) fn about_file(path: &Path, message: String) -> Diagnostic {
    Diagnostic { path: path.into(), line: 0, column: 0, excerpt: String::new(), message }
}

/// A failed export or download often leaves a source with nothing in it, and that terminates.
/// A module may well hold declarations alone.
pub(crate) fn warn_if_empty(source: &Source) {
    let is_module = matches!(source.format, Format::Cac | Format::Dk);
    let declares = is_module && !source.statement.symbols.is_empty();
    if let (false, [], [file, ..]) = (declares, &source.statement.rules[..], &source.files[..]) {
        let message = "warning: the source is empty, so YES says nothing of any rule";
        warn(&about_file(&file.path, message.into()).to_string());
    }
}

/// A verdict, in its colour if standard output is a terminal. Spaces around it are kept.
pub(crate) fn paint(verdict: &str) -> String {
    let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if declined || !io::stdout().is_terminal() {
        return verdict.into();
    }
    let colour = match verdict.trim() {
        "YES" => 32,
        "MAYBE" => 33,
        _ => 31,
    };
    format!("\x1b[1;{colour}m{verdict}\x1b[0m")
}
