use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;

fn epoch(text: &str) -> Epoch {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn refusal(text: &str) -> String {
    text.parse::<Epoch>().unwrap_err().to_string()
}

#[test]
fn j2000_is_zero() {
    for text in [
        "2000-01-01 12:00 TDB",
        "JD 2451545 tdb",
        "MJD 51544.5 TDB",
        "ET 0",
    ] {
        assert_eq!(epoch(text).tdb_s(), 0.0, "{text}");
    }
}

#[test]
fn utc_runs_behind_tdb() {
    assert_eq!(
        epoch("2017-09-01 12:05:50").text_in(TimeScale::Tdb, 3),
        "2017-09-01 12:06:59.183"
    );
    assert_eq!(
        Epoch::from_tdb_s(0.0).text_in(TimeScale::Utc, 3),
        "2000-01-01 11:58:55.816"
    );
}

#[test]
fn utc_drifted_before_1972() {
    // The IERS gives TAI − UTC = 8.000082 s on this day.
    assert_eq!(
        epoch("1970-01-01").text_in(TimeScale::Tai, 6),
        "1970-01-01 00:00:08.000082"
    );
}

#[test]
fn every_spelling_of_a_day_is_the_same_instant() {
    for text in [
        "1977-Aug-20",
        "20 August 1977",
        "20th aug. 1977",
        "August 20, 1977",
        "1977/8/20",
        "20.08.1977",
        "8/20/1977",
        "19770820",
        "1977-232T00:00:00",
        "1977-08-20T00:00:00.000Z",
        " 1977-08-20 00:00 UTC ",
        "1977-08-20T02:00+02:00",
        "1977-08-19 18:30-0530",
        "A.D. 1977-Aug-20 00:00:00.0000",
        "JD 2443375.5",
        "jd2443375,5",
    ] {
        assert_eq!(epoch(text), epoch("1977-08-20"), "{text}");
    }
}

#[test]
fn refusals_name_the_cause() {
    for (text, cause) in [
        ("03/04/2030", "ambiguous"),
        ("03/04/30", "ambiguous"),
        ("2023-02-29", "not a day"),
        ("1900-02-29", "not a day"),
        ("2023-13-01", "not a day"),
        ("2023-01-00", "not a day"),
        ("2023-366", "not a day"),
        ("JD 1e300", "not a day"),
        ("2023-01-01 25:00", "time of day"),
        ("JD NaN", "not a date"),
        ("", "not a date"),
        ("soon", "not a date"),
        ("2015-12-31 23:59:60", "leap second"),
        ("2016-12-31 23:59:60 TDB", "leap second"),
        ("2016-12-31 12:00:60", "leap second"),
    ] {
        assert!(refusal(text).contains(cause), "{}", refusal(text));
    }
}

#[test]
fn a_leap_second_is_a_second_of_its_own() {
    let texts = [
        "2016-12-31 23:59:59",
        "2016-12-31 23:59:60",
        "2017-01-01 00:00:00",
    ];
    for (elapsed_s, text) in (0..).zip(texts) {
        assert!(
            (epoch(text).tdb_s() - epoch(texts[0]).tdb_s() - f64::from(elapsed_s)).abs() < 1e-6
        );
        assert_eq!(epoch(text).utc_text(), text);
    }
}

#[test]
fn a_plain_date_stays_plain() {
    for text in [
        "0001-01-02",
        "1899-12-31",
        "1900-01-01",
        "1965-03-01",
        "1972-01-01",
        "2000-02-29",
        "2200-12-31",
        "9999-12-31",
    ] {
        assert_eq!(epoch(text).date_text(), text);
        assert_eq!(epoch(text).exact_text(), text);
    }
    assert_eq!(epoch("1977-09-01 TDB").exact_text(), "1977-09-01 TDB");
}

#[test]
fn any_instant_is_saved_exactly() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..2000 {
        let tdb_s = random.random_range(-1.0..1.0) * 10f64.powi(random.random_range(-3..13));
        let saved = serde_json::to_string(&Epoch::from_tdb_s(tdb_s)).unwrap();
        assert_eq!(
            serde_json::from_str::<Epoch>(&saved).unwrap().tdb_s(),
            tdb_s,
            "{saved}"
        );
    }
}

#[test]
fn instants_outside_the_calendar_still_print() {
    for tdb_s in [f64::NAN, f64::INFINITY, -1e300] {
        assert!(Epoch::from_tdb_s(tdb_s).date_text().starts_with("JD"));
    }
}
