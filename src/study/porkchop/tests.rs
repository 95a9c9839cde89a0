use super::*;
use crate::bodies::Planet;
use crate::study::evaluation::evaluate;
use crate::study::options::RunOptions;

fn mars(vertical: Vertical) -> Request {
    Request {
        points: [120, 110],
        ..Request::whole(Mission::example("earth-mars").unwrap(), vertical)
    }
}

fn computed(request: Request) -> Porkchop {
    Porkchop::compute(request, &Ephemeris::default()).unwrap()
}

#[test]
fn the_least_c3_to_mars_in_2020_is_that_of_de440_on_either_axis() {
    for vertical in Vertical::ALL {
        let plot = computed(mars(vertical));
        let least = plot.least(&plot.best_by_launch()).unwrap();
        assert!((least.c3_km2_s2 - 13.09).abs() < 0.005, "{least:?}");
        let days_off =
            (least.launch_tdb_s - "2020-07-19".parse::<Epoch>().unwrap().tdb_s()) / DAY_S;
        assert!(days_off.abs() < 0.5, "{days_off}");
    }
}

#[test]
fn the_grid_agrees_with_single_transfers_and_those_with_a_mission_on_their_dates() {
    let mut request = Request {
        quantity: Quantity::TotalDv,
        arcs: 0..=2,
        ..mars(Vertical::FlightTime)
    };
    (request.ranges[1], request.mission.legs[0].max_revs) = ([-50.0, 1200.0], 1);
    let (plot, mut arcs) = (computed(request), Vec::new());
    for (column, row) in (0..120)
        .step_by(17)
        .flat_map(|column| (0..110).step_by(9).map(move |row| (column, row)))
    {
        let Some(crossing) = plot.crossing(plot.place(column, row)) else {
            assert!(plot.value(column, row).is_infinite() && row == 0);
            continue;
        };
        assert!((plot.value(column, row) / crossing.total_dv_km_s - 1.0).abs() < 1e-6);
        if !arcs.contains(&crossing.arc) {
            arcs.push(crossing.arc);
            let outcome = plot.outcome(&crossing, &Ephemeris::default()).unwrap();
            let dates = [crossing.launch_tdb_s, crossing.arrival_tdb_s].map(Epoch::from_tdb_s);
            let evaluated = evaluate(&outcome.mission, &dates, &RunOptions::default()).unwrap();
            assert!((outcome.itinerary.cost - evaluated.itinerary.cost).abs() < 1e-9);
            assert!((outcome.itinerary.cost - crossing.total_dv_km_s).abs() < 1e-6);
        }
    }
    assert_eq!(arcs.len(), 3);
}

#[test]
fn a_revolution_that_does_not_fit_leaves_the_plot_blank() {
    let plot = computed(Request {
        arcs: 1..=2,
        ..mars(Vertical::FlightTime)
    });
    assert_eq!(plot.crossing([plot.request.ranges[0][0], 150.0]), None);
}

#[test]
fn contours_lie_on_their_level_and_close_around_the_least() {
    let plot = computed(Request {
        points: [300; 2],
        ..mars(Vertical::ArrivalDate)
    });
    let levels = plot.levels();
    assert!(
        levels.len() >= 6 && levels.is_sorted() && (13.09..16.0).contains(&levels[0]),
        "{levels:?}"
    );
    let lines = plot.contour(14.0);
    let ring = lines.iter().max_by_key(|line| line.len()).unwrap();
    assert_eq!(ring.first(), ring.last());
    assert!(
        ring.iter()
            .all(|place| (plot.crossing(*place).unwrap().c3_km2_s2 - 14.0).abs() < 0.05)
    );
}

#[test]
fn windows_to_mars_come_once_in_each_synodic_period() {
    let mission = Mission::new(
        Planet::Earth.into(),
        "2020-01-01".parse().unwrap(),
        "2030-01-01".parse().unwrap(),
    )
    .then(Planet::Mars.into(), 100.0, 400.0);
    let plot = computed(Request {
        points: [900, 80],
        ..Request::whole(mission, Vertical::FlightTime)
    });
    let windows = plot.windows(&plot.best_by_launch(), 25.0);
    let years: Vec<String> = windows
        .iter()
        .map(|window| Epoch::from_tdb_s(window.best.launch_tdb_s).date_text()[..4].to_owned())
        .collect();
    assert_eq!(years, ["2020", "2022", "2024", "2026", "2028"]);
}
