//! The folder of kept designs. Everything here may wait for the disk.
//!
//! A design is `ID.json`, an ordinary result, and `ID.label`. There is no index, so windows that share
//! the folder never write over one another's designs: each looks at the folder again before it acts.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{fs, io};

use crate::formats::label::{Label, MAX_NAME_LETTERS, tidy_name};
use crate::formats::{self, FileError};
use crate::report::text;
use crate::study::Outcome;

const RESULT: &str = "json";
const LABEL: &str = "label";
pub(crate) const MEGABYTE: u64 = 1_000_000;

/// The stem of a design's files: nanoseconds since 1970, and the process.
pub(crate) type DesignId = Arc<str>;

#[derive(Clone)]
pub(crate) struct KeptDesign {
    pub(crate) id: DesignId,
    pub(crate) label: Label,
    pub(crate) outcome: Arc<Outcome>,
    /// Of its result file.
    pub(crate) bytes: u64,
    /// That file, unless the design is only in memory.
    pub(crate) file: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Size {
    pub(crate) designs: usize,
    pub(crate) bytes: u64,
}

impl Size {
    pub(crate) const LIMIT: Self = Self {
        designs: 100,
        bytes: 50 * MEGABYTE,
    };

    pub(crate) fn of<'a>(designs: impl IntoIterator<Item = &'a KeptDesign>) -> Self {
        let bytes = Vec::from_iter(designs.into_iter().map(|design| design.bytes));
        Self {
            designs: bytes.len(),
            bytes: bytes.iter().sum(),
        }
    }

    fn has_room_for(self, bytes: u64, limit: Self) -> bool {
        self.designs < limit.designs && self.bytes + bytes <= limit.bytes
    }
}

/// What the shelf holds.
#[derive(Clone, Default)]
pub(crate) struct Contents {
    /// The newest first.
    pub(crate) designs: Vec<KeptDesign>,
    /// Why each of the files that are left alone cannot be used.
    pub(crate) unusable: BTreeMap<DesignId, String>,
    /// Why the folder could not be written, the first time that it could not.
    pub(crate) write_failure: Option<String>,
}

pub(super) struct Shelf {
    pub(super) folder: Option<PathBuf>,
    pub(super) contents: Contents,
    limit: Size,
    /// Those whose files could not be removed, and must not come back.
    removed: BTreeSet<DesignId>,
}

pub(crate) fn since_1970() -> Duration {
    (SystemTime::now().duration_since(UNIX_EPOCH)).unwrap_or_default()
}

/// Whether two results differ in no more than the course of their searches.
pub(crate) fn is_same_design(a: &Outcome, b: &Outcome) -> bool {
    a.itinerary == b.itinerary
        && a.mission == b.mission
        && (&a.alternatives, &a.front) == (&b.alternatives, &b.front)
}

/// Any other file in the folder is the user's own.
fn id_of(path: &Path) -> Option<DesignId> {
    let stem = path.file_stem()?.to_str()?;
    let (time, process) = stem.split_once('-')?;
    let is_ours = path.extension()? == RESULT
        && time.len() > 15
        && time.parse::<u128>().is_ok()
        && process.parse::<u32>().is_ok();
    (is_ours && path.is_file()).then(|| stem.into())
}

/// A result that has lost its label is still worth listing.
fn read_label(result: &Path, outcome: &Outcome) -> Result<Label, FileError> {
    let path = result.with_extension(LABEL);
    if path.is_file() {
        return Label::load(&path);
    }
    let written = fs::metadata(result).and_then(|file| file.modified()).ok();
    let since = written.and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    Ok(Label {
        name: tidy_name(&text::title(&outcome.mission)),
        is_pinned: false,
        found_unix_ms: since.unwrap_or_default().as_millis() as u64,
    })
}

impl Shelf {
    pub(super) fn new(limit: Size) -> Self {
        Self {
            folder: None,
            contents: Contents::default(),
            limit,
            removed: BTreeSet::new(),
        }
    }

    /// Takes in what other windows have done. A result never changes, so it is read only once.
    pub(super) fn read_folder(&mut self) {
        let Some(folder) = &self.folder else {
            return;
        };
        let Ok(entries) = fs::read_dir(folder) else {
            return (self.contents.designs.iter_mut()).for_each(|design| design.file = None);
        };
        let known = std::mem::take(&mut self.contents.designs);
        let was_unusable = std::mem::take(&mut self.contents.unusable);
        let mut designs = Vec::from_iter(known.iter().filter(|old| old.file.is_none()).cloned());
        for path in entries.flatten().map(|entry| entry.path()) {
            let Some(id) = id_of(&path).filter(|id| !self.removed.contains(id)) else {
                continue;
            };
            let outcome = match (known.iter().find(|old| old.id == id), was_unusable.get(&id)) {
                (Some(old), _) if old.file.is_none() => continue,
                (Some(old), _) => Ok(old.outcome.clone()),
                (None, Some(cause)) => Err(cause.clone()),
                (None, None) => (Outcome::load(&path).map(Arc::new)).map_err(|e| e.to_string()),
            };
            let design = outcome.and_then(|outcome| {
                Ok(KeptDesign {
                    id: id.clone(),
                    label: read_label(&path, &outcome).map_err(|error| error.to_string())?,
                    outcome,
                    bytes: fs::metadata(&path).map_or(0, |file| file.len()),
                    file: Some(path.clone()),
                })
            });
            match design {
                Ok(design) => designs.push(design),
                // Another window has just dropped it.
                Err(_) if !path.exists() => {}
                Err(cause) => drop(self.contents.unusable.insert(id, cause)),
            }
        }
        self.contents.designs = designs;
        self.sort();
    }

    fn sort(&mut self) {
        let age = |design: &KeptDesign| (design.label.found_unix_ms, design.id.clone());
        (self.contents.designs).sort_by_key(|design| std::cmp::Reverse(age(design)));
    }

    /// Returns the names of the designs that were dropped for it. One that is there already moves to the top.
    pub(super) fn keep(&mut self, outcome: Arc<Outcome>) -> Result<Vec<String>, String> {
        let (now, designs) = (since_1970(), &self.contents.designs);
        // So that it is the newest even if the clock has been set back.
        let after_ms = designs.first().map_or(0, |top| top.label.found_unix_ms);
        let found_unix_ms = (now.as_millis() as u64).max(after_ms.saturating_add(1));
        if let Some(same) = (designs.iter()).find(|old| is_same_design(&old.outcome, &outcome)) {
            self.relabel(&same.id.clone(), |label| {
                label.found_unix_ms = found_unix_ms
            });
            return Ok(Vec::new());
        }
        let label = Label {
            name: self.free_name(&text::title(&outcome.mission)),
            is_pinned: false,
            found_unix_ms,
        };
        let id = format!("{}-{}", now.as_nanos(), std::process::id());
        self.add(id.into(), label, outcome)
    }

    fn free_name(&self, title: &str) -> String {
        let title = text::shortened(&tidy_name(title), MAX_NAME_LETTERS - 10);
        let numbered = (2..).map(|copy| format!("{title} ({copy})"));
        let is_free =
            |name: &String| (self.contents.designs.iter()).all(|old| old.label.name != *name);
        let mut names = std::iter::once(title.clone()).chain(numbered);
        names.find(is_free).unwrap_or_default()
    }

    /// Returns the names of the designs that were dropped for it, or why it is not kept.
    pub(super) fn add(
        &mut self,
        id: DesignId,
        label: Label,
        outcome: Arc<Outcome>,
    ) -> Result<Vec<String>, String> {
        let refusal = |cause: String| format!("“{}” is not kept: {cause}", label.name);
        let json = (outcome.to_json()).map_err(|error| refusal(error.to_string()))?;
        let bytes = json.len() as u64;
        self.require_room(bytes).map_err(refusal)?;
        self.removed.remove(&id);
        let file = self.write(&id, &label, &json);
        let mut dropped = Vec::new();
        while !Size::of(&self.contents.designs).has_room_for(bytes, self.limit) {
            let designs = &self.contents.designs;
            let Some(oldest) = designs.iter().rfind(|old| !old.label.is_pinned).cloned() else {
                break;
            };
            // A design that will end with this window does not take a stored one with it.
            match file {
                Some(_) => self.delete(&oldest.id),
                None => self.forget(&oldest.id),
            }
            dropped.push(oldest.label.name);
        }
        self.contents.designs.retain(|old| old.id != id);
        self.contents.designs.push(KeptDesign {
            id,
            label,
            outcome,
            bytes,
            file,
        });
        self.sort();
        Ok(dropped)
    }

    fn require_room(&self, bytes: u64) -> Result<(), String> {
        let (most, most_mb) = (self.limit.designs, self.limit.bytes / MEGABYTE);
        let pinned = (self.contents.designs.iter()).filter(|design| design.label.is_pinned);
        if bytes > self.limit.bytes {
            Err(format!(
                "it is larger than the {most_mb} MB of the whole list. Save the result to a file."
            ))
        } else if !Size::of(pinned).has_room_for(bytes, self.limit) {
            Err(format!(
                "pinned designs fill the list, which holds {most} designs or {most_mb} MB. Unpin or delete one in the Designs view, or save the result to a file."
            ))
        } else {
            Ok(())
        }
    }

    /// The label goes first, so that no other window meets the result without it.
    fn write(&mut self, id: &str, label: &Label, json: &str) -> Option<PathBuf> {
        let folder = self.folder.clone()?;
        let file = folder.join(id).with_extension(RESULT);
        let made = fs::create_dir_all(&folder)
            .map_err(|error| FileError::writing(error).in_file(&folder))
            .and_then(|()| label.save(&file.with_extension(LABEL)))
            .and_then(|()| formats::save(&file, json.as_bytes()));
        if let Err(error) = made {
            let _ = fs::remove_file(file.with_extension(LABEL));
            self.note_failure(&error);
            return None;
        }
        Some(file)
    }

    fn note_failure(&mut self, error: &FileError) {
        self.contents.write_failure.get_or_insert_with(|| format!(
            "Changes to the list of designs cannot be stored, and will last only until this window closes: {error}"
        ));
    }

    pub(super) fn relabel(&mut self, id: &DesignId, change: impl FnOnce(&mut Label)) {
        let Some(design) = self.contents.designs.iter_mut().find(|old| old.id == *id) else {
            return;
        };
        change(&mut design.label);
        let saved =
            (design.file.as_ref()).map(|file| design.label.save(&file.with_extension(LABEL)));
        if let Some(Err(error)) = saved {
            // Otherwise the old label would be read back.
            design.file = None;
            self.note_failure(&error);
        }
        self.sort();
    }

    fn forget(&mut self, id: &DesignId) {
        self.contents.designs.retain(|design| design.id != *id);
        self.removed.insert(id.clone());
    }

    pub(super) fn delete(&mut self, id: &DesignId) {
        self.contents.designs.retain(|design| design.id != *id);
        let Some(file) = (self.folder.as_ref()).map(|folder| folder.join(&**id)) else {
            return;
        };
        let result = file.with_extension(RESULT);
        match fs::remove_file(&result) {
            Err(error) if error.kind() != io::ErrorKind::NotFound && result.exists() => {
                self.forget(id);
                self.note_failure(&FileError::writing(error).in_file(&result));
            }
            _ => drop(fs::remove_file(file.with_extension(LABEL))),
        }
    }
}
