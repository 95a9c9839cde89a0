//! One flyby from close by: its hyperbola, its velocity triangles and its B-plane.

use egui::Ui;

use super::view::{View, answered, scene_or_advice};
use crate::analysis::{CloseUp, Design, close_up};
use crate::astro::Vec3;
use crate::gui::plot::{Chart, Glyph, Mark, PlotArea, circle};
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::text;
use crate::gui::theme::{self, Ink, body_ink, ink};
use crate::gui::widgets::{self, empty_state, statistic};
use crate::gui::worker::Derived;
use crate::plot::{Axis, Scale, Style};

/// The charts are in thousands of km.
const UNIT_KM: f64 = 1000.0;
/// The hyperbola is framed out to this many periapsis radii.
const REACH: f64 = 3.5;

#[derive(Default)]
pub(super) struct Flyby {
    /// Counted from 0.
    flyby: usize,
    close_up: Derived<(Design, usize), CloseUp>,
    plots: [PlotArea; 3],
}

impl View for Flyby {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Flyby) else {
            return;
        };
        let flybys = scene.design.itinerary.encounters.len().saturating_sub(2);
        if flybys == 0 {
            return empty_state(
                ui,
                "This mission has no flyby",
                "Add one in the Trajectory panel, and run it again.",
                |_| {},
            );
        }
        self.flyby = self.flyby.min(flybys - 1);
        let ephemeris = workspace.options.ephemeris.clone();
        let header = ui.horizontal_wrapped(|ui| {
            self.picker(ui, &scene.design);
            let answer = self.close_up.get(
                &workspace.worker,
                (scene.design.clone(), self.flyby + 1),
                move |(design, index)| {
                    let found = close_up(&design.mission, &ephemeris, &design.itinerary, *index)
                        .map_err(|error| error.to_string())?;
                    found.ok_or_else(|| "this flyby does not turn the path".into())
                },
            );
            answered(ui, answer).inspect(|flyby| figures(ui, flyby))
        });
        let Some(flyby) = header.inner else { return };
        let charts = [
            (
                "Seen from the planet",
                "In the plane of the flyby, with the planet to scale. The excess velocity turns but keeps its size.",
                hyperbola(&flyby, workspace.now_s()),
            ),
            (
                "Seen from the Sun",
                "The speed about the Sun is the planet's velocity plus the excess velocity, so turning the one changes the other. Drawn in the plane of the flyby; the figures are the full speeds.",
                triangles(&flyby),
            ),
            (
                "B-plane",
                "The target as the spacecraft sees it on the way in: where it would pass if the planet did not pull. Aimed inside the dashed circle, it hits.",
                b_plane(&flyby),
            ),
        ];
        ui.columns(3, |columns| {
            for ((ui, plot), (title, help, chart)) in
                columns.iter_mut().zip(&mut self.plots).zip(charts)
            {
                ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                    ui.label(theme::bold(title)).on_hover_text(help);
                    plot.show(ui, chart, workspace);
                });
            }
        });
    }
}

impl Flyby {
    fn picker(&mut self, ui: &mut Ui, design: &Design) {
        let encounters = &design.itinerary.encounters;
        let labels: Vec<_> = encounters[1..encounters.len() - 1]
            .iter()
            .map(|met| format!("{}, {}", met.body.name(), text::date(met.tdb_s)))
            .collect();
        if let Some(flyby) = widgets::drop_down(
            ui,
            "Flyby on show",
            "Which flyby is drawn.",
            168.0,
            &labels[self.flyby],
            labels.iter().map(String::as_str),
        ) {
            self.flyby = flyby;
            self.plots = Default::default();
        }
        ui.add_space(6.0);
    }
}

fn figures(ui: &mut Ui, flyby: &CloseUp) {
    let [before, after] = sun_speeds_km_s(flyby);
    statistic(
        ui,
        "Altitude",
        &format!(
            "{} km",
            text::altitude(Some(flyby.periapsis_km - flyby.body.radius_km()))
        ),
        "The height of the closest point above the surface.",
    );
    statistic(
        ui,
        "Turn",
        &format!("{:.1}°", flyby.turn_rad.to_degrees()),
        "The angle between the excess velocities. A slower or lower pass turns more.",
    );
    statistic(
        ui,
        "Δv",
        &format!("{:.3} km/s", flyby.dv_km_s),
        "What this flyby is charged.",
    );
    statistic(
        ui,
        "Speed gained",
        &format!("{} km/s", text::fixed(after - before, 2)),
        "The change of speed about the Sun.",
    );
}

/// Before and after.
fn sun_speeds_km_s(flyby: &CloseUp) -> [f64; 2] {
    [flyby.vinf_in_km_s, flyby.vinf_out_km_s]
        .map(|[x, y]| (Vec3::from(flyby.planet_velocity_km_s) + Vec3::new(x, y, 0.0)).norm())
}

fn length([x, y]: [f64; 2]) -> f64 {
    x.hypot(y)
}

/// `from`, moved by `distance` along `direction`.
fn moved(from: [f64; 2], direction: [f64; 2], distance: f64) -> [f64; 2] {
    [0, 1].map(|side| from[side] + direction[side] * distance / length(direction))
}

fn arrow(
    chart: &mut Chart,
    ink: Ink,
    [from, to]: [[f64; 2]; 2],
    head: f64,
    title: &str,
    speed_km_s: f64,
) {
    chart.arrow(ink, [from, to], head);
    let middle = [0, 1].map(|side| from[side].midpoint(to[side]));
    chart.mark(
        Mark::new(middle, Glyph::None, ink).captioned(title, format!("{speed_km_s:.2} km/s")),
    );
}

fn hyperbola(flyby: &CloseUp, now_s: f64) -> Chart {
    let scaled = |&(_, at_km): &(f64, [f64; 2])| at_km.map(|km| km / UNIT_KM);
    let (radius, reach) = (
        flyby.body.radius_km() / UNIT_KM,
        REACH * flyby.periapsis_km.max(flyby.body.radius_km()) / UNIT_KM,
    );
    let mut chart = Chart::new(
        "Flyby",
        Axis::new("1000 km", Scale::Linear),
        Axis::new("", Scale::Linear),
    )
    .with_equal_axes();
    chart.add("", body_ink(&flyby.body), Style::Filled, circle(radius));
    chart.add(
        "",
        ink::BLUE,
        Style::Line,
        flyby.hyperbola.iter().map(scaled),
    );
    chart.add(
        if flyby.flown.is_empty() {
            ""
        } else {
            "Under all forces"
        },
        ink::BLACK,
        Style::Dashed,
        flyby.flown.iter().map(scaled),
    );
    chart.mark(
        Mark::new(
            [flyby.periapsis_km / UNIT_KM, 0.0],
            Glyph::Disc(3.0),
            ink::BLUE,
        )
        .named("periapsis"),
    );

    let near: Vec<_> = flyby
        .hyperbola
        .iter()
        .map(scaled)
        .filter(|&at| length(at) < reach)
        .collect();
    let mut framed: Vec<_> = near.iter().copied().chain(circle(radius)).collect();
    if let Some((&entry, &exit)) = near.first().zip(near.last()) {
        let arrows = [
            (
                ink::VERMILION,
                "v∞ in",
                flyby.vinf_in_km_s,
                [moved(entry, flyby.vinf_in_km_s, -0.45 * reach), entry],
            ),
            (
                ink::GREEN,
                "v∞ out",
                flyby.vinf_out_km_s,
                [exit, moved(exit, flyby.vinf_out_km_s, 0.45 * reach)],
            ),
        ];
        for (ink, title, vinf, ends) in arrows {
            arrow(&mut chart, ink, ends, 0.14 * reach, title, length(vinf));
            framed.extend(ends);
        }
    }
    let sunward = [flyby.towards_sun[0], flyby.towards_sun[1]];
    chart.add(
        "",
        ink::SUN,
        Style::Thin,
        [
            moved([0.0; 2], sunward, radius),
            moved([0.0; 2], sunward, 0.6 * reach),
        ],
    );
    chart.mark(
        Mark::new(
            moved([0.0; 2], sunward, 0.6 * reach),
            Glyph::Disc(2.5),
            ink::SUN,
        )
        .named("to the Sun"),
    );
    if let Some(here) = position_at(&flyby.hyperbola, now_s - flyby.tdb_s) {
        chart.mark(Mark::new(
            here.map(|km| km / UNIT_KM),
            Glyph::Spacecraft,
            ink::BLACK,
        ));
    }
    chart.frame(framed);
    chart
}

fn position_at(samples: &[(f64, [f64; 2])], time_s: f64) -> Option<[f64; 2]> {
    let pair = samples
        .windows(2)
        .find(|pair| (pair[0].0..pair[1].0).contains(&time_s))?;
    let share = (time_s - pair[0].0) / (pair[1].0 - pair[0].0);
    Some([0, 1].map(|side| egui::lerp(pair[0].1[side]..=pair[1].1[side], share)))
}

fn triangles(flyby: &CloseUp) -> Chart {
    let mut chart = Chart::new(
        "Velocity triangles",
        Axis::new("km/s", Scale::Linear),
        Axis::new("", Scale::Linear),
    )
    .with_equal_axes();
    let planet = [flyby.planet_velocity_km_s[0], flyby.planet_velocity_km_s[1]];
    let head = 0.06 * (length(planet) + length(flyby.vinf_in_km_s));
    let rim = || circle(length(flyby.vinf_in_km_s)).map(|[x, y]| [planet[0] + x, planet[1] + y]);
    chart.add("", ink::ORBIT, Style::Thin, rim());
    let sides = [
        (ink::VERMILION, "Before", flyby.vinf_in_km_s),
        (ink::GREEN, "After", flyby.vinf_out_km_s),
    ];
    for ((ink, title, vinf), speed_km_s) in sides.into_iter().zip(sun_speeds_km_s(flyby)) {
        let tip = [planet[0] + vinf[0], planet[1] + vinf[1]];
        chart.add("", ink, Style::Dashed, [planet, tip]);
        chart.arrow(ink, [[0.0; 2], tip], head);
        chart.mark(
            Mark::new(tip, Glyph::None, ink).captioned(title, format!("{speed_km_s:.2} km/s")),
        );
    }
    chart.arrow(ink::GREY, [[0.0; 2], planet], head);
    let planet_km_s = Vec3::from(flyby.planet_velocity_km_s).norm();
    chart.mark(
        Mark::new(planet, Glyph::None, ink::GREY)
            .captioned(flyby.body.name(), format!("{planet_km_s:.2} km/s")),
    );
    chart
}

/// With R downwards, as navigators draw it.
fn b_plane(flyby: &CloseUp) -> Chart {
    let mut chart = Chart::new(
        "B-plane",
        Axis::new("B·T, 1000 km", Scale::Linear),
        Axis::new("−B·R", Scale::Linear),
    )
    .with_equal_axes();
    let aim = [flyby.b_t_km / UNIT_KM, -flyby.b_r_km / UNIT_KM];
    let capture = flyby.capture_radius_km / UNIT_KM;
    chart.add(
        "",
        body_ink(&flyby.body),
        Style::Filled,
        circle(flyby.body.radius_km() / UNIT_KM),
    );
    chart.add("", ink::VERMILION, Style::Dashed, circle(capture));
    chart.add("", ink::BLUE, Style::Line, [[0.0; 2], aim]);
    let components = format!(
        "B·T {} km\nB·R {} km",
        text::grouped(flyby.b_t_km),
        text::grouped(flyby.b_r_km)
    );
    chart.mark(Mark::new(aim, Glyph::Spacecraft, ink::BLUE).captioned("Aim point", components));
    let rim = [0.0, -capture.copysign(aim[1])];
    chart.mark(Mark::new(rim, Glyph::None, ink::VERMILION).captioned("", "inside this, it hits"));
    chart.frame(circle(1.1 * length(aim).max(capture)));
    chart
}
