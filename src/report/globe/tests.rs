use super::*;
use crate::astro::time::Epoch;
use crate::bodies::Planet;
use crate::mission::Centre;
use crate::plot::is_finite;
use crate::report::camera::Side;

fn globe(planet: Planet, date: &str) -> Globe {
    let tdb_s = date.parse::<Epoch>().unwrap().tdb_s();
    let when = (&MapAxes::Ecliptic, tdb_s);
    Globe::of(&planet.into(), Vec3::zeros(), when, &Ephemeris::default())
}

/// In radii of the globe, with its pole upwards.
fn camera_at(towards_viewer: Vec3, globe: &Globe) -> Camera {
    let right = square_to(globe.pole, towards_viewer);
    Camera {
        unit_km: globe.radius_km,
        right,
        up: towards_viewer.normalize().cross(&right),
        ..Camera::on(Side::North, Centre::Sun)
    }
}

fn drawn(globe: &Globe, camera: &Camera) -> Figure {
    let mut figure = Figure::default();
    globe.draw(&mut figure, camera);
    figure
}

/// Of the topmost patch that holds the place.
fn colour_at(figure: &Figure, [x, y]: [f64; 2]) -> Option<Ink> {
    let mut patches = figure.series.iter().filter(|it| it.style == Style::Filled);
    let top = patches.rfind(|patch| {
        let sides = (patch.points.iter()).zip(patch.points.iter().cycle().skip(1));
        let crossed = sides.filter(|(a, b)| {
            (a[1] > y) != (b[1] > y) && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
        });
        crossed.count() % 2 == 1
    });
    top.map(|patch| patch.colour)
}

#[test]
fn the_lit_share_of_a_disc_follows_the_phase_angle() {
    let venus = globe(Planet::Venus, "2020-01-01");
    let (sun, night) = (venus.towards_sun.unwrap(), ink::lit(venus.ink, NIGHT));
    for phase_deg in [0.0, 40.0, 90.0, 135.0, 180.0_f64] {
        let (sin, cos) = phase_deg.to_radians().sin_cos();
        let camera = camera_at(sun * cos + square_to(sun, Vec3::z()) * sin, &venus);
        let figure = drawn(&venus, &camera);
        let grid =
            (0..6400).map(|cell| [cell % 80, cell / 80].map(|k| (f64::from(k) - 39.5) / 40.0));
        let colours = Vec::from_iter(grid.filter_map(|at| colour_at(&figure, at)));
        assert!((colours.len() as f64 / 1600.0 / PI - 1.0).abs() < 0.01);
        let lit = colours.iter().filter(|&&colour| colour != night).count();
        let share = lit as f64 / colours.len() as f64;
        assert!(
            (share - (1.0 + cos) / 2.0).abs() < 0.01,
            "{phase_deg}°: {share}"
        );
    }
}

#[test]
fn at_the_june_solstice_the_arctic_has_day_and_the_antarctic_night() {
    let earth = globe(Planet::Earth, "2020-06-21");
    let night = Some(ink::lit(earth.ink, NIGHT));
    for (side, is_night) in [(1.0, false), (-1.0, true)] {
        let figure = drawn(&earth, &camera_at(earth.pole * side, &earth));
        // The polar circles are sin 23.44° = 0.398 radii from the axis.
        let matches = |radius| {
            crate::plot::circle(radius).all(|at| (colour_at(&figure, at) == night) == is_night)
        };
        assert!(matches(0.38) && !matches(0.42));
    }
}

#[test]
fn saturns_rings_pass_before_and_behind_it_and_take_its_shadow() {
    // At this equinox the Sun crossed the plane of the rings.
    let saturn = globe(Planet::Saturn, "2009-08-11");
    let sun = saturn.towards_sun.unwrap();
    assert!(sun.dot(&saturn.pole).abs() < 0.1_f64.to_radians());
    let dusk = square_to(saturn.pole, sun);
    let camera = camera_at(dusk + saturn.pole * 0.3, &saturn);
    let figure = drawn(&saturn, &camera);
    let at = |r_km: Vec3| colour_at(&figure, camera.project(r_km));
    let [day, night] = [1.0, NIGHT].map(|light| Some(ring_ink(&saturn.rings[1], light)));
    let in_b_ring = |way: Vec3| at(way * 105_000.0);
    assert_eq!([sun, dusk, -sun].map(in_b_ring), [day, day, night]);
    assert!(![day, night, None].contains(&in_b_ring(-dusk)));
    assert_eq!(at(sun * 120_000.0), None, "the Cassini Division");
    let is_in_globe = |km: f64| at(saturn.pole * km).is_some();
    assert!(is_in_globe(54_000.0) && !is_in_globe(58_500.0));
}

#[test]
fn a_globe_hides_a_line_behind_it_or_in_it_but_not_before_it() {
    let venus = globe(Planet::Venus, "2020-01-01");
    let (radius_km, camera) = (venus.radius_km, Camera::on(Side::North, Centre::Sun));
    let sight = Sight {
        camera: Camera {
            unit_km: radius_km,
            ..camera
        },
        globes: vec![venus],
    };
    let seen = |ends: [[f64; 3]; 2]| {
        let line = sight.line(ends.map(|end| Vec3::from(end) * radius_km));
        Vec::from_iter((line.iter()).map(|at| is_finite(at).then(|| (1e3 * at[0]).round() / 1e3)))
    };
    let level = |height: f64| seen([[-5.0, 0.0, height], [5.0, 0.0, height]]);
    assert_eq!(level(2.0), [Some(-5.0), Some(5.0)]);
    for (height, edge) in [(-2.0, 1.0), (0.6, 0.8)] {
        let broken = [Some(-5.0), Some(-edge), None, Some(edge), Some(5.0)];
        assert_eq!(level(height), broken);
    }
    let landing = seen([[1.2, 0.0, 1.6], [0.0; 3]]);
    assert_eq!(landing, [Some(1.2), Some(0.6), None]);
    let [before, behind] = [2.0, -2.0].map(|height| sight.point(Vec3::z() * height * radius_km));
    assert!(before.is_some() && behind.is_none());
}
