//! A plot as it was drawn on this frame: where its values lie on the screen, and what the mouse does there.

use egui::{PointerButton, Pos2, Rect, Response, pos2};

use crate::plot::{Area, Arrangement, Projection, Xy};

pub(crate) struct Drawn {
    pub(crate) response: Response,
    pub(super) arrangement: Arrangement,
}

/// The scale of the whole plot, or of its inset. It holds beyond their edges too, so a drag can
/// keep the one in which it began.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lens(Projection);

impl Lens {
    pub(crate) fn frame(&self) -> Rect {
        rect(self.0.frame)
    }

    pub(crate) fn screen(&self, at: [f64; 2]) -> Pos2 {
        position(self.0.place(at))
    }

    pub(crate) fn value(&self, on_screen: Pos2) -> [f64; 2] {
        self.0.value(xy(on_screen))
    }
}

impl Drawn {
    pub(crate) fn frame(&self) -> Rect {
        rect(self.arrangement.whole.frame)
    }

    /// In the whole plot, whether or not it is in sight.
    pub(crate) fn screen(&self, at: [f64; 2]) -> Pos2 {
        Lens(self.arrangement.whole).screen(at)
    }

    /// The inset's where there is one, and elsewhere the whole plot's.
    pub(crate) fn lens_at(&self, on_screen: Pos2) -> Lens {
        let Arrangement { whole, inset } = self.arrangement;
        let inset = inset.map(Lens);
        (inset.filter(|inset| inset.frame().contains(on_screen))).unwrap_or(Lens(whole))
    }

    /// The values under a place on the screen, be it in the inset.
    pub(crate) fn value_at(&self, on_screen: Pos2) -> [f64; 2] {
        self.lens_at(on_screen).value(on_screen)
    }

    /// Each place where these values can be seen: in the inset, and then in the whole plot.
    pub(crate) fn places(&self, at: [f64; 2]) -> impl Iterator<Item = Pos2> {
        let Arrangement { whole, inset } = self.arrangement;
        (inset.into_iter().chain([whole]).map(Lens)).filter_map(move |lens| {
            let place = lens.screen(at);
            (lens.frame().contains(place) && self.lens_at(place) == lens).then_some(place)
        })
    }

    /// What is in sight, across and up.
    pub(crate) fn ranges(&self) -> [[f64; 2]; 2] {
        self.arrangement.whole.ranges
    }

    pub(crate) fn hovered_place(&self) -> Option<[f64; 2]> {
        Some(self.value_at(self.response.hover_pos()?))
    }

    /// The x under the pointer, if the user clicked.
    pub(super) fn clicked_x(&self) -> Option<f64> {
        let pointer = self
            .response
            .interact_pointer_pos()
            .filter(|_| self.response.clicked())?;
        Some(self.value_at(pointer)[0])
    }

    pub(crate) fn is_plainly_dragged(&self) -> bool {
        self.response.dragged_by(PointerButton::Primary)
            && !self.response.ctx.input(|input| input.modifiers.shift)
    }
}

pub(super) fn position([x, y]: Xy) -> Pos2 {
    pos2(x as f32, y as f32)
}

pub(super) fn xy(position: Pos2) -> Xy {
    [position.x, position.y].map(f64::from)
}

pub(super) fn rect(area: Area) -> Rect {
    Rect::from_min_max(position(area.min), position(area.max))
}

pub(super) fn area(rect: Rect) -> Area {
    Area {
        min: xy(rect.min),
        max: xy(rect.max),
    }
}
