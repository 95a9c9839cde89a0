//! A moon tour, which the Trajectory panel shows in place of a route: its start, its end, its moons and its limits.

use egui::Ui;

use super::forces::toggle;
use super::panel::{card, summary};
use crate::bodies::{Body, Satellite};
use crate::gui::theme;
use crate::gui::widgets::{Field, Form, body_switches, note};
use crate::mission::{Arrival, Fault, Leg, Mission, Tour};
use crate::report::text;

/// What holds where the mission says nothing.
struct Defaults {
    goal: Satellite,
    moons: Vec<Satellite>,
    vinf_km_s: f64,
    /// None at the planet.
    pump_deg: Option<f64>,
    least_periapsis_km: f64,
    longest_days: f64,
    arrival: Arrival,
}

impl Defaults {
    fn of(mission: &Mission) -> Option<Self> {
        let tour = mission.posed_tour()?;
        Some(Self {
            goal: tour.goal,
            moons: tour.moons(),
            vinf_km_s: tour.vinf_km_s(),
            pump_deg: tour.first_moon().map(|moon| tour.pump_deg(moon)),
            least_periapsis_km: tour.least_periapsis_km(),
            longest_days: tour.longest_days(),
            arrival: tour.arrival(),
        })
    }
}

/// False, with nothing shown, unless the mission is a tour that ends at a moon.
pub(super) fn show(ui: &mut Ui, mission: &mut Mission, faults: &[Fault]) -> bool {
    let (Some(usual), Some(mut tour)) = (Defaults::of(mission), mission.tour.clone()) else {
        return false;
    };
    let form = Form::new(faults, "tour");
    let help = "A dated tour meets the real moons. A phase-free one puts them on circles, each wherever a leg needs it: it shows what is possible, but has no dates.";
    form.choice(
        ui,
        Field::new("model", "Moon tour", "", help),
        &mut tour.model,
    );
    card(ui, |ui| start(ui, mission, &mut tour, &usual, faults));
    card(ui, |ui| end(ui, mission, &mut tour, &usual, faults));
    let price = Field::new(
        "price_m_s_per_day",
        "Price of time",
        "m/s a day",
        "What a day is worth. The best tour has the least Δv plus this much for each day. The others of the front are listed too.",
    );
    form.number(
        ui,
        price.dragged_in(0.0..=10.0),
        &mut tour.price_m_s_per_day,
    );
    let names = Vec::from_iter(usual.moons.iter().map(|moon| &moon.name()[..2])).join(", ");
    form.fold(
        ui,
        "Moons",
        &names,
        &["via", "order", "min_altitudes_km"],
        |ui| moons(ui, &form, mission, &mut tour, &usual),
    );
    limits(ui, mission, &mut tour, &usual, faults);
    mission.tour = Some(tour);
    true
}

fn pick_body(
    ui: &mut Ui,
    form: &Form,
    field: Field,
    current: &Body,
    bodies: &[Body],
) -> Option<Body> {
    let picked = form.pick(ui, field, current.name(), bodies.iter().map(Body::name))?;
    bodies.get(picked).filter(|body| *body != current).cloned()
}

fn start(ui: &mut Ui, mission: &mut Mission, tour: &mut Tour, usual: &Defaults, faults: &[Fault]) {
    let (planet, is_dated) = (usual.goal.planet(), !mission.is_phase_free());
    let (launch, form) = (&mut mission.launch, Form::new(faults, "launch"));
    let moons = Satellite::of(planet)
        .iter()
        .rev()
        .map(|moon| Body::from(*moon));
    let bodies = Vec::from_iter(std::iter::once(planet.into()).chain(moons));
    let field = Field::new(
        "body",
        "Start at",
        "",
        "At the planet, the tour begins with the capture. At a moon, it begins with a flyby of it.",
    );
    if let Some(body) = pick_body(ui, &form, field, &launch.body, &bodies) {
        (
            launch.body,
            tour.vinf_km_s,
            tour.pump_deg,
            tour.asymptote_deg,
        ) = (body, None, None, None);
    }
    if is_dated {
        let help = "The first flyby, or the capture burn, is between these dates. A moon helps the capture only once in each of its periods.";
        form.value(
            ui,
            Field::new("earliest", "Earliest start", "UTC", help),
            &mut launch.earliest,
        );
        form.value(
            ui,
            Field::new("latest", "Latest start", "UTC", help),
            &mut launch.latest,
        );
    }
    let form = Form::new(faults, "tour");
    let vinf = Field::new(
        "vinf_km_s",
        "v∞",
        "km/s",
        "The excess speed at the planet or the moon where the tour starts.",
    );
    let rounded = (100.0 * usual.vinf_km_s).round() / 100.0;
    form.optional(
        ui,
        vinf,
        &mut tour.vinf_km_s,
        rounded,
        &format!("{rounded} km/s"),
    );
    if let Some(pump_deg) = usual.pump_deg {
        let pump = Field::new(
            "pump_deg",
            "Pump angle",
            "°",
            "From the moon's velocity to v∞: near 0° the orbit is longest, and near 180° shortest. It is negative on the way in towards the planet.",
        );
        form.optional(
            ui,
            pump.dragged_in(-180.0..=180.0),
            &mut tour.pump_deg,
            pump_deg.round(),
            &format!("{}°", text::fixed(pump_deg, 0)),
        );
        return;
    }
    if is_dated {
        asymptote(ui, &form, &mut tour.asymptote_deg);
    }
    let period = Field::new(
        "capture_days",
        "First orbit",
        "days at most",
        "A longer orbit makes the capture burn smaller, but the Sun disturbs it more.",
    );
    form.number(ui, period.dragged_in(30.0..=400.0), &mut tour.capture_days);
}

fn asymptote(ui: &mut Ui, form: &Form, asymptote_deg: &mut Option<(f64, f64)>) {
    let help = "The direction of v∞, in Earth's equator of J2000. Unticked, the search takes the best in the plane of the moons.";
    let mut declination = asymptote_deg.map(|(_, declination)| declination);
    let field = Field::new("asymptote_deg", "Declination", "°", help).dragged_in(-90.0..=90.0);
    form.optional(ui, field, &mut declination, 0.0, "in the moons' plane");
    let mut right_ascension = asymptote_deg.map_or(0.0, |(right_ascension, _)| right_ascension);
    if declination.is_some() {
        form.number(
            ui,
            Field::new("", "Right ascension", "°", help).dragged_in(0.0..=360.0),
            &mut right_ascension,
        );
    }
    *asymptote_deg = declination.map(|declination| (right_ascension, declination));
}

fn end(ui: &mut Ui, mission: &mut Mission, tour: &mut Tour, usual: &Defaults, faults: &[Fault]) {
    let (goal, form) = (Body::from(usual.goal), Form::new(faults, ""));
    let field = Field::new(
        "legs",
        "Goal",
        "",
        "The moon at which the tour ends. The search chooses the flybys before it.",
    );
    let picked = pick_body(ui, &form, field, &goal, &Satellite::ALL.map(Body::from));
    let (form, mut arrival) = (Form::new(faults, "arrival"), usual.arrival);
    let endings = ["An orbit", "A flyby"];
    let field = Field::new(
        "",
        "End in",
        "",
        "An orbit of the moon, entered by one burn at its periapsis, or only a flyby of it.",
    );
    match form.pick(
        ui,
        field,
        endings[usize::from(arrival == Arrival::Flyby)],
        endings,
    ) {
        Some(0) if !matches!(arrival, Arrival::Capture { .. }) => {
            arrival = Arrival::in_low_orbit_of(&goal)
        }
        Some(1) => arrival = Arrival::Flyby,
        _ => {}
    }
    if let Arrival::Capture {
        periapsis_km,
        eccentricity,
    } = &mut arrival
    {
        let help = format!(
            "From the centre of {goal}, whose radius is {:.0} km.",
            goal.radius_km()
        );
        form.number(
            ui,
            Field::new("periapsis_km", "Periapsis", "km", &help),
            periapsis_km,
        );
        let field = Field::new(
            "eccentricity",
            "Eccentricity",
            "",
            "0 is a circle. A longer orbit is cheaper to enter.",
        );
        form.number(ui, field.dragged_in(0.0..=0.99), eccentricity);
    }
    if arrival != usual.arrival {
        mission.arrival = arrival;
    }
    if let Some(moon) = picked.and_then(|body| body.satellite()) {
        if moon.planet() != usual.goal.planet() {
            (
                mission.launch.body,
                mission.centre,
                mission.limits.min_periapsis_km,
            ) = (moon.planet().into(), None, None);
            *tour = Tour {
                model: tour.model,
                ..Tour::default()
            };
        }
        if mission.arrival != Arrival::Flyby {
            mission.arrival = Arrival::in_low_orbit_of(&moon.into());
        }
        if mission.name == Mission::tour_name(usual.goal) {
            mission.name = Mission::tour_name(moon);
        }
        mission.legs = vec![Leg::to(moon.into())];
    }
}

fn moons(ui: &mut Ui, form: &Form, mission: &mut Mission, tour: &mut Tour, usual: &Defaults) {
    let all = Satellite::of(usual.goal.planet()).iter().rev().copied();
    let mut via: Vec<Body> = usual.moons.iter().map(|moon| (*moon).into()).collect();
    let help = "The moons that may be flown by. The first and the goal always may.";
    if let Some(body) = body_switches(ui, "Via", help, all, |body| via.contains(body)) {
        toggle(&mut via, body);
        via.sort_by_key(|body| {
            body.satellite()
                .map(|moon| (moon as i32 - usual.goal as i32).abs())
                .map(std::cmp::Reverse)
        });
        tour.via = Some(via);
    }
    form.mark(ui, "via", "The list of moons");
    let help = "Going back and forth between two moons lowers v∞ for nothing. Taking them one after another is quicker to search.";
    form.choice(ui, Field::new("order", "Order", "", help), &mut tour.order);
    ui.label(theme::bold("Lowest flybys"));
    for &moon in &usual.moons {
        let before = mission
            .posed_tour()
            .map_or(0.0, |posed| posed.lowest_altitude_km(moon));
        let mut altitude_km = before;
        let help = "The least altitude of a flyby. A lower one turns v∞ further.";
        form.number(
            ui,
            Field::new("", moon.name(), "km high", help),
            &mut altitude_km,
        );
        if altitude_km.to_bits() != before.to_bits() {
            tour.min_altitudes_km
                .retain(|(body, _)| body.satellite() != Some(moon));
            tour.min_altitudes_km.push((moon.into(), altitude_km));
        }
    }
    form.mark(ui, "min_altitudes_km", "An altitude");
}

fn limits(ui: &mut Ui, mission: &mut Mission, tour: &mut Tour, usual: &Defaults, faults: &[Fault]) {
    let (limits, form, own) = (
        &mut mission.limits,
        Form::new(faults, "limits"),
        Form::new(faults, "tour"),
    );
    let set = summary([
        limits.max_days.map(|_| "time".into()),
        limits.min_periapsis_km.map(|_| "periapsis".into()),
        limits.arrival_speed_km_s.map(|_| "last v∞".into()),
    ]);
    let fields = ["limits", "tour.min_gap_days", "tour.max_burn_m_s"];
    Form::new(faults, "").fold(ui, "Limits", &set, &fields, |ui| {
        let time = Field::new("max_days", "Time in all", "days at most", "From the start of the tour to its end.");
        form.optional(ui, time, &mut limits.max_days, 500.0, &format!("{:.0} days", usual.longest_days));
        let periapsis = Field::new("min_periapsis_km", "Periapsis", "km at least", "From the planet's centre. It keeps the tour out of Saturn's rings, or of the worst of Jupiter's radiation.");
        let least_km = usual.least_periapsis_km.round();
        form.optional(ui, periapsis, &mut limits.min_periapsis_km, least_km, &format!("{} km", text::grouped(least_km)));
        let mut most_km_s = limits.arrival_speed_km_s.map(|(_, most)| most);
        let speed = Field::new("arrival_speed_km_s", "Last v∞", "km/s at most", "At the goal. A slow flyby leaves time to look, or to drop a lander.");
        form.optional(ui, speed, &mut most_km_s, 2.0, "any");
        limits.arrival_speed_km_s = most_km_s.map(|most| (limits.arrival_speed_km_s.map_or(0.0, |(least, _)| least), most));
        let gap = Field::new("min_gap_days", "Between events", "days at least", "Between two flybys, or a flyby and a burn. Navigators need time to find the new orbit.");
        own.number(ui, gap.dragged_in(0.01..=30.0), &mut tour.min_gap_days);
        let burn = Field::new("max_burn_m_s", "One burn", "m/s at most", "Of a burn between two flybys. The capture and the last burn are not bound by it.");
        own.number(ui, burn.dragged_in(0.0..=500.0), &mut tour.max_burn_m_s);
    });
    note(
        ui,
        "Run chooses the flybys, and lists the front of Δv against time in the Sequences view.",
    );
}
