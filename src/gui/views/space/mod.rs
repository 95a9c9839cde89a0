//! The solar system from any side, with a camera that follows a body or rides with the spacecraft.

mod notes;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use egui::{Button, Ui};

use super::solar_system;
use super::view::View;
use crate::analysis::{MapAxes, Scene, Vantage, towards_sun};
use crate::astro::Vec3;
use crate::bodies::Body;
use crate::gui::plot::{Drawn, Handling, PlotArea};
use crate::gui::state::Workspace;
use crate::gui::theme;
use crate::gui::widgets::{drop_down, from_right, note, number_edit};
use crate::itinerary::Encounter;
use crate::mission::Centre;
use crate::report::scale;
use crate::report::solar_system::{Camera, SolarSystem};
use crate::report::space::{self, DepthCues};
use notes::{say_seen_from, scale_bar};

/// A drag across the view turns the camera about once round.
const TURN_RAD_PER_POINT: f64 = 0.008;
/// Enough to make an inclination of one degree look like forty.
const MAX_EXAGGERATION: f64 = 50.0;
/// Once a sphere of influence is this many points wide, the path is drawn as its body sees it.
const NEAR_POINTS: f64 = 120.0;
/// From the Sun to the camera, about the vertical: most of a globe is lit, and its night side shows.
const PHASE_RAD: f64 = 1.0;
/// In a narrower view, what is said of a close pass takes two lines.
const ONE_LINE_POINTS: f32 = 620.0;
/// The width of the exaggeration and its name.
const HEIGHT_CONTROL_POINTS: f32 = 112.0;

#[derive(Clone, PartialEq)]
enum Followed {
    WholePath,
    Centre,
    Spacecraft,
    /// The spacecraft, with a zoom and a pace that suit the nearest body.
    Ride,
    Body(Body),
}

impl Followed {
    fn label(&self, centre: Centre) -> &str {
        match self {
            Self::WholePath => "Whole path",
            Self::Centre => centre.name(),
            Self::Spacecraft | Self::Ride => "Spacecraft",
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
        ui.horizontal_wrapped(|ui| self.controls(ui, workspace, farthest_km.norm()));
        let vantage = self.ride(workspace);
        let system = workspace.solar_system();
        let azimuth_rad = self.azimuth_rad.unwrap_or_else(|| {
            let across_rad = farthest_km.y.atan2(farthest_km.x) + 0.25;
            let passing = vantage.as_ref().and_then(|vantage| vantage.passing);
            let turned = passing.and_then(|passing| turned_to_day(&system, across_rad, passing));
            turned.unwrap_or(across_rad)
        });
        let origin_km = self.origin_km(&system, &subject_km);
        let camera = self.camera(azimuth_rad, origin_km, self.exaggeration);
        let mut figure = space::framed(&camera, &subject_km);
        let point_size = self.plot.units_per_point(ui, &figure);

        let near = (system.scene.and(workspace.scene.clone())).and_then(|scene| {
            let (index, offset_km) =
                self.near_encounter(&scene, system.now_s, vantage, point_size)?;
            Some((index, offset_km, scene))
        });
        if let Some((index, offset_km, scene)) = &near {
            let to_scale = self.camera(azimuth_rad, system.placed(system.now_s, *offset_km), 1.0);
            system.draw_near(&mut figure, &to_scale, point_size, (scene, *index));
        } else {
            let cues = [DepthCues::Spokes, DepthCues::DropLines][usize::from(self.has_drop_lines)];
            system.draw_in_depth(&mut figure, &camera, point_size, farthest_km.norm(), cues);
        }

        self.plot.heading_points = match near {
            Some(_) if ui.available_width() < ONE_LINE_POINTS => 40.0,
            Some(_) => 26.0,
            None => 0.0,
        };
        self.plot.handling = if self.followed == Followed::WholePath {
            Handling::Turning
        } else {
            Handling::Following
        };
        let drawn = self.plot.show(ui, figure, workspace);
        self.turn(&drawn, azimuth_rad);
        scale_bar(ui, &drawn, centre, point_size);
        match near {
            Some((index, _, scene)) => say_seen_from(ui, &drawn, &scene, index),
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
        let is_riding = self.followed == Followed::Ride;
        let ride = Button::new("Ride along").selected(is_riding);
        let help =
            "Fly with the spacecraft. Near each body the camera zooms in and the clock slows down.";
        if ui
            .add_enabled(workspace.scene.is_some(), ride)
            .on_hover_text(help)
            .clicked()
        {
            self.plot.fit();
            if is_riding {
                self.followed = Followed::WholePath;
            } else {
                (self.followed, self.azimuth_rad) = (Followed::Ride, None);
                let span_s = workspace.span_s();
                workspace.clock.play_through(span_s);
            }
        }
        // The number must not be parted from its name.
        if ui.available_size_before_wrap().x < HEIGHT_CONTROL_POINTS {
            ui.end_row();
            ui.set_row_height(theme::CONTROL_HEIGHT);
        }
        ui.weak("Height ×");
        number_edit(ui, 44.0, &mut self.exaggeration, 1.0..=MAX_EXAGGERATION)
            .accessible_name("Height exaggeration")
            .on_hover_text("The solar system is very flat. Stretch it to see how far the path leaves the plane of Earth's orbit, or that of a planet's moons.");
        self.exaggeration = self.exaggeration.clamp(1.0, MAX_EXAGGERATION);
        ui.checkbox(&mut self.has_drop_lines, "Drop lines")
            .on_hover_text("Lines down to the plane of the orbits, at equal steps of time.");
        if ui.available_size_before_wrap().x > 290.0 {
            from_right(ui, |ui| {
                note(ui, "Drag to turn, Shift-drag to pan, wheel to zoom")
            });
        }
    }

    /// What is seen from the spacecraft, if that is followed. On a ride it sets the zoom and the pace.
    fn ride(&mut self, workspace: &mut Workspace) -> Option<Vantage> {
        if !matches!(self.followed, Followed::Spacecraft | Followed::Ride) {
            return None;
        }
        let vantage = workspace.solar_system().scene?.vantage(workspace.now_s())?;
        if self.followed == Followed::Ride {
            (self.plot).track_origin(vantage.reach_km / scale::unit_km(self.centre));
            workspace.clock.slow_to(vantage.greatest_rate);
        }
        Some(vantage)
    }

    fn close_in(&mut self, workspace: &mut Workspace) {
        let Some(scene) = workspace.scene.clone() else {
            return;
        };
        let encounters = &scene.design.itinerary.encounters;
        let index = self.nearest_encounter(encounters, workspace.now_s());
        if let Some(met) = encounters.get(index.unwrap_or(1)) {
            self.followed = Followed::Body(met.body.clone());
            self.azimuth_rad = day_azimuth_rad(&workspace.solar_system(), met).or(self.azimuth_rad);
            let size_km = 1.8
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

    /// The encounter whose body fills enough of the view, and the camera's place from that body.
    fn near_encounter(
        &self,
        scene: &Scene,
        now_s: f64,
        vantage: Option<Vantage>,
        point_size: f64,
    ) -> Option<(usize, Vec3)> {
        let encounters = &scene.design.itinerary.encounters;
        let (index, offset_km) = match self.followed {
            Followed::Body(_) => (self.nearest_encounter(encounters, now_s)?, Vec3::zeros()),
            _ => vantage?.passing?,
        };
        let sphere = encounters[index].body.sphere_of_influence_km() / scale::unit_km(self.centre);
        (sphere / point_size > NEAR_POINTS).then_some((index, offset_km))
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
            Followed::Spacecraft | Followed::Ride => {
                system.scene.and_then(|Scene { path, .. }| {
                    let (first_s, last_s) = path.span_s();
                    let tdb_s = system.now_s.min(last_s).max(first_s);
                    Some(system.placed(tdb_s, path.state_at(tdb_s)?.r_km))
                })
            }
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
                cos_elevation,
            ),
            exaggeration,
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

/// From which the body of an encounter is seen by day.
fn day_azimuth_rad(system: &SolarSystem, met: &Encounter) -> Option<f64> {
    let sun = system.placed(
        met.tdb_s,
        towards_sun(&met.body, met.tdb_s, system.ephemeris)?,
    );
    // The azimuth is that of the camera's right, a quarter turn from where it stands.
    Some(sun.y.atan2(sun.x) + PHASE_RAD + FRAC_PI_2)
}

/// The camera swings round to the day side as the spacecraft falls through the sphere of influence.
fn turned_to_day(
    system: &SolarSystem,
    far_rad: f64,
    (index, offset_km): (usize, Vec3),
) -> Option<f64> {
    let met = &system.scene?.design.itinerary.encounters[index];
    let depth = |distance_km: f64| (met.body.sphere_of_influence_km() / distance_km).ln();
    let close_km = 4.0 * met.periapsis_km.unwrap_or(0.0).max(met.body.radius_km());
    let share = (depth(offset_km.norm().max(1.0)) / depth(close_km).max(1.0)).clamp(0.0, 1.0);
    let turn_rad = (day_azimuth_rad(system, met)? - far_rad + PI).rem_euclid(TAU) - PI;
    Some(far_rad + share * turn_rad).filter(|rad| rad.is_finite())
}
