//! The algorithms at work. Each makes a generation, has it scored as one batch, and learns from it.

mod annealing;
mod ants;
mod cma;
mod compass;
mod de_phase;
mod differential;
mod explorer;
mod genetic;
mod hopping;
mod method;
mod self_adaptive;
mod simplex;
mod swarm;

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::options::Algorithm;
use super::population::Population;
pub(super) use cma::{Cma, LEAST_PENALTY};
pub(super) use method::Method;

macro_rules! running {
    ($($variant:ident($type:ty),)+) => {
        /// The state of any algorithm, in a form that a checkpoint can hold.
        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub(super) enum Running {
            $($variant(Box<$type>),)+
        }

        impl Running {
            pub(super) fn method(&self) -> &dyn Method {
                match self {
                    $(Self::$variant(method) => &**method,)+
                }
            }

            pub(super) fn method_mut(&mut self) -> &mut dyn Method {
                match self {
                    $(Self::$variant(method) => &mut **method,)+
                }
            }
        }
    };
}

running! {
    Explorer(explorer::Explorer),
    Genetic(genetic::Genetic),
    Differential(differential::Differential),
    Swarm(swarm::Swarm),
    Ants(ants::Ants),
    Compass(compass::Compass),
    SelfAdaptive(self_adaptive::SelfAdaptive),
    Cma(cma::Cma),
    Annealing(annealing::Annealing),
    Hopping(hopping::Hopping),
    Simplex(simplex::MultiStart),
}

impl Running {
    /// Begins from a scored population. `to_beat` is the merit of the best basin known.
    pub(super) fn new(
        algorithm: &Algorithm,
        first: Population,
        to_beat: f64,
        context: &mut Context<'_>,
    ) -> Self {
        match algorithm.clone() {
            Algorithm::Explorer => {
                Self::Explorer(explorer::Explorer::new(first, to_beat, context).into())
            }
            Algorithm::Genetic(options) => {
                Self::Genetic(genetic::Genetic::new(options, first).into())
            }
            Algorithm::DifferentialEvolution(options) => {
                Self::Differential(differential::Differential::new(options, first).into())
            }
            Algorithm::ParticleSwarm(options) => {
                Self::Swarm(swarm::Swarm::new(options, first).into())
            }
            Algorithm::AntColony(options) => Self::Ants(ants::Ants::new(options, first).into()),
            Algorithm::LocalSearch(options) => {
                Self::Compass(compass::Compass::new(options, first).into())
            }
            Algorithm::SelfAdaptiveDe(options) => {
                Self::SelfAdaptive(self_adaptive::SelfAdaptive::new(options, first).into())
            }
            Algorithm::CmaEs(options) => {
                let centre = first.row(first.best());
                Self::Cma(Cma::isotropic(centre, options.initial_spread, first.len()).into())
            }
            Algorithm::Annealing(options) => {
                Self::Annealing(annealing::Annealing::new(options, first).into())
            }
            Algorithm::BasinHopping(options) => {
                Self::Hopping(hopping::Hopping::new(options, &first).into())
            }
            Algorithm::NelderMead(options) => {
                Self::Simplex(simplex::MultiStart::new(options, first, context).into())
            }
        }
    }
}
