//! No output replaces an input, another output or a journal.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Stdio;

use crate::support::*;

const CATALOGUE: &str = "full_name,epoch,e,a,i,om,w,ma\n1001 Near,2459000.5,0.1,1.1,1,0,0,0\n";
const SEQUENCES: &str = "sequences m.ron --via Venus --max-flybys 1 --effort quick";

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// A folder with a file of each kind.
fn furnished() -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("rows")).unwrap();
    for name in ["m.ron", "m.svg", "rows/01-E-M.ron"] {
        folder.write(name, mars_mission(""));
    }
    folder.write("c.csv", CATALOGUE);
    for (name, frozen) in [
        ("r.json", "result-format-1.json"),
        ("rows/01-1001-Near.json", "result-format-1.json"),
        ("k.bsp", "sample.bsp"),
        ("t.oem", "mars.oem"),
        ("scan.jsonl", "scan-format-1.jsonl"),
        ("one.jsonl", "sequences-format-1-shard-1.jsonl"),
        ("rows/02-E-M.ron", "sequences-format-1-shard-2.jsonl"),
    ] {
        folder.write(name, std::fs::read(sample(frozen)).unwrap());
    }
    folder
}

fn contents(folder: &Folder) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let entries = ["", "rows"].map(|name| std::fs::read_dir(folder.path(name)).unwrap());
    let paths = entries
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.clone(), std::fs::read(path).ok()))
        .collect()
}

#[track_caller]
fn assert_refused(folder: &Folder, line: &str, phrases: &[&str]) {
    let before = contents(folder);
    let finished = folder.run(&words(line));
    assert!(contents(folder) == before, "{line} changed a file");
    assert_eq!((finished.code, &*finished.stdout), (Some(2), ""), "{line}");
    finished.assert_fails(2, phrases);
}

#[test]
fn a_clash_is_refused_with_both_roles_and_nothing_is_touched() {
    let folder = furnished();
    let (mission, result) = ("the mission itself", "the result that is being read");
    let (catalogue, journal) = ("catalogue of --catalog", "the journal of a scan");
    for (line, flag, loss) in [
        ("run m.ron -o rows/../m.ron", "--output", mission),
        ("run m.ron --checkpoint m.ron", "--checkpoint", mission),
        ("run r.json --front r.json", "--front", result),
        ("run m.ron --catalog c.csv -o c.csv", "--output", catalogue),
        ("--catalog c.csv run m.ron -o c.csv", "--output", catalogue),
        (
            "run m.ron --ephemeris k.bsp -o k.bsp",
            "--output",
            "kernel of --ephemeris",
        ),
        (
            "run m.ron -o new --checkpoint ./new",
            "--output",
            "--checkpoint",
        ),
        (
            "run jupiter-pareto -o new --front rows/../new",
            "--output",
            "--front",
        ),
        ("run m.ron -o scan.jsonl", "--output", journal),
        ("refine m.ron -o m.ron", "--output", mission),
        ("next r.json -o r.json", "--output", result),
        (
            "evaluate m.ron --dates 2020-07-30,2021-02-18 -o m.ron",
            "--output",
            mission,
        ),
        ("export r.json -o r.json", "--output", result),
        (
            "export r.json --catalog c.csv -o c.csv",
            "--output",
            catalogue,
        ),
        ("track t.oem -o t.oem", "--output", "the track"),
        ("track k.bsp -o k.bsp", "--output", "the kernel"),
        ("benchmark cassini1 -o one.jsonl", "--output", journal),
        ("porkchop m.svg -o m.svg", "--output", mission),
        (
            "porkchop m.ron --catalog c.csv --by-launch c.csv",
            "--by-launch",
            catalogue,
        ),
        (
            "porkchop m.ron -o p.png --by-launch ./p.png",
            "--output",
            "--by-launch",
        ),
        (
            "scan m.ron --catalog c.csv --journal c.csv",
            "--journal",
            catalogue,
        ),
        (
            "scan rows/01-1001-Near.json --results rows",
            "--results",
            result,
        ),
        ("sequences m.ron --journal m.ron", "--journal", mission),
        (
            "sequences rows/01-E-M.ron --missions rows/",
            "--missions",
            "another folder",
        ),
        (
            "sequences m.ron --missions new --journal new/01-E-M.ron",
            "--missions",
            "--journal",
        ),
        (
            "sequences m.ron --missions new --journal new",
            "--missions",
            "--journal",
        ),
        (
            "merge one.jsonl rows/02-E-M.ron --missions rows",
            "--missions",
            "being merged",
        ),
    ] {
        assert_refused(&folder, line, &[flag, loss, "another"]);
    }
}

#[test]
#[cfg(unix)]
fn links_and_redirection_do_not_hide_a_clash() {
    use std::os::unix::fs::symlink;
    let folder = furnished();
    std::fs::hard_link(folder.path("m.ron"), folder.path("hard")).unwrap();
    for (target, link) in [("m.ron", "soft"), (".", "here"), ("new", "dangling")] {
        symlink(target, folder.path(link)).unwrap();
    }
    for output in ["hard", "soft", "here/m.ron"] {
        let line = format!("run m.ron -o {output}");
        assert_refused(&folder, &line, &["the mission itself"]);
    }
    let line = "run m.ron -o dangling --checkpoint here/new";
    assert_refused(&folder, line, &["--output", "--checkpoint"]);
    symlink("m.ron", folder.path("01-E-M.ron")).unwrap();
    assert_refused(
        &folder,
        "sequences m.ron --missions .",
        &["the mission itself"],
    );

    let mut redirected = folder.command(&words("run - -o m.ron"));
    redirected.stdin(std::fs::File::open(folder.path("m.ron")).unwrap());
    Finished::from(redirected.output().unwrap()).assert_fails(2, &["the mission itself"]);
}

#[test]
fn what_loses_nothing_is_allowed() {
    let folder = furnished();
    for line in [
        "run m.ron -o r.json",
        "run r.json -o r.json",
        "refine r.json -o r.json",
        &format!("{SEQUENCES} --missions ."),
        &format!("{SEQUENCES} --missions . --journal new.jsonl"),
        "scan earth-mars --catalog c.csv --results earth-mars --journal earth-mars/journal",
        #[cfg(unix)]
        &format!("{SEQUENCES} --journal /dev/null"),
    ] {
        folder.run(&words(line)).text();
    }
    assert!(
        folder
            .read("r.json")
            .contains("\"fidelity\": \"continuous\"")
    );
}

#[test]
fn a_finished_sequence_search_is_listed_again_and_never_replaced() {
    let folder = furnished();
    let line = format!("{SEQUENCES} --json --journal new");
    let first = folder.run(&words(&line)).text();
    let journal = folder.read("new");
    // A task that Slurm runs again may be stopped again.
    let again = folder.run(&words(&format!("{line} --time-limit 0.000001")));
    assert!(again.text() == first && folder.read("new") == journal);

    for other in ["--seed 2", "--shard 1/2", "--target 9"] {
        assert_refused(
            &folder,
            &format!("{line} {other}"),
            &["belongs to a job with another"],
        );
    }
    assert_refused(
        &folder,
        &format!("{SEQUENCES} --journal scan.jsonl"),
        &["belongs to a job"],
    );
    assert_refused(
        &folder,
        &format!("{SEQUENCES} --journal r.json"),
        &["not the journal"],
    );

    for unfinished_bytes in [0, 20, journal.len() / 2] {
        folder.write("new", &journal.as_bytes()[..unfinished_bytes]);
        assert!(folder.run(&words(&line)).text() == first && folder.read("new") == journal);
    }
}

#[test]
fn of_two_jobs_on_one_new_journal_exactly_one_is_refused() {
    // Neither job can end before it is killed.
    let rows = (1001..9000).map(|number| format!("{number} Rock,2459000.5,0.1,1.5,1,0,0,0\n"));
    let folder = Folder::new();
    folder.write("c.csv", CATALOGUE.to_owned() + &rows.collect::<String>());
    let jobs = [
        "scan cassini --catalog c.csv --effort thorough",
        "sequences jupiter-sequences --max-flybys 6 --effort thorough",
    ];
    for (round, job) in jobs.repeat(5).into_iter().enumerate() {
        let line = format!("{job} --threads 1 --journal {round}");
        let mut pair = [(); 2].map(|()| {
            let mut command = folder.command(&words(&line));
            command
                .stdout(Stdio::null())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap()
        });
        // Each says at once whether it has begun.
        let said = pair.each_mut().map(|child| {
            let stderr = std::io::BufReader::new(child.stderr.as_mut().unwrap());
            std::io::BufRead::lines(stderr).next().unwrap().unwrap()
        });
        for child in &mut pair {
            child.kill().ok();
            child.wait().unwrap();
        }
        let refusals = said
            .iter()
            .filter(|line| line.contains("another job is writing"));
        assert_eq!(refusals.count(), 1, "{said:?}");
        assert_eq!(
            folder
                .read(&round.to_string())
                .matches("\"identity\"")
                .count(),
            1
        );
    }
}
