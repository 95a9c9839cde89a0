//! The keys, the mouse, and what the program is.

use egui::{Grid, Ui};

use crate::gui::command::Command;
use crate::gui::theme;
use crate::gui::widgets::note;

const MOUSE: [(&str, &str); 13] = [
    ("Move an encounter", "Drag it in the 2D view"),
    ("Move a view", "Drag its grip"),
    ("Zoom a plot", "Wheel"),
    ("Pan a plot", "Drag"),
    ("Show all of a plot", "Double-click"),
    ("Turn the 3D view", "Drag"),
    ("Pan the 3D view", "Shift-drag or right-drag"),
    ("Set the clock", "Click the path"),
    ("Change a number", "Drag it, or click and type"),
    ("Move an island", "Drag"),
    ("Link two islands", "Shift-drag or right-drag"),
    ("Add an island", "Double-click the sea"),
    ("Larger or smaller type", "Ctrl with + or −"),
];

pub(super) fn shortcuts(ui: &mut Ui) {
    let mut bindings = Command::with_shortcuts();
    bindings.sort_by_key(|(command, _)| command.label());
    let keys = bindings.iter().map(|(command, shortcut)| {
        (
            command.label().trim_end_matches('…'),
            ui.format_shortcut(shortcut),
        )
    });
    let keys: Vec<_> = keys.collect();
    ui.columns(2, |columns| {
        list(&mut columns[0], "Keys", keys);
        list(
            &mut columns[1],
            "Mouse",
            MOUSE.map(|(action, how)| (action, how.to_owned())),
        );
    });
}

fn list<'a>(ui: &mut Ui, title: &str, rows: impl IntoIterator<Item = (&'a str, String)>) {
    ui.label(theme::bold(title));
    Grid::new(title)
        .spacing([20.0, 2.0])
        .min_row_height(18.0)
        .show(ui, |ui| {
            for (action, how) in rows {
                ui.label(action);
                ui.weak(how);
                ui.end_row();
            }
        });
}

pub(super) fn about(ui: &mut Ui) {
    ui.label(concat!(
        "Version ",
        env!("CARGO_PKG_VERSION"),
        ". ",
        env!("CARGO_PKG_DESCRIPTION"),
        "."
    ));
    ui.label("Say where to go under File > New mission, or describe a route in the Trajectory panel and press Run. Every control explains itself when the pointer rests on it.");
    note(
        ui,
        concat!(
            "The planets follow JPL's ephemeris DE440. The island model and the terms of the cost descend from STOpS. Licence: ",
            env!("CARGO_PKG_LICENSE"),
            ". The typeface is Inter, under the SIL Open Font License."
        ),
    );
}
