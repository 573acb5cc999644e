//! Readers, from text to a statement and hints, and a printer that goes back to text.
//!
//! [`read_file`] and [`read_bytes`] read `.cac`, XTC, ARI, `.trs` and Dedukti. They resolve names
//! and imports, and check no type. A file with a feature that a statement cannot express gives
//! [`ReadError::Unsupported`], never the statement of another system. Nothing here recurses on the
//! depth of its input.
//!
//! ```
//! use std::path::Path;
//! use sizecert_syntax::{ReadOptions, print, read_bytes};
//!
//! let text = b"(format TRS) (fun s 1) (fun half 1) (rule (half (s (s x))) (s (half x)))";
//! let source = read_bytes(Path::new("half.ari"), text, &ReadOptions::default())?;
//! assert_eq!(print::rule(&source.statement, 0), "half (s (s $x)) --> s (half $x)");
//! # Ok::<(), sizecert_syntax::ReadError>(())
//! ```

#![forbid(unsafe_code)]

mod ari;
mod arities;
mod binder_names;
mod builder;
mod cac;
mod category;
mod characters;
mod cursor;
mod diagnostic;
mod dk;
mod draft;
mod encoding;
mod fault;
mod files;
mod format;
mod library;
pub mod print;
mod scope;
mod sorts;
mod source;
mod terms;
mod trs;
mod usage;
mod xtc;

use std::path::{Path, PathBuf};

pub use category::{Category, UnknownCategory};
// Public for the checker, which reads tables and JSON with it.
#[doc(hidden)]
pub use encoding::decode as decode_text;
pub use files::MAX_SOURCE_BYTES;
pub use format::UnknownFormat;
pub use library::{imports, read_files};
pub use source::*;
pub use usage::Extension;

use builder::Builder;
use files::Files;

/// How to read a source.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Without it the extension decides, then the content.
    pub format: Option<Format>,
    /// Where to look for an import that is not beside the file that names it.
    pub include: Vec<PathBuf>,
}

/// Reads a file and everything that it imports.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Source, ReadError> {
    read_bytes(path, &files::bytes(path)?, options)
}

/// As [`read_file`], but the path `-` is standard input.
pub fn read_input(path: &Path, options: &ReadOptions) -> Result<Source, ReadError> {
    let bytes = if path == Path::new("-") { files::standard_input() } else { files::bytes(path) };
    read_bytes(path, &bytes?, options)
}

/// Reads `bytes` as the content of `path`, which gives the extension, the folder of imports and the
/// name in messages. The path of standard input is `-`.
pub fn read_bytes(path: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Source, ReadError> {
    let mut files = Files::new(path, bytes, &options.include)?;
    let format = (options.format.or_else(|| Format::from_extension(path)))
        .or_else(|| Format::from_content(files.text(0)))
        .ok_or_else(|| {
            let cause =
                if files.text(0).trim().is_empty() { "is empty" } else { "is in no known format" };
            let advice = "name the format with an extension or --format (cac, xtc, ari, trs, dk)";
            ReadError::of_file(path, format!("the input {cause}: {advice}"))
        })?;
    let mut builder = Builder::default();
    let placed = |result: fault::Result<()>| result.map_err(|fault| files.error(0, fault));
    if matches!(format, Format::Xtc | Format::Ari | Format::Trs) {
        let remark = Category::of_remark(files.text(0));
        builder.usage.category = remark.map_err(|fault| files.error(0, fault))?;
    }
    match format {
        Format::Xtc => placed(xtc::read(files.text(0), &mut builder))?,
        Format::Ari => placed(ari::read(files.text(0), &mut builder))?,
        Format::Trs => placed(trs::read(files.text(0), &mut builder))?,
        Format::Cac => cac::read(&mut files, &mut builder)?,
        Format::Dk => dk::read(&mut files, &mut builder)?,
    }
    Ok(builder.finish(format, files.into_list()))
}
