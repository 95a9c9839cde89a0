//! The tour on a Tisserand graph, about the Sun or a planet.

use crate::analysis::{OrbitShape, Scene};
use crate::astro::{AU_KM, Vec3};
use crate::bodies::Body;
use crate::itinerary::Itinerary;
use crate::mission::Centre;
use crate::plot::{Axis, Figure, Glyph, Scale, Style, ink};

/// The excess speeds of the faint curves, about the Sun.
const GRID_KM_S: [f64; 6] = [3.0, 6.0, 9.0, 12.0, 15.0, 18.0];
/// Speeds nearer than this share one bold curve: in km/s at a planet, and as a share of them at a moon.
const SAME_SPEED: (f64, f64) = (0.15, 0.08);
/// The least that is shown around the tour: in decades of periapsis and in km²/s², about the Sun and a planet.
const MARGINS: [[f64; 2]; 2] = [[0.08, 45.0], [0.02, 4.0]];
/// With more orbits than this, the curves of a body share one name, and no orbit has a caption.
const MOST_NAMED: usize = 8;

pub(crate) fn figure(scene: &Scene) -> Figure {
    Graph::of(&scene.design.itinerary, scene.orbit_shapes()).figure()
}

/// Of an itinerary whose arcs are conics, which needs neither its path nor its dates.
pub(crate) fn of_conics(itinerary: &Itinerary) -> Figure {
    let shapes =
        (itinerary.arcs.iter()).map(|arc| (arc.leg, OrbitShape::of(arc.start, itinerary.centre)));
    Graph::of(itinerary, shapes.collect()).figure()
}

struct Graph<'a> {
    itinerary: &'a Itinerary,
    centre: Centre,
    /// The orbit of each arc, with its leg.
    shapes: Vec<(usize, OrbitShape)>,
    is_crowded: bool,
}

impl<'a> Graph<'a> {
    fn of(itinerary: &'a Itinerary, shapes: Vec<(usize, OrbitShape)>) -> Self {
        Self {
            itinerary,
            centre: itinerary.centre,
            is_crowded: !itinerary.centre.is_sun() && shapes.len() > MOST_NAMED,
            shapes,
        }
    }

    fn figure(&self) -> Figure {
        let label = match self.centre {
            Centre::Sun => "Perihelion, AU".to_owned(),
            planet => format!("Periapsis, radii of {planet}"),
        };
        let x = Axis::new(&label, Scale::Log10);
        let mut figure = Figure::new("Tisserand graph", x, Axis::linear("Energy, km²/s²"));
        self.curves(&mut figure);
        self.tour(&mut figure);
        figure
    }

    fn point(&self, orbit: OrbitShape) -> [f64; 2] {
        let unit_km = self
            .centre
            .planet()
            .map_or(AU_KM, |planet| planet.radius_km());
        [(orbit.periapsis_km / unit_km).log10(), orbit.energy_km2_s2]
    }

    /// Each body that can turn the path, with the speeds at which it is met.
    fn speeds(&self) -> Vec<(&'a Body, Vec<f64>)> {
        let has_curve = |body: &Body| match self.centre {
            Centre::Sun => body.planet().is_some(),
            planet => planet.has_moon(body),
        };
        let mut bodies: Vec<(&Body, Vec<f64>)> = Vec::new();
        for met in self
            .itinerary
            .encounters
            .iter()
            .filter(|met| has_curve(&met.body))
        {
            let known = bodies.iter().position(|(body, _)| **body == met.body);
            let index = known.unwrap_or(bodies.len());
            bodies.extend(known.is_none().then(|| (&met.body, Vec::new())));
            for vinf in [met.vinf_in_km_s, met.vinf_out_km_s].into_iter().flatten() {
                let (vinf_km_s, speeds) = (Vec3::from(vinf).norm(), &mut bodies[index].1);
                let same_km_s = if self.centre.is_sun() {
                    SAME_SPEED.0
                } else {
                    SAME_SPEED.1 * vinf_km_s
                };
                if !speeds
                    .iter()
                    .any(|other| (other - vinf_km_s).abs() < same_km_s)
                {
                    speeds.push(vinf_km_s);
                }
            }
        }
        bodies
    }

    fn curves(&self, figure: &mut Figure) {
        let curve = |body, vinf_km_s| {
            OrbitShape::meeting(body, vinf_km_s, self.centre).map(|orbit| self.point(orbit))
        };
        let bodies = self.speeds();
        for (body, _) in bodies.iter().filter(|_| self.centre.is_sun()) {
            for vinf_km_s in GRID_KM_S {
                figure.add("", ink::FAINT, Style::Thin, curve(body, vinf_km_s));
            }
        }
        for (index, (body, speeds)) in bodies.iter().enumerate() {
            // A planet's second curve has its colour, so it gets another stroke.
            for (&vinf_km_s, &style) in speeds
                .iter()
                .zip([Style::Line, Style::Dashed].iter().cycle())
            {
                let (name, style) = match self.is_crowded {
                    true => (body.to_string(), Style::Thin),
                    false => (format!("{body} {vinf_km_s:.1} km/s"), style),
                };
                // A moon has the colour that it has in the tables, in every tour of a front.
                let colour =
                    (body.satellite()).map_or(ink::series(1 + index), |_| ink::of_body(body));
                figure.add(&name, colour, style, curve(body, vinf_km_s));
            }
        }
    }

    fn tour(&self, figure: &mut Figure) {
        let shapes = &self.shapes;
        let points = || shapes.iter().map(|&(_, orbit)| self.point(orbit));
        figure.add("", ink::BLACK, Style::Thin, points());
        for (index, &(leg, orbit)) in shapes.iter().enumerate() {
            // An arc ends at a body, unless its neighbour is of the same leg.
            let end = |neighbour: Option<&(usize, OrbitShape)>, body: usize| {
                let is_burn = neighbour.is_some_and(|other| other.0 == leg);
                let met = self.itinerary.encounters.get(body).filter(|_| !is_burn);
                met.map(|met| met.body.name())
            };
            let from = end(shapes[..index].last(), leg);
            let to = end(shapes.get(index + 1), leg + 1);
            if self.is_crowded {
                let mark = figure.mark(self.point(orbit), Glyph::Disc(2.5), ink::BLACK);
                match index {
                    0 => mark.captioned("", "start"),
                    last if last + 1 == shapes.len() => mark.captioned("", "end"),
                    _ => {}
                }
            } else if from.or(to).is_some() {
                let words = [from, to].map(|end| end.unwrap_or("burn")).join(" to ");
                let mark = figure.mark(self.point(orbit), Glyph::Disc(4.0), ink::BLACK);
                mark.captioned("", &words);
            }
        }
        let margin = MARGINS[usize::from(!self.centre.is_sun())];
        let around =
            |[x, y]: [f64; 2]| [-1.0, 1.0].map(|sign| [x + sign * margin[0], y + sign * margin[1]]);
        figure.frame(points().flat_map(around));
    }
}
