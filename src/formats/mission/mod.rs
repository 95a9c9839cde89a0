//! Mission files: written in RON, and read as RON, as JSON or as people type either.

#[cfg(test)]
mod tests;
mod tree;
mod typed;

use std::path::Path;

use ron::Options;
use ron::extensions::Extensions;
use serde::Deserialize;

use super::disk;
use super::error::FileError;
use super::text::without_title;
use crate::bodies::small::with_definitions;
use crate::mission::{FORMAT, InvalidMission, MAX_LEGS, MAX_TOUR_LEGS, Mission};
use crate::search::MAX_ISLANDS;
use tree::Node;
use typed::Reader;

const MAX_BYTES: usize = 256 << 10;

fn options() -> Options {
    Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

impl Mission {
    /// Reads the text of a mission file. Its values are checked when it is run.
    pub fn from_ron(text: &str) -> Result<Self, FileError> {
        if text.len() > MAX_BYTES {
            return Err(FileError::because(format!(
                "the file is too large for a mission; the limit is {} kB",
                MAX_BYTES >> 10
            )));
        }
        let text = without_title(text.trim_start_matches('\u{feff}'), begins_mission);
        let tree = Node::parse(&text);
        let line_of = |field: &str| {
            tree.as_ref()
                .ok()
                .and_then(|tree| tree.line_of(field))
                .unwrap_or(1)
        };
        // Before reading, which would stop at the first field that the newer version added.
        let format = tree
            .as_ref()
            .ok()
            .and_then(|tree| tree.child("format")?.text());
        if let Some(Ok(format)) = format.map(str::parse::<u64>)
            && format > FORMAT.into()
        {
            return Err(FileError::newer_format(line_of("format"), format, FORMAT));
        }
        // Whatever is valid RON keeps the meaning that RON gives it.
        let mission: Self = match with_definitions(|| options().from_str(&text)) {
            Ok(mission) => mission,
            Err(_) => {
                let tree = tree.as_ref().map_err(FileError::clone)?;
                with_definitions(|| Self::deserialize(Reader::of(tree)))?
            }
        };
        match oversized_list(&mission) {
            Some((field, cause)) => Err(FileError::at_line(line_of(field), cause)),
            None => Ok(mission),
        }
    }

    /// The text of a mission file that reads back as exactly this mission.
    pub fn to_ron(&self) -> String {
        break_lines(
            &options()
                .to_string(self)
                .expect("a mission is plain data, a few levels deep"),
        )
    }

    /// Reads a mission file in UTF-8, UTF-16 or Windows-1252.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        disk::read_text(path.as_ref(), Self::from_ron)
    }

    /// Writes a mission file. If that fails, any older file is left whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        disk::save(path.as_ref(), self.to_ron().as_bytes())
    }
}

/// Whether a line can be the first of a mission, as opposed to a title above it.
pub(super) fn begins_mission(line: &str) -> bool {
    let after_name = line.strip_prefix("Mission").map_or(line, str::trim_start);
    after_name.starts_with('(')
        || [
            "//", "/*", "#!", "{", "format:", "format =", "launch:", "legs:",
        ]
        .iter()
        .any(|start| line.starts_with(start))
}

/// A list too long even to be shown for correction: its field, and the message.
pub(super) fn oversized_list(mission: &Mission) -> Option<(&'static str, String)> {
    let most_legs = (mission.tour.as_ref()).map_or(MAX_LEGS, |_| MAX_TOUR_LEGS);
    [
        ("legs", mission.legs.len(), most_legs),
        ("search.islands", mission.search.islands.len(), MAX_ISLANDS),
    ]
    .into_iter()
    .find(|(_, count, most)| count > most)
    .map(|(field, count, most)| {
        (
            field,
            format!("{field} has {count} entries; the limit is {most}"),
        )
    })
}

/// The faults of the mission in `text`, each with its line where the file states the field.
pub(crate) fn locate(invalid: &InvalidMission, text: &str) -> Vec<FileError> {
    let text = without_title(text, begins_mission);
    let tree = Node::parse(&text).ok();
    let located = invalid.faults.iter().map(|fault| {
        match tree.as_ref().and_then(|tree| tree.line_of(&fault.field)) {
            Some(line) => FileError::at_line(line, fault),
            None => FileError::because(fault),
        }
    });
    located.collect()
}

/// The strings and the other single characters of RON that has no comments.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut is_escaped = true;
        let closes = |byte: u8| {
            let closes = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            closes
        };
        let length = match text.chars().next()? {
            '"' => text
                .bytes()
                .position(closes)
                .map_or(text.len(), |end| end + 1),
            other => other.len_utf8(),
        };
        let token;
        (token, text) = text.split_at(length);
        Some(token)
    })
}

/// Gives a line to each top-level field, and to each bracketed element of a list, as people write missions.
fn break_lines(compact: &str) -> String {
    let mut text = String::new();
    // For each open bracket, whether its contents go on lines of their own.
    let mut open: Vec<bool> = Vec::new();
    let new_line = |text: &mut String, open: &[bool]| {
        *text += &format!(
            "\n{}",
            "    ".repeat(open.iter().filter(|broken| **broken).count())
        )
    };
    let mut tokens = tokens(compact).peekable();
    while let Some(token) = tokens.next() {
        if matches!(token, ")" | "]") && open.pop() == Some(true) {
            text.push(',');
            new_line(&mut text, &open);
        }
        text += token;
        if matches!(token, "(" | "[") {
            open.push(open.is_empty() || token == "[" && tokens.peek() == Some(&"("));
        }
        match token {
            "(" | "[" | "," if open.last() == Some(&true) => new_line(&mut text, &open),
            "," | ":" => text.push(' '),
            _ => {}
        }
    }
    text + "\n"
}
