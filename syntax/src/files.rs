//! Finding and loading the files of a source.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::fault::{Fault, cite};
use crate::{File, ReadError, encoding};

/// The largest file that is read.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;
/// For a file with its imports. It keeps the number of terms within a `u32`.
const MAX_TOTAL_BYTES: usize = 1 << 30;

pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let unreadable = |error| ReadError::of_file(path, format!("cannot read the file: {error}"));
    let file = fs::File::open(path).map_err(unreadable)?;
    let (length, limit) = (file.metadata().map_err(unreadable)?.len(), MAX_SOURCE_BYTES as u64);
    if length > limit {
        return Err(too_large(path));
    }
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

pub(crate) fn standard_input() -> Result<Vec<u8>, ReadError> {
    let mut bytes = vec![];
    let read = io::stdin().take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|error| {
        ReadError::of_file(Path::new("-"), format!("cannot read standard input: {error}"))
    })
}

fn too_large(path: &Path) -> ReadError {
    ReadError::of_file(path, "the source is past the limit of 256 MiB".into())
}

pub(crate) struct Files<'a> {
    list: Vec<File>,
    /// The files that were asked for. The first is file 0.
    roots: Vec<u32>,
    include: &'a [PathBuf],
    by_canonical_path: HashMap<PathBuf, u32>,
    total_bytes: usize,
}

impl<'a> Files<'a> {
    pub fn new(path: &Path, bytes: &[u8], include: &'a [PathBuf]) -> Result<Self, ReadError> {
        let mut files = Files {
            list: vec![],
            roots: vec![0],
            include,
            by_canonical_path: HashMap::new(),
            total_bytes: 0,
        };
        files.add(path, bytes)?;
        Ok(files)
    }

    fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<u32, ReadError> {
        self.total_bytes += bytes.len();
        if bytes.len() > MAX_SOURCE_BYTES {
            return Err(too_large(path));
        } else if self.total_bytes > MAX_TOTAL_BYTES {
            let message = "the source and its imports together are past the limit of 1 GiB";
            return Err(ReadError::of_file(path, message.into()));
        }
        let text = encoding::decode(bytes);
        self.list.push(File {
            path: path.into(),
            text,
            landmarks: Default::default(),
            usage: Default::default(),
            binder_names: Default::default(),
        });
        Ok(self.list.len() as u32 - 1)
    }

    pub fn text(&self, file: u32) -> &str {
        &self.list[file as usize].text
    }

    pub fn path(&self, file: u32) -> &Path {
        &self.list[file as usize].path
    }

    pub fn into_list(self) -> Vec<File> {
        self.list
    }

    pub fn error(&self, file: u32, fault: Fault) -> ReadError {
        let diagnostic = self.list[file as usize].diagnostic(fault.offset, fault.message);
        if fault.unsupported {
            ReadError::Unsupported(diagnostic)
        } else {
            ReadError::Invalid(diagnostic)
        }
    }

    /// Looks beside `importer`, then in the include folders. Only a regular file is found: a pipe
    /// or a device might never end.
    pub fn find(&self, importer: u32, name: &str) -> Option<PathBuf> {
        self.folders(importer).map(|folder| folder.join(name)).find(|path| path.is_file())
    }

    pub fn import(&mut self, importer: u32, name: &str) -> Result<Option<u32>, ReadError> {
        self.find(importer, name).map(|path| self.load(&path)).transpose()
    }

    pub fn add_root(&mut self, path: &Path) -> Result<(), ReadError> {
        let file = self.load(path)?;
        self.roots.push(file);
        Ok(())
    }

    pub fn roots(&self) -> Vec<u32> {
        self.roots.clone()
    }

    /// Loads a file, unless it is loaded.
    fn load(&mut self, path: &Path) -> Result<u32, ReadError> {
        if self.by_canonical_path.is_empty()
            && let Ok(root) = self.path(0).canonicalize()
        {
            self.by_canonical_path.insert(root, 0);
        }
        let canonical = path.canonicalize().unwrap_or_else(|_| path.into());
        if let Some(&file) = self.by_canonical_path.get(&canonical) {
            return Ok(file);
        }
        // Along a chain of imports through `..`, the path as written grows without bound.
        let path = if path.as_os_str().len() > 1024 { &canonical } else { path };
        let file = self.add(path, &bytes(path)?)?;
        self.by_canonical_path.insert(canonical, file);
        Ok(file)
    }

    fn folders(&self, importer: u32) -> impl Iterator<Item = &Path> {
        let beside = self.path(importer).parent().unwrap_or(Path::new(""));
        [beside].into_iter().chain(self.include.iter().map(PathBuf::as_path))
    }

    pub fn missing(&self, importer: u32, offset: usize, name: &str) -> ReadError {
        let show = |folder: &Path| match folder.to_string_lossy() {
            name if name.is_empty() => cite("."),
            name => cite(&name),
        };
        let folders = self.folders(importer).map(show).collect::<Vec<_>>().join(", ");
        let message =
            format!("cannot find the import {} in {folders}: add its folder with -I", cite(name));
        self.error(importer, Fault::invalid(offset, message))
    }

    /// The last of the files in `chain` imports `again`, which is one of them.
    pub fn cycle(&self, chain: &[u32], again: u32, offset: usize) -> ReadError {
        let members = chain.iter().copied().skip_while(|&file| file != again).chain([again]);
        let mut names: Vec<_> = members.map(|f| cite(&self.path(f).to_string_lossy())).collect();
        if names.len() > 9 {
            names.splice(4..names.len() - 4, ["…".into()]);
        }
        let message = format!("the imports form a cycle: {}", names.join(" imports "));
        self.error(chain.last().copied().unwrap_or(again), Fault::invalid(offset, message))
    }
}
