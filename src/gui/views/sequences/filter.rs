//! Which routes the map and the list show.

use egui::Ui;

use crate::astro::{DAY_S, YEAR_S};
use crate::bodies::Body;
use crate::gui::widgets::form::number_edit;
use crate::study::sequences::SequenceRow;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Filter {
    most_c3: Option<f64>,
    most_years: Option<f64>,
    without: Vec<Body>,
}

fn flybys(row: &SequenceRow) -> impl Iterator<Item = &Body> {
    row.mission
        .bodies()
        .skip(1)
        .take(row.mission.legs.len() - 1)
}

fn years(row: &SequenceRow) -> f64 {
    row.itinerary.flight_days() * DAY_S / YEAR_S
}

/// Each body that any route flies by, from the Sun outwards.
pub(super) fn bodies_passed(rows: &[SequenceRow]) -> Vec<Body> {
    let mut passed: Vec<Body> = Vec::new();
    for body in rows.iter().flat_map(flybys) {
        if !passed.contains(body) {
            passed.push(body.clone());
        }
    }
    passed.sort_by(|a, b| a.semi_major_axis_km().total_cmp(&b.semi_major_axis_km()));
    passed
}

impl Filter {
    pub(super) fn admits(&self, row: &SequenceRow) -> bool {
        self.most_c3
            .is_none_or(|most| row.itinerary.launch_c3() <= most)
            && self.most_years.is_none_or(|most| years(row) <= most)
            && flybys(row).all(|body| !self.without.contains(body))
    }

    /// A limit begins at the best row's value, so that ticking it never empties the list.
    pub(super) fn show(&mut self, ui: &mut Ui, best: Option<&SequenceRow>, passed: &[Body]) {
        let (c3, time) = best.map_or((0.0, 0.0), |best| (best.itinerary.launch_c3(), years(best)));
        let help =
            "Hide the routes that need more launch energy. C3 is the square of the launch's v∞.";
        limit(
            ui,
            ["Most C3", "km²/s²", help],
            &mut self.most_c3,
            c3.ceil(),
        );
        let help = "Hide the routes that take longer from launch to arrival.";
        limit(
            ui,
            ["Most time", "years", help],
            &mut self.most_years,
            time.ceil(),
        );
        for body in passed {
            let mut is_shown = !self.without.contains(body);
            let switch = ui.checkbox(&mut is_shown, body.name());
            let switch = switch.accessible_name(format!("Show routes past {body}"));
            if switch
                .on_hover_text(format!("Untick to hide the routes that fly by {body}."))
                .changed()
            {
                self.without.retain(|hidden| hidden != body);
                self.without.extend((!is_shown).then(|| body.clone()));
            }
        }
    }
}

fn limit(ui: &mut Ui, [label, unit, help]: [&str; 3], most: &mut Option<f64>, initial: f64) {
    let mut is_on = most.is_some();
    let switch = ui
        .checkbox(&mut is_on, label)
        .accessible_name(format!("Filter: {label}"));
    if switch.on_hover_text(help).changed() {
        *most = is_on.then_some(initial);
    }
    if let Some(most) = most {
        let edit = number_edit(ui, 48.0, most, 0.0..=1e4);
        edit.accessible_name(format!("{label} shown"))
            .on_hover_text(help);
        ui.weak(unit);
    }
    ui.add_space(6.0);
}
