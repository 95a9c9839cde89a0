//! A plot as it was drawn on this frame: where its values lie on the screen, and what the mouse does there.

use egui::{PointerButton, Pos2, Rect, Response};
use egui_plot::{PlotPoint, PlotTransform};

pub(crate) struct Drawn {
    pub(crate) response: Response,
    pub(super) transform: PlotTransform,
}

impl Drawn {
    pub(crate) fn frame(&self) -> Rect {
        *self.transform.frame()
    }

    pub(crate) fn screen(&self, at: [f64; 2]) -> Pos2 {
        self.transform.position_from_point(&at.into())
    }

    /// What is in sight, across and up.
    pub(crate) fn ranges(&self) -> [[f64; 2]; 2] {
        let bounds = self.transform.bounds();
        [0, 1].map(|side| [bounds.min()[side], bounds.max()[side]])
    }

    pub(crate) fn hovered_place(&self) -> Option<[f64; 2]> {
        let PlotPoint { x, y } = self
            .transform
            .value_from_position(self.response.hover_pos()?);
        Some([x, y])
    }

    /// The x under the pointer, if the user clicked.
    pub(super) fn clicked_x(&self) -> Option<f64> {
        let pointer = self
            .response
            .interact_pointer_pos()
            .filter(|_| self.response.clicked())?;
        Some(self.transform.value_from_position(pointer).x)
    }

    pub(crate) fn is_plainly_dragged(&self) -> bool {
        self.response.dragged_by(PointerButton::Primary)
            && !self.response.ctx.input(|input| input.modifiers.shift)
    }
}
