//! The route: launch, flybys and arrival.

use egui::{Button, Margin, TextEdit, Ui};

use super::panel::{Panel, card, summary};
use super::{companion, elements, limits, stays, tour};
use crate::astro::Direction;
use crate::bodies::{Body, Planet};
use crate::gui::state::Workspace;
use crate::gui::theme;
use crate::gui::widgets::{Field, Form, Icon, body_drop_down, from_right, icon_button, swatch};
use crate::mission::{
    Arrival, Centre, Fault, Launch, Leg, MAX_LEGS, MAX_REVS, Mission, OrbitRanges,
};
use crate::plot::ink;
use crate::report::text;

#[derive(Default)]
pub(super) struct TrajectoryPanel;

/// A change to the list of bodies.
#[derive(Debug)]
enum Reroute {
    /// The body at this encounter, counted from the launch.
    Replace(usize, Body),
    AddFlyby,
    Remove(usize),
    SwapWithNext(usize),
    /// At the end of this leg.
    ToggleStay(usize),
}

impl Panel for TrajectoryPanel {
    fn icon(&self) -> Icon {
        Icon::Route
    }

    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let (mission, faults) = (&mut workspace.document.mission, &*workspace.faults);
        let form = Form::new(faults, "");
        let name = TextEdit::singleline(&mut mission.name)
            .font(theme::bold_font(15.0))
            .hint_text("Name this mission");
        ui.add(
            name.margin(Margin::symmetric(8, 4))
                .desired_width(f32::INFINITY),
        )
        .accessible_name("Mission name")
        .on_hover_text(if mission.description.is_empty() {
            "The name goes into every export."
        } else {
            &mission.description
        });

        if tour::show(ui, mission, faults) {
            return notes(ui, &form, mission);
        }
        centre(ui, &form, mission);
        let mut change = card(ui, |ui| {
            let is_injection = mission.injection().is_some();
            let change = launch(ui, &mut mission.launch, is_injection, faults);
            elements::show(ui, &form.clone().of("Launch"), mission, 0);
            change
        });
        for index in 0..mission.legs.len().min(MAX_LEGS + 1) {
            if index + 1 == mission.legs.len() {
                change = add_flyby_button(ui, mission).or(change);
            }
            change = card(ui, |ui| leg(ui, mission, index, faults)).or(change);
        }
        if mission.legs.is_empty() {
            change = add_flyby_button(ui, mission).or(change);
        }
        form.mark(ui, "legs", "The list of legs");
        if let Some(change) = change {
            reroute(mission, change);
            stays::mend_stays(mission);
        }

        limits::show(ui, mission, faults);
        companion::show(ui, mission, faults);
        notes(ui, &form, mission);
    }
}

fn centre(ui: &mut Ui, form: &Form, mission: &mut Mission) {
    let help = "The body that the flight goes round: the Sun, or a planet among whose moons it stays. It follows the bodies below. Choosing another here begins a new route about it, which Undo takes back.";
    let field = Field::new("centre", "Centre", "", help);
    let picked = form.pick(
        ui,
        field,
        mission.centre().name(),
        Centre::ALL.map(Centre::name),
    );
    if let Some(centre) = picked
        .map(|index| Centre::ALL[index])
        .filter(|new| *new != mission.centre())
    {
        mission.move_to(centre);
    }
}

fn notes(ui: &mut Ui, form: &Form, mission: &mut Mission) {
    form.fold(ui, "Notes", "", &[], |ui| {
        let notes = TextEdit::multiline(&mut mission.description)
            .desired_rows(3)
            .desired_width(f32::INFINITY);
        ui.add(notes).accessible_name("Notes on the mission");
    });
}

/// The first row of a card: the role and the body of an encounter.
fn heading(ui: &mut Ui, role: &str, encounter: usize, body: &Body, help: &str) -> Option<Reroute> {
    let left = ui.cursor().left();
    swatch(ui, ink::of_body(body));
    ui.label(theme::bold(role));
    ui.add_space((left + 137.0 - ui.cursor().left()).max(0.0));
    let mut picked = body.clone();
    // A flyby shares its row with the buttons that move it.
    let width = if role.starts_with("Flyby") {
        90.0
    } else {
        ui.available_width()
    };
    body_drop_down(ui, &format!("{role}: body"), help, width, &mut picked);
    (picked != *body).then_some(Reroute::Replace(encounter, picked))
}

fn launch(
    ui: &mut Ui,
    launch: &mut Launch,
    is_injection: bool,
    faults: &[Fault],
) -> Option<Reroute> {
    let change = ui
        .horizontal(|ui| heading(ui, "Launch", 0, &launch.body, "Where the mission starts."))
        .inner;
    let form = Form::new(faults, "launch");
    form.mark(ui, "body", "The body");
    form.value(
        ui,
        Field::new(
            "earliest",
            "Earliest launch",
            "UTC",
            "The launch window opens on this date.",
        ),
        &mut launch.earliest,
    );
    form.value(ui, Field::new("latest", "Latest launch", "UTC", "The launch window closes on this date. Planets line up again once every synodic period: 19 months for Venus, 26 for Mars, 13 for Jupiter."), &mut launch.latest);
    let summary = summary([
        launch.parking_altitude_km.map(|_| "parking orbit".into()),
        launch.parking_inclination_deg.map(|_| "inclination".into()),
        launch.free_c3.map(|c3| format!("C3 {c3} free")),
        launch.max_c3.map(|c3| format!("C3 ≤ {c3}")),
        launch.declination_deg.map(|_| "DLA".into()),
    ]);
    form.fold(ui, "Launch energy", &summary, &["parking", "free_c3", "max_c3", "declination", "site"], |ui| {
        form.optional(ui, Field::new("parking_altitude_km", "Parking orbit", "km high", "Charge the burn that leaves a circular orbit at this altitude, instead of the excess speed itself."), &mut launch.parking_altitude_km, 200.0, if is_injection { "a low one" } else { "charge the excess speed" });
        stays::eccentricity(ui, &form, "parking_eccentricity", launch.parking_altitude_km, &mut launch.parking_eccentricity);
        if is_injection || launch.parking_inclination_deg.is_some() {
            let inclination = Field::new("parking_inclination_deg", "Inclination", "°", "The least and the greatest, of the parking orbit to the equator. Cape Canaveral reaches 28.5° and more. The orbit's plane must hold the moon on arrival, so it is never less than the moon's declination then.");
            form.optional(ui, inclination.dragged_in(0.0..=180.0), &mut launch.parking_inclination_deg, (28.5, 28.5), "any");
        }
        form.optional(ui, Field::new("free_c3", "Free C3", "km²/s²", "C3 is the square of the excess speed. The launcher gives this much for nothing; only the rest is charged."), &mut launch.free_c3, 15.0, "none is free");
        form.optional(ui, Field::new("max_c3", "Most C3", "km²/s²", "A launch that needs more energy than this is infeasible."), &mut launch.max_c3, 100.0, "no limit");
        if is_injection && launch.declination_deg.is_none() && launch.site_latitude_deg.is_none() {
            return;
        }
        let declination = Field::new("declination_deg", "DLA", "°", "DLA is the declination of the launch asymptote: the latitude towards which the spacecraft leaves. A due-east launch from Cape Canaveral reaches ±28.5°.");
        form.optional(ui, declination.dragged_in(-90.0..=90.0), &mut launch.declination_deg, (-28.5, 28.5), "any");
        let site = Field::new("site_latitude_deg", "Launch site", "° north", "The latitude of the launch site. A DLA beyond it costs the launcher mass, and is warned of. Cape Canaveral is at 28.5°, and Kourou at 5.2°.");
        form.optional(ui, site.dragged_in(-90.0..=90.0), &mut launch.site_latitude_deg, 28.5, "the launcher's, if known");
    });
    change
}

fn add_flyby_button(ui: &mut Ui, mission: &Mission) -> Option<Reroute> {
    let label = if mission.legs.is_empty() {
        "Add a target"
    } else if mission.is_cislunar() {
        "Fly by the Moon and come home"
    } else {
        "Add a flyby"
    };
    if mission.is_cislunar() && (mission.legs.len() > 1 || mission.homecoming().is_some()) {
        return None;
    }
    let button = Button::new((Icon::Plus.atom(None), label)).frame_when_inactive(false);
    let response = ui.add_enabled(mission.legs.len() < MAX_LEGS, button);
    let help = "Pass another planet or moon on the way. Its gravity turns the path, and so changes the speed about the centre, for no propellant.";
    response
        .on_hover_text(help)
        .clicked()
        .then_some(Reroute::AddFlyby)
}

fn leg(ui: &mut Ui, mission: &mut Mission, index: usize, faults: &[Fault]) -> Option<Reroute> {
    let is_last = index + 1 == mission.legs.len();
    let stop = stays::role(mission, index);
    let is_flyby = !is_last && stop.is_none();
    let role = if let Some(stop) = stop {
        stop
    } else if is_last {
        "Arrival".into()
    } else {
        format!("Flyby {}", index + 1)
    };
    let form = Form::new(faults, &format!("legs[{index}]")).of(&role);
    if mission.legs[index].stay.is_some() {
        let title = ui.horizontal(|ui| {
            swatch(ui, ink::of_body(&mission.legs[index].to));
            ui.label(theme::bold(format!(
                "Stay at {}",
                text::shortened(mission.legs[index].to.name(), 24)
            )));
            from_right(ui, |ui| {
                icon_button(ui, Icon::Close, &format!("{role}: remove")).clicked()
            })
        });
        stays::stay(ui, &form, mission, index);
        return title.inner.then_some(Reroute::Remove(index));
    }
    let row = ui.horizontal(|ui| {
        let help = if !is_flyby {
            "The target."
        } else {
            "The planet or the moon that is passed."
        };
        let picked = heading(ui, &role, index + 1, &mission.legs[index].to, help);
        let moved = is_flyby.then(|| {
            from_right(ui, |ui| {
                order_buttons(ui, &role, index, mission.legs.len() - 1)
            })
        });
        moved.flatten().or(picked)
    });

    let (days, centre) = (mission.leg_days(index), mission.centre());
    let leg = &mut mission.legs[index];
    let time = Field::new(
        "days",
        "Leg time",
        "days",
        "The shortest and longest flight from the body before. Unticked, they hold the loops that real missions fly, follow the limits on time, and widen if the best result presses on one.",
    );
    form.optional(
        ui,
        time,
        &mut leg.days,
        days,
        &format!("{} to {} days", days.0, days.1),
    );
    let is_place = leg.to.place().is_some();
    if is_last && (!is_place || Form::new(faults, "arrival").has_fault("")) {
        let target = leg.to.clone();
        arrival(ui, &mut mission.arrival, &target, centre, faults);
    }
    form.mark(ui, "to", "The body");
    super::place::show(ui, &form, mission, index);
    elements::show(ui, &form, mission, index + 1);
    let is_home = centre.is(&mission.legs[index].to);
    let may_stay = (!is_flyby && !is_place && !is_home) || mission.legs[index].to.small().is_some();
    let toggled = may_stay && stays::stay_switch(ui, &form, mission, index);
    let is_passed = is_flyby
        || (is_last && mission.arrival.orbit().is_some())
        || (is_home && mission.arrival == Arrival::Flyby);
    let is_return = *mission.body(index) == mission.legs[index].to;
    leg_options(ui, &form, &mut mission.legs[index], !is_passed, is_return);
    toggled.then_some(Reroute::ToggleStay(index)).or(row.inner)
}

/// Laid out from the right.
fn order_buttons(ui: &mut Ui, role: &str, index: usize, flybys: usize) -> Option<Reroute> {
    ui.spacing_mut().item_spacing.x = 0.0;
    let buttons = [
        (Icon::Close, "remove", Some(Reroute::Remove(index))),
        (
            Icon::Down,
            "make it later",
            (index + 1 < flybys).then_some(Reroute::SwapWithNext(index)),
        ),
        (
            Icon::Up,
            "make it earlier",
            index.checked_sub(1).map(Reroute::SwapWithNext),
        ),
    ];
    let clicks = buttons.map(|(icon, action, change)| {
        let response = ui.add_enabled_ui(change.is_some(), |ui| {
            icon_button(ui, icon, &format!("{role}: {action}"))
        });
        change.filter(|_| response.inner.clicked())
    });
    clicks.into_iter().flatten().next()
}

fn leg_options(ui: &mut Ui, form: &Form, leg: &mut Leg, is_last: bool, is_return: bool) {
    let summary = summary([
        leg.low_thrust.then(|| "low thrust".into()),
        leg.dsm.then(|| "DSM".into()),
        leg.resonance.map(|(n, m)| format!("{n}:{m}")),
        leg.vinf_km_s.map(|_| "v∞".into()),
        leg.max_altitude_km
            .map(|km| format!("≤ {} km", text::grouped(km))),
        leg.revolutions.map(|count| format!("{count} rev")),
        (leg.max_revs > 0).then(|| format!("≤ {} rev", leg.max_revs)),
        (leg.direction == Direction::Retrograde).then(|| "retrograde".into()),
        leg.min_altitude_km
            .filter(|_| !is_last)
            .map(|km| format!("≥ {} km", text::grouped(km))),
    ]);
    form.fold(ui, "Leg options", &summary, &["min_altitude_km", "max_altitude_km", "vinf_km_s", "resonance", "max_revs", "revolutions", "dsm", "low_thrust"], |ui| {
        if !is_last || form.has_fault("min_altitude_km") {
            let safe_km = leg.to.safe_altitude_km();
            let altitude = Field::new("min_altitude_km", "Least altitude", "km", "A lower flyby turns the path more, but must clear the atmosphere, rings and radiation.");
            form.optional(ui, altitude, &mut leg.min_altitude_km, safe_km, &format!("{} km", text::grouped(safe_km)));
        }
        if !is_last || leg.max_altitude_km.is_some() {
            let altitude = Field::new("max_altitude_km", "Most altitude", "km", "A flyby that is there for its science must come close. One that is higher is infeasible.");
            let initial_km = leg.lowest_altitude_km() + leg.to.radius_km().round();
            form.optional(ui, altitude, &mut leg.max_altitude_km, initial_km, "no limit");
        }
        let speed = Field::new("vinf_km_s", "v∞ there", "km/s", "The least and the greatest speed relative to the body at the end of this leg, before its gravity adds to that.");
        form.optional(ui, speed, &mut leg.vinf_km_s, (0.0, 10.0), "any");
        if is_return || leg.resonance.is_some() {
            let ratio = Field::new("resonance", "Resonance", "", "Come back after so many revolutions of the planet and of the spacecraft: 2:1 is one loop of two years. With a DSM, the return is near that resonance.");
            let before = leg.resonance;
            form.optional(ui, ratio.dragged_in(1.0..=MAX_REVS.into()), &mut leg.resonance, (2, 1), "the search's choice");
            if leg.resonance != before {
                leg.days = None;
            }
        }
        let revolutions = Field::new("max_revs", "Most revolutions", "", "Whole turns about the centre that this leg may make before it arrives. The search tries every count up to this.");
        if !leg.low_thrust || leg.max_revs > 0 {
            form.number(ui, revolutions.dragged_in(0.0..=MAX_REVS.into()), &mut leg.max_revs);
        }
        if leg.low_thrust || leg.revolutions.is_some() {
            let whole = Field::new("revolutions", "Revolutions", "", "The whole turns about the Sun that the spiral makes before it arrives. Each count has its own best trajectory.");
            form.optional(ui, whole, &mut leg.revolutions, 1, "the search's choice");
        }
        let directions = [(Direction::Prograde, "Prograde"), (Direction::Retrograde, "Retrograde")];
        let current = directions[usize::from(leg.direction == Direction::Retrograde)].1;
        let direction = Field::new("direction", "Direction", "", "Prograde is the way that the planets go. A retrograde leg must first undo their speed.");
        if let Some(index) = form.pick(ui, direction, current, directions.map(|(_, label)| label)) {
            leg.direction = directions[index].0;
        }
        form.switch(ui, Field::new("dsm", "Deep-space burn (DSM)", "", "Allow one DSM, or deep-space manoeuvre: a burn between the planets. A small one far from the Sun can make the next flyby much stronger. The flyby before it is then unpowered."), &mut leg.dsm);
        form.mark(ui, "dsm", "The deep-space burn");
        form.switch(ui, Field::new("low_thrust", "Low thrust", "", "Let the electric engine of the Spacecraft panel run on this leg."), &mut leg.low_thrust);
        form.mark(ui, "low_thrust", "Low thrust");
    });
}

fn arrival(ui: &mut Ui, arrival: &mut Arrival, target: &Body, centre: Centre, faults: &[Fault]) {
    let form = Form::new(faults, "arrival");
    let kinds = [
        ("Rendezvous", Arrival::Rendezvous),
        ("Fly past", Arrival::Flyby),
        ("Capture into orbit", Arrival::customary_capture(target)),
        (
            "Atmospheric entry",
            Arrival::Entry {
                max_speed_km_s: 12.0,
                altitude_km: 100.0,
                flight_path_deg: None,
            },
        ),
        (
            "Orbit about the Sun",
            Arrival::Orbit(OrbitRanges {
                inclination_deg: Some((10.0, 90.0)),
                ..OrbitRanges::default()
            }),
        ),
    ];
    let current = kinds
        .iter()
        .position(|(_, kind)| std::mem::discriminant(kind) == std::mem::discriminant(arrival))
        .unwrap_or(0);
    let field = Field::new(
        "",
        "On arrival",
        "",
        "A rendezvous is charged the whole excess speed, and flying past nothing. A capture burns at periapsis, where a burn does most; an entry brakes only to the speed that the heat shield can take. For an orbit about the Sun, the planet is flown by, and the orbit after it must lie in your ranges.",
    );
    let offered = &kinds[..kinds.len() - usize::from(!centre.is_sun())];
    if let Some(picked) = form
        .pick(
            ui,
            field,
            kinds[current].0,
            offered.iter().map(|(label, _)| *label),
        )
        .filter(|&picked| picked != current)
    {
        *arrival = kinds[picked].1;
    }
    if arrival.orbit().is_none() {
        Form::new(faults, "").mark(ui, "arrival", "The arrival");
    }
    match arrival {
        Arrival::Rendezvous | Arrival::Flyby => {}
        Arrival::Orbit(ranges) => final_orbit(ui, &form, ranges, faults),
        Arrival::Capture {
            periapsis_km,
            eccentricity,
        } => {
            form.number(ui, Field::new("periapsis_km", "Periapsis radius", "km", "The orbit's least distance from the body's centre. The lower, the cheaper the capture."), periapsis_km);
            form.number(
                ui,
                Field::new(
                    "eccentricity",
                    "Eccentricity",
                    "",
                    "0 is a circle. Near 1 the orbit is long, and barely captured.",
                )
                .dragged_in(0.0..=1.0),
                eccentricity,
            );
        }
        Arrival::Entry {
            max_speed_km_s,
            altitude_km,
            flight_path_deg,
        } => {
            form.number(
                ui,
                Field::new(
                    "max_speed_km_s",
                    "Most entry speed",
                    "km/s",
                    "Any speed above this is burned off, and charged.",
                ),
                max_speed_km_s,
            );
            form.number(
                ui,
                Field::new(
                    "altitude_km",
                    "Entry altitude",
                    "km",
                    "Where the entry speed is measured.",
                ),
                altitude_km,
            );
            let angle = Field::new(
                "flight_path_deg",
                "Entry angle",
                "°",
                "The flight-path angle at that altitude, negative downwards. It sets the aim point in the Geometry view, and costs nothing. By default the path without air would graze the surface.",
            );
            form.optional(
                ui,
                angle.dragged_in(-90.0..=0.0),
                flight_path_deg,
                -12.0,
                "aimed at the limb",
            );
        }
    }
}

fn final_orbit(ui: &mut Ui, form: &Form, ranges: &mut OrbitRanges, faults: &[Fault]) {
    let perihelion = Field::new(
        "perihelion_au",
        "Perihelion",
        "AU",
        "The final orbit's least distance from the Sun.",
    );
    form.optional(ui, perihelion, &mut ranges.perihelion_au, (0.2, 0.3), "any");
    let aphelion = Field::new(
        "aphelion_au",
        "Aphelion",
        "AU",
        "The final orbit's greatest distance from the Sun.",
    );
    form.optional(ui, aphelion, &mut ranges.aphelion_au, (0.7, 1.0), "any");
    let period = Field::new(
        "period_days",
        "Period",
        "days",
        "The time of one revolution on the final orbit.",
    );
    form.optional(ui, period, &mut ranges.period_days, (150.0, 200.0), "any");
    let tilt = Field::new(
        "inclination_deg",
        "Inclination",
        "°",
        "The final orbit's tilt to the ecliptic. The Sun's own equator is tilted by 7.25°.",
    );
    form.optional(
        ui,
        tilt.dragged_in(0.0..=180.0),
        &mut ranges.inclination_deg,
        (10.0, 90.0),
        "any",
    );
    Form::new(faults, "").mark(ui, "arrival", "The arrival");
}

/// A leg that now joins other bodies gets the default times, since its old ones would mislead.
fn reroute(mission: &mut Mission, change: Reroute) {
    if let Reroute::ToggleStay(leg) = change {
        return stays::toggle_stay(mission, leg);
    }
    let centre = mission.centre();
    let origins: Vec<_> = mission.bodies().cloned().collect();
    let (old_origin, old_target) = (mission.launch.body.clone(), mission.target().clone());
    let mut legs: Vec<_> = origins.into_iter().zip(mission.legs.drain(..)).collect();
    match change {
        Reroute::Replace(0, body) => mission.launch.body = body,
        Reroute::Replace(encounter, to) => {
            let leg = &mut legs[encounter - 1].1;
            *leg = Leg {
                to,
                days: None,
                min_altitude_km: None,
                max_altitude_km: None,
                ..leg.clone()
            };
        }
        Reroute::AddFlyby if centre == Centre::EARTH => {
            legs.push((old_target.clone(), Leg::to(centre.body())))
        }
        Reroute::AddFlyby => {
            let body = centre.moons().pop().unwrap_or(Planet::Venus.into());
            legs.insert(
                legs.len().saturating_sub(1),
                (mission.launch.body.clone(), Leg::to(body)),
            );
        }
        Reroute::Remove(index) => drop(legs.remove(index)),
        Reroute::SwapWithNext(index) => legs.swap(index, index + 1),
        Reroute::ToggleStay(_) => {}
    }
    for (old_origin, mut leg) in legs {
        if old_origin != *mission.target() && leg.stay.is_none() {
            leg.days = None;
        }
        leg.resonance = leg.resonance.filter(|_| leg.to == *mission.target());
        mission.legs.push(leg);
    }
    // From here on it follows the bodies.
    mission.centre = None;
    mission.follow_new_ends(&old_origin, &old_target);
    if mission.injection().is_none() {
        mission.launch.parking_inclination_deg = None;
    }
}
