//! The members of a search as the paths that they fly, within a budget of points.

use std::f64::consts::TAU;

use super::population::{flyable, score_text, series_name};
use super::scale;
use super::solar_system::{Camera, Side};
use crate::analysis::{Backdrop, MapAxes};
use crate::astro::{State, Vec3, propagate};
use crate::itinerary::{CoastArc, Itinerary};
use crate::plot::{BREAK, Figure, Glyph, Ink, Style, ink};
use crate::search::Member;
use crate::study::Census;

/// As many as the window draws in a few milliseconds.
const MOST_POINTS: usize = 30_000;
/// A chord may stray from its arc by this share of the map's radius,
const MAP_TOLERANCE: f64 = 0.004;
/// or by this share of its own distance from the centre, if that is less.
const LOCAL_TOLERANCE: f64 = 0.02;
/// An arc is halved at most so many times.
const MOST_HALVINGS: u32 = 9;
/// Members whose variables all agree to this share of their ranges are drawn as one path.
const SAME_SHARE: f64 = 1e-4;
/// The islands take turns in so many layers, or the last would cover the others.
const LAYERS: usize = 8;
/// The map's radius is a power of this, so that it does not twitch with each new best.
const RADIUS_STEP: f64 = 1.2;

type Line = Vec<[f64; 2]>;

pub(crate) struct MemberPaths {
    pub(crate) figure: Figure,
    /// How many members the budget left out.
    pub(crate) left_out: usize,
}

/// The islands have the `faint` inks in turn.
pub(crate) fn paths(census: &Census, faint: &[Ink]) -> MemberPaths {
    let (problem, mission) = (&*census.problem, census.problem.mission());
    let centre = mission.centre();
    let (axes, camera) = (MapAxes::inertial(centre), Camera::on(Side::North, centre));
    let place = |r_km: Vec3| camera.project(axes.of(0.0, r_km, problem.ephemeris()));
    let mut orbits = Backdrop::of(mission).outlines(problem.ephemeris());
    orbits.retain(|orbit| mission.bodies().any(|body| *body == orbit.body));
    let best =
        (census.basins.first()).and_then(|best| Some((best, problem.itinerary(&best.point)?)));

    // A comet's whole orbit would dwarf the flight.
    let round = orbits.iter().filter(|orbit| orbit.body.small().is_none());
    let met = best.iter().flat_map(|(_, best)| &best.encounters);
    let reach_km = (round.flat_map(|orbit| orbit.points_km.iter().map(Vec3::norm)))
        .chain(met.map(|met| met.body_state.r().norm()))
        .fold(centre.radius_km(), f64::max);
    let radius_km = RADIUS_STEP.powf((1.1 * reach_km).log(RADIUS_STEP).ceil());
    let outline = |itinerary: &Itinerary| {
        let pen = Pen {
            mu_km3_s2: centre.mu_km3_s2(),
            tolerance_km: MAP_TOLERANCE * radius_km,
        };
        let crafts = [itinerary]
            .into_iter()
            .chain(itinerary.companion.as_deref());
        let flight = |craft| pen.flight(craft).into_iter().map(place).chain([BREAK]);
        Vec::from_iter(crafts.flat_map(flight))
    };

    let [across, up] = ["x", "y"].map(|axis| scale::label(axis, centre));
    let mut figure = Figure::with_equal_axes("Paths of the members", &across, &up);
    figure.crop([[-radius_km, radius_km].map(|km| km / camera.unit_km); 2]);
    let islands = &census.snapshot.islands;
    let (lines, left_out) = within_budget(islands, MOST_POINTS, |member| {
        (problem.itinerary(&member.point)).map_or(Vec::new(), |flown| outline(&flown))
    });
    for layer in 0..LAYERS {
        for (island, (lines, ink)) in lines.iter().zip(faint.iter().cycle()).enumerate() {
            let points = lines.iter().skip(layer).step_by(LAYERS).flatten().copied();
            figure.add(&series_name(census, island), *ink, Style::Thin, points);
        }
    }
    for orbit in &orbits {
        let points = orbit.points_km.iter().copied().map(place);
        figure.add("", ink::GREY, Style::Thin, points);
    }
    match centre.is_sun() {
        true => figure.mark([0.0; 2], Glyph::Sun, ink::SUN),
        false => figure.mark([0.0; 2], Glyph::Disc(6.0), ink::of_body(&centre.body())),
    };
    if let Some((member, best)) = &best {
        let name = format!("Best, {}", score_text(member.score));
        figure.add(&name, ink::MAGENTA, Style::Line, outline(best));
        for met in &best.encounters {
            let (at, ink) = (place(met.body_state.r()), ink::of_body(&met.body));
            (figure.mark(at, Glyph::Disc(4.0), ink)).named(&met.body.to_string());
        }
    }
    MemberPaths { figure, left_out }
}

/// The lines of each island, and the count of members left out. Each island has an equal share of
/// what those before it have left.
fn within_budget(
    islands: &[Vec<Member>],
    most_points: usize,
    line_of: impl Fn(&Member) -> Line,
) -> (Vec<Vec<Line>>, usize) {
    let (mut lines, mut left, mut left_out) = (Vec::new(), most_points, 0);
    for (island, members) in islands.iter().enumerate() {
        let (share, mut own, mut used) = (left / (islands.len() - island), Vec::new(), 0);
        let mut drawn: Vec<&Member> = Vec::new();
        for member in flyable(members) {
            let is_same = |other: &&Member| {
                (member.point.iter().zip(&other.point)).all(|(a, b)| (a - b).abs() < SAME_SHARE)
            };
            if drawn.iter().any(is_same) {
                continue;
            }
            if used < share {
                let line = line_of(member);
                used += line.len();
                own.push(line);
                drawn.push(member);
            } else {
                left_out += 1;
            }
        }
        left = left.saturating_sub(used);
        lines.push(own);
    }
    (lines, left_out)
}

/// Draws conics with as few corners as keep them smooth.
struct Pen {
    mu_km3_s2: f64,
    tolerance_km: f64,
}

impl Pen {
    fn flight(&self, itinerary: &Itinerary) -> Vec<Vec3> {
        let mut corners: Vec<Vec3> = Vec::new();
        for arc in &itinerary.arcs {
            let start_km = arc.start.r();
            if (corners.last()).is_none_or(|last| (last - start_km).norm() > self.tolerance_km) {
                corners.push(start_km);
            }
            self.arc(arc, &mut corners);
        }
        corners
    }

    /// Of several revolutions, one is drawn.
    fn arc(&self, arc: &CoastArc, corners: &mut Vec<Vec3>) {
        let (start, mut time_s) = (arc.start, arc.end_tdb_s - arc.start_tdb_s);
        let inverse_axis = 2.0 / start.r().norm() - start.v().norm_squared() / self.mu_km3_s2;
        let period_s = TAU / (self.mu_km3_s2 * inverse_axis.powi(3)).sqrt();
        if time_s > period_s {
            time_s = period_s + time_s % period_s;
        }
        self.halve([start, arc.end], time_s, MOST_HALVINGS, corners);
    }

    /// Adds the corners that follow `from`.
    fn halve(&self, [from, to]: [State; 2], time_s: f64, halvings: u32, corners: &mut Vec<Vec3>) {
        let strays = |middle: &State| {
            let (chord, offset) = (to.r() - from.r(), middle.r() - from.r());
            let allowed_km = self.tolerance_km.min(LOCAL_TOLERANCE * middle.r().norm());
            from.v().dot(&middle.v()) < 0.0
                || middle.v().dot(&to.v()) < 0.0
                || chord.cross(&offset).norm() >= allowed_km * chord.norm()
        };
        let middle = propagate(from, time_s / 2.0, self.mu_km3_s2).ok();
        match middle.filter(|middle| halvings > 0 && strays(middle)) {
            Some(middle) => {
                self.halve([from, middle], time_s / 2.0, halvings - 1, corners);
                self.halve([middle, to], time_s / 2.0, halvings - 1, corners);
            }
            None => corners.push(to.r()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Score;

    #[test]
    fn a_circle_of_several_revolutions_is_drawn_within_the_tolerance() {
        let (pen, mut corners) = (
            Pen {
                mu_km3_s2: 1.0,
                tolerance_km: 0.005,
            },
            vec![Vec3::x()],
        );
        let arc = CoastArc {
            leg: 0,
            start_tdb_s: 0.0,
            end_tdb_s: 5.25 * TAU,
            start: State::from_vectors(Vec3::x(), Vec3::y()),
            end: State::from_vectors(Vec3::y(), -Vec3::x()),
            least_sun_distance_km: 1.0,
            third_bodies: Vec::new(),
        };
        pen.arc(&arc, &mut corners);
        let chords = corners.windows(2);
        assert!((chords.clone()).all(|ends| (ends[0] + ends[1]).norm() / 2.0 > 0.995));
        let length = chords.map(|ends| (ends[1] - ends[0]).norm()).sum::<f64>();
        assert!((length / TAU - 1.25).abs() < 0.002 && corners.len() < 70);
    }

    #[test]
    fn the_islands_share_the_budget_and_a_gathered_one_takes_one_path() {
        let island = |spread: f64| {
            let member = |index| Member {
                point: vec![spread * f64::from(index) / 1000.0],
                score: Score::new(1.0, 0.0),
            };
            Vec::from_iter((0..1000).map(member))
        };
        let islands = [island(1e-6), island(1.0), island(1.0)];
        let (lines, left_out) = within_budget(&islands, 9000, |_| vec![[0.0; 2]; 100]);
        let counts = Vec::from_iter(lines.iter().map(Vec::len));
        assert_eq!((counts, left_out), (vec![1, 45, 44], 1911));
    }
}
