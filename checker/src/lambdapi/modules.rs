//! Some `.lp` files, and all that they require.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{env, io};

use sizecert_certs::sha256_hex;
use sizecert_syntax::{Diagnostic, MAX_SOURCE_BYTES, ReadError, decode_text};
use sizecert_verifier::input;

use super::outline::Outline;
use super::package::{self, Package};
use super::renaming;
use crate::system::output::about_file;

pub(super) struct Module {
    /// As the user would write it.
    pub file: PathBuf,
    pub canonical: PathBuf,
    path: Vec<String>,
    /// Of its export, with no extension. No other module has it.
    pub name: String,
    text: String,
    pub sha256: String,
    pub outline: Outline,
    requires: Vec<usize>,
    /// What is known to be wrong before Lambdapi is run.
    pub fault: Option<ReadError>,
    /// For each line of its export, the offset in `text` of what it was made from.
    pub origins: OnceLock<Vec<Option<usize>>>,
}

#[derive(Default)]
pub(super) struct Modules {
    pub list: Vec<Module>,
    by_canonical_path: HashMap<PathBuf, usize>,
    by_given_path: HashMap<PathBuf, usize>,
    names: HashSet<String>,
}

fn canonical(file: &Path) -> PathBuf {
    file.canonicalize().unwrap_or_else(|_| file.into())
}

impl Module {
    /// A message about a place, or else about the whole file.
    pub fn about(&self, offset: Option<usize>, message: String) -> Diagnostic {
        match offset {
            Some(offset) => self.at(offset, message),
            None => about_file(&self.file, message),
        }
    }

    pub fn at(&self, offset: usize, message: String) -> Diagnostic {
        let before = &self.text[..offset];
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        Diagnostic {
            path: self.file.clone(),
            line: before.matches('\n').count() as u32 + 1,
            column: before[start..].chars().count() as u32 + 1,
            excerpt: self.text[start..].lines().next().unwrap_or_default().into(),
            message,
        }
    }
}

impl Modules {
    pub fn load(files: &[&Path]) -> Modules {
        let mut modules = Modules::default();
        for file in files {
            let id = modules.add(file);
            modules.by_given_path.insert(file.into(), id);
        }
        let mut next = 0;
        while next < modules.list.len() {
            let fault = modules.follow(next).err();
            let module = &mut modules.list[next];
            module.fault = module.fault.take().or(fault);
            next += 1;
        }
        modules
    }

    /// For one of the files that were loaded.
    pub fn id_of(&self, file: &Path) -> usize {
        self.by_given_path[file]
    }

    /// A module and all that it requires, each after what it requires.
    pub fn closure(&self, id: usize) -> Vec<usize> {
        let (mut pending, mut entered, mut order) = (vec![(id, false)], HashSet::new(), vec![]);
        while let Some((id, requires_are_done)) = pending.pop() {
            if requires_are_done {
                order.push(id);
            } else if entered.insert(id) {
                pending.push((id, true));
                pending.extend(self.list[id].requires.iter().map(|&required| (required, false)));
            }
        }
        order
    }

    fn add(&mut self, file: &Path) -> usize {
        let canonical = canonical(file);
        let id = *self.by_canonical_path.entry(canonical.clone()).or_insert(self.list.len());
        if id < self.list.len() {
            return id;
        }
        let path = package::module_path(&canonical, Package::of(&canonical).as_ref());
        let (text, fault) = match read(file) {
            Ok(text) => (text, None),
            Err(error) => {
                let message = format!("cannot read the file: {error}");
                (String::new(), Some(ReadError::Invalid(about_file(file, message))))
            }
        };
        let name = self.fresh_name(&path);
        self.list.push(Module {
            file: file.into(),
            canonical,
            path,
            name,
            sha256: sha256_hex(text.as_bytes()),
            outline: Outline::of(&text),
            text,
            requires: vec![],
            fault,
            origins: OnceLock::new(),
        });
        id
    }

    /// Case does not count, since on some file systems it does not.
    fn fresh_name(&mut self, path: &[String]) -> String {
        let plain = path.join("_").replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let numbered = (2..).map(|number: u64| format!("{plain}_{number}"));
        let mut names = [plain.clone()].into_iter().chain(numbered);
        names.find(|name| self.names.insert(name.to_lowercase())).unwrap_or_default()
    }

    /// Loads what a module requires.
    fn follow(&mut self, id: usize) -> Result<(), ReadError> {
        let module = &self.list[id];
        if let Some(offset) = module.outline.commutative {
            let message =
                "Lambdapi cannot export a symbol that is `commutative` and not `associative`";
            return Err(ReadError::Unsupported(module.at(offset, message.into())));
        }
        if let Some(offset) = module.outline.broken_name {
            let message = "a name that holds a line break is not supported";
            return Err(ReadError::Unsupported(module.at(offset, message.into())));
        }
        let package = Package::of(&module.canonical);
        for (path, offset) in module.outline.requires.clone() {
            let stem = package::stem_of(&path, package.as_ref());
            let mut file = stem.into_os_string();
            file.push(".lp");
            let (file, name) = (PathBuf::from(file), path.join("."));
            let at = |message| self.list[id].at(offset, message);
            if !file.is_file() && file.with_extension("dk").is_file() {
                let message = format!(
                    "`{name}` is a Dedukti file, and a .lp file that requires one is not supported"
                );
                return Err(ReadError::Unsupported(at(message)));
            } else if !file.is_file() {
                let advice =
                    "Check the `root_path` of lambdapi.pkg, or install the package that has it.";
                let message =
                    format!("cannot find `{name}`: there is no {}\n{advice}", file.display());
                return Err(ReadError::Invalid(at(message)));
            }
            let here = env::current_dir().unwrap_or_default();
            let required = self.add(file.strip_prefix(here).unwrap_or(&file));
            self.list[id].requires.push(required);
        }
        Ok(())
    }
}

fn read(file: &Path) -> io::Result<String> {
    // Lambdapi reads it too, so a pipe will not do.
    if !file.metadata()?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut bytes = vec![];
    input::open(file, MAX_SOURCE_BYTES)?.read_to_end(&mut bytes)?;
    Ok(decode_text(&bytes))
}

/// Lambdapi 3.0 joins the parts of a module's path with `_`, and later versions take the last part.
pub(super) fn names_in_exports<'a>(own: &Module, closure: &[&'a Module]) -> renaming::Modules<'a> {
    let mut names = renaming::Modules::new();
    for module in closure.iter().filter(|module| module.name != own.name) {
        let last = module.path.last().cloned().unwrap_or_default();
        for name in HashSet::from([module.path.join("_"), last]) {
            names.entry(name).and_modify(|it| *it = None).or_insert(Some(&module.name));
        }
    }
    names
}
