//! A random mission, as a user might write it.

pub struct Planet {
    pub name: &'static str,
    pub axis_au: f64,
    pub radius_km: f64,
    pub mu_km3_s2: f64,
    pub safe_altitude_km: f64,
    /// How often it is drawn.
    share: u32,
}

const fn planet(
    name: &'static str,
    axis_au: f64,
    radius_km: f64,
    mu_km3_s2: f64,
    safe_altitude_km: f64,
    share: u32,
) -> Planet {
    Planet {
        name,
        axis_au,
        radius_km,
        mu_km3_s2,
        safe_altitude_km,
        share,
    }
}

const PLANETS: [Planet; 9] = [
    planet("Mercury", 0.3871, 2_440.53, 22_031.87, 200.0, 3),
    planet("Venus", 0.7233, 6_051.8, 324_858.59, 250.0, 7),
    planet("Earth", 1.0, 6_378.137, 398_600.44, 200.0, 7),
    planet("Mars", 1.5237, 3_396.19, 42_828.37, 200.0, 7),
    planet("Jupiter", 5.2029, 71_492.0, 126_686_532.0, 5000.0, 4),
    planet("Saturn", 9.5367, 60_268.0, 37_931_206.0, 5000.0, 2),
    planet("Uranus", 19.189, 25_559.0, 5_793_951.3, 4000.0, 1),
    planet("Neptune", 30.070, 24_764.0, 6_835_103.1, 4000.0, 1),
    planet("Pluto", 39.482, 1_188.3, 869.6138, 1000.0, 1),
];

/// With their semi-major axes in AU.
const SMALL_BODIES: [(&str, f64); 24] = [
    ("Ceres", 2.77),
    ("Vesta", 2.36),
    ("Pallas", 2.77),
    ("Psyche", 2.93),
    ("Eros", 1.46),
    ("Bennu", 1.13),
    ("Ryugu", 1.19),
    ("Apophis", 0.92),
    ("Didymos", 1.64),
    ("Itokawa", 1.32),
    ("Patroclus", 5.21),
    ("67P", 3.46),
    ("Hygiea", 3.15),
    ("Lutetia", 2.43),
    ("Ida", 2.86),
    ("Mathilde", 2.65),
    ("Gaspra", 2.21),
    ("Steins", 2.36),
    ("Eurybates", 5.22),
    ("Chiron", 13.7),
    ("Phaethon", 1.27),
    ("Toutatis", 2.54),
    ("Nereus", 1.49),
    ("Arrokoth", 44.1),
];

/// Steele, Lea and Flood's SplitMix64, so that no dependency's update changes the missions.
struct Dice(u64);

impl Dice {
    fn between(&mut self, least: f64, most: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        least + (most - least) * ((z ^ (z >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn chance(&mut self, share: f64) -> bool {
        self.between(0.0, 1.0) < share
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0.0, choices.len() as f64) as usize]
    }

    /// With that chance, a whole number in that range.
    fn maybe(&mut self, share: f64, least: f64, most: f64) -> Option<f64> {
        self.chance(share)
            .then(|| self.between(least, most).round())
    }

    fn body(&mut self) -> Body {
        if self.chance(0.2) {
            let (name, axis_au) = self.pick(&SMALL_BODIES);
            return Body::new(name, axis_au);
        }
        let lots = PLANETS
            .iter()
            .flat_map(|planet| (0..planet.share).map(move |_| planet));
        let planet = self.pick(&lots.collect::<Vec<_>>());
        Body::new(planet.name, planet.axis_au)
    }
}

#[derive(Clone, PartialEq)]
pub struct Body {
    name: String,
    axis_au: f64,
}

impl Body {
    fn new(name: &str, axis_au: f64) -> Self {
        Self {
            name: name.into(),
            axis_au,
        }
    }

    pub fn planet(&self) -> Option<&'static Planet> {
        PLANETS.iter().find(|planet| planet.name == self.name)
    }

    fn is_sun(&self) -> bool {
        self.name == "Sun"
    }

    fn is_place(&self) -> bool {
        self.is_sun() || self.name.contains(" AU")
    }
}

pub struct Leg {
    pub to: Body,
    /// The fields of its stay, if it is one.
    pub stay: Option<&'static str>,
    pub days: Option<(f64, f64)>,
    pub min_altitude_km: Option<f64>,
    max_revs: Option<f64>,
    dsm: bool,
    /// About what it takes.
    likely_days: f64,
}

impl Leg {
    fn stay(dice: &mut Dice, at: &Body) -> Self {
        let is_in_orbit = at.planet().is_some() && dice.chance(0.5);
        Self {
            to: at.clone(),
            stay: Some(if is_in_orbit {
                "altitude_km: 5000, eccentricity: 0.5"
            } else {
                ""
            }),
            days: dice.chance(0.5).then_some((20.0, 400.0)),
            min_altitude_km: None,
            max_revs: None,
            dsm: false,
            likely_days: 200.0,
        }
    }

    fn flight(dice: &mut Dice, from: &Body, to: Body, timed_share: f64) -> Self {
        let hohmann_days = (182.6 * from.axis_au.midpoint(to.axis_au).powf(1.5)).min(5000.0);
        let is_ordinary = !from.is_place() && !to.is_place();
        let max_revs = dice
            .maybe(0.25, 1.0, 3.0)
            .filter(|_| is_ordinary && hohmann_days < 700.0);
        let turns = max_revs.unwrap_or(0.0) + f64::from(u8::from(*from == to));
        let least = hohmann_days * dice.between(0.3, 0.9);
        let most = hohmann_days * (dice.between(1.1, 2.5) + 2.0 * turns);
        let altitude_km = dice.pick(&[0.0, 300.0, 2000.0, 20_000.0]);
        Self {
            stay: None,
            days: dice
                .chance(timed_share)
                .then_some((least.round(), most.round().min(7000.0))),
            min_altitude_km: (to.planet().is_some() && dice.chance(0.2)).then_some(altitude_km),
            max_revs,
            dsm: is_ordinary && dice.chance(0.3),
            likely_days: hohmann_days * (1.3 + turns),
            to,
        }
    }

    fn text(&self) -> String {
        let fields = [
            field("stay", self.stay.map(|fields| format!("({fields})"))),
            field("days", self.days.map(|days| format!("{days:?}"))),
            field("min_altitude_km", self.min_altitude_km),
            field("max_revs", self.max_revs),
            field("dsm", self.dsm.then_some(true)),
        ];
        format!("({}to: {:?})", fields.concat(), self.to.name)
    }
}

fn route(dice: &mut Dice, origin: &Body) -> Vec<Leg> {
    let count = dice.pick(&[1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6]);
    let timed_share = dice.pick(&[0.0, 0.0, 0.5, 1.0, 1.0]);
    let mut legs: Vec<Leg> = Vec::new();
    for index in 0..count {
        let from = legs.last().map_or(origin, |leg| &leg.to).clone();
        let is_last = index + 1 == count;
        let has_just_arrived = legs.last().is_some_and(|leg| leg.stay.is_none());
        if has_just_arrived && !is_last && !from.is_place() && dice.chance(0.15) {
            legs.push(Leg::stay(dice, &from));
            continue;
        }
        let to = if is_last && dice.chance(0.1) {
            let distance_au = dice.pick(&[10.0, 40.0, 100.0]);
            let (longitude, latitude) = (dice.between(0.0, 359.0), dice.between(-20.0, 20.0));
            let direction = if dice.chance(0.5) {
                format!(" at {longitude:.0}, {latitude:.0}")
            } else {
                String::new()
            };
            Body::new(&format!("{distance_au} AU{direction}"), distance_au)
        } else if !is_last && !from.is_sun() && dice.chance(0.05) {
            Body::new("Sun", 0.1)
        } else {
            // A spacecraft that sets out for where it already is would best stay there.
            let may_return = count > 1 && from.planet().is_some();
            std::iter::repeat_with(|| dice.body())
                .find(|body| may_return || *body != from)
                .unwrap()
        };
        legs.push(Leg::flight(dice, &from, to, timed_share));
    }
    legs
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FlybyModel {
    Periapsis,
    PeriapsisAndTurn,
    SpeedMatch,
}

#[derive(Clone, Copy)]
pub enum Arrival {
    Rendezvous,
    Flyby,
    Entry,
    Capture {
        periapsis_km: f64,
        eccentricity: f64,
    },
}

pub struct Posed {
    origin: Body,
    pub window: [String; 2],
    parking_altitude_km: Option<f64>,
    free_c3: Option<f64>,
    pub max_c3: Option<f64>,
    pub max_declination_deg: Option<f64>,
    pub legs: Vec<Leg>,
    pub arrival: Arrival,
    pub flyby_model: FlybyModel,
    pub max_days: Option<f64>,
    pub max_burn_km_s: Option<f64>,
    pub max_total_dv_km_s: Option<f64>,
    pub min_sun_distance_au: Option<f64>,
    pub max_arrival_speed_km_s: Option<f64>,
    /// The cost's weights, or the spacecraft.
    preferences: &'static str,
}

impl Posed {
    pub fn random(seed: u64) -> Self {
        let dice = &mut Dice(seed);
        let origin = if dice.chance(0.85) {
            Body::new("Earth", 1.0)
        } else {
            dice.body()
        };
        let first_month = (12.0 * dice.between(2000.0, 2060.0)) as u32;
        let months = [
            first_month,
            first_month + dice.pick(&[0, 1, 12, 12, 24, 60]),
        ];
        let legs = route(dice, &origin);
        let target = &legs[legs.len() - 1].to;
        let likely_days: f64 = legs.iter().map(|leg| leg.likely_days).sum();
        let mut arrivals = vec![Arrival::Rendezvous, Arrival::Flyby];
        if let Some(planet) = target.planet() {
            let capture = Arrival::Capture {
                periapsis_km: (planet.radius_km * dice.between(1.1, 4.0)).round(),
                eccentricity: dice.pick(&[0.0, 0.5, 0.9, 0.995]),
            };
            arrivals.extend([capture, capture, Arrival::Entry]);
        }
        Self {
            window: months.map(|month| format!("{}-{:02}-01", month / 12, month % 12 + 1)),
            parking_altitude_km: origin
                .planet()
                .filter(|_| dice.chance(0.35))
                .map(|planet| planet.safe_altitude_km),
            free_c3: dice.maybe(0.2, 5.0, 40.0),
            max_c3: dice.maybe(0.15, 10.0, 120.0),
            max_declination_deg: dice.maybe(0.1, 20.0, 50.0),
            arrival: dice.pick(&arrivals),
            flyby_model: match dice.chance(0.1) {
                true => dice.pick(&[FlybyModel::PeriapsisAndTurn, FlybyModel::SpeedMatch]),
                false => FlybyModel::Periapsis,
            },
            max_days: dice.maybe(0.2, 0.8 * likely_days, 1.2 * likely_days),
            max_burn_km_s: dice.maybe(0.12, 3.0, 10.0),
            max_total_dv_km_s: dice.maybe(0.08, 10.0, 30.0),
            min_sun_distance_au: dice.maybe(0.12, 3.0, 7.0).map(|tenths| tenths / 10.0),
            max_arrival_speed_km_s: dice.maybe(0.08, 3.0, 10.0).filter(|_| !target.is_place()),
            preferences: match dice.chance(0.35) {
                true => dice.pick(&[
                    "cost: (time: 0.0005, arrival: 2), ",
                    "cost: (time: 0.002), ",
                    "spacecraft: (mass_kg: 3000, isp_s: 320), ",
                    "goal: DeliveredMass, spacecraft: (mass_kg: 3000, isp_s: 900), ",
                ]),
                false => "",
            },
            origin,
            legs,
        }
    }

    /// The mission file, with further top-level `fields`.
    pub fn text(&self, fields: &str) -> String {
        let launch = [
            field("parking_altitude_km", self.parking_altitude_km),
            field("free_c3", self.free_c3),
            field("max_c3", self.max_c3),
            field(
                "declination_deg",
                self.max_declination_deg
                    .map(|most| format!("(-{most}, {most})")),
            ),
        ]
        .concat();
        let limits = [
            field("max_days", self.max_days),
            field("max_burn_km_s", self.max_burn_km_s),
            field("max_total_dv_km_s", self.max_total_dv_km_s),
            field("min_sun_distance_au", self.min_sun_distance_au),
            field(
                "arrival_speed_km_s",
                self.max_arrival_speed_km_s
                    .map(|most| format!("(0, {most})")),
            ),
        ]
        .concat();
        let arrival = match self.arrival {
            Arrival::Rendezvous => "Rendezvous".into(),
            Arrival::Flyby => "Flyby".into(),
            Arrival::Entry => "Entry(max_speed_km_s: 12)".into(),
            Arrival::Capture {
                periapsis_km,
                eccentricity,
            } => format!("Capture(periapsis_km: {periapsis_km}, eccentricity: {eccentricity})"),
        };
        let legs = self
            .legs
            .iter()
            .map(Leg::text)
            .collect::<Vec<_>>()
            .join(", ");
        let Self {
            origin,
            window: [earliest, latest],
            flyby_model,
            preferences,
            ..
        } = self;
        format!(
            "(format: 1, launch: ({launch}body: {:?}, earliest: {earliest:?}, latest: {latest:?}),\n legs: [{legs}],\n \
             arrival: {arrival}, flyby_model: {flyby_model:?}, limits: ({limits}), {preferences}{fields})",
            origin.name
        )
    }
}

fn field(name: &str, value: Option<impl std::fmt::Display>) -> String {
    value.map_or_else(String::new, |value| format!("{name}: {value}, "))
}
