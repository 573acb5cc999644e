//! The table of `--known`: a path, a tab and an answer on each line. Other columns are ignored.

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::Serialize;
use sizecert_syntax::{MAX_SOURCE_BYTES, decode_text};
use sizecert_verifier::{Verdict, describe, input};

use super::problems::Problem;
use crate::system::files::folder_of;
use crate::system::output::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "UPPERCASE")]
pub(super) enum Known {
    Yes,
    No,
    Open,
    /// Believed to loop.
    Suspect,
}

impl Known {
    fn named(name: &str) -> Option<Known> {
        match &*name.to_ascii_uppercase() {
            "YES" => Some(Known::Yes),
            "NO" => Some(Known::No),
            "OPEN" | "MAYBE" => Some(Known::Open),
            "SUSPECT" => Some(Known::Suspect),
            _ => None,
        }
    }

    pub fn contradicts(self, verdict: Verdict) -> bool {
        matches!(
            (self, verdict),
            (Known::Yes, Verdict::No) | (Known::No | Known::Suspect, Verdict::Yes)
        )
    }
}

pub(super) struct Table {
    folder: PathBuf,
    answers: HashMap<PathBuf, Known>,
}

impl Table {
    pub fn read(path: &Path) -> Result<Table, Failure> {
        let unreadable = |error| Failure::in_file(path, format!("cannot read the table: {error}"));
        let mut bytes = vec![];
        let mut file = input::open(path, MAX_SOURCE_BYTES).map_err(unreadable)?;
        file.read_to_end(&mut bytes).map_err(unreadable)?;
        let (text, mut answers) = (decode_text(&bytes), HashMap::new());
        let rows = (1..).zip(text.lines()).filter(|(_, row)| !row.trim().is_empty());
        let mut columns = [0, 1];
        for (index, (line, row)) in rows.enumerate() {
            let fault = |why| Failure::invalid(format!("{}:{line}: {why}", describe::path(path)));
            let cells: Vec<_> = row.split('\t').map(|cell| cell.trim().trim_matches('"')).collect();
            let column = |name| cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
            if let (0, Some(path), Some(known)) = (index, column("path"), column("known")) {
                columns = [path, known];
                continue;
            }
            let [Some(problem), Some(answer)] = columns.map(|column| cells.get(column)) else {
                return Err(fault("expected a path, a tab and an answer"));
            };
            let problem = Path::new(problem.trim_start_matches("./"));
            let answer = match Known::named(answer) {
                Some(answer) => answer,
                // Other names for the columns.
                None if index == 0 && problem.extension().is_none() => continue,
                None => return Err(fault("the answer is not YES, NO, OPEN or SUSPECT")),
            };
            if answers.insert(problem.to_owned(), answer).is_some_and(|other| other != answer) {
                return Err(fault("an earlier line gives this path another answer"));
            }
        }
        Ok(Table { folder: folder_of(path).canonicalize().map_err(unreadable)?, answers })
    }

    /// The row with the longest end of the problem's path, so that the table may lie anywhere.
    /// Among the problems under the table's folder, a row that names one is for that one alone.
    pub fn answer(&self, problem: &Problem) -> Option<Known> {
        let parts: Vec<_> = problem.absolute.iter().collect();
        let ends = (0..parts.len()).map(|start| PathBuf::from_iter(&parts[start..]));
        let is_for_another = |end: &Path| {
            let named = self.folder.join(end);
            problem.absolute.starts_with(&self.folder)
                && named != problem.absolute
                && named.exists()
        };
        let mut rows = ends.filter_map(|end| Some((*self.answers.get(&end)?, end)));
        let by_end = rows.find(|(_, end)| !is_for_another(end)).map(|(answer, _)| answer);
        by_end.or_else(|| self.answers.get(&problem.path).copied())
    }
}
