//! A table of text whose columns share out the width that there is.

use std::sync::Arc;

use egui::{
    Align, Color32, FontId, Galley, Rect, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2,
};

use super::icon::Icon;
use crate::gui::theme::{self, Ink, palette};

const ROW_HEIGHT: f32 = 19.0;
const TEXT_SIZE: f32 = 12.5;
const SWATCH_WIDTH: f32 = 14.0;
const EDGE: f32 = 6.0;
const GAPS: std::ops::RangeInclusive<f32> = 10.0..=44.0;

#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    title: &'a str,
    help: &'a str,
    align: Align,
}

impl<'a> Column<'a> {
    pub(crate) const fn text(title: &'a str, help: &'a str) -> Self {
        Self {
            title,
            help,
            align: Align::Min,
        }
    }

    pub(crate) const fn number(title: &'a str, help: &'a str) -> Self {
        Self {
            title,
            help,
            align: Align::Max,
        }
    }
}

pub(crate) struct Cell {
    text: String,
    swatch: Option<Ink>,
    colour: Option<Color32>,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self {
            text: text.into(),
            swatch: None,
            colour: None,
        }
    }
}

impl Cell {
    pub(crate) fn with_swatch(self, ink: Ink) -> Self {
        Self {
            swatch: Some(ink),
            ..self
        }
    }

    pub(crate) fn coloured(self, colour: Color32) -> Self {
        Self {
            colour: Some(colour),
            ..self
        }
    }

    fn indent(&self) -> f32 {
        if self.swatch.is_some() {
            SWATCH_WIDTH
        } else {
            0.0
        }
    }
}

pub(crate) struct Table<'a> {
    columns: &'a [Column<'a>],
    rows: Vec<Vec<Cell>>,
    /// What a click on a row does; without it rows cannot be clicked.
    row_help: Option<&'a str>,
    selected: Option<usize>,
    sort_column: Option<&'a mut usize>,
}

impl<'a> Table<'a> {
    pub(crate) fn new(
        columns: &'a [Column<'a>],
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        let rows = rows.into_iter().collect();
        Self {
            columns,
            rows,
            row_help: None,
            selected: None,
            sort_column: None,
        }
    }

    pub(crate) fn clickable(self, row_help: &'a str, selected: Option<usize>) -> Self {
        Self {
            row_help: Some(row_help),
            selected,
            ..self
        }
    }

    /// A click on a heading sets `column`. The caller sorts the rows.
    pub(crate) fn sorted_by(self, column: &'a mut usize) -> Self {
        Self {
            sort_column: Some(column),
            ..self
        }
    }

    /// Returns the row that was clicked.
    pub(crate) fn show(mut self, ui: &mut Ui) -> Option<usize> {
        let layout = |text: &str, size| {
            ui.painter().layout_no_wrap(
                text.into(),
                FontId::proportional(size),
                Color32::PLACEHOLDER,
            )
        };
        let titles: Vec<_> = self
            .columns
            .iter()
            .map(|column| layout(column.title, theme::SMALL_SIZE))
            .collect();
        let texts: Vec<Vec<_>> = (self.rows.iter())
            .map(|row| {
                row.iter()
                    .map(|cell| layout(&cell.text, TEXT_SIZE))
                    .collect()
            })
            .collect();
        let spans = self.spans(&titles, &texts, ui.available_width());
        let width = spans.last().map_or(0.0, |span| span.1 + EDGE);
        let rows = ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            self.headings(ui, width, &spans, titles);
            let clicks = texts
                .into_iter()
                .enumerate()
                .map(|(index, texts)| self.row(ui, index, width, &spans, texts).clicked());
            clicks.enumerate().fold(None, |found, (index, clicked)| {
                clicked.then_some(index).or(found)
            })
        });
        rows.inner
    }

    /// Where each column begins and ends.
    fn spans(
        &self,
        titles: &[Arc<Galley>],
        texts: &[Vec<Arc<Galley>>],
        available: f32,
    ) -> Vec<(f32, f32)> {
        let mut widths: Vec<f32> = titles.iter().map(|title| title.size().x).collect();
        for (cells, texts) in self.rows.iter().zip(texts) {
            for ((width, cell), text) in widths.iter_mut().zip(cells).zip(texts) {
                *width = width.max(cell.indent() + text.size().x);
            }
        }
        let spare = available - 2.0 * EDGE - widths.iter().sum::<f32>() - 1.0;
        let gap = (spare / (widths.len().max(2) - 1) as f32).clamp(*GAPS.start(), *GAPS.end());
        let mut left = EDGE;
        let spans = widths.into_iter().map(|width| {
            left += width + gap;
            (left - width - gap, left - gap)
        });
        spans.collect()
    }

    fn headings(
        &mut self,
        ui: &mut Ui,
        width: f32,
        spans: &[(f32, f32)],
        titles: Vec<Arc<Galley>>,
    ) {
        let palette = palette(ui);
        let height = titles
            .iter()
            .map(|title| title.size().y + 5.0)
            .fold(ROW_HEIGHT, f32::max);
        let (id, row) = ui.allocate_space(vec2(width, height));
        for (index, (column, title)) in self.columns.iter().zip(titles).enumerate() {
            let place = place(row, spans[index], column.align, &title);
            let sense = if self.sort_column.is_some() {
                Sense::click()
            } else {
                Sense::hover()
            };
            let response = ui
                .interact(place.expand(3.0), id.with(index), sense)
                .on_hover_text(column.help);
            let mut colour = palette.weak;
            if let Some(sorted) = &mut self.sort_column {
                response.widget_info(|| {
                    WidgetInfo::labeled(Role::Button, true, format!("Sort by {}", column.title))
                });
                if response
                    .on_hover_cursor(egui::CursorIcon::PointingHand)
                    .clicked()
                {
                    **sorted = index;
                }
                if **sorted == index {
                    colour = palette.accent;
                    let arrow = Rect::from_center_size(
                        place.right_center() + vec2(6.0, 0.0),
                        vec2(9.0, 9.0),
                    );
                    Icon::Up.paint(ui.painter(), arrow, colour);
                }
            }
            ui.painter().galley(place.min, title, colour);
        }
        ui.painter()
            .hline(row.x_range(), row.bottom() - 0.5, (1.0, palette.line));
    }

    fn row(
        &self,
        ui: &mut Ui,
        index: usize,
        width: f32,
        spans: &[(f32, f32)],
        texts: Vec<Arc<Galley>>,
    ) -> Response {
        let (palette, cells) = (palette(ui), &self.rows[index]);
        let (sense, role) = match self.row_help {
            Some(_) => (Sense::click(), Role::Button),
            None => (Sense::hover(), Role::Row),
        };
        let (row, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), sense);
        response.widget_info(|| {
            let texts: Vec<_> = cells.iter().map(|cell| cell.text.as_str()).collect();
            WidgetInfo::labeled(role, true, texts.join(", "))
        });
        if !ui.is_rect_visible(row) {
            return response;
        }
        if self.selected == Some(index) {
            ui.painter().rect_filled(row, 3, palette.selected);
        } else if response.hovered() {
            ui.painter()
                .rect_filled(row, 3, palette.control.gamma_multiply(0.6));
        }
        for (((cell, text), column), &(left, right)) in
            cells.iter().zip(texts).zip(self.columns).zip(spans)
        {
            if let Some(ink) = cell.swatch {
                let centre = pos2(row.left() + left + 4.0, row.center().y);
                ui.painter()
                    .circle_filled(centre, 4.0, theme::on_screen(ui, ink));
            }
            let place = place(row, (left + cell.indent(), right), column.align, &text);
            ui.painter()
                .galley(place.min, text, cell.colour.unwrap_or(palette.text));
        }
        match self.row_help {
            Some(help) => response.on_hover_text_at_pointer(help),
            None => response,
        }
    }
}

fn place(row: Rect, (left, right): (f32, f32), align: Align, text: &Galley) -> Rect {
    let cell = Rect::from_x_y_ranges(row.left() + left..=row.left() + right, row.y_range());
    egui::Align2([align, Align::Center]).align_size_within_rect(text.size(), cell)
}
