//! Missions that really flew, and the other overlays.

use egui::{Label, Ui};

use super::panel::{Panel, introduce};
use crate::bodies::Planet;
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::theme;
use crate::gui::widgets::{Form, Icon, SheetTable, from_right, icon_button, note, swatch};
use crate::report::itinerary::published;
use crate::report::overlay::Overlay;
use crate::report::text;
use crate::study::flown::{self, FlownMission};

#[derive(Default)]
pub(super) struct ActualPanel;

impl Panel for ActualPanel {
    fn icon(&self) -> Icon {
        Icon::Flag
    }

    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        introduce(ui, "Actual missions", flown::LABEL);
        for flown in flown::all() {
            match workspace.overlays.find_flown(flown).cloned() {
                Some(overlay) => {
                    theme::card(ui).show(ui, |ui| details(ui, flown, &overlay, workspace));
                }
                None if tick(ui, flown, false) => workspace.send(Command::OverlayFlown(flown)),
                None => {}
            }
        }

        Form::heading(ui, "Other overlays");
        let others: Vec<_> = workspace
            .overlays
            .iter()
            .filter(|overlay| overlay.flown.is_none())
            .cloned()
            .collect();
        for overlay in &others {
            other(ui, overlay, workspace);
        }
        if others.is_empty() {
            note(
                ui,
                "Saved results, and tracks from JPL Horizons, OEM, SPK, STK, .xyzv or CSV files. You can also drop a track on the window.",
            );
        }
        ui.horizontal(|ui| {
            Command::Import.button(ui, workspace);
            Command::KeepAsOverlay.button(ui, workspace);
        });
    }
}

/// Returns whether it was clicked.
fn tick(ui: &mut Ui, flown: &FlownMission, mut on: bool) -> bool {
    let row = ui.horizontal(|ui| {
        let response = ui
            .checkbox(&mut on, &flown.name)
            .on_hover_text(&flown.summary);
        let years = flown
            .encounters
            .first()
            .map(|launch| launch.at.date_text()[..4].to_owned());
        let away = flown
            .encounters
            .iter()
            .rfind(|met| met.body.planet() != Some(Planet::Earth));
        let target = away.map(|met| met.body.name());
        from_right(ui, |ui| {
            ui.weak(format!(
                "{}, to {}",
                years.unwrap_or_default(),
                target.unwrap_or_default()
            ))
        });
        response.clicked()
    });
    row.inner
}

fn details(
    ui: &mut Ui,
    flown: &'static FlownMission,
    overlay: &Overlay,
    workspace: &mut Workspace,
) {
    if tick(ui, flown, true) {
        workspace.overlays.remove(overlay);
    }
    note(ui, &flown.summary);
    if overlay.centre != workspace.shown_mission().centre() {
        note(
            ui,
            format!(
                "It flew about {}. Design this mission to see it from there.",
                overlay.centre
            ),
        );
    }
    SheetTable::new(published(flown)).show(ui);
    ui.horizontal(|ui| {
        Command::OpenMission(Box::new(flown.mission())).button(ui, workspace);
        if ui
            .button("Compare")
            .on_hover_text(ViewKind::Compare.help())
            .clicked()
        {
            workspace.send(Command::ShowView(ViewKind::Compare));
        }
        from_right(ui, |ui| swatch(ui, overlay.ink));
    });
    Form::new(&[], "")
        .of(&flown.name)
        .fold(ui, "Sources", "", &[], |ui| {
            flown.sources.iter().for_each(|source| note(ui, source))
        });
}

fn other(ui: &mut Ui, overlay: &Overlay, workspace: &mut Workspace) {
    let (first_s, last_s) = overlay.path.span_s();
    ui.horizontal(|ui| {
        if icon_button(ui, Icon::Close, &format!("Remove {}", overlay.name)).clicked() {
            workspace.overlays.remove(overlay);
        }
        swatch(ui, overlay.ink);
        ui.add(Label::new(&overlay.name).truncate())
            .on_hover_text(format!("{} to {}", text::date(first_s), text::date(last_s)));
    });
}
