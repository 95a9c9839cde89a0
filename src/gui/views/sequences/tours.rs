//! The front of a moon tour's search, beside the Tisserand graph of one of its tours.

use egui::{Ui, vec2};

use super::{SHARES, pointed};
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::theme;
use crate::gui::widgets::{SheetTable, caution, note};
use crate::plot::{Glyph, ink};
use crate::report::{text, tisserand, tours};
use crate::study::sequences::{SequenceProgress, SequenceRow};

#[derive(Default)]
pub(super) struct ToursView {
    sort_column: usize,
    plot: PlotArea,
    preview_plot: PlotArea,
}

impl ToursView {
    /// The search has at least one row.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        search: &SequenceProgress,
        is_running: bool,
        workspace: &mut Workspace,
    ) {
        let rows = &search.rows;
        let state = super::state(search, is_running);
        note(
            ui,
            format!(
                "{state}. Each dot is a tour that is faster than every cheaper one. Click it or its row to open it."
            ),
        );
        let is_phase_free = rows[0].mission.is_phase_free();
        if is_phase_free {
            caution(
                ui,
                "Phase-free: these tours have no dates, and real ones take longer.",
            );
        }
        for caveat in search.caveats().iter().filter(|_| !is_running) {
            caution(ui, text::sentence(caveat) + ".");
        }
        let shown = workspace.studies.itinerary();
        let opened = match is_phase_free {
            true => Some(workspace.studies.chosen_tour.min(rows.len() - 1)),
            false => rows
                .iter()
                .position(|row| shown.as_deref() == Some(&row.itinerary)),
        };
        let size = vec2(ui.available_width(), SHARES.0 * ui.available_height());
        let across = egui::Layout::left_to_right(egui::Align::Min);
        let picked = ui
            .allocate_ui_with_layout(size, across, |ui| self.plots(ui, rows, opened, workspace))
            .inner;
        let table = SheetTable::new(tours::list(&Vec::from_iter((1..).zip(rows))))
            .clickable("Click to open this tour.", opened)
            .sorted_by(&mut self.sort_column);
        match table.show_scrolling(ui).or(picked) {
            Some(index) if is_phase_free => workspace.studies.chosen_tour = index,
            Some(index) => {
                workspace.clock.reset();
                (workspace.studies).show(search.outcome(&rows[index], &workspace.options));
            }
            None => {}
        }
    }

    /// Returns the row that was clicked.
    fn plots(
        &mut self,
        ui: &mut Ui,
        rows: &[SequenceRow],
        opened: Option<usize>,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        let mut figure = tours::front(rows);
        if let Some(index) = opened {
            (figure.mark(tours::place(&rows[index]), Glyph::Encounter, ink::VERMILION))
                .captioned("", "open");
        }
        let size = vec2(0.5 * ui.available_width(), ui.available_height());
        let column = egui::Layout::top_down(egui::Align::Min);
        let drawn = ui
            .allocate_ui_with_layout(size, column, |ui| self.plot.show(ui, figure, workspace))
            .inner;
        let pointed = pointed(&drawn, &Vec::from_iter(rows.iter().map(tours::place)));
        let row = &rows[pointed.or(opened).unwrap_or(0)];
        let summary = tours::summary(&row.mission, &row.itinerary);
        ui.vertical(|ui| {
            ui.add(egui::Label::new(theme::bold(&summary)).truncate());
            self.preview_plot
                .show(ui, tisserand::of_conics(&row.itinerary), workspace);
        });
        let index = pointed?;
        let response = (drawn.response)
            .on_hover_text_at_pointer(format!("{summary}\n{}\nClick to open it.", row.route));
        response.clicked().then_some(index)
    }
}
