//! A table built once and written as aligned text, CSV or HTML.

use crate::formats::table::{csv_line, exact};
use crate::formats::text::{markup, one_line, spreadsheet_text};

pub(crate) struct Sheet {
    columns: Vec<Column>,
    rows: Vec<Vec<Cell>>,
}

/// Its name in CSV, then its heading and its unit for people. Without a heading it is in CSV only.
pub(crate) type Column = (&'static str, &'static str, &'static str);

pub(crate) enum Cell {
    Empty,
    Text(String),
    /// With the decimals that people are shown. CSV has every digit.
    Number(f64, usize),
}

impl Cell {
    pub(crate) fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub(crate) fn optional(value: Option<f64>, decimals: usize) -> Self {
        value.map_or(Self::Empty, |value| Self::Number(value, decimals))
    }

    fn shown(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => one_line(text),
            Self::Number(value, decimals) => format!("{value:.decimals$}"),
        }
    }
}

/// A column as people see it.
struct Shown {
    is_numeric: bool,
    /// The heading, the unit, then the rows.
    texts: Vec<String>,
}

impl Sheet {
    pub(crate) fn new<const N: usize>(
        columns: [Column; N],
        rows: impl IntoIterator<Item = [Cell; N]>,
    ) -> Self {
        Self {
            columns: columns.into(),
            rows: rows.into_iter().map(Vec::from).collect(),
        }
    }

    /// Leaves out the columns that have nothing in them.
    fn shown_columns(&self) -> Vec<Shown> {
        let column = |(index, (_, heading, unit)): (usize, &Column)| {
            let cells = || self.rows.iter().map(move |row| &row[index]);
            (!heading.is_empty() && cells().any(|cell| !matches!(cell, Cell::Empty))).then(|| {
                Shown {
                    is_numeric: cells().any(|cell| matches!(cell, Cell::Number(..))),
                    texts: [heading, unit]
                        .map(ToString::to_string)
                        .into_iter()
                        .chain(cells().map(Cell::shown))
                        .collect(),
                }
            })
        };
        self.columns.iter().enumerate().filter_map(column).collect()
    }

    pub(crate) fn text(&self) -> String {
        let mut lines = vec![String::new(); self.rows.len() + 2];
        for Shown { is_numeric, texts } in self.shown_columns() {
            let width = texts
                .iter()
                .map(|text| text.chars().count())
                .max()
                .unwrap_or(0)
                .min(200);
            for (line, text) in lines.iter_mut().zip(texts) {
                *line += &if is_numeric {
                    format!("{text:>width$}  ")
                } else {
                    format!("{text:width$}  ")
                };
            }
        }
        lines
            .iter()
            .map(|line| line.trim_end())
            .filter(|line| !line.is_empty())
            .flat_map(|line| [line, "\n"])
            .collect()
    }

    pub(crate) fn csv(&self) -> String {
        let cell = |cell: &Cell| match cell {
            Cell::Empty => String::new(),
            Cell::Text(text) => spreadsheet_text(text),
            Cell::Number(value, _) => exact(*value),
        };
        let header = csv_line(self.columns.iter().map(|(name, ..)| name));
        self.rows
            .iter()
            .fold(header, |text, row| text + &csv_line(row.iter().map(cell)))
    }

    pub(super) fn html(&self) -> String {
        let columns = self.shown_columns();
        let row = |tag: &str, content: &dyn Fn(&[String]) -> String| {
            let cell = |column: &Shown| {
                format!(
                    "<{tag}{}>{}</{tag}>",
                    if column.is_numeric {
                        " class=\"number\""
                    } else {
                        ""
                    },
                    content(&column.texts)
                )
            };
            format!(
                "<tr>{}</tr>\n",
                columns.iter().map(cell).collect::<String>()
            )
        };
        let head = row("th", &|texts| {
            format!("{}<small>{}</small>", markup(&texts[0]), markup(&texts[1]))
        });
        let body: String = (2..self.rows.len() + 2)
            .map(|index| row("td", &|texts| markup(&texts[index])))
            .collect();
        format!("<table>\n{head}{body}</table>\n")
    }
}
