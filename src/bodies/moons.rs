//! The large moons of the giant planets, on precessing ellipses.
//!
//! The elements are JPL's mean ones, referred to each moon's Laplace plane. They say how hard the
//! moons pull on a flyby of their planet; they are too coarse for aiming at a moon.

use std::sync::LazyLock;

use nalgebra::Matrix3;

use super::planet::Planet;
use super::satellite::Satellite;
use super::shape::direction;
use crate::astro::{DAY_S, State, Vec3, YEAR_S};

/// The most that any planet has.
pub(crate) const MAX_MOONS: usize = 5;

#[derive(Clone, Debug)]
pub(crate) struct Moon {
    pub mu_km3_s2: f64,
    pub radius_km: f64,
    pub semi_major_axis_km: f64,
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
    /// From the planet's centre, to first order in the eccentricity (the largest is 0.03).
    pub(crate) fn position_km(&self, tdb_s: f64) -> Vec3 {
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
        self.ecliptic_from_plane
            * in_plane
            * (self.semi_major_axis_km * (1.0 - self.eccentricity * cos_mean))
    }
}

fn differenced(position_km: impl Fn(f64) -> Vec3, tdb_s: f64) -> State {
    let v_km_s = (position_km(tdb_s + 4.0) - position_km(tdb_s - 4.0)) / 8.0;
    State::from_vectors(position_km(tdb_s), v_km_s)
}

/// From the planet's centre. Saturn's inner moons are on circles in its equator, at no true longitude.
pub(super) fn satellite_state(moon: Satellite, tdb_s: f64) -> State {
    let position_km = |tdb_s: f64| match (moon, moon.planet()) {
        (_, Planet::Jupiter) => of(Planet::Jupiter)[moon as usize].position_km(tdb_s),
        (Satellite::Titan, _) => of(Planet::Saturn)[0].position_km(tdb_s),
        _ => {
            let (x, z) = (direction(130.589, 0.0), direction(40.589, 83.537));
            let (sin, cos) = (std::f64::consts::TAU * tdb_s / moon.orbit().period_s).sin_cos();
            (x * cos + z.cross(&x) * sin) * moon.orbit().radius_km
        }
    };
    differenced(position_km, tdb_s)
}

/// Where the large moons put the barycentre of the system, from the planet's centre.
pub(super) fn barycentre_from_planet(planet: Planet, tdb_s: f64) -> State {
    let position_km = |tdb_s| {
        let moments = (of(planet).iter()).map(|moon| moon.position_km(tdb_s) * moon.mu_km3_s2);
        moments.sum::<Vec3>() / planet.system_mu_km3_s2()
    };
    differenced(position_km, tdb_s)
}

/// A planet's large moons, from the innermost. Earth's Moon is in the ephemeris instead.
pub(crate) fn of(planet: Planet) -> &'static [Moon] {
    static MOONS: LazyLock<[Moon; 11]> = LazyLock::new(|| ELEMENTS.map(moon));
    match planet {
        Planet::Jupiter => &MOONS[..4],
        Planet::Saturn => &MOONS[4..5],
        Planet::Uranus => &MOONS[5..10],
        Planet::Neptune => &MOONS[10..],
        _ => &[],
    }
}

/// μ (km³/s², DE440), radius (km), a (km), e, i; node, periapsis and mean anomaly at the epoch;
/// their rates (a year, a year, a day); the plane's pole; the epoch (JD). Angles are in degrees.
type Elements = (f64, f64, f64, f64, f64, [f64; 3], [f64; 3], [f64; 2], f64);

#[rustfmt::skip]
const ELEMENTS: [Elements; 11] = [
    // Io, Europa, Ganymede, Callisto. Their resonance drives the apsides of the first two backwards, which
    // JPL's table, giving only periods, does not show. The mean longitudes keep their rates.
    (5959.915, 1821.6, 421_800.0, 0.0041, 0.036, [43.977, 84.129, 342.021], [-48.518, -221.538, 204.228_328_8], [268.057, 64.495], 2_450_464.5),
    (3202.712, 1560.8, 671_100.0, 0.0094, 0.466, [219.106, 88.970, 171.016], [-11.927, -258.250, 102.114_429_0], [268.084, 64.506], 2_450_464.5),
    (9887.833, 2631.2, 1_070_400.0, 0.0013, 0.177, [63.552, 192.417, 317.540], [-2.714, 5.665, 50.309_527_5], [268.168, 64.543], 2_450_464.5),
    (7179.283, 2410.3, 1_882_700.0, 0.0074, 0.192, [298.848, 52.643, 181.408], [-1.063, 1.750, 21.569_191_4], [268.639, 64.749], 2_450_464.5),
    // Titan
    (8978.137, 2574.7, 1_221_865.0, 0.0288, 0.306, [28.060, 180.532, 163.310], [-0.511, 1.022, 22.575_575_3], [36.214, 83.949], 2_451_545.0),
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
    Moon {
        mu_km3_s2,
        radius_km,
        semi_major_axis_km,
        eccentricity,
        sin_cos_inclination: inclination_deg.to_radians().sin_cos(),
        node: angle(0, YEAR_S),
        periapsis: angle(1, YEAR_S),
        mean_anomaly: angle(2, DAY_S),
        ecliptic_from_plane: Matrix3::from_columns(&[x, z.cross(&x), z]),
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Rotation3;

    use super::*;

    /// JPL Horizons at 2022-01-01 TDB: inclination, node and argument of latitude on the ecliptic.
    /// The last number is the error allowed, which is the one that the manual states.
    const HORIZONS_DEG: [(Planet, usize, [f64; 3], f64); 11] = [
        (Planet::Jupiter, 0, [2.24, 336.78, 57.02], 0.2),
        (Planet::Jupiter, 1, [2.50, 329.10, 161.40], 0.3),
        (Planet::Jupiter, 2, [2.32, 340.12, 286.87], 0.2),
        (Planet::Jupiter, 3, [1.96, 337.01, 275.79], 0.2),
        (Planet::Saturn, 0, [27.71, 169.06, 307.80], 0.2),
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
    #[ignore = "reads GRANDTOUR_REFERENCE_DATA"]
    fn io_and_europa_follow_jup365_from_1931_to_2068() {
        let folder = std::env::var("GRANDTOUR_REFERENCE_DATA").unwrap();
        let text = std::fs::read_to_string(format!("{folder}/moons/galilean_jup365.csv")).unwrap();
        for (index, name, allowed_deg) in [(0, "Io,", 0.12), (1, "Europa,", 0.22)] {
            let errors_deg = text.lines().filter_map(|row| {
                let values = Vec::from_iter(
                    row.strip_prefix(name)?
                        .split(',')
                        .map(|cell| cell.parse::<f64>().unwrap()),
                );
                let jpl = crate::astro::frames::ecliptic_from_icrf(Vec3::from_column_slice(
                    &values[1..4],
                ));
                let ours =
                    of(Planet::Jupiter)[index].position_km((values[0] - 2_451_545.0) * DAY_S);
                Some(ours.angle(&jpl).to_degrees())
            });
            let worst_deg = errors_deg.reduce(f64::max).unwrap();
            assert!(worst_deg < allowed_deg, "{name} {worst_deg}°");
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
