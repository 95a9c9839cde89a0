//! The frames of an animation of a search.

use std::sync::Arc;

use egui::Color32;

use crate::plot::{Figure, Ink, ink};
use crate::report::population::{self, Measure};
use crate::report::{member_paths, text};
use crate::study::Census;

/// How many frames a migrant takes to cross.
const CROSSING_FRAMES: u32 = 8;
/// How far a path's colour is from its island's, towards the background.
const FAINTNESS: f32 = 0.55;

/// The axes of the points, with what is behind them. Without any, the paths are filmed.
pub(super) type Subject = Option<([Measure; 2], Option<Figure>)>;

pub(super) fn faint(colour: Color32, background: Color32) -> Ink {
    let [red, green, blue, _] = colour.lerp_to_gamma(background, FAINTNESS).to_array();
    [red, green, blue]
}

pub(super) fn frames(censuses: &[Arc<Census>], subject: &Subject) -> Vec<Figure> {
    let on_paper: [Ink; 8] = std::array::from_fn(|island| {
        let [red, green, blue] = ink::series(island);
        faint(Color32::from_rgb(red, green, blue), Color32::WHITE)
    });
    let mut rounds = censuses.first().map_or(0, |first| first.snapshot.rounds);
    let mut since_barrier = u32::MAX;
    let frame = |census: &Arc<Census>| {
        since_barrier = match std::mem::replace(&mut rounds, census.snapshot.rounds) == rounds {
            true => since_barrier.saturating_add(1),
            false => 0,
        };
        let crossed = f64::from(since_barrier) / f64::from(CROSSING_FRAMES);
        let figure = match subject {
            Some((axes, backdrop)) => {
                // Its bounds may be narrower than those of the last, and its variables fewer.
                let own = Measure::all(census);
                let like = |axis: &Measure| own.iter().find(|own| own.label() == axis.label());
                let own = [like(&axes[0])?.clone(), like(&axes[1])?.clone()];
                let crossed = Some(crossed).filter(|share| *share <= 1.0);
                population::points(census, &own, backdrop.as_ref(), crossed)
            }
            None => member_paths::paths(census, &on_paper).figure,
        };
        let generation = text::grouped(census.snapshot.generation as f64);
        Some(Figure {
            title: format!("generation {generation}"),
            ..figure
        })
    };
    censuses.iter().filter_map(frame).collect()
}
