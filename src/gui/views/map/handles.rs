//! The encounters on the map as things to take hold of.

use egui::{Pos2, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo};

use crate::analysis::MapAxes;
use crate::gui::plot::Drawn;
use crate::gui::state::Workspace;
use crate::report::solar_system::{Camera, Side};

/// An encounter is under the pointer within so many points.
const REACH: f32 = 10.0;

/// One place where an encounter is drawn: the inset has it a second time.
pub(super) struct Handle {
    pub(super) encounter: usize,
    pub(super) at: Pos2,
}

pub(super) struct Handles(Vec<Handle>);

impl Handles {
    /// Of the design that is drawn. Each is named for screen readers.
    pub(super) fn add(ui: &Ui, drawn: &Drawn, axes: &MapAxes, workspace: &Workspace) -> Self {
        let Some(scene) = workspace.scene.as_deref() else {
            return Self(Vec::new());
        };
        let (itinerary, mut handles) = (&scene.design.itinerary, Vec::new());
        let camera = Camera::on(Side::North, itinerary.centre);
        for (encounter, met) in itinerary.encounters.iter().enumerate() {
            let r_km = axes.of(met.tdb_s, met.body_state.r(), &scene.ephemeris);
            for (copy, at) in drawn.places(camera.project(r_km)).enumerate() {
                handles.push(Handle { encounter, at });
                if copy == 0 {
                    let place = Rect::from_center_size(at, Vec2::splat(REACH));
                    let id = drawn.response.id.with(encounter);
                    ui.interact(place, id, Sense::hover()).widget_info(|| {
                        let name = format!("Encounter {} on the map", encounter + 1);
                        WidgetInfo::labeled(Role::Image, true, name)
                    });
                }
            }
        }
        Self(handles)
    }

    pub(super) fn count_in(&self, place: Rect) -> usize {
        (self
            .0
            .iter()
            .filter(|handle| place.expand(REACH).contains(handle.at)))
        .count()
    }

    pub(super) fn under_pointer(&self, plot: &Response) -> Option<&Handle> {
        let pressed_at = plot.ctx.input(|input| input.pointer.press_origin());
        let pointer = match plot.is_pointer_button_down_on() {
            true => pressed_at?,
            false => plot.hover_pos()?,
        };
        let gap = |handle: &Handle| handle.at.distance(pointer);
        // Of the ends of a resonance, which coincide, the first.
        (self.0.iter().filter(|handle| gap(handle) < REACH)).min_by_key(|handle| gap(handle) as u32)
    }
}

/// Why an encounter cannot be dragged now, if it cannot.
pub(super) fn obstacle(
    encounter: usize,
    axes: &MapAxes,
    workspace: &Workspace,
) -> Option<&'static str> {
    let mission = workspace.shown_mission();
    Some(if workspace.studies.is_running() {
        "It can be dragged once the search has ended."
    } else if workspace.document.mission.tour.is_some() {
        "A tour's flybys are tied to one another by resonances, so its search sets their dates."
    } else if !workspace.faults.is_empty() || workspace.is_design_stale() {
        "The mission has changed since this result. Run it again to drag its encounters."
    } else if mission.has_low_thrust() {
        "Low thrust takes too long to follow a drag. Type the dates in the By hand panel."
    } else if mission.centre().is(mission.body(encounter))
        || mission.body(encounter).place().is_some()
    {
        "There is no orbit here to drag it along. Move its date in the By hand panel."
    } else if matches!(axes, MapAxes::Rotating(..)) {
        "In this frame the Moon stands still. Drag it in the inertial frame."
    } else {
        return None;
    })
}
