//! Shares the window out among the bars, the panel, the view and the results.

use egui::{
    Align2, CentralPanel, FontId, Panel, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2,
};

use super::Window;
use crate::gui::state::Notice;
use crate::gui::tabs::{PanelKind, ViewKind};
use crate::gui::theme::{self, palette, surface};
use crate::gui::views;
use crate::gui::widgets::{self, Icon};
use crate::report::text;

/// Enough for the longest title of a panel.
const RAIL_WIDTH: f32 = 72.0;
/// For an icon over a title; less if the window is low.
const RAIL_BUTTON_HEIGHT: f32 = 54.0;
/// Enough for a label, a pair of bounds and their unit.
const PANEL_WIDTH: f32 = 340.0;
/// The least and the most room on each side of the title of a view.
const TAB_PADDING: egui::Rangef = egui::Rangef { min: 3.0, max: 8.0 };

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
            let is_choosing_route = self.preferences.view == ViewKind::Sequences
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
        Panel::top("view tabs")
            .frame(surface(palette.panel, 8, 4))
            .show(ui, |ui| self.view_tabs(ui));
        self.failure_banner(ui);
        if self.workspace.presenting || !self.preferences.shows_results {
            self.lesson(ui);
        }
        let view = &mut self.views[self.preferences.view as usize];
        if view.follows_clock() {
            let timeline = Panel::bottom("timeline").show_separator_line(false);
            timeline
                .frame(surface(palette.canvas, 8, 4))
                .show(ui, |ui| views::timeline(ui, &mut self.workspace));
        }
        let frame = surface(palette.canvas, 8, 0).inner_margin(egui::Margin {
            left: 8,
            right: 8,
            top: 6,
            bottom: 0,
        });
        CentralPanel::no_frame().frame(frame).show(ui, |ui| {
            ui.push_id(self.preferences.view.title(), |ui| {
                view.show(ui, &mut self.workspace)
            });
        });
        drop_hint(ui);
    }

    fn rail(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 2.0;
        let height = (ui.available_height() / PanelKind::ALL.len() as f32 - 2.0)
            .clamp(36.0, RAIL_BUTTON_HEIGHT);
        ScrollArea::vertical().show(ui, |ui| {
            for (&kind, panel) in PanelKind::ALL.iter().zip(&self.panels) {
                let selected = self.preferences.panel == Some(kind);
                let faulty = self
                    .workspace
                    .faults
                    .iter()
                    .any(|fault| PanelKind::of_field(&fault.field) == kind);
                if rail_button(ui, kind, panel.icon(), height, selected, faulty) {
                    self.preferences.panel = (!selected).then_some(kind);
                }
            }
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

    fn view_tabs(&mut self, ui: &mut Ui) {
        let offered = (ViewKind::ALL.iter().zip(&self.views)).filter(|(kind, view)| {
            **kind == self.preferences.view || view.is_offered(&self.workspace)
        });
        let kinds: Vec<ViewKind> = offered.map(|(kind, _)| *kind).collect();
        let font = egui::TextStyle::Button.resolve(ui.style());
        let width = |kind: &ViewKind| {
            (ui.painter()
                .layout_no_wrap(kind.title().into(), font.clone(), palette(ui).text))
            .size()
            .x
        };
        // They move closer together before they take a second row from the view.
        let spare = ui.available_width() - kinds.iter().map(width).sum::<f32>();
        let padding = TAB_PADDING.clamp((spare / (2 * kinds.len()) as f32 - 0.5).floor());
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.spacing_mut().button_padding.x = padding;
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for kind in kinds {
                let name = format!("{} view", kind.title());
                if widgets::tab(
                    ui,
                    self.preferences.view == kind,
                    kind.title(),
                    &name,
                    kind.help(),
                )
                .clicked()
                {
                    self.preferences.view = kind;
                }
            }
        });
    }

    fn results(&mut self, ui: &mut Ui) {
        let (width, frame) = (ui.available_width(), surface(palette(ui).canvas, 8, 6));
        let convergence = Panel::right("convergence")
            .resizable(true)
            .default_size(0.35 * width)
            .size_range(0.2 * width..=0.7 * width);
        if self.lesson_state.is_some() {
            self.lesson(ui);
        } else if self.workspace.shown_mission().tour.is_none() {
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

/// Returns whether it was clicked.
fn rail_button(
    ui: &mut Ui,
    kind: PanelKind,
    icon: Icon,
    height: f32,
    selected: bool,
    faulty: bool,
) -> bool {
    let palette = palette(ui);
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    response.widget_info(|| {
        WidgetInfo::selected(Role::Tab, true, selected, format!("{} panel", kind.title()))
    });
    if selected || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(
            rect,
            6,
            if selected {
                palette.selected
            } else {
                palette.control
            },
        );
    }
    let colour = if selected { palette.text } else { palette.weak };
    let place = Rect::from_center_size(rect.center() - vec2(0.0, 8.0), vec2(19.0, 19.0));
    icon.paint(ui.painter(), place, colour);
    ui.painter().text(
        place.center_bottom() + vec2(0.0, 3.0),
        Align2::CENTER_TOP,
        kind.title(),
        FontId::proportional(11.0),
        colour,
    );
    if faulty {
        Icon::Warning.paint(
            ui.painter(),
            Rect::from_min_size(place.right_top() + vec2(5.0, -3.0), vec2(13.0, 13.0)),
            palette.error,
        );
    }
    response.on_hover_text(kind.help()).clicked()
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
