//! A mission from five answers: where to, when, on which launcher, in how long, and to do what there.
//!
//! The launcher gives for nothing the C3 at which it can just send the spacecraft, so that the cost is
//! the spacecraft's own Δv. All else is what a designer would first try, and can be edited afterwards.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use crate::analysis::rings_km;
use crate::astro::time::Epoch;
use crate::astro::{AU_KM, DAY_S, YEAR_S};
use crate::bodies::{Body, Ephemeris, Planet};
use crate::mission::launcher::{ROCKETS, Rocket};
use crate::mission::{Arrival, Launch, Launcher, Leg, Margins, Mission};

pub(crate) const YEARS: RangeInclusive<i32> = 1900..=2199;
/// The time of a route search grows with the window.
pub(crate) const MAX_LAUNCH_YEARS: i32 = 20;
pub(crate) const FLIGHT_YEARS: RangeInclusive<f64> = 0.1..=100.0;
/// From a first study to the launch pad.
const YEARS_TO_BUILD: i32 = 4;
/// Holds two opportunities to Mars, and four to the outer planets.
const USUAL_LAUNCH_YEARS: i32 = 4;
/// Between Juno and Cassini.
const USUAL_MASS_KG: f64 = 4500.0;
const USUAL_ROCKET: &str = "Falcon Heavy expendable";
/// Of a bipropellant engine.
const ISP_S: f64 = 320.0;
const MARGINS: Margins = Margins {
    burn_percent: 5.0,
    flyby_km_s: 0.015,
};
/// Where the arrival is free, time must count, or every slow route would cost nothing.
const HASTE_KM_S_PER_DAY: f64 = 0.001;
/// The most that all the allowed time costs, so that a long flight is not hurried with huge burns.
const MOST_HASTE_KM_S: f64 = 1.5;
/// Cassini's first orbit took 116 days.
const GIANT_ORBIT_DAYS: f64 = 120.0;
/// At Saturn, this puts the periapsis between the F and G rings, where Cassini crossed their plane.
const RING_CLEARANCE: f64 = 1.12;
/// Every month has its opportunities to the Moon.
const LUNAR_WINDOW_DAYS: f64 = 31.0;
/// Less than any flight to the Moon needs, in km²/s².
const LUNAR_C3: f64 = -3.0;
const LUNAR_ORBIT_ALTITUDE_KM: f64 = 100.0;

/// What the spacecraft is to do at its destination.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum Purpose {
    /// Brake into an orbit, or stop beside a small body
    Orbit,
    /// Pass it; from the Moon, come back to Earth
    Flyby,
    /// Enter its atmosphere
    Entry,
}

impl Purpose {
    pub(crate) const ALL: [Self; 3] = [Self::Orbit, Self::Flyby, Self::Entry];

    pub(crate) fn suits(self, body: &Body) -> bool {
        match self {
            Self::Orbit => body.place().is_none(),
            Self::Flyby => body.satellite().is_none(),
            Self::Entry => body.planet().and_then(entry_at).is_some(),
        }
    }
}

/// One of the answers, to say which is wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Answer {
    Destination,
    Purpose,
    LaunchYears,
    Mass,
    FlightYears,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WrongAnswer {
    pub(crate) answer: Answer,
    /// The value and what is allowed, worded to follow the answer's name.
    pub(crate) complaint: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Question {
    pub(crate) destination: Body,
    pub(crate) purpose: Purpose,
    /// The first and the last, both whole.
    pub(crate) launch_years: (i32, i32),
    pub(crate) rocket: &'static Rocket,
    /// With full tanks. By default a large probe's, or what the launcher can send with some energy to spare.
    pub(crate) mass_kg: Option<f64>,
    /// The longest flight; by default, what is usual for the destination.
    pub(crate) flight_years: Option<f64>,
}

impl Question {
    /// With the usual answers, for a study that begins today.
    pub(crate) fn about(destination: Body) -> Self {
        let since_1970 = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
        let first = 1970 + (since_1970.as_secs_f64() / YEAR_S) as i32 + YEARS_TO_BUILD;
        let mut question = Self {
            destination: destination.clone(),
            purpose: Purpose::Orbit,
            launch_years: (first, first + USUAL_LAUNCH_YEARS - 1),
            rocket: Rocket::named(USUAL_ROCKET).unwrap_or(&ROCKETS[0]),
            mass_kg: None,
            flight_years: None,
        };
        question.go_to(destination);
        question
    }

    /// Keeps the other answers, but for a purpose that the new destination does not allow.
    pub(crate) fn go_to(&mut self, destination: Body) {
        let mut purposes = std::iter::once(self.purpose).chain(Purpose::ALL);
        self.purpose = (purposes.find(|one| one.suits(&destination))).unwrap_or(self.purpose);
        self.destination = destination;
    }

    /// The end of the flight about the Sun: a moon of a giant is reached by a tour that begins there.
    pub(crate) fn target(&self) -> Body {
        let moon = self.destination.satellite();
        moon.map_or_else(|| self.destination.clone(), |moon| moon.planet().into())
    }

    pub(crate) fn is_lunar(&self) -> bool {
        self.destination.planet() == Some(Planet::Moon)
    }

    /// The stated mass, or else one that the launcher can send on the usual way there.
    pub(crate) fn wet_mass_kg(&self) -> f64 {
        let is_far = distance_au(&self.target()) > 15.0;
        let c3 = match self.purpose {
            // As New Horizons: small, and straight to Jupiter.
            Purpose::Flyby if is_far => 90.0,
            // Enough to come back to Earth after two years.
            _ => 30.0,
        };
        let launcher = Launcher::BuiltIn(self.rocket);
        let least_kg = launcher.last().map_or(0.0, |last| last.1);
        let sent_kg = launcher.mass_kg(c3).unwrap_or(least_kg);
        let usual_kg = (100.0 * (sent_kg / 100.0).floor()).min(USUAL_MASS_KG);
        self.mass_kg.unwrap_or(usual_kg)
    }

    /// The stated time, or else about that of flown and proposed missions.
    pub(crate) fn most_years(&self) -> f64 {
        let target = self.target();
        let [to_stay, to_pass] = match target.planet() {
            Some(Planet::Mercury) => [7.0, 1.5],
            Some(Planet::Venus) => [0.6, 0.6],
            Some(Planet::Mars) => [1.1, 1.1],
            Some(Planet::Jupiter) => [6.5, 5.0],
            Some(Planet::Saturn) => [9.0, 7.0],
            Some(Planet::Uranus) => [14.0, 11.0],
            Some(Planet::Neptune) => [18.0, 14.0],
            Some(Planet::Pluto) => [28.0, 15.0],
            _ => {
                // Hohmann's time by Kepler's third law, or 6 AU a year on an escape, and two loops before it.
                let au = distance_au(&target);
                let coast_years = (0.5 * (0.5 + 0.5 * au).powf(1.5)).min(10.0 + au / 6.0);
                [coast_years.ceil() + 4.0, coast_years.ceil() + 2.0]
            }
        };
        let usual = match self.purpose {
            Purpose::Orbit => to_stay,
            Purpose::Flyby | Purpose::Entry => to_pass,
        };
        self.flight_years.unwrap_or(usual.min(*FLIGHT_YEARS.end()))
    }

    /// The greatest at which the launcher sends the whole spacecraft, rounded down to a tenth.
    pub(crate) fn most_c3(&self) -> Option<f64> {
        let c3 = Launcher::BuiltIn(self.rocket).most_c3_for(self.wet_mass_kg())?;
        Some((10.0 * c3).floor() / 10.0)
    }

    pub(crate) fn wrong_answers(&self) -> Vec<WrongAnswer> {
        let (body, (first, last)) = (&self.destination, self.launch_years);
        let (mass_kg, years) = (self.wet_mass_kg(), self.most_years());
        let mut wrong = Vec::new();
        let mut refuse = |answer, complaint| wrong.push(WrongAnswer { answer, complaint });
        if body.planet() == Some(Planet::Earth) {
            let complaint = "is Earth, where the mission begins; it must be another body";
            refuse(Answer::Destination, complaint.into());
        } else if !self.purpose.suits(body) {
            let word = |purpose: Purpose| format!("{purpose:?}").to_lowercase();
            let allowed = Purpose::ALL.into_iter().filter(|one| one.suits(body));
            let allowed = Vec::from_iter(allowed.map(word)).join(" or ");
            let complaint = format!("is {}; at {body} it must be {allowed}", word(self.purpose));
            refuse(Answer::Purpose, complaint);
        }
        let is_covered = YEARS.contains(&first) && YEARS.contains(&last);
        if !is_covered || !(0..MAX_LAUNCH_YEARS).contains(&(last - first)) {
            let (least, most) = YEARS.into_inner();
            let complaint = format!(
                "is {first} to {last}; it must be at most {MAX_LAUNCH_YEARS} years, in rising order, from {least} to {most}"
            );
            refuse(Answer::LaunchYears, complaint);
        }
        if mass_kg < 1.0 || self.most_c3().is_none() {
            let most_kg = Launcher::BuiltIn(self.rocket).mass_kg(0.0).unwrap_or(0.0);
            let complaint = format!(
                "is {mass_kg} kg; it must be from 1 to the {most_kg} kg that {} can send from Earth",
                self.rocket.name
            );
            refuse(Answer::Mass, complaint);
        }
        if !FLIGHT_YEARS.contains(&years) {
            let (least, most) = FLIGHT_YEARS.into_inner();
            let complaint = format!("is {years} years; it must be from {least} to {most}");
            refuse(Answer::FlightYears, complaint);
        } else if is_covered && !self.is_lunar() && f64::from(YEARS.end() - last) < years {
            let end = YEARS.end();
            let complaint = format!(
                "is {first} to {last}, and the flight may take {years} years; it must end by {end}, as the ephemeris does"
            );
            refuse(Answer::LaunchYears, complaint);
        }
        wrong
    }

    /// A direct flight, whose other routes a sequence search then finds.
    pub(crate) fn mission(&self, ephemeris: &Ephemeris) -> Result<Mission, Vec<WrongAnswer>> {
        let wrong = self.wrong_answers();
        let new_year = |year: i32| Epoch::period(&year.to_string()).map(|[first, _]| first);
        let ends = [self.launch_years.0, self.launch_years.1.saturating_add(1)].map(new_year);
        let ([Some(earliest), Some(end)], true) = (ends, wrong.is_empty()) else {
            return Err(wrong);
        };
        let mut mission = Mission::new(Planet::Earth.into(), earliest, day_of(end, -0.5));
        mission.name = self.name();
        mission.legs.push(Leg::to(self.target()));
        mission.spacecraft.launcher = Launcher::BuiltIn(self.rocket);
        mission.spacecraft.mass_kg = self.wet_mass_kg();
        mission.spacecraft.isp_s = Some(ISP_S);
        mission.margins = MARGINS;
        match self.is_lunar() {
            true => self.aim_at_the_moon(&mut mission),
            false => self.aim_about_the_sun(&mut mission),
        }
        // What is left to go wrong is a place that no flight can end at, or years that a kernel lacks.
        let faults = mission.faults(ephemeris).into_iter();
        let wrong = Vec::from_iter(faults.map(|fault| WrongAnswer {
            answer: match fault.field.ends_with(".to") {
                true => Answer::Destination,
                false => Answer::LaunchYears,
            },
            complaint: format!("gives a mission in which {fault}"),
        }));
        wrong.is_empty().then_some(mission).ok_or(wrong)
    }

    fn name(&self) -> String {
        let body = self.destination.name();
        match self.purpose {
            _ if self.destination.place().is_some() => format!("To {body}"),
            Purpose::Orbit if self.destination.small().is_some() => format!("{body} rendezvous"),
            Purpose::Orbit => format!("{body} orbiter"),
            Purpose::Flyby => format!("{body} flyby"),
            Purpose::Entry => format!("{body} probe"),
        }
    }

    fn aim_about_the_sun(&self, mission: &mut Mission) {
        let target = self.target();
        (mission.launch.free_c3, mission.launch.max_c3) = (self.most_c3(), self.most_c3());
        // The launcher's curve holds only up to the latitude of its site.
        mission.launch.declination_deg = mission.site_latitude_deg().map(|deg| (-deg, deg));
        let most_days = (self.most_years() * YEAR_S / DAY_S).round();
        mission.limits.max_days = Some(most_days);
        mission.arrival = match self.purpose {
            Purpose::Orbit => first_orbit_at(&target),
            Purpose::Flyby => Arrival::Flyby,
            Purpose::Entry => target.planet().and_then(entry_at).unwrap_or(Arrival::Flyby),
        };
        if self.purpose != Purpose::Orbit {
            let spread = (1e5 * MOST_HASTE_KM_S / most_days).floor() / 1e5;
            mission.cost.time = spread.min(HASTE_KM_S_PER_DAY);
        } else if target.planet() == Some(Planet::Mercury) {
            // MESSENGER needed six flybys to arrive slowly enough.
            mission.sequences.max_flybys = 6;
        }
    }

    fn aim_at_the_moon(&self, mission: &mut Mission) {
        let site_deg = mission.site_latitude_deg();
        // The curves begin at escape. What they send there, they surely send to the Moon.
        let launcher = &mut mission.spacecraft.launcher;
        let lowest = launcher.first().map(|first| (LUNAR_C3, first.1));
        *launcher = Vec::from_iter(lowest.into_iter().chain(launcher.iter().copied())).into();
        let launch = &mut mission.launch;
        launch.latest = day_of(launch.earliest, LUNAR_WINDOW_DAYS + 0.5);
        launch.parking_altitude_km = Launch::customary_parking_km(&launch.body);
        launch.parking_inclination_deg = site_deg.map(|deg| (deg, deg));
        mission.arrival = Arrival::Capture {
            periapsis_km: self.destination.radius_km() + LUNAR_ORBIT_ALTITUDE_KM,
            eccentricity: 0.0,
        };
        if self.purpose == Purpose::Flyby {
            mission.legs.push(Leg::to(Planet::Earth.into()));
            mission.arrival = Arrival::customary_return(&Planet::Earth.into());
        }
    }
}

/// The start of the day in which it is so many days later.
fn day_of(epoch: Epoch, later_days: f64) -> Epoch {
    let then = Epoch::from_tdb_s(epoch.tdb_s() + later_days * DAY_S);
    then.date_text().parse().unwrap_or(then)
}

fn distance_au(body: &Body) -> f64 {
    body.semi_major_axis_km() / AU_KM
}

/// At a giant, a long orbit that keeps outside the rings whatever its plane.
fn first_orbit_at(body: &Body) -> Arrival {
    let (Some(planet), Arrival::Capture { periapsis_km, .. }) = (
        body.planet().filter(|&planet| is_giant(planet)),
        Arrival::customary_at(body),
    ) else {
        return Arrival::customary_at(body);
    };
    let clear_km = rings_km(planet).map_or(0.0, |(_, outer_km)| RING_CLEARANCE * outer_km);
    let periapsis_km = 100.0 * (periapsis_km.max(clear_km) / 100.0).ceil();
    let axis_km = (body.mu_km3_s2() * (GIANT_ORBIT_DAYS * DAY_S / TAU).powi(2)).cbrt();
    Arrival::Capture {
        periapsis_km,
        eccentricity: (1000.0 * (1.0 - periapsis_km / axis_km)).round() / 1000.0,
    }
}

fn is_giant(planet: Planet) -> bool {
    use Planet::{Jupiter, Neptune, Saturn, Uranus};
    matches!(planet, Jupiter | Saturn | Uranus | Neptune)
}

/// The heat shield takes an arrival of a usual v∞, for v = √(v∞² + 2μ/r). That allows 7.0 km/s at Mars,
/// where Pathfinder entered at 7.3; 11.4 at Venus, about as Pioneer's probes; and 60.2 at Jupiter, as Galileo's.
fn entry_at(planet: Planet) -> Option<Arrival> {
    let (altitude_km, vinf_km_s): (f64, f64) = match planet {
        Planet::Venus | Planet::Mars => (125.0, 5.0),
        _ if is_giant(planet) => (450.0, 10.0),
        _ => return None,
    };
    let escape_km2_s2 = 2.0 * planet.mu_km3_s2() / (planet.radius_km() + altitude_km);
    Some(Arrival::Entry {
        max_speed_km_s: (10.0 * (vinf_km_s.powi(2) + escape_km2_s2).sqrt()).round() / 10.0,
        altitude_km,
        flight_path_deg: None,
    })
}

#[cfg(test)]
mod tests;
