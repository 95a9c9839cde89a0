//! Where each body is at each instant.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::body::{Body, Kind};
use super::moon_source::{MoonSource, holds_satellite};
use super::planet::Planet;
use super::small::{Catalogue, Identity, Integrator, SmallBody, kernels};
use super::spk::{Kernel, KernelError};
use super::{centres, embedded};
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, State, Vec3};

/// Forgives rounding at the limits of a span.
const SLACK_S: f64 = 1e-3;

/// The source of heliocentric states, in the ecliptic of J2000. Cheap to clone.
///
/// The default is a fit to JPL's DE440 that covers 1900 to 2200.
#[derive(Clone, Default)]
pub struct Ephemeris {
    user: Option<Arc<UserKernel>>,
    catalogue: Arc<Catalogue>,
    /// Without one, small bodies follow their conics.
    integrator: Option<Arc<dyn Integrator>>,
    loaded: Arc<LoadedKernels>,
}

/// A journal holds a checksum of this text, so it must not change.
impl fmt::Debug for Ephemeris {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Ephemeris"))
            .field("user", &self.user)
            .field("catalogue", &self.catalogue)
            .field("integrator", &self.integrator)
            .finish()
    }
}

/// The planets' kernels and the catalogue's together.
#[derive(Default)]
struct LoadedKernels {
    chain: Kernel,
    /// The NAIF numbers of each small body in it, the best first.
    small_bodies: HashMap<Identity, Vec<i32>>,
    moons: MoonSource,
}

#[derive(Debug)]
struct UserKernel {
    kernel: Kernel,
    /// For each planet that the kernel holds, in the order of `Planet`.
    coverage: [Option<Coverage>; Planet::ALL.len()],
}

#[derive(Debug)]
struct Coverage {
    id: i32,
    /// Unbroken spans, in time order; never empty.
    spans_s: Vec<(f64, f64)>,
}

impl Coverage {
    /// By the number that the embedded ephemeris stands for, or else by that of the planet's centre.
    fn of(planet: Planet, kernel: &Kernel) -> Option<Self> {
        [planet.naif_id(), planet.naif_id() * 100 + 99]
            .into_iter()
            .map(|id| Self {
                id,
                spans_s: kernel.spans_s(id),
            })
            .find(|coverage| !coverage.spans_s.is_empty())
    }

    fn span_s(&self) -> (f64, f64) {
        (self.spans_s[0].0, self.spans_s[self.spans_s.len() - 1].1)
    }
}

/// A state that the ephemeris cannot give.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EphemerisError {
    /// The instant is not covered.
    #[error("{epoch} is outside the ephemeris of {body}, which covers {}", span_text(*first, *last))]
    OutOfSpan {
        /// What was asked for.
        body: Body,
        /// When.
        epoch: Epoch,
        /// The start of what is covered.
        first: Epoch,
        /// The end of what is covered.
        last: Epoch,
    },
    /// A small body's path cannot be worked out as far as that instant.
    #[error("{body} cannot be followed from the epoch of its elements to {epoch}: {cause}")]
    Lost {
        /// What was asked for.
        body: Body,
        /// When.
        epoch: Epoch,
        /// Why not.
        cause: String,
    },
    /// The body is only a distance from the Sun.
    #[error(
        "{0} is only a distance and has no position; a point is written like \"{0} at 75.4°, -7.5°\""
    )]
    NoDirection(Body),
    /// Only the barycentre of the body and its moons is known, and that is far from the body.
    #[error(
        "the centre of {0} is not known, only its barycentre with its moons; load a kernel that has it with --ephemeris"
    )]
    NoCentre(Body),
    /// The user's kernel failed.
    #[error(transparent)]
    Kernel(#[from] KernelError),
}

impl Ephemeris {
    /// Whether the planets come from the user's own kernel.
    pub(crate) fn uses_kernel(&self) -> bool {
        self.user.is_some()
    }

    /// Takes the planets and moons from a JPL SPK kernel. Those that it lacks altogether stay the built-in ones.
    pub fn from_kernel(path: impl AsRef<Path>) -> Result<Self, KernelError> {
        let ephemeris = Self::on(Kernel::open(path.as_ref())?)?;
        if !ephemeris.has_planet_or_moon_from_kernel() {
            return Err(KernelError::NoPlanet);
        }
        Ok(ephemeris)
    }

    /// The same of a kernel that need hold no planet.
    pub(crate) fn on(kernel: Kernel) -> Result<Self, KernelError> {
        let coverage = Planet::ALL.map(|planet| Coverage::of(planet, &kernel));
        // A type or a frame that we cannot read is reported now, not in the middle of a search.
        for (planet, coverage) in Planet::ALL.into_iter().zip(&coverage) {
            match coverage {
                Some(Coverage { id, spans_s }) => {
                    kernel.heliocentric(*id, spans_s[0].0.midpoint(spans_s[0].1))?;
                }
                None => {
                    let ids = [planet.naif_id(), planet.naif_id() * 100 + 99];
                    let mut causes = ids.into_iter().flat_map(|id| kernel.omissions(id));
                    causes.next().map_or(Ok(()), Err)?;
                }
            }
        }
        let planets_alone = Self {
            user: Some(Arc::new(UserKernel { kernel, coverage })),
            ..Self::default()
        };
        Ok(planets_alone.with_catalogue(Catalogue::default()))
    }

    pub(crate) fn has_planet_or_moon_from_kernel(&self) -> bool {
        (Planet::ALL.into_iter()).any(|planet| self.in_kernel(planet).is_some())
            || holds_satellite(self.kernels())
    }

    /// Whether a kernel gives the planet's own centre in place of its system's barycentre.
    pub(super) fn gives_own_centre(&self, planet: Planet) -> bool {
        self.in_kernel(planet)
            .is_some_and(|(_, coverage)| coverage.id != planet.naif_id())
    }

    pub(crate) fn moons(&self) -> &MoonSource {
        &self.loaded.moons
    }

    /// The kernel that the planets come from; empty if they are the built-in ones.
    pub(crate) fn planets_kernel(&self) -> Kernel {
        Kernel::chain(self.user.as_ref().map(|user| &user.kernel))
    }

    /// The same, with these small bodies in place of those that it had.
    pub(crate) fn with_catalogue(&self, catalogue: Catalogue) -> Self {
        let planets = self.user.iter().map(|user| &user.kernel);
        let chain = Kernel::chain(planets.chain(&catalogue.kernels));
        let mut small_bodies = HashMap::<_, Vec<_>>::new();
        // A binary's primary has a higher number than its barycentre.
        for (id, (_, identity)) in kernels::bodies_in(&chain).into_iter().rev() {
            small_bodies.entry(identity).or_default().push(id);
        }
        Self {
            catalogue: Arc::new(catalogue),
            loaded: Arc::new(LoadedKernels {
                moons: MoonSource::on(&chain),
                chain,
                small_bodies,
            }),
            ..self.clone()
        }
    }

    /// Every kernel that is loaded, as one.
    pub(crate) fn kernels(&self) -> &Kernel {
        &self.loaded.chain
    }

    /// The numbers by which the loaded kernels hold a small body, the best first.
    pub(crate) fn naif_ids(&self, body: &SmallBody) -> impl Iterator<Item = i32> {
        let stated = body.record.naif_id.filter(|id| self.kernels().holds(*id));
        let known = self.loaded.small_bodies.get(&body.identity);
        stated
            .into_iter()
            .chain(known.into_iter().flatten().copied())
    }

    /// The NAIF number and the file by which a kernel moves the body at that time, if one does.
    pub(crate) fn kernel_of(&self, body: &Body, tdb_s: f64) -> Option<(i32, &str)> {
        match &body.0 {
            Kind::Planet(planet) => {
                let (kernel, Coverage { id, .. }) = self.in_kernel(*planet)?;
                Some((*id, kernel.file_of(*id, tdb_s)?))
            }
            Kind::Small(small) => {
                (self.naif_ids(small)).find_map(|id| Some((id, self.kernels().file_of(id, tdb_s)?)))
            }
            Kind::Satellite(moon) => Some((
                moon.naif_id(),
                self.kernels().file_of(moon.naif_id(), tdb_s)?,
            )),
            Kind::Place(_) => None,
        }
    }

    /// The heliocentric state of what another program measures from: by the kernels if they have it.
    pub(crate) fn centre_state(&self, id: i32, tdb_s: f64) -> Result<State, KernelError> {
        match id {
            centres::SUN => Ok(State::from_vectors(Vec3::zeros(), Vec3::zeros())),
            _ => self.kernels().heliocentric(id, tdb_s),
        }
    }

    /// The user's small bodies, which may be none.
    pub(crate) fn catalogue(&self) -> &Arc<Catalogue> {
        &self.catalogue
    }

    /// The same, with an integrator of small bodies if it has none yet.
    pub(crate) fn or_integrator(&self, make: impl FnOnce() -> Arc<dyn Integrator>) -> Self {
        Self {
            integrator: Some(self.integrator.clone().unwrap_or_else(make)),
            ..self.clone()
        }
    }

    fn in_kernel(&self, planet: Planet) -> Option<(&Kernel, &Coverage)> {
        let user = self.user.as_deref()?;
        Some((&user.kernel, user.coverage[planet as usize].as_ref()?))
    }

    /// The state of `body` at `epoch`.
    pub fn state(&self, body: &Body, epoch: Epoch) -> Result<State, EphemerisError> {
        self.require_span(body, epoch.tdb_s())?;
        match &body.0 {
            Kind::Planet(planet) => self.planet_state(*planet, epoch.tdb_s()),
            Kind::Satellite(moon) => {
                let planet = self.planet_centre_state(moon.planet(), epoch.tdb_s())?;
                Ok(planet.plus(self.satellite_state(*moon, epoch.tdb_s())?))
            }
            Kind::Place(place) => match place.0.position_km() {
                Some(r_km) => Ok(State::from_vectors(r_km, Vec3::zeros())),
                None => Err(EphemerisError::NoDirection(body.clone())),
            },
            Kind::Small(small) => self
                .small_body_state(small, self.kernel_of(body, epoch.tdb_s()), epoch.tdb_s())
                .map_err(|cause| EphemerisError::Lost {
                    body: body.clone(),
                    epoch,
                    cause,
                }),
        }
    }

    pub(super) fn require_span(&self, body: &Body, tdb_s: f64) -> Result<(), EphemerisError> {
        let (first, last) = self.span(body);
        if !(first.tdb_s() - SLACK_S..=last.tdb_s() + SLACK_S).contains(&tdb_s) {
            return Err(self.out_of_span(body.clone(), tdb_s));
        }
        Ok(())
    }

    /// Whether a mission can meet `body` at `epoch`, which unlike a state is known of a distance too.
    pub(crate) fn covers(&self, body: &Body, epoch: Epoch) -> Result<(), EphemerisError> {
        match self.state(body, epoch) {
            Ok(_) | Err(EphemerisError::NoDirection(_)) => Ok(()),
            Err(error) => Err(error),
        }
    }

    fn small_body_state(
        &self,
        body: &SmallBody,
        kernel: Option<(i32, &str)>,
        tdb_s: f64,
    ) -> Result<State, String> {
        match (kernel, &self.integrator) {
            (Some((id, _)), _) => {
                (self.kernels().heliocentric(id, tdb_s)).map_err(|error| error.to_string())
            }
            (None, Some(integrator)) => integrator.state(body, tdb_s),
            (None, None) => body
                .orbit
                .state_at(tdb_s)
                .map_err(|error| error.to_string()),
        }
    }

    /// The first and the last instant at which `body` is known.
    pub fn span(&self, body: &Body) -> (Epoch, Epoch) {
        let (first_s, last_s) = match body.planet().and_then(|planet| self.in_kernel(planet)) {
            Some((_, coverage)) => coverage.span_s(),
            None => (body.satellite()).map_or(embedded::SPAN_S.into_inner(), |moon| {
                self.moons().span_s(moon)
            }),
        };
        (Epoch::from_tdb_s(first_s), Epoch::from_tdb_s(last_s))
    }

    /// The span for a message, rounded inwards so that both dates are accepted.
    pub(crate) fn span_text(&self, body: &Body) -> String {
        let (first, last) = self.span(body);
        span_text(first, last)
    }

    pub(crate) fn planet_state(&self, planet: Planet, tdb_s: f64) -> Result<State, EphemerisError> {
        match self.in_kernel(planet) {
            None if embedded::is_fitted(tdb_s) => Ok(embedded::state(planet, tdb_s)),
            None => Err(self.out_of_span(planet.into(), tdb_s)),
            Some((kernel, coverage)) => {
                let holds =
                    |span: &&(f64, f64)| (span.0 - SLACK_S..=span.1 + SLACK_S).contains(&tdb_s);
                let (first_s, last_s) = coverage.span_s();
                match coverage.spans_s.iter().find(holds) {
                    Some(span) => {
                        Ok(kernel.heliocentric(coverage.id, tdb_s.clamp(span.0, span.1))?)
                    }
                    None if (first_s..last_s).contains(&tdb_s) => Err(KernelError::Gap {
                        id: coverage.id,
                        epoch: Epoch::from_tdb_s(tdb_s),
                    }
                    .into()),
                    None => Err(self.out_of_span(planet.into(), tdb_s)),
                }
            }
        }
    }

    pub(crate) fn planet_position(
        &self,
        planet: Planet,
        tdb_s: f64,
    ) -> Result<Vec3, EphemerisError> {
        if self.user.is_none() && embedded::is_fitted(tdb_s) {
            return Ok(embedded::position(planet, tdb_s));
        }
        self.planet_state(planet, tdb_s).map(|state| state.r())
    }

    #[cold]
    fn out_of_span(&self, body: Body, tdb_s: f64) -> EphemerisError {
        let (first, last) = self.span(&body);
        EphemerisError::OutOfSpan {
            body,
            epoch: Epoch::from_tdb_s(tdb_s),
            first,
            last,
        }
    }
}

fn span_text(first: Epoch, last: Epoch) -> String {
    let moved = |epoch: Epoch, by_s: f64| Epoch::from_tdb_s(epoch.tdb_s() + by_s);
    if last.tdb_s() - first.tdb_s() < 30.0 * DAY_S {
        return format!("{} to {}", moved(first, 0.5), moved(last, -0.5));
    }
    format!(
        "{} to {}",
        moved(first, DAY_S - 0.5).date_text(),
        moved(last, -0.5).date_text()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn earth_at(date: &str) -> Result<State, EphemerisError> {
        Ephemeris::default().state(&Planet::Earth.into(), date.parse().unwrap())
    }

    #[test]
    fn earth_at_j2000_is_where_de440_has_it() {
        let earth = earth_at("2000-01-01 12:00 TDB").unwrap();
        assert!((earth.r() - Vec3::new(-26_499_033.7, 144_697_297.0, -611.1)).norm() < 0.5);
        assert!((earth.v() - Vec3::new(-29.794_260_1, -5.469_294_9, 0.000_181_8)).norm() < 5e-7);
    }

    #[test]
    fn the_limits_that_are_shown_are_accepted() {
        for date in [
            "1900-01-01",
            "1900-01-01 TDB",
            "2200-12-31",
            "2200-12-31 23:59:59",
        ] {
            assert!(earth_at(date).is_ok(), "{date}");
        }
        for date in ["1889-06-01", "1899-12-31", "2201-01-01"] {
            let refusal = earth_at(date).unwrap_err().to_string();
            assert!(refusal.ends_with("1900-01-01 to 2200-12-31"), "{refusal}");
        }
        assert!(
            Ephemeris::default()
                .planet_position(Planet::Mars, f64::NAN)
                .is_err()
        );
    }

    #[test]
    fn velocity_is_the_slope_of_position_even_across_joins() {
        let ephemeris = Ephemeris::default();
        for planet in Planet::ALL {
            // Every join falls on a midnight of TDB.
            for day in 0..600 {
                let tdb_s = (f64::from(day) + 0.5) * DAY_S;
                let position =
                    |offset_s| ephemeris.planet_position(planet, tdb_s + offset_s).unwrap();
                let state = ephemeris.planet_state(planet, tdb_s).unwrap();
                assert_eq!(state.r(), position(0.0));
                assert!(
                    ((position(30.0) - position(-30.0)) / 60.0 - state.v()).norm() < 1e-7,
                    "{planet}, day {day}"
                );
            }
        }
    }
}
