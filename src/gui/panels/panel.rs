//! What every panel is, and the parts that several share.

use egui::{Margin, Ui};

use crate::gui::state::Workspace;
use crate::gui::theme;
use crate::gui::widgets::{Icon, note};

pub(crate) trait Panel {
    fn icon(&self) -> Icon;
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace);
}

/// A panel's title, and a sentence on what it is for.
pub(crate) fn introduce(ui: &mut Ui, title: &str, purpose: &str) {
    ui.heading(title);
    note(ui, purpose);
    ui.add_space(4.0);
}

/// What is set in a folded section.
pub(super) fn summary<const N: usize>(parts: [Option<String>; N]) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// The frame around one encounter.
pub(super) fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let card = theme::card(ui)
        .inner_margin(Margin::symmetric(8, 6))
        .show(ui, |ui| {
            ui.take_available_width();
            ui.spacing_mut().item_spacing.y = 3.0;
            contents(ui)
        });
    card.inner
}
