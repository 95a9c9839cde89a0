//! Particle swarm optimisation with random informants. Particles bounce off the bounds.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::method::{Method, reflected};
use crate::search::context::Context;
use crate::search::options::SwarmOptions;
use crate::search::population::{Member, Population};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct Swarm {
    options: SwarmOptions,
    particles: Population,
    velocities: Vec<f64>,
    /// The best point that each particle has seen.
    memories: Population,
}

impl Swarm {
    pub(super) fn new(options: SwarmOptions, particles: Population) -> Self {
        Self {
            options,
            velocities: vec![0.0; particles.points.len()],
            memories: particles.clone(),
            particles,
        }
    }
}

impl Method for Swarm {
    fn step(&mut self, context: &mut Context<'_>) {
        let Self {
            options,
            particles,
            velocities,
            memories,
        } = self;
        let velocities = velocities.chunks_exact_mut(memories.dimension);
        for (index, (position, velocity)) in particles.rows_mut().zip(velocities).enumerate() {
            let informants = (0..options.informants.min(memories.len()))
                .map(|_| context.rng.random_range(0..memories.len()));
            let leader = informants
                .min_by(|&a, &b| memories.scores[a].rank(memories.scores[b]))
                .unwrap_or(index);
            let (own, heard) = (memories.row(index), memories.row(leader));
            for (axis, (x, speed)) in position.iter_mut().zip(velocity).enumerate() {
                let pull = options.own_attraction * context.rng.random::<f64>() * (own[axis] - *x)
                    + options.social_attraction * context.rng.random::<f64>() * (heard[axis] - *x);
                *speed =
                    (options.inertia * *speed + pull).clamp(-options.max_speed, options.max_speed);
                let moved = *x + *speed;
                *x = reflected(moved);
                *speed *= if *x == moved { 1.0 } else { -1.0 };
            }
        }
        context.evaluate(particles);
        memories.keep_better(particles);
    }

    fn population(&self) -> &Population {
        &self.memories
    }

    fn admit(&mut self, migrant: &Member) -> bool {
        let place = self.memories.replace_worst(migrant);
        place
            .inspect(|&place| self.particles.set(place, &migrant.point, migrant.score))
            .is_some()
    }
}
