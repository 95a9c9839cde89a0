//! A low-thrust result as a table and as plots.

use super::columns::Column;
use super::sheet::{Cell, Sheet};
use crate::analysis::Scene;
use crate::astro::{DAY_S, State, Vec3};
use crate::itinerary::{BurnKind, Itinerary, ThrustArc};
use crate::plot::{Axis, BREAK, Figure, Glyph, Style, ink};

/// A full throttle's arrow is this share of the greatest distance from the Sun.
const ARROW_SHARE: f64 = 0.11;
/// Arrows are at least this share of a full one's length apart.
const ARROW_SPACING: f64 = 0.45;
/// Enough for a segment's stretch of the path to look curved.
const POINTS_A_SEGMENT: u32 = 6;

/// A row for each segment, with all that is needed to fly it again.
pub(super) fn table(itinerary: &Itinerary) -> Sheet {
    let (segments, csv) = (itinerary.thrust_segments(), Column::csv);
    let vector = |sheet: Sheet, names: [&'static str; 3], of: fn(&ThrustArc) -> Vec3| {
        (0..3).fold(sheet, |sheet, axis| {
            let cells = segments.iter().map(|arc| Cell::Number(of(arc)[axis], 9));
            sheet.with(csv(names[axis]), cells)
        })
    };
    let timing = Sheet::of(
        segments,
        [
            (csv("leg"), |arc| Cell::Number((arc.leg + 1) as f64, 0)),
            (csv("start_utc"), |arc| Cell::Moment(arc.start_tdb_s)),
            (csv("start_jd_tdb"), |arc| Cell::julian(arc.start_tdb_s)),
            (csv("days"), |arc| {
                Cell::Number((arc.end_tdb_s - arc.start_tdb_s) / DAY_S, 9)
            }),
            (csv("throttle"), |arc| Cell::Number(arc.throttle_share(), 9)),
        ],
    );
    let engine = Sheet::of(
        segments,
        [
            (csv("full_thrust_n"), |arc| {
                Cell::Number(arc.full_thrust_n, 9)
            }),
            (csv("power_kw"), |arc| Cell::number(arc.power_kw, 6)),
            (csv("mass_kg"), |arc| Cell::Number(arc.start_mass_kg, 6)),
        ],
    );
    let directions = ["direction_x", "direction_y", "direction_z"];
    let sheet = vector(timing, directions, direction).beside(engine);
    let sheet = vector(sheet, ["x_km", "y_km", "z_km"], |arc| arc.start.r());
    let sheet = vector(sheet, ["vx_km_s", "vy_km_s", "vz_km_s"], |arc| {
        arc.start.v()
    });
    sheet.beside(Sheet::of(
        segments,
        [
            (csv("start_tdb_s"), |arc| Cell::Number(arc.start_tdb_s, 6)),
            (csv("isp_s"), |arc| Cell::number(arc.isp_s, 3)),
        ],
    ))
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
        let (title, label, points) = match self {
            Self::Throttle => ("Throttle", "Throttle, %", throttle_steps(itinerary)),
            Self::Mass => ("Mass", mass_label(itinerary), masses(itinerary)),
            Self::Power => {
                first.power_kw?;
                let point = |segment: &ThrustArc| Some([segment.middle_tdb_s(), segment.power_kw?]);
                let legs = segments.chunk_by(|a, b| a.leg == b.leg);
                let points = legs.flat_map(|leg| leg.iter().filter_map(point).chain([BREAK]));
                ("Power", "Power, kW", points.collect())
            }
        };
        let highest = points.iter().map(|point| point[1]).fold(0.0, f64::max);
        let mut figure = Figure::against_time(title, Axis::linear(label));
        figure.y.range =
            (self != Self::Mass).then_some([-0.04 * highest, 1.08 * highest.max(1e-9)]);
        if self == Self::Throttle {
            figure.add("", ink::VERMILION, Style::Line, points);
            for met in &itinerary.encounters {
                let mark = figure.mark([met.tdb_s, 0.0], Glyph::Disc(4.0), ink::of_body(&met.body));
                mark.captioned(met.body.name(), "");
            }
        } else {
            figure.add("", ink::BLUE, Style::Line, points);
        }
        Some(figure)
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
        Some(&cargo_kg) if cargo_kg > 1e-3 => "Mass without cargo, kg",
        _ => "Mass, kg",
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

/// Draws over a path the stretches on which the engine has run by `until_s`, each state at its `place`.
pub(super) fn add_arcs(
    figure: &mut Figure,
    scene: &Scene,
    until_s: f64,
    place: impl Fn(f64, &State) -> [f64; 2],
) {
    let segments = scene.design.itinerary.thrust_segments();
    let mut points = Vec::new();
    for segment in segments.iter().filter(|segment| segment.is_thrusting()) {
        let step_s = (segment.end_tdb_s - segment.start_tdb_s) / f64::from(POINTS_A_SEGMENT);
        let times_s =
            (0..=POINTS_A_SEGMENT).map(|step| segment.start_tdb_s + f64::from(step) * step_s);
        let point = |tdb_s| Some(place(tdb_s, &scene.path.state_at(tdb_s)?));
        let run = times_s.filter(|&tdb_s| tdb_s <= until_s).filter_map(point);
        points.extend(run.chain([BREAK]));
    }
    if !points.is_empty() {
        figure.add("Thrust", ink::VERMILION, Style::Line, points);
    }
}

/// Along the stretches that have thrust by `until_s`, arrows, each in one stroke: tail, tip, barb, tip, barb.
pub(super) fn arrows_km(scene: &Scene, until_s: f64) -> Vec<[Vec3; 5]> {
    let segments = scene.design.itinerary.thrust_segments().iter();
    let distances_km = segments.clone().map(|segment| segment.start.r().norm());
    let full_km = ARROW_SHARE * distances_km.fold(0.0, f64::max);
    let arrow = |segment: &ThrustArc| {
        let tail = scene.path.state_at(segment.middle_tdb_s())?.r();
        let shaft = direction(segment) * full_km * segment.throttle_share().min(1.0);
        let (tip, aside) = (tail + shaft, Vec3::z().cross(&shaft) * 0.1);
        let base = tip - shaft * 0.25;
        Some([tail, tip, base + aside, tip, base - aside])
    };
    let run =
        segments.filter(|segment| segment.is_thrusting() && segment.middle_tdb_s() <= until_s);
    let mut arrows: Vec<_> = run.filter_map(arrow).collect();
    arrows.dedup_by(|next, kept| (next[0] - kept[0]).norm() < ARROW_SPACING * full_km);
    arrows
}
