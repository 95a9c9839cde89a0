//! Missions that flew: their published facts, and paths rebuilt from those by the continuous solver.

mod compare;
mod design;
mod passes;
mod rebuild;
#[cfg(test)]
mod tests;
mod track;

use std::sync::{LazyLock, OnceLock};

use ron::extensions::Extensions;
use serde::Deserialize;

use crate::analysis::path;
use crate::astro::time::Epoch;
use crate::bodies::{Body, Ephemeris, names};
use crate::itinerary::{Itinerary, SampledPath};
use crate::mission::{Arrival, Stay};
use crate::trajectory::continuous::Side;
pub(crate) use compare::{Comparison, ComparisonRow, compare, separation};
pub use rebuild::rebuild_flown;
pub(crate) use track::{TrackComparison, compare_track};

/// To be shown wherever one of these paths is.
pub(crate) const LABEL: &str = "Reconstruction from published dates, not tracking data";

/// In the order of their launches.
const FACTS: [&str; 13] = [
    include_str!("../../../assets/flown/apollo-8.ron"),
    include_str!("../../../assets/flown/pioneer-10.ron"),
    include_str!("../../../assets/flown/pioneer-11.ron"),
    include_str!("../../../assets/flown/mariner-10.ron"),
    include_str!("../../../assets/flown/voyager-2.ron"),
    include_str!("../../../assets/flown/voyager-1.ron"),
    include_str!("../../../assets/flown/galileo.ron"),
    include_str!("../../../assets/flown/cassini.ron"),
    include_str!("../../../assets/flown/new-horizons.ron"),
    include_str!("../../../assets/flown/juno.ron"),
    include_str!("../../../assets/flown/curiosity.ron"),
    include_str!("../../../assets/flown/parker-solar-probe.ron"),
    include_str!("../../../assets/flown/artemis-2.ron"),
];

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FlownMission {
    pub name: String,
    pub summary: String,
    /// From lift-off, or the injection towards the Moon, to the last encounter.
    pub encounters: Vec<FlownEncounter>,
    /// The burns between encounters that shaped the path.
    #[serde(default)]
    pub burns: Vec<FlownBurn>,
    /// In km²/s².
    #[serde(default)]
    pub launch_c3: Option<f64>,
    /// What a flight to the Moon left from.
    #[serde(default)]
    parking: Option<ParkingOrbit>,
    arrival: Arrival,
    #[serde(default)]
    side: Side,
    pub sources: Vec<String>,
    #[serde(skip)]
    itinerary: OnceLock<Itinerary>,
    #[serde(skip)]
    path: OnceLock<SampledPath>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FlownEncounter {
    pub body: Body,
    pub at: Epoch,
    /// From the body's centre.
    #[serde(default)]
    pub periapsis_km: Option<f64>,
    /// Whole ones about the Sun, on the way here.
    #[serde(default)]
    revolutions: Option<u32>,
    /// The orbit in which it waited for this time, since the encounter before.
    #[serde(default)]
    stay: Option<Stay>,
    /// Between Earth and the Moon: a time on the way here, and the position then, in km from Earth in the
    /// equator of J2000.
    #[serde(default)]
    by_way_of: Option<(Epoch, [f64; 3])>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct ParkingOrbit {
    altitude_km: f64,
    #[serde(default)]
    eccentricity: f64,
    inclination_deg: f64,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FlownBurn {
    pub at: Epoch,
    #[serde(default)]
    pub dv_km_s: Option<f64>,
    /// Its direction in the ecliptic frame, for a burn that the encounters alone would not call for.
    #[serde(default)]
    towards: Option<[f64; 3]>,
}

/// A name that belongs to no flown mission.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown flown mission {name:?}; {}", names::suggestion(name, all().iter().map(|flown| flown.name.as_str())))]
pub(crate) struct UnknownFlown {
    name: String,
}

pub(crate) fn all() -> &'static [FlownMission] {
    static ALL: LazyLock<[FlownMission; FACTS.len()]> = LazyLock::new(|| {
        let ron = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        FACTS.map(|text| {
            ron.from_str(text)
                .expect("the built-in facts are read by a test")
        })
    });
    &*ALL
}

/// Case, spaces and hyphens do not matter, `parker` will do for Parker Solar Probe, and `artemis2` for Artemis II.
pub(crate) fn find(name: &str) -> Result<&'static FlownMission, UnknownFlown> {
    let key = |name: &str| {
        name.to_lowercase()
            .replace([' ', '-', '_'], "")
            .replace("ii", "2")
    };
    all()
        .iter()
        .find(|flown| key(&flown.name) == key(name) || key(&flown.name) == key(name) + "solarprobe")
        .ok_or_else(|| UnknownFlown {
            name: name.chars().take(60).collect(),
        })
}

impl FlownMission {
    /// The reconstruction, priced by [`Self::mission`]. The first call takes some milliseconds.
    pub(crate) fn itinerary(&self) -> &Itinerary {
        self.itinerary.get_or_init(|| {
            self.solved()
                .expect("the built-in solutions are flown by a test")
        })
    }

    pub(crate) fn path(&self) -> &SampledPath {
        let fly = || path(&self.mission(), &Ephemeris::default(), self.itinerary());
        self.path
            .get_or_init(|| fly().expect("the built-in solutions are flown by a test"))
    }
}
