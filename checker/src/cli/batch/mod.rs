//! `sizecert batch`.

mod known;
mod problems;
mod results;

use std::fs;
use std::path::Path;
use std::time::Instant;

use sizecert_syntax::{ReadError, read_file};
use sizecert_verifier::archive::{EXPORTS, is_lambdapi};

use super::arguments::{Batch, Shard};
use crate::lambdapi::{Destination, Exports, Limits};
use crate::system::output::{self, Exit, Failure};
use crate::system::settings::Search;
use crate::system::trial::{self, Job, Outcome, Trial};
use crate::system::{files, parallel, stored};
use known::Table;
use problems::Problem;
use results::{Results, Row};

pub(super) fn run(arguments: &Batch) -> Result<Exit, Failure> {
    let start = Instant::now();
    let problems = problems::find(&arguments.paths)?;
    let table = arguments.known.as_deref().map(Table::read).transpose()?;
    let known = |problem: &Problem| table.as_ref().and_then(|table| table.answer(problem));
    if let Some(path) = &arguments.known
        && problems.iter().all(|problem| known(problem).is_none())
    {
        return Err(Failure::in_file(path, "the table lists none of these problems"));
    }
    if let Some(folder) = &arguments.certs {
        fs::create_dir_all(folder).map_err(|error| files::unwritable(folder, error))?;
    }
    let Shard { index, count } = arguments.shard.unwrap_or(Shard { index: 0, count: 1 });
    let share: Vec<_> = problems.iter().skip(index).step_by(count).collect();
    let paths = share.iter().map(|problem| &*problem.path);
    let exported = export(&Vec::from_iter(paths.filter(|path| is_lambdapi(path))), arguments)?;
    let exports = exported.as_ref().map(|(exports, _)| exports);
    let rows =
        parallel::map_with_bar(&share, parallel::jobs(arguments.resources.jobs), |problem| {
            Ok(Row::new(problem, attempt(problem, exports, arguments)?, known(problem)))
        });
    let results = Results::new(rows.into_iter().collect::<Result<_, _>>()?, start.elapsed());
    if arguments.json {
        output::print_json(&results.json())?;
    } else {
        output::print(&results.text())?;
    }
    Ok(results.exit())
}

/// The certificates of `.lp` files are about their exports, which are therefore kept with them.
fn export(files: &[&Path], arguments: &Batch) -> Result<Option<(Exports, Destination)>, Failure> {
    if files.is_empty() {
        return Ok(None);
    }
    let destination = Destination::new(arguments.certs.as_ref().map(|it| it.join(EXPORTS)))?;
    let limits = Limits::new(&arguments.search, &arguments.resources);
    Ok(Some((Exports::make(files, destination.path(), limits)?, destination)))
}

fn attempt(
    problem: &Problem,
    exports: Option<&Exports>,
    arguments: &Batch,
) -> Result<Trial, Failure> {
    let export = exports.filter(|_| is_lambdapi(&problem.path)).map(|it| it.of(&problem.path));
    let file = match export.transpose() {
        Ok(export) => export.unwrap_or_else(|| problem.path.clone()),
        Err(error) => return Ok(Outcome::from(error).into()),
    };
    let job = Job { first: &file, others: &[], earlier: None };
    let mut trial = trial::run(job, &arguments.search, &arguments.resources);
    if let (Some(exports), Outcome::Maybe { message, .. }) = (exports, &mut trial.outcome) {
        *message = exports.reword(message);
    }
    if let Some(folder) = &arguments.certs {
        let mut name = problem.name.clone().into_os_string();
        name.push(".cert");
        keep(&folder.join(name), &file, &trial.outcome, &arguments.search)?;
    }
    Ok(trial)
}

fn keep(path: &Path, source: &Path, outcome: &Outcome, search: &Search) -> Result<(), Failure> {
    let Outcome::Certified(rechecked) = outcome else {
        // A pipe cannot be read again, and an invalid source says nothing about the certificate.
        if path.exists() && source.is_file() {
            match read_file(source, &search.read_options()) {
                Err(ReadError::Invalid(_)) => {}
                read => stored::remove_if_stale(path, read.as_ref().ok()),
            }
        }
        return Ok(());
    };
    fs::create_dir_all(files::folder_of(path)).map_err(|error| files::unwritable(path, error))?;
    files::write(path, &rechecked.bytes)
}
