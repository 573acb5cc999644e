//! Certificates that are on the disk already: whether one holds, and whether it may be removed.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use sizecert_certs::{Assumption, Certificate, DecodeError, MAGIC};
use sizecert_syntax::Source;
use sizecert_verifier::describe::Scope;
use sizecert_verifier::{Fault, Verified, compare, describe, input, verify};

use super::files;
use super::output::{self, Failure};

/// A certificate that holds, and is about the source.
pub(crate) struct Rechecked {
    pub bytes: Vec<u8>,
    pub verified: Verified,
    pub scope: Scope,
}

pub(crate) fn recheck(
    certificate: &Path,
    source: &Source,
    granted: &[Assumption],
) -> Result<Rechecked, String> {
    let bytes = input::certificate(certificate)
        .map_err(|error| format!("cannot read the certificate: {error}"))?
        .map_err(|error| error.to_string())?;
    let verified =
        verify(&bytes, granted).map_err(|reject| describe::rejection(&reject, &bytes))?;
    compare(&verified, source).map_err(|difference| difference.to_string())?;
    Ok(Rechecked { bytes, scope: Scope::of(&verified, Some(source)), verified })
}

/// As [`recheck`], with all that flags could grant.
pub(crate) fn recheck_with_any_flags(path: &Path, source: &Source) -> Result<Rechecked, String> {
    recheck(path, &without_strategy(source), Assumption::ALL)
}

/// The source as `--category TRS_Standard` has it.
fn without_strategy(source: &Source) -> Cow<'_, Source> {
    let mut source = Cow::Borrowed(source);
    if source.strategy().is_some() {
        source.to_mut().set_category("TRS_Standard").expect("this category exists");
    }
    source
}

/// A certificate, whether or not its proof holds.
pub(crate) fn decoded(path: &Path) -> Option<Certificate> {
    Certificate::decode(&input::certificate(path).ok()?.ok()?).ok()
}

fn is_certificate(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == *MAGIC
}

/// Whether the file is a certificate that no flags would make hold for `source`, which is None if it
/// is unsupported. One that cannot be judged, such as one of a later release, is not stale.
pub(crate) fn is_stale(path: &Path, source: Option<&Source>) -> bool {
    if !is_certificate(path) {
        return false;
    }
    let Ok(Ok(bytes)) = input::certificate(path) else { return false };
    match verify(&bytes, Assumption::ALL) {
        Ok(verified) => {
            source.is_none_or(|source| compare(&verified, &without_strategy(source)).is_err())
        }
        Err(reject) => !matches!(reject.fault, Fault::Decode(DecodeError::Version(_))),
    }
}

/// Removes a stale certificate, which might pass for the result of this run.
pub(crate) fn remove_if_stale(path: &Path, source: Option<&Source>) {
    if is_stale(path, source)
        && let Err(error) = fs::remove_file(files::follow_links(path))
    {
        let message = format!("cannot remove this stale certificate: {error}");
        output::warn(&Failure::in_file(path, message).message);
    }
}
