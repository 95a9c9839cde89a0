//! GTOP's own solar system: its constants and its analytic ephemeris (ESA Advanced Concepts Team).

use nalgebra::{Rotation3, Vector3};

use crate::astro::{DAY_S, KeplerError, State, propagate};

/// It differs from today's value, and is part of the problems' definition.
pub(super) const SUN_MU_KM3_S2: f64 = 1.327_124_28e11;
/// GTOP's own, 40 m short of the IAU's.
pub(super) const AU_KM: f64 = 149_597_870.66;

#[derive(Clone, Copy)]
pub(super) struct GtopBody {
    pub(super) mu_km3_s2: f64,
    pub(super) radius_km: f64,
    /// A powered flyby is charged so much for each km by which it passes inside the safe radius.
    pub(super) safe_periapsis_km: f64,
    pub(super) penalty_per_km: f64,
    orbit: Orbit,
}

/// The elements are a in AU, e, and in degrees i, the node, the argument of perihelion and the mean anomaly.
#[derive(Clone, Copy)]
enum Orbit {
    /// Each element is a cubic in Julian centuries since 1900.
    Drifting([[f64; 4]; 6]),
    /// The elements at a Modified Julian Date.
    Fixed([f64; 6], f64),
}

pub(super) const MERCURY: GtopBody = GtopBody {
    mu_km3_s2: 22321.0,
    radius_km: 2440.0,
    safe_periapsis_km: 0.0,
    penalty_per_km: 0.0,
    orbit: Orbit::Drifting([
        [0.3870986, 0.0, 0.0, 0.0],
        [0.20561421, 2.046e-05, -3e-08, 0.0],
        [
            7.0028805555555556,
            0.0018608333333333333,
            -1.8333333333333333e-05,
            0.0,
        ],
        [
            47.145944444444446,
            1.1852083333333334,
            0.0001738888888888889,
            0.0,
        ],
        [
            28.753752777777777,
            0.37028055555555556,
            0.00012083333333333333,
            0.0,
        ],
        [
            102.27938055555556,
            149472.51528888888,
            6.3888888888888885e-06,
            0.0,
        ],
    ]),
};

pub(super) const VENUS: GtopBody = GtopBody {
    mu_km3_s2: 324860.0,
    radius_km: 6052.0,
    safe_periapsis_km: 6351.8,
    penalty_per_km: 0.01,
    orbit: Orbit::Drifting([
        [0.7233316, 0.0, 0.0, 0.0],
        [0.00682069, -4.774e-05, 9.1e-08, 0.0],
        [
            3.3936305555555557,
            0.0010058333333333334,
            -9.722222222222222e-07,
            0.0,
        ],
        [75.77964722222222, 0.89985, 0.00041, 0.0],
        [
            54.38418611111111,
            0.5081861111111111,
            -0.0013863888888888888,
            0.0,
        ],
        [212.60321944444445, 58517.803875, 0.0012860555555555555, 0.0],
    ]),
};

pub(super) const EARTH: GtopBody = GtopBody {
    mu_km3_s2: 398601.19,
    radius_km: 6378.0,
    safe_periapsis_km: 6778.1,
    penalty_per_km: 0.01,
    orbit: Orbit::Drifting([
        [1.00000023, 0.0, 0.0, 0.0],
        [0.01675104, -4.18e-05, -1.26e-07, 0.0],
        [0.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0],
        [
            101.22083333333333,
            1.719175,
            0.0004527777777777778,
            3.3333333333333333e-06,
        ],
        [
            358.4758444444444,
            35999.04975,
            -0.00015027777777777777,
            -3.3333333333333333e-06,
        ],
    ]),
};

pub(super) const MARS: GtopBody = GtopBody {
    mu_km3_s2: 42828.3,
    radius_km: 3397.0,
    safe_periapsis_km: 6000.0,
    penalty_per_km: 0.01,
    orbit: Orbit::Drifting([
        [1.523688399, 0.0, 0.0, 0.0],
        [0.0933129, 9.2064e-05, -7.7e-08, 0.0],
        [1.8503333333333334, -0.000675, 1.261111111111111e-05, 0.0],
        [
            48.78644166666667,
            0.7709916666666666,
            -1.388888888888889e-06,
            -5.333333333333334e-06,
        ],
        [
            285.4317611111111,
            1.0697666666666668,
            0.00013125,
            4.138888888888889e-06,
        ],
        [
            319.529425,
            19139.8585,
            0.00018080555555555555,
            1.1944444444444443e-06,
        ],
    ]),
};

pub(super) const JUPITER: GtopBody = GtopBody {
    mu_km3_s2: 126700000.0,
    radius_km: 71492.0,
    safe_periapsis_km: 600000.0,
    penalty_per_km: 0.001,
    orbit: Orbit::Drifting([
        [5.202561, 0.0, 0.0, 0.0],
        [0.04833475, 0.00016418, -4.676e-07, -1.7e-09],
        [
            1.308736111111111,
            -0.005696111111111111,
            3.888888888888889e-06,
            0.0,
        ],
        [
            99.44338611111111,
            1.01053,
            0.00035222222222222225,
            -8.511111111111111e-06,
        ],
        [
            273.27754166666665,
            0.5994316666666667,
            0.00070405,
            5.077777777777778e-06,
        ],
        [
            225.3283277777778,
            3034.692023888889,
            -0.0007215888888888889,
            1.7844444444444444e-06,
        ],
    ]),
};

pub(super) const SATURN: GtopBody = GtopBody {
    mu_km3_s2: 37900000.0,
    radius_km: 60330.0,
    safe_periapsis_km: 70000.0,
    penalty_per_km: 0.01,
    orbit: Orbit::Drifting([
        [9.554747, 0.0, 0.0, 0.0],
        [0.05589232, -0.0003455, -7.28e-07, 7.4e-10],
        [
            2.4925194444444445,
            -0.003918888888888889,
            -1.5488888888888888e-05,
            4.444444444444445e-08,
        ],
        [
            112.79038888888888,
            0.8731951388888889,
            -0.00015218055555555555,
            -5.305555555555556e-06,
        ],
        [
            338.30777222222224,
            1.0852206944444445,
            0.0009785416666666666,
            9.916666666666666e-06,
        ],
        [
            175.46621666666667,
            1221.5514677777778,
            -0.0005018194444444445,
            -5.194444444444445e-06,
        ],
    ]),
};

/// The problems with deep-space burns use another mass for Saturn.
pub(super) const HEAVIER_SATURN: GtopBody = GtopBody {
    mu_km3_s2: 37_939_519.708_83,
    ..SATURN
};

pub(super) const COMET_67P: GtopBody = massless(
    [
        3.50294972836275,
        0.6319356,
        7.12723,
        50.92302,
        11.36788,
        0.0,
    ],
    52504.23754000012,
);

pub(super) const ASTEROID_TW229: GtopBody = massless(
    [
        2.5897261, 0.2734625, 6.40734, 128.34711, 264.78691, 320.479555,
    ],
    53600.0,
);

const fn massless(elements: [f64; 6], epoch_mjd: f64) -> GtopBody {
    GtopBody {
        mu_km3_s2: 0.0,
        radius_km: 0.0,
        safe_periapsis_km: 0.0,
        penalty_per_km: 0.0,
        orbit: Orbit::Fixed(elements, epoch_mjd),
    }
}

impl GtopBody {
    /// The two-body state of its elements, at a time in seconds from 2000-01-01 00:00.
    pub(super) fn state(&self, time_s: f64) -> Result<State, KeplerError> {
        let days = time_s / DAY_S;
        let (elements, since_epoch_s) = match self.orbit {
            Orbit::Drifting(cubics) => {
                let centuries = (days + 36525.0) / 36525.0;
                (
                    cubics
                        .map(|c| c[0] + centuries * (c[1] + centuries * (c[2] + centuries * c[3]))),
                    0.0,
                )
            }
            Orbit::Fixed(elements, epoch_mjd) => (elements, (days + 51544.0 - epoch_mjd) * DAY_S),
        };
        let [axis_au, eccentricity, inclination, node, argument, anomaly] = elements;
        let axis_km = axis_au * AU_KM;
        let turn = |axis, degrees: f64| Rotation3::from_axis_angle(&axis, degrees.to_radians());
        let ecliptic_from_orbit = turn(Vector3::z_axis(), node)
            * turn(Vector3::x_axis(), inclination)
            * turn(Vector3::z_axis(), argument);
        let perihelion_km = axis_km * (1.0 - eccentricity);
        let speed_km_s = (SUN_MU_KM3_S2 * (1.0 + eccentricity) / perihelion_km).sqrt();
        let perihelion = State::from_vectors(
            ecliptic_from_orbit * Vector3::x() * perihelion_km,
            ecliptic_from_orbit * Vector3::y() * speed_km_s,
        );
        let since_perihelion_s =
            (anomaly % 360.0).to_radians() * (axis_km.powi(3) / SUN_MU_KM3_S2).sqrt();
        propagate(
            perihelion,
            since_perihelion_s + since_epoch_s,
            SUN_MU_KM3_S2,
        )
    }
}
