//! Where the moons are taken from: the user's kernels for those that they hold, and otherwise what is built in.

use std::sync::Arc;

use super::moons::{self, Moon};
use super::planet::Planet;
use super::satellite::Satellite;
use super::series;
use super::spk::{Kernel, KernelError};
use crate::astro::time::Epoch;
use crate::astro::{State, Vec3};

/// Cheap to clone. The default has no kernel.
#[derive(Clone, Debug, Default)]
pub(crate) struct MoonSource(Option<Arc<Loaded>>);

#[derive(Debug)]
struct Loaded {
    kernel: Kernel,
    /// For each `Satellite`, the unbroken spans in which the kernel places it, in time order.
    spans_s: [Vec<(f64, f64)>; Satellite::ALL.len()],
}

/// NAIF's numbers for the planet itself, and for the barycentre of its system.
fn centre_ids(planet: Planet) -> [i32; 2] {
    [planet.naif_id() * 100 + 99, planet.naif_id()]
}

/// Whether it has a moon that can be aimed at.
pub(crate) fn holds_satellite(kernel: &Kernel) -> bool {
    Satellite::ALL
        .iter()
        .any(|moon| kernel.holds(moon.naif_id()))
}

impl MoonSource {
    pub(super) fn on(kernel: &Kernel) -> Self {
        let loaded = || Loaded {
            kernel: kernel.clone(),
            spans_s: Satellite::ALL.map(|moon| kernel.spans_s(moon.naif_id())),
        };
        let is_relevant = kernel.targets().any(|id| (400..1000).contains(&id));
        Self(is_relevant.then(|| Arc::new(loaded())))
    }

    fn holding(&self, moon: Satellite) -> Option<&Loaded> {
        (self.0.as_deref()).filter(|loaded| loaded.kernel.holds(moon.naif_id()))
    }

    /// The first and the last second of TDB at which the moon can be aimed at.
    pub(super) fn span_s(&self, moon: Satellite) -> (f64, f64) {
        let of_kernel = self.holding(moon).and_then(|loaded| {
            let spans_s = &loaded.spans_s[moon as usize];
            Some((spans_s.first()?.0, spans_s.last()?.1))
        });
        of_kernel.unwrap_or_else(|| series::span_s(moon))
    }

    /// From the planet's centre, at a time within [`Self::span_s`].
    pub(super) fn state(&self, moon: Satellite, tdb_s: f64) -> Result<State, KernelError> {
        let Some(Loaded { kernel, spans_s }) = self.holding(moon) else {
            return Ok(series::state(moon, tdb_s));
        };
        let (id, spans_s) = (moon.naif_id(), &spans_s[moon as usize]);
        if !spans_s
            .iter()
            .any(|span| (span.0..=span.1).contains(&tdb_s))
        {
            let epoch = Epoch::from_tdb_s(tdb_s);
            let cause = kernel.omissions(id).into_iter().next();
            return Err(cause.unwrap_or(KernelError::Gap { id, epoch }));
        }
        let [planet_id, barycentre_id] = centre_ids(moon.planet());
        let from_barycentre = match kernel.state_from(id, &[planet_id, barycentre_id], tdb_s)? {
            Some((centre, state)) if centre == planet_id => return Ok(state),
            Some((_, state)) => state,
            None => {
                (kernel.heliocentric(id, tdb_s)?).minus(kernel.heliocentric(barycentre_id, tdb_s)?)
            }
        };
        let planet = (self.planet_in_kernel(moon.planet(), tdb_s)?)
            .unwrap_or_else(|| moons::planet_from_barycentre(moon.planet(), tdb_s));
        Ok(from_barycentre.minus(planet))
    }

    /// The planet's centre from the barycentre of its system, if a kernel has that.
    pub(super) fn planet_in_kernel(
        &self,
        planet: Planet,
        tdb_s: f64,
    ) -> Result<Option<State>, KernelError> {
        let Some(loaded) = &self.0 else {
            return Ok(None);
        };
        let [planet_id, barycentre_id] = centre_ids(planet);
        let found = loaded
            .kernel
            .state_from(planet_id, &[barycentre_id], tdb_s)?;
        Ok(found.map(|(_, state)| state))
    }

    /// From the planet's centre. A perturber needs a place at any time, so the built-in one stands in where a kernel has none.
    pub(crate) fn perturber_km(&self, moon: &Moon, tdb_s: f64) -> Vec3 {
        let in_kernel = moon.satellite().and_then(|moon| {
            let spans_s = &self.holding(moon)?.spans_s[moon as usize];
            spans_s
                .iter()
                .find(|span| (span.0..=span.1).contains(&tdb_s))?;
            self.state(moon, tdb_s).ok()
        });
        in_kernel.map_or_else(|| moon.position_km(tdb_s), |state| state.r())
    }
}
