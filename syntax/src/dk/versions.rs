//! Dedukti's versions split some texts into different tokens, and a file does not say which version
//! it is for. So such a file is read as each version would, and refused if it has two meanings.

use super::modules::{Failure, Reading};
use crate::ReadError;
use crate::fault::Fault;
use crate::files::Files;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Version {
    /// The development version: names hold operators, and a backslash is an ordinary character.
    Current,
    V2_7,
    /// As 2.7, but comments do not nest.
    V2_6,
}

/// A kind of text that two versions split in different ways.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dispute {
    Backslash,
    ArrowInName,
    NestedComment,
}

impl Dispute {
    /// Any other name is the same name to 2.7, or an error.
    pub fn in_name(written: &str) -> Option<Dispute> {
        if !written.bytes().any(|byte| matches!(byte, b'\\' | b'>' | b'=')) {
            None
        } else if written.match_indices("|}").any(|(at, _)| ends_in_escape(&written[..at])) {
            Some(Dispute::Backslash)
        } else {
            let plain = written.rsplit("|}").next().unwrap_or(written);
            let holds = |mark| plain.contains(mark);
            ["->", "=>", "=="].into_iter().any(holds).then_some(Dispute::ArrowInName)
        }
    }

    /// The newest version that reads it in the other way.
    fn version(self) -> Version {
        match self {
            Dispute::Backslash | Dispute::ArrowInName => Version::V2_7,
            Dispute::NestedComment => Version::V2_6,
        }
    }

    fn cause(self) -> &'static str {
        match self {
            Dispute::Backslash => {
                "a backslash escapes the `|` after it in Dedukti 2.7, and not in later versions. \
                 Rename this"
            }
            Dispute::ArrowInName => {
                "`->`, `=>` and `==` end a name in Dedukti 2.7, and not in later versions. \
                 Put spaces around them, or rename this"
            }
            Dispute::NestedComment => {
                "comments nest since Dedukti 2.7, and not in 2.6. Remove the inner `(;`"
            }
        }
    }
}

fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// The one reading that the files have.
pub(super) fn read(files: &mut Files) -> Result<Reading, ReadError> {
    let (version, reading) = match Reading::of(Version::Current, files) {
        Ok(reading) => (Version::Current, reading),
        Err(newer) if newer.refused => match Reading::of(Version::V2_7, files) {
            Ok(reading) => (Version::V2_7, reading),
            Err(older) if older.progress > newer.progress => return Err(older.error),
            Err(_) => return Err(newer.error),
        },
        Err(failure) => return Err(failure.error),
    };
    for older in [Version::V2_7, Version::V2_6] {
        let disputed = reading.disputes.iter().find(|(dispute, _)| dispute.version() == older);
        let Some(&(dispute, place)) = disputed.filter(|_| older != version) else { continue };
        match Reading::of(older, files) {
            Ok(other) if other.builder.has_same_system(&reading.builder) => {}
            Err(Failure { refused: true, .. }) => {}
            _ => {
                let message = format!("the file is ambiguous: {}", dispute.cause());
                let fault = Fault::invalid(place.offset as usize, message);
                return Err(files.error(place.file, fault));
            }
        }
    }
    Ok(reading)
}
