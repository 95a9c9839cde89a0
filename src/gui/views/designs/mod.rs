//! The designs of finished runs: their list, and a table of those that are ticked.

mod list;

use egui::{Button, Label, RichText, Ui};

use super::view::{View, run_button};
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::state::kept::{MEGABYTE, Size};
use crate::gui::widgets::{Icon, SheetTable, caution, empty_state, from_right, tab};
use crate::report::designs::DesignTable;
use crate::report::text;
use list::DesignList;

/// The table is laid out on every frame, and more columns than this cannot be read together.
const MOST_COMPARED: usize = 12;

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    List,
    Table,
}

#[derive(Default)]
pub(super) struct DesignsView {
    page: Page,
    list: DesignList,
    /// The last frame on which it was drawn in a window that had the focus.
    watched_frame: Option<u64>,
}

impl View for DesignsView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        self.look_for_other_windows(ui, workspace);
        ui.horizontal(|ui| self.toolbar(ui, workspace));
        match self.page {
            Page::Table => table(ui, workspace),
            Page::List => {
                remarks(ui, workspace);
                if workspace.kept.designs().is_empty() {
                    advise(ui, workspace);
                } else {
                    self.list.show(ui, workspace, MOST_COMPARED);
                }
            }
        }
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

impl DesignsView {
    /// Whenever the user comes back to it.
    fn look_for_other_windows(&mut self, ui: &Ui, workspace: &mut Workspace) {
        let frame = ui.ctx().cumulative_frame_nr();
        if ui.input(|input| input.focused)
            && (self.watched_frame.replace(frame)).is_none_or(|last| last + 1 < frame)
        {
            workspace.kept.refresh();
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let kept = &workspace.kept;
        let (size, limit) = (Size::of(kept.designs()), Size::LIMIT);
        let pages = [
            (
                Page::List,
                format!("Kept: {} of {}", size.designs, limit.designs),
                "List of designs",
                format!(
                    "The list holds {} designs or {} MB, and now takes {:.1} MB. When it is full, the oldest design that is not pinned is dropped.",
                    limit.designs,
                    limit.bytes / MEGABYTE,
                    size.bytes as f64 / MEGABYTE as f64
                ),
            ),
            (
                Page::Table,
                format!("Compare {} ticked", kept.ticked_designs().count()),
                "Compare the ticked designs",
                "The designs that are ticked in the list, in one table. The best feasible value of each row is marked, if the figures measure the same thing.".into(),
            ),
        ];
        for (page, label, name, help) in pages {
            if tab(ui, self.page == page, &label, name, &help).clicked() {
                self.page = page;
            }
        }
        from_right(ui, |ui| match self.page {
            Page::List => keep_button(ui, workspace),
            Page::Table => export_buttons(ui, workspace),
        });
    }
}

fn keep_button(ui: &mut Ui, workspace: &mut Workspace) {
    let shown = workspace.studies.itinerary();
    let is_kept = (workspace.kept.designs().iter())
        .any(|design| Some(&design.outcome.itinerary) == shown.as_deref());
    let obstacle = match shown {
        None => Some("There is no design on show."),
        Some(_) if workspace.studies.is_running() => Some("A search is under way."),
        Some(_) => is_kept.then_some("The design on show is in the list."),
    };
    let button = Button::new((Icon::Plus.atom(None), "Keep this one"));
    let response = (ui.add_enabled(obstacle.is_none(), button))
        .accessible_name("Keep the design on show")
        .on_hover_text("Runs are kept by themselves. This keeps any other design that is on show: one made by hand, a runner-up, a point of a front.")
        .on_disabled_hover_text(obstacle.unwrap_or_default());
    if response.clicked() {
        workspace.keep_shown_design();
    }
}

/// The oldest on the left.
fn ticked(workspace: &Workspace) -> DesignTable<'_> {
    let designs = workspace.kept.ticked_designs().rev();
    DesignTable(Vec::from_iter(
        designs.map(|design| (design.label.name.as_str(), &*design.outcome)),
    ))
}

fn export_buttons(ui: &mut Ui, workspace: &mut Workspace) {
    let table = ticked(workspace);
    let mut is_asked = |icon: Icon, label: &str, name: &str, help: &str| {
        let button = Button::new((icon.atom(None), label));
        (ui.add_enabled(table.0.len() > 1, button))
            .accessible_name(name)
            .on_hover_text(help)
            .on_disabled_hover_text("Tick two designs or more.")
            .clicked()
    };
    let help = "Save a row for each design, with every digit, for a spreadsheet.";
    let saves = is_asked(Icon::Download, "CSV…", "Save the comparison as CSV", help);
    let help = "Copy a row for each design, aligned for pasting.";
    if is_asked(Icon::Copy, "Text", "Copy the comparison as text", help) {
        ui.ctx().copy_text(table.sheet().text());
    } else if saves {
        let csv = table.sheet().csv();
        workspace.send(Command::SaveCsv(csv));
    }
}

fn table(ui: &mut Ui, workspace: &Workspace) {
    let table = ticked(workspace);
    if table.0.len() < 2 {
        let advice = "Tick two designs or more in the list, and they stand side by side here.";
        return empty_state(ui, "Nothing to compare yet", advice, |_| {});
    }
    if let Some(caveat) = table.caveat() {
        caution(ui, caveat);
    }
    SheetTable::new(table.transposed()).show_scrolling(ui);
}

/// What went wrong, and what has left the list.
fn remarks(ui: &mut Ui, workspace: &mut Workspace) {
    let kept = &mut workspace.kept;
    if let Some(failure) = kept.write_failure() {
        let shown = ui.scope(|ui| caution(ui, "The list cannot be stored. Save what you need."));
        shown.response.on_hover_text(failure);
    }
    if let Some(first) = kept.unusable().next() {
        let others = match kept.unusable().len() - 1 {
            0 => String::new(),
            count => format!(", as are {count} more"),
        };
        let cause = text::brief(first);
        caution(
            ui,
            format!("A file cannot be used and is left alone{others}: {cause}"),
        );
    }
    if !kept.dropped.is_empty() {
        let names = Vec::from_iter(kept.dropped.iter().rev().map(String::as_str)).join("”, “");
        let remark = RichText::new(format!("Dropped to make room: “{names}”"));
        ui.add(Label::new(remark.small().weak()).truncate());
    }
    if let Some(name) = kept.last_deleted().map(|design| design.label.name.clone()) {
        ui.horizontal(|ui| {
            let help = "Undo the deletion. That is possible until this window closes.";
            if ui.button("Bring it back").on_hover_text(help).clicked() {
                kept.undelete();
            }
            ui.add(Label::new(RichText::new(format!("Deleted “{name}”")).weak()).truncate());
        });
    }
}

fn advise(ui: &mut Ui, workspace: &mut Workspace) {
    if workspace.kept.is_busy() {
        return drop(ui.weak("Reading the list…"));
    }
    empty_state(
        ui,
        "No designs yet",
        "Each run that ends is kept here, to be compared with the next ones or gone back to.",
        |ui| run_button(ui, workspace),
    );
}
