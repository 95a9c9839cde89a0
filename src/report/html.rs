//! A report in one file, with no script and nothing fetched. It leads with what a colleague needs, and
//! ends with how the search went.

use std::sync::Arc;

use super::front::front_table;
use super::itinerary::{alternatives, events, terms};
use super::launch_period::{self, Daily};
use super::plots::scene_of;
use super::prose::{approaches, problems, provenance, searched, sources, summary, title};
use super::sheet::Sheet;
use super::solar_system::{Side, SolarSystem};
use super::thrust::ThrustProfile;
use super::{budget, convergence, flyby, front, geometry, profiles, text};
use crate::analysis::{Backdrop, Budget, MapAxes, Scene, close_up};
use crate::bodies::Ephemeris;
use crate::formats::FileError;
use crate::formats::text::markup;
use crate::mission::Margins;
use crate::plot::Figure;
use crate::study::launch_period::LaunchPeriod;
use crate::study::{Outcome, warnings};

const STYLE: &str = include_str!("report.css");
/// In the points of a plot.
const PAGE_WIDTH: f64 = 960.0;
const MAP_HEIGHT: f64 = 540.0;
/// Of a plot against time or days.
const STRIP_HEIGHT: f64 = 290.0;
const FLYBY_HEIGHT: f64 = 340.0;

pub(super) fn write(
    outcome: &Outcome,
    period: Result<Arc<LaunchPeriod>, FileError>,
    ephemeris: &Ephemeris,
) -> Result<String, FileError> {
    let mut page = Page {
        outcome,
        scene: scene_of(outcome, ephemeris)?,
        budget: Budget::of(&outcome.mission, &outcome.itinerary),
        body: String::new(),
    };
    page.overview(period.as_deref().ok());
    page.path();
    page.itinerary();
    if outcome.itinerary.centre.is_sun() && outcome.itinerary.injection().is_none() {
        page.launch_period(period.as_deref());
    }
    page.budget();
    page.encounters();
    page.view_from_earth();
    page.search();
    let origin = (outcome.itinerary.centre.planet()).map_or("heliocentric".into(), |planet| {
        format!("from the centre of {planet}")
    });
    let mission: Vec<String> = outcome.mission.to_ron().lines().map(markup).collect();
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n{}<h2>Mission file</h2>\n<pre>{}</pre>\n\
         <footer>Grand Tour {}. Positions are {origin}, in the ecliptic of J2000. Dates are in UTC.</footer>\n</body>\n</html>\n",
        markup(&title(&outcome.mission)),
        page.body,
        mission.join("\n"),
        env!("CARGO_PKG_VERSION")
    ))
}

struct Page<'a> {
    outcome: &'a Outcome,
    scene: Scene,
    budget: Budget,
    body: String,
}

/// The parts that every section is made of. All text passes through `element`, and so stays text.
impl Page<'_> {
    fn element(&mut self, tag: &str, class: &str, text: &str) {
        if !text.trim().is_empty() {
            let class = if class.is_empty() {
                String::new()
            } else {
                format!(" class=\"{class}\"")
            };
            self.body += &format!("<{tag}{class}>{}</{tag}>\n", markup(text.trim()));
        }
    }

    fn table(&mut self, heading: &str, sheet: Sheet) {
        if sheet.row_count() > 0 {
            self.element("h3", "", heading);
            self.body += &sheet.html();
        }
    }

    /// Side by side, each with its width.
    fn row<'f>(&mut self, figures: impl IntoIterator<Item = (&'f Figure, f64)>, height: f64) {
        let cell = |(figure, width): (&Figure, f64)| {
            let percent = 100.0 * width / PAGE_WIDTH;
            format!(
                "<div style=\"width: {percent:.1}%\">{}</div>",
                figure.svg_sized([width, height])
            )
        };
        self.body += &format!(
            "<div class=\"plots\">{}</div>\n",
            String::from_iter(figures.into_iter().map(cell))
        );
    }

    fn plots(&mut self, figures: impl IntoIterator<Item = Figure>, columns: usize, height: f64) {
        for row in Vec::from_iter(figures).chunks(columns) {
            self.row(
                row.iter()
                    .map(|figure| (figure, PAGE_WIDTH / columns as f64)),
                height,
            );
        }
    }
}

/// The sections, in their order.
impl Page<'_> {
    fn overview(&mut self, period: Option<&LaunchPeriod>) {
        let mission = &self.outcome.mission;
        self.element("h1", "", &title(mission));
        self.element("p", "route", &text::route(mission));
        self.element("p", "", &mission.description);
        self.body += "<dl class=\"figures\">\n";
        for (name, value) in self.key_figures(period) {
            self.body += &format!("<div><dt>{name}</dt><dd>{}</dd></div>\n", markup(&value));
        }
        self.body += "</dl>\n";
        for sentence in budget::sentences(mission, &self.outcome.itinerary, &self.budget) {
            self.element("p", "", &sentence);
        }
        let of_period = period.map(launch_period::warnings).unwrap_or_default();
        let of_period = of_period
            .iter()
            .map(|warning| format!("Launch period: {warning}"));
        // A result may have been saved before these were looked for.
        let mut unstored = warnings::of_operations(mission, &self.outcome.itinerary);
        unstored.retain(|warning| !self.outcome.warnings.contains(warning));
        let unstored = unstored.iter().map(|warning| format!("Warning: {warning}"));
        for problem in problems(self.outcome)
            .into_iter()
            .chain(unstored)
            .chain(of_period)
        {
            self.element("p", "problem", &problem);
        }
    }

    fn key_figures(&self, period: Option<&LaunchPeriod>) -> Vec<(&'static str, String)> {
        let (itinerary, budget) = (&self.outcome.itinerary, &self.budget);
        let amount = |value: Option<f64>, decimals, unit| {
            Some(format!("{}{unit}", text::fixed(value?, decimals)))
        };
        let has_margins = self.outcome.mission.margins != Margins::default();
        let dates = period.and_then(|period| {
            let [first, last] = [period.days().first()?, period.days().last()?]
                .map(|day| text::date(day.launch_tdb_s));
            Some(format!("{} to {}", first.get(5..)?, last.get(5..)?))
        });
        let figures = [
            ("Launch", Some(text::date(itinerary.launch_tdb_s()))),
            ("Arrival", Some(text::date(itinerary.arrival_tdb_s()))),
            ("Flight time", Some(text::duration(itinerary.flight_days()))),
            (
                "Launch C3",
                amount(
                    (!itinerary.starts_in_flight()).then(|| itinerary.launch_c3()),
                    2,
                    " km²/s²",
                ),
            ),
            (
                "Launch declination (DLA)",
                amount(itinerary.launch_dla_deg(), 1, "°"),
            ),
            ("Launch period", dates),
            (
                "Greatest C3 of the period",
                amount(
                    period.and_then(|period| Daily::C3.greatest(period)),
                    2,
                    " km²/s²",
                ),
            ),
            (
                "Spacecraft's Δv",
                amount(Some(budget.ideal_dv_km_s), 3, " km/s"),
            ),
            (
                "Δv with margins",
                amount(has_margins.then_some(budget.budgeted_dv_km_s), 3, " km/s"),
            ),
            ("Delivered mass", amount(itinerary.final_mass_kg, 0, " kg")),
            (
                "Mass with margins",
                amount(budget.final_mass_kg.filter(|_| has_margins), 0, " kg"),
            ),
            ("Launcher margin", amount(budget.launch_margin_kg, 0, " kg")),
            (
                "Margin over dry mass",
                amount(budget.mass_margin_kg, 0, " kg"),
            ),
            (
                "Fidelity",
                Some(text::fidelity_label(itinerary.fidelity).into()),
            ),
        ];
        figures
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
            .collect()
    }

    fn path(&mut self) {
        let mission = &self.outcome.mission;
        let orbits =
            Backdrop::of_design(mission, &self.outcome.itinerary).outlines(&self.scene.ephemeris);
        let system = SolarSystem::of(&self.scene, &orbits);
        let scale =
            |width: f64| move |figure: &Figure| figure.units_per_point_on([width, MAP_HEIGHT]);
        let rotating = MapAxes::rotating(mission).filter(|_| mission.is_cislunar());
        let maps = match rotating {
            Some(axes) => {
                let turning = SolarSystem {
                    axes,
                    ..SolarSystem::of(&self.scene, &orbits)
                };
                let width = PAGE_WIDTH / 2.0;
                [system, turning]
                    .map(|system| (system.map(Side::North, scale(width)), width))
                    .into()
            }
            None => vec![(system.map(Side::North, scale(PAGE_WIDTH)), PAGE_WIDTH)],
        };
        self.element("h2", "", "Path");
        self.row(
            maps.iter().map(|(figure, width)| (figure, *width)),
            MAP_HEIGHT,
        );
    }

    fn itinerary(&mut self) {
        let itinerary = &self.outcome.itinerary;
        self.element("h2", "", "Itinerary");
        self.table("", events(itinerary, ""));
        self.element("p", "", &summary(itinerary));
        let thrust = [
            ThrustProfile::Throttle,
            ThrustProfile::Mass,
            ThrustProfile::Power,
        ];
        self.plots(
            thrust
                .into_iter()
                .filter_map(|profile| profile.figure(itinerary)),
            1,
            STRIP_HEIGHT,
        );
    }

    fn launch_period(&mut self, period: Result<&LaunchPeriod, &FileError>) {
        self.element("h2", "", "Launch period");
        let period = match period {
            Ok(period) => period,
            Err(cause) => return self.element("p", "problem", &text::sentence(cause)),
        };
        self.element("p", "", &launch_period::summary(period));
        let plotted = Daily::ALL
            .into_iter()
            .filter(|daily| *daily != Daily::Cost && daily.applies_to(period));
        self.plots(
            plotted.map(|daily| launch_period::figure(period, daily)),
            2,
            STRIP_HEIGHT,
        );
        if period.surveyed.len() > period.days().len() {
            self.element("p", "note", "The dots are the days of the period. The line goes on through the other days that were optimised.");
        }
        self.table("", launch_period::table(period));
    }

    fn budget(&mut self) {
        let (mission, itinerary) = (&self.outcome.mission, &self.outcome.itinerary);
        self.element("h2", "", "Budget");
        if mission.margins == Margins::default() {
            self.element(
                "p",
                "note",
                "The mission states no margins, so these are the ideal burns.",
            );
        }
        self.table("", budget::lines(mission, &self.budget));
        self.table("Distance to each limit", budget::limits(mission, itinerary));
    }

    fn encounters(&mut self) {
        let (mission, itinerary) = (&self.outcome.mission, &self.outcome.itinerary);
        let approached = geometry::approaches(mission, itinerary);
        if approached.row_count() == 0 {
            return;
        }
        self.element("h2", "", "Flybys and arrival");
        self.table("", approached);
        self.element("p", "note", "T lies in the ecliptic. Angles are from each planet's equator, or at a small body from the ecliptic; Venus and Uranus spin backwards. The plane of an arrival can be turned about its asymptote for nothing.");
        self.element("p", "", &approaches(self.outcome));
        let figure = |index: usize| {
            let near = close_up(mission, &self.scene.ephemeris, itinerary, index).ok()??;
            let title = format!("{}, {}", near.body, text::date(near.tdb_s));
            let mut figure = Figure {
                title,
                ..flyby::hyperbola(&near, f64::MAX)
            };
            figure
                .series
                .iter_mut()
                .for_each(|series| series.name.clear());
            Some(figure)
        };
        self.plots(
            Vec::from_iter((0..itinerary.encounters.len()).filter_map(figure)),
            2,
            FLYBY_HEIGHT,
        );
    }

    fn view_from_earth(&mut self) {
        let view = &self.scene.earth_view;
        let brief = geometry::conjunctions_in_brief(&view.conjunctions, view.conjunction_deg);
        let conjunctions = geometry::conjunctions(&view.conjunctions);
        let figures = [
            geometry::angle_figure,
            geometry::range_figure,
            profiles::speed,
        ]
        .map(|figure| figure(&self.scene));
        self.element("h2", "", "Geometry");
        self.table(
            "",
            geometry::sightings(&geometry::commanded(&self.outcome.itinerary)),
        );
        self.element("p", "", &brief);
        self.table("", conjunctions);
        self.plots(figures, 1, STRIP_HEIGHT);
    }

    fn search(&mut self) {
        let outcome = self.outcome;
        self.element("h2", "", "The search");
        self.element("p", "", &provenance(outcome));
        self.element("p", "note", &searched(outcome).unwrap_or_default());
        self.element("p", "note", &sources(outcome).join(" "));
        self.table("Cost", terms(&outcome.itinerary));
        if !outcome.alternatives.is_empty() {
            self.table("Alternatives", alternatives(outcome));
        }
        self.table("Pareto front", front_table(&outcome.front));
        self.plots(
            front::figure(&outcome.mission.pareto.objectives, &outcome.front),
            1,
            MAP_HEIGHT,
        );
        let history = Some(&outcome.history.overall).filter(|history| !history.samples.is_empty());
        self.plots(history.map(convergence::best), 1, STRIP_HEIGHT);
    }
}
