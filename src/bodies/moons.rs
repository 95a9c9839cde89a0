//! The large moons of the giant planets, as masses that pull on a spacecraft and on their planet.
//!
//! Jupiter's and Saturn's follow their series. The others move on precessing ellipses with JPL's mean
//! elements, referred to each moon's Laplace plane, which are too coarse for aiming at a moon.

use std::sync::LazyLock;

use nalgebra::Matrix3;

use super::planet::Planet;
use super::satellite::Satellite;
use super::series;
use super::shape::direction;
use crate::astro::{DAY_S, State, Vec3, YEAR_S};

/// The most that any planet has.
pub(crate) const MAX_MOONS: usize = 5;

#[derive(Clone, Debug)]
pub(crate) struct Moon {
    pub mu_km3_s2: f64,
    pub radius_km: f64,
    pub semi_major_axis_km: f64,
    motion: Motion,
}

#[derive(Clone, Debug)]
enum Motion {
    Series(Satellite),
    Ellipse(Ellipse),
}

#[derive(Clone, Debug)]
struct Ellipse {
    eccentricity: f64,
    sin_cos_inclination: (f64, f64),
    node: Angle,
    periapsis: Angle,
    mean_anomaly: Angle,
    ecliptic_from_plane: Matrix3<f64>,
}

/// An angle that grows steadily.
#[derive(Clone, Copy, Debug)]
struct Angle {
    at_j2000_rad: f64,
    rate_rad_s: f64,
}

impl Angle {
    fn at(self, tdb_s: f64) -> f64 {
        self.at_j2000_rad + self.rate_rad_s * tdb_s
    }
}

impl Moon {
    pub(super) fn satellite(&self) -> Option<Satellite> {
        match self.motion {
            Motion::Series(moon) => Some(moon),
            Motion::Ellipse(_) => None,
        }
    }

    /// From the planet's centre, at any time.
    pub(crate) fn position_km(&self, tdb_s: f64) -> Vec3 {
        match &self.motion {
            Motion::Series(moon) => series::state(*moon, tdb_s).r(),
            Motion::Ellipse(ellipse) => ellipse.position(tdb_s) * self.semi_major_axis_km,
        }
    }
}

impl From<Satellite> for Moon {
    fn from(moon: Satellite) -> Self {
        Self {
            mu_km3_s2: moon.mu_km3_s2(),
            radius_km: moon.radius_km(),
            semi_major_axis_km: moon.orbit().radius_km,
            motion: Motion::Series(moon),
        }
    }
}

impl Ellipse {
    /// In semi-major axes, to first order in the eccentricity (the largest is 0.004).
    fn position(&self, tdb_s: f64) -> Vec3 {
        let mean_anomaly = self.mean_anomaly.at(tdb_s);
        let (sin_mean, cos_mean) = mean_anomaly.sin_cos();
        let latitude_argument =
            self.periapsis.at(tdb_s) + mean_anomaly + 2.0 * self.eccentricity * sin_mean;
        let (sin_u, cos_u) = latitude_argument.sin_cos();
        let (sin_node, cos_node) = self.node.at(tdb_s).sin_cos();
        let (sin_i, cos_i) = self.sin_cos_inclination;
        let in_plane = Vec3::new(
            cos_node * cos_u - sin_node * sin_u * cos_i,
            sin_node * cos_u + cos_node * sin_u * cos_i,
            sin_u * sin_i,
        );
        self.ecliptic_from_plane * in_plane * (1.0 - self.eccentricity * cos_mean)
    }
}

/// The planet's centre from the barycentre of its system, by the pull of the moons that are built in.
/// The largest that is not, Iapetus, moves Saturn by 11 km.
pub(super) fn planet_from_barycentre(planet: Planet, tdb_s: f64) -> State {
    const STEP_S: f64 = 4.0;
    let with_series =
        (Satellite::of(planet).iter()).map(|&moon| (moon.mu_km3_s2(), series::state(moon, tdb_s)));
    let on_ellipses = (of(planet).iter().filter(|moon| moon.satellite().is_none())).map(|moon| {
        let moved_km = moon.position_km(tdb_s + STEP_S) - moon.position_km(tdb_s - STEP_S);
        let state = State::from_vectors(moon.position_km(tdb_s), moved_km / (2.0 * STEP_S));
        (moon.mu_km3_s2, state)
    });
    let (mut r_km, mut v_km_s) = (Vec3::zeros(), Vec3::zeros());
    for (mu_km3_s2, state) in with_series.chain(on_ellipses) {
        let share = mu_km3_s2 / planet.system_mu_km3_s2();
        (r_km, v_km_s) = (r_km - state.r() * share, v_km_s - state.v() * share);
    }
    State::from_vectors(r_km, v_km_s)
}

/// A planet's large moons, from the innermost. Earth's Moon is in the ephemeris instead. Saturn's inner
/// moons together weigh 3 % of Titan, and following their short periods would slow every flyby.
pub(crate) fn of(planet: Planet) -> &'static [Moon] {
    use Satellite::{Callisto, Europa, Ganymede, Io, Titan};
    static WITH_SERIES: LazyLock<[Moon; 5]> =
        LazyLock::new(|| [Io, Europa, Ganymede, Callisto, Titan].map(Moon::from));
    static ON_ELLIPSES: LazyLock<[Moon; 6]> = LazyLock::new(|| ELEMENTS.map(moon));
    match planet {
        Planet::Jupiter => &WITH_SERIES[..4],
        Planet::Saturn => &WITH_SERIES[4..],
        Planet::Uranus => &ON_ELLIPSES[..5],
        Planet::Neptune => &ON_ELLIPSES[5..],
        _ => &[],
    }
}

/// μ (km³/s², DE440), radius (km), a (km), e, i; node, periapsis and mean anomaly at the epoch;
/// their rates (a year, a year, a day); the plane's pole; the epoch (JD). Angles are in degrees.
type Elements = (f64, f64, f64, f64, f64, [f64; 3], [f64; 3], [f64; 2], f64);

#[rustfmt::skip]
const ELEMENTS: [Elements; 6] = [
    // Miranda, Ariel, Umbriel, Titania, Oberon
    (4.320, 235.8, 129_900.0, 0.0013, 4.338, [326.438, 68.312, 131.330], [-20.308, 40.390, 254.635_674_9], [77.311, 15.175], 2_444_239.5),
    (83.463, 578.9, 190_900.0, 0.0012, 0.041, [22.394, 115.349, 219.481], [-6.288, 12.505, 142.818_637_3], [77.311, 15.175], 2_444_239.5),
    (85.093, 584.7, 266_000.0, 0.0039, 0.128, [33.485, 84.709, 192.469], [-2.836, 5.701, 86.861_043_0], [77.311, 15.175], 2_444_239.5),
    (226.944, 788.9, 436_300.0, 0.0011, 0.079, [99.771, 284.400, 204.614], [-1.843, 2.229, 41.350_367_5], [77.311, 15.175], 2_444_239.5),
    (205.323, 761.4, 583_500.0, 0.0014, 0.068, [279.771, 104.400, 103.088], [-1.843, 2.229, 26.738_431_5], [77.311, 15.175], 2_444_239.5),
    // Triton keeps one face to Neptune, so its rate is the IAU's spin plus that of the node.
    (1428.495, 1353.4, 354_759.0, 0.0, 156.865, [177.608, 66.142, 352.257], [0.524, 0.524, 61.257_263_7], [299.456, 43.414], 2_451_545.0),
];

fn moon(elements: Elements) -> Moon {
    let (
        mu_km3_s2,
        radius_km,
        semi_major_axis_km,
        eccentricity,
        inclination_deg,
        angles,
        rates,
        pole,
        jd,
    ) = elements;
    let epoch_s = (jd - 2_451_545.0) * DAY_S;
    let angle = |index: usize, unit_s: f64| {
        let rate_rad_s = rates[index].to_radians() / unit_s;
        Angle {
            at_j2000_rad: angles[index].to_radians() - rate_rad_s * epoch_s,
            rate_rad_s,
        }
    };
    // Longitudes count from where the plane rises through the ICRF's equator.
    let (x, z) = (direction(pole[0] + 90.0, 0.0), direction(pole[0], pole[1]));
    let ellipse = Ellipse {
        eccentricity,
        sin_cos_inclination: inclination_deg.to_radians().sin_cos(),
        node: angle(0, YEAR_S),
        periapsis: angle(1, YEAR_S),
        mean_anomaly: angle(2, DAY_S),
        ecliptic_from_plane: Matrix3::from_columns(&[x, z.cross(&x), z]),
    };
    Moon {
        mu_km3_s2,
        radius_km,
        semi_major_axis_km,
        motion: Motion::Ellipse(ellipse),
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Rotation3;

    use super::*;

    /// JPL Horizons at 2022-01-01 TDB: inclination, node and argument of latitude on the ecliptic.
    /// The last number is the error allowed, which is the one that the manual states;
    /// for a series it is that of the rounding of these angles.
    const HORIZONS_DEG: [(Planet, usize, [f64; 3], f64); 11] = [
        (Planet::Jupiter, 0, [2.24, 336.78, 57.02], 0.02),
        (Planet::Jupiter, 1, [2.50, 329.10, 161.40], 0.02),
        (Planet::Jupiter, 2, [2.32, 340.12, 286.87], 0.02),
        (Planet::Jupiter, 3, [1.96, 337.01, 275.79], 0.02),
        (Planet::Saturn, 0, [27.71, 169.06, 307.80], 0.02),
        (Planet::Uranus, 0, [102.06, 168.45, 289.54], 9.0),
        (Planet::Uranus, 1, [97.69, 167.66, 274.02], 0.5),
        (Planet::Uranus, 2, [97.70, 167.70, 240.88], 0.5),
        (Planet::Uranus, 3, [97.77, 167.63, 275.88], 0.5),
        (Planet::Uranus, 4, [97.91, 167.72, 292.84], 0.5),
        (Planet::Neptune, 0, [129.26, 221.60, 191.97], 1.0),
    ];

    #[test]
    fn moons_are_where_horizons_puts_them() {
        let tdb_s = (2_459_580.5 - 2_451_545.0) * DAY_S;
        for (planet, index, angles_deg, allowed_deg) in HORIZONS_DEG {
            let [inclination, node, latitude] = angles_deg.map(f64::to_radians);
            let expected = Rotation3::from_axis_angle(&Vec3::z_axis(), node)
                * Rotation3::from_axis_angle(&Vec3::x_axis(), inclination)
                * Vec3::new(latitude.cos(), latitude.sin(), 0.0);
            let error_deg = of(planet)[index]
                .position_km(tdb_s)
                .angle(&expected)
                .to_degrees();
            assert!(
                error_deg < allowed_deg,
                "moon {index} of {planet}: {error_deg}°"
            );
        }
    }

    #[test]
    fn the_large_moons_hold_nearly_all_the_mass_that_is_not_the_planets() {
        for planet in [
            Planet::Jupiter,
            Planet::Saturn,
            Planet::Uranus,
            Planet::Neptune,
        ] {
            let moons_mu: f64 = of(planet).iter().map(|moon| moon.mu_km3_s2).sum();
            let share = moons_mu / (planet.system_mu_km3_s2() - planet.mu_km3_s2());
            assert!((0.95..1.005).contains(&share), "{planet}: {share}");
            assert!(of(planet).len() <= MAX_MOONS);
        }
    }
}
