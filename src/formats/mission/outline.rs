//! Where each field of a RON text is, so that a message can name both the field and its line.

use crate::formats::error::FileError;
use crate::formats::text::line_at;

const MAX_DEPTH: usize = 24;

pub(super) struct Outline<'a> {
    text: &'a str,
    /// In the order of the text.
    entries: Vec<Entry<'a>>,
}

struct Entry<'a> {
    parent: Option<usize>,
    step: Step<'a>,
    offset: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Step<'a> {
    Field(&'a str),
    Element(usize),
}

/// An open bracket.
struct Level {
    owner: Option<usize>,
    /// The entry being read; none just after the bracket or a comma.
    current: Option<usize>,
    /// Elements so far, if this is a list.
    elements: Option<usize>,
}

impl<'a> Outline<'a> {
    /// Fails only on too deep a nesting. Bad syntax is left for the parser to report.
    pub(super) fn of(text: &'a str) -> Result<Self, FileError> {
        let mut outline = Self {
            text,
            entries: Vec::new(),
        };
        let mut levels = vec![Level {
            owner: None,
            current: None,
            elements: None,
        }];
        let mut previous = (0, "");
        for (offset, token) in tokens(text) {
            let Some(level) = levels.last_mut() else {
                break;
            };
            if level.current.is_none()
                && token != "]"
                && let Some(count) = &mut level.elements
            {
                level.current = outline.add(level.owner, Step::Element(*count), offset);
                *count += 1;
            }
            match token {
                ":" => {
                    level.current = outline.add(level.owner, Step::Field(previous.1), previous.0)
                }
                "," => level.current = None,
                "(" | "[" | "{" => {
                    let owner = level.current.or(level.owner);
                    levels.push(Level {
                        owner,
                        current: None,
                        elements: (token == "[").then_some(0),
                    });
                }
                ")" | "]" | "}" => drop(levels.pop()),
                _ => {}
            }
            if levels.len() > MAX_DEPTH {
                return Err(FileError::at_line(
                    line_at(text, offset),
                    format!("brackets are nested too deeply; the limit is {MAX_DEPTH}"),
                ));
            }
            previous = (offset, token);
        }
        Ok(outline)
    }

    fn add(&mut self, parent: Option<usize>, step: Step<'a>, offset: usize) -> Option<usize> {
        self.entries.push(Entry {
            parent,
            step,
            offset,
        });
        Some(self.entries.len() - 1)
    }

    fn child(&self, parent: Option<usize>, step: Step<'_>) -> Option<usize> {
        self.entries
            .iter()
            .position(|entry| entry.parent == parent && entry.step == step)
    }

    /// The line of a path such as `legs[1].days`, or of as much of it as is written out.
    pub(super) fn line_of(&self, path: &str) -> Option<usize> {
        let mut found = None;
        for word in path.split(['.', '[', ']']).filter(|word| !word.is_empty()) {
            let step = word.parse().map_or(Step::Field(word), Step::Element);
            let Some(child) = self.child(found, step) else {
                break;
            };
            found = Some(child);
        }
        found.map(|entry| line_at(self.text, self.entries[entry].offset))
    }

    /// The path of the last field that begins before a byte.
    pub(super) fn path_before(&self, offset: usize) -> String {
        let last = self.entries.iter().rposition(|entry| entry.offset < offset);
        let steps: Vec<_> = std::iter::successors(last, |entry| self.entries[*entry].parent)
            .map(|entry| self.entries[entry].step)
            .collect();
        let path = steps.iter().rev().map(|step| match step {
            Step::Field(name) => format!(".{name:.40}"),
            Step::Element(index) => format!("[{index}]"),
        });
        path.collect::<String>().trim_start_matches('.').to_owned()
    }

    /// The first word of a top-level field's value.
    pub(super) fn value_of(&self, field: &str) -> Option<&'a str> {
        let entry = &self.entries[self.child(None, Step::Field(field))?];
        tokens(&self.text[entry.offset..])
            .nth(2)
            .map(|(_, token)| token)
    }
}

/// Words, strings and single marks, with their offsets. Comments and spaces are left out.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    pieces(text).filter(|(_, piece)| !piece.starts_with(|c: char| c == '/' || c.is_whitespace()))
}

/// Text copied from a web page has no-break spaces, which RON refuses. Those in strings are kept.
pub(super) fn with_plain_spaces(text: &str) -> String {
    let is_unusual_space =
        |piece: &str| piece.starts_with(|c: char| c.is_whitespace() && !c.is_ascii());
    pieces(text)
        .map(|(_, piece)| if is_unusual_space(piece) { " " } else { piece })
        .collect()
}

fn pieces(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let rest = &text[offset..];
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let length = match rest.chars().next()? {
            '/' if rest.starts_with("//") => rest.find('\n'),
            '/' if rest.starts_with("/*") => rest[2..].find("*/").map(|end| end + 4),
            '"' => string_length(rest),
            first if is_word(first) => rest.find(|c| !is_word(c)),
            first => Some(first.len_utf8()),
        };
        let piece = (offset, &rest[..length.unwrap_or(rest.len())]);
        offset += piece.1.len();
        Some(piece)
    })
}

fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let closes = |byte: u8| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    };
    text.bytes()
        .skip(1)
        .position(closes)
        .map(|inside| inside + 2)
}
