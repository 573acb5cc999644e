//! Running `lambdapi export`.

use std::env;
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use super::{Limits, MAY_LOOP};
use crate::system::child::{self, End};
use crate::system::output::Failure;

/// How much of a failure's output is shown, from its end.
const LINES_SHOWN: usize = 30;

fn program() -> OsString {
    env::var_os("LAMBDAPI").filter(|name| !name.is_empty()).unwrap_or("lambdapi".into())
}

/// Whether the user has a Lambdapi, or means to have one.
pub(super) fn is_installed() -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    program() != "lambdapi"
        || env::split_paths(&path).any(|folder| folder.join("lambdapi").is_file())
}

/// The Dedukti text of a file, or why there is none. The failure is for a Lambdapi that cannot be run.
pub(super) fn export(file: &Path, limits: Limits) -> Result<Result<String, String>, Failure> {
    let program = program();
    let name = program.to_string_lossy();
    let mut command = Command::new(&program);
    // In a group of its own, so that the provers that it starts are killed with it.
    command.args(["export", "-o", "dk"]).arg(file).process_group(0);
    let finished = child::run(&mut command, limits.time, limits.memory).map_err(|error| {
        Failure::invalid(format!(
            "a .lp file is read through Lambdapi, and `{name}` cannot be run: {error}\n\
             Install Lambdapi, or set LAMBDAPI to its program."
        ))
    })?;
    let ending = match finished.end {
        End::Exited(status) if status.success() => match String::from_utf8(finished.stdout) {
            Ok(text) => return Ok(Ok(text)),
            Err(_) => "wrote something that is not UTF-8".into(),
        },
        End::Exited(status) => format!("failed ({status})"),
        End::OutOfTime => format!("reached the time limit: --timeout raises it\n{MAY_LOOP}"),
        End::OutOfMemory => "reached the memory limit: --memory raises it".into(),
    };
    let said = without_colours(&String::from_utf8_lossy(&finished.stderr));
    let lines: Vec<&str> = said.trim().lines().collect();
    let shown = lines[lines.len().saturating_sub(LINES_SHOWN)..].join("\n");
    Ok(Err(format!("`{name} export -o dk` {ending}\n{shown}")))
}

fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next();
    let rest = pieces.map(|piece| piece.split_once('m').map_or(piece, |(_, rest)| rest));
    first.into_iter().chain(rest).collect()
}
