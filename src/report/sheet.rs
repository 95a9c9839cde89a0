//! A table built once, and written as aligned text, CSV or HTML or shown in the window.

use std::cmp::Ordering;

use super::columns::{Column, Notation, QUANTITY};
use super::text;
use crate::astro::time::Epoch;
use crate::formats::table::{csv_line, exact};
use crate::formats::text::{markup, one_line, spreadsheet_text};
use crate::plot::Ink;

/// No column of text is padded beyond this many letters, however long one of its cells.
const MAX_WIDTH: usize = 200;

#[derive(Clone, Default)]
pub(crate) struct Sheet {
    /// Each has a cell for every row.
    pub(crate) columns: Vec<(Column, Vec<Cell>)>,
}

/// A column, and how its cell is read from a row.
pub(super) type Reader<Row> = (Column, fn(&Row) -> Cell);

#[derive(Clone)]
pub(crate) enum Cell {
    Empty,
    Text(String),
    /// With the colour that the plots give to what it names.
    Keyed(String, Ink),
    /// With the decimals that are printed. CSV has every digit.
    Number(f64, usize),
    Cost {
        cost: f64,
        is_feasible: bool,
    },
    /// Seconds of TDB, written as the day in UTC.
    Date(f64),
    /// The same, but with the time of day, except in the window.
    Moment(f64),
}

impl Cell {
    pub(crate) fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub(super) fn number(value: impl Into<Option<f64>>, decimals: usize) -> Self {
        (value.into()).map_or(Self::Empty, |value| Self::Number(value, decimals))
    }

    pub(super) fn cost(cost: f64, is_feasible: bool) -> Self {
        Self::Cost { cost, is_feasible }
    }

    /// The Julian date in TDB.
    pub(super) fn julian(tdb_s: f64) -> Self {
        Self::Number(Epoch::from_tdb_s(tdb_s).jd_tdb(), 5)
    }

    pub(super) fn yes_or_no(holds: bool) -> Self {
        Self::text(if holds { "yes" } else { "no" })
    }

    fn value(&self) -> Option<f64> {
        match *self {
            Self::Number(value, _) | Self::Cost { cost: value, .. } => Some(value),
            _ => None,
        }
    }

    fn written(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) | Self::Keyed(text, _) => text.clone(),
            Self::Number(value, decimals) => text::rounded(*value, *decimals),
            Self::Cost { cost, .. } => format!("{cost:.4}"),
            Self::Date(tdb_s) => text::date(*tdb_s),
            Self::Moment(tdb_s) => Epoch::from_tdb_s(*tdb_s).utc_text(),
        }
    }

    /// As the window writes it.
    pub(crate) fn on_screen(&self, notation: Notation) -> String {
        match *self {
            Self::Empty => text::NONE.into(),
            Self::Cost { cost, is_feasible } if is_feasible => text::cost(cost),
            Self::Cost { cost, .. } => format!("infeasible {}", text::cost(cost)),
            Self::Moment(_) if notation == Notation::Minutes => format!("{:.16}", self.written()),
            Self::Moment(tdb_s) => text::date(tdb_s),
            Self::Number(value, _) => match notation {
                Notation::Hidden | Notation::Words | Notation::Minutes => self.written(),
                Notation::Own => self.written().replace('-', "−"),
                Notation::Fixed(decimals) => text::fixed(value, decimals),
                Notation::Degrees(decimals) => text::fixed(value, decimals) + "°",
                Notation::Significant(digits) => text::significant(value, digits),
                Notation::Duration => text::duration(value),
                Notation::Distance => text::distance(value),
                Notation::Altitude => text::altitude(value),
            },
            _ => self.written(),
        }
    }

    /// Numbers by their values, and all else by its text, in which dates sort too.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        match self.value().zip(other.value()) {
            Some((own, other)) => own.total_cmp(&other),
            None => self.written().cmp(&other.written()),
        }
    }
}

/// A column as it is printed.
struct Printed {
    is_numeric: bool,
    is_dated: bool,
    /// The heading, the unit, then the rows.
    texts: Vec<String>,
}

impl Sheet {
    pub(crate) fn of<Row, const N: usize>(rows: &[Row], columns: [Reader<Row>; N]) -> Self {
        let columns = columns.map(|(column, cell)| (column, rows.iter().map(cell).collect()));
        Self {
            columns: columns.into(),
        }
    }

    pub(crate) fn row_count(&self) -> usize {
        self.columns.first().map_or(0, |(_, cells)| cells.len())
    }

    /// Adds a column on the right.
    pub(super) fn with(mut self, column: Column, cells: impl IntoIterator<Item = Cell>) -> Self {
        self.columns.push((column, cells.into_iter().collect()));
        self
    }

    /// Adds the columns of another table of the same rows on the right.
    pub(super) fn beside(mut self, other: Self) -> Self {
        self.columns.extend(other.columns);
        self
    }

    /// Adds a column on the left that counts the rows from 1.
    pub(super) fn numbered(mut self, column: Column) -> Self {
        let numbers = (1..=self.row_count()).map(|number| Cell::Number(number as f64, 0));
        self.columns.insert(0, (column, numbers.collect()));
        self
    }

    pub(crate) fn without(mut self, left_out: &[Column]) -> Self {
        self.columns.retain(|(column, _)| {
            !(left_out.iter()).any(|other| (other.name, other.help) == (column.name, column.help))
        });
        self
    }

    pub(crate) fn without_empty_columns(mut self) -> Self {
        (self.columns).retain(|(_, cells)| cells.iter().any(|cell| !matches!(cell, Cell::Empty)));
        self
    }

    /// What the window shows of it.
    pub(crate) fn on_screen(mut self) -> Self {
        self.columns
            .retain(|(column, _)| column.notation != Notation::Hidden);
        self
    }

    /// For the window: its rows as columns under these titles.
    pub(crate) fn transposed<'a>(self, titles: impl IntoIterator<Item = &'a str>) -> Self {
        let rows = self.on_screen().columns;
        let mut sheet = Self::of(&rows, [(QUANTITY, |(column, _)| Cell::text(&column.title))]);
        for (index, title) in titles.into_iter().enumerate() {
            let cells = (rows.iter()).map(|(column, cells)| match &cells[index] {
                cost @ Cell::Cost { .. } => cost.clone(),
                cell => Cell::Text(cell.on_screen(column.notation)),
            });
            sheet = sheet.with(QUANTITY.shown_as(title, Notation::Fixed(0)), cells);
        }
        sheet
    }

    /// Leaves out the columns that have nothing in them.
    fn printed(&self) -> Vec<Printed> {
        let is_printed = |(column, cells): &&(Column, Vec<Cell>)| {
            !column.heading.is_empty() && cells.iter().any(|cell| !matches!(cell, Cell::Empty))
        };
        let print = |(column, cells): &(Column, Vec<Cell>)| {
            let mut texts = vec![column.heading.to_owned(), column.unit.to_owned()];
            texts.extend(cells.iter().map(|cell| one_line(&cell.written())));
            let is_numeric = cells.iter().any(|cell| cell.value().is_some());
            let is_dated = cells
                .iter()
                .any(|cell| matches!(cell, Cell::Date(_) | Cell::Moment(_)));
            Printed {
                is_numeric,
                is_dated,
                texts,
            }
        };
        self.columns.iter().filter(is_printed).map(print).collect()
    }

    pub(crate) fn text(&self) -> String {
        let mut lines = vec![String::new(); self.row_count() + 2];
        for Printed {
            is_numeric, texts, ..
        } in self.printed()
        {
            let widths = texts.iter().map(|text| text.chars().count());
            let width = widths.max().unwrap_or(0).min(MAX_WIDTH);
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
        let columns = || (self.columns.iter()).filter(|(column, _)| !column.name.is_empty());
        let field =
            |cell: &Cell| (cell.value()).map_or_else(|| spreadsheet_text(&cell.written()), exact);
        let row = |index: usize| csv_line(columns().map(|(_, cells)| field(&cells[index])));
        let header = csv_line(columns().map(|(column, _)| column.name));
        (0..self.row_count()).fold(header, |text, index| text + &row(index))
    }

    pub(super) fn html(&self) -> String {
        let columns = self.printed();
        let row = |tag: &str, content: &dyn Fn(&[String]) -> String| {
            let cell = |column: &Printed| {
                let class = match (column.is_numeric, column.is_dated) {
                    (true, _) => " class=\"number\"",
                    (_, true) => " class=\"date\"",
                    _ => "",
                };
                format!("<{tag}{class}>{}</{tag}>", content(&column.texts))
            };
            format!("<tr>{}</tr>\n", String::from_iter(columns.iter().map(cell)))
        };
        let head = row("th", &|texts| {
            format!("{}<small>{}</small>", markup(&texts[0]), markup(&texts[1]))
        });
        let body: String = (2..self.row_count() + 2)
            .map(|index| row("td", &|texts| markup(&texts[index])))
            .collect();
        format!("<table>\n<thead>{head}</thead>\n{body}</table>\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::columns::{COST, FLIGHT, MODEL};

    #[test]
    fn each_form_takes_its_own_columns_of_one_sheet() {
        let sheet = Sheet::of(
            &[(2.5, 1461.0), (10.0, 90.0)],
            [
                (MODEL, |_| Cell::text("MGA")),
                (COST, |row| Cell::cost(row.0, row.0 < 5.0)),
                (FLIGHT, |row| Cell::Number(row.1, 1)),
                (Column::csv("name"), |_| Cell::text("=1")),
            ],
        );
        assert_eq!(sheet.csv().lines().next(), Some("cost,flight_days,name"));
        assert!(sheet.csv().ends_with(",'=1\n"));
        assert_eq!(
            sheet.text(),
            "   Cost  Flight\n           days\n 2.5000  1461.0\n10.0000    90.0\n"
        );
        let costs = &sheet.columns[1].1;
        assert!(costs[0].order(&costs[1]).is_lt());
        let turned = sheet.transposed(["Cheap", "Dear"]).columns;
        let shown = turned.iter().map(|(column, cells)| {
            Vec::from_iter(cells.iter().map(|cell| cell.on_screen(column.notation))).join("|")
        });
        assert_eq!(
            Vec::from_iter(shown),
            [
                "Model|Cost|Flight",
                "MGA|2.5000|4.00 years",
                "MGA|infeasible 10.0000|90 days"
            ]
        );
    }
}
