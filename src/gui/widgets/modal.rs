//! The frame of every dialog.

use egui::{Context, Frame, Id, Modal, Ui};

use super::icon::Icon;
use super::{from_right, icon_button};

/// A titled dialog. Also returns whether the user dismissed it.
pub(crate) fn modal<R>(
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
