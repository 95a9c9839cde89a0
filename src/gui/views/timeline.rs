//! The clock's controls: play, step and scrub, with a read-out of where the spacecraft is.

use egui::{Button, Rangef, Slider, Ui, pos2};

use crate::analysis::Sighting;
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::theme::{self, palette};
use crate::gui::widgets::{Icon, drop_down, from_right};
use crate::plot::ink;
use crate::report::text;
use crate::search::Choice;

/// Enough for a speed and a distance.
const READ_OUT_WIDTH: f32 = 170.0;
/// Enough for the longest name of a pace.
const PACE_WIDTH: f32 = 98.0;

pub(crate) fn timeline(ui: &mut Ui, workspace: &mut Workspace) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        Command::PreviousEncounter.icon_button(ui, workspace);
        let icon = if workspace.clock.playing {
            Icon::Pause
        } else {
            Icon::Play
        };
        Command::Play.add(
            ui,
            workspace,
            Button::new(icon.atom(Some(palette(ui).accent))).frame_when_inactive(false),
        );
        ui.spacing_mut().item_spacing.x = 8.0;
        Command::NextEncounter.icon_button(ui, workspace);
        let now = Epoch::from_tdb_s(workspace.now_s());
        ui.label(theme::bold(text::date_about(
            workspace.shown_mission().centre(),
            now.tdb_s(),
        )))
        .on_hover_text(format!("{} UTC", now.utc_text()));
        from_right(ui, |ui| {
            let pace = &mut workspace.clock.pace;
            if let Some(index) = drop_down(
                ui,
                "Pace",
                "How fast the clock runs when it plays.",
                PACE_WIDTH,
                pace.label(),
                pace.labels().iter().copied(),
            ) {
                pace.choose(index);
            }
            if workspace.scene.is_some() && ui.available_width() > 2.0 * READ_OUT_WIDTH {
                read_out(ui, workspace);
            }
            slider(ui, workspace);
        });
    });
}

/// Laid out from the right, in a fixed width so that the slider holds still.
fn read_out(ui: &mut Ui, workspace: &Workspace) {
    let (now_s, right) = (workspace.now_s(), ui.cursor().right());
    if let Some(state) = workspace
        .scene
        .as_ref()
        .and_then(|scene| scene.path.state_at(now_s))
    {
        let centre = workspace.shown_mission().centre();
        let seen = Sighting::of(centre, now_s, state.r_km);
        let (from_earth, minutes) = (
            text::distance(seen.earth_range_km),
            seen.light_time_s() / 60.0,
        );
        let angle = (seen.sun_earth_probe_deg).map_or(String::new(), |angle_deg| {
            format!(", and sees it {angle_deg:.1}° from the Sun")
        });
        ui.weak(format!(
            "{:.2} km/s at {}",
            state.v().norm(),
            text::distance(state.r().norm())
        ))
        .on_hover_text(format!(
            "The speed about {centre}, and the distance from it. Earth is {from_earth} or {minutes:.1} light minutes away{angle}."
        ));
    }
    ui.add_space((ui.cursor().right() - (right - READ_OUT_WIDTH + 20.0)).max(0.0));
}

fn slider(ui: &mut Ui, workspace: &mut Workspace) {
    let (first_s, last_s) = workspace.span_s();
    let mut days = (workspace.now_s() - first_s) / DAY_S;
    let span_days = ((last_s - first_s) / DAY_S).max(1.0);
    ui.spacing_mut().slider_width = (ui.available_width() - 2.0).max(20.0);
    ui.spacing_mut().slider_rail_height = 4.0;
    ui.visuals_mut().handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.4 };
    ui.visuals_mut().widgets.inactive.fg_stroke.color = palette(ui).accent;
    let slider = Slider::new(&mut days, 0.0..=span_days)
        .show_value(false)
        .smart_aim(false)
        .clamping(egui::SliderClamping::Edits);
    let response = ui.add(slider).accessible_name("Clock");
    if response.changed() {
        workspace.clock.set(first_s + days * DAY_S);
    }
    // The handle's centre stops this far from each end.
    let rail = response
        .rect
        .x_range()
        .shrink(0.4 * response.rect.height() / 2.5);
    let x_of = |tdb_s: f64| egui::lerp(rail, ((tdb_s - first_s) / DAY_S / span_days) as f32);
    for conjunction in (workspace.scene.iter()).flat_map(|scene| &scene.earth_view.conjunctions) {
        let across = Rangef::new(x_of(conjunction.start_tdb_s), x_of(conjunction.end_tdb_s));
        let up = Rangef::point(response.rect.center().y).expand(6.0);
        let band = egui::Rect::from_x_y_ranges(across.expand(0.75), up);
        (ui.painter()).rect_filled(band, 1, theme::on_screen(ui, ink::SUN));
    }
    for met in workspace
        .scene
        .iter()
        .flat_map(|scene| &scene.design.itinerary.encounters)
    {
        ui.painter().circle(
            pos2(x_of(met.tdb_s), response.rect.center().y),
            4.0,
            theme::on_screen(ui, ink::of_body(&met.body)),
            (1.0, palette(ui).canvas),
        );
    }
    // The slider's own handle is under the dots.
    let x = egui::lerp(rail, (days / span_days) as f32);
    let handle =
        egui::Rect::from_center_size(pos2(x, response.rect.center().y), egui::vec2(7.0, 18.0));
    ui.painter().rect_filled(handle, 3, palette(ui).accent);
    response.on_hover_text("The date that every view shows. The dots are the encounters, and the yellow bars the solar conjunctions, when no command gets through.");
}
