//! The first page: a question that becomes a mission, beside the examples, the lessons and the recent files.

mod library;
mod question;

use egui::{Align, Layout, ScrollArea, Ui, vec2};

use super::Window;

/// Wider lines would be hard to take in.
const PAGE_WIDTH: f32 = 1240.0;
const QUESTION_WIDTH: f32 = 450.0;
const GAP: f32 = 24.0;

impl Window {
    pub(super) fn start_page(&mut self, ui: &mut Ui) {
        let top = ((ui.available_height() - 620.0) / 3.0).max(20.0);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let width = (ui.available_width() - 2.0 * GAP).min(PAGE_WIDTH);
            ui.add_space(top);
            ui.horizontal_top(|ui| {
                ui.add_space((ui.available_width() - width) / 2.0);
                column(ui, QUESTION_WIDTH, |ui| {
                    question::show(ui, &mut self.question, &mut self.workspace)
                });
                ui.add_space(GAP);
                column(ui, width - QUESTION_WIDTH - GAP - 6.0, |ui| {
                    library::show(ui, &self.preferences.recent_files, &mut self.workspace)
                });
            });
            ui.add_space(8.0);
        });
    }
}

fn column(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(vec2(width, 0.0), Layout::top_down(Align::Min), |ui| {
        ui.set_width(width);
        contents(ui);
    });
}
