//! Shows a [`Sheet`], with columns that share out the width that there is.

use std::sync::Arc;

use egui::{
    Align2, Color32, FontId, Galley, Rangef, Rect, Response, Role, ScrollArea, Sense, Ui,
    WidgetInfo, pos2, vec2,
};

use super::icon::Icon;
use crate::gui::theme::{self, palette};
use crate::report::columns::Notation;
use crate::report::sheet::{Cell, Sheet};

/// Seven rows fit under the views of the smallest window.
const ROW_HEIGHT: f32 = 19.0;
/// Between that of the headings and that of the panels.
const TEXT_SIZE: f32 = 12.5;
/// The room for a cell's dot of colour.
const SWATCH_WIDTH: f32 = 14.0;
/// The margin at each end of a row.
const EDGE: f32 = 6.0;
/// The least and the most room between two columns.
const GAPS: Rangef = Rangef {
    min: 10.0,
    max: 44.0,
};

pub(crate) struct SheetTable<'a> {
    sheet: Sheet,
    /// What a click on a row does; without it rows cannot be clicked.
    row_help: Option<&'a str>,
    selected: Option<usize>,
    sort_column: Option<&'a mut usize>,
}

/// A column whose texts have been measured.
struct Measured {
    title: Arc<Galley>,
    texts: Vec<Arc<Galley>>,
    anchor: Align2,
    /// From the left of the table.
    span: Rangef,
}

impl<'a> SheetTable<'a> {
    pub(crate) fn new(sheet: Sheet) -> Self {
        Self {
            sheet: sheet.on_screen(),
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

    /// A click on a heading sets `column`. Rows keep the numbers that they have in the sheet.
    pub(crate) fn sorted_by(self, column: &'a mut usize) -> Self {
        Self {
            sort_column: Some(column),
            ..self
        }
    }

    /// As [`Self::show`], in all the room that is left.
    pub(crate) fn show_scrolling(self, ui: &mut Ui) -> Option<usize> {
        let area = ScrollArea::both().auto_shrink(false);
        area.show(ui, |ui| self.show(ui)).inner
    }

    /// Returns the row that was clicked.
    pub(crate) fn show(mut self, ui: &mut Ui) -> Option<usize> {
        let columns = self.measure(ui);
        let width = columns.last().map_or(0.0, |last| last.span.max + EDGE);
        let mut order: Vec<usize> = (0..self.sheet.row_count()).collect();
        if let Some(sorted) = &self.sort_column {
            let (_, cells) = &self.sheet.columns[**sorted];
            order.sort_by(|&a, &b| cells[a].order(&cells[b]));
        }
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            self.headings(ui, width, &columns);
            order.retain(|&index| self.row(ui, index, width, &columns).clicked());
        });
        order.pop()
    }

    fn measure(&self, ui: &Ui) -> Vec<Measured> {
        let layout = |text: String, size| {
            (ui.painter()).layout_no_wrap(text, FontId::proportional(size), Color32::PLACEHOLDER)
        };
        let (mut columns, mut left) = (Vec::new(), EDGE);
        for (column, cells) in &self.sheet.columns {
            let title = layout(column.title.to_string(), theme::SMALL_SIZE);
            let texts: Vec<_> = (cells.iter())
                .map(|cell| layout(cell.on_screen(column.notation), TEXT_SIZE))
                .collect();
            let widths =
                (cells.iter().zip(&texts)).map(|(cell, text)| indent(cell) + text.size().x);
            let span = Rangef::new(left, left + widths.fold(title.size().x, f32::max));
            let anchor = match column.notation {
                Notation::Words | Notation::Minutes => Align2::LEFT_CENTER,
                _ => Align2::RIGHT_CENTER,
            };
            left = span.max;
            columns.push(Measured {
                title,
                texts,
                anchor,
                span,
            });
        }
        let spare = ui.available_width() - left - EDGE - 1.0;
        let gap = GAPS.clamp(spare / (columns.len().max(2) - 1) as f32);
        for (index, Measured { span, .. }) in columns.iter_mut().enumerate() {
            *span = Rangef::new(span.min + gap * index as f32, span.max + gap * index as f32);
        }
        columns
    }

    fn headings(&mut self, ui: &mut Ui, width: f32, columns: &[Measured]) {
        let palette = palette(ui);
        let heights = columns.iter().map(|column| column.title.size().y + 5.0);
        let (id, row) = ui.allocate_space(vec2(width, heights.fold(ROW_HEIGHT, f32::max)));
        for (index, (measured, (column, _))) in columns.iter().zip(&self.sheet.columns).enumerate()
        {
            let place = measured.place(row, &measured.title);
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
            ui.painter()
                .galley(place.min, measured.title.clone(), colour);
        }
        ui.painter()
            .hline(row.x_range(), row.bottom() - 0.5, (1.0, palette.line));
    }

    fn row(&self, ui: &mut Ui, index: usize, width: f32, columns: &[Measured]) -> Response {
        let palette = palette(ui);
        let (sense, role) = match self.row_help {
            Some(_) => (Sense::click(), Role::Button),
            None => (Sense::hover(), Role::Row),
        };
        let (row, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), sense);
        response.widget_info(|| {
            let texts: Vec<_> = (columns.iter())
                .map(|column| column.texts[index].text())
                .collect();
            WidgetInfo::labeled(role, true, texts.join(", "))
        });
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if !ui.is_rect_visible(row) {
            return response;
        }
        if self.selected == Some(index) {
            ui.painter().rect_filled(row, 3, palette.selected);
        } else if response.hovered() {
            ui.painter()
                .rect_filled(row, 3, palette.control.gamma_multiply(0.6));
        }
        if response.has_focus() {
            (ui.painter()).rect_stroke(row, 3, (1.0, palette.accent), egui::StrokeKind::Inside);
        }
        for (column, (_, cells)) in columns.iter().zip(&self.sheet.columns) {
            let (text, mut colour) = (column.texts[index].clone(), palette.text);
            // In a column of numbers, the dot's room is on the left too.
            let is_flush_right = column.anchor == Align2::RIGHT_CENTER;
            let back = if is_flush_right {
                indent(&cells[index])
            } else {
                0.0
            };
            let at = column.place(row, &text).min - vec2(back, 0.0);
            match cells[index] {
                Cell::Keyed(_, ink) => {
                    let centre = pos2(at.x + 4.0, row.center().y);
                    (ui.painter()).circle_filled(centre, 4.0, theme::on_screen(ui, ink));
                }
                Cell::Cost { is_feasible, .. } if !is_feasible => colour = palette.error,
                _ => {}
            }
            (ui.painter()).galley(at + vec2(indent(&cells[index]), 0.0), text, colour);
        }
        match self.row_help {
            Some(help) => response.on_hover_text_at_pointer(help),
            None => response,
        }
    }
}

impl Measured {
    fn place(&self, row: Rect, text: &Galley) -> Rect {
        let across = row.left() + self.span.min..=row.left() + self.span.max;
        let cell = Rect::from_x_y_ranges(across, row.y_range());
        self.anchor.align_size_within_rect(text.size(), cell)
    }
}

fn indent(cell: &Cell) -> f32 {
    match cell {
        Cell::Keyed(..) => SWATCH_WIDTH,
        _ => 0.0,
    }
}
