//! The archipelagos that a comparison sets against one another.

use std::mem::discriminant;

use crate::search::{Algorithm, Archipelago, Choice, Island, Preset, Topology};

/// Between two migrations on the test bed, as in Woods (2018). The default of 200 would leave
/// a trial too few migrations for a topology to matter.
const BED_GENERATIONS: usize = 30;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Comparison {
    #[default]
    Algorithms,
    OtherAlgorithms,
    Topologies,
    Presets,
}

pub(super) struct Contender {
    pub(super) name: &'static str,
    pub(super) archipelago: Archipelago,
}

impl Comparison {
    pub(crate) const ALL: [Self; 4] = [
        Self::Algorithms,
        Self::OtherAlgorithms,
        Self::Topologies,
        Self::Presets,
    ];

    /// Its name on the command line.
    pub(crate) fn name(self) -> &'static str {
        ["algorithms", "other-algorithms", "topologies", "presets"][self as usize]
    }

    pub(crate) fn label(self) -> &'static str {
        [
            "STOpS's algorithms",
            "Other algorithms",
            "Topologies",
            "Presets",
        ][self as usize]
    }

    pub(super) fn contenders(self, own: &Archipelago) -> Vec<Contender> {
        let classic = Preset::Classic.archipelago().islands;
        let classic = Vec::from_iter(classic.into_iter().map(|island| island.algorithm));
        let is_built = own.islands != Archipelago::default().islands;
        let bed = if is_built {
            own.clone()
        } else {
            test_bed(&classic)
        };
        let contender = |name, archipelago| Contender { name, archipelago };
        let alone = |algorithm: &Algorithm| {
            contender(
                algorithm.name(),
                running(&bed, std::slice::from_ref(algorithm)),
            )
        };
        let preset = |preset: &Preset| contender(preset.label(), preset.archipelago());
        let mission = contender("The mission's own", own.clone());
        match self {
            Self::Algorithms => (classic.iter().map(alone))
                .chain([contender("The five mixed", running(&bed, &classic))])
                .chain([preset(&Preset::StopsCassini), mission])
                .collect(),
            Self::OtherAlgorithms => (Algorithm::all().iter())
                .filter(|algorithm| !classic.contains(algorithm))
                .map(alone)
                .chain([mission])
                .collect(),
            Self::Topologies => {
                let custom =
                    Some(bed.topology.clone()).filter(|own| !Topology::PRESETS.contains(own));
                let linked = |topology: Topology| {
                    let archipelago = Archipelago {
                        topology,
                        exchange: Archipelago::default().exchange,
                        ..bed.clone()
                    };
                    contender(archipelago.topology.name(), archipelago)
                };
                Topology::PRESETS
                    .into_iter()
                    .chain(custom)
                    .map(linked)
                    .collect()
            }
            Self::Presets => (Preset::ALL.iter().map(preset))
                .chain(is_built.then_some(mission))
                .collect(),
        }
    }
}

/// For a mission that has not built its own islands. They do not restart, as STOpS's do not: the
/// shared archive would guide them, and hide what the algorithm or the topology does.
fn test_bed(algorithms: &[Algorithm]) -> Archipelago {
    let mut bed = Archipelago::default();
    for (island, algorithm) in bed.islands.iter_mut().zip(algorithms.iter().cycle()) {
        *island = Island {
            generations: BED_GENERATIONS,
            restart: false,
            ..Island::running(algorithm.clone())
        };
    }
    bed
}

/// The bed with these algorithms in turn. One that the bed already runs keeps the options that it has there.
fn running(bed: &Archipelago, algorithms: &[Algorithm]) -> Archipelago {
    let mut archipelago = bed.clone();
    for (island, algorithm) in archipelago
        .islands
        .iter_mut()
        .zip(algorithms.iter().cycle())
    {
        let mut tuned = bed.islands.iter().map(|island| &island.algorithm);
        let tuned = tuned.find(|tuned| discriminant(*tuned) == discriminant(algorithm));
        island.algorithm = tuned.unwrap_or(algorithm).clone();
    }
    archipelago
}
