//! `sizecert batch`.

mod known;
mod problems;
mod results;

use std::fs;
use std::path::Path;
use std::time::Instant;

use sizecert_syntax::{ReadError, read_file};

use super::arguments::{Batch, Shard};
use crate::system::output::{self, Exit, Failure};
use crate::system::settings::Search;
use crate::system::trial::{self, Job, Outcome};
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
    let rows =
        parallel::map_with_bar(&share, parallel::jobs(arguments.resources.jobs), |problem| {
            let job = Job { first: &problem.path, others: &[], earlier: None };
            let trial = trial::run(job, &arguments.search, &arguments.resources);
            if let Some(folder) = &arguments.certs {
                keep(folder, problem, &trial.outcome, &arguments.search)?;
            }
            Ok(Row::new(problem, trial, known(problem)))
        });
    let results = Results::new(rows.into_iter().collect::<Result<_, _>>()?, start.elapsed());
    if arguments.json {
        output::print_json(&results.json())?;
    } else {
        output::print(&results.text())?;
    }
    Ok(results.exit())
}

fn keep(
    folder: &Path,
    problem: &Problem,
    outcome: &Outcome,
    search: &Search,
) -> Result<(), Failure> {
    let mut name = problem.name.clone().into_os_string();
    name.push(".cert");
    let path = folder.join(name);
    let Outcome::Certified(rechecked) = outcome else {
        // A pipe cannot be read again, and an invalid source says nothing about the certificate.
        if path.exists() && problem.path.is_file() {
            match read_file(&problem.path, &search.read_options()) {
                Err(ReadError::Invalid(_)) => {}
                read => stored::remove_if_stale(&path, read.as_ref().ok()),
            }
        }
        return Ok(());
    };
    fs::create_dir_all(files::folder_of(&path)).map_err(|error| files::unwritable(&path, error))?;
    files::write(&path, &rechecked.bytes)
}
