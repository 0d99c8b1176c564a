//! A snapshot as serde formats see it: a version, a checksum, and the contents as text.
//!
//! The contents are MessagePack with named fields, in Base64. Written as JSON numbers, they would
//! lose NaN, and their last bit in some parsers.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

use super::{Stored, message_pack};
use crate::base::Digest;

const FORMAT: &str = "formula-sim snapshot";
const VERSION: u64 = 2;
const FOREIGN: &str = "it is not a formula-sim snapshot";

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename = "Snapshot")]
pub(super) struct Envelope {
    format: String,
    version: u64,
    checksum: String,
    contents: String,
}

/// The part that every version has.
#[derive(Deserialize)]
struct Label {
    format: String,
    version: u64,
}

impl Envelope {
    pub fn around(stored: &Stored) -> Result<Self, rmp_serde::encode::Error> {
        let (version, bytes) = match stored {
            Stored::Current(contents) => (VERSION, rmp_serde::to_vec_named(contents)?),
            Stored::Version1(_, bytes) => (1, bytes.clone()),
        };
        Ok(Self {
            format: FORMAT.into(),
            version,
            checksum: checksum(&bytes),
            contents: BASE64_STANDARD.encode(bytes),
        })
    }

    pub fn from_json(bytes: &[u8]) -> Result<Self, String> {
        let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
        let explain = |error: serde_json::Error| {
            if error.is_eof() {
                "it is cut short".into()
            } else if String::from_utf8_lossy(bytes).contains(FORMAT) {
                format!("it is damaged ({error})")
            } else {
                FOREIGN.to_owned()
            }
        };
        let label: Label = serde_json::from_slice(bytes).map_err(explain)?;
        check_label(&label.format, label.version)?;
        serde_json::from_slice(bytes).map_err(explain)
    }

    pub fn open(self) -> Result<Stored, String> {
        check_label(&self.format, self.version)?;
        let bytes = BASE64_STANDARD.decode(&self.contents).ok();
        let bytes = bytes.filter(|bytes| checksum(bytes) == self.checksum);
        let bytes = bytes.ok_or("it is damaged or was edited: its checksum does not match")?;
        let stored = match self.version {
            1 => message_pack::read(&bytes).map(|old| Stored::Version1(old, bytes)),
            _ => message_pack::read(&bytes).map(Stored::Current),
        };
        stored.map_err(|error| format!("it is damaged ({error})"))
    }
}

fn check_label(format: &str, version: u64) -> Result<(), String> {
    match version {
        _ if format != FORMAT => Err(FOREIGN.into()),
        0 => Err("it is damaged: it has no version".into()),
        1..=VERSION => Ok(()),
        _ => Err(format!(
            "it is from a newer formula-sim: it has version {version}, and this release reads up \
             to version {VERSION}"
        )),
    }
}

fn checksum(bytes: &[u8]) -> String {
    format!("{:016x}", Digest::new().bytes(bytes).0)
}
