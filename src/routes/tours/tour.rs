//! A tour as the search returns it: its events in order of time, joined by conics about the planet.

use crate::astro::{State, Vec3};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    /// At the periapsis of the approach.
    Capture,
    /// At the first apoapsis, to raise the periapsis and aim at a moon.
    Raise,
    /// Between two flybys.
    Leverage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    /// The start of a tour from the planet's hyperbola.
    Approach,
    Burn(Purpose),
    Flyby {
        moon: usize,
        moon_state: State,
    },
}

/// An instant change of velocity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Event {
    pub(crate) action: Action,
    /// In a phase-free tour, only differences of it mean anything.
    pub(crate) tdb_s: f64,
    pub(crate) before: State,
    pub(crate) after_km_s: Vec3,
}

impl Event {
    pub(super) fn burn(purpose: Purpose, tdb_s: f64, before: State, dv_km_s: Vec3) -> Self {
        Self {
            action: Action::Burn(purpose),
            tdb_s,
            before,
            after_km_s: before.v() + dv_km_s,
        }
    }

    pub(super) fn flyby(moon: usize, tdb_s: f64, moon_state: State, vinfs: [Vec3; 2]) -> Self {
        Self {
            action: Action::Flyby { moon, moon_state },
            tdb_s,
            before: State::from_vectors(moon_state.r(), moon_state.v() + vinfs[0]),
            after_km_s: moon_state.v() + vinfs[1],
        }
    }

    pub(crate) fn moon(&self) -> Option<usize> {
        match self.action {
            Action::Flyby { moon, .. } => Some(moon),
            _ => None,
        }
    }

    pub(crate) fn after(&self) -> State {
        State::from_vectors(self.before.r(), self.after_km_s)
    }

    pub(crate) fn burn_km_s(&self) -> f64 {
        match self.action {
            Action::Burn(_) => (self.after_km_s - self.before.v()).norm(),
            _ => 0.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tour {
    /// The last is the arrival at the goal, which turns nothing.
    pub(crate) events: Vec<Event>,
    /// Into the orbit about the goal.
    pub(crate) insertion_km_s: f64,
}

impl Tour {
    pub(crate) fn dv_km_s(&self) -> f64 {
        self.events.iter().map(Event::burn_km_s).sum::<f64>() + self.insertion_km_s
    }

    pub(crate) fn time_s(&self) -> f64 {
        let ends = self.events.first().zip(self.events.last());
        ends.map_or(0.0, |(first, last)| last.tdb_s - first.tdb_s)
    }
}
