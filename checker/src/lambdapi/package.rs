//! Between files and module paths, as Lambdapi goes: by `lambdapi.pkg`, then by its library root.

use std::path::{Path, PathBuf};
use std::{env, fs};

use sizecert_syntax::decode_text;

use super::lexer::unquote;

const PACKAGE_FILE: &str = "lambdapi.pkg";

pub(super) struct Package {
    folder: PathBuf,
    root_path: Vec<String>,
}

impl Package {
    /// The nearest one above a file, whose path is canonical. Lambdapi refuses an ill-formed one.
    pub fn of(file: &Path) -> Option<Package> {
        let folder = file.ancestors().skip(1).find(|folder| folder.join(PACKAGE_FILE).is_file())?;
        let text = decode_text(&fs::read(folder.join(PACKAGE_FILE)).ok()?);
        let mut fields = text.lines().filter_map(|line| line.split_once('='));
        let (_, root_path) = fields.rfind(|(key, _)| key.trim() == "root_path")?;
        let root_path = root_path.trim().split('.').map(|part| unquote(part).into()).collect();
        Some(Package { folder: folder.into(), root_path })
    }
}

fn library_root() -> PathBuf {
    let prefix = env::var_os("LAMBDAPI_LIB_ROOT").or_else(|| env::var_os("OPAM_SWITCH_PREFIX"));
    Path::new(&prefix.unwrap_or("/usr/local".into())).join("lib/lambdapi/lib_root")
}

/// The module path of a file, whose path is canonical.
pub(super) fn module_path(file: &Path, package: Option<&Package>) -> Vec<String> {
    let (root_path, folder) = match package {
        Some(package) => (&package.root_path[..], package.folder.clone()),
        None => (&[][..], library_root().canonicalize().unwrap_or_default()),
    };
    let stem = file.with_extension("");
    let inside = stem.strip_prefix(&folder).ok().filter(|inside| inside.is_relative());
    let inside = inside.unwrap_or(Path::new(stem.file_name().unwrap_or_default()));
    root_path
        .iter()
        .cloned()
        .chain(inside.iter().map(|part| part.to_string_lossy().into()))
        .collect()
}

/// Where a module of this path must lie, with no extension, when a file of `package` requires it.
pub(super) fn stem_of(path: &[String], package: Option<&Package>) -> PathBuf {
    let inside =
        package.and_then(|it| Some((it.folder.clone(), path.strip_prefix(&it.root_path[..])?)));
    let (mut stem, rest) = inside.unwrap_or_else(|| (library_root(), path));
    stem.extend(rest);
    stem
}
