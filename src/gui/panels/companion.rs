//! Part of the Trajectory panel: a companion spacecraft.

use egui::Ui;

use super::limits::approach;
use crate::bodies::{Body, Planet};
use crate::gui::widgets::{Field, Form, body_drop_down, note};
use crate::mission::{Arrival, Arrives, Companion, Fault, Leg, Limits, MAX_LEGS, Mission};

/// The most flybys that the window gives a companion. A mission file may have more.
const COMPANION_FLYBYS: usize = 4;

pub(super) fn show(ui: &mut Ui, mission: &mut Mission, faults: &[Fault]) {
    let form = Form::new(faults, "").of("Companion");
    let summary = mission
        .companion
        .as_ref()
        .map_or("", |_| "on the same launch");
    form.fold(ui, "Second spacecraft", summary, &["companion", "fidelity", "goal"], |ui| {
        let mut on = mission.companion.is_some();
        let help = "Such as an impactor beside an observer. It leaves with the same velocity, and parts by a burn on its first leg. Its burns are charged too.";
        form.switch(ui, Field::new("", "Share the launch with a companion", "", help), &mut on);
        if on != mission.companion.is_some() {
            mission.companion = on.then(|| impactor_of(mission.target()));
        }
        form.mark(ui, "fidelity", "The fidelity");
        form.mark(ui, "goal", "The goal");
        let (Some(flight), Some(companion)) = (mission.companion_mission(), &mut mission.companion) else { return };
        companion_legs(ui, companion, &flight, faults);
        let kinds = [(Arrival::Flyby, "Impact or flyby"), (Arrival::Rendezvous, "Rendezvous")];
        let current = kinds.iter().find(|(kind, _)| *kind == companion.arrival).map_or("As in the file", |(_, label)| label);
        let arrival = Field::new("", "On arrival", "", "An impact is free. An observer is charged the burn that stops it.");
        if let Some(index) = form.pick(ui, arrival, current, kinds.map(|(_, label)| label)) {
            companion.arrival = kinds[index].0;
        }
        form.choice(ui, Field::new("", "It arrives", "", "An observer must be there before the impact."), &mut companion.arrives);
        approach(ui, &Form::new(faults, "companion.limits").of("Companion"), &mut companion.limits);
    });
}

fn impactor_of(target: &Body) -> Companion {
    Companion {
        legs: vec![Leg::to(target.clone())],
        arrival: Arrival::Flyby,
        limits: Limits::default(),
        arrives: Arrives::Last,
    }
}

fn companion_legs(ui: &mut Ui, companion: &mut Companion, flight: &Mission, faults: &[Fault]) {
    let form = Form::new(faults, "companion").of("Companion");
    let count = companion.legs.len();
    for (index, leg) in companion.legs.iter_mut().enumerate().take(MAX_LEGS) {
        let label = if index + 1 == count {
            "Target".into()
        } else {
            format!("Flyby {}", index + 1)
        };
        form.row(
            ui,
            &Field::new("", &label, "", "The body at the end of this leg."),
            |ui, name| {
                body_drop_down(ui, name, "", ui.available_width(), &mut leg.to);
            },
        );
        let (days, form) = (
            flight.leg_days(index),
            Form::new(faults, &format!("companion.legs[{index}]")).of(&form.name(&label)),
        );
        let time = Field::new(
            "days",
            "Leg time",
            "days",
            "The shortest and longest flight from the body before.",
        );
        form.optional(
            ui,
            time,
            &mut leg.days,
            days,
            &format!("{} to {} days", days.0, days.1),
        );
    }
    form.mark(ui, "legs", "The list of legs");
    ui.horizontal(|ui| {
        if ui
            .add_enabled(
                count <= COMPANION_FLYBYS,
                egui::Button::new("One more flyby"),
            )
            .clicked()
        {
            companion
                .legs
                .insert(count.saturating_sub(1), Leg::to(Planet::Earth.into()));
        }
        if ui
            .add_enabled(count > 1, egui::Button::new("One fewer"))
            .clicked()
        {
            companion.legs.remove(count - 2);
        }
    });
    note(ui, "The plots draw its path dashed.");
}
