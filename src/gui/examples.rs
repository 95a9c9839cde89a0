//! The built-in missions, read once.

use std::sync::LazyLock;

use crate::astro::YEAR_S;
use crate::astro::time::Epoch;
use crate::bodies::Planet;
use crate::formats::examples::{EXAMPLES, Example, Subject};
use crate::mission::{Arrival, Launch, Leg, Mission};

pub(super) fn examples_of(subject: Subject) -> impl Iterator<Item = &'static Mission> {
    static READ: LazyLock<Vec<Mission>> =
        LazyLock::new(|| EXAMPLES.iter().map(Example::mission).collect());
    let all = EXAMPLES.iter().zip(READ.iter());
    all.filter_map(move |(example, mission)| (example.subject == subject).then_some(mission))
}

/// Voyager 2's tour.
pub(super) fn first_example() -> Mission {
    EXAMPLES[0].mission()
}

/// From a parking orbit into one about Mars, in the window of late 2028. Both burns are then real ones.
pub(super) fn plain_transfer() -> Mission {
    let year = |year: f64| {
        let about = Epoch::from_tdb_s((year - 2000.0) * YEAR_S);
        about.date_text().parse().unwrap_or(about)
    };
    let mut mission = Mission::new(Planet::Earth.into(), year(2028.0), year(2030.0));
    mission.legs.push(Leg::to(Planet::Mars.into()));
    mission.launch.parking_altitude_km = Launch::customary_parking_km(&mission.launch.body);
    mission.arrival = Arrival::customary_at(mission.target());
    mission
}
