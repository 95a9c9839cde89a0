//! Tables of named columns, read as spreadsheets save them and written as plain CSV.

use csv::StringRecord;

use super::error::FileError;
use super::text::{numbered_lines, quoted};

const DELIMITERS: [u8; 5] = *b",;\t| ";
/// How far down the header is looked for.
const MAX_TITLE_LINES: usize = 1000;
const MAX_CELL_LINES: usize = 20;
const MAX_LINE_BYTES: usize = 1 << 20;

/// A header and the lines below it.
pub(crate) struct Table<'a> {
    headings: StringRecord,
    /// Lower-case letters and digits only, so that `X (km)` and `x_km` are both `xkm`.
    names: Vec<String>,
    delimiter: u8,
    header_line: usize,
    text: &'a str,
}

pub(crate) struct Row<'t> {
    pub(crate) line: usize,
    cells: StringRecord,
    table: &'t Table<'t>,
}

fn plain_name(name: &str) -> String {
    name.chars()
        .filter(char::is_ascii_alphanumeric)
        .collect::<String>()
        .to_ascii_lowercase()
}

/// A spreadsheet's errors, such as `#DIV/0!`, only look like comments.
fn is_comment(first_cell: &str) -> bool {
    let errors = [
        "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
    ];
    first_cell.starts_with('#') && !errors.contains(&first_cell)
}

/// One row's cells. A row is split alone, so a stray quote cannot swallow the rest of the file.
fn split(line: &str, delimiter: u8) -> StringRecord {
    let mut cells = match delimiter {
        b' ' => line.split_whitespace().collect(),
        _ if !line.contains('"') => line.split(char::from(delimiter)).collect(),
        _ => {
            let mut reader = csv::ReaderBuilder::new()
                .delimiter(delimiter)
                .has_headers(false)
                .from_reader(line.as_bytes());
            reader
                .records()
                .next()
                .and_then(Result::ok)
                .unwrap_or_default()
        }
    };
    StringRecord::trim(&mut cells);
    cells
}

impl<'a> Table<'a> {
    /// The first line that `is_header` accepts, under any of the usual delimiters.
    pub(crate) fn find(text: &'a str, is_header: impl Fn(&Self) -> bool) -> Option<Self> {
        numbered_lines(&text[..text.floor_char_boundary(MAX_LINE_BYTES)])
            .filter(|(_, line)| !line.trim().is_empty())
            .take(MAX_TITLE_LINES)
            .flat_map(|(header_line, line)| {
                DELIMITERS.map(|delimiter| {
                    let headings = split(line, delimiter);
                    Self {
                        names: headings.iter().map(plain_name).collect(),
                        headings,
                        delimiter,
                        header_line,
                        text,
                    }
                })
            })
            .find(is_header)
    }

    /// The table that has all these columns, and where each is.
    pub(crate) fn with_columns(
        text: &'a str,
        names: &[&str],
    ) -> Result<(Self, Vec<usize>), FileError> {
        let count = |table: &Self| {
            names
                .iter()
                .filter(|name| table.column(name).is_some())
                .count()
        };
        let needed = format!("the header needs the columns {}", names.join(", "));
        let table = Self::find(text, |table| count(table) == names.len())
            .or_else(|| Self::find(text, |table| count(table) >= 2))
            .ok_or_else(|| FileError::because(format!("no header was found; {needed}")))?;
        let column = |name: &&str| {
            table
                .column(name)
                .ok_or_else(|| table.refuse(format!("there is no column `{name}`; {needed}")))
        };
        let columns = names.iter().map(column).collect::<Result<_, _>>()?;
        Ok((table, columns))
    }

    pub(crate) fn column(&self, name: &str) -> Option<usize> {
        let wanted = plain_name(name);
        self.names.iter().position(|name| *name == wanted)
    }

    pub(crate) fn refuse(&self, cause: impl std::fmt::Display) -> FileError {
        FileError::at_line(self.header_line, cause)
    }

    /// The text of each row, with its first line. A quoted cell may run over a few lines.
    fn records(&self) -> impl Iterator<Item = (usize, &str)> {
        let mut lines = (1..).zip(self.text.split_inclusive('\n'));
        let mut offset: usize = lines
            .by_ref()
            .take(self.header_line)
            .map(|(_, text)| text.len())
            .sum();
        let has_odd_quotes = |text: &str| text.matches('"').count() % 2 == 1;
        std::iter::from_fn(move || {
            let (line, first) = lines.next()?;
            let opens_cell = |(before, _): (&str, &str)| {
                before
                    .bytes()
                    .last()
                    .is_none_or(|byte| byte == self.delimiter)
            };
            let is_open = has_odd_quotes(first) && first.rsplit_once('"').is_some_and(opens_cell);
            let closing = is_open.then(|| {
                lines
                    .clone()
                    .take(MAX_CELL_LINES)
                    .position(|(_, text)| has_odd_quotes(text))
            });
            let further = lines
                .by_ref()
                .take(closing.flatten().map_or(0, |index| index + 1));
            let start = offset;
            offset += first.len() + further.map(|(_, text)| text.len()).sum::<usize>();
            Some((line, &self.text[start..offset]))
        })
    }

    /// Without blank rows, `#` comments and repeats of the header.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Result<Row<'_>, FileError>> {
        self.records().filter_map(|(line, text)| {
            if text.len() >= MAX_LINE_BYTES {
                return Some(Err(FileError::at_line(line, "the line is too long; the limit is 1 MB")));
            }
            let cells = split(text, self.delimiter);
            let is_header = cells.iter().map(plain_name).eq(self.names.iter().cloned());
            if is_header || is_comment(cells.get(0).unwrap_or("")) || cells.iter().all(str::is_empty) {
                return None;
            }
            let row = Row { line, cells, table: self };
            Some(if row.cells.iter().skip(self.names.len()).all(str::is_empty) {
                Ok(row)
            } else {
                Err(row.refuse(format!("the row has {} cells but the header has {}; decimal commas need semicolons between the cells", row.cells.len(), self.names.len())))
            })
        })
    }
}

impl Row<'_> {
    /// Empty where the row is short.
    pub(crate) fn text(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("")
    }

    pub(crate) fn refuse(&self, cause: impl std::fmt::Display) -> FileError {
        FileError::at_line(self.line, cause)
    }

    /// An error about one cell, worded "`mu` is `x`; {allowed}".
    pub(crate) fn refuse_cell(&self, column: usize, allowed: &str) -> FileError {
        let found = if self.text(column).is_empty() {
            "empty".to_owned()
        } else {
            quoted(self.text(column))
        };
        self.refuse(format!(
            "column {} is {found}; {allowed}",
            quoted(&self.table.headings[column])
        ))
    }

    /// Any number, NaN and infinity included.
    pub(crate) fn any_number(&self, column: usize) -> Result<f64, FileError> {
        let text = self.text(column);
        if self.table.delimiter == b',' && could_be_thousands(text) {
            return Err(self.refuse_cell(column, "its comma could mark decimals or thousands; write it with a point or with no comma"));
        }
        number(text).ok_or_else(|| self.refuse_cell(column, "a number is needed"))
    }

    pub(crate) fn number(&self, column: usize) -> Result<f64, FileError> {
        Some(self.any_number(column)?)
            .filter(|value| value.is_finite())
            .ok_or_else(|| self.refuse_cell(column, "a finite number is needed"))
    }
}

/// Such as `1,234`.
fn could_be_thousands(text: &str) -> bool {
    text.trim_start_matches(['-', '+'])
        .split_once(',')
        .is_some_and(|(head, tail)| {
            (1..=3).contains(&head.len())
                && !head.starts_with('0')
                && tail.len() == 3
                && tail.bytes().all(|byte| byte.is_ascii_digit())
        })
}

/// With a decimal point or comma, groups of thousands, a typographic minus or Fortran's `D`.
pub(super) fn number(text: &str) -> Option<f64> {
    if let Ok(value) = text.parse() {
        return Some(value);
    }
    let text = text
        .replace('\u{2212}', "-")
        .replace(['D', 'd'], "e")
        .replace(['\u{a0}', '\u{202f}', '\'', '\u{2019}'], " ");
    let is_only = |mark: char| text.matches(mark).count() == 1;
    let decimal_at = text
        .rfind(['.', ','])
        .filter(|at| is_only(char::from(text.as_bytes()[*at])));
    let (whole, fraction) =
        decimal_at.map_or((text.as_str(), ""), |at| (&text[..at], &text[at + 1..]));
    if whole
        .split(['.', ',', ' '])
        .skip(1)
        .any(|group| group.len() != 3)
    {
        return None;
    }
    let point = if decimal_at.is_some() { "." } else { "" };
    format!("{}{point}{fraction}", whole.replace(['.', ',', ' '], ""))
        .parse()
        .ok()
}

/// One line of CSV. Users' text must first go through `text::spreadsheet_text`.
pub(crate) fn csv_line<T: AsRef<str>>(cells: impl IntoIterator<Item = T>) -> String {
    let cell = |cell: T| match cell.as_ref() {
        text if text.contains([',', '"', ';']) => format!("\"{}\"", text.replace('"', "\"\"")),
        text => text.to_owned(),
    };
    cells.into_iter().map(cell).collect::<Vec<_>>().join(",") + "\n"
}

/// The shortest text that reads back exactly, without long runs of zeros.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<[f64; 2]>, FileError> {
        let (table, columns) = Table::with_columns(text, &["x_km", "y_km"])?;
        table
            .rows()
            .map(|row| row.and_then(|row| Ok([row.number(columns[0])?, row.number(columns[1])?])))
            .collect()
    }

    #[test]
    fn spreadsheet_habits_change_nothing() {
        for text in [
            "x_km,y_km\n-1234.5,2e3",
            "x_km,note,y_km\n-1234.5,\"two,\nlines\",2e3\n",
            "My table\n\nY (km); X (km);\n;;\n2000;-1234,5;\n\n",
            "sep=;\n\"x_km\";\"y_km\"\n\"\u{2212}1.234,5\";2 000\nx_km;y_km",
            "x_km\ty_km\n# a note\n-1,234.5\t2.0D3",
        ] {
            assert_eq!(read(text).unwrap(), [[-1234.5, 2000.0]], "{text}");
        }
    }

    #[test]
    fn refusals_name_the_line_and_the_cause() {
        for (text, message) in [
            ("x_km,y_km\n\n1,two", "line 3: column `y_km` is `two`"),
            ("x_km,y_km\n1", "line 2: column `y_km` is empty"),
            ("x_km,y_km\n#DIV/0!,2", "`#DIV/0!`"),
            ("x_km,y_km\n1,NaN", "finite"),
            ("x_km,y_km\n1,5,2,5", "decimal commas"),
            ("x_km,y_km\n\"1,234\",2", "thousands"),
            ("x_km,y_km\n1.2.3,2", "a number is needed"),
            ("a,b\n1,2", "x_km, y_km"),
        ] {
            let refusal = read(text).unwrap_err().to_string();
            assert!(refusal.contains(message), "{refusal}");
        }
    }
}
