//! Results on standard output, and progress on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::Failure;
use super::signals;
use crate::formats::text::one_line;
use crate::study::{Progress, Stage};

const BAR_STEPS: u64 = 1000;

/// A reader that has seen enough, such as `head`, is no failure.
pub(super) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output
        .write_all(bytes.as_ref())
        .and_then(|()| output.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Other(format!(
            "the output cannot be written: {error}"
        ))),
        _ => Ok(()),
    }
}

/// A line on standard error. If that is closed there is nobody left to tell.
pub(super) fn note(line: impl Display) {
    writeln!(io::stderr(), "{}", one_line(&line.to_string())).ok();
}

/// A progress bar, drawn only on a terminal and cleared when dropped.
///
/// From the first one on, a signal stops the study and keeps its best.
pub(super) struct Meter(ProgressBar);

impl Meter {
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

    pub(super) fn note(&self, line: impl Display) {
        self.0.suspend(|| note(line));
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
