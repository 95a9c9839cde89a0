//! Part of the Trajectory panel: stays, and the orbits that they are spent in.

use egui::Ui;

use crate::gui::widgets::{Field, Form};
use crate::mission::{Arrival, Leg, Mission, Stay};

/// What the card of a leg is called, if a stay makes it other than a flyby or the arrival.
pub(super) fn role(mission: &Mission, leg: usize) -> Option<String> {
    let word = if mission.legs[leg].stay.is_some() {
        "Stay"
    } else {
        "Stop"
    };
    let earlier = mission.legs[..leg]
        .iter()
        .filter(|leg| leg.stay.is_some())
        .count();
    mission
        .stay_at(leg + 1)
        .map(|_| format!("{word} {}", earlier + 1))
}

/// The switch that puts a stay after a flown leg. After the last leg it adds the way home as well.
/// Returns whether it was clicked; [`toggle_stay`] then makes the change.
pub(super) fn stay_switch(ui: &mut Ui, form: &Form, mission: &Mission, leg: usize) -> bool {
    let was_on = mission.stay_at(leg + 1).is_some();
    let label = if leg + 1 == mission.legs.len() {
        "Stay here, then return"
    } else {
        "Stay here"
    };
    let mut on = was_on;
    form.switch(ui, Field::new("", label, "", "Stop at this body for a while. The burns that stop there and leave again are both charged."), &mut on);
    on != was_on
}

pub(super) fn toggle_stay(mission: &mut Mission, leg: usize) {
    if mission
        .legs
        .get(leg + 1)
        .is_some_and(|next| next.stay.is_some())
    {
        mission.legs.remove(leg + 1);
        return;
    }
    let body = mission.legs[leg].to.clone();
    let stay = Stay {
        altitude_km: body.can_assist().then(|| body.safe_altitude_km()),
        ..Stay::ALONGSIDE
    };
    mission.legs.insert(
        leg + 1,
        Leg {
            stay: Some(stay),
            ..Leg::to(body)
        },
    );
    if leg + 2 == mission.legs.len() {
        mission.legs.push(Leg::to(mission.launch.body.clone()));
        mission.arrival = Arrival::Entry {
            max_speed_km_s: 12.0,
            altitude_km: 100.0,
            flight_path_deg: None,
        };
    }
}

/// After a change of route, each stay is at the body before it again.
pub(super) fn mend_stays(mission: &mut Mission) {
    for leg in 0..mission.legs.len() {
        if mission.legs[leg].stay.is_some() {
            mission.legs[leg].to = mission.body(leg).clone();
        }
    }
}

pub(super) fn stay(ui: &mut Ui, form: &Form, mission: &mut Mission, index: usize) {
    let has_low_thrust = mission.has_low_thrust();
    let (days, leg) = (mission.leg_days(index), &mut mission.legs[index]);
    form.mark(ui, "stay", "The stay");
    form.mark(ui, "to", "The body");
    let time = Field::new(
        "days",
        "Stay time",
        "days",
        "The shortest and longest stay. Make both the same to fix it.",
    );
    form.optional(
        ui,
        time,
        &mut leg.days,
        days,
        &format!("{} to {} days", days.0, days.1),
    );
    let Some(stay) = &mut leg.stay else { return };
    let orbit = Field::new(
        "stay.altitude_km",
        "Parking orbit",
        "km high",
        "Wait in an orbit with its lowest point at this altitude. Unticked, the spacecraft only matches the body's velocity.",
    );
    form.optional(
        ui,
        orbit,
        &mut stay.altitude_km,
        leg.to.safe_altitude_km(),
        "match its velocity",
    );
    eccentricity(
        ui,
        form,
        "stay.eccentricity",
        stay.altitude_km,
        &mut stay.eccentricity,
    );
    if has_low_thrust || stay.pick_up_kg != 0.0 {
        let help = "Mass that is taken on board before leaving, such as a small asteroid.";
        form.number(
            ui,
            Field::new("stay.pick_up_kg", "Pick up", "kg", help),
            &mut stay.pick_up_kg,
        );
    }
}

/// Of a parking orbit, if there is one.
pub(super) fn eccentricity(
    ui: &mut Ui,
    form: &Form,
    path: &str,
    altitude_km: Option<f64>,
    eccentricity: &mut f64,
) {
    if altitude_km.is_none() {
        *eccentricity = 0.0;
        return;
    }
    let field = Field::new(
        path,
        "Orbit's eccentricity",
        "",
        "0 is a circle. A long ellipse is much cheaper to enter and to leave: a geostationary transfer orbit has 0.73.",
    );
    form.number(ui, field.dragged_in(0.0..=1.0), eccentricity);
}
