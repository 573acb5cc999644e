//! Changes an archive so that it is whole at every moment.
//!
//! A certificate's name holds its hash, so a new one never replaces one that the manifest lists.
//! New certificates are written first, then one rename replaces the manifest, and only then are the
//! old ones removed.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};

use sizecert_certs::sha256_hex;
use sizecert_syntax::Format;
use sizecert_verifier::archive::{Folder, MANIFEST, Manifest, is_lambdapi};
use sizecert_verifier::input;

use crate::system::files::{self, unwritable};
use crate::system::output::{self, Failure};

const HASH_DIGITS: usize = 16;
/// How the name of a file that is still being written starts.
const DRAFT: &str = ".sizecert-archive-draft-";

pub(super) fn certificate_name(source: &str, bytes: &[u8]) -> String {
    format!("{source}.{}.cert", &sha256_hex(bytes)[..HASH_DIGITS])
}

/// The source that a file is named after, if it is named like a certificate.
fn source_of(certificate: &str) -> Option<&str> {
    let (source, hash) = certificate.strip_suffix(".cert")?.rsplit_once('.')?;
    let is_hash = hash.len() == HASH_DIGITS && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_source =
        Format::from_extension(source.as_ref()).is_some() || is_lambdapi(source.as_ref());
    (is_hash && is_source).then_some(source)
}

/// For each source, the files that are named like its certificates, whether listed or not.
pub(super) fn certificates(folder: &Folder) -> BTreeMap<&str, Vec<&str>> {
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for name in folder.paths().filter_map(Path::to_str) {
        if let Some(source) = source_of(name) {
            found.entry(source).or_default().push(name);
        }
    }
    found
}

/// Keeps other runs out until the file is dropped: each would remove the other's certificates.
pub(super) fn lock(root: &Path, to_write: bool) -> Result<File, Failure> {
    // Through `.`, so that anything but a folder is an error and a pipe is never opened.
    let folder = File::open(root.join("."))
        .map_err(|error| Failure::in_file(root, format!("cannot open the folder: {error}")))?;
    let mode = if to_write { libc::LOCK_EX } else { libc::LOCK_SH };
    // SAFETY: the descriptor is open for the whole call.
    let refused = unsafe { libc::flock(folder.as_raw_fd(), mode | libc::LOCK_NB) } != 0;
    // Any other error is a file system with no locks.
    if refused && io::Error::last_os_error().kind() == io::ErrorKind::WouldBlock {
        return Err(Failure::in_file(root, "another sizecert archive is at work here"));
    }
    Ok(folder)
}

/// On failure, the folder is left as it was.
pub(super) fn commit<'a>(
    root: &Path,
    certificates: impl Iterator<Item = (&'a str, &'a [u8])>,
    manifest: Option<&Manifest>,
) -> Result<(), Failure> {
    let mut created: Vec<PathBuf> = vec![];
    let write = || {
        for (name, bytes) in certificates {
            let path = root.join(name);
            if path.symlink_metadata().is_err() {
                created.push(path.clone());
            }
            replace_durably(&path, bytes).map_err(|error| unwritable(&path, error))?;
        }
        let folders: BTreeSet<_> = created.iter().map(|path| files::folder_of(path)).collect();
        folders.into_iter().for_each(sync_names);
        let Some(manifest) = manifest else { return Ok(()) };
        let path = root.join(MANIFEST);
        serde_json::to_string_pretty(manifest)
            .map_err(io::Error::from)
            .and_then(|text| replace_durably(&path, (text + "\n").as_bytes()))
            .map_err(|error| unwritable(&path, error))?;
        sync_names(root);
        Ok(())
    };
    write().inspect_err(|_| {
        for path in &created {
            // One that stays is harmless, and the next run uses it.
            fs::remove_file(path).ok();
        }
    })
}

/// Replaces whatever has the name `path`, even a link, once the bytes are on the disk.
fn replace_durably(path: &Path, bytes: &[u8]) -> io::Result<()> {
    files::replace(path, DRAFT, bytes, File::sync_all)
}

/// Orders the renames against a power cut, on the file systems that can.
fn sync_names(folder: &Path) {
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
}

/// Removes the certificates that are no longer listed. A file counts as ours only if it is named
/// like one, and either was listed or has the hash in its name: a manifest alone deletes nothing.
pub(super) fn sweep(
    folder: &Folder,
    old: Option<&Manifest>,
    new: &Manifest,
    spared: BTreeSet<&str>,
) {
    fn listed(manifest: &Manifest) -> BTreeSet<&str> {
        manifest.sources.iter().filter_map(|entry| entry.certificate.as_deref()).collect()
    }
    let (old, new) = (old.map(listed).unwrap_or_default(), listed(new));
    for (source, names) in certificates(folder) {
        for name in names.into_iter().filter(|name| !new.contains(name) && !spared.contains(name)) {
            let Ok(path) = folder.locate(name.as_ref()) else { continue };
            let has_its_hash = || {
                let bytes = input::certificate(&path).ok().and_then(Result::ok);
                bytes.is_some_and(|bytes| certificate_name(source, &bytes) == name)
            };
            if (old.contains(name) || has_its_hash())
                && let Err(error) = fs::remove_file(&path)
            {
                let message = format!("cannot remove this old certificate: {error}");
                output::warn(&Failure::in_file(&path, message).message);
            }
        }
    }
}

/// Removes what a killed run was writing. The lock shows that no living run is.
pub(super) fn sweep_drafts(root: &Path, folder: &Folder) {
    let folders: BTreeSet<_> = folder.sources().filter_map(Path::parent).collect();
    for folder in folders.into_iter().chain([Path::new("")]) {
        for entry in fs::read_dir(root.join(folder)).into_iter().flatten().flatten() {
            if entry.file_name().as_encoded_bytes().starts_with(DRAFT.as_bytes()) {
                // One that stays is hidden, and no part of the archive.
                fs::remove_file(entry.path()).ok();
            }
        }
    }
}
