//! What the window's list of designs stores beside each result.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::error::FileError;
use super::text::one_line;
use super::{disk, json};

const FORMAT: u32 = 1;
pub(crate) const MAX_NAME_LETTERS: usize = 120;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Label {
    pub(crate) name: String,
    #[serde(rename = "pinned")]
    pub(crate) is_pinned: bool,
    /// When a run last found it, in milliseconds since 1970.
    pub(crate) found_unix_ms: u64,
}

#[derive(Serialize)]
struct Record<'a> {
    format: u32,
    #[serde(flatten)]
    label: &'a Label,
}

#[derive(Deserialize)]
struct Version {
    format: u64,
}

/// One line, of a length that a list can show.
pub(crate) fn tidy_name(name: &str) -> String {
    let name = one_line(name);
    name.trim().chars().take(MAX_NAME_LETTERS).collect()
}

impl Label {
    pub(crate) fn load(path: &Path) -> Result<Self, FileError> {
        disk::read_text(path, |text| {
            let Version { format } = json::read(text)?;
            if format > FORMAT.into() {
                return Err(FileError::newer_format(1, format, FORMAT));
            }
            let label: Self = json::read(text)?;
            Ok(Self {
                name: tidy_name(&label.name),
                ..label
            })
        })
    }

    pub(crate) fn save(&self, path: &Path) -> Result<(), FileError> {
        let record = Record {
            format: FORMAT,
            label: self,
        };
        disk::save(path, json::write(&record)?.as_bytes())
    }
}
