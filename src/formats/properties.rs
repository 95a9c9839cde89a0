//! Seeded properties of all the readers and writers together.

use std::io::Cursor;
use std::path::Path;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::document::{self, Document};
use super::{catalogue, journal, lambert, text, track};
use crate::astro::time::Epoch;
use crate::bodies::spk::Kernel;
use crate::bodies::{Body, Ephemeris, Planet};
use crate::mission::{Arrival, Mission};
use crate::report::Export;
use crate::search::{Algorithm, Island, Topology};
use crate::study::Outcome;

type Random = Xoshiro256PlusPlus;

const NASTY_WORDS: [&str; 16] = [
    "NaN",
    "-1e308",
    "1e999",
    "0",
    "-1",
    "99999999999999999999",
    "\"",
    "\n",
    "(",
    "]",
    "{",
    ",",
    ";",
    "é",
    "\\",
    "null",
];

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/samples")
            .join(name),
    )
    .unwrap()
}

/// Cut short, or with a bit, a word or a stretch changed.
fn mutated(bytes: &[u8], random: &mut Random) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    let start = random.random_range(0..bytes.len());
    let end = (start + random.random_range(0..40)).min(bytes.len());
    match random.random_range(0..5) {
        0 => bytes.truncate(start),
        1 => bytes[start] ^= 1 << random.random_range(0..8),
        2 => drop(bytes.drain(start..end)),
        3 => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
        _ => {
            let length = bytes[start..]
                .iter()
                .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'.')
                .count();
            bytes.splice(
                start..start + length,
                NASTY_WORDS.choose(random).unwrap().bytes(),
            );
        }
    }
    bytes
}

/// Does with a file what the program would do next. Returns whether it was accepted.
fn open_and_use(bytes: &[u8], name: &str) -> bool {
    let ephemeris = Ephemeris::default();
    match text::decode(bytes).and_then(|text| document::read(&text, Path::new(name), &ephemeris)) {
        Ok(Document::Mission(mission)) => mission.validate(&ephemeris).is_ok(),
        Ok(Document::Outcome(outcome)) => [Export::Text, Export::Csv, Export::Svg]
            .iter()
            .all(|export| export.render(&outcome, &ephemeris).is_ok()),
        Ok(Document::Tracks(tracks)) => {
            assert!(tracks.iter().flat_map(|track| track.path.samples()).count() < bytes.len());
            assert!(
                tracks
                    .iter()
                    .flat_map(|track| track.path.samples())
                    .all(|(time_s, state)| time_s.is_finite() && state.is_finite())
            );
            true
        }
        Err(_) => false,
    }
}

#[test]
fn no_mutated_text_makes_a_reader_panic() {
    let mut random = Random::seed_from_u64(6);
    for name in [
        "mission-format-1.ron",
        "result-format-1.json",
        "mars-horizons-text.txt",
        "mars-horizons-csv.txt",
        "mars.oem",
        "mars.xyzv",
        "mars.csv",
    ] {
        let bytes = sample(name);
        assert!(open_and_use(&bytes, name), "{name}");
        let accepted = (0..400)
            .filter(|_| open_and_use(&mutated(&bytes, &mut random), name))
            .count();
        assert!((1..400).contains(&accepted), "{name}: {accepted}");
    }
}

/// The name and the bytes of each file that users have brought, in a fixed order.
fn brought() -> Vec<(String, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files");
    let entries = [folder.join("typed"), folder].map(|folder| std::fs::read_dir(folder).unwrap());
    let paths = entries
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    let named = |path: std::path::PathBuf| {
        Some((
            path.file_name()?.to_str()?.to_owned(),
            std::fs::read(&path).ok()?,
        ))
    };
    let mut files: Vec<_> = paths.filter_map(named).collect();
    files.sort();
    files
}

const XML_OEM: &str = "<oem version=\"3.0\"><body><segment><metadata><CENTER_NAME>SUN</CENTER_NAME><REF_FRAME>ICRF</REF_FRAME>\n\
    <TIME_SYSTEM>TDB</TIME_SYSTEM></metadata><data><stateVector><EPOCH>2030-01-01T00:00:00</EPOCH><X units=\"km\">1e8</X><Y>0</Y>\n\
    <Z>0</Z><X_DOT>0</X_DOT><Y_DOT>30</Y_DOT><Z_DOT>0</Z_DOT></stateVector></data></segment></body></oem>";
const SBDB_QUERY: &str = r#"{"fields": ["pdes", "epoch", "e", "q", "i", "om", "w", "tp"],
    "data": [["77P", "2460310.5", "0.5", 1, "10", "20", "30", "2460195.7108"], [null]]}"#;

/// Every reader is given every file. What one accepts is sound, and no larger than its text.
#[test]
fn no_cut_or_mutated_file_makes_any_reader_panic_or_swell() {
    let mut random = Random::seed_from_u64(10);
    let mut files = brought();
    files.retain(|(name, _)| !name.ends_with(".bsp"));
    files.extend(
        [("oem.xml", XML_OEM), ("query.json", SBDB_QUERY)]
            .map(|(name, text)| (name.into(), text.into())),
    );
    let mut accepted = [0; 3];
    for (name, whole) in &files {
        let cut = (0..whole.len())
            .step_by(whole.len() / 30 + 1)
            .map(|length| whole[..length].to_vec());
        for bytes in cut.chain((0..100).map(|_| mutated(whole, &mut random))) {
            accepted[0] += usize::from(open_and_use(&bytes, name));
            let Ok(text) = text::decode(&bytes) else {
                continue;
            };
            for entry in
                catalogue::read(&text).map_or(Vec::new(), |reading| reading.catalogue.entries)
            {
                assert!(
                    entry.body().small().unwrap().orbit.state.is_finite()
                        && entry.name.len() <= text.len(),
                    "{text}"
                );
                accepted[1] += 1;
            }
            let problems = lambert::read(&text).map_or(0, |problems| problems.len());
            assert!(problems < text.len());
            accepted[2] += problems;
        }
    }
    assert!(accepted.iter().all(|count| *count > 50), "{accepted:?}");
}

/// How many of 400 damaged copies of a sample a reader of files accepts.
fn accepted_on_disk(name: &str, accepts: impl Fn(&Path) -> bool) -> usize {
    let (mut random, folder) = (Random::seed_from_u64(13), tempfile::tempdir().unwrap());
    let (whole, path) = (sample(name), folder.path().join(name));
    // The sample lesson names this mission.
    let mission = "mission-format-1.ron";
    std::fs::write(folder.path().join(mission), sample(mission)).unwrap();
    let is_accepted = |_: &usize| {
        std::fs::write(&path, mutated(&whole, &mut random)).unwrap();
        accepts(&path)
    };
    (0..400).filter(is_accepted).count()
}

#[test]
fn no_mutated_journal_makes_its_reader_panic() {
    let second = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/samples/sequences-format-1-shard-2.jsonl");
    let accepted = [
        accepted_on_disk("scan-format-1.jsonl", |path| {
            journal::merge(&[path.into()]).is_ok()
        }),
        accepted_on_disk("sequences-format-1-shard-1.jsonl", |path| {
            journal::merge(&[path.into(), second.clone()]).is_ok()
        }),
    ];
    assert!(
        accepted.iter().all(|count| (1..400).contains(count)),
        "{accepted:?}"
    );
}

#[test]
#[cfg(feature = "gui")]
fn no_mutated_lesson_makes_its_reader_panic() {
    let loads = |path: &Path| super::lesson::Lesson::load(path).is_ok();
    let accepted = accepted_on_disk("lesson-format-1.lesson", loads);
    assert!((1..400).contains(&accepted), "{accepted}");
}

#[test]
#[cfg(feature = "gui")]
fn no_mutated_label_makes_its_reader_panic() {
    let loads = |path: &Path| super::label::Label::load(path).is_ok();
    let accepted = accepted_on_disk("design-format-1.label", loads);
    assert!((1..400).contains(&accepted), "{accepted}");
}

#[test]
fn no_mutated_date_or_name_makes_its_parser_panic() {
    let mut random = Random::seed_from_u64(11);
    let texts = [
        "Sat, 20th Aug. 1977 7:50:01.5 PM UTC-1",
        "20200730T115000Z",
        "2031 June 10.25 TT",
        "MJD2000 7305 TCB",
        "73P-B/Schwassmann-Wachmann 3-B",
        "C/2025 N1 (ATLAS)",
        "_OA004S",
        "CJ95O010",
        "(99942) Apophis (2004 MN4)",
        "NAIF 920065803",
    ];
    let mut accepted = 0;
    for whole in texts.repeat(300) {
        let text = String::from_utf8_lossy(&mutated(whole.as_bytes(), &mut random)).into_owned();
        let date = text
            .parse::<Epoch>()
            .ok()
            .or(Epoch::period(&text).map(|[first, _]| first));
        assert!(date.is_none_or(|date| date.tdb_s().is_finite()), "{text}");
        accepted += usize::from(date.is_some() || text.parse::<Body>().is_ok());
    }
    assert!((100..2900).contains(&accepted), "{accepted}");
}

#[test]
fn no_mutated_kernel_gives_an_unsound_track() {
    let mut random = Random::seed_from_u64(12);
    let mut accepted = 0;
    for (_, whole) in brought().iter().filter(|(name, _)| name.ends_with(".bsp")) {
        for _ in 0..20 {
            let Ok(kernel) = Kernel::read(Cursor::new(mutated(whole, &mut random))) else {
                continue;
            };
            for track in track::from_kernel(&kernel, &Ephemeris::default()).unwrap_or_default() {
                assert!(track.path.samples().all(|(_, state)| state.is_finite()));
                accepted += 1;
            }
        }
    }
    assert!(accepted > 20, "{accepted}");
}

#[test]
fn no_mutated_kernel_makes_the_reader_panic_or_give_nan() {
    let mut random = Random::seed_from_u64(7);
    let samples = ["sample.bsp", "frames.bsp"].map(sample);
    let mut accepted = 0;
    for sample in samples.iter().cycle().take(6000) {
        let mut bytes = mutated(sample, &mut random);
        if let Some(word) = bytes
            .as_chunks_mut()
            .0
            .get_mut(random.random_range(0..sample.len() / 8))
        {
            *word = [f64::NAN, 0.0, -1.0, 1.0, 3.0, 1e18]
                .choose(&mut random)
                .unwrap()
                .to_le_bytes();
        }
        let Ok(kernel) = Kernel::read(Cursor::new(bytes)) else {
            continue;
        };
        accepted += 1;
        for id in kernel.targets() {
            let (first_s, last_s) = kernel.spans_s(id).first().copied().unwrap_or_default();
            for tdb_s in [first_s, first_s.midpoint(last_s), last_s] {
                assert!(
                    kernel
                        .heliocentric(id, tdb_s)
                        .ok()
                        .is_none_or(|state| state.is_finite())
                );
            }
        }
    }
    assert!((1..6000).contains(&accepted));
}

fn any_number(random: &mut Random) -> f64 {
    let mut numbers = std::iter::repeat_with(|| f64::from_bits(random.random()));
    numbers.find(|number| number.is_finite()).unwrap()
}

fn any_mission(random: &mut Random) -> Mission {
    let mut date = || Epoch::from_tdb_s(random.random_range(-3e9..6e9));
    let mut mission = Mission::new(Planet::Earth.into(), date(), date());
    for _ in 0..random.random_range(1..6) {
        mission = mission.then(
            (*Planet::ALL.choose(random).unwrap()).into(),
            any_number(random),
            any_number(random),
        );
    }
    mission.name = (0..6)
        .map(|_| *NASTY_WORDS.choose(random).unwrap())
        .chain(["// =1+1 <script> /*"])
        .collect();
    mission.description = (0..10).map(|_| random.random::<char>()).collect();
    mission.launch.max_c3 = random.random::<bool>().then(|| any_number(random));
    mission.cost.time = any_number(random);
    mission.arrival = Arrival::Capture {
        periapsis_km: any_number(random),
        eccentricity: random.random(),
    };
    mission.spacecraft.launcher =
        vec![(any_number(random), any_number(random)); random.random_range(0..3)].into();
    mission.search.topology = Topology::Links(vec![(1, 2); random.random_range(0..3)]);
    let island = Island::running(Algorithm::all().choose(random).unwrap().clone());
    mission.search.islands = vec![
        Island {
            position: Some(random.random()),
            ..island
        };
        2
    ];
    mission
}

#[test]
fn any_mission_is_saved_exactly() {
    let mut random = Random::seed_from_u64(8);
    for _ in 0..200 {
        let mission = any_mission(&mut random);
        assert_eq!(
            Mission::from_ron(&mission.to_ron()).as_ref(),
            Ok(&mission),
            "{}",
            mission.to_ron()
        );
    }
}

fn frozen_outcome() -> Outcome {
    Outcome::from_json(&text::decode(&sample("result-format-1.json")).unwrap()).unwrap()
}

#[test]
fn any_result_is_saved_exactly() {
    let mut random = Random::seed_from_u64(9);
    let mut outcome = frozen_outcome();
    for _ in 0..100 {
        let mission = any_mission(&mut random);
        outcome.mission = Mission {
            legs: outcome.mission.legs,
            ..mission
        };
        outcome.seed = random.random();
        outcome.itinerary.cost = any_number(&mut random);
        outcome.itinerary.arcs[0].end.v_km_s = [(); 3].map(|()| any_number(&mut random));
        assert_eq!(
            Outcome::from_json(&outcome.to_json().unwrap()).as_ref(),
            Ok(&outcome)
        );
    }
}

#[test]
fn a_result_that_would_not_open_again_is_not_saved() {
    let mut outcome = frozen_outcome();
    outcome.itinerary.cost = f64::NAN;
    assert!(
        outcome
            .to_json()
            .unwrap_err()
            .to_string()
            .contains("would not open again")
    );
}
