//! The front of Δv against time.

/// What is faster than all that is cheaper, and cheaper than all that is faster.
pub(super) struct Front<T> {
    /// Time and Δv with each, fastest first.
    points: Vec<([f64; 2], T)>,
}

impl<T> Default for Front<T> {
    fn default() -> Self {
        Self { points: Vec::new() }
    }
}

impl<T> Front<T> {
    /// `item` is made only if it belongs.
    pub(super) fn enter(&mut self, point @ [time, dv]: [f64; 2], item: impl FnOnce() -> Option<T>) {
        let faster = self.points.partition_point(|other| other.0[0] <= time);
        if dv
            < self.points[..faster]
                .last()
                .map_or(f64::INFINITY, |other| other.0[1])
            && let Some(item) = item()
        {
            self.points.insert(faster, (point, item));
            (self.points).retain(|(other, _)| *other == point || other[0] < time || other[1] < dv);
        }
    }

    /// Fastest first.
    pub(super) fn iter(&self) -> impl Iterator<Item = &([f64; 2], T)> {
        self.points.iter()
    }

    /// The least Δv plus the price of its time.
    pub(super) fn least_cost(&self, price: f64) -> f64 {
        (self.iter().map(|([time, dv], _)| dv + price * time)).fold(f64::INFINITY, f64::min)
    }
}
