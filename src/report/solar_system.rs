//! The Sun and the planets, or a planet and its moons, with the design and the overlays, from any side and at any date.

pub(crate) use super::camera::{Camera, Side};
use super::globe::{Globe, Sight};
use super::overlay::Overlay;
use super::{scale, text, thrust};
use crate::analysis::{MapAxes, OrbitOutline, Scene, recentred_state};
use crate::astro::elements::Elements;
use crate::astro::{State, Vec3};
use crate::bodies::{Body, Ephemeris};
use crate::itinerary::{Burn, BurnKind, Itinerary};
use crate::mission::{Centre, Mission};
use crate::plot::{Figure, Glyph, Style, circle, ink};

/// An orbit smaller than this many points is left out with its planet.
pub(super) const LEAST_ORBIT_POINTS: f64 = 9.0;
/// Nearer the Sun, a name could be taken for a neighbour's.
pub(super) const LEAST_NAMED_ORBIT_POINTS: f64 = 36.0;
/// Beyond this size an orbit's corners would show, and it would miss its own planet.
pub(super) const LARGEST_ORBIT_POINTS: f64 = 30_000.0;
/// A planet of a greater radius gets a larger dot.
const GIANT_RADIUS_KM: f64 = 20_000.0;
/// A smaller burn is not marked, since its caption would round to 0 m/s.
const LEAST_MARKED_BURN_KM_S: f64 = 5e-4;
/// A tour of moons with more encounters has no room for a caption at each.
const MOST_CAPTIONS: usize = 8;
/// A body of a smaller radius in points is drawn as a dot.
pub(super) const LEAST_GLOBE_POINTS: f64 = 3.0;

/// All that a map or a view in space shows.
pub(crate) struct SolarSystem<'a> {
    pub(crate) mission: &'a Mission,
    pub(crate) axes: MapAxes,
    pub(crate) scene: Option<&'a Scene>,
    pub(crate) orbits: &'a [OrbitOutline],
    pub(crate) overlays: &'a [Overlay],
    pub(crate) ephemeris: &'a Ephemeris,
    /// The planets are drawn where they are at this time, and the path is bold as far as this.
    pub(crate) now_s: f64,
    pub(crate) shows_spacecraft: bool,
}

impl<'a> SolarSystem<'a> {
    /// A design alone, flown to its end.
    pub(crate) fn of(scene: &'a Scene, orbits: &'a [OrbitOutline]) -> Self {
        Self {
            mission: &scene.design.mission,
            axes: MapAxes::inertial(scene.design.itinerary.centre),
            scene: Some(scene),
            orbits,
            overlays: &[],
            ephemeris: &scene.ephemeris,
            now_s: (scene.paths().map(|path| path.span_s().1)).fold(f64::MIN, f64::max),
            shows_spacecraft: false,
        }
    }

    pub(crate) fn centre(&self) -> Centre {
        self.mission.centre()
    }

    /// Along the map's axes, of an ecliptic vector at a time.
    pub(crate) fn placed(&self, tdb_s: f64, r_km: impl Into<Vec3>) -> Vec3 {
        self.axes.of(tdb_s, r_km.into(), self.ephemeris)
    }

    /// Along the map's axes, as are all the positions that follow.
    pub(crate) fn position_km(&self, body: &Body) -> Option<Vec3> {
        let state = self
            .centre()
            .state_of(body, self.now_s, self.ephemeris)
            .ok()?;
        Some(self.placed(self.now_s, state.r_km))
    }

    pub(super) fn spacecraft_km(&self) -> Option<Vec3> {
        Some(self.placed(self.now_s, self.scene?.path.state_at(self.now_s)?.r_km))
    }

    pub(super) fn overlaid_km(&self, overlay: &Overlay) -> Option<Vec3> {
        let (now, centres) = (
            (self.now_s, overlay.path.state_at(self.now_s)?),
            [overlay.centre, self.centre()],
        );
        Some(self.placed(
            self.now_s,
            recentred_state(now, centres, self.ephemeris)?.r_km,
        ))
    }

    fn outline_km<'s>(&'s self, overlay: &'s Overlay) -> impl Iterator<Item = Vec3> + 's {
        let outline = overlay.outline_about(self.centre()).iter();
        outline.map(|&(tdb_s, r_km)| self.placed(tdb_s, r_km))
    }

    /// What is in sight until the user zooms: the centre with the design, or else the overlays,
    /// or else the orbits of the mission's bodies.
    pub(crate) fn subject_km(&self) -> Vec<Vec3> {
        let mut points = vec![Vec3::zeros()];
        if let Some(scene) = self.scene {
            let samples = scene.paths().flat_map(|path| path.samples());
            points.extend(samples.map(|(tdb_s, state)| self.placed(*tdb_s, state.r_km)));
            points.extend(thrust::arrows_km(scene, f64::INFINITY).concat());
        } else if self.overlays.is_empty() || !self.centre().is_sun() {
            let is_met =
                |orbit: &&OrbitOutline| self.mission.bodies().any(|body| *body == orbit.body);
            let orbits = (self.orbits.iter().filter(is_met)).flat_map(|orbit| &orbit.points_km);
            points.extend(orbits.map(|&r_km| self.placed(self.now_s, r_km)));
        } else {
            points.extend(
                self.overlays
                    .iter()
                    .flat_map(|overlay| self.outline_km(overlay)),
            );
        }
        points
    }

    /// `point_size` tells how long one point of the screen or page will be in the figure, once it is framed.
    pub(crate) fn map(&self, side: Side, point_size: impl FnOnce(&Figure) -> f64) -> Figure {
        let (title, up) = match (side, &self.axes) {
            (Side::North, MapAxes::Rotating(..)) => ("Trajectory in the rotating frame", "y"),
            (Side::North, _) => ("Trajectory", "y"),
            (Side::Edge, _) => ("Trajectory from the side", "z"),
        };
        let across = match &self.axes {
            MapAxes::Rotating(_, moon) => format!("x, towards {moon}").replace("Moon", "the Moon"),
            _ => "x".into(),
        };
        let [across, up] = [&across, up].map(|axis| scale::label(axis, self.centre()));
        let mut figure = Figure::with_equal_axes(title, &across, &up);
        let camera = Camera::on(side, self.centre());
        let subject_km = self.subject_km();
        if matches!(side, Side::North) {
            figure.inset = self.inset(&camera, &subject_km);
        }
        let magnified = (figure.inset.as_ref()).map_or(0.0, |inset| inset.radius);
        let subject = subject_km.iter().map(|&r_km| camera.project(r_km));
        figure.frame(subject.chain([[-magnified; 2], [magnified; 2]]));
        figure.moves = true;
        let point_size = point_size(&figure);
        self.draw(&mut figure, &camera, point_size);
        figure
    }

    pub(super) fn draw(&self, figure: &mut Figure, camera: &Camera, point_size: f64) {
        let sight = &self.central_body(figure, camera, point_size);
        self.planets(figure, sight, point_size);
        if let Some(scene) = self.scene {
            self.design(figure, sight, scene);
        }
        for overlay in self.overlays {
            let outline = sight.line(self.outline_km(overlay));
            figure.add(&overlay.name, overlay.ink, Style::Dashed, outline);
            if let Some(at) = self.overlaid_km(overlay).and_then(|r_km| sight.point(r_km)) {
                figure.mark(at, Glyph::Spacecraft, overlay.ink);
            }
        }
        let here_km = self.spacecraft_km().filter(|_| self.shows_spacecraft);
        if let Some(at) = here_km.and_then(|r_km| sight.point(r_km)) {
            figure.mark(at, Glyph::Spacecraft, ink::BLACK);
        }
    }

    pub(super) fn globe(&self, body: &Body, centre_km: Vec3) -> Globe {
        Globe::of(body, centre_km, (&self.axes, self.now_s), self.ephemeris)
    }

    /// Draws it to scale, and returns what is seen past it.
    fn central_body(&self, figure: &mut Figure, camera: &Camera, point_size: f64) -> Sight {
        let (origin_km, radius_km) = (Vec3::zeros(), self.centre().radius_km());
        let is_dot = radius_km / camera.unit_km < LEAST_GLOBE_POINTS * point_size;
        let mut sight = Sight::clear(camera);
        if self.centre().is_sun() {
            if !is_dot {
                figure.add(
                    "",
                    ink::SUN,
                    Style::Filled,
                    disc(camera, origin_km, radius_km),
                );
            }
            figure.mark(camera.project(origin_km), Glyph::Sun, ink::SUN);
            return sight;
        }
        let planet = self.centre().body();
        sight.globes.push(self.globe(&planet, origin_km));
        sight.draw_globes(figure);
        // A name would hide it, and the axes or the scale bar give that.
        if is_dot {
            figure.mark(
                camera.project(origin_km),
                Glyph::Disc(2.0),
                ink::of_body(&planet),
            );
        }
        sight
    }

    /// Each is a disc where it is now, which an encounter's ring closes round when the time comes.
    pub(super) fn planets(&self, figure: &mut Figure, sight: &Sight, point_size: f64) {
        let (centre, camera) = (self.centre(), &sight.camera);
        for OrbitOutline { body, points_km } in self.orbits {
            let size_points = centre.orbit_radius_km(body) / camera.unit_km / point_size;
            if size_points < LEAST_ORBIT_POINTS {
                continue;
            }
            let stands_still = matches!(&self.axes, MapAxes::Rotating(_, moon) if moon == body);
            if size_points < LARGEST_ORBIT_POINTS && !stands_still {
                let outline = points_km.iter().map(|&r_km| self.placed(self.now_s, r_km));
                figure.add("", ink::ORBIT, Style::Thin, sight.line(outline));
            }
            let encounters = || {
                (self.scene.iter())
                    .flat_map(|scene| &scene.design.itinerary.encounters)
                    .filter(|met| met.body == *body)
            };
            let is_being_met =
                encounters().any(|met| stands_still || (met.tdb_s - self.now_s).abs() < 1.0);
            let Some(at) = self.position_km(body).and_then(|r_km| sight.point(r_km)) else {
                continue;
            };
            let is_giant = body.radius_km() > GIANT_RADIUS_KM;
            let glyph = Glyph::Disc(if is_giant { 4.2 } else { 3.2 });
            let mark = figure.mark(at, glyph, ink::of_body(body));
            if size_points >= LEAST_NAMED_ORBIT_POINTS && !is_being_met {
                let when = match (encounters().next(), self.shows_spacecraft) {
                    (None, _) => "",
                    (Some(_), true) => " now",
                    (Some(_), false) => " at the end",
                };
                mark.named(&format!("{}{when}", body.name()));
            }
        }
    }

    fn design(&self, figure: &mut Figure, sight: &Sight, scene: &Scene) {
        let camera = &sight.camera;
        let name = self.overlays.first().map_or("", |_| "Design");
        let samples =
            (scene.path.samples()).map(|(tdb_s, state)| (*tdb_s, self.placed(*tdb_s, state.r_km)));
        self.path(figure, sight, name, samples, self.spacecraft_km());
        let place = |_, state: &State| camera.project(state.r_km);
        thrust::add_arcs(figure, scene, self.now_s, place);
        for arrow_km in thrust::arrows_km(scene, self.now_s) {
            let arrow = arrow_km.map(|r_km| camera.project(r_km));
            figure.add("", ink::VERMILION, Style::Thin, arrow);
        }
        let beyond = final_orbit_km(&scene.design.itinerary);
        if !beyond.is_empty() {
            figure.add(
                "Final orbit",
                ink::GREEN,
                Style::Dashed,
                beyond.into_iter().map(|r_km| camera.project(r_km)),
            );
        }
        self.events(figure, camera, &scene.design.itinerary, 0);
        if let (Some(path), Some(flight)) = (&scene.companion, &scene.design.itinerary.companion) {
            let points = path.samples().map(|(_, state)| camera.project(state.r_km));
            figure.add("Companion", ink::PURPLE, Style::Dashed, points);
            self.events(figure, camera, flight, 1);
        }
    }

    /// The encounters from number `first` on, and the burns.
    fn events(&self, figure: &mut Figure, camera: &Camera, itinerary: &Itinerary, first: usize) {
        let (centre, last) = (itinerary.centre, itinerary.encounters.len() - 1);
        for (index, met) in itinerary.encounters.iter().enumerate().skip(first) {
            let (r_km, colour) = (
                self.placed(met.tdb_s, met.body_state.r_km),
                ink::of_body(&met.body),
            );
            let low = if index == 0 {
                itinerary.injection()
            } else {
                itinerary.homecoming()
            };
            let (r_km, glyph) = match low.filter(|_| centre.is(&met.body)) {
                Some(low) => (self.placed(met.tdb_s, low.r_km), Glyph::Disc(2.5)),
                // Its ring would hide the whole of a close pass.
                None if centre == Centre::EARTH => {
                    figure.add(
                        "",
                        colour,
                        Style::Filled,
                        disc(camera, r_km, met.body.radius_km()),
                    );
                    (r_km, Glyph::Disc(2.5))
                }
                None => (r_km, Glyph::Ring(7.0)),
            };
            if is_crowded(itinerary) && index != 0 && index != last {
                figure.mark(camera.project(r_km), Glyph::Ring(3.0), colour);
            } else {
                let mark = figure.mark(camera.project(r_km), glyph, colour);
                mark.captioned(met.body.name(), &text::date_about(centre, met.tdb_s));
            }
        }
        for burn in marked_burns(itinerary) {
            let at = camera.project(self.placed(burn.tdb_s, burn.r_km));
            let mark = figure.mark(at, Glyph::Burn, ink::VERMILION);
            if !is_crowded(itinerary) {
                mark.captioned("", &format!("burn {:.0} m/s", 1000.0 * burn.dv_km_s));
            }
        }
    }

    /// Bold as far as it has been flown by now, when it is at `here_km`, and pale beyond.
    pub(super) fn path(
        &self,
        figure: &mut Figure,
        sight: &Sight,
        name: &str,
        samples: impl Iterator<Item = (f64, Vec3)>,
        here_km: Option<Vec3>,
    ) {
        let (flown, ahead): (Vec<_>, Vec<_>) = samples.partition(|&(tdb_s, _)| tdb_s <= self.now_s);
        let [flown, ahead] = [flown, ahead].map(|part| part.into_iter().map(|(_, r_km)| r_km));
        let ahead = sight.line(here_km.into_iter().chain(ahead));
        figure.add("", ink::AHEAD, Style::Line, ahead);
        figure.add(
            name,
            ink::BLUE,
            Style::Line,
            sight.line(flown.chain(here_km)),
        );
    }
}

/// The outline of a sphere.
fn disc(camera: &Camera, centre_km: Vec3, radius_km: f64) -> impl Iterator<Item = [f64; 2]> {
    let [x, y] = camera.project(centre_km);
    circle(radius_km / camera.unit_km).map(move |rim| [x + rim[0], y + rim[1]])
}

/// The orbit after the last flyby, if that is the mission's target.
fn final_orbit_km(itinerary: &Itinerary) -> Vec<Vec3> {
    let elements = (itinerary.final_state())
        .map(|state| Elements::osculating(state, itinerary.arrival_tdb_s()));
    elements.map_or(Vec::new(), |elements| elements.orbit().outline_km())
}

/// The impulses in deep space that are large enough to be marked.
pub(super) fn marked_burns(itinerary: &Itinerary) -> impl Iterator<Item = &Burn> {
    (itinerary.burns.iter())
        .filter(|burn| burn.kind.is_in_deep_space() && burn.kind != BurnKind::Thrust)
        .filter(|burn| burn.dv_km_s > LEAST_MARKED_BURN_KM_S)
}

pub(super) fn is_crowded(itinerary: &Itinerary) -> bool {
    !itinerary.centre.is_sun() && itinerary.encounters.len() > MOST_CAPTIONS
}
