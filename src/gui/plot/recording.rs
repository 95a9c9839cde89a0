//! Records a plot for an animation, by stepping the clock once on each frame.

use crate::gui::command::{Command, Picture};
use crate::gui::state::Workspace;
use crate::plot::{FRAMES, Figure};
use crate::report::text;

/// How long a GIF plays.
const ANIMATION_S: f64 = 10.0;

pub(super) struct Recording {
    span_s: (f64, f64),
    frames: Vec<Figure>,
}

impl Recording {
    /// Of what the clock would play in the animation's time, around where it stands.
    pub(super) fn start(workspace: &mut Workspace) -> Self {
        let span_s = workspace
            .clock
            .span_played_in(ANIMATION_S, workspace.span_s());
        workspace.clock.playing = false;
        workspace.clock.set(span_s.0);
        Self {
            span_s,
            frames: Vec::new(),
        }
    }

    /// Keeps a frame and moves the clock on. After the last, asks where to save them.
    pub(super) fn add(mut self, figure: Figure, workspace: &mut Workspace) -> Option<Self> {
        self.frames.push(Figure {
            title: text::date(workspace.now_s()),
            ..figure
        });
        if self.frames.len() == FRAMES {
            workspace.send(Command::ExportFigures(self.frames, Picture::Gif));
            return None;
        }
        let share = self.frames.len() as f64 / (FRAMES - 1) as f64;
        workspace
            .clock
            .set(egui::lerp(self.span_s.0..=self.span_s.1, share));
        Some(self)
    }
}
