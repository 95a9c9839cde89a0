//! Part of the Spacecraft panel: the electric engine.

use std::mem::discriminant;

use egui::{Button, Ui};

use crate::gui::widgets::{Field, Form, Icon, icon_button, note, number_edit};
use crate::mission::{ArrayLaw, Engine, Fault, LowThrust, MAX_SEGMENTS, Mission};
use crate::report::text;

/// In the order of [`Engine::kinds`].
const KINDS: [&str; 4] = [
    "Constant thrust",
    "Solar-electric",
    "Nuclear-electric",
    "Throttle table",
];
const LAWS: [&str; 3] = ["1/r², less in dim light", "1/r²", "Your own table"];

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
            leg.revolutions = None;
        }
    }
    if !on && !form.has_fault("") {
        return;
    }
    engine(ui, &form, &mut mission.low_thrust.engine, faults);
    model(ui, &form, &mut mission.low_thrust);
    if mission.spacecraft.isp_s.is_none() {
        note(
            ui,
            "With no specific impulse above, there is no chemical engine: flybys are unpowered, and the launch has only the C3 that the Trajectory panel gives it.",
        );
    }
}

fn engine(ui: &mut Ui, form: &Form, engine: &mut Engine, faults: &[Fault]) {
    let kinds = Engine::kinds();
    let current = (kinds
        .iter()
        .position(|kind| discriminant(kind) == discriminant(engine)))
    .unwrap_or(0);
    let help = "Solar arrays give less power far from the Sun, and both they and generators give less with age. Thrust follows the power.";
    let picked = form.pick(ui, Field::new("", "Kind", "", help), KINDS[current], KINDS);
    if let Some(index) = picked.filter(|index| *index != current) {
        *engine = kinds[index].clone();
    }
    let own = Form::new(faults, "low_thrust.engine").of("Engine");
    own.settings(ui, engine.settings());
    if let Engine::SolarElectric { array, .. } | Engine::ThrottleTable { array, .. } = engine {
        array_law(ui, &own, array);
    }
    if let Engine::ThrottleTable { levels, .. } = engine {
        let columns = [
            (
                "input",
                "kW",
                "The power that the engine takes. It must rise from level to level.",
            ),
            ("thrust", "N", "The thrust at this level."),
            (
                "specific impulse",
                "s",
                "The specific impulse at this level.",
            ),
        ];
        let next = |&(kw, thrust_n, isp_s): &(f64, f64, f64)| (kw + 1.0, thrust_n, isp_s);
        rows(
            ui,
            (&own, "levels", "Level"),
            levels,
            columns,
            |(a, b, c)| [a, b, c],
            next,
        );
    }
    let [near, far] = [1.0, 2.5].map(|au| text::significant(1e3 * engine.thrust_n(au, 0.0), 3));
    note(
        ui,
        format!("New, it gives {near} mN at 1 AU and {far} mN at 2.5 AU."),
    );
}

fn array_law(ui: &mut Ui, form: &Form, array: &mut ArrayLaw) {
    let current = match array {
        ArrayLaw::DimLight => 0,
        ArrayLaw::InverseSquare => 1,
        ArrayLaw::Table(_) => 2,
    };
    let help = "How the arrays' power follows the distance from the Sun. Real cells lose some more in the dim, cold light beyond 2 AU.";
    match form.pick(
        ui,
        Field::new("", "Array law", "", help),
        LAWS[current],
        LAWS,
    ) {
        Some(0) => *array = ArrayLaw::DimLight,
        Some(1) => *array = ArrayLaw::InverseSquare,
        Some(_) if current != 2 => {
            *array = ArrayLaw::Table(vec![(0.7, 1.5), (1.0, 1.0), (3.0, 0.12)])
        }
        _ => {}
    }
    if let ArrayLaw::Table(table) = array {
        let columns = [
            (
                "distance",
                "AU",
                "The distance from the Sun. It must rise from row to row.",
            ),
            (
                "share",
                "× the power",
                "The arrays' power there, as a share of the power above.",
            ),
        ];
        let next = |&(au, share): &(f64, f64)| (au + 1.0, share / 2.0);
        rows(
            ui,
            (form, "array", "Row"),
            table,
            columns,
            |(a, b)| [a, b],
            next,
        );
    }
}

/// A list of rows of numbers, at `path`. Each column has a name, a unit and a tooltip.
fn rows<Row, const N: usize>(
    ui: &mut Ui,
    (form, path, noun): (&Form, &str, &str),
    rows: &mut Vec<Row>,
    columns: [(&str, &str, &str); N],
    cells: impl Fn(&mut Row) -> [&mut f64; N],
    next: impl Fn(&Row) -> Row,
) {
    let (can_remove, mut removed) = (rows.len() > 1, None);
    for (index, row) in rows.iter_mut().enumerate() {
        let name = format!("{noun} {}", index + 1);
        ui.push_id((path, index), |ui| {
            ui.horizontal(|ui| {
                for (value, (column, unit, help)) in cells(row).into_iter().zip(columns) {
                    let edit = number_edit(ui, 48.0, value, 0.0..=f64::MAX);
                    edit.accessible_name(format!("{name}: {column}"))
                        .on_hover_text(help);
                    ui.weak(unit);
                }
                if can_remove && icon_button(ui, Icon::Close, &format!("{name}: remove")).clicked()
                {
                    removed = Some(index);
                }
            });
            form.mark(ui, &format!("{path}[{index}]"), &name);
        });
    }
    form.mark(ui, path, "The table");
    if let Some(index) = removed {
        rows.remove(index);
    }
    let label = format!("Add a {}", noun.to_lowercase());
    if ui
        .add(Button::new((Icon::Plus.atom(None), label)).frame_when_inactive(false))
        .clicked()
    {
        rows.extend(rows.last().map(next));
    }
}

fn model(ui: &mut Ui, form: &Form, low_thrust: &mut LowThrust) {
    form.settings(ui, low_thrust.settings());
    let help = "Each segment has one throttle and direction. Left to itself, the program adds them where the thrust switches or turns, until the mass settles.";
    let segments =
        Field::new("segments", "Segments a leg", "", help).dragged_in(4.0..=MAX_SEGMENTS as f64);
    form.optional(ui, segments, &mut low_thrust.segments, 40, "automatic");
}
