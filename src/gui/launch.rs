//! Opens the native window, drawn with OpenGL.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;

use eframe::NativeOptions;

use super::window::{Setup, Window};
use crate::bodies::Ephemeris;

const APP_ID: &str = "grandtour";
const ICON_PNG: &[u8] = include_bytes!("../../assets/icon.png");

/// Why there is no window.
#[derive(Debug, thiserror::Error)]
pub(crate) enum WindowError {
    #[error("there is no display to open the window on ({0}).\n{WITHOUT_WINDOW}")]
    NoDisplay(String),
    #[error("no OpenGL driver could draw the window ({0}).\n{WITHOUT_WINDOW}")]
    NoDriver(String),
    #[error("the window failed: {0}")]
    Failed(String),
}

const WITHOUT_WINDOW: &str = "Missions also run without one: try `grandtour run voyager2-stops`, and see `grandtour --help`.";

/// Shows the window, on `file` if there is one, until the user closes it.
pub(crate) fn open_window(file: Option<PathBuf>, ephemeris: Ephemeris) -> Result<(), WindowError> {
    let setup = Setup {
        file,
        ephemeris,
        recovery_folder: eframe::storage_dir(APP_ID).map(|folder| folder.join("recovery")),
        designs_folder: eframe::storage_dir(APP_ID).map(|folder| folder.join("designs")),
    };
    let started = Cell::new(false);
    let create: eframe::AppCreator = Box::new(|creation| {
        started.set(true);
        let stored = creation
            .storage
            .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY));
        Ok(Box::new(Window::new(
            &creation.egui_ctx,
            setup,
            stored.unwrap_or_default(),
        )))
    });
    // winit and some drivers panic when a system library is missing.
    let ended = catch_unwind(AssertUnwindSafe(|| {
        eframe::run_native(APP_ID, options(), create)
    }));
    match ended {
        Ok(Ok(())) => Ok(()),
        Ok(Err(error)) if started.get() => Err(WindowError::Failed(error.to_string())),
        Ok(Err(eframe::Error::WinitEventLoop(error))) => {
            Err(WindowError::NoDisplay(without_source_location(&error)))
        }
        Ok(Err(error)) => Err(WindowError::NoDriver(without_source_location(&error))),
        Err(panic) if started.get() => resume_unwind(panic),
        Err(_) => Err(WindowError::NoDriver(
            "it failed to start, as printed above".into(),
        )),
    }
}

/// winit's messages begin with the place in its own source that made them.
fn without_source_location(error: &dyn std::error::Error) -> String {
    let message = error.to_string();
    let cause = message
        .rsplit_once(".rs:")
        .and_then(|(_, rest)| rest.split_once(' '));
    cause
        .map_or(message.as_str(), |(_, cause)| cause)
        .trim_end_matches('.')
        .to_owned()
}

fn options() -> NativeOptions {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_title("Grand Tour")
        .with_icon(eframe::icon_data::from_png_bytes(ICON_PNG).unwrap_or_default())
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([960.0, 560.0]);
    NativeOptions {
        viewport,
        ..NativeOptions::default()
    }
}
