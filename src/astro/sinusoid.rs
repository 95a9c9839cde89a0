//! Exponential sinusoids, r = k₀ exp(k₁ sin(k₂θ + φ)): planar paths flown with thrust along the
//! velocity (Petropoulos and Longuski's shape, as in Oldenhuis 2010, chapter 12).
//!
//! Lengths are in units of the first radius, and μ is 1.

/// The four-point Gauss-Legendre rule on (0, 1): abscissae and weights.
const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_07),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
];
/// Wide enough for a search, and still good to four digits on a gentle shape.
const PANEL_RAD: f64 = 1.6;
/// Secant steps on the time, after which there is no such shape.
const MAX_ITERATIONS: usize = 12;
/// The relative miss in time at which a shape is accepted.
const TIME_TOLERANCE: f64 = 1e-6;

/// The shapes of one winding that join two radii. They differ in their first flight-path angle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Family {
    pub(crate) end_radius: f64,
    pub(crate) sweep_rad: f64,
    /// k₂.
    pub(crate) winding: f64,
}

impl Family {
    /// The bounds on the tangent of the first flight-path angle that keep |k₁k₂²| below 1.
    fn slope_limits(self) -> Option<(f64, f64)> {
        let (k2, log_ratio) = (self.winding, -self.end_radius.ln());
        let half_phase = k2 * self.sweep_rad / 2.0;
        let discriminant = (2.0 * half_phase.sin() / (k2 * k2)).powi(2) - log_ratio.powi(2);
        let middle = -k2 / 2.0 * log_ratio / half_phase.tan();
        let reach = k2 / 2.0 * discriminant.sqrt();
        (discriminant > 0.0).then_some((middle - reach, middle + reach))
    }

    fn member(self, first_slope: f64) -> Sinusoid {
        let phase = self.winding * self.sweep_rad;
        let sine_part = first_slope / self.winding;
        Sinusoid {
            family: self,
            cosine_part: (sine_part * phase.sin() - self.end_radius.ln()) / (1.0 - phase.cos()),
            sine_part,
        }
    }

    /// The member that takes this long, by secants from the gentlest one.
    pub(crate) fn taking(self, time: f64) -> Option<Sinusoid> {
        let (least, most) = self.slope_limits()?;
        let miss = |slope: f64| (self.member(slope).time() / time).ln();
        let gentlest = least.midpoint(most);
        let mut previous = (gentlest, miss(gentlest));
        let mut slope = gentlest + (0.1 * (most - least)).min(0.1 / self.sweep_rad);
        for _ in 0..MAX_ITERATIONS {
            let missed = miss(slope);
            if missed.abs() < TIME_TOLERANCE {
                return Some(self.member(slope));
            }
            let next = slope - missed * (slope - previous.0) / (missed - previous.1);
            if !next.is_finite() {
                return None;
            }
            previous = (slope, missed);
            slope = next.clamp(least + 0.2 * (slope - least), most - 0.2 * (most - slope));
        }
        None
    }
}

/// One shape, with k₁ sin(k₂θ + φ) written as a sum of a cosine and a sine of k₂θ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sinusoid {
    family: Family,
    cosine_part: f64,
    sine_part: f64,
}

/// The motion at one angle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) radius: f64,
    /// The tangent of the flight-path angle.
    pub(crate) slope: f64,
    pub(crate) time_per_rad: f64,
    /// Along the velocity.
    acceleration: f64,
}

impl Sinusoid {
    pub(crate) fn sweep_rad(&self) -> f64 {
        self.family.sweep_rad
    }

    pub(crate) fn at(&self, angle_rad: f64) -> Point {
        let k2 = self.family.winding;
        let (sin, cos) = (k2 * angle_rad).sin_cos();
        let height = self.cosine_part * cos + self.sine_part * sin;
        let slope = k2 * (self.sine_part * cos - self.cosine_part * sin);
        let radius = (height - self.cosine_part).exp();
        let divisor = slope * slope + k2 * k2 * height + 1.0;
        let shortfall = 1.0 - k2 * k2 * (1.0 - 2.0 * height) / divisor;
        Point {
            radius,
            slope,
            time_per_rad: radius * (radius * divisor).sqrt(),
            acceleration: slope * (1.0 + slope * slope).sqrt() * shortfall
                / (2.0 * divisor * radius * radius),
        }
    }

    fn time(&self) -> f64 {
        self.integral(PANEL_RAD, |point| point.time_per_rad)
    }

    pub(crate) fn dv(&self) -> f64 {
        self.integral(PANEL_RAD, dv_per_rad)
    }

    fn integral(&self, panel_rad: f64, per_rad: impl Fn(Point) -> f64) -> f64 {
        let panels = (self.sweep_rad() / panel_rad).ceil().max(2.0);
        let width_rad = self.sweep_rad() / panels;
        let mut sum = 0.0;
        for panel in 0..panels as u32 {
            for (abscissa, weight) in GAUSS {
                sum += weight * per_rad(self.at((f64::from(panel) + abscissa) * width_rad));
            }
        }
        sum * width_rad
    }

    /// The angles that are reached after these rising shares of the whole time.
    pub(crate) fn angles_at(&self, shares: impl Iterator<Item = f64>) -> Vec<f64> {
        /// Of the midpoint rule that tabulates the time by the angle.
        const STEPS: u32 = 2000;
        let step_rad = self.sweep_rad() / f64::from(STEPS);
        let mut clock = vec![0.0];
        for step in 0..STEPS {
            let pace = self.at((f64::from(step) + 0.5) * step_rad).time_per_rad;
            clock.push(clock[clock.len() - 1] + pace);
        }
        let angle = |share: f64| {
            let time = share * clock[clock.len() - 1];
            let after = clock
                .partition_point(|then| *then < time)
                .clamp(1, clock.len() - 1);
            (after as f64 - (clock[after] - time) / (clock[after] - clock[after - 1])) * step_rad
        };
        shares.map(angle).collect()
    }
}

fn dv_per_rad(point: Point) -> f64 {
    point.acceleration.abs() * point.time_per_rad
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    /// The case and its values were worked out apart from this code, from the thesis's formulas.
    const FAMILY: Family = Family {
        end_radius: 1.5,
        sweep_rad: 2.5 * PI,
        winding: 1.0 / 12.0,
    };

    #[test]
    fn a_shape_has_the_reference_coefficients_time_and_dv() {
        let shape = FAMILY.member(0.05_f64.tan());
        let k1 = shape
            .cosine_part
            .hypot(shape.sine_part)
            .copysign(shape.cosine_part);
        let (least, most) = FAMILY.slope_limits().unwrap();
        for (ours, reference, tolerance) in [
            ((-shape.cosine_part).exp(), 1.213_005, 1e-6),
            (k1, -0.630_784, 1e-6),
            ((shape.sine_part / k1).acos(), 2.830_470, 1e-6),
            (shape.time(), 10.833_87, 1e-5),
            (shape.dv(), 0.182_238, 1e-6),
            (least.atan(), -1.313_955, 1e-6),
            (most.atan(), 1.320_225, 1e-6),
            (shape.at(FAMILY.sweep_rad).radius, 1.5, 1e-12),
        ] {
            assert!((ours - reference).abs() < tolerance, "{ours} {reference}");
        }
    }

    #[test]
    fn the_time_gives_the_first_angle_back() {
        let shape = FAMILY.taking(10.833_87).unwrap();
        assert!((shape.at(0.0).slope.atan() - 0.05).abs() < 1e-5);
        assert!(FAMILY.taking(f64::NAN).is_none());
    }
}
