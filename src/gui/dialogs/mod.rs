//! What is laid over the window: questions, the gallery and help.

mod gallery;
mod help;
mod questions;

use egui::{Context, Frame, Id, Modal, Ui};

use super::widgets::{Icon, from_right, icon_button};
use super::window::Window;
pub(super) use gallery::examples;

/// A dialog that only shows something, and can be closed at will.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sheet {
    Gallery,
    Shortcuts,
    About,
}

impl Sheet {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Gallery => "Gallery of examples",
            Self::Shortcuts => "Keys and mouse",
            Self::About => "About Grand Tour",
        }
    }
}

/// A titled dialog. Also returns whether the user dismissed it.
pub(super) fn modal<R>(
    ctx: &Context,
    title: &str,
    width: f32,
    contents: impl FnOnce(&mut Ui) -> R,
) -> (R, bool) {
    let frame = Frame::window(&ctx.global_style());
    let shown = Modal::new(Id::unique(title)).frame(frame).show(ctx, |ui| {
        ui.set_width(width.min(ctx.content_rect().width() - 60.0));
        ui.spacing_mut().item_spacing.y = 8.0;
        ui.horizontal(|ui| {
            ui.heading(title);
            if from_right(ui, |ui| icon_button(ui, Icon::Close, "Close")).clicked() {
                ui.close();
            }
        });
        contents(ui)
    });
    let dismissed = shown.should_close();
    (shown.inner, dismissed)
}

impl Window {
    pub(super) fn has_dialog(&self) -> bool {
        self.files.is_choosing()
            || self.questioned.is_some()
            || self.orphan.is_some()
            || self.sheet.is_some()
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
        } else if let Some(sheet) = self.sheet {
            let (_, dismissed) = match sheet {
                Sheet::Gallery => modal(ctx, sheet.title(), 900.0, |ui| {
                    gallery::show(ui, &mut self.workspace)
                }),
                Sheet::Shortcuts => modal(ctx, sheet.title(), 720.0, help::shortcuts),
                Sheet::About => modal(ctx, sheet.title(), 440.0, help::about),
            };
            self.sheet = self.sheet.filter(|_| !dismissed);
        }
    }
}
