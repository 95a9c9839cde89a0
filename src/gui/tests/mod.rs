//! Drives the whole window by the labels of its controls, as a user or a screen reader would.

mod centres;
mod designs;
mod dock;
mod drag;
mod editing;
mod figures;
mod files;
mod launch_period;
mod lessons;
mod looks;
mod monkey;
mod pictures;
mod population;
mod running;
mod small_bodies;
mod start;
mod thrust_and_fronts;
mod tours;
mod trials;

use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role};
use egui_kittest::kittest::{By, NodeT, Queryable};
use egui_kittest::{Harness, Node};

use super::preferences::Preferences;
use super::tabs::ViewKind;
use super::window::{Setup, Window};
use crate::itinerary::Itinerary;
use crate::mission::Mission;

const PATIENCE: Duration = Duration::from_secs(180);

/// What must be clicked to bring the tab of a view or a panel into sight.
fn heading_of(label: &str) -> Option<&'static str> {
    let is_meant = |kind: &&ViewKind| label.strip_suffix(" view") == Some(kind.title());
    let view = ViewKind::ALL.iter().find(is_meant);
    (view.map(|kind| kind.topic().title())).or(label.ends_with(" panel").then_some("More panels"))
}

struct User {
    harness: Harness<'static, Window>,
}

impl User {
    fn opening(file: &str) -> Self {
        Self::with(Setup {
            file: Some(file.into()),
            ..Setup::default()
        })
    }

    fn with(setup: Setup) -> Self {
        Self::remembering(setup, Preferences::default())
    }

    fn remembering(setup: Setup, preferences: Preferences) -> Self {
        let preferences = Preferences {
            uses_own_picker: true,
            ..preferences
        };
        let builder = Harness::builder()
            .with_size([1280.0, 720.0])
            .with_step_dt(1.0 / 60.0)
            .with_max_steps(100);
        let harness =
            builder.build_eframe(|creation| Window::new(&creation.egui_ctx, setup, preferences));
        harness
            .ctx
            .all_styles_mut(|style| style.animation_time = 0.0);
        let mut user = Self { harness };
        user.wait();
        user
    }

    fn window(&self) -> &Window {
        self.harness.state()
    }

    fn mission(&self) -> &Mission {
        &self.window().workspace.document.mission
    }

    fn itinerary(&self) -> &Itinerary {
        &self
            .window()
            .workspace
            .studies
            .design
            .as_ref()
            .expect("a result is on show")
            .itinerary
    }

    fn wait_until(&mut self, holds: impl Fn(&Window) -> bool) -> &mut Self {
        let (start, mut frames_held) = (Instant::now(), 0);
        while frames_held < 4 {
            self.harness.step();
            frames_held += 1;
            if !holds(self.window()) {
                frames_held = 0;
                assert!(start.elapsed() < PATIENCE, "the window never got there");
                std::thread::sleep(Duration::from_millis(10));
            }
        }
        self
    }

    /// Until all work is done and drawn.
    fn wait(&mut self) -> &mut Self {
        self.wait_until(|window| !window.is_busy())
    }

    /// The last one drawn, which is the one in an open menu or dialog.
    fn control<'a>(&'a self, label: &'a str) -> Node<'a> {
        let by = By::new()
            .label(label)
            .predicate(|node| node.role() != Role::Label);
        self.harness
            .query_all(by)
            .last()
            .unwrap_or_else(|| panic!("there is no control \"{label}\""))
    }

    fn is_enabled(&self, label: &str) -> bool {
        !self.control(label).accesskit_node().is_disabled()
    }

    fn sees(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    /// Without waiting for what it starts.
    fn start(&mut self, label: &str) -> &mut Self {
        if let Some(heading) = heading_of(label)
            && self.harness.query_all_by_label(label).next().is_none()
        {
            self.start(heading);
        }
        assert!(self.is_enabled(label), "\"{label}\" is disabled");
        self.control(label).scroll_to_me();
        self.wait_until(|_| true);
        self.control(label).click();
        self.harness.remove_cursor();
        self.wait_until(|_| true)
    }

    fn click(&mut self, label: &str) -> &mut Self {
        self.start(label).wait()
    }

    /// A path through menus, or a drop-down list and its entry.
    fn pick(&mut self, labels: &[&str]) -> &mut Self {
        for label in labels {
            self.control(label).click();
            self.wait();
        }
        self.harness.remove_cursor();
        self.wait()
    }

    fn enter(&mut self, label: &str, text: &str) -> &mut Self {
        self.control(label).focus();
        self.harness.run_steps(2);
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.into()));
        self.press(Modifiers::NONE, Key::Enter)
    }

    fn enter_path(&mut self, path: &Path) -> &mut Self {
        self.enter("File name", path.to_str().unwrap())
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(modifiers, key);
        self.wait()
    }

    fn centre_of(&self, label: &str) -> Pos2 {
        self.control(label).rect().center()
    }

    fn drag(&mut self, from: Pos2, to: Pos2) -> &mut Self {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let moves = [0.3, 0.6, 1.0].map(|share| Event::PointerMoved(from.lerp(to, share)));
        for event in [Event::PointerMoved(from), button(from, true)]
            .into_iter()
            .chain(moves)
            .chain([button(to, false)])
        {
            self.harness.event(event);
        }
        self.wait_until(|_| true)
    }
}
