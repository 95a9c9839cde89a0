//! The progress bar, on standard error.

use std::fmt::Display;
use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressStyle};

use super::signals;
use super::stderr::note;
use crate::study::tours::TourProgress;
use crate::study::{Progress, Stage};

const BAR_STEPS: u64 = 1000;

/// A progress bar, drawn only on a terminal and cleared when dropped.
///
/// From the first one on, a signal stops the study and keeps its best.
pub(super) struct Bar(ProgressBar);

impl Bar {
    pub(super) fn start() -> Self {
        signals::catch();
        let style = ProgressStyle::with_template("{bar:24.cyan/blue} {elapsed:>3}  {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::new(BAR_STEPS).with_style(style.progress_chars("━╸─")))
    }

    pub(super) fn show(&self, fraction: f64, message: String) -> ControlFlow<()> {
        self.0.set_position((fraction * BAR_STEPS as f64) as u64);
        self.0.set_message(message);
        if signals::is_stop_asked() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    pub(super) fn show_search(&self, progress: &Progress) -> ControlFlow<()> {
        let work = match progress.stage {
            Stage::Refining {
                position_gap_km, ..
            } => format!("largest gap {position_gap_km:.1e} km"),
            _ => format!("{:.2} M evaluations", progress.evaluations as f64 / 1e6),
        };
        let best = progress.best.as_ref().map_or(String::new(), |best| {
            format!(
                ", best {:.4}{}",
                best.cost,
                if best.is_feasible() {
                    ""
                } else {
                    " (infeasible)"
                }
            )
        });
        self.show(
            progress.fraction,
            format!("{}, {work}{best}", progress.stage.label()),
        )
    }

    pub(super) fn show_tours(&self, progress: &TourProgress) -> ControlFlow<()> {
        let best =
            (progress.tours.first()).map(|best| format!(", best {:.4}", best.itinerary.cost));
        let message = format!(
            "tours found: {}{}",
            progress.tours.len(),
            best.unwrap_or_default()
        );
        self.show(progress.fraction, message)
    }

    pub(super) fn note(&self, line: impl Display) {
        self.0.suspend(|| note(line));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
