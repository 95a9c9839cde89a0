//! A low-thrust result as a sentence, a table and plots.

use super::plots::{BLUE, VERMILION};
use super::sheet::{Cell, Sheet};
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, State, Vec3};
use crate::itinerary::{BurnKind, Itinerary, ThrustArc};
use crate::mission::ThrustModel;
use crate::plot::{Axis, Figure, Scale, Series, Style};

/// A full throttle's arrow is this share of the greatest distance from the Sun.
const ARROW_SHARE: f64 = 0.11;
const POINTS_A_SEGMENT: u32 = 12;
const BREAK: [f64; 2] = [f64::NAN; 2];

/// Which model made the result, and how well it joins up.
pub(crate) fn thrust_summary(itinerary: &Itinerary) -> Option<String> {
    let history = itinerary.thrust.as_ref()?;
    let count = history.segments.len();
    Some(match (history.model, itinerary.gap) {
        (ThrustModel::Estimate, _) => {
            "This is an estimate from exponential sinusoids, not an optimised trajectory.".into()
        }
        (ThrustModel::Continuous, Some(gap)) => format!(
            "Integrated as continuous thrust, its {count} segments deliver {:.1} kg and miss by {:.3} km and {:.6} m/s.",
            history.final_mass_kg,
            gap.position_km,
            gap.velocity_km_s * 1e3
        ),
        _ => format!("The thrust is {count} Sims-Flanagan impulses; it has not been integrated."),
    })
}

/// A row for each segment, with all that is needed to fly it again.
pub(super) fn table(itinerary: &Itinerary) -> Sheet {
    let row = |segment: &ThrustArc| {
        let (start, direction) = (Epoch::from_tdb_s(segment.start_tdb_s), direction(segment));
        let State { r_km, v_km_s } = segment.start;
        [
            Cell::Number((segment.leg + 1) as f64, 0),
            Cell::text(start.utc_text()),
            Cell::Number(start.jd_tdb(), 9),
            Cell::Number((segment.end_tdb_s - segment.start_tdb_s) / DAY_S, 9),
            Cell::Number(segment.throttle_share(), 9),
            Cell::Number(direction.x, 9),
            Cell::Number(direction.y, 9),
            Cell::Number(direction.z, 9),
            Cell::Number(segment.full_thrust_n, 9),
            Cell::optional(segment.power_kw, 6),
            Cell::Number(segment.start_mass_kg, 6),
            Cell::Number(r_km[0], 3),
            Cell::Number(r_km[1], 3),
            Cell::Number(r_km[2], 3),
            Cell::Number(v_km_s[0], 9),
            Cell::Number(v_km_s[1], 9),
            Cell::Number(v_km_s[2], 9),
        ]
    };
    let columns = [
        "leg",
        "start_utc",
        "start_jd_tdb",
        "days",
        "throttle",
        "direction_x",
        "direction_y",
        "direction_z",
        "full_thrust_n",
        "power_kw",
        "mass_kg",
        "x_km",
        "y_km",
        "z_km",
        "vx_km_s",
        "vy_km_s",
        "vz_km_s",
    ];
    let rows = itinerary.thrust_segments().iter().map(row);
    Sheet::new(columns.map(|name| (name, "", "")), rows)
}

fn direction(segment: &ThrustArc) -> Vec3 {
    let throttle = Vec3::from(segment.throttle);
    throttle.try_normalize(0.0).unwrap_or(throttle)
}

/// What is plotted against time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ThrustProfile {
    Throttle,
    Mass,
    Power,
}

impl ThrustProfile {
    /// None without low thrust, and of the power for an engine that is stated by its thrust.
    pub(crate) fn figure(self, itinerary: &Itinerary) -> Option<Figure> {
        let segments = itinerary.thrust_segments();
        let first = segments.first()?;
        let (label, points) = match self {
            Self::Throttle => ("Throttle (%)", throttle_steps(itinerary)),
            Self::Mass => (mass_label(itinerary), masses(itinerary)),
            Self::Power => {
                first.power_kw?;
                let point = |segment: &ThrustArc| Some([segment.middle_tdb_s(), segment.power_kw?]);
                let legs = segments.chunk_by(|a, b| a.leg == b.leg);
                let points = legs.flat_map(|leg| leg.iter().filter_map(point).chain([BREAK]));
                ("Power (kW)", points.collect())
            }
        };
        let highest = points.iter().map(|point| point[1]).fold(0.0, f64::max);
        let colour = if self == Self::Throttle {
            VERMILION
        } else {
            BLUE
        };
        Some(Figure {
            x: Axis::new("Date (UTC)", Scale::Date),
            y: Axis {
                range: (self != Self::Mass).then_some([-0.04 * highest, 1.08 * highest.max(1e-9)]),
                ..Axis::new(label, Scale::Linear)
            },
            series: vec![Series::new("", colour, Style::Line, points)],
            ..Figure::default()
        })
    }
}

fn throttle_steps(itinerary: &Itinerary) -> Vec<[f64; 2]> {
    let mut points = vec![[itinerary.launch_tdb_s(), 0.0]];
    let mut last = points[0];
    for segment in itinerary.thrust_segments() {
        let percent = 100.0 * segment.throttle_share();
        if segment.start_tdb_s > last[0] + 1.0 {
            points.extend([[last[0], 0.0], [segment.start_tdb_s, 0.0]]);
        }
        last = [segment.end_tdb_s, percent];
        points.extend([[segment.start_tdb_s, percent], last]);
    }
    points.extend([[last[0], 0.0], [itinerary.arrival_tdb_s(), 0.0]]);
    points
}

/// For each burn, all the mass that has been picked up before it.
fn cargoes_kg(itinerary: &Itinerary) -> Vec<f64> {
    let mut cargo_kg = vec![0.0];
    for [before, burn] in itinerary.burns.array_windows() {
        let [had_kg, burnt_kg, left_kg] =
            [before.mass_after_kg, burn.propellant_kg, burn.mass_after_kg]
                .map(Option::unwrap_or_default);
        cargo_kg.push(cargo_kg[cargo_kg.len() - 1] + left_kg + burnt_kg - had_kg);
    }
    cargo_kg
}

fn mass_label(itinerary: &Itinerary) -> &'static str {
    match cargoes_kg(itinerary).last() {
        Some(&cargo_kg) if cargo_kg > 1e-3 => "Mass without cargo (kg)",
        _ => "Mass (kg)",
    }
}

/// An asteroid on board would flatten the curve, so it is left out.
fn masses(itinerary: &Itinerary) -> Vec<[f64; 2]> {
    let mut segments = itinerary.thrust_segments().iter();
    let mut points = Vec::new();
    for (burn, cargo_kg) in itinerary.burns.iter().zip(cargoes_kg(itinerary)) {
        let is_thrust = burn.kind == BurnKind::Thrust;
        let segment = is_thrust.then(|| segments.next()).flatten();
        let (start_s, end_s) = segment.map_or((burn.tdb_s, burn.tdb_s), |segment| {
            (segment.start_tdb_s, segment.end_tdb_s)
        });
        let left_kg = burn.mass_after_kg.unwrap_or_default() - cargo_kg;
        points.extend([
            [start_s, left_kg + burn.propellant_kg.unwrap_or_default()],
            [end_s, left_kg],
        ]);
    }
    points
}

/// The stretches of a path on which the engine runs, a run of states for each segment.
pub(crate) fn thrust_arcs(
    itinerary: &Itinerary,
    state_at: impl Fn(f64) -> Option<State>,
) -> Vec<Vec<(f64, State)>> {
    let arc = |segment: &ThrustArc| {
        let step_s = (segment.end_tdb_s - segment.start_tdb_s) / f64::from(POINTS_A_SEGMENT);
        let times_s =
            (0..=POINTS_A_SEGMENT).map(|step| segment.start_tdb_s + f64::from(step) * step_s);
        times_s
            .filter_map(|tdb_s| Some((tdb_s, state_at(tdb_s)?)))
            .collect()
    };
    let segments = itinerary.thrust_segments().iter();
    segments
        .filter(|segment| segment.is_thrusting())
        .map(arc)
        .collect()
}

/// For each segment that thrusts, an arrow in one stroke of five places: tail, tip, barb, tip, barb.
pub(crate) fn thrust_arrows_km(
    itinerary: &Itinerary,
    state_at: impl Fn(f64) -> Option<State>,
) -> Vec<[Vec3; 5]> {
    let segments = itinerary.thrust_segments().iter();
    let distances_km = segments.clone().map(|segment| segment.start.r().norm());
    let full_km = ARROW_SHARE * distances_km.fold(0.0, f64::max);
    let arrow = |segment: &ThrustArc| {
        let tail = state_at(segment.middle_tdb_s())?.r();
        let shaft = direction(segment) * full_km * segment.throttle_share().min(1.0);
        let (tip, aside) = (tail + shaft, Vec3::z().cross(&shaft) * 0.1);
        Some([
            tail,
            tip,
            tip - shaft * 0.25 + aside,
            tip,
            tip - shaft * 0.25 - aside,
        ])
    };
    segments
        .filter(|segment| segment.is_thrusting())
        .filter_map(arrow)
        .collect()
}

/// Strokes as one series, with breaks between them.
pub(super) fn strokes(
    name: &str,
    style: Style,
    strokes: impl Iterator<Item = Vec<[f64; 2]>>,
) -> Series {
    let points = strokes.flat_map(|stroke| stroke.into_iter().chain([BREAK]));
    Series::new(name, VERMILION, style, points)
}
