//! Regula falsi, for the legs whose timing is one equation in one unknown.

#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    pub(super) tolerance: f64,
    pub(super) max_iterations: usize,
}

/// Each end is a value of the unknown and its miss. None where the miss only jumps across zero, as a time
/// wraps round.
pub(super) fn root<Attempt>(
    mut ends: [(f64, f64); 2],
    at: impl Fn(f64) -> Option<Attempt>,
    miss: impl Fn(&Attempt) -> f64,
    accuracy: Accuracy,
) -> Option<(f64, Attempt)> {
    for _ in 0..accuracy.max_iterations {
        let [(a, at_a), (b, at_b)] = ends;
        let sample = a + (b - a) * at_a / (at_a - at_b);
        let attempt = at(sample)?;
        let missed = miss(&attempt);
        if missed.abs() < accuracy.tolerance {
            return Some((sample, attempt));
        }
        ends[usize::from(missed * at_a < 0.0)] = (sample, missed);
    }
    None
}
