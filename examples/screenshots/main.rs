//! Redraws screenshots/ by driving the window as a user would: `cargo run --release --example screenshots`.
//! It needs no display. An argument names another folder to write to.

mod painter;

use std::error::Error;
use std::fs::File;
use std::path::PathBuf;
use std::time::Duration;

use egui::{Key, Role, Theme};
use egui_kittest::Harness;
use egui_kittest::kittest::{By, Queryable};
use grandtour::internal::{ColourTable, Window};
use painter::Painter;

type Outcome = Result<(), Box<dyn Error>>;

const SIZE: egui::Vec2 = egui::vec2(1280.0, 720.0);

struct Sitting {
    harness: Harness<'static, Window>,
    painter: Painter,
    folder: PathBuf,
}

impl Sitting {
    fn of(example: &str, theme: Theme) -> Self {
        let painter = Painter::default();
        let builder = Harness::builder().with_size(SIZE).renderer(painter.clone());
        let harness =
            builder.build_eframe(|creation| Window::unattended(&creation.egui_ctx, example));
        harness.ctx.set_theme(theme);
        let beside_source = concat!(env!("CARGO_MANIFEST_DIR"), "/screenshots");
        let folder = std::env::args()
            .nth(1)
            .unwrap_or(beside_source.into())
            .into();
        let mut sitting = Self {
            harness,
            painter,
            folder,
        };
        sitting.settle();
        sitting
    }

    /// Runs frames until all work is done and drawn.
    fn settle(&mut self) -> &mut Self {
        let mut quiet_frames = 0;
        while quiet_frames < 5 {
            self.harness.step();
            quiet_frames += 1;
            if self.harness.state().is_busy() {
                quiet_frames = 0;
                std::thread::sleep(Duration::from_millis(30));
            }
        }
        self
    }

    fn click(&mut self, label: &str) -> &mut Self {
        let control = By::new()
            .label(label)
            .predicate(|node| node.role() != Role::Label);
        self.harness
            .query(control)
            .unwrap_or_else(|| panic!("there is no control \"{label}\""))
            .click_accesskit();
        self.settle()
    }

    fn turn_to(&mut self, panel: &str, view: &str) -> &mut Self {
        self.harness.state_mut().turn_to(panel, view);
        self.settle()
    }

    fn press(&mut self, key: Key) -> &mut Self {
        self.harness.key_press(key);
        self.settle()
    }

    fn shoot(&mut self, name: &str) -> Outcome {
        let image = self.painter.paint(&self.harness.ctx, self.harness.output());
        let file = File::create(self.folder.join(name).with_extension("png"))?;
        let mut encoder = png::Encoder::new(file, image.width() as u32, image.height() as u32);
        let palette = ColourTable::of(image.as_raw().chunks_exact(4));
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(palette.colours.concat());
        encoder.set_compression(png::Compression::High);
        encoder.set_filter(png::Filter::NoFilter);
        let indices: Vec<_> = image
            .as_raw()
            .chunks_exact(4)
            .map(|pixel| palette.index_of(pixel))
            .collect();
        encoder.write_header()?.write_image_data(&indices)?;
        println!("{name}.png");
        Ok(())
    }
}

fn saturn() -> Outcome {
    let mut window = Sitting::of("voyager2-stops", Theme::Dark);
    window.click("File").click("New mission");
    window.click("Go to Saturn").shoot("first-screen")?;
    window.click("Find the routes");
    let best = By::new().predicate(|node| node.label().is_some_and(|row| row.starts_with("1, E-")));
    window.harness.get(best).click_accesskit();
    window.settle().shoot("saturn")?;
    window.click("Launch period").press(Key::F9);
    window.click("Trajectory panel").shoot("side-by-side")
}

fn voyager() -> Outcome {
    let mut window = Sitting::of("voyager2-stops", Theme::Dark);
    window
        .click("Run")
        .harness
        .set_size(egui::vec2(1920.0, 1080.0));
    window.settle().shoot("map-1920")?;
    window.harness.set_size(SIZE);
    window.turn_to("Islands", "Speed").shoot("islands-speed")?;
    window.turn_to("Forces", "Forces").shoot("forces")?;
    window
        .turn_to("Actual", "Compare")
        .click("Voyager 2")
        .shoot("compare")?;
    window
        .click("Examples")
        .click("Gallery of examples")
        .shoot("gallery")?;
    window
        .press(Key::Escape)
        .press(Key::F11)
        .turn_to("Actual", "3D")
        .press(Key::PageUp)
        .shoot("presentation")
}

fn cassini() -> Outcome {
    let mut window = Sitting::of("cassini", Theme::Dark);
    window.click("Run").shoot("window")?;
    window.harness.ctx.set_theme(Theme::Light);
    window.turn_to("By hand", "Flyby").shoot("by-hand-flyby")?;
    window
        .turn_to("Options", "Fidelities")
        .shoot("options-fidelities")?;
    window
        .turn_to("Cost", "3D")
        .click("Refine")
        .click("Close in")
        .shoot("cost-close-in")
}

fn lesson() -> Outcome {
    let mut window = Sitting::of("cassini", Theme::Light);
    window
        .click("Lessons")
        .click("Why Cassini burned between its Venus flybys")
        .click("Run");
    window
        .click("Next step")
        .click("Next step")
        .shoot("lesson-tisserand")
}

fn jupiter() -> Outcome {
    let mut window = Sitting::of("juno", Theme::Light);
    window.click("Islands panel").click("Quick");
    window
        .turn_to("Spacecraft", "Alternatives")
        .click("Search with runners-up")
        .shoot("spacecraft-alternatives")?;
    Sitting::of("ways-to-uranus", Theme::Dark)
        .click("Sequences panel")
        .click("Search sequences")
        .shoot("sequences")
}

fn small_bodies() -> Outcome {
    Sitting::of("earth-mars", Theme::Dark)
        .click("Run")
        .turn_to("Trajectory", "Porkchop")
        .shoot("porkchop")?;
    Sitting::of("impactor-scan", Theme::Light)
        .turn_to("Bodies", "2D")
        .click("Scan the bodies")
        .shoot("scan")
}

fn frontier() -> Outcome {
    let mut window = Sitting::of("dawn", Theme::Dark);
    window.click("Run").shoot("low-thrust")?;
    window
        .click("Spacecraft panel")
        .click("Thrust view")
        .shoot("thrust")?;
    let mut window = Sitting::of("jupiter-pareto", Theme::Light);
    window.click("Cost panel").click("Run").shoot("pareto")?;
    Sitting::of("solar-oberth", Theme::Dark)
        .click("Run")
        .click("Speed view")
        .shoot("solar-oberth")
}

fn moons() -> Outcome {
    Sitting::of("free-return", Theme::Dark)
        .click("Run")
        .click("Rotating frame")
        .shoot("free-return")?;
    Sitting::of("europa-tour", Theme::Dark)
        .click("Run")
        .shoot("moon-tour")
}

fn main() -> Outcome {
    saturn()?;
    voyager()?;
    moons()?;
    frontier()?;
    cassini()?;
    lesson()?;
    small_bodies()?;
    jupiter()
}
