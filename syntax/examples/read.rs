//! Reads each file named on the command line and prints its statement as `.cac`.
//!
//! Exits with 2 if a file is invalid, and otherwise with 3 if one is not supported.

use std::process::ExitCode;

use sizecert_syntax::{ReadError, ReadOptions, print, read_file};

fn main() -> ExitCode {
    let mut codes = vec![];
    for path in std::env::args_os().skip(1) {
        match read_file(path.as_ref(), &ReadOptions::default()) {
            Ok(source) => print!("{}", print::statement(&source.statement)),
            Err(ReadError::Invalid(diagnostic)) => {
                eprintln!("invalid: {diagnostic}");
                codes.push(2);
            }
            Err(ReadError::Unsupported(diagnostic)) => {
                eprintln!("not supported: {diagnostic}");
                codes.push(3);
            }
        }
    }
    codes.into_iter().min().unwrap_or(0).into()
}
