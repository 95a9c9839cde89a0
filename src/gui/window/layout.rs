//! Shares the window out among the bars, the panel, the view and the results.

use egui::{Align2, CentralPanel, Panel, ScrollArea, Ui};

use super::{Page, Window};
use crate::gui::state::Notice;
use crate::gui::tabs::{PanelKind, ViewKind};
use crate::gui::theme::{self, palette, surface};
use crate::gui::views;
use crate::gui::widgets::{self, Icon};
use crate::report::text;

/// Enough for the longest title of a panel.
const RAIL_WIDTH: f32 = 72.0;
/// Enough for a label, a pair of bounds and their unit.
const PANEL_WIDTH: f32 = 340.0;

impl Window {
    pub(super) fn lay_out(&mut self, ui: &mut Ui) {
        let palette = palette(ui);
        let catalogue = self.workspace.options.ephemeris.catalogue();
        widgets::offer_bodies(ui.ctx(), &self.workspace.worker, catalogue);
        Panel::top("top bar")
            .frame(surface(palette.chrome, 8, 6))
            .show(ui, |ui| self.top_bar(ui));
        Panel::bottom("status bar")
            .frame(surface(palette.chrome, 10, 1))
            .show(ui, |ui| self.status_bar(ui));
        match self.page {
            Page::Start => {
                self.failure_banner(ui);
                CentralPanel::no_frame()
                    .frame(surface(palette.canvas, 0, 0))
                    .show(ui, |ui| self.start_page(ui));
            }
            Page::Mission => self.mission_page(ui),
        }
        drop_hint(ui);
    }

    fn mission_page(&mut self, ui: &mut Ui) {
        let (palette, shown) = (palette(ui), self.dock.views());
        if !self.workspace.presenting {
            let rail = Panel::left("rail").exact_size(RAIL_WIDTH).resizable(false);
            rail.frame(surface(palette.chrome, 3, 4))
                .show(ui, |ui| self.rail(ui));
            if let Some(kind) = self.preferences.panel {
                let panel = Panel::left("panel")
                    .exact_size(PANEL_WIDTH)
                    .resizable(false);
                panel
                    .frame(surface(palette.panel, 0, 0))
                    .show(ui, |ui| self.panel(ui, kind));
            }
            // Until a route is opened, the map has more use for the room.
            let is_choosing_route = shown.contains(&ViewKind::Sequences)
                && self.workspace.studies.itinerary().is_none()
                && self.workspace.studies.phase_free_tour().is_none()
                && self.lesson_state.is_none();
            if self.preferences.shows_results && !is_choosing_route {
                let most = (0.7 * ui.available_height()).max(120.0);
                let results = Panel::bottom("results")
                    .resizable(true)
                    .default_size(0.34 * ui.available_height())
                    .size_range(120.0..=most);
                results
                    .frame(surface(palette.canvas, 0, 0))
                    .show(ui, |ui| self.results(ui));
            }
        }
        self.failure_banner(ui);
        if self.workspace.presenting || !self.preferences.shows_results {
            self.lesson(ui);
        }
        if (shown.iter()).any(|&kind| self.views[kind as usize].follows_clock()) {
            let timeline = Panel::bottom("timeline").show_separator_line(false);
            timeline
                .frame(surface(palette.canvas, 8, 4))
                .show(ui, |ui| views::timeline(ui, &mut self.workspace));
        }
        CentralPanel::no_frame()
            .frame(surface(palette.canvas, 0, 0))
            .show(ui, |ui| {
                self.dock.show(ui, &mut self.views, &mut self.workspace)
            });
    }

    fn panel(&mut self, ui: &mut Ui, kind: PanelKind) {
        let area = ScrollArea::vertical()
            .id_salt(kind.title())
            .auto_shrink(false);
        area.content_margin(egui::Margin::same(10)).show(ui, |ui| {
            ui.push_id(kind.title(), |ui| {
                self.panels[kind as usize].show(ui, &mut self.workspace)
            });
        });
    }

    fn results(&mut self, ui: &mut Ui) {
        let (width, frame) = (ui.available_width(), surface(palette(ui).canvas, 8, 6));
        let convergence = Panel::right("convergence")
            .resizable(true)
            .default_size(0.35 * width)
            .size_range(0.2 * width..=0.7 * width);
        // A route from the map, or a transfer from the porkchop, has no search of its own to plot.
        let studies = &self.workspace.studies;
        let is_unsearched = studies.gaps.len() < 2
            && (studies.outcome.as_ref()).is_some_and(|one| one.history.overall.samples.is_empty());
        if self.lesson_state.is_some() {
            self.lesson(ui);
        } else if self.workspace.shown_mission().tour.is_none() && !is_unsearched {
            convergence
                .frame(frame)
                .show(ui, |ui| self.convergence.show(ui, &mut self.workspace));
        }
        CentralPanel::no_frame()
            .frame(frame)
            .show(ui, |ui| views::itinerary(ui, &mut self.workspace));
    }

    /// In the place of the cost plot, so that the panel and the view stay free to be used.
    fn lesson(&mut self, ui: &mut Ui) {
        let Some(lesson_state) = &mut self.lesson_state else {
            return;
        };
        let fill = palette(ui).panel.lerp_to_gamma(palette(ui).selected, 0.35);
        let panel = Panel::right("lesson")
            .exact_size((0.36 * ui.available_width()).clamp(260.0, 440.0))
            .resizable(false);
        if panel
            .frame(surface(fill, 10, 6))
            .show(ui, |ui| lesson_state.show(ui, &mut self.workspace))
            .inner
        {
            self.lesson_state = None;
        }
    }

    fn failure_banner(&mut self, ui: &mut Ui) {
        let (message, colour, show): (_, _, fn(&mut Ui, String)) = match &self.workspace.notice {
            Some(Notice::Failure(failure)) => (failure, palette(ui).error, widgets::complaint),
            Some(Notice::Caution(caution)) => (caution, palette(ui).warning, widgets::caution),
            _ => return,
        };
        let fill = palette(ui).canvas.lerp_to_gamma(colour, 0.1);
        let banner = Panel::top("failure")
            .frame(surface(fill, 10, 6))
            .show(ui, |ui| {
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Min), |ui| {
                    let close = widgets::icon_button(ui, Icon::Close, "Dismiss this message");
                    ui.vertical(|ui| {
                        ui.add_space(3.0);
                        show(ui, text::brief(message));
                    });
                    close.clicked()
                })
            });
        if banner.inner.inner {
            self.workspace.notice = None;
        }
    }
}

/// Says what a drop would do, while files are dragged over the window.
fn drop_hint(ui: &Ui) {
    if ui.input(|input| input.raw.hovered_files.is_empty()) {
        return;
    }
    let painter = ui.layer_painter(egui::LayerId::new(
        egui::Order::Foreground,
        egui::Id::unique("drop hint"),
    ));
    let (window, palette) = (ui.content_rect(), palette(ui));
    painter.rect_filled(window, 0, palette.canvas.gamma_multiply(0.85));
    let hint = "Drop a mission or a result to open it, or tracks to overlay them";
    painter.text(
        window.center(),
        Align2::CENTER_CENTER,
        hint,
        theme::bold_font(18.0),
        palette.text,
    );
}
