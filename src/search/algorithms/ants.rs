//! Ant colony optimisation: each variable is a layer of nodes, which an ant crosses once.
//!
//! A grid alone cannot place a date better than one node, so the layers close in on a settled trail.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::method::Method;
use crate::search::context::Context;
use crate::search::options::AntOptions;
use crate::search::population::{Member, Population};
use crate::search::roulette::Roulette;

/// The trail has settled when, on average, a layer's best node holds this share of its pheromone.
const SETTLED_SHARE: f64 = 0.5;
/// The share of the ants, best first, that lay pheromone.
const LAYING_SHARE: f64 = 0.25;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::search) struct Ants {
    options: AntOptions,
    trips: Population,
    best: Member,
    layers: Vec<Layer>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Layer {
    low: f64,
    width: f64,
    /// Adds up to one.
    pheromone: Vec<f64>,
}

impl Layer {
    fn new(middle: f64, width: f64, nodes: usize) -> Self {
        Self {
            low: (middle - width / 2.0).clamp(0.0, 1.0 - width),
            width,
            pheromone: vec![1.0 / nodes as f64; nodes],
        }
    }

    fn lay(&mut self, x: f64, amount: f64) {
        let nodes = self.pheromone.len();
        let node = ((x - self.low) / self.width * nodes as f64) as usize;
        self.pheromone[node.min(nodes - 1)] += amount;
    }
}

impl Ants {
    pub(super) fn new(options: AntOptions, trips: Population) -> Self {
        let layers = vec![Layer::new(0.5, 1.0, options.nodes); trips.dimension];
        Self {
            options,
            best: trips.member(trips.best()),
            trips,
            layers,
        }
    }

    /// The best trip so far and the best of this generation mark their nodes, by rank.
    fn lay_pheromone(&mut self) {
        let layers_count = (self.trips.len() as f64 * LAYING_SHARE).ceil() as usize;
        let ranking = self.trips.ranking();
        let trails: Vec<_> = [&self.best.point[..]]
            .into_iter()
            .chain(
                ranking[..layers_count]
                    .iter()
                    .map(|&ant| self.trips.row(ant)),
            )
            .collect();
        let total = (trails.len() * (trails.len() + 1) / 2) as f64;
        for (axis, layer) in self.layers.iter_mut().enumerate() {
            layer
                .pheromone
                .iter_mut()
                .for_each(|amount| *amount *= 1.0 - self.options.evaporation);
            for (rank, trail) in trails.iter().enumerate() {
                layer.lay(
                    trail[axis],
                    self.options.evaporation * (trails.len() - rank) as f64 / total,
                );
            }
        }
    }

    fn narrow_if_settled(&mut self) {
        let peaks: f64 = self
            .layers
            .iter()
            .map(|layer| layer.pheromone.iter().copied().fold(0.0, f64::max))
            .sum();
        if peaks >= SETTLED_SHARE * self.layers.len() as f64 && self.options.narrowing < 1.0 {
            for (layer, &middle) in self.layers.iter_mut().zip(&self.best.point) {
                *layer = Layer::new(
                    middle,
                    (layer.width * self.options.narrowing).max(1e-12),
                    self.options.nodes,
                );
            }
        }
    }
}

impl Method for Ants {
    fn step(&mut self, context: &mut Context<'_>) {
        self.lay_pheromone();
        self.narrow_if_settled();
        let AntOptions {
            nodes,
            pheromone_power,
            exploration,
            ..
        } = self.options;
        for (axis, layer) in self.layers.iter().enumerate() {
            let follow = Roulette(
                layer
                    .pheromone
                    .iter()
                    .map(|amount| amount.powf(pheromone_power))
                    .collect(),
            )
            .wheel();
            for trip in self.trips.rows_mut() {
                let node = if context.rng.random_bool(exploration) {
                    context.rng.random_range(0..nodes)
                } else {
                    follow(context.rng)
                };
                trip[axis] = (layer.low
                    + layer.width * (node as f64 + context.rng.random::<f64>()) / nodes as f64)
                    .min(1.0);
            }
        }
        context.evaluate(&mut self.trips);
        let best = self.trips.best();
        self.best
            .improve(self.trips.row(best), self.trips.scores[best]);
    }

    fn population(&self) -> &Population {
        &self.trips
    }

    fn admit(&mut self, migrant: &Member) -> bool {
        if self.best.improve(&migrant.point, migrant.score) {
            for (layer, &middle) in self.layers.iter_mut().zip(&migrant.point) {
                *layer = Layer::new(middle, layer.width, self.options.nodes);
            }
        }
        self.trips.replace_worst(migrant).is_some()
    }
}
