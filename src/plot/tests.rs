use super::*;
use crate::astro::time::Epoch;

fn labels(scale: Scale, range: [f64; 2]) -> String {
    let ticks = scale.ticks(range, 6);
    ticks
        .into_iter()
        .map(|(_, text)| text)
        .collect::<Vec<_>>()
        .join("|")
}

fn figure(style: Style, points: &[[f64; 2]]) -> Figure {
    let mut figure = Figure::default();
    figure.crop([[0.0, 1.0]; 2]);
    figure.add("", [200, 0, 0], style, points.to_vec());
    figure
}

#[test]
fn ticks_are_round_at_any_zoom() {
    assert_eq!(labels(Scale::Linear, [-0.3, 0.5]), "-0.2|0.0|0.2|0.4");
    assert_eq!(
        labels(Scale::Linear, [29.999_999_9, 30.000_002_1]),
        "30.0000000|30.0000005|30.0000010|30.0000015|30.0000020"
    );
    assert_eq!(labels(Scale::Linear, [-1.0, 1.6e9]), "0|5e8|1.0e9|1.5e9");
    assert_eq!(labels(Scale::Log10, [-16.5, -3.0]), "1e-15|1e-10|1e-5");
    assert_eq!(
        labels(Scale::Log10, [1.35, 1.39]),
        "22.5|23.0|23.5|24.0|24.5"
    );
    for scale in [Scale::Linear, Scale::Log10, Scale::Date] {
        for range in [
            [1.0, 1.0],
            [f64::NAN, 1.0],
            [f64::MIN, f64::MAX],
            [2.0, 1.0],
        ] {
            assert_eq!(labels(scale, range), "");
        }
    }
}

#[test]
fn date_ticks_fall_on_the_calendar() {
    let between = |dates: [&str; 2]| {
        labels(
            Scale::Date,
            dates.map(|date| date.parse::<Epoch>().unwrap().tdb_s()),
        )
    };
    assert_eq!(between(["1977-08-20", "1989-08-25"]), "1980|1985");
    assert_eq!(
        between(["1977-08-20", "1978-08-25"]),
        "1977-10|1978-01|1978-04|1978-07"
    );
    assert_eq!(
        between(["1979-07-09 21:10", "1979-07-10 00:30"]),
        "07-09 22:00|07-09 23:00|07-10 00:00"
    );
}

#[test]
fn lines_are_cut_at_the_frame_and_broken_where_not_finite() {
    let points = [
        [-1e12, 0.5],
        [0.5, 0.5],
        [f64::NAN, 0.0],
        [0.5, 1.0],
        [0.5, 1e300],
        [2.0, 2.0],
    ];
    let svg = figure(Style::Line, &points).svg();
    let drawn: Vec<&str> = svg
        .lines()
        .filter(|line| line.contains("#c80000"))
        .collect();
    assert_eq!(drawn.len(), 1, "{svg}");
    assert!(
        drawn[0].contains(r#"points="92.0,315.0 510.0,315.0""#),
        "{svg}"
    );
}

#[test]
fn a_png_shows_the_shapes() {
    let bytes = figure(Style::Filled, &[[-5.0, -5.0], [5.0, -5.0], [0.5, 5.0]])
        .png()
        .unwrap();
    let mut reader = ::png::Decoder::new(std::io::Cursor::new(bytes))
        .read_info()
        .unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    let colour_at = |x: usize, y: usize| &pixels[4 * (y * width + x)..][..3];
    assert_eq!(colour_at(1000, 600), [200, 0, 0]);
    assert_eq!(colour_at(1000, 10), [255, 255, 255]);
}
