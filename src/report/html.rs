//! A report in one file, with no script and nothing fetched.

use super::front::front_table;
use super::itinerary::{alternatives, events, terms};
use super::plots::Plot;
use super::prose::{problems, provenance, searched, summary, title};
use crate::bodies::Ephemeris;
use crate::formats::FileError;
use crate::formats::text::markup;
use crate::study::Outcome;

const STYLE: &str = "\
body { font: 15px/1.5 Inter, Helvetica, Arial, sans-serif; color: #1e222a; background: white; max-width: 960px; margin: 2em auto; padding: 0 1em }
h1 { margin-bottom: 0; overflow-wrap: anywhere }
h2 { margin-top: 1.6em; font-size: 1.2em }
table { border-collapse: collapse; display: block; overflow-x: auto; font-variant-numeric: tabular-nums }
th, td { padding: .3em .7em; text-align: left; vertical-align: top; white-space: nowrap; border-bottom: 1px solid #e0e3e9 }
small { display: block; font-weight: normal }
small, footer, .note { color: #596070 }
.number { text-align: right }
.problem { border-left: 4px solid #d55e00; background: #fdf1e8; padding: .5em 1em }
svg { width: 100%; height: auto; margin-top: 1em; break-inside: avoid }
pre { background: #f4f5f8; padding: 1em; white-space: pre-wrap }
";

pub(super) fn write(outcome: &Outcome, ephemeris: &Ephemeris) -> Result<String, FileError> {
    let title = markup(&title(&outcome.mission));
    let mut body = format!(
        "<h1>{title}</h1>\n<p class=\"note\">{}</p>\n",
        markup(&provenance(outcome))
    );
    for problem in problems(outcome) {
        body += &format!("<p class=\"problem\">{}</p>\n", markup(&problem));
    }
    for paragraph in [&outcome.mission.description, &summary(&outcome.itinerary)]
        .into_iter()
        .filter(|text| !text.is_empty())
    {
        body += &format!("<p>{}</p>\n", markup(paragraph));
    }
    body += &Plot::Path.figure(outcome, ephemeris)?.svg();
    body += &format!(
        "<h2>Itinerary</h2>\n{}<h2>Cost</h2>\n{}",
        events(&outcome.itinerary, "").html(),
        terms(&outcome.itinerary).html()
    );
    body.extend(searched(outcome).map(|text| format!("<p class=\"note\">{}</p>\n", markup(&text))));
    if !outcome.alternatives.is_empty() {
        body += &format!("<h2>Alternatives</h2>\n{}", alternatives(outcome).html());
    }
    if !outcome.front.is_empty() {
        body += &format!(
            "<h2>Pareto front</h2>\n{}",
            front_table(&outcome.front).html()
        );
    }
    let optional = [Plot::Front, Plot::Throttle, Plot::Mass, Plot::Power].into_iter();
    body.extend(optional.filter_map(|plot| Some(plot.figure(outcome, ephemeris).ok()?.svg())));
    let has_history = !outcome.history.overall.samples.is_empty();
    for plot in [Plot::Distance, Plot::Speed]
        .into_iter()
        .chain(has_history.then_some(Plot::Cost))
    {
        body += &plot.figure(outcome, ephemeris)?.svg();
    }
    let mission: Vec<String> = outcome.mission.to_ron().lines().map(markup).collect();
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n{body}<h2>Mission file</h2>\n<pre>{}</pre>\n\
         <footer>Grand Tour {}. Positions are heliocentric, in the ecliptic of J2000.</footer>\n</body>\n</html>\n",
        mission.join("\n"),
        env!("CARGO_PKG_VERSION")
    ))
}
