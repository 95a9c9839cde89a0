//! The solar system from any side, with a camera that can follow a body down to its flyby.

use std::f64::consts::FRAC_PI_2;

use egui::{Align2, Button, FontId, Ui, vec2};

use super::solar_system;
use super::view::View;
use crate::analysis::{MapAxes, Scene};
use crate::astro::{AU_KM, Vec3};
use crate::bodies::Body;
use crate::gui::plot::{Drawn, Handling, PlotArea};
use crate::gui::state::Workspace;
use crate::gui::theme::{self, palette};
use crate::gui::widgets::{drop_down, from_right, note, number_edit};
use crate::itinerary::Encounter;
use crate::mission::{Centre, Fidelity};
use crate::report::solar_system::{Camera, SolarSystem};
use crate::report::space::{self, DepthCues};
use crate::report::{scale, text};

/// A drag across the view turns the camera about once round.
const TURN_RAD_PER_POINT: f64 = 0.008;
/// Enough to make an inclination of one degree look like forty.
const MAX_EXAGGERATION: f64 = 50.0;
/// Once a sphere of influence is this many points wide, the path is drawn as its body sees it.
const NEAR_POINTS: f64 = 120.0;
/// The longest that the scale bar gets.
const SCALE_BAR_POINTS: f64 = 130.0;

#[derive(Clone, PartialEq)]
enum Followed {
    WholePath,
    Centre,
    Spacecraft,
    Body(Body),
}

impl Followed {
    fn label(&self, centre: Centre) -> &str {
        match self {
            Self::WholePath => "Whole path",
            Self::Centre => centre.name(),
            Self::Spacecraft => "Spacecraft",
            Self::Body(body) => body.name(),
        }
    }
}

pub(super) struct SpaceView {
    plot: PlotArea,
    /// Until the user turns it, the camera looks across the path's length.
    azimuth_rad: Option<f64>,
    elevation_rad: f64,
    exaggeration: f64,
    has_drop_lines: bool,
    followed: Followed,
    /// Of what was last drawn.
    centre: Centre,
}

impl Default for SpaceView {
    fn default() -> Self {
        Self {
            plot: PlotArea::default(),
            azimuth_rad: None,
            elevation_rad: 0.45,
            exaggeration: 1.0,
            has_drop_lines: true,
            followed: Followed::WholePath,
            centre: Centre::Sun,
        }
    }
}

impl View for SpaceView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let centre = workspace.shown_mission().centre();
        if centre != self.centre {
            *self = Self {
                centre,
                ..Self::default()
            };
        }
        let subject_km = workspace.solar_system().subject_km();
        let farthest_km = subject_km
            .iter()
            .copied()
            .max_by(|a, b| a.norm().total_cmp(&b.norm()))
            .unwrap_or_default();
        ui.horizontal(|ui| self.controls(ui, workspace, farthest_km.norm()));
        let azimuth_rad = self
            .azimuth_rad
            .unwrap_or(farthest_km.y.atan2(farthest_km.x) + 0.25);
        let system = workspace.solar_system();
        let origin_km = self.origin_km(&system, &subject_km);
        let camera = self.camera(azimuth_rad, origin_km, self.exaggeration);
        let mut figure = space::framed(&camera, &subject_km);
        let point_size = self.plot.units_per_point(ui, &figure);

        let near = (workspace.scene.clone()).and_then(|scene| {
            Some((
                self.near_encounter(&scene, system.now_s, point_size)?,
                scene,
            ))
        });
        if let Some((index, scene)) = &near {
            let to_scale = self.camera(azimuth_rad, Vec3::zeros(), 1.0);
            system.draw_near(&mut figure, &to_scale, scene, *index);
        } else {
            let cues = [DepthCues::Spokes, DepthCues::DropLines][usize::from(self.has_drop_lines)];
            system.draw_in_depth(&mut figure, &camera, point_size, farthest_km.norm(), cues);
        }

        self.plot.handling = if self.followed == Followed::WholePath {
            Handling::Turning
        } else {
            Handling::Following
        };
        let drawn = self.plot.show(ui, figure, workspace);
        self.turn(&drawn, azimuth_rad);
        scale_bar(ui, &drawn, centre, point_size);
        match near {
            Some((index, scene)) => say_seen_from(ui, &drawn, &scene, index),
            None => solar_system::pick_date(&drawn, workspace, &camera, &MapAxes::inertial(centre)),
        }
        solar_system::invite(ui, &drawn, workspace);
    }
}

impl SpaceView {
    fn controls(&mut self, ui: &mut Ui, workspace: &mut Workspace, reach_km: f64) {
        let mut choices = vec![Followed::WholePath, Followed::Centre, Followed::Spacecraft];
        for body in workspace
            .shown_mission()
            .bodies()
            .filter(|body| !self.centre.is(body))
            .cloned()
            .map(Followed::Body)
        {
            if !choices.contains(&body) {
                choices.push(body);
            }
        }
        ui.weak("Follow");
        let help = "What stays in the middle as the clock runs. Zoom in on a planet to see the path as the planet does.";
        if let Some(index) = drop_down(
            ui,
            "Follow",
            help,
            104.0,
            self.followed.label(self.centre),
            choices.iter().map(|choice| choice.label(self.centre)),
        ) {
            self.followed = choices.swap_remove(index);
            match self.followed {
                Followed::WholePath => self.plot.fit(),
                _ => self
                    .plot
                    .centre_on_origin(0.5 * reach_km / scale::unit_km(self.centre)),
            }
        }
        let close_in = ui.add_enabled(workspace.scene.is_some(), Button::new("Close in"));
        if close_in
            .on_hover_text("Go to the nearest encounter in time, and zoom in on its planet.")
            .clicked()
        {
            self.close_in(workspace);
        }
        ui.add_space(8.0);
        ui.weak("Height ×");
        number_edit(ui, 44.0, &mut self.exaggeration, 1.0..=MAX_EXAGGERATION)
            .accessible_name("Height exaggeration")
            .on_hover_text("The solar system is very flat. Stretch it to see how far the path leaves the plane of Earth's orbit, or that of a planet's moons.");
        self.exaggeration = self.exaggeration.clamp(1.0, MAX_EXAGGERATION);
        ui.checkbox(&mut self.has_drop_lines, "Drop lines")
            .on_hover_text("Lines down to the plane of the orbits, at equal steps of time.");
        if ui.available_width() > 290.0 {
            from_right(ui, |ui| {
                note(ui, "Drag to turn, Shift-drag to pan, wheel to zoom")
            });
        }
    }

    fn close_in(&mut self, workspace: &mut Workspace) {
        let Some(scene) = workspace.scene.clone() else {
            return;
        };
        let encounters = &scene.design.itinerary.encounters;
        let index = self.nearest_encounter(encounters, workspace.now_s());
        if let Some(met) = encounters.get(index.unwrap_or(1)) {
            self.followed = Followed::Body(met.body.clone());
            let size_km = 4.0
                * met
                    .periapsis_km
                    .unwrap_or(0.0)
                    .max(2.0 * met.body.radius_km());
            self.plot.centre_on_origin(
                size_km.min(met.body.sphere_of_influence_km()) / scale::unit_km(self.centre),
            );
            workspace.clock.close_in(met.tdb_s);
        }
    }

    /// Among the encounters with the followed body, or among all if no body is followed.
    fn nearest_encounter(&self, encounters: &[Encounter], now_s: f64) -> Option<usize> {
        let suits = |&index: &usize| match &self.followed {
            Followed::Body(body) => encounters[index].body == *body,
            _ if self.centre.is(&encounters[index].body) => false,
            _ => encounters[index].turn_rad().is_some() || encounters.len() == 2,
        };
        let wait_s = |index: &usize| (encounters[*index].tdb_s - now_s).abs();
        (0..encounters.len())
            .filter(suits)
            .min_by(|a, b| wait_s(a).total_cmp(&wait_s(b)))
    }

    fn near_encounter(&self, scene: &Scene, now_s: f64, point_size: f64) -> Option<usize> {
        let Followed::Body(body) = &self.followed else {
            return None;
        };
        let is_near =
            body.sphere_of_influence_km() / scale::unit_km(self.centre) / point_size > NEAR_POINTS;
        self.nearest_encounter(&scene.design.itinerary.encounters, now_s)
            .filter(|_| is_near)
    }

    fn origin_km(&self, system: &SolarSystem, subject_km: &[Vec3]) -> Vec3 {
        let origin_km = match &self.followed {
            Followed::WholePath => {
                let corners = subject_km
                    .iter()
                    .fold([Vec3::zeros(); 2], |[low, high], r_km| {
                        [low.inf(r_km), high.sup(r_km)]
                    });
                Some((corners[0] + corners[1]) / 2.0)
            }
            Followed::Centre => None,
            Followed::Spacecraft => system.scene.and_then(|Scene { path, .. }| {
                let (first_s, last_s) = path.span_s();
                let tdb_s = system.now_s.min(last_s).max(first_s);
                Some(system.placed(tdb_s, path.state_at(tdb_s)?.r_km))
            }),
            Followed::Body(body) => system.position_km(body),
        };
        origin_km.unwrap_or_default()
    }

    fn camera(&self, azimuth_rad: f64, origin_km: Vec3, exaggeration: f64) -> Camera {
        let ((sin_azimuth, cos_azimuth), (sin_elevation, cos_elevation)) =
            (azimuth_rad.sin_cos(), self.elevation_rad.sin_cos());
        Camera {
            unit_km: scale::unit_km(self.centre),
            origin_km,
            right: Vec3::new(cos_azimuth, sin_azimuth, 0.0),
            up: Vec3::new(
                -sin_azimuth * sin_elevation,
                cos_azimuth * sin_elevation,
                cos_elevation * exaggeration,
            ),
        }
    }

    fn turn(&mut self, drawn: &Drawn, azimuth_rad: f64) {
        if drawn.is_plainly_dragged() {
            let drag = drawn.response.drag_delta();
            self.plot.hold();
            self.azimuth_rad = Some(azimuth_rad - TURN_RAD_PER_POINT * f64::from(drag.x));
            self.elevation_rad = (self.elevation_rad + TURN_RAD_PER_POINT * f64::from(drag.y))
                .clamp(-FRAC_PI_2, FRAC_PI_2);
        }
    }
}

fn say_seen_from(ui: &Ui, drawn: &Drawn, scene: &Scene, index: usize) {
    let itinerary = &scene.design.itinerary;
    let mut words = format!(
        "As seen from {}, to scale.",
        itinerary.encounters[index].body.name()
    );
    if itinerary.fidelity != Fidelity::Continuous {
        words += match itinerary.centre {
            Centre::Sun | Centre::EARTH => {
                " Patched legs meet at its centre: press Refine for the real hyperbola."
            }
            Centre::Planet(_) => {
                " Patched legs meet at its centre: the Flyby view has the hyperbola."
            }
        };
    }
    let corner = drawn.frame().left_top() + vec2(10.0, 8.0);
    annotate(ui, drawn, corner, Align2::LEFT_TOP, words);
}

fn annotate(ui: &Ui, drawn: &Drawn, at: egui::Pos2, anchor: Align2, words: String) {
    let font = FontId::proportional(theme::SMALL_SIZE);
    (ui.painter_at(drawn.frame())).text(at, anchor, words, font, palette(ui).weak);
}

/// A round length, in AU or in km, and in the radii of a central planet.
fn scale_bar(ui: &Ui, drawn: &Drawn, centre: Centre, point_size: f64) {
    let point_au = point_size * (scale::unit_km(centre) / AU_KM);
    let (unit, per_au) = if SCALE_BAR_POINTS * point_au < 0.1 || !centre.is_sun() {
        ("km", AU_KM)
    } else {
        ("AU", 1.0)
    };
    let most = SCALE_BAR_POINTS * point_au * per_au;
    let decade = 10_f64.powf(most.log10().floor());
    let length = [5.0, 2.0]
        .map(|digit| digit * decade)
        .into_iter()
        .find(|&length| length <= most)
        .unwrap_or(decade);
    let start = drawn.frame().left_bottom() + vec2(12.0, -10.0);
    let end = start + vec2((length / per_au / point_au) as f32, 0.0);
    let (painter, tick) = (ui.painter_at(drawn.frame()), vec2(0.0, -4.0));
    let bar = vec![start + tick, start, end, end + tick];
    painter.line(bar, (1.0, palette(ui).weak));
    let mut label = format!("{} {unit}", text::significant(length, 1));
    if let Some(planet) = centre.planet().filter(|planet| length > planet.radius_km()) {
        label += &format!(
            ", or {} {planet} radii",
            text::significant(length / planet.radius_km(), 2)
        );
    }
    annotate(ui, drawn, end + vec2(6.0, -2.0), Align2::LEFT_CENTER, label);
}
