//! The checks of the archipelago and of a sequence search.

use super::{Check, DAYS, REVS};
use crate::search::{MAX_ISLANDS, MAX_MIGRATIONS, Topology};

/// More than any mission has flown.
pub(crate) const MAX_SEQUENCE_FLYBYS: usize = 12;

impl Check<'_> {
    pub(super) fn search(&mut self) {
        let search = &self.mission.search;
        let islands = search.islands.len();
        self.count("search.islands", islands, 1..=MAX_ISLANDS);
        let migrations = search.migrations.unwrap_or(0);
        self.at_most("search.migrations", migrations, MAX_MIGRATIONS);
        for (index, island) in search.islands.iter().enumerate().take(MAX_ISLANDS) {
            let (mut island, path) = (island.clone(), format!("search.islands[{index}]"));
            self.settings(&path, &island.population_settings());
            self.settings(&path, &island.migration_settings());
            self.settings(&format!("{path}.algorithm"), &island.algorithm.settings());
            let (x, y) = island.position.unwrap_or_default();
            self.within(format_args!("{path}.position"), f64::from(x), 0.0..=1.0);
            self.within(format_args!("{path}.position"), f64::from(y), 0.0..=1.0);
        }
        if let Topology::Links(links) = &search.topology {
            let numbers = 1..=islands;
            if let Some((from, to)) = links
                .iter()
                .find(|(from, to)| !numbers.contains(from) || !numbers.contains(to))
            {
                self.refuse(
                    "search.topology",
                    format!("links ({from}, {to}); the islands are numbered from 1 to {islands}"),
                );
            }
        }
    }

    pub(super) fn sequences(&mut self) {
        let sequences = &self.mission.sequences;
        self.count(
            "sequences.via",
            sequences.via.as_ref().map_or(0, Vec::len),
            0..=10,
        );
        let is_about_sun = self.mission.centre().is_sun();
        for (index, body) in sequences.via.iter().flatten().enumerate() {
            if let Some(moon) = body.satellite().filter(|_| is_about_sun) {
                let planet = moon.planet();
                self.refuse(
                    format_args!("sequences.via[{index}]"),
                    format!("is {moon}, a moon of {planet}, but this flight goes round the Sun; write {planet} instead"),
                );
            }
        }
        let flybys = sequences.max_flybys;
        self.at_most("sequences.max_flybys", flybys, MAX_SEQUENCE_FLYBYS);
        self.bounds("sequences.leg_days", sequences.leg_days, DAYS);
        self.within(
            "sequences.max_revs",
            sequences.max_revs.map(f64::from),
            REVS,
        );
        let inner_revs = f64::from(sequences.inner_revs);
        self.within("sequences.inner_revs", inner_revs, REVS);
        self.at_most("sequences.refine", sequences.refine, 100);
    }
}
