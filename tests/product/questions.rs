//! From a question to a design, on the command line.

use crate::support::{Folder, grandtour};

/// Mars 2020's opportunity: the orbiters Hope and Tianwen-1 left on 19 and 23 July.
#[test]
fn a_question_about_mars_in_2020_finds_the_opportunity_that_was_flown() {
    let folder = Folder::new();
    let asked = [
        "new",
        "mars",
        "--launch",
        "2020",
        "--launcher",
        "atlas v 401",
    ];
    let mission = folder
        .run(&[&asked[..], &["--mass", "2100"]].concat())
        .text();
    folder.write("mars.ron", mission);
    let best = folder.run(&["run", "mars.ron"]).text();
    let launch = best
        .lines()
        .find(|line| line.starts_with("Launch "))
        .unwrap();
    assert!(
        launch.contains("2020-07-") || launch.contains("2020-08-"),
        "{launch}"
    );
    assert!(!best.contains("less than the wet mass"), "{best}");
}

#[test]
fn every_wrong_answer_is_refused_with_its_flag() {
    for (arguments, words) in [
        (&["Earth"][..], "the destination is Earth"),
        (
            &["Mercury", "--purpose", "entry"],
            "--purpose is entry; at Mercury it must be orbit or flyby",
        ),
        (
            &["Mars", "--launch", "2030..2060"],
            "--launch is 2030 to 2060",
        ),
        (&["Mars", "--launch", "soon"], "it must be a year"),
        (&["Mars", "--mass", "NaN"], "--mass is NaN kg"),
        (&["Mars", "--within", "-1"], "--within is -1 years"),
        (&["Mars", "--launcher", "Vulkan VC6"], "Vulcan VC6"),
    ] {
        let refused = grandtour(&[&["new"], arguments].concat());
        assert_eq!(refused.code, Some(2), "{arguments:?}");
        assert!(
            refused.stderr.contains(words) && refused.stdout.is_empty(),
            "{}",
            refused.stderr
        );
    }
}
