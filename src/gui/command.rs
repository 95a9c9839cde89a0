//! Everything that the user can ask for. Menus, buttons and shortcuts all send these.

use std::path::PathBuf;

use egui::{Key, KeyboardShortcut, Modifiers};

use super::lessons::LessonState;
use super::tabs::{PanelKind, ViewKind};
use crate::mission::Mission;
use crate::plot::Figure;
use crate::report::Export;
use crate::study::Outcome;
use crate::study::flown::FlownMission;
use crate::study::launch_period::Request;

#[derive(Clone)]
pub(super) enum Command {
    /// Turns to the first page.
    New,
    /// Leaves the first page, for the mission that was open before.
    Resume,
    NewTransfer,
    /// Takes a mission that has no file, and looks for its routes.
    Explore(Box<Mission>),
    /// Takes a mission that has no file, and runs it.
    Demonstrate(Box<Mission>),
    Open,
    OpenPath(PathBuf),
    /// Takes a mission that has no file.
    OpenMission(Box<Mission>),
    /// Takes a result that has no file, and its mission as an edit that can be undone.
    Adopt(Box<Outcome>),
    Save,
    SaveAs,
    SaveResult,
    Import,
    OpenLesson,
    TakeLesson(Box<LessonState>),
    Export(Export),
    /// One figure, or the frames of an animation.
    ExportFigures(Vec<Figure>, Picture),
    /// A table, as the text of its file.
    SaveCsv(String),
    CopyItinerary,
    Quit,
    Undo,
    Redo,
    Run,
    Pause,
    Step,
    Stop,
    Continue,
    Refine,
    OptimiseFromHere,
    NextOpportunity,
    FindLaunchPeriod(Request),
    SearchSequences,
    NewTour,
    TourMoons,
    OpenCatalogue,
    Scan,
    KeepAsOverlay,
    OverlayFlown(&'static FlownMission),
    Play,
    PreviousEncounter,
    NextEncounter,
    Present,
    ShowPanel(PanelKind),
    ShowView(ViewKind),
    ShowDialog(InfoDialog),
    SideBySide,
    NextView,
    PreviousView,
    NextPanel,
    PreviousPanel,
}

/// A kind of image file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Picture {
    Png,
    Svg,
    Gif,
}

impl Picture {
    pub(super) const ALL: [Self; 3] = [Self::Png, Self::Svg, Self::Gif];

    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Png => "Save as PNG…",
            Self::Svg => "Save as SVG…",
            Self::Gif => "Record as an animated GIF…",
        }
    }

    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Gif => "gif",
        }
    }
}

impl Command {
    /// The commands that have a shortcut. egui ignores an extra Shift, so those with it come first.
    pub(super) fn with_shortcuts() -> Vec<(Self, KeyboardShortcut)> {
        let (none, shift, command) = (Modifiers::NONE, Modifiers::SHIFT, Modifiers::COMMAND);
        let bindings = [
            (Self::SaveAs, command | shift, Key::S),
            (Self::Redo, command | shift, Key::Z),
            (Self::NextPanel, command | shift, Key::PageDown),
            (Self::PreviousPanel, command | shift, Key::PageUp),
            (Self::NextView, command, Key::PageDown),
            (Self::PreviousView, command, Key::PageUp),
            (Self::SideBySide, none, Key::F9),
            (Self::Stop, shift, Key::F5),
            (Self::New, command, Key::N),
            (Self::Open, command, Key::O),
            (Self::Save, command, Key::S),
            (Self::Import, command, Key::I),
            (Self::ShowDialog(InfoDialog::Gallery), command, Key::E),
            (Self::Undo, command, Key::Z),
            (Self::Quit, command, Key::Q),
            (Self::Run, none, Key::F5),
            (Self::Pause, none, Key::F6),
            (Self::Continue, none, Key::F7),
            (Self::Refine, none, Key::F8),
            (Self::Step, none, Key::F10),
            (Self::Play, none, Key::Space),
            (Self::PreviousEncounter, none, Key::PageUp),
            (Self::NextEncounter, none, Key::PageDown),
            (Self::Present, none, Key::F11),
            (Self::ShowDialog(InfoDialog::Shortcuts), none, Key::F1),
        ];
        let shortcuts = bindings
            .map(|(command, modifiers, key)| (command, KeyboardShortcut::new(modifiers, key)));
        shortcuts.into()
    }

    /// Whether a control that has the keyboard has its own use for this command's keys.
    pub(super) fn yields_to_focus(&self) -> bool {
        matches!(
            self,
            Self::Undo | Self::Redo | Self::Play | Self::PreviousEncounter | Self::NextEncounter
        )
    }

    /// Whether it can be carried out from the first page without leaving it.
    pub(super) fn suits_the_first_page(&self) -> bool {
        matches!(
            self,
            Self::New
                | Self::NewTransfer
                | Self::NewTour
                | Self::Explore(_)
                | Self::Demonstrate(_)
                | Self::Open
                | Self::OpenPath(_)
                | Self::OpenMission(_)
                | Self::OpenLesson
                | Self::TakeLesson(_)
                | Self::OpenCatalogue
                | Self::Save
                | Self::SaveAs
                | Self::SaveResult
                | Self::Present
                | Self::ShowDialog(_)
                | Self::Quit
        )
    }

    pub(super) fn label(&self) -> &'static str {
        self.texts().0
    }

    #[rustfmt::skip]
    pub(super) fn texts(&self) -> (&'static str, &'static str) {
        match self {
            Self::New => ("New mission", "Say where to, when and on which launcher; or open an example, a lesson or a recent file."),
            Self::Resume => ("Back to the mission", "Leave this page for the panels and the views."),
            Self::NewTransfer => ("New transfer", "Start again from a plain transfer to Mars, and fill in the panels yourself."),
            Self::Explore(_) => ("Find the routes", "Try every order of flybys, and map the routes."),
            Self::Demonstrate(_) => ("Open and run", "Fill the panels with this mission, and search it."),
            Self::Open | Self::OpenPath(_) => ("Open…", "Open a mission (.ron) or a saved result (.json). You can also drop one on the window."),
            Self::OpenMission(_) => ("Design this mission", "Fill the panels with its route, and with bounds around its dates."),
            Self::Adopt(_) => ("Open as a mission", "Fill the panels from this result."),
            Self::Save => ("Save mission", "Save what the panels hold as a mission file."),
            Self::SaveAs => ("Save mission as…", "Save what the panels hold under a new name."),
            Self::SaveResult => ("Save result…", "Save the trajectory with its mission and plots, to open again or to overlay."),
            Self::Import => ("Add an overlay…", "Draw a saved result or a track beside the design: a Horizons vector table, OEM, SPK, .xyzv or CSV."),
            Self::OpenLesson | Self::TakeLesson(_) => ("Open a lesson…", "Take a lesson from a .lesson file. Teachers can write their own."),
            Self::Export(export) => (export.label(), "Write the result to a file of this kind."),
            Self::ExportFigures(_, picture) => (picture.label(), "Write the plot as it is zoomed now."),
            Self::SaveCsv(_) => ("Save as CSV…", "Write the table to a file for a spreadsheet, with every digit."),
            Self::CopyItinerary => ("Copy itinerary", "Put the itinerary on the clipboard as text."),
            Self::Quit => ("Quit", "Close the window."),
            Self::Undo => ("Undo", "Take back the last change to the mission."),
            Self::Redo => ("Redo", "Make the change that was taken back again."),
            Self::Run => ("Run", "Search the launch window and the leg times for the trajectory of least cost."),
            Self::Pause => ("Pause", "Hold the search where it is, or let it go on."),
            Self::Step => ("Step", "Let the search take one step, and hold it again. It starts a search if none is under way."),
            Self::Stop => ("Stop", "End the search and keep the best trajectory so far."),
            Self::Continue => ("Continue", "Search on from where the last run ended, with the same populations."),
            Self::Refine => ("Refine", "Turn the result into one unbroken trajectory under the real forces, through each periapsis, and optimise it again."),
            Self::OptimiseFromHere => ("Optimise from here", "Search with the trajectory on show as a first guess, and see how far it was from the best."),
            Self::NextOpportunity => ("Find the next opportunity", "Search where the planets next line up as they do for this trajectory."),
            Self::FindLaunchPeriod(_) => ("Find the launch period", "Optimise each launch day around the trajectory on show, and choose the running days whose worst is best."),
            Self::SearchSequences => ("Search sequences", "Try every order of the allowed planets between the origin and the target."),
            Self::NewTour => ("New moon tour", "Start again from a tour of Jupiter's moons, from the arrival there to an orbit of Europa."),
            Self::TourMoons => ("Tour its moons", "Begin a tour of the planet's moons with this arrival: its date, its v∞ and its mass."),
            Self::OpenCatalogue => ("Open a catalogue…", "Add asteroids and comets from a file of the Minor Planet Center, JPL's Small-Body Database or Horizons, or from an SPK kernel."),
            Self::Scan => ("Scan the bodies", "Optimise the mission for each of these bodies, and rank them. A scan that was stopped goes on from there."),
            Self::KeepAsOverlay => ("Keep as an overlay", "Leave this trajectory on the plots, to compare the next one with it."),
            Self::OverlayFlown(_) => ("Overlay", "Draw this mission beside the design, on the same clock."),
            Self::Play => ("Play", "Let the spacecraft and the planets move, or halt them."),
            Self::PreviousEncounter => ("Previous encounter", "Set the clock to the encounter or burn before."),
            Self::NextEncounter => ("Next encounter", "Set the clock to the encounter or burn after."),
            Self::Present => ("Presentation mode", "Large type, thick lines and only the view, for a projector."),
            Self::SideBySide => ("One view or two", "Show a second view beside this one, or close all the others."),
            Self::NextView => ("Next view", "Turn to the next view, from question to question."),
            Self::PreviousView => ("Previous view", "Turn to the view before."),
            Self::NextPanel => ("Next panel", "Open the panel below."),
            Self::PreviousPanel => ("Previous panel", "Open the panel above."),
            Self::ShowPanel(panel) => (panel.title(), panel.help()),
            Self::ShowView(view) => (view.title(), view.help()),
            Self::ShowDialog(dialog) => (dialog.title(), ""),
        }
    }
}

/// A dialog that only shows something, and can be closed at will.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum InfoDialog {
    Gallery,
    Shortcuts,
    About,
}

impl InfoDialog {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Gallery => "Gallery of examples",
            Self::Shortcuts => "Keys and mouse",
            Self::About => "About Grand Tour",
        }
    }
}
