//! Part of the Spacecraft panel: the electric engine.

use std::mem::discriminant;

use egui::Ui;

use crate::gui::widgets::{Field, Form, note};
use crate::mission::{Engine, Fault, Mission};
use crate::report::text;

/// In the order of [`Engine::KINDS`].
const KINDS: [&str; 3] = ["Constant thrust", "Solar-electric", "Nuclear-electric"];

pub(super) fn show(ui: &mut Ui, mission: &mut Mission, faults: &[Fault]) {
    Form::heading(ui, "Electric engine");
    let form = Form::new(faults, "low_thrust");
    let mut on = mission.has_low_thrust();
    let help = "An ion engine pushes gently for months, on a tenth of the propellant. This ticks Low thrust on every leg that can have it; the options of each leg untick it there.";
    form.switch(ui, Field::new("", "Fly with low thrust", "", help), &mut on);
    if on != mission.has_low_thrust() {
        for leg in &mut mission.legs {
            leg.low_thrust = on && leg.stay.is_none();
            leg.dsm &= !leg.low_thrust;
        }
    }
    if !on && !form.has_fault("") {
        return;
    }
    let engine = &mut mission.low_thrust.engine;
    let is_current = |kind: &Engine| discriminant(kind) == discriminant(engine);
    let current = Engine::KINDS.iter().position(is_current).unwrap_or(0);
    let help = "Solar arrays give less power far from the Sun, and both they and generators give less with age. Thrust follows the power.";
    let picked = form.pick(ui, Field::new("", "Kind", "", help), KINDS[current], KINDS);
    if let Some(index) = picked.filter(|index| *index != current) {
        *engine = Engine::KINDS[index];
    }
    Form::new(faults, "low_thrust.engine")
        .of("Engine")
        .settings(ui, engine.settings());
    let [near, far] = [1.0, 2.5].map(|au| text::significant(1e3 * engine.thrust_n(au, 0.0), 3));
    note(
        ui,
        format!("New, it gives {near} mN at 1 AU and {far} mN at 2.5 AU."),
    );
    form.settings(ui, mission.low_thrust.settings());
    if mission.spacecraft.isp_s.is_none() {
        note(
            ui,
            "With no specific impulse above, there is no chemical engine: flybys are unpowered, and the launch has only the C3 that the Trajectory panel gives it.",
        );
    }
}
