//! What the panels edit and the views show.

pub(crate) mod by_hand;
mod clock;
pub(crate) mod dates;
pub(crate) mod document;
mod keeping;
pub(crate) mod kept;
pub(crate) mod overlays;
mod replay;
mod scanning;
pub(crate) mod studies;

use std::sync::Arc;

use super::command::Command;
use super::worker::{Derived, Worker};
use crate::analysis::{Backdrop, Design, MapAxes, OrbitOutline, Scene};
use crate::bodies::Ephemeris;
use crate::itinerary::Itinerary;
use crate::mission::{Centre, Fault, Fidelity, Mission};
use crate::report::solar_system::SolarSystem;
use crate::study::scan::Filter;
use crate::study::sequences::SequenceRow;
use crate::study::tours::planet_reached;
use crate::study::{Outcome, RunOptions};
use by_hand::ByHand;
pub(super) use clock::Clock;
pub(super) use document::{Document, dressed_as, same_mission};
pub(super) use kept::KeptDesigns;
pub(super) use overlays::Overlays;
pub(super) use scanning::{Ranking, Scanning};
pub(super) use studies::{Activity, Studies};

/// Something that the user should know, until the next thing happens.
pub(super) enum Notice {
    /// For the status bar.
    Remark(String),
    /// For a banner, which stays until it is closed.
    Failure(String),
    /// For the same banner, about something that did work.
    Caution(String),
}

/// The state that every panel and view shares.
pub(super) struct Workspace {
    pub(super) document: Document,
    /// What is wrong with the document's mission.
    pub(super) faults: Arc<[Fault]>,
    pub(super) options: RunOptions,
    pub(super) studies: Studies,
    pub(super) scanning: Scanning,
    /// The small bodies that a scan and the list of encounters take.
    pub(super) filter: Filter,
    /// The rows of the last catalogue that could not be used, after a line that counts them.
    pub(super) catalogue_warnings: Vec<String>,
    pub(super) overlays: Overlays,
    pub(super) kept: KeptDesigns,
    pub(super) by_hand: ByHand,
    pub(super) clock: Clock,
    /// The design on show, sampled; it may lag a frame behind.
    pub(super) scene: Option<Arc<Scene>>,
    /// Why the design on show has no scene, if it cannot be flown again.
    pub(super) scene_failure: Option<String>,
    pub(super) orbits: Arc<Vec<OrbitOutline>>,
    /// The island whose options are edited.
    pub(super) island: usize,
    pub(super) presenting: bool,
    pub(super) notice: Option<Notice>,
    pub(super) worker: Worker,
    commands: Vec<Command>,
    scene_work: Derived<Design, Scene>,
    orbit_work: Derived<Backdrop, Vec<OrbitOutline>>,
}

impl Workspace {
    pub(super) fn new(worker: Worker, mission: Mission, ephemeris: Ephemeris) -> Self {
        Self {
            document: Document::new(mission, None),
            faults: Arc::default(),
            options: RunOptions {
                ephemeris,
                ..RunOptions::default()
            },
            studies: Studies::default(),
            scanning: Scanning::default(),
            filter: Filter::default(),
            catalogue_warnings: Vec::new(),
            overlays: Overlays::default(),
            kept: KeptDesigns::new(&worker),
            by_hand: ByHand::default(),
            clock: Clock::default(),
            scene: None,
            scene_failure: None,
            orbits: Arc::default(),
            island: 0,
            presenting: false,
            notice: None,
            worker,
            commands: Vec::new(),
            scene_work: Derived::default(),
            orbit_work: Derived::default(),
        }
    }

    /// Asks for a command to be carried out once this frame is drawn.
    pub(super) fn send(&mut self, command: Command) {
        self.commands.push(command);
    }

    pub(super) fn take_commands(&mut self) -> Vec<Command> {
        std::mem::take(&mut self.commands)
    }

    /// Puts another document in the panels, and drops all that came of the old one.
    pub(super) fn replace_document(&mut self, document: Document) {
        self.document = document;
        self.studies.clear();
        self.by_hand = ByHand::default();
        self.clock = Clock::default();
        self.scene = None;
        self.scene_work = Derived::default();
        self.island = 0;
        self.notice = None;
        self.show_awaited_design();
    }

    pub(super) fn check_mission(&mut self) {
        let mission = &self.document.mission;
        self.faults = mission.faults(&self.options.ephemeris).into();
        self.island = self
            .island
            .min(mission.search.islands.len().saturating_sub(1));
    }

    /// Collects what the worker has done, and hands it what has changed.
    pub(super) fn update(&mut self) {
        self.hear_of_kept_designs();
        self.check_mission();
        let before = self.studies.outcome.clone();
        if let Err(failure) = self
            .studies
            .update(&mut self.document.mission)
            .and(self.scanning.update())
        {
            self.notice = Some(Notice::Failure(failure));
        }
        self.keep_new_result(before);
        (self.by_hand).update(
            &mut self.studies,
            &self.document.mission,
            &self.options,
            &self.worker,
        );
        self.update_scene();
        self.update_orbits();
        (self.overlays).draw_about(self.shown_mission().centre(), &self.options.ephemeris);
    }

    /// Asks for the trajectory that has its encounters on these dates.
    pub(super) fn move_dates(&mut self, dates_s: Vec<f64>) {
        (self.by_hand).ask(&self.document.mission, dates_s, &self.studies);
    }

    fn update_scene(&mut self) {
        let ephemeris = self.options.ephemeris.clone();
        let scene = self.studies.design.clone().and_then(|design| {
            self.scene_work.get(&self.worker, design, move |design| {
                Scene::of(design, &ephemeris)
            })
        });
        self.scene_failure = scene.clone().and_then(Result::err);
        self.scene = scene.and_then(Result::ok);
    }

    fn update_orbits(&mut self) {
        let backdrop = match &self.studies.design {
            Some(design) => Backdrop::of_design(&design.mission, &design.itinerary),
            None => Backdrop::of(&self.document.mission),
        };
        let ephemeris = self.options.ephemeris.clone();
        let orbits =
            (self.orbit_work).get(
                &self.worker,
                backdrop,
                move |of| Ok(of.outlines(&ephemeris)),
            );
        self.orbits = orbits.and_then(Result::ok).unwrap_or_default();
    }

    /// The mission of the design on show, or else the one in the panels.
    pub(super) fn shown_mission(&self) -> &Mission {
        self.studies
            .design
            .as_ref()
            .map_or(&self.document.mission, |design| &design.mission)
    }

    /// The first and last dates that the clock can show: those of the design and the overlays,
    /// or of the launch window while there are none.
    pub(super) fn span_s(&self) -> (f64, f64) {
        let paths = self.scene.iter().flat_map(|scene| scene.paths());
        let design = paths.map(|path| path.span_s());
        let spans = design.chain(self.overlays.iter().map(|overlay| overlay.path.span_s()));
        let launch = &self.document.mission.launch;
        let (first_s, last_s) = (launch.earliest.tdb_s(), launch.latest.tdb_s());
        spans
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((first_s, last_s.max(first_s)))
    }

    pub(super) fn now_s(&self) -> f64 {
        self.clock.now_s(self.span_s())
    }

    /// What the 2D and 3D views show at the clock's date.
    pub(super) fn solar_system(&self) -> SolarSystem<'_> {
        let centre = self.shown_mission().centre();
        // It may lag behind a design about another centre.
        let scene = (self.scene.as_deref()).filter(|scene| scene.design.itinerary.centre == centre);
        SolarSystem {
            axes: MapAxes::inertial(centre),
            mission: self.shown_mission(),
            scene,
            orbits: &self.orbits,
            overlays: self.overlays.iter().as_slice(),
            ephemeris: scene.map_or(&self.options.ephemeris, |scene| &scene.ephemeris),
            now_s: self.now_s(),
            shows_spacecraft: self.clock.is_set(),
        }
    }

    /// Whether the panels hold this route, under any name.
    pub(super) fn is_open(&self, route: &SequenceRow) -> bool {
        let edited = &self.document.mission;
        // The dates tell routes apart at once, and there may be thousands.
        route.mission.launch.window_tdb_s() == edited.launch.window_tdb_s()
            && route.mission.legs == edited.legs
            && dressed_as(&route.mission, edited) == *edited
    }

    /// The route of a sequence search that is open and unedited, which a run must not lose.
    pub(super) fn opened_route(&self) -> Option<Arc<Itinerary>> {
        let rows = &self.studies.sequences.as_ref()?.rows;
        let row = rows.iter().find(|row| self.is_open(row))?;
        Some(Arc::new(row.itinerary.clone()))
    }

    /// Whether the panels now ask for something else than the design on show answers.
    pub(super) fn is_design_stale(&self) -> bool {
        let phase_free = self.studies.phase_free_tour().map(|row| &row.mission);
        let (edited, shown) = (
            &self.document.mission,
            phase_free.unwrap_or(self.shown_mission()),
        );
        let shown = Mission {
            fidelity: edited.fidelity,
            search: edited.search.clone(),
            sequences: edited.sequences.clone(),
            ..dressed_as(shown, edited)
        };
        !same_mission(
            &edited.without_found_flybys(),
            &shown.without_found_flybys(),
        )
    }

    /// The design on show as a result to save, under the name that its mission has now.
    pub(super) fn shown_outcome(&self) -> Option<Outcome> {
        let mut outcome = self.studies.shown_outcome(&self.options.ephemeris)?;
        if !self.is_design_stale() {
            outcome.mission = dressed_as(&outcome.mission, &self.document.mission);
        }
        Some(outcome)
    }

    /// Why a command cannot be carried out now, if it cannot.
    pub(super) fn obstacle(&self, command: &Command) -> Option<&'static str> {
        let studies = &self.studies;
        let unless = |holds: bool, reason| (!holds).then_some(reason);
        let idle = unless(!studies.is_running(), "A search is under way.");
        let valid = unless(
            self.faults.is_empty(),
            "First mend the values that are marked.",
        );
        let result = unless(
            studies.design.is_some(),
            "There is no result yet: run a search first.",
        );
        let fresh = || {
            unless(
                !self.is_design_stale(),
                "The mission has changed since this result: run it again.",
            )
        };
        match command {
            Command::Run => idle.or(valid),
            Command::Step => valid.filter(|_| !studies.is_running()),
            Command::TourMoons => unless(
                (studies.itinerary()).is_some_and(|cruise| planet_reached(&cruise).is_some()),
                "There is no result that arrives at Jupiter or Saturn.",
            ),
            Command::OptimiseFromHere if self.document.mission.tour.is_some() => {
                Some("A tour's search takes no first guess.")
            }
            Command::SearchSequences => idle.or(valid).or_else(|| {
                unless(
                    self.document.mission.validate_for_sequences().is_ok(),
                    "A sequence search would lose part of this mission: see the Sequences panel.",
                )
            }),
            Command::Scan => unless(!self.scanning.is_running(), "A scan is under way.").or(valid),
            Command::Pause | Command::Stop => {
                unless(studies.is_running(), "No search is under way.")
            }
            Command::Continue => idle.or_else(|| {
                unless(
                    studies.can_continue(&self.document.mission),
                    "There is no run of this mission to continue.",
                )
            }),
            Command::Refine => idle.or(valid).or(result).or_else(fresh).or_else(|| {
                let itinerary = &studies.design.as_ref()?.itinerary;
                unless(
                    matches!(itinerary.centre, Centre::Sun | Centre::EARTH),
                    "Among the moons of Jupiter and Saturn, only conics are solved.",
                )
                .or(unless(
                    itinerary.fidelity != Fidelity::Continuous,
                    "This result is continuous already.",
                ))
            }),
            Command::OptimiseFromHere => idle.or(valid).or(result).or_else(fresh),
            Command::NextOpportunity | Command::FindLaunchPeriod(_) => {
                let is_heliocentric = self.shown_mission().require_sun("").is_ok();
                (idle.or(valid).or(result).or_else(fresh)).or(unless(
                    is_heliocentric,
                    "This is only for legs about the Sun. For other dates, ask for alternatives.",
                ))
            }
            Command::Export(export) => result.or(unless(
                export.applies_to(self.shown_mission()),
                "This mission has none.",
            )),
            Command::SaveResult | Command::CopyItinerary | Command::KeepAsOverlay => result,
            Command::PreviousEncounter | Command::NextEncounter => result,
            Command::Undo => unless(self.document.can_undo(), "There is nothing to undo."),
            Command::Redo => unless(self.document.can_redo(), "There is nothing to redo."),
            _ => None,
        }
    }
}
