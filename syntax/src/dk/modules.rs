//! Each file is a module, and is read after the modules that it names.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::Path;

use sizecert_certs::{Calculus, Matching, SymbolId};

use super::Parser;
use super::lexer::{Lexer, Token, is_plain_module, unquote};
use super::survey::Survey;
use super::versions::{Dispute, Version};
use crate::builder::Builder;
use crate::characters::UNDECODED;
use crate::fault::{Fault, cite};
use crate::files::Files;
use crate::{Place, ReadError};

pub(super) struct Module {
    pub file: u32,
    /// Starts the names of its symbols in the statement.
    pub prefix: String,
    finished: bool,
}

pub(super) type Modules = HashMap<String, Module>;

/// The files, as one version of Dedukti reads them.
#[derive(Default)]
pub(super) struct Reading {
    pub builder: Builder,
    pub modules: Modules,
    /// The name of each module, with the comments of hints in its file.
    pub hints: Vec<(String, Vec<Range<usize>>)>,
    pub disputes: Vec<(Dispute, Place)>,
    definable: HashSet<SymbolId>,
    /// The modules that wait for their imports. Each names the next.
    chain: Vec<Waiting>,
}

/// Why a version gives no [`Reading`].
pub(super) struct Failure {
    pub error: ReadError,
    /// That version of Dedukti surely refuses the files too. It might find a module that we lack.
    pub refused: bool,
    /// How far it came: the number of symbols and rules, then the offset.
    pub progress: (usize, usize),
}

struct Waiting {
    name: String,
    file: u32,
    imports: std::vec::IntoIter<(String, usize)>,
}

/// A module is named after its file. Standard input has none, so there `#NAME` counts.
pub(super) fn module_name(path: &Path, text: &str) -> String {
    if path == Path::new("-")
        && let Ok(lexer) = Lexer::new(Version::V2_7, text, 0)
        && lexer.token == Token::Command("#NAME")
        && let Ok(name) = lexer.next().and_then(|mut next| next.take_name())
    {
        return unquote(name).into();
    }
    let is_dk = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dk"));
    let name = if is_dk { path.file_stem() } else { path.file_name() };
    name.unwrap_or_default().to_string_lossy().into()
}

impl Reading {
    pub fn of(version: Version, files: &mut Files) -> Result<Reading, Failure> {
        let mut reading = Reading::default();
        reading.builder.statement.calculus = Calculus::LambdaPi;
        reading.builder.statement.matching = Matching::HigherOrder;
        for file in files.roots() {
            let name = module_name(files.path(file), files.text(file));
            reading.enter(version, files, name, file, Place { file, offset: 0 })?;
            while let Some(waiting) = reading.chain.last_mut() {
                let importer = waiting.file;
                match waiting.imports.next() {
                    Some((name, offset)) => {
                        let file = reading.find(files, importer, &name, offset)?;
                        let place = Place { file: importer, offset: offset as u32 };
                        reading.enter(version, files, name, file, place)?;
                    }
                    None => reading.parse_last(version, files)?,
                }
            }
        }
        Ok(reading)
    }

    /// The file of the module that `importer` names at `offset`.
    fn find(
        &self,
        files: &mut Files,
        importer: u32,
        name: &str,
        offset: usize,
    ) -> Result<u32, Failure> {
        if name.contains(['/', '\\']) {
            let message = format!("the module {} is a path: give its folder with -I", cite(name));
            return Err(self.undecided(files.error(importer, Fault::invalid(offset, message))));
        }
        let file_name = format!("{name}.dk");
        let found = files.import(importer, &file_name).map_err(|error| self.undecided(error))?;
        let known = self.modules.get(name).map(|module| module.file);
        found.or(known).ok_or_else(|| self.undecided(files.missing(importer, offset, &file_name)))
    }

    /// Puts the module `name`, which is in `file` and is asked for at `place`, at the end of the
    /// chain, unless it is read already.
    fn enter(
        &mut self,
        version: Version,
        files: &Files,
        name: String,
        file: u32,
        place: Place,
    ) -> Result<(), Failure> {
        if let Some(known) = self.modules.get(&name) {
            return self
                .meet_again(files, &name, known, file, place)
                .map_err(|e| self.undecided(e));
        }
        let survey = Survey::of(version, files.text(file), &name);
        let survey = survey.map_err(|fault| self.failure(files, file, fault))?;
        for (dispute, offset) in survey.disputes {
            self.disputes.push((dispute, Place { file, offset: offset as u32 }));
        }
        let prefix = match file {
            0 => String::new(),
            _ if is_plain_module(&name) => format!("{name}."),
            _ => format!("{{|{name}|}}."),
        };
        self.modules.insert(name.clone(), Module { file, prefix, finished: false });
        self.hints.push((name.clone(), survey.hints));
        self.chain.push(Waiting { name, file, imports: survey.imports.into_iter() });
        Ok(())
    }

    fn meet_again(
        &self,
        files: &Files,
        name: &str,
        known: &Module,
        file: u32,
        place: Place,
    ) -> Result<(), ReadError> {
        if file != known.file {
            let [first, second] =
                [known.file, file].map(|f| cite(&files.path(f).to_string_lossy()));
            let message = format!("the module {} is both {first} and {second}", cite(name));
            return Err(files.error(place.file, Fault::invalid(place.offset as usize, message)));
        } else if !known.finished {
            let chain: Vec<u32> = self.chain.iter().map(|waiting| waiting.file).collect();
            return Err(files.cycle(&chain, file, place.offset as usize));
        }
        Ok(())
    }

    /// Parses the last module of the chain, whose imports are all read.
    fn parse_last(&mut self, version: Version, files: &Files) -> Result<(), Failure> {
        let Some(Waiting { name, file, .. }) = self.chain.pop() else { return Ok(()) };
        self.builder.file = file;
        let parsed = Lexer::new(version, files.text(file), 0).and_then(|lexer| {
            let Reading { builder, modules, definable, .. } = self;
            Parser { lexer, prefix: &modules[&name].prefix, modules, definable, builder }.entries()
        });
        parsed.map_err(|fault| self.failure(files, file, fault))?;
        self.modules.entry(name).and_modify(|module| module.finished = true);
        Ok(())
    }

    fn failure(&self, files: &Files, file: u32, fault: Fault) -> Failure {
        // Dedukti takes any bytes in a quoted name.
        let undecoded = files.text(file)[fault.offset..].starts_with(UNDECODED);
        Failure {
            refused: !fault.unsupported && !undecoded,
            progress: (self.entries(), fault.offset),
            error: files.error(file, fault),
        }
    }

    fn undecided(&self, error: ReadError) -> Failure {
        Failure { error, refused: false, progress: (self.entries(), usize::MAX) }
    }

    fn entries(&self) -> usize {
        self.builder.statement.symbols.len() + self.builder.statement.rules.len()
    }
}
