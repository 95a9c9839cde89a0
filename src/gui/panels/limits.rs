//! The foot of the Trajectory panel: how flybys are charged, and the mission's limits.

use egui::Ui;

use super::panel::summary;
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::gui::widgets::{Field, Form};
use crate::mission::{Fault, Limits, Mission};
use crate::search::Choice;

pub(super) fn show(ui: &mut Ui, mission: &mut Mission, faults: &[Fault]) {
    let form = Form::new(faults, "limits");
    let longest_days: f64 = (0..mission.legs.len())
        .map(|leg| mission.leg_days(leg).1)
        .sum();
    let last = Epoch::from_tdb_s(mission.launch.latest.tdb_s() + longest_days * DAY_S);
    let last = last.date_text().parse().unwrap_or(mission.launch.latest);
    let centre = mission.centre();
    let limits = &mut mission.limits;
    let set = summary([
        limits.max_days.or(limits.min_days).map(|_| "time".into()),
        limits.bound_the_approach().then(|| "approach".into()),
        limits.latest_arrival.map(|_| "arrival".into()),
        limits
            .max_burn_km_s
            .or(limits.max_total_dv_km_s)
            .map(|_| "Δv".into()),
        limits.min_sun_distance_au.map(|_| "Sun".into()),
        limits.min_periapsis_km.map(|_| "periapsis".into()),
        limits.bound_operations().then(|| "operations".into()),
    ]);
    form.fold(ui, "Limits", &set, &[""], |ui| {
        form.optional(ui, Field::new("max_days", "Flight time", "days at most", "From launch to arrival. A trajectory that keeps every limit beats any that does not, whatever they cost."), &mut limits.max_days, longest_days, "no limit");
        form.optional(ui, Field::new("min_days", "Least flight time", "days", "Make it the same as the most, and the whole time is fixed: the last leg takes what the others leave."), &mut limits.min_days, limits.max_days.unwrap_or(longest_days / 2.0), "no limit");
        form.optional(ui, Field::new("latest_arrival", "Arrive by", "UTC", "The last moment at which the target may be reached. A date alone means the start of that day."), &mut limits.latest_arrival, last, "no limit");
        form.optional(ui, Field::new("max_burn_km_s", "One burn", "km/s at most", "The most that the engine gives in one go."), &mut limits.max_burn_km_s, 1.0, "no limit");
        form.optional(ui, Field::new("max_total_dv_km_s", "Total Δv", "km/s at most", "The most that all the spacecraft's burns add up to."), &mut limits.max_total_dv_km_s, 3.0, "no limit");
        if centre.is_sun() || limits.min_sun_distance_au.is_some() {
            form.optional(ui, Field::new("min_sun_distance_au", "Sun distance", "AU at least", "Keeps the spacecraft from the heat. Venus is at 0.72 AU."), &mut limits.min_sun_distance_au, 0.6, "no limit");
        }
        if !centre.is_sun() || limits.min_periapsis_km.is_some() {
            let periapsis = Field::new("min_periapsis_km", "Periapsis", "km at least", "From the central planet's centre. Saturn's main rings reach 140,600 km, and Jupiter's radiation is worst inside Europa's orbit, at 671,000 km.");
            form.optional(ui, periapsis, &mut limits.min_periapsis_km, (2.5 * centre.radius_km()).round(), "its surface");
        }
        let conjunction = Field::new("min_sun_earth_probe_deg", "Conjunction", "° at least", "The Sun-Earth-probe angle at every deep-space burn and every encounter away from Earth. Within about 3° of the Sun, no command gets through.");
        form.optional(ui, conjunction.dragged_in(0.0..=180.0), &mut limits.min_sun_earth_probe_deg, 3.0, "no limit");
        form.optional(ui, Field::new("min_days_from_encounter", "Burn spacing", "days at least", "Between a deep-space burn and the encounters on either side. Navigators need about ten days of tracking to find the new orbit."), &mut limits.min_days_from_encounter, 10.0, "no limit");
        approach(ui, &form, limits);
    });
    form.fold(ui, "Flyby model", mission.flyby_model.label(), &[], |ui| {
        let help = "A planet turns the excess velocity but cannot change its size, so what is missing must be bought. \"Periapsis burn\" buys speed at the closest point; \"and turn\" also buys a turn that gravity cannot give; \"Speed match\" is the penalty of STOpS, not a real burn.";
        form.choice(ui, Field::new("", "Charge flybys as", "", help), &mut mission.flyby_model);
    });
}

pub(super) fn approach(ui: &mut Ui, form: &Form, limits: &mut Limits) {
    let angle =
        |path, label, unit, help| Field::new(path, label, unit, help).dragged_in(0.0..=180.0);
    form.optional(
        ui,
        Field::new(
            "arrival_speed_km_s",
            "Arrival speed",
            "km/s",
            "Relative to the target. An impactor must hit hard enough, but not too fast to aim.",
        ),
        &mut limits.arrival_speed_km_s,
        (5.0, 30.0),
        "any",
    );
    form.optional(ui, angle("max_phase_angle_deg", "Phase angle", "° at most", "At the target, between the Sun and the arriving spacecraft. At 0° its camera sees the target fully lit."), &mut limits.max_phase_angle_deg, 60.0, "any lighting");
    form.optional(ui, angle("min_elongation_deg", "Clear of the Sun", "° at least", "At Earth, between the Sun and the target on arrival. Within a few degrees of the Sun, no signal gets through."), &mut limits.min_elongation_deg, 5.0, "no limit");
}
