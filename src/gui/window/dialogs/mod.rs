//! What is laid over the window: questions, the gallery and help.

mod body_choice;
pub(crate) mod gallery;
mod help;
mod questions;

use egui::Context;

use super::Window;
use crate::gui::command::InfoDialog;
use crate::gui::widgets::modal;

impl Window {
    pub(super) fn has_dialog(&self) -> bool {
        self.files.is_choosing()
            || self.questioned.is_some()
            || self.orphan.is_some()
            || self.body_question.is_some()
            || self.dialog.is_some()
    }

    /// One at a time, the most pressing first.
    pub(super) fn dialogs(&mut self, ctx: &Context) {
        if self.files.is_choosing() {
            if let Some(done) = self.files.show_chooser(ctx) {
                self.finish_errand(ctx, Ok(done));
                ctx.request_repaint();
            }
        } else if self.questioned.is_some() {
            self.ask_about_unsaved_work(ctx);
        } else if self.orphan.is_some() {
            self.offer_recovery(ctx);
        } else if self.body_question.is_some() {
            self.ask_which_body(ctx);
        } else if let Some(dialog) = self.dialog {
            let (_, dismissed) = match dialog {
                InfoDialog::Gallery => modal(ctx, dialog.title(), 900.0, |ui| {
                    gallery::show(ui, &mut self.workspace)
                }),
                InfoDialog::Shortcuts => modal(ctx, dialog.title(), 720.0, help::shortcuts),
                InfoDialog::About => modal(ctx, dialog.title(), 440.0, help::about),
            };
            self.dialog = self.dialog.filter(|_| !dismissed);
        }
    }
}
