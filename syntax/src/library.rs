//! Several files as one system, and the imports that connect them.

use std::path::{Path, PathBuf};

use crate::builder::Builder;
use crate::files::{self, Files};
use crate::{Format, ReadError, ReadOptions, Source, cac, dk, read_file};

/// Reads `first` and `others` with all that they import, as one system in which each file stands
/// once. Names are as `first` sees them. The extension gives the format: all are `.cac`, or all `.dk`.
pub fn read_files(
    first: &Path,
    others: &[PathBuf],
    options: &ReadOptions,
) -> Result<Source, ReadError> {
    if others.is_empty() {
        return read_file(first, options);
    }
    let format = Format::from_extension(first);
    let refuse = |path| ReadError::of_file(path, "it cannot be read with the others".into());
    if let Some(other) = others.iter().find(|other| Format::from_extension(other) != format) {
        return Err(refuse(other));
    }
    let mut files = Files::new(first, &files::bytes(first)?, &options.include)?;
    for other in others {
        files.add_root(other)?;
    }
    let mut builder = Builder::default();
    builder.several_roots = true;
    match format {
        Some(format @ Format::Cac) => cac::read(&mut files, &mut builder).map(|()| format),
        Some(format @ Format::Dk) => dk::read(&mut files, &mut builder).map(|()| format),
        _ => Err(refuse(first)),
    }
    .map(|format| builder.finish(format, files.into_list()))
}

/// The files that `path` itself imports. No other file is read, and no name is resolved. An import
/// that is not found is left out, and so may be all of them if the file is not valid.
pub fn imports(path: &Path, options: &ReadOptions) -> Vec<PathBuf> {
    let names: fn(&Path, &str) -> Vec<String> = match Format::from_extension(path) {
        Some(Format::Cac) => |_, text| cac::imported_files(text),
        Some(Format::Dk) => dk::imported_files,
        _ => return vec![],
    };
    let loaded = files::bytes(path).and_then(|bytes| Files::new(path, &bytes, &options.include));
    let Ok(files) = loaded else { return vec![] };
    names(path, files.text(0)).iter().filter_map(|name| files.find(0, name)).collect()
}
