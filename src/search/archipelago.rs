//! The set-up of a search: its islands, how they are linked, and how long it goes on.

use serde::{Deserialize, Serialize};

use super::options::{
    Algorithm, AnnealingOptions, AntOptions, BaseVector, CompassOptions, DifferentialOptions,
    GeneticOptions, Mating, ParentSelection, Scaling, Survivors, SwarmOptions,
};
use super::setting::{Setting, Value, choice};
use super::topology::Topology;

/// The most that a mission may ask for.
pub(crate) const MAX_ISLANDS: usize = 64;
/// The most that a mission may ask for.
pub(crate) const MAX_MIGRATIONS: usize = 1_000_000;
/// Of one island.
const MAX_MEMBERS: usize = 2000;

/// How hard a search tries before it stops by itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Effort {
    /// A first look.
    Quick,
    /// Enough for the optimum of most missions.
    #[default]
    Normal,
    /// For many deep-space burns or very wide bounds.
    Thorough,
}

impl Effort {
    pub(crate) const ALL: [Self; 3] = [Self::Quick, Self::Normal, Self::Thorough];

    /// Its budget against the normal one.
    pub(crate) fn factor(self) -> f64 {
        match self {
            Self::Quick => 0.125,
            Self::Normal => 1.0,
            Self::Thorough => 8.0,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Normal => "normal",
            Self::Thorough => "thorough",
        }
    }
}

choice! {
    /// Which members an island offers to its neighbours.
    Selection {
        Best = "The best",
        Random = "Random",
        Threshold = "Under a cost",
        RankWeighted = "Weighted by rank",
        CostWeighted = "Weighted by cost",
    }
}

choice! {
    /// Which of the offered members an island admits. They replace its worst.
    Replacement {
        Best = "The best",
        All = "All",
        Random = "Random",
        ThresholdCost = "Under a cost",
        ThresholdShare = "The best share",
    }
}

choice! {
    /// What happens between rounds.
    Exchange {
        /// Copies of members travel along the topology.
        Migrate = "Migrate along the links",
        /// All members are pooled, shuffled and dealt out again, as in GODLIKE.
        PoolAndDeal = "Pool, shuffle and deal",
    }
}

/// One population with its own algorithm and migration policies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Island {
    pub(crate) algorithm: Algorithm,
    pub(crate) members: usize,
    /// Generations between two migrations.
    pub(crate) generations: usize,
    pub(crate) restart: bool,
    pub(crate) selection: Selection,
    pub(crate) emigrants: usize,
    pub(crate) selection_cost: f64,
    pub(crate) replacement: Replacement,
    pub(crate) immigrants: usize,
    pub(crate) replacement_cost: f64,
    pub(crate) replacement_share: f64,
    /// Where the window draws it, from 0 to 1 each way; by default the topology decides.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) position: Option<(f32, f32)>,
}

impl Default for Island {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Explorer,
            members: 32,
            generations: 200,
            restart: true,
            selection: Selection::Best,
            emigrants: 1,
            selection_cost: 1000.0,
            replacement: Replacement::Best,
            immigrants: 1,
            replacement_cost: 1000.0,
            replacement_share: 0.5,
            position: None,
        }
    }
}

impl Island {
    pub(crate) fn running(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            ..Self::default()
        }
    }

    /// The settings that every algorithm has.
    pub(crate) fn population_settings(&mut self) -> Vec<Setting<'_>> {
        let explores = self.algorithm == Algorithm::Explorer;
        vec![
            Setting::new("members", "Members", "Candidates evaluated together in each generation. Multiples of 16 waste no SIMD lanes.", Value::Count(&mut self.members, 4..=MAX_MEMBERS)),
            Setting::new("generations", "Generations", "Generations between one migration and the next.", Value::Count(&mut self.generations, 1..=100_000)),
            Setting::new("restart", "Restart when converged", "File the best point in the shared archive and begin again, instead of idling in one basin.", Value::Switch(&mut self.restart)).only_if(!explores),
        ]
    }

    pub(crate) fn migration_settings(&mut self) -> Vec<Setting<'_>> {
        let (selection, replacement) = (self.selection, self.replacement);
        let costs = -1e12..=1e12;
        vec![
            Setting::new(
                "selection",
                "Who leaves",
                "Which members are offered to the linked islands. They stay at home too.",
                Value::Choice(&mut self.selection),
            ),
            Setting::new(
                "emigrants",
                "Emigrants",
                "The most members offered at each migration.",
                Value::Count(&mut self.emigrants, 0..=MAX_MEMBERS),
            ),
            Setting::new(
                "selection_cost",
                "Leave under cost",
                "Only members that cost no more than this are offered.",
                Value::Real(&mut self.selection_cost, costs.clone()),
            )
            .only_if(selection == Selection::Threshold),
            Setting::new(
                "replacement",
                "Who is admitted",
                "Which of the offered members take the places of this island's worst.",
                Value::Choice(&mut self.replacement),
            ),
            Setting::new(
                "immigrants",
                "Immigrants",
                "The most members admitted at each migration.",
                Value::Count(&mut self.immigrants, 0..=MAX_MEMBERS),
            )
            .only_if(matches!(
                replacement,
                Replacement::Best | Replacement::Random
            )),
            Setting::new(
                "replacement_cost",
                "Admit under cost",
                "Only members that cost no more than this are admitted.",
                Value::Real(&mut self.replacement_cost, costs),
            )
            .only_if(replacement == Replacement::ThresholdCost),
            Setting::new(
                "replacement_share",
                "Share admitted",
                "This share of the offers is admitted, best first.",
                Value::Real(&mut self.replacement_share, 0.0..=1.0),
            )
            .only_if(replacement == Replacement::ThresholdShare),
        ]
    }
}

/// The whole set-up of a search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Archipelago {
    pub(crate) effort: Effort,
    /// Stop after this many migrations. By default the effort decides when to stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) migrations: Option<usize>,
    pub(crate) topology: Topology,
    pub(crate) exchange: Exchange,
    /// Whether CMA-ES polishes the best point at the end.
    pub(crate) polish: bool,
    #[serde(skip_serializing_if = "are_default_islands")]
    pub(crate) islands: Vec<Island>,
}

fn default_islands() -> Vec<Island> {
    vec![Island::default(); 8]
}

fn are_default_islands(islands: &[Island]) -> bool {
    islands == default_islands()
}

impl Default for Archipelago {
    fn default() -> Self {
        Self {
            effort: Effort::Normal,
            migrations: None,
            topology: Topology::OneWayRing,
            exchange: Exchange::Migrate,
            polish: true,
            islands: default_islands(),
        }
    }
}

choice! {
    /// A ready-made archipelago.
    Preset {
        Default = "Default",
        /// One island for each of STOpS's five algorithms.
        Classic = "Five classic algorithms",
        /// The set-up of Woods (2018) for Cassini.
        StopsCassini = "STOpS (Cassini set-up)",
        /// Oldenhuis (2010), chapter 7.
        Godlike = "GODLIKE",
        /// Wagner (2014), chapter 4.
        Hybrid = "Hybrid GA",
    }
}

impl Preset {
    pub(crate) fn archipelago(self) -> Archipelago {
        match self {
            Self::Default => Archipelago::default(),
            Self::Classic => classic(),
            Self::StopsCassini => stops_cassini(),
            Self::Godlike => godlike(),
            Self::Hybrid => hybrid(),
        }
    }
}

fn classic() -> Archipelago {
    let algorithms = [
        Algorithm::Genetic(GeneticOptions::default()),
        Algorithm::DifferentialEvolution(DifferentialOptions::default()),
        Algorithm::ParticleSwarm(SwarmOptions::default()),
        Algorithm::AntColony(AntOptions::default()),
        Algorithm::LocalSearch(CompassOptions::default()),
    ];
    let islands = algorithms.map(|algorithm| Island {
        members: 64,
        ..Island::running(algorithm)
    });
    Archipelago {
        topology: Topology::Chain,
        islands: islands.to_vec(),
        ..Archipelago::default()
    }
}

fn stops_cassini() -> Archipelago {
    let genetic = Algorithm::Genetic(GeneticOptions {
        selection: ParentSelection::Natural,
        keep: 80,
        mating: Mating::RandomPoints,
        crossover: 0.7,
        crossover_points: 15,
        mutation: 0.1,
        ..GeneticOptions::default()
    });
    let differential = Algorithm::DifferentialEvolution(DifferentialOptions {
        base: BaseVector::Blend,
        scaling: Scaling::Constant,
        scale: 0.4,
        crossover: 0.8,
        survivors: Survivors::Natural,
        ..DifferentialOptions::default()
    });
    let islands = [genetic, differential].map(|algorithm| Island {
        members: 200,
        generations: 30,
        restart: false,
        emigrants: 10,
        immigrants: 10,
        ..Island::running(algorithm)
    });
    Archipelago {
        migrations: Some(1),
        topology: Topology::FullyConnected,
        polish: false,
        islands: islands.to_vec(),
        ..Archipelago::default()
    }
}

fn godlike() -> Archipelago {
    let algorithms = [
        Algorithm::Genetic(GeneticOptions {
            tournament_size: 2,
            mating: Mating::RandomPoints,
            crossover: 0.95,
            crossover_points: 1,
            mutation: 0.2,
            ..GeneticOptions::default()
        }),
        Algorithm::DifferentialEvolution(DifferentialOptions {
            scale: 0.0,
            max_scale: 1.0,
            crossover: 1.0,
            ..DifferentialOptions::default()
        }),
        Algorithm::ParticleSwarm(SwarmOptions {
            inertia: 0.4,
            own_attraction: 0.7,
            social_attraction: 3.0,
            informants: 10,
            max_speed: 0.5,
        }),
        Algorithm::Annealing(AnnealingOptions {
            steps_per_cooling: 1,
            ..AnnealingOptions::default()
        }),
    ];
    // Four turns of about 62 generations make the 250 of one GODLIKE round.
    let islands = algorithms.map(|algorithm| Island {
        members: 96,
        generations: 62,
        ..Island::running(algorithm)
    });
    Archipelago {
        topology: Topology::FullyConnected,
        exchange: Exchange::PoolAndDeal,
        islands: islands.to_vec(),
        ..Archipelago::default()
    }
}

fn hybrid() -> Archipelago {
    let algorithm = Algorithm::Genetic(GeneticOptions {
        tournament_size: 2,
        elites: 2,
        mating: Mating::Uniform,
        crossover: 0.9,
        mutation: 0.05,
        polish_steps: 150,
        ..GeneticOptions::default()
    });
    let island = Island {
        members: 34,
        generations: 2,
        ..Island::running(algorithm)
    };
    Archipelago {
        topology: Topology::Unconnected,
        islands: vec![island; 4],
        ..Archipelago::default()
    }
}
