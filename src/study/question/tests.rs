use super::*;

fn about(name: &str) -> Question {
    Question {
        launch_years: (2030, 2033),
        ..Question::about(name.parse().unwrap())
    }
}

#[test]
fn every_destination_purpose_and_launcher_gives_a_mission_that_can_be_searched_and_saved() {
    let names = "Mercury,Venus,Moon,Mars,Jupiter,Saturn,Uranus,Neptune,Pluto,Europa,Enceladus,Vesta,Apophis,Halley,200 AU";
    for name in names.split(',') {
        for (rocket, purpose) in ROCKETS.iter().flat_map(|r| Purpose::ALL.map(|p| (r, p))) {
            let question = Question {
                rocket,
                purpose,
                ..about(name)
            };
            let asked = question.mission(&Ephemeris::default());
            if !purpose.suits(&question.destination) {
                assert_eq!(asked.unwrap_err()[0].answer, Answer::Purpose);
                continue;
            }
            let mission = asked.unwrap_or_else(|wrong| panic!("{question:?}: {wrong:?}"));
            assert_eq!(mission.validate_for_sequences().is_ok(), name != "Moon");
            let sent_kg =
                (mission.spacecraft.launcher).mass_kg(mission.launch.max_c3.unwrap_or(0.0));
            assert!(sent_kg >= Some(mission.spacecraft.mass_kg), "{question:?}");
            assert_eq!(Mission::from_ron(&mission.to_ron()), Ok(mission));
        }
    }
}

/// The curve has 5250 kg at a C3 of 50, and 4100 kg at 60.
#[test]
fn the_free_c3_is_that_at_which_the_launcher_just_sends_the_spacecraft() {
    let with = |mass_kg| Question {
        mass_kg: Some(mass_kg),
        ..about("Saturn")
    };
    let c3 = [4675.0, 100.0, 14_715.0, 14_716.0].map(|kg| with(kg).most_c3());
    assert_eq!(c3, [Some(55.0), Some(100.0), Some(1.0), None]);
}

#[test]
fn a_first_orbit_of_saturn_passes_between_the_f_and_g_rings_and_takes_four_months() {
    let mission = about("Titan").mission(&Ephemeris::default()).unwrap();
    let Arrival::Capture {
        periapsis_km,
        eccentricity,
    } = mission.arrival
    else {
        panic!("{:?}", mission.arrival);
    };
    assert!((141_000.0..166_000.0).contains(&periapsis_km));
    let axis_km = periapsis_km / (1.0 - eccentricity);
    let period_days = TAU * (axis_km.powi(3) / 37_931_207.0).sqrt() / DAY_S;
    assert!((period_days - 120.0).abs() < 3.0, "{period_days}");
    let window = [mission.launch.earliest, mission.launch.latest].map(Epoch::exact_text);
    assert_eq!(window, ["2030-01-01", "2033-12-31"]);
}

#[test]
fn each_wrong_answer_is_named() {
    let wrong = |edit: fn(&mut Question)| {
        let mut question = about("Saturn");
        edit(&mut question);
        question.mission(&Ephemeris::default()).unwrap_err()[0].answer
    };
    assert_eq!(
        wrong(|q| q.go_to(Planet::Earth.into())),
        Answer::Destination
    );
    assert_eq!(
        wrong(|q| q.go_to("Sun".parse().unwrap())),
        Answer::Destination
    );
    assert_eq!(wrong(|q| q.mass_kg = Some(f64::NAN)), Answer::Mass);
    assert_eq!(wrong(|q| q.mass_kg = Some(-1.0)), Answer::Mass);
    assert_eq!(wrong(|q| q.flight_years = Some(0.0)), Answer::FlightYears);
    assert_eq!(
        wrong(|q| q.launch_years = (2031, 2030)),
        Answer::LaunchYears
    );
    assert_eq!(
        wrong(|q| q.launch_years = (i32::MIN, i32::MAX)),
        Answer::LaunchYears
    );
    assert_eq!(
        wrong(|q| q.launch_years = (2199, 2199)),
        Answer::LaunchYears
    );
}
