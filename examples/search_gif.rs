//! Redraws screenshots/search.gif by stepping a search in the window: `cargo run --release --example search_gif`.
//! It needs no display. An argument names another file to write.

use std::error::Error;
use std::time::Duration;

use egui::{Event, Key, Modifiers, Role};
use egui_kittest::Harness;
use egui_kittest::kittest::{By, Queryable};
use grandtour::internal::Window;

/// Four launch windows, and four islands that meet often.
const MISSION: &str = r#"(
    format: 1,
    name: "Earth to Mars",
    launch: (earliest: "2026-01-01", latest: "2034-01-01"),
    legs: [(to: "Mars", days: (100, 500))],
    search: (migrations: 4, topology: OneWayRing, islands: [
        (algorithm: Genetic(), members: 48, generations: 20, restart: false),
        (algorithm: DifferentialEvolution(), members: 48, generations: 20, restart: false),
        (algorithm: ParticleSwarm(), members: 48, generations: 20, restart: false),
        (algorithm: LocalSearch(), members: 48, generations: 20, restart: false),
    ]),
)"#;

/// Runs frames until all work is done and drawn.
fn settle(window: &mut Harness<Window>) {
    let mut quiet_frames = 0;
    while quiet_frames < 5 {
        window.step();
        quiet_frames += 1;
        if window.state().is_busy() {
            quiet_frames = 0;
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

fn control(label: &str) -> By<'_> {
    (By::new().label(label)).predicate(|node| node.role() != Role::Label)
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let [mission, film] = ["mission.ron", "search.gif"].map(|name| folder.path().join(name));
    std::fs::write(&mission, MISSION)?;
    let mut window = (Harness::builder().with_size([1280.0, 720.0])).build_eframe(|creation| {
        Window::unattended(&creation.egui_ctx, &mission.to_string_lossy())
    });
    settle(&mut window);
    window.state_mut().turn_to("", "Population");
    // A pace could outrun the frames, and lose some generations.
    for generation in 1..=100 {
        window.key_press(Key::F10);
        let status = format!("Generation {generation} ");
        while window.query_by_label_contains(&status).is_none() {
            window.step();
        }
    }
    window.key_press(Key::F6);
    settle(&mut window);
    (window.get(control("Save the search as a GIF"))).click_accesskit();
    settle(&mut window);
    window.get(control("File name")).focus();
    settle(&mut window);
    window.key_press_modifiers(Modifiers::COMMAND, Key::A);
    window.event(Event::Text(film.to_string_lossy().into()));
    window.key_press(Key::Enter);
    settle(&mut window);
    let beside_source = concat!(env!("CARGO_MANIFEST_DIR"), "/screenshots/search.gif");
    let goal = std::env::args().nth(1).unwrap_or(beside_source.into());
    std::fs::write(goal, std::fs::read(film)?)?;
    Ok(())
}
