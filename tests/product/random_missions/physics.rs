//! Checks a feasible result against the physics and its mission, with none of the program's own maths.

use grandtour::Epoch;
use nalgebra::Vector3;
use serde_json::Value;

use super::pose::{Arrival, FlybyModel, Planet, Posed};
use crate::support::{number, vector, warns};

type Vec3 = Vector3<f64>;

const SUN_MU_KM3_S2: f64 = 132_712_440_041.279_42;
const SUN_RADIUS_KM: f64 = 695_700.0;
const AU_KM: f64 = 149_597_870.7;
const DAY_S: f64 = 86_400.0;
const OBLIQUITY_DEG: f64 = 23.439_291;
const LEAST_VINF_KM_S: f64 = 0.6;
/// In km/s, radians, or as a share of a distance.
const TOLERANCE: f64 = 1e-6;
/// Bounds that are equal are met this nearly.
const DATE_WITHIN_DAYS: f64 = 0.01;

fn vec3(value: &Value) -> Vec3 {
    Vec3::from_vec(vector(value))
}

/// An excess velocity, which is zero on the side where there is none.
fn vinf(encounter: &Value, side: &str) -> Vec3 {
    let value = &encounter[format!("vinf_{side}_km_s")];
    if value.is_null() {
        Vec3::zeros()
    } else {
        vec3(value)
    }
}

/// Kepler's problem in the universal anomaly χ, by bisection (Bate, Mueller and White, chapter 4).
fn propagate(r_km: Vec3, v_km_s: Vec3, time_s: f64) -> (Vec3, Vec3) {
    let (root_mu, r0) = (SUN_MU_KM3_S2.sqrt(), r_km.norm());
    let alpha = 2.0 / r0 - v_km_s.norm_squared() / SUN_MU_KM3_S2;
    let stumpff = |chi: f64| match alpha * chi * chi {
        z if z > 1e-4 => (
            z,
            (1.0 - z.sqrt().cos()) / z,
            (z.sqrt() - z.sqrt().sin()) / z.powf(1.5),
        ),
        z if z < -1e-4 => (
            z,
            (1.0 - (-z).sqrt().cosh()) / z,
            ((-z).sqrt().sinh() - (-z).sqrt()) / (-z).powf(1.5),
        ),
        z => (z, 0.5 - z / 24.0, 1.0 / 6.0 - z / 120.0),
    };
    let is_early = |chi: f64| {
        let (_, c, s) = stumpff(chi);
        r_km.dot(&v_km_s) / root_mu * chi * chi * c
            + (1.0 - alpha * r0) * chi.powi(3) * s
            + r0 * chi
            < root_mu * time_s
    };
    let (mut low, mut chi) = (0.0, 1.0);
    while is_early(chi) {
        chi *= 2.0;
    }
    for _ in 0..80 {
        let middle = chi.midpoint(low);
        *(if is_early(middle) { &mut low } else { &mut chi }) = middle;
    }
    let (z, c, s) = stumpff(chi);
    let end_km = r_km * (1.0 - chi * chi * c / r0) + v_km_s * (time_s - chi.powi(3) * s / root_mu);
    let r = end_km.norm();
    (
        end_km,
        r_km * (root_mu * chi * (z * s - 1.0) / (r * r0)) + v_km_s * (1.0 - chi * chi * c / r),
    )
}

fn sphere_of_influence_km(planet: &Planet) -> f64 {
    planet.axis_au * AU_KM * (planet.mu_km3_s2 / SUN_MU_KM3_S2).powf(0.4)
}

/// Everything that is wrong with a conic or a continuous result.
pub fn faults(posed: &Posed, result: &Value) -> Vec<String> {
    let list = |name: &str| result[name].as_array().unwrap().as_slice();
    let mut audit = Audit {
        posed,
        result,
        encounters: list("encounters"),
        arcs: list("arcs"),
        burns: list("burns"),
        faults: Vec::new(),
    };
    for (index, leg) in posed.legs.iter().enumerate() {
        if leg.stay.is_none() {
            audit.flight(index);
        }
        let passes_on = posed
            .legs
            .get(index + 1)
            .is_some_and(|next| next.stay.is_none());
        if passes_on && leg.stay.is_none() {
            audit.passage(index);
        }
    }
    audit.capture();
    audit.limits();
    audit.dates();
    audit.faults
}

struct Audit<'a> {
    posed: &'a Posed,
    result: &'a Value,
    encounters: &'a [Value],
    arcs: &'a [Value],
    burns: &'a [Value],
    faults: Vec<String>,
}

impl Audit<'_> {
    fn is_conic(&self) -> bool {
        self.result["fidelity"] == "conic"
    }

    fn at_most(&mut self, what: &str, value: f64, most: impl Into<Option<f64>>) {
        if let Some(most) = most
            .into()
            .filter(|most| value.is_nan() || value > most + TOLERANCE)
        {
            self.faults.push(format!("{what}: {value} is over {most}"));
        }
    }

    fn warns(&mut self, is_due: bool, phrase: &str) {
        if is_due && !warns(self.result, &[phrase]) {
            self.faults.push(format!("no warning says {phrase:?}"));
        }
    }

    /// The arcs of a leg obey Kepler, join at listed burns, and run from body to body.
    fn flight(&mut self, leg: usize) {
        let name = |what: &str| format!("leg {}, {what}", leg + 1);
        let arcs: Vec<&Value> = self.arcs.iter().filter(|arc| arc["leg"] == leg).collect();
        for pair in arcs.windows(2) {
            let step =
                |end: &str, start: &str| (vec3(&pair[0][end]) - vec3(&pair[1][start])).norm();
            let made_here = |burn: &&Value| {
                burn["tdb_s"] == pair[0]["end_tdb_s"] && burn["tdb_s"] == pair[1]["start_tdb_s"]
            };
            let listed_km_s: f64 = self
                .burns
                .iter()
                .filter(made_here)
                .map(|burn| number(&burn["dv_km_s"]))
                .sum();
            self.at_most(
                &name("the km between two arcs"),
                step("r1_km", "r0_km"),
                1.0,
            );
            self.at_most(
                &name("a change of velocity"),
                step("v1_km_s", "v0_km_s"),
                listed_km_s,
            );
        }
        for arc in &arcs {
            let least_km = number(&arc["least_sun_distance_km"]);
            let allowed_au = self
                .posed
                .min_sun_distance_au
                .unwrap_or(SUN_RADIUS_KM / AU_KM);
            self.at_most(
                &name("the limit on the Sun's distance"),
                allowed_au,
                least_km / AU_KM,
            );
            if !self.is_conic() {
                continue;
            }
            let time_s = number(&arc["end_tdb_s"]) - number(&arc["start_tdb_s"]);
            let after =
                |share: f64| propagate(vec3(&arc["r0_km"]), vec3(&arc["v0_km_s"]), share * time_s);
            let (r_km, v_km_s) = after(1.0);
            self.at_most(
                &name("Kepler's miss in position"),
                (r_km - vec3(&arc["r1_km"])).norm() / r_km.norm(),
                0.0,
            );
            self.at_most(
                &name("Kepler's miss in velocity"),
                (v_km_s - vec3(&arc["v1_km_s"])).norm() / v_km_s.norm(),
                0.0,
            );
            let sampled_km = (0..=50)
                .map(|step| after(f64::from(step) / 50.0).0.norm())
                .fold(f64::MAX, f64::min);
            self.at_most(
                &name("the stated over the sampled perihelion"),
                least_km / sampled_km,
                1.0,
            );
        }
        if !self.is_conic() {
            return self.at_most(
                "the gap in km",
                number(&self.result["gap"]["position_km"]),
                1.0,
            );
        }
        for (arc, end, encounter, side) in [
            (arcs[0], 0, &self.encounters[leg], "out"),
            (arcs[arcs.len() - 1], 1, &self.encounters[leg + 1], "in"),
        ] {
            let body = &encounter["body_state"];
            let off_km = vec3(&arc[format!("r{end}_km")]) - vec3(&body["r_km"]);
            let off_km_s =
                vec3(&arc[format!("v{end}_km_s")]) - vec3(&body["v_km_s"]) - vinf(encounter, side);
            self.at_most(&name("the km from the body"), off_km.norm(), 1.0);
            self.at_most(&name("the error of v∞"), off_km_s.norm(), 0.0);
        }
    }

    /// The flyby or the waypoint at the end of a leg.
    fn passage(&mut self, leg: usize) {
        let name = |what: &str| format!("after leg {}, {what}", leg + 1);
        let (posed, encounter) = (&self.posed.legs[leg], &self.encounters[leg + 1]);
        let (incoming, outgoing) = (vinf(encounter, "in"), vinf(encounter, "out"));
        let charged_km_s = number(&encounter["dv_km_s"]);
        let Some(planet) = posed.to.planet() else {
            return self.at_most(
                &name("the change of velocity"),
                (outgoing - incoming).norm(),
                charged_km_s,
            );
        };
        let (mu, radius_km) = (planet.mu_km3_s2, number(&encounter["periapsis_km"]));
        let speeds_km_s = [incoming.norm(), outgoing.norm()];
        self.at_most(
            &name("the least v∞"),
            LEAST_VINF_KM_S,
            speeds_km_s[0].min(speeds_km_s[1]),
        );
        self.warns(radius_km < planet.radius_km - 1.0, "under the surface");
        self.warns(
            radius_km > 1.01 * sphere_of_influence_km(planet),
            "sphere of influence",
        );
        // That model's charge is a penalty, and no physical burn.
        if self.is_conic() && self.posed.flyby_model == FlybyModel::SpeedMatch {
            return;
        }
        let lowest_km = planet.radius_km + posed.min_altitude_km.unwrap_or(planet.safe_altitude_km);
        self.at_most(
            &name("the lowest over the flown periapsis"),
            lowest_km / radius_km,
            1.0,
        );
        if !self.is_conic() {
            return;
        }
        let [before, after] =
            speeds_km_s.map(|speed| (speed * speed + 2.0 * mu / radius_km).sqrt());
        let burn_km_s = (after - before).abs();
        self.at_most(&name("the burn at periapsis"), burn_km_s, charged_km_s);
        let given_rad: f64 = speeds_km_s
            .iter()
            .map(|speed| (1.0 / (1.0 + radius_km * speed * speed / mu)).asin())
            .sum();
        let lacking_rad = incoming
            .cross(&outgoing)
            .norm()
            .atan2(incoming.dot(&outgoing))
            - given_rad;
        let is_bought = self.posed.flyby_model == FlybyModel::PeriapsisAndTurn
            && charged_km_s > burn_km_s + TOLERANCE;
        self.at_most(
            &name("the error of the turn"),
            if is_bought {
                -lacking_rad
            } else {
                lacking_rad.abs()
            },
            TOLERANCE,
        );
    }

    fn capture(&mut self) {
        let target = self.posed.legs[self.posed.legs.len() - 1].to.planet();
        if let (
            Arrival::Capture {
                periapsis_km,
                eccentricity,
            },
            Some(planet),
        ) = (self.posed.arrival, target)
        {
            let apoapsis_km = periapsis_km * (1.0 + eccentricity) / (1.0 - eccentricity);
            self.warns(
                apoapsis_km > 1.01 * sphere_of_influence_km(planet),
                "not bound",
            );
        }
    }

    fn limits(&mut self) {
        let (posed, leaving) = (self.posed, vinf(&self.encounters[0], "out"));
        self.at_most("the launch C3", leaving.norm_squared(), posed.max_c3);
        let (sin, cos) = OBLIQUITY_DEG.to_radians().sin_cos();
        if let Some(along) = leaving.try_normalize(TOLERANCE) {
            let declination_deg = (along.y * sin + along.z * cos).asin().to_degrees();
            self.at_most(
                "the declination",
                declination_deg.abs() - 1e-4,
                posed.max_declination_deg,
            );
        }
        let burns_km_s = self.burns.iter().map(|burn| number(&burn["dv_km_s"]));
        self.at_most(
            "the largest burn",
            burns_km_s.clone().fold(0.0, f64::max),
            posed.max_burn_km_s,
        );
        self.at_most("the total Δv", burns_km_s.sum(), posed.max_total_dv_km_s);
        let arriving = vinf(&self.encounters[posed.legs.len()], "in");
        self.at_most(
            "the arrival speed",
            arriving.norm(),
            posed.max_arrival_speed_km_s,
        );
    }

    fn dates(&mut self) {
        let posed = self.posed;
        let days: Vec<f64> = self
            .encounters
            .iter()
            .map(|encounter| number(&encounter["tdb_s"]) / DAY_S)
            .collect();
        let [earliest, latest] = posed
            .window
            .each_ref()
            .map(|date| date.parse::<Epoch>().unwrap().tdb_s() / DAY_S);
        self.at_most(
            "the days before the window",
            earliest - days[0],
            DATE_WITHIN_DAYS,
        );
        self.at_most(
            "the days after the window",
            days[0] - latest,
            DATE_WITHIN_DAYS,
        );
        self.at_most(
            "the flight time",
            days[posed.legs.len()] - days[0],
            posed.max_days,
        );
        for (leg, ends) in posed.legs.iter().zip(days.windows(2)) {
            let (least, most) = leg.days.unwrap_or((0.0, f64::INFINITY));
            let beyond = (least - (ends[1] - ends[0])).max(ends[1] - ends[0] - most);
            self.at_most("a leg's days beyond its bounds", beyond, DATE_WITHIN_DAYS);
        }
    }
}
