//! Encounter dates that the user drags, with the trajectory following.

use std::sync::Arc;

use egui::{DragValue, Ui, vec2};

use super::panel::{Panel, introduce};
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::theme::{self, CONTROL_HEIGHT};
use crate::gui::widgets::{Field, Form, Icon, caution, complaint, note, swatch};
use crate::gui::worker::Derived;
use crate::itinerary::Encounter;
use crate::mission::{Centre, Fidelity, Mission};
use crate::plot::ink;
use crate::report::text;
use crate::study::{Outcome, RunOptions, evaluate};

/// The shortest leg that dragging leaves.
const LEAST_LEG_S: f64 = DAY_S;

#[derive(Default)]
pub(super) struct ByHandPanel {
    /// The dates that were asked for, until their trajectory is on show.
    asked_s: Option<Vec<f64>>,
    evaluation: Derived<(Mission, Vec<f64>), Outcome>,
    shown: Option<Arc<Outcome>>,
    failure: Option<String>,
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
            "Drag a date sideways (with Shift, finely), or click it and type. Can you beat the search?",
        );
        if !workspace.faults.is_empty() {
            self.asked_s = None;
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
        let asked_s = self
            .asked_s
            .clone()
            .filter(|dates_s| dates_s.len() == mission.legs.len() + 1);
        let shown_s = itinerary
            .as_ref()
            .map(|itinerary| itinerary.encounters.iter().map(|met| met.tdb_s).collect());
        let before_s = asked_s
            .clone()
            .or(shown_s)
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
        self.asked_s = if starts || dates_s != before_s {
            Some(dates_s)
        } else {
            asked_s
        };
        self.follow_dates(ui, workspace);
        if let Some(failure) = &self.failure {
            complaint(ui, text::sentence(failure));
        }
        Command::OptimiseFromHere.primary_button(ui, workspace);
        verdict(ui, workspace);
    }
}

impl ByHandPanel {
    fn date_row(
        &self,
        ui: &mut Ui,
        mission: &Mission,
        dates_s: &mut [f64],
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
                move_date(dates_s, index, tdb_s, self.moves_later_dates);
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

    /// Has the asked dates evaluated, and puts each new answer on show.
    fn follow_dates(&mut self, ui: &Ui, workspace: &mut Workspace) {
        let Some(dates_s) = self
            .asked_s
            .clone()
            .filter(|_| !workspace.studies.is_running())
        else {
            return *self = Self {
                moves_later_dates: self.moves_later_dates,
                ..Self::default()
            };
        };
        let options = RunOptions {
            // Between Earth and the Moon, conics would show another flight.
            fidelity: (!workspace.document.mission.is_cislunar()).then_some(Fidelity::Conic),
            alternatives: 0,
            ..workspace.options.clone()
        };
        let input = (workspace.document.mission.clone(), dates_s);
        let answer = self
            .evaluation
            .get(&workspace.worker, input, move |(mission, dates_s)| {
                let dates: Vec<_> = dates_s.iter().copied().map(Epoch::from_tdb_s).collect();
                evaluate(mission, &dates, &options).map_err(|error| error.to_string())
            });
        match answer {
            Some(Ok(outcome))
                if self
                    .shown
                    .as_ref()
                    .is_none_or(|shown| !Arc::ptr_eq(shown, &outcome)) =>
            {
                workspace.studies.show(Outcome::clone(&outcome));
                (self.shown, self.failure) = (Some(outcome), None);
                self.asked_s.take_if(|_| self.evaluation.is_current());
                ui.request_repaint();
            }
            Some(Err(failure)) => self.failure = Some(failure),
            _ => {}
        }
    }
}

/// Returns the new date, if the user changed it.
fn date_drag(ui: &mut Ui, name: &str, tdb_s: f64, centre: Centre) -> Option<f64> {
    let mut days = tdb_s / DAY_S;
    let control = DragValue::new(&mut days)
        .speed(if centre.is_sun() { 0.5 } else { 0.01 })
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
        .on_hover_text("The date of this encounter, in UTC.");
    response.changed().then_some(days * DAY_S)
}

/// Keeps the encounters in order.
fn move_date(dates_s: &mut [f64], index: usize, mut tdb_s: f64, moves_later_dates: bool) {
    if let Some(&next_s) = dates_s.get(index + 1).filter(|_| !moves_later_dates) {
        tdb_s = tdb_s.min(next_s - LEAST_LEG_S);
    }
    if index > 0 {
        tdb_s = tdb_s.max(dates_s[index - 1] + LEAST_LEG_S);
    }
    let (shift_s, end) = (
        tdb_s - dates_s[index],
        if moves_later_dates {
            dates_s.len()
        } else {
            index + 1
        },
    );
    dates_s[index..end]
        .iter_mut()
        .for_each(|date_s| *date_s += shift_s);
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

fn is_inside_bounds(mission: &Mission, dates_s: &[f64]) -> bool {
    let within = |value_s: f64, least_s: f64, most_s: f64| {
        (least_s - 60.0..=most_s + 60.0).contains(&value_s)
    };
    within(
        dates_s[0],
        mission.launch.earliest.tdb_s(),
        mission.launch.latest.tdb_s(),
    ) && dates_s.windows(2).enumerate().all(|(leg, ends_s)| {
        let (shortest, longest) = mission.leg_days(leg);
        within(ends_s[1] - ends_s[0], shortest * DAY_S, longest * DAY_S)
    })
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
