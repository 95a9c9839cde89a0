use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::shelf::{Shelf, Size};
use crate::study::Outcome;

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/samples")
        .join(name)
}

fn named(name: &str) -> Arc<Outcome> {
    let mut outcome = Outcome::load(sample("result-format-1.json")).unwrap();
    outcome.mission.name = name.into();
    Arc::new(outcome)
}

fn shelf_in(folder: &Path, limit: Size) -> Shelf {
    let mut shelf = Shelf::new(limit);
    shelf.folder = Some(folder.into());
    shelf.read_folder();
    shelf
}

fn of_designs(designs: usize) -> Size {
    Size {
        designs,
        ..Size::LIMIT
    }
}

fn names(shelf: &Shelf) -> Vec<&str> {
    let designs = shelf.contents.designs.iter();
    designs.map(|design| design.label.name.as_str()).collect()
}

fn pin(shelf: &mut Shelf, index: usize) {
    let id = shelf.contents.designs[index].id.clone();
    shelf.relabel(&id, |label| label.is_pinned = true);
}

#[test]
fn the_frozen_sample_is_read_and_written_again_byte_for_byte() {
    let folder = tempfile::tempdir().unwrap();
    let file = |extension| {
        folder
            .path()
            .join("1798155000000000000-7")
            .with_extension(extension)
    };
    fs::copy(sample("result-format-1.json"), file("json")).unwrap();
    let frozen = fs::read_to_string(sample("design-format-1.label")).unwrap();
    fs::write(file("label"), format!(" {frozen}")).unwrap();
    let mut shelf = shelf_in(folder.path(), Size::LIMIT);
    assert_eq!(names(&shelf), ["Über Jupiter, \"the cheap one\""]);
    assert!(shelf.contents.designs[0].label.is_pinned);
    pin(&mut shelf, 0);
    assert!(
        fs::read_to_string(file("label"))
            .unwrap()
            .lines()
            .eq(frozen.lines())
    );
}

#[test]
fn the_oldest_unpinned_design_is_dropped_and_pinned_ones_never() {
    let folder = tempfile::tempdir().unwrap();
    let mut shelf = shelf_in(folder.path(), of_designs(3));
    for name in ["a", "b", "c"] {
        assert_eq!(shelf.keep(named(name)), Ok(vec![]));
    }
    pin(&mut shelf, 2);
    // Found again, it is no longer the oldest.
    assert_eq!(shelf.keep(named("b")), Ok(vec![]));
    assert_eq!(shelf.keep(named("d")), Ok(vec!["c".into()]));
    pin(&mut shelf, 0);
    pin(&mut shelf, 1);
    assert!(
        shelf
            .keep(named("e"))
            .unwrap_err()
            .contains("pinned designs fill the list")
    );
    assert_eq!(
        names(&shelf_in(folder.path(), of_designs(3))),
        ["d", "b", "a"]
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 6);
}

#[test]
fn the_bytes_are_limited_too() {
    let folder = tempfile::tempdir().unwrap();
    let bytes = 2 * named("a").to_json().unwrap().len() as u64;
    let mut shelf = shelf_in(
        folder.path(),
        Size {
            bytes,
            ..Size::LIMIT
        },
    );
    let dropped = ["a", "b", "c"].map(|name| shelf.keep(named(name)).unwrap());
    assert_eq!(dropped.concat(), ["a"]);
    let huge = named(&"x".repeat(bytes as usize));
    assert!(shelf.keep(huge).unwrap_err().contains("larger than"));
    assert_eq!(names(&shelf), ["c", "b"]);
}

#[test]
fn two_windows_respect_one_anothers_designs_and_pins() {
    let folder = tempfile::tempdir().unwrap();
    let [mut first, mut second] = [(); 2].map(|()| shelf_in(folder.path(), of_designs(2)));
    first.keep(named("a")).unwrap();
    second.keep(named("b")).unwrap();
    second.read_folder();
    pin(&mut second, 1);
    first.read_folder();
    assert_eq!(first.keep(named("b")), Ok(vec![]));
    assert_eq!(first.keep(named("c")), Ok(vec!["b".into()]));
    second.read_folder();
    assert_eq!(names(&second), ["c", "a"]);
}

#[test]
fn damaged_newer_and_foreign_files_are_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let whole = named("whole").to_json().unwrap();
    let files = [
        ("1000000000000000001-1.json", &whole[..900]),
        ("1000000000000000002-1.json", &whole),
        ("1000000000000000002-1.label", "{\"format\": 2}"),
        ("2031-05.json", &whole),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    fs::write(folder.path().join("1000000000000000003-1.json"), &whole).unwrap();
    let mut shelf = shelf_in(folder.path(), of_designs(1));
    assert_eq!(shelf.keep(named("new")), Ok(vec!["whole".into()]));
    shelf.read_folder();
    let causes = Vec::from_iter(shelf.contents.unusable.values());
    assert!(causes.len() == 2 && causes[0].contains("truncated") && causes[1].contains("newer"));
    for (name, text) in files {
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), text);
    }
}
