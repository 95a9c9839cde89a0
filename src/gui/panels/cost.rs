//! The weights of the cost.

use egui::Ui;

use super::panel::{Panel, introduce};
use crate::gui::state::Workspace;
use crate::gui::widgets::{Field, Form, Icon, note};
use crate::mission::{CostWeights, Fault, Goal, MAX_LEGS, Mission, Term};
use crate::search::Choice;

#[derive(Default)]
pub(super) struct CostPanel;

fn help(term: Term) -> &'static str {
    match term {
        Term::Launch => {
            "The excess speed at launch, or the burn from the parking orbit, less what the launcher gives for free."
        }
        Term::Flyby => {
            "The burns that flybys need when gravity alone does not join one leg to the next."
        }
        Term::Dsm => "Burns between planets, on the legs that allow one.",
        Term::Arrival => {
            "What it takes to stop at the target, as the Trajectory panel defines arrival."
        }
        Term::Time => {
            "Days from launch to arrival. With 0.001 here and 1 for burns, a year is worth 0.37 km/s."
        }
        Term::Periapsis => {
            "The sum of the flybys' distances from the planets' centres: close passes cost less."
        }
        Term::Synodicity => {
            "How far the tour is from being able to repeat after a synodic period, as a cycler must."
        }
        Term::Energy => {
            "Orbital energy about the Sun at arrival. More costs less: use it to leave the solar system fast."
        }
        Term::Mass => "The mass that is left after the last burn.",
        Term::Stay => "The burns that stop at a body for a stay, and leave it again.",
    }
}

fn unit(term: Term) -> String {
    format!("per {}", term.unit().replace("days", "day"))
}

impl Panel for CostPanel {
    fn icon(&self) -> Icon {
        Icon::Scales
    }

    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        introduce(
            ui,
            "Cost",
            "The search makes the sum of these terms, each times its weight, as small as it can.",
        );
        let (mission, faults) = (&mut workspace.document.mission, &*workspace.faults);
        let form = Form::new(faults, "cost");
        let has_low_thrust = mission.has_low_thrust();
        super::objectives::show(ui, &mut mission.pareto, has_low_thrust, faults);
        goal(ui, &mut mission.goal, has_low_thrust, faults);
        if has_low_thrust && !form.has_fault("") {
            Form::new(faults, "spacecraft").mark(ui, "dry_mass_kg", "The dry mass");
            return note(ui, "With low thrust, the weights do not count.");
        }
        if mission.goal == Goal::DeliveredMass && !form.has_fault("") {
            Form::new(faults, "spacecraft").mark(ui, "isp_s", "The specific impulse");
            return note(
                ui,
                "The weights do not count: the cost is minus the delivered mass in kg.",
            );
        }

        Form::heading(ui, "Weights");
        for term in Term::WEIGHTED {
            weight(ui, &form, &mut mission.cost, term);
        }
        if mission.cost.synodicity > 0.0 || mission.cost.synodic_period_days.is_some() {
            let days = mission.synodic_period_days().round();
            let period = Field::new(
                "synodic_period_days",
                "Synodic period",
                "days",
                "The time after which the tour should repeat. Unticked, that of the first and last bodies.",
            );
            form.optional(
                ui,
                period,
                &mut mission.cost.synodic_period_days,
                days,
                &format!("{days} days"),
            );
        }

        Form::heading(ui, "Weights of single legs");
        for leg in 0..mission.legs.len().min(MAX_LEGS) {
            leg_weights(ui, mission, leg, faults);
        }
    }
}

/// With low thrust, the least weighted cost means the most mass.
fn goal(ui: &mut Ui, goal: &mut Goal, has_low_thrust: bool, faults: &[Fault]) {
    let (offered, help) = match has_low_thrust {
        true => (
            [Goal::DeliveredMass, Goal::LeastTime],
            "The quickest flight runs the engine nearly all the way, as far as the propellant above the dry mass allows.",
        ),
        false => (
            [Goal::LeastCost, Goal::DeliveredMass],
            "Delivered mass follows from the rocket equation, with the engine and the launcher of the Spacecraft panel.",
        ),
    };
    let current = if *goal == Goal::LeastCost {
        offered[0]
    } else {
        *goal
    };
    let (form, field) = (Form::new(faults, "goal"), Field::new("", "Goal", "", help));
    if let Some(index) = form.pick(ui, field, current.label(), offered.map(|goal| goal.label())) {
        *goal = offered[index];
    }
    form.mark(ui, "", "The goal");
}

fn weight(ui: &mut Ui, form: &Form, weights: &mut CostWeights, term: Term) {
    let (unit, was_on) = (unit(term), !weights.off.contains(&term));
    let field = Field::new(term.field(), term.label(), &unit, help(term));
    let mut on = was_on;
    form.switched_row(ui, &field, &mut on, |ui, name, on| {
        if let Some(weight) = weights.stated_mut(term) {
            ui.add_enabled_ui(on || form.has_fault(term.field()), |ui| {
                field.number(ui, &format!("{name} weight"), weight)
            });
        }
    });
    if on != was_on {
        weights.off.retain(|off| *off != term);
        weights.off.extend((!on).then_some(term));
    }
}

fn leg_weights(ui: &mut Ui, mission: &mut Mission, leg: usize, faults: &[Fault]) {
    let title = format!(
        "{} to {}",
        mission.body(leg).name(),
        mission.body(leg + 1).name()
    );
    let form = Form::new(faults, &format!("legs[{leg}].cost")).of(&format!("Leg {}", leg + 1));
    let ends_in_flyby = leg + 1 < mission.legs.len();
    let own = &mut mission.legs[leg].cost;
    let summary = if *own == Default::default() {
        ""
    } else {
        "its own weights"
    };
    form.fold(ui, &title, summary, &[""], |ui| {
        for term in Term::WEIGHTED {
            let applies = ends_in_flyby || matches!(term, Term::Dsm | Term::Time);
            let Some(weight) = own.stated_mut(term).filter(|weight| applies || weight.is_some()) else {
                continue;
            };
            let (unit, overall) = (unit(term), mission.cost.stated_mut(term).map_or(0.0, |weight| *weight));
            let help = "Replaces the mission's weight on this leg and the flyby that ends it. Zero switches the term off here.";
            form.optional(ui, Field::new(term.field(), term.label(), &unit, help), weight, overall, "as the mission");
        }
    });
}
