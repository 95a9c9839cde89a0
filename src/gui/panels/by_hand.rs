//! Encounter dates that the user drags, with the trajectory following.

use egui::{DragValue, Key, Ui, vec2};

use super::panel::{Panel, introduce};
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::state::dates::{self, DateShift, is_inside_bounds};
use crate::gui::theme::{self, CONTROL_HEIGHT};
use crate::gui::widgets::{Field, Form, Icon, caution, complaint, note, swatch};
use crate::itinerary::Encounter;
use crate::mission::{Centre, Mission};
use crate::plot::ink;
use crate::report::text;

#[derive(Default)]
pub(super) struct ByHandPanel {
    moves_later_dates: bool,
}

impl Panel for ByHandPanel {
    fn icon(&self) -> Icon {
        Icon::Calendar
    }

    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        introduce(
            ui,
            "Design by hand",
            "Drag a date sideways (with Shift, finely), type it, or drag its encounter in the 2D view. Can you beat the search?",
        );
        if !workspace.faults.is_empty() {
            return complaint(
                ui,
                "First mend the values that are marked in the other panels.",
            );
        }
        let mission = &workspace.document.mission;
        let itinerary = workspace.studies.itinerary().filter(|itinerary| {
            itinerary
                .encounters
                .iter()
                .map(|met| &met.body)
                .eq(mission.bodies())
        });
        let asked_s = (workspace.by_hand.asked_s().map(<[f64]>::to_vec))
            .filter(|dates_s| dates_s.len() == mission.legs.len() + 1);
        let before_s = (asked_s.or(itinerary.as_deref().map(dates::dates_s)))
            .unwrap_or_else(|| middle_dates_s(mission));
        let mut dates_s = before_s.clone();
        ui.add_enabled_ui(!workspace.studies.is_running(), |ui| {
            for index in 0..dates_s.len() {
                let encounter = itinerary
                    .as_ref()
                    .map(|itinerary| &itinerary.encounters[index]);
                theme::card(ui)
                    .inner_margin(egui::Margin::symmetric(8, 5))
                    .show(ui, |ui| {
                        self.date_row(ui, mission, &mut dates_s, index, encounter)
                    });
            }
        });
        let field = Field::new(
            "",
            "Later dates move too",
            "",
            "Keep the times of the legs that follow, instead of their dates.",
        );
        Form::new(&[], "").switch(ui, field, &mut self.moves_later_dates);
        if !is_inside_bounds(mission, &dates_s) {
            caution(
                ui,
                "These dates are outside the bounds of the Trajectory panel, to which a search keeps.",
            );
        }

        let starts = itinerary.is_none() && ui.button("Fly these dates").clicked();
        let is_held = ui.input(|input| input.pointer.any_down());
        if std::mem::replace(&mut workspace.by_hand.is_held, is_held) != is_held {
            ui.request_repaint();
        }
        if starts || dates_s != before_s {
            workspace.move_dates(dates_s);
            ui.request_repaint();
        }
        if let Some(failure) = &workspace.by_hand.failure {
            complaint(ui, text::sentence(failure));
        }
        ui.horizontal(|ui| {
            Command::OptimiseFromHere.primary_button(ui, workspace);
            put_back_button(ui, workspace);
        });
        verdict(ui, workspace);
    }
}

impl ByHandPanel {
    fn date_row(
        &self,
        ui: &mut Ui,
        mission: &Mission,
        dates_s: &mut Vec<f64>,
        index: usize,
        encounter: Option<&Encounter>,
    ) {
        ui.take_available_width();
        ui.spacing_mut().item_spacing.y = 1.0;
        let body = mission.body(index);
        ui.horizontal(|ui| {
            swatch(ui, ink::of_body(body));
            ui.label(theme::bold(body.name()));
            ui.add_space((ui.max_rect().left() + 100.0 - ui.cursor().left()).max(0.0));
            if let Some(tdb_s) = date_drag(
                ui,
                &format!("Date of encounter {}", index + 1),
                dates_s[index],
                mission.centre(),
            ) {
                let mut shift = DateShift::of(mission, dates_s.clone(), index, None);
                if self.moves_later_dates {
                    shift = shift.with_later_dates();
                }
                *dates_s = shift.by(tdb_s - dates_s[index]);
            }
            if index > 0 {
                ui.weak(format!(
                    "+ {:.*} days",
                    usize::from(!mission.centre().is_sun()),
                    (dates_s[index] - dates_s[index - 1]) / DAY_S
                ));
            }
        });
        let altitude = encounter
            .and_then(Encounter::altitude_km)
            .map(|km| format!(", altitude {} km", text::altitude(km)));
        note(
            ui,
            format!(
                "Δv {} km/s{}",
                text::fixed(encounter.map(|met| met.dv_km_s), 3),
                altitude.unwrap_or_default()
            ),
        );
    }
}

fn put_back_button(ui: &mut Ui, workspace: &mut Workspace) {
    let is_possible = workspace.by_hand.original().is_some() && !workspace.studies.is_running();
    let button = (ui.add_enabled(is_possible, egui::Button::new("Put the dates back")))
        .on_hover_text("Return to the result that you began with.")
        .on_disabled_hover_text("No date of a result has been moved.");
    if button.clicked() {
        workspace.by_hand.return_to_original(&mut workspace.studies);
        ui.request_repaint();
    }
}

/// Returns the new date, if the user changed it.
fn date_drag(ui: &mut Ui, name: &str, tdb_s: f64, centre: Centre) -> Option<f64> {
    let mut days = tdb_s / DAY_S;
    let is_key =
        ui.input(|input| input.key_pressed(Key::ArrowUp) || input.key_pressed(Key::ArrowDown));
    let step_days = match (centre.is_sun(), is_key) {
        // Half a day would change the date only at every other press.
        (true, true) => 1.0,
        (true, false) => 0.5,
        (false, _) => 0.01,
    };
    let control = DragValue::new(&mut days)
        .speed(step_days)
        .update_while_editing(false)
        .custom_formatter(|days, _| text::date_about(centre, days * DAY_S))
        // Leaving the field reads its text back, which must not round the time to midnight.
        .custom_parser(|typed| {
            typed
                .parse::<Epoch>()
                .ok()
                .filter(|_| typed != text::date_about(centre, tdb_s))
                .map(|date| date.tdb_s() / DAY_S)
        })
        .min_size(vec2(100.0, CONTROL_HEIGHT));
    let response = ui
        .add(control)
        .accessible_name(name)
        .on_hover_text("The date of this encounter, in UTC. The up and down keys step it.");
    response.changed().then_some(days * DAY_S)
}

fn middle_dates_s(mission: &Mission) -> Vec<f64> {
    let mut dates_s = vec![
        mission
            .launch
            .earliest
            .tdb_s()
            .midpoint(mission.launch.latest.tdb_s()),
    ];
    for leg in 0..mission.legs.len() {
        let (shortest, longest) = mission.leg_days(leg);
        dates_s.push(dates_s[leg] + shortest.midpoint(longest) * DAY_S);
    }
    dates_s
}

/// How far the guess was from what the search then found.
fn verdict(ui: &mut Ui, workspace: &Workspace) {
    let Some((guess, best)) = workspace
        .studies
        .guess
        .as_ref()
        .zip(workspace.studies.itinerary())
    else {
        return;
    };
    let shifts_days = guess
        .encounters
        .iter()
        .zip(&best.encounters)
        .map(|(a, b)| (a.tdb_s - b.tdb_s).abs() / DAY_S);
    let broke_limits = if guess.is_feasible() {
        ""
    } else {
        " and broke a limit"
    };
    ui.label(format!(
        "Your dates cost {}{broke_limits}. The search found {}, by moving them up to {:.0} days.",
        text::cost(guess.cost),
        text::cost(best.cost),
        shifts_days.fold(0.0, f64::max)
    ));
}
