//! Writing files whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use super::output::Failure;
use super::signals;

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

pub(crate) fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::in_file(path, format!("cannot write the file: {error}"))
}

/// Replaces whatever has the name `path`, even a link, by way of a hidden file whose name starts
/// with `prefix`. `settle` is done to that file before it gets the name.
pub(crate) fn replace(
    path: &Path,
    prefix: &str,
    bytes: &[u8],
    settle: fn(&File) -> io::Result<()>,
) -> io::Result<()> {
    signals::unbroken(|| {
        let mut draft = tempfile::Builder::new()
            .prefix(prefix)
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder_of(path))?;
        draft.as_file_mut().write_all(bytes)?;
        settle(draft.as_file())?;
        draft.persist(path)?;
        Ok(())
    })
}

/// Where a chain of links ends, whether or not a file is there.
pub(super) fn follow_links(path: &Path) -> PathBuf {
    // The system's own limit, which also ends a cycle.
    const MAX_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.into()), next).take(MAX_LINKS + 1).last().unwrap_or_default()
}

/// Writes where the user asked: through a link, and straight into a device or a pipe.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let write = || {
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return fs::write(path, bytes);
        }
        replace(&follow_links(path), ".sizecert-", bytes, |_| Ok(()))
    };
    write().map_err(|error| unwritable(path, error))
}

/// Refuses, before any long work, an output that cannot be a file or that is one of the inputs.
pub(crate) fn check_output<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let identity =
        |path: &Path| path.metadata().ok().filter(|it| it.is_file()).map(|it| (it.dev(), it.ino()));
    let fault = match identity(path) {
        _ if path == Path::new("-") => "standard output is taken: name a file",
        _ if path.is_dir() => "it is a folder",
        _ if !folder_of(path).is_dir() => "its folder does not exist",
        Some(output) if inputs.into_iter().any(|input| identity(input) == Some(output)) => {
            "it is an input of this command"
        }
        _ => return Ok(()),
    };
    Err(unwritable(path, io::Error::other(fault)))
}
