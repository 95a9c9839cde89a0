//! What the pointer does to the encounters on the map: it points at one, takes it, drags it and lets go.

use egui::{Align2, Area, CursorIcon, Key, Order, PopupAnchor, Tooltip, Ui, vec2};

use super::drag::{Drag, RING_POINTS, signed};
use super::handles::{Handle, Handles, obstacle};
use crate::analysis::MapAxes;
use crate::gui::command::Command;
use crate::gui::plot::{Drawn, Handling, PlotArea};
use crate::gui::state::Workspace;
use crate::gui::theme::{self, palette};
use crate::gui::widgets::primary_button;
use crate::report::text;

const READOUT_WIDTH: f32 = 280.0;
/// About that of the card with the two buttons.
const CARD_SIZE: egui::Vec2 = vec2(310.0, 32.0);

#[derive(Default)]
pub(super) enum Touch {
    #[default]
    None,
    /// The button is down on an encounter, and the pointer has yet to move.
    Pressed(Box<Drag>),
    Dragging {
        drag: Box<Drag>,
        /// Whether the plot fitted its data before, and so should again.
        refits: bool,
    },
    /// The button is still down, and must not pan the plot.
    Cancelled,
}

impl Touch {
    pub(super) fn is_dragging(&self) -> bool {
        matches!(self, Self::Dragging { .. })
    }

    /// Returns whether the pointer is busy with an encounter.
    pub(super) fn follow(
        &mut self,
        ui: &Ui,
        (plot, drawn): (&mut PlotArea, &Drawn),
        axes: &MapAxes,
        workspace: &mut Workspace,
    ) -> bool {
        let handles = Handles::add(ui, drawn, axes, workspace);
        let is_down = ui.input(|input| input.pointer.primary_down());
        // The scene lags behind a new design, which may have other encounters.
        let is_drawn = (workspace.scene.as_ref().map(|scene| &scene.design))
            == workspace.studies.design.as_ref();
        let (mut is_busy, mut may_grab) = (true, false);
        *self = match std::mem::take(self) {
            Self::Pressed(drag) if drawn.is_plainly_dragged() => {
                let refits = !plot.is_moved();
                plot.hold();
                Self::carry(drag, refits, ui, (plot, drawn), workspace)
            }
            Self::Pressed(_) if drawn.response.dragged() => Self::None,
            Self::Dragging { drag, refits } => {
                Self::carry(drag, refits, ui, (plot, drawn), workspace)
            }
            held @ (Self::Pressed(_) | Self::Cancelled) if is_down => held,
            _ => match handles
                .under_pointer(&drawn.response)
                .filter(|_| is_drawn && !drawn.response.dragged())
            {
                Some(handle) => {
                    let obstacle = obstacle(handle.encounter, axes, workspace);
                    may_grab = obstacle.is_none();
                    point_at(handle, obstacle, ui, drawn, workspace);
                    let is_pressed =
                        may_grab && is_down && drawn.response.is_pointer_button_down_on();
                    let pointer = ui.input(|input| input.pointer.press_origin());
                    (pointer.filter(|_| is_pressed))
                        .and_then(|pointer| Drag::begin(handle, pointer, drawn, workspace))
                        .map_or(Self::None, |drag| Self::Pressed(Box::new(drag)))
                }
                None => {
                    is_busy = false;
                    Self::None
                }
            },
        };
        // The plot then leaves a plain drag to this view.
        plot.handling = match may_grab || !matches!(self, Self::None) {
            true => Handling::Turning,
            false => Handling::Flat,
        };
        if !self.is_dragging() {
            ways_on(ui, drawn, &handles, workspace);
        }
        is_busy
    }

    fn carry(
        mut drag: Box<Drag>,
        refits: bool,
        ui: &Ui,
        (plot, drawn): (&mut PlotArea, &Drawn),
        workspace: &mut Workspace,
    ) -> Self {
        let (pointer, is_down) =
            ui.input(|input| (input.pointer.interact_pos(), input.pointer.primary_down()));
        let is_escaped =
            ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Escape));
        // A key may have started a search, or opened another mission.
        let is_overtaken = workspace.studies.is_running()
            || workspace.studies.design.is_none()
            || workspace.is_design_stale();
        let asked_s = workspace.by_hand.asked_s().map(<[f64]>::to_vec);
        // At the release the inset takes its new scale, by which the pointer was not aimed.
        if is_down {
            drag.keep_to_its_pane(drawn);
        }
        match pointer {
            _ if is_overtaken => {}
            _ if is_escaped => drag.cancel(workspace),
            Some(pointer) => drag.follow(pointer, workspace),
            None => {}
        }
        let goes_on = is_down && !is_escaped && !is_overtaken;
        workspace.by_hand.is_held = goes_on;
        if !goes_on || workspace.by_hand.asked_s() != asked_s.as_deref() {
            ui.request_repaint();
        }
        if !goes_on {
            if refits {
                plot.fit();
            }
            return if is_down { Self::Cancelled } else { Self::None };
        }
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        drag.paint(ui, workspace);
        let (ctx, response) = (ui.ctx().clone(), &drawn.response);
        Tooltip::always_open(ctx, response.layer_id, response.id, PopupAnchor::Pointer)
            .gap(24.0)
            .show(|ui| {
                ui.set_width(READOUT_WIDTH);
                ui.spacing_mut().item_spacing.y = 2.0;
                drag.read_out(ui, workspace);
            });
        Self::Dragging { drag, refits }
    }
}

fn point_at(
    handle: &Handle,
    obstacle: Option<&str>,
    ui: &Ui,
    drawn: &Drawn,
    workspace: &mut Workspace,
) {
    let Some(itinerary) = workspace.studies.itinerary() else {
        return;
    };
    let met = &itinerary.encounters[handle.encounter];
    if obstacle.is_none() {
        ui.ctx().set_cursor_icon(CursorIcon::Grab);
        let stroke = (2.0, palette(ui).accent);
        (ui.painter_at(drawn.frame())).circle_stroke(handle.at, RING_POINTS, stroke);
    }
    drawn.response.clone().on_hover_text_at_pointer(format!(
        "{}, {}\n{}\nClick to set the clock.",
        met.body.name(),
        text::date_about(itinerary.centre, met.tdb_s),
        obstacle.unwrap_or("Drag it along its orbit to change the date.")
    ));
    if drawn.response.clicked() {
        workspace.clock.set(met.tdb_s);
    }
}

/// Back to the result, or on to a search. They float in a free corner of the plot, which so keeps its size.
fn ways_on(ui: &Ui, drawn: &Drawn, handles: &Handles, workspace: &mut Workspace) {
    let costs = workspace
        .by_hand
        .original()
        .zip(workspace.studies.itinerary());
    let Some(change) = costs.map(|(original, shown)| shown.cost - original.cost) else {
        return;
    };
    if workspace.studies.is_running() {
        return;
    }
    let frame = drawn.frame().shrink(4.0);
    let hidden = |corner: &Align2| {
        let place = corner.align_size_within_rect(CARD_SIZE, frame);
        let probes = [0.1, 0.5, 0.9].map(|share| place.lerp_inside(vec2(share, 0.5)));
        let is_on_inset = (probes.into_iter()).any(|at| drawn.lens_at(at).frame() != drawn.frame());
        (handles.count_in(place), is_on_inset)
    };
    let corners = [Align2::RIGHT_BOTTOM, Align2::LEFT_BOTTOM, Align2::LEFT_TOP];
    let corner = corners.into_iter().min_by_key(hidden).unwrap_or(corners[0]);
    let area = Area::new(drawn.response.id.with("by hand"))
        .order(Order::Middle)
        .pivot(corner)
        .fixed_pos(corner.pos_in_rect(&frame));
    area.fade_in(false).show(ui.ctx(), |ui| {
        theme::card(ui).inner_margin(4).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.add_space(4.0);
                ui.label(format!("Cost {}", signed(change, 4)))
                    .on_hover_text("What your dates cost beyond the result that you began with.");
                let back = (ui.button("Put back"))
                    .accessible_name("Put the encounters back")
                    .on_hover_text("Return to the result that you began with.");
                if back.clicked() {
                    workspace.by_hand.return_to_original(&mut workspace.studies);
                    ui.request_repaint();
                }
                let button = primary_button(ui, None, Command::OptimiseFromHere.label());
                (Command::OptimiseFromHere.add(ui, workspace, button))
                    .accessible_name("Optimise from the dragged dates");
            });
        });
    });
}
