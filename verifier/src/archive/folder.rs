//! The files of an archive. A manifest's paths are only looked up in this list, never opened, so
//! they cannot lead anywhere else.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use sizecert_syntax::Format;

use super::manifest::{MANIFEST, Manifest};
use crate::describe;

/// The folder, at the top of an archive, that holds the exports of its `.lp` files.
pub const EXPORTS: &str = "sizecert-exports";

pub fn is_lambdapi(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "lp")
}

/// All that is under a folder, but for names that start with a dot. No link is followed.
#[derive(Debug)]
pub struct Folder {
    root: PathBuf,
    /// For each path from the root, whether it is a regular file.
    files: BTreeMap<PathBuf, bool>,
}

impl Folder {
    pub fn list(root: &Path) -> io::Result<Folder> {
        let (mut files, mut pending) = (BTreeMap::new(), vec![PathBuf::new()]);
        while let Some(folder) = pending.pop() {
            let path = root.join(&folder);
            let placed = |error: io::Error| {
                let message = format!("cannot list {}: {error}", describe::path(&path));
                io::Error::new(error.kind(), message)
            };
            for entry in fs::read_dir(&path).map_err(placed)? {
                let entry = entry.map_err(placed)?;
                let (name, kind) = (entry.file_name(), entry.file_type().map_err(placed)?);
                if name.as_encoded_bytes().starts_with(b".") {
                    continue;
                } else if kind.is_dir() {
                    pending.push(folder.join(name));
                } else {
                    files.insert(folder.join(name), kind.is_file());
                }
            }
        }
        Ok(Folder { root: root.into(), files })
    }

    /// From the root, in order.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.keys().map(PathBuf::as_path)
    }

    /// The paths with the extension of a format, but for exports.
    pub fn sources(&self) -> impl Iterator<Item = &Path> {
        self.paths()
            .filter(|path| Format::from_extension(path).is_some() && !path.starts_with(EXPORTS))
    }

    pub fn lambdapi_files(&self) -> impl Iterator<Item = &Path> {
        self.paths().filter(|path| is_lambdapi(path))
    }

    /// Where a path from the root may be opened.
    pub fn locate(&self, path: &Path) -> Result<PathBuf, &'static str> {
        match self.files.get_key_value(path) {
            Some((listed, true)) => Ok(self.root.join(listed)),
            Some(_) => Err("is a link or a special file"),
            None => Err("is not in the folder"),
        }
    }

    /// None if there is no such file.
    pub fn manifest(&self) -> Option<Result<Manifest, String>> {
        self.files.contains_key(Path::new(MANIFEST)).then(|| {
            let path = self.locate(Path::new(MANIFEST)).map_err(String::from);
            path.and_then(|path| Manifest::read(&path)).map_err(|why| format!("{MANIFEST} {why}"))
        })
    }
}
