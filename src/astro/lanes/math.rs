//! Elementary functions for many lanes: a range reduction, then a Taylor series.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, FRAC_PI_8, LN_2, LOG2_E, PI, SQRT_2};

use super::Real;

/// c₀ + c₁x + c₂x² + …, as two interleaved Horner chains of half the latency.
#[inline(always)]
pub(crate) fn polynomial<R: Real, const N: usize>(x: R, coefficients: [f64; N]) -> R {
    const { assert!(N >= 2 && N.is_multiple_of(2)) };
    let x2 = x * x;
    let (mut even, mut odd) = (x.splat(coefficients[N - 2]), x.splat(coefficients[N - 1]));
    for pair in (0..N / 2 - 1).rev() {
        even = even.mul_add(x2, x.splat(coefficients[2 * pair]));
        odd = odd.mul_add(x2, x.splat(coefficients[2 * pair + 1]));
    }
    odd.mul_add(x, even)
}

/// 1/first!, 1/(first + stride)!, …
pub(crate) const fn reciprocal_factorials<const N: usize>(first: usize, stride: usize) -> [f64; N] {
    let mut terms = [0.0; N];
    let (mut factorial, mut n, mut index) = (1.0, 0, 0);
    while index < N {
        while n < first + stride * index {
            n += 1;
            factorial *= n as f64;
        }
        terms[index] = 1.0 / factorial;
        index += 1;
    }
    terms
}

/// 1, 1/3, 1/5, …: the series of both atan and atanh.
const ODD_RECIPROCALS: [f64; 12] = {
    let mut terms = [0.0; 12];
    let mut index = 0;
    while index < terms.len() {
        terms[index] = 1.0 / (2 * index + 1) as f64;
        index += 1;
    }
    terms
};

#[inline(always)]
pub(super) fn atan2<R: Real>(y: R, x: R) -> R {
    const TAN_PI_16: f64 = 0.198_912_367_379_658;
    const TAN_PI_8: f64 = SQRT_2 - 1.0;
    const TAN_3_PI_16: f64 = 0.668_178_637_919_298_9;
    let (small, large) = (
        y.abs().min(x.abs()),
        y.abs().max(x.abs()).at_least(f64::MIN_POSITIVE),
    );
    // Measure from the nearest of 0, π/8 and π/4.
    let (past_first, past_second) = (
        (large * TAN_PI_16).lt(small),
        (large * TAN_3_PI_16).lt(small),
    );
    let pivot_tan = R::select(
        past_second,
        x.splat(1.0),
        x.splat(TAN_PI_8).only(past_first),
    );
    let pivot = R::select(
        past_second,
        x.splat(FRAC_PI_4),
        x.splat(FRAC_PI_8).only(past_first),
    );
    let t = (-pivot_tan).mul_add(large, small) / pivot_tan.mul_add(small, large);
    let octant = t.mul_add(polynomial(-t * t, ODD_RECIPROCALS), pivot);
    let quadrant = R::select(x.abs().lt(y.abs()), -octant + FRAC_PI_2, octant);
    R::select(x.below(0.0), -quadrant + PI, quadrant).copysign(y)
}

/// For positive, finite, normal numbers.
#[inline(always)]
pub(super) fn ln<R: Real>(x: R) -> R {
    let (significand, exponent) = x.split_exponent();
    let high = significand.above(SQRT_2);
    let significand = R::select(high, significand * 0.5, significand);
    let exponent = R::select(high, exponent + 1.0, exponent);
    let t = (significand - 1.0) / (significand + 1.0);
    (t + t).mul_add(polynomial(t * t, ODD_RECIPROCALS), exponent * LN_2)
}

/// Saturates beyond ±700.
#[inline(always)]
pub(super) fn exp<R: Real>(x: R) -> R {
    let x = x.at_least(-700.0).at_most(700.0);
    let exponent = (x * LOG2_E).nearest_whole();
    let rest = exponent.mul_add(x.splat(-LN_2), x);
    polynomial(rest, const { reciprocal_factorials::<14>(0, 1) }) * exponent.power_of_two()
}

/// For angles of a few turns; the error grows with the angle.
#[inline(always)]
pub(super) fn sin_cos<R: Real>(angle: R) -> (R, R) {
    let quarters = (angle * FRAC_2_PI).nearest_whole();
    let rest = quarters.mul_add(angle.splat(-FRAC_PI_2), angle);
    let sin = rest * polynomial(-rest * rest, const { reciprocal_factorials::<8>(1, 2) });
    let cos = polynomial(-rest * rest, const { reciprocal_factorials::<10>(0, 2) });
    let quadrant = quarters - (quarters * 0.25).floor() * 4.0;
    let odd = ((quadrant - 2.0).abs() - 1.0).abs().below(0.5);
    (
        R::select(odd, cos, sin).negated_if(quadrant.above(1.5)),
        R::select(odd, sin, cos).negated_if((quadrant - 1.5).abs().below(1.0)),
    )
}

/// A positive number to a modest power, within about 1 %: enough for a first guess.
#[inline(always)]
pub(crate) fn rough_power<R: Real>(x: R, power: f64) -> R {
    // On [0, 1], log₂(1 + f) and 2^f - 1 leave the chord by about this times f(1 - f).
    const BULGE: f64 = 0.345;
    let (significand, exponent) = x.split_exponent();
    let f = significand - 1.0;
    let log2 = (exponent + f + (f - f * f) * BULGE) * power;
    let whole = log2.floor();
    let f = log2 - whole;
    (f - (f - f * f) * BULGE + 1.0) * whole.power_of_two()
}

#[cfg(test)]
mod tests {
    use super::super::{InstructionSet, SimdKernel};
    use super::*;

    struct Functions(f64, f64);

    impl SimdKernel for Functions {
        type Output = [f64; 6];

        #[inline(always)]
        fn run<R: Real>(self, zero: R) -> [f64; 6] {
            let (a, b) = (zero + self.0, zero + self.1);
            let (sin, cos) = sin_cos(a);
            let positive = exp(a);
            [
                atan2(a, b),
                ln(b.abs()),
                positive,
                sin,
                cos,
                rough_power(positive, 2.0 / 3.0),
            ]
            .map(|x| x.lanes()[0])
        }
    }

    #[test]
    fn every_instruction_set_agrees_with_the_standard_library() {
        for set in InstructionSet::available() {
            for step in 0..5000 {
                let (a, b) = (
                    f64::from(step) * 0.0041 - 10.0,
                    (f64::from(step) * 0.77).tan() * 3.0 + 1e-3,
                );
                let [atan, log, exponential, sin, cos, power] = set.run(Functions(a, b));
                let errors = [
                    atan - a.atan2(b),
                    log - b.abs().ln(),
                    exponential / a.exp() - 1.0,
                    sin - a.sin(),
                    cos - a.cos(),
                ];
                assert!(
                    errors.iter().all(|error| error.abs() < 3e-15),
                    "{set:?} at {a}, {b}: {errors:?}"
                );
                assert!(
                    (power / (a * 2.0 / 3.0).exp() - 1.0).abs() < 0.01,
                    "{set:?} at {a}"
                );
            }
        }
    }
}
