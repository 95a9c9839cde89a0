//! Opens any file that the program reads, telling its kind from its content.

use std::path::Path;

use super::disk::{self, Content};
use super::error::FileError;
use super::track::{self, Track};
use super::{examples, mission, text};
use crate::bodies::KernelError;
use crate::bodies::spk::Kernel;
use crate::mission::Mission;
use crate::study::Outcome;

pub(crate) enum Document {
    Mission(Box<Mission>),
    Outcome(Box<Outcome>),
    /// One for each object in the file; never empty.
    Tracks(Vec<Track>),
}

/// Opens a file or, if there is none of that name, a built-in example. A mission's values are not checked.
pub(crate) fn open(path: &Path) -> Result<Document, FileError> {
    open_with_text(path).map(|(document, _)| document)
}

/// The same, with the file's text, in which `mission::locate` finds the lines of wrong values.
pub(crate) fn open_with_text(path: &Path) -> Result<(Document, String), FileError> {
    let opened = content(path).and_then(|content| match content {
        Content::Kernel => {
            let kernel = Kernel::open(path).map_err(FileError::because)?;
            Ok((
                Document::Tracks(track::from_kernel(&kernel)?),
                String::new(),
            ))
        }
        Content::Bytes(bytes) => {
            let text = text::decode(&bytes)?;
            Ok((read(&text, path)?, text))
        }
    });
    opened.map_err(|error| error.in_file(path))
}

/// The kernel at `path`, if that is what it is. A pipe is not looked into, since that would use it up.
pub(crate) fn open_if_kernel(path: &Path) -> Result<Option<Kernel>, FileError> {
    match path.is_file().then(|| Kernel::open(path)) {
        None | Some(Err(KernelError::NotSpk)) => Ok(None),
        Some(opened) => opened
            .map(Some)
            .map_err(|error| FileError::because(error).in_file(path)),
    }
}

fn content(path: &Path) -> Result<Content, FileError> {
    let name = path.to_string_lossy();
    match examples::find(&name) {
        Some(example) if !path.is_file() => Ok(Content::Bytes(example.text.into())),
        _ => disk::read(path),
    }
}

pub(super) fn read(text: &str, path: &Path) -> Result<Document, FileError> {
    let extension = path
        .extension()
        .map(|extension| extension.to_string_lossy().to_lowercase());
    let head = || text.lines().take(20).map(str::trim_start);
    let is_json = head()
        .find(|line| line.starts_with('{') || mission::begins_mission(line))
        .is_some_and(|line| line.starts_with('{'));
    if track::has_signature(text) {
        track::read(text, path).map(Document::Tracks)
    } else if is_json {
        Ok(Document::Outcome(Box::new(Outcome::from_json(text)?)))
    } else if extension.as_deref() == Some("ron")
        || head().any(mission::begins_mission) && text.contains(':') && !track::has_header(text)
    {
        Ok(Document::Mission(Box::new(Mission::from_ron(text)?)))
    } else {
        track::read(text, path).map(Document::Tracks)
    }
}
