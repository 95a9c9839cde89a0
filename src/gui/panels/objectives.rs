//! Part of the Cost panel: the objectives of a Pareto front.

use egui::Ui;

use crate::gui::widgets::{Field, Form, note};
use crate::mission::{Criterion, Fault, Pareto};
use crate::search::Choice;

pub(super) fn show(ui: &mut Ui, pareto: &mut Pareto, has_low_thrust: bool, faults: &[Fault]) {
    let form = Form::new(faults, "pareto");
    let mut on = pareto.is_wanted();
    let help = "Find every trajectory that none beats in all of two or three objectives at once, and plot them in the Pareto view.";
    form.switch(
        ui,
        Field::new("", "Trace a Pareto front", "", help),
        &mut on,
    );
    if on != pareto.is_wanted() {
        pareto.objectives = match on {
            true if has_low_thrust => vec![Criterion::DeliveredMass, Criterion::FlightTime],
            true => vec![Criterion::Dv, Criterion::FlightTime],
            false => Vec::new(),
        };
    }
    if !on && !form.has_fault("") {
        return;
    }
    ui.indent("objectives", |ui| {
        let form = form.clone().of("Objective");
        for &criterion in Criterion::ALL {
            let was_on = pareto.objectives.contains(&criterion);
            let mut on = was_on;
            let help =
                "The first that is ticked is plotted up, the second across, and a third in colour.";
            form.switch(ui, Field::new("", criterion.label(), "", help), &mut on);
            if on != was_on {
                pareto.objectives.retain(|other| *other != criterion);
                pareto.objectives.extend(on.then_some(criterion));
            }
        }
    });
    form.mark(ui, "objectives", "The list of objectives");
    let range = *Pareto::POINTS.start() as f64..=*Pareto::POINTS.end() as f64;
    let points = Field::new(
        "points",
        "Points",
        "at most",
        "How many trajectories are kept, spread evenly along the front.",
    );
    form.number(ui, points.dragged_in(range), &mut pareto.points);
    note(
        ui,
        "The goal still picks the best trajectory, from which the front spreads.",
    );
}
