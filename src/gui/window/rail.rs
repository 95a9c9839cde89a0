//! The column of buttons that opens the panels: those of STOpS, and then those that suit the mission.

use egui::{Align2, FontId, Popup, Rect, Response, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::Window;
use crate::gui::tabs::PanelKind;
use crate::gui::theme::palette;
use crate::gui::widgets::Icon;

/// For an icon over a title; less if the window is low.
const BUTTON_HEIGHT: f32 = 54.0;
const DIVIDER_HEIGHT: f32 = 9.0;

impl Window {
    fn is_faulty(&self, kind: PanelKind) -> bool {
        let mut faults = self.workspace.faults.iter();
        faults.any(|fault| PanelKind::of_field(&fault.field) == kind)
    }

    /// Whether it has a button of its own.
    pub(super) fn offers_panel(&self, kind: PanelKind) -> bool {
        let has_catalogue = !(self.workspace.options.ephemeris.catalogue().entries).is_empty();
        kind.applies_to(&self.workspace.document.mission)
            || (kind == PanelKind::Bodies && has_catalogue)
            || self.preferences.panel == Some(kind)
            || self.is_faulty(kind)
    }

    pub(super) fn rail(&mut self, ui: &mut Ui) {
        let (offered, others): (Vec<PanelKind>, Vec<_>) =
            (PanelKind::ALL.iter()).partition(|&&kind| self.offers_panel(kind));
        ui.spacing_mut().item_spacing.y = 2.0;
        let each = (ui.available_height() - DIVIDER_HEIGHT - 2.0) / PanelKind::ALL.len() as f32;
        let height = (each - 2.0).clamp(36.0, BUTTON_HEIGHT);
        ScrollArea::vertical().show(ui, |ui| {
            for kind in offered {
                let selected = self.preferences.panel == Some(kind);
                let button = RailButton {
                    title: kind.title(),
                    icon: self.panels[kind as usize].icon(),
                    selected,
                    faulty: self.is_faulty(kind),
                };
                let button = button.show(ui, &format!("{} panel", kind.title()), height);
                if button.on_hover_text(kind.help()).clicked() {
                    self.preferences.panel = (!selected).then_some(kind);
                }
                if kind == PanelKind::LAST_OF_STOPS {
                    ui.add(
                        egui::Separator::default()
                            .spacing(DIVIDER_HEIGHT)
                            .shrink(8.0),
                    );
                }
            }
            if !others.is_empty() {
                self.other_panels(ui, &others, height);
            }
        });
    }

    fn other_panels(&mut self, ui: &mut Ui, others: &[PanelKind], height: f32) {
        let more = RailButton {
            title: "More",
            icon: Icon::More,
            selected: false,
            faulty: false,
        };
        let more = (more.show(ui, "More panels", height))
            .on_hover_text("The panels that this mission has little use for.");
        Popup::menu(&more).show(|ui| {
            for &kind in others {
                let item = (ui.button(kind.title()))
                    .accessible_name(format!("{} panel", kind.title()))
                    .on_hover_text(kind.help());
                if item.clicked() {
                    self.preferences.panel = Some(kind);
                    ui.close();
                }
            }
        });
    }
}

struct RailButton {
    title: &'static str,
    icon: Icon,
    selected: bool,
    faulty: bool,
}

impl RailButton {
    /// `name` is what a screen reader says.
    fn show(&self, ui: &mut Ui, name: &str, height: f32) -> Response {
        let (palette, size) = (palette(ui), vec2(ui.available_width(), height));
        let rect = ui.allocate_space(size).1;
        // Buttons come and go, and each must keep the focus that it has.
        let response = ui.interact(rect, ui.make_persistent_id(name), Sense::click());
        response.widget_info(|| WidgetInfo::selected(Role::Tab, true, self.selected, name));
        let painter = ui.painter();
        if self.selected {
            painter.rect_filled(rect, 6, palette.selected);
        } else if response.hovered() {
            painter.rect_filled(rect, 6, palette.control);
        }
        if response.has_focus() {
            painter.rect_stroke(rect, 6, (1.0, palette.accent), egui::StrokeKind::Inside);
        }
        let colour = if self.selected {
            palette.text
        } else {
            palette.weak
        };
        let place = Rect::from_center_size(rect.center() - vec2(0.0, 8.0), vec2(19.0, 19.0));
        self.icon.paint(painter, place, colour);
        let (under, font) = (
            place.center_bottom() + vec2(0.0, 3.0),
            FontId::proportional(11.0),
        );
        painter.text(under, Align2::CENTER_TOP, self.title, font, colour);
        if self.faulty {
            let corner = Rect::from_min_size(place.right_top() + vec2(5.0, -3.0), vec2(13.0, 13.0));
            Icon::Warning.paint(painter, corner, palette.error);
        }
        response
    }
}
