//! The CPU time of a frame in every view, and the memory of a long run.
//!
//! `cargo bench --features bench --bench window`; a number after `--` gives the long run's seconds.
//! A frame is all that the window's own thread does before the graphics driver takes over:
//! collecting the worker's news, laying out, and making triangles.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use eframe::App;
use egui::accesskit::{Action, ActionRequest, Role, TreeUpdate};
use egui::{Context, Event, Key, Modifiers, RawInput, Rect, pos2, vec2};
use grandtour::internal::Window;

const FRAME_TARGET: Duration = Duration::from_millis(8);
const MEMORY_TARGET_MB: f64 = 300.0;
const FRAME_PERIOD: Duration = Duration::from_millis(16);
const FRAMES: usize = 300;
const ROUTES: usize = 10_000;
const ISLAND: &str = "(algorithm: DifferentialEvolution(), members: 500)";
/// The panel and the view of each measurement during a search.
const WHILE_SEARCHING: [(&str, &str); 13] = [
    ("Trajectory", "2D"),
    ("Islands", "3D"),
    ("Cost", "Speed"),
    ("Options", "Flyby"),
    ("Spacecraft", "Tisserand"),
    ("Trajectory", "Porkchop"),
    ("Spacecraft", "Budget"),
    ("By hand", "Geometry"),
    ("Forces", "Forces"),
    ("Forces", "Fidelities"),
    ("Actual", "Compare"),
    ("Trajectory", "Designs"),
    ("Islands", "Population"),
];
/// Views that another study fills: the example, the panel, the view, and the buttons that fill it.
#[rustfmt::skip]
const AFTER_A_STUDY: [(&str, &str, &str, &[&str]); 6] = [
    ("mars-orbiter", "Spacecraft", "Launch", &["Run", "Find the launch period"]),
    ("juno", "Trajectory", "Alternatives", &["Search with runners-up"]),
    ("jupiter-pareto", "Cost", "Pareto", &["Run"]),
    ("dawn", "Spacecraft", "Thrust", &["Run"]),
    ("impactor-scan", "Bodies", "Bodies", &["Scan the bodies"]),
    ("voyager2-stops", "Islands", "Trials", &["Run trials"]),
];

struct Bench {
    ctx: Context,
    window: Window,
    started: Instant,
    /// The controls of the last frame, while a screen reader is listening.
    controls: Option<TreeUpdate>,
}

fn press(key: Key) -> Event {
    Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    }
}

impl Bench {
    fn on(file: &str) -> Self {
        let ctx = Context::default();
        let mut bench = Self {
            window: Window::unattended(&ctx, file),
            ctx,
            started: Instant::now(),
            controls: None,
        };
        bench.settle();
        bench
    }

    fn frame(&mut self, events: Vec<Event>) -> Duration {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(egui::Pos2::ZERO, vec2(1920.0, 1080.0))),
            time: Some(self.started.elapsed().as_secs_f64()),
            events,
            ..RawInput::default()
        };
        let (mut frame, start) = (eframe::Frame::_new_kittest(), ThreadTime::now());
        let mut output = self.ctx.run_ui(input, |ui| {
            self.window.logic(ui.ctx(), &mut frame);
            self.window.ui(ui, &mut frame);
        });
        output.textures_delta.clear();
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        let used = start.elapsed();
        self.controls = output.platform_output.accesskit_update;
        std::thread::sleep(FRAME_PERIOD.saturating_sub(used));
        used
    }

    /// Until all work is done and drawn.
    fn settle(&mut self) {
        let mut quiet_frames = 0;
        while quiet_frames < 5 {
            self.frame(Vec::new());
            quiet_frames = if self.window.is_busy() {
                0
            } else {
                quiet_frames + 1
            };
        }
    }

    fn click(&mut self, label: &str) {
        self.ctx.enable_accesskit();
        self.settle();
        self.ctx.disable_accesskit();
        let controls = self.controls.take().expect("the controls are listed");
        let mut nodes = controls.nodes.iter();
        let (id, _) = nodes
            .find(|(_, node)| node.label() == Some(label) && node.role() != Role::Label)
            .unwrap_or_else(|| panic!("there is no control \"{label}\""));
        self.frame(vec![Event::AccessKitActionRequest(ActionRequest {
            action: Action::Click,
            target_tree: controls.tree_id,
            target_node: *id,
            data: None,
        })]);
        self.settle();
    }

    /// A frame in which the pointer wanders over the view, and `key` is pressed if no work is under way.
    fn busy_frame(&mut self, key: Option<Key>) -> Duration {
        let turn = self.started.elapsed().as_secs_f32();
        let pointer = pos2(900.0, 350.0) + vec2(300.0 * turn.cos(), 200.0 * turn.sin());
        let key = key.filter(|_| !self.window.is_busy()).map(press);
        self.frame(
            key.into_iter()
                .chain([Event::PointerMoved(pointer)])
                .collect(),
        )
    }

    /// Prints a row, and returns whether it meets the target.
    fn measure(&mut self, name: &str, key: Option<Key>) -> bool {
        let mut times: Vec<_> = (0..FRAMES).map(|_| self.busy_frame(key)).collect();
        times.sort();
        let [median, high] = [FRAMES / 2, FRAMES * 99 / 100 - 1].map(|rank| times[rank]);
        let [median_ms, high_ms] = [median, high].map(|time| 1e3 * time.as_secs_f64());
        println!("{name:<44}{median_ms:>8.2}{high_ms:>8.2}");
        high < FRAME_TARGET
    }
}

/// Only Linux says.
fn peak_memory_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

fn long_run(seconds: u64) -> bool {
    let (mut bench, mut is_met) = (Bench::on("cassini"), true);
    bench.click("Run");
    bench.window.turn_to("Islands", "2D");
    for _ in 0..4 {
        let (quarter, mut frames, mut busy_frames) = (Instant::now(), 0, 0);
        while quarter.elapsed() < Duration::from_secs(seconds) / 4 {
            bench.busy_frame(Some(Key::F7));
            frames += 1;
            busy_frames += u32::from(bench.window.is_busy());
        }
        assert!(2 * busy_frames >= frames, "the search was not kept running");
        if let Some(peak_mb) = peak_memory_mb() {
            let elapsed_s = bench.started.elapsed().as_secs();
            println!("peak memory after {elapsed_s:>4} s: {peak_mb:.1} MB");
            is_met &= peak_mb < MEMORY_TARGET_MB;
        }
    }
    is_met
}

/// `cassini` on four islands of 500 members, with the flown mission over it. Each search has new members.
fn during_a_search() -> std::io::Result<bool> {
    let fields = include_str!("../missions/cassini.ron").trim_end();
    let (fields, islands) = (fields.trim_end_matches(')'), [ISLAND; 4].join(", "));
    let file = tempfile::Builder::new().suffix(".ron").tempfile()?;
    std::fs::write(&file, format!("{fields} search: (islands: [{islands}]))"))?;
    let (mut bench, mut is_met) = (Bench::on(&file.path().to_string_lossy()), true);
    bench.window.turn_to("Actual", "2D");
    bench.click("Cassini");
    bench.click("Run");
    for (panel, view) in WHILE_SEARCHING {
        bench.window.turn_to(panel, view);
        is_met &= bench.measure(&format!("{view}, during a search"), Some(Key::F5));
    }
    bench.frame(vec![press(Key::F9)]);
    is_met &= bench.measure("Population beside 2D, during a search", Some(Key::F5));
    // Held at its first generation, no two members have the same path.
    bench.settle();
    bench.frame(vec![press(Key::F9)]);
    bench.window.turn_to("Islands", "Population");
    bench.frame(vec![press(Key::F10)]);
    Ok(is_met & bench.measure("Population, scattered", None))
}

fn after_other_studies() -> bool {
    let mut is_met = true;
    for (example, panel, view, buttons) in AFTER_A_STUDY {
        let mut bench = Bench::on(example);
        bench.window.turn_to(panel, view);
        buttons.iter().for_each(|button| bench.click(button));
        is_met &= bench.measure(view, None);
    }
    let mut bench = Bench::on("cassini");
    bench.window.turn_to("Trajectory", "3D");
    bench.click("Run");
    bench.click("Close in");
    bench.frame(vec![press(Key::Space)]);
    is_met &= bench.measure("3D, close in and playing", None);
    let mut bench = Bench::on("ways-to-uranus");
    bench.window.turn_to("Sequences", "Sequences");
    bench.frame(Vec::new());
    bench.click("Search sequences");
    assert_eq!(bench.window.crowd_the_map(ROUTES), ROUTES);
    is_met & bench.measure(&format!("Sequences, with {ROUTES} routes"), None)
}

fn main() -> std::io::Result<ExitCode> {
    let seconds = std::env::args().find_map(|argument| argument.parse().ok());
    // First, since the peak is that of the whole process.
    let mut is_met = seconds == Some(0) || long_run(seconds.unwrap_or(60));
    println!("CPU time of a frame at 1920 × 1080, in ms. A search has 2000 members.");
    println!("{:<44}{:>8}{:>8}", "view", "median", "99 %");
    is_met &= during_a_search()?;
    is_met &= after_other_studies();
    Ok(ExitCode::from(u8::from(!is_met)))
}
