//! The encounters that a bare track makes, found from its rows.

use crate::astro::time::Epoch;
use crate::astro::{State, Vec3};
use crate::bodies::{Body, Ephemeris};
use crate::itinerary::{Sample, SampledPath};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Pass {
    pub(super) body: Body,
    /// Of the periapsis.
    pub(super) tdb_s: f64,
    pub(super) periapsis_km: f64,
    /// The square of the excess speed; negative if the track is bound to the body.
    pub(super) c3_km2_s2: f64,
    /// Whether the track begins here, on its way out.
    pub(super) is_launch: bool,
}

/// One for each time that the track is inside a planet's sphere of influence. Of a small body, the nearest approach.
pub(super) fn passes(path: &SampledPath, body: &Body, ephemeris: &Ephemeris) -> Vec<Pass> {
    let relative = |(tdb_s, state): &Sample| {
        let own = ephemeris.state(body, Epoch::from_tdb_s(*tdb_s)).ok()?;
        Some((
            *tdb_s,
            State::from_vectors(state.r() - own.r(), state.v() - own.v()),
        ))
    };
    let mut rows: Vec<Sample> = path.samples().filter_map(relative).collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let distance_km = |row: &Sample| row.1.r().norm();
    let nearest = |rows: &[Sample]| {
        rows.iter()
            .copied()
            .min_by(|a, b| distance_km(a).total_cmp(&distance_km(b)))
    };
    let Some(planet) = Some(body).filter(|body| body.can_assist()) else {
        return Vec::from_iter(nearest(&rows).map(|row| straight_pass(body, row, path.span_s())));
    };
    // Daily rows can step over the whole sphere.
    let mut is_inside = Vec::from_iter(
        rows.iter()
            .map(|row| distance_km(row) < planet.sphere_of_influence_km()),
    );
    for (index, pair) in rows.windows(2).enumerate() {
        let (from, chord) = (pair[0].1.r(), pair[1].1.r() - pair[0].1.r());
        let along = -from.dot(&chord) / chord.norm_squared();
        if (0.0..1.0).contains(&along)
            && (from + chord * along).norm() < planet.sphere_of_influence_km()
        {
            is_inside[index..=index + 1].fill(true);
        }
    }
    let mut rest = &rows[..];
    let stays = is_inside
        .chunk_by(bool::eq)
        .filter_map(|flags| rest.split_off(..flags.len()).filter(|_| flags[0]));
    let is_unbound = |(_, state): &Sample| {
        state.v().norm_squared() * state.r().norm() > 2.0 * planet.mu_km3_s2()
    };
    let pass = |stay: &[Sample]| {
        // Rows after the first periapsis count only if no burn there has captured the craft.
        let inbound = stay
            .iter()
            .take_while(|(_, state)| state.r().dot(&state.v()) < 0.0)
            .count();
        let is_launch = inbound <= 1 && stay[0].0 == rows[0].0;
        let row = match is_launch {
            // Well after the upper stage's burn.
            true => *stay
                .iter()
                .find(|row| distance_km(row) > 20.0 * planet.radius_km())
                .or(stay.last())?,
            false => nearest(
                &stay[..(inbound + usize::from(stay.get(inbound).is_some_and(is_unbound))).max(1)],
            )?,
        };
        // The planet's own track is no pass.
        (distance_km(&row) > planet.radius_km()).then(|| Pass {
            is_launch,
            ..conic_pass(body, row, planet.mu_km3_s2())
        })
    };
    stays.filter_map(pass).collect()
}

fn straight_pass(body: &Body, (tdb_s, state): Sample, (first_s, last_s): (f64, f64)) -> Pass {
    let (r, v) = (state.r(), state.v());
    let ahead_s = (-r.dot(&v) / v.norm_squared().max(f64::MIN_POSITIVE))
        .clamp(first_s - tdb_s, last_s - tdb_s);
    Pass {
        body: body.clone(),
        tdb_s: tdb_s + ahead_s,
        periapsis_km: (r + v * ahead_s).norm(),
        c3_km2_s2: v.norm_squared(),
        is_launch: false,
    }
}

/// The periapsis of the conic through one row, which sparse rows give far better than a cubic does.
/// With C3 = −μ/a: r·v / √(μ|a|) is e sinh H or e sin E, and Kepler's equation gives the time.
fn conic_pass(body: &Body, (tdb_s, state): Sample, mu_km3_s2: f64) -> Pass {
    let (r, v): (Vec3, Vec3) = (state.r(), state.v());
    let c3_km2_s2 = v.norm_squared() - 2.0 * mu_km3_s2 / r.norm();
    let p_km = r.cross(&v).norm_squared() / mu_km3_s2;
    let e = (1.0 + p_km * c3_km2_s2 / mu_km3_s2).max(0.0).sqrt();
    let a_km = mu_km3_s2 / c3_km2_s2.abs();
    let e_sin = r.dot(&v) / (mu_km3_s2 * a_km).sqrt();
    let mean_anomaly = match c3_km2_s2 > 0.0 {
        true => e_sin - (e_sin / e).asinh(),
        false => e_sin.atan2(1.0 - r.norm() / a_km) - e_sin,
    };
    Pass {
        body: body.clone(),
        tdb_s: tdb_s - mean_anomaly * (a_km.powi(3) / mu_km3_s2).sqrt(),
        periapsis_km: p_km / (1.0 + e),
        c3_km2_s2,
        is_launch: false,
    }
}
