//! Turns from view to view, and from panel to panel, by the keyboard.

use super::{Window, dock};
use crate::gui::tabs::{PanelKind, ViewKind};

impl Window {
    /// Among those that are offered and not in another pane.
    pub(super) fn cycle_views(&mut self, step: isize) {
        let (active, shown) = (self.dock.active(), self.dock.views());
        let is_free = |kind: &ViewKind| {
            !shown.contains(kind) && dock::is_offered(*kind, &self.views, &self.workspace)
        };
        if let Some(kind) = cycled(ViewKind::ALL, active as usize, step).find(is_free) {
            self.dock.turn_to(kind);
        }
    }

    pub(super) fn cycle_panels(&mut self, step: isize) {
        let next = self.preferences.panel.and_then(|open| {
            cycled(PanelKind::ALL, open as usize, step).find(|&kind| self.offers_panel(kind))
        });
        self.preferences.panel = next.or(Some(PanelKind::Trajectory));
    }
}

/// The others, going round from the one at `index`.
fn cycled<T: Copy>(all: &[T], index: usize, step: isize) -> impl Iterator<Item = T> {
    let count = all.len() as isize;
    (1..count).map(move |steps| all[(index as isize + steps * step).rem_euclid(count) as usize])
}
