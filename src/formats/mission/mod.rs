//! Mission files, in RON.

mod outline;
#[cfg(test)]
mod tests;

use std::path::Path;

use ron::Options;
use ron::error::{Error, SpannedError};
use ron::extensions::Extensions;

use super::disk;
use super::error::FileError;
use super::text::{one_line, quoted, without_title};
use crate::bodies::names::suggestion;
use crate::bodies::small::with_definitions;
use crate::mission::{FORMAT, InvalidMission, MAX_LEGS, Mission};
use crate::search::MAX_ISLANDS;
use outline::Outline;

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
        let text = outline::with_plain_spaces(&text);
        let outline = Outline::of(&text)?;
        let refuse = |field: &str, cause: String| {
            FileError::at_line(outline.line_of(field).unwrap_or(1), cause)
        };
        // Before parsing, which would stop at the first field that the newer version added.
        if let Some(Ok(format)) = outline.value_of("format").map(str::parse::<u64>)
            && format > FORMAT.into()
        {
            return Err(FileError::newer_format(
                outline.line_of("format").unwrap_or(1),
                format,
                FORMAT,
            ));
        }
        let mission: Self = with_definitions(|| options().from_str(&text))
            .map_err(|error| explain(&error, &text, &outline))?;
        match oversized_list(&mission) {
            Some((field, cause)) => Err(refuse(field, cause)),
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
        || ["//", "/*", "#!", "format:", "launch:", "legs:"]
            .iter()
            .any(|start| line.starts_with(start))
}

/// A list too long even to be shown for correction: its field, and the message.
pub(super) fn oversized_list(mission: &Mission) -> Option<(&'static str, String)> {
    [
        ("legs", mission.legs.len(), MAX_LEGS),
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
    let outline = Outline::of(&text).ok();
    let located = invalid.faults.iter().map(|fault| {
        match outline
            .as_ref()
            .and_then(|outline| outline.line_of(&fault.field))
        {
            Some(line) => FileError::at_line(line, fault),
            None => FileError::because(fault),
        }
    });
    located.collect()
}

fn explain(error: &SpannedError, text: &str, outline: &Outline<'_>) -> FileError {
    let end = error.span.end;
    let line_start: usize = text
        .split_inclusive('\n')
        .take(end.line.saturating_sub(1))
        .map(str::len)
        .sum();
    let column: usize = text[line_start..]
        .chars()
        .take(end.col.saturating_sub(1))
        .map(char::len_utf8)
        .sum();
    let field = one_line(&outline.path_before(line_start + column));
    let cause = match &error.code {
        Error::NoSuchStructField {
            expected, found, ..
        } => {
            format!(
                "unknown field {}; {}",
                quoted(found),
                suggestion(found, expected.iter().copied())
            )
        }
        Error::NoSuchEnumVariant {
            expected, found, ..
        } => {
            format!(
                "{field} is {}; {}",
                quoted(found),
                suggestion(found, expected.iter().copied())
            )
        }
        Error::MissingStructField { field, outer } => {
            format!(
                "the field `{field}` is missing from the {} that ends here",
                outer.as_deref().unwrap_or("list").to_lowercase()
            )
        }
        Error::DuplicateStructField { field, .. } => format!("the field `{field}` is given twice"),
        code if field.is_empty() => format!(
            "this is not a mission, which begins like `(format: 1, launch: …`: {}",
            plainly(code)
        ),
        code => format!("{field}: {}", plainly(code)),
    };
    FileError::at_line(end.line, cause)
}

fn plainly(code: &Error) -> String {
    match code {
        Error::Eof => "the file ends too soon; it may be truncated".into(),
        Error::ExpectedString => {
            "text in straight double quotes is needed, such as \"Earth\" or \"1977-08-20\"".into()
        }
        Error::ExpectedFloat => {
            "a number is needed, with a decimal point if it has a fraction".into()
        }
        Error::ExpectedInteger | Error::IntegerOutOfBounds => {
            "a whole number is needed, neither negative nor huge".into()
        }
        Error::ExpectedBoolean => "true or false is needed".into(),
        Error::ExpectedIdentifier => {
            "a name without quotes is needed next; numbers take a decimal point, not a comma".into()
        }
        Error::ExpectedComma | Error::ExpectedStructLikeEnd => {
            "a comma or a closing bracket is missing after this value".into()
        }
        Error::ExpectedStructLike | Error::ExpectedNamedStructLike(_) => {
            "values in round brackets are needed".into()
        }
        other => one_line(&format!("{:.300}", other.to_string())),
    }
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
    let mut tokens = outline::tokens(compact).map(|(_, token)| token).peekable();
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
