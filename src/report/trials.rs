//! A comparison of archipelagos as figures, a table, text and JSON.

use serde::Serialize;

use super::columns::{Column, Notation};
use super::sheet::{Cell, Sheet};
use super::text;
use crate::formats::{FileError, json};
use crate::mission::Mission;
use crate::plot::{Axis, BREAK, Figure, Ink, Scale, Style, ink};
use crate::study::Ending;
use crate::study::trials::{Standing, Trials};

/// An excess under this share of the tolerance is drawn as that share.
const FLOOR_SHARE: f64 = 0.01;
/// So is one under this, which the tables of the planets cannot resolve.
const LEAST_EXCESS: f64 = 1e-8;
/// How far a band's colour is from its contender's, towards the background.
const PALENESS: f64 = 0.78;
pub(crate) const PAPER: Ink = [255; 3];

/// What a plot shows against the evaluations.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Curves {
    #[default]
    Cost,
    Success,
}

impl Curves {
    pub(crate) const ALL: [Self; 2] = [Self::Cost, Self::Success];

    /// Its name on the command line.
    pub(crate) fn name(self) -> &'static str {
        ["cost", "success"][self as usize]
    }
}

/// The contender with most successes, and among those the fastest.
pub(crate) fn leader(trials: &Trials) -> usize {
    let order = |a: &Standing, b: &Standing| {
        let half_way = |standing: &Standing| standing.half_way_mark().unwrap_or(usize::MAX);
        (b.success_count().cmp(&a.success_count()))
            .then(half_way(a).cmp(&half_way(b)))
            .then(a.last_quartiles()[1].total_cmp(&b.last_quartiles()[1]))
    };
    let standings = trials.standings.iter().enumerate();
    (standings.min_by(|a, b| order(a.1, b.1))).map_or(0, |(index, _)| index)
}

/// The quartiles of the contender `banded` are a band, paled towards the `background`.
pub(crate) fn figure(trials: &Trials, curves: Curves, banded: usize, background: Ink) -> Figure {
    let x = Axis::new("Evaluations", Scale::Log10);
    let marks = Vec::from_iter(trials.marks.iter().map(|mark| (*mark as f64).log10()));
    let mut figure = match curves {
        Curves::Cost => {
            let label = format!("Cost above {}", text::cost(trials.reference));
            Figure::new(
                "Median cost and its quartiles",
                x,
                Axis::new(&label, Scale::Log10),
            )
        }
        Curves::Success => Figure::new(
            "Share of trials that succeed",
            x,
            Axis::linear("Success, %"),
        ),
    };
    // The legend shows the first series of each name, which should look like the median.
    for (index, standing) in trials.standings.iter().enumerate() {
        figure.add(standing.name, ink::series(index), Style::Line, []);
    }
    let floor = (FLOOR_SHARE * trials.tolerance()).max(LEAST_EXCESS);
    let height = |cost: f64| (cost - trials.reference).max(floor).log10();
    if curves == Curves::Cost {
        add_quartiles(&mut figure, trials, &marks, height, (banded, background));
    }
    for (index, standing) in trials.standings.iter().enumerate() {
        let y = |mark: usize| match curves {
            Curves::Cost => height(standing.quartiles[mark][1]),
            Curves::Success => 100.0 * standing.successes[mark] as f64 / trials.seeds() as f64,
        };
        let points = marks.iter().enumerate().map(|(mark, x)| [*x, y(mark)]);
        figure.add(standing.name, ink::series(index), Style::Line, points);
    }
    match curves {
        Curves::Cost if trials.tolerance() > floor => {
            let line = marks.iter().map(|x| [*x, trials.tolerance().log10()]);
            figure.add("Success", ink::MAGENTA, Style::Dashed, line);
        }
        Curves::Cost => {}
        Curves::Success => figure.y.range = Some([-4.0, 104.0]),
    }
    figure
}

/// Bands would hide one another, so all contenders but one have bars, at marks that they take in turn.
fn add_quartiles(
    figure: &mut Figure,
    trials: &Trials,
    marks: &[f64],
    height: impl Fn(f64) -> f64,
    (banded, background): (usize, Ink),
) {
    let ends = |standing: &Standing, mark: usize| {
        let [low, _, high] = standing.quartiles[mark];
        high.is_finite()
            .then(|| [low, high].map(|cost| [marks[mark], height(cost)]))
    };
    if let Some(standing) = trials.standings.get(banded) {
        let pale = std::array::from_fn(|channel| {
            let [own, back] = [ink::series(banded), background].map(|ink| f64::from(ink[channel]));
            (own + PALENESS * (back - own)) as u8
        });
        for mark in 1..marks.len() {
            if let Some(([a, b], [d, c])) = ends(standing, mark - 1).zip(ends(standing, mark)) {
                figure.add(standing.name, pale, Style::Filled, [a, b, c, d]);
                // It hides the seam between two pieces.
                figure.add(standing.name, pale, Style::Line, [a, b]);
            }
        }
    }
    let others = trials.standings.iter().enumerate();
    for (index, standing) in others.filter(|(index, _)| *index != banded) {
        let own = (0..marks.len())
            .rev()
            .skip(index)
            .step_by(trials.standings.len());
        let bars = (own.filter_map(|mark| ends(standing, mark))).flat_map(|[a, b]| [a, b, BREAK]);
        figure.add(standing.name, ink::series(index), Style::Thin, bars);
    }
}

fn column(names: [&'static str; 3], title: &str, notation: Notation, help: &'static str) -> Column {
    let mut column = Column::printed(names[0], names[1], names[2]).shown_as(title, notation);
    column.help = help;
    column
}

/// A row for each contender. A cost is empty where too few trials were feasible to give it.
pub(crate) fn table(trials: &Trials) -> Sheet {
    use Notation::{Fixed, Hidden, Words};
    let rows = || trials.standings.iter();
    let cost = |cost: f64| Cell::number(Some(cost).filter(|cost| cost.is_finite()), 4);
    let quartile = |index: usize| rows().map(move |row| cost(row.last_quartiles()[index]));
    let bound = |side: usize| rows().map(move |row| 100.0 * row.success_interval()[side]);
    let seeds = trials.seeds() as f64;
    Sheet::default()
        .with(
            column(["contender", "Contender", ""], "Contender", Words, "The algorithm, the topology or the set-up."),
            (rows().enumerate()).map(|(index, row)| Cell::Keyed(row.name.into(), ink::series(index))),
        )
        .with(Column::csv("trials"), rows().map(|_| Cell::Number(seeds, 0)))
        .with(
            column(["success_percent", "Success", "%"], "Success, %", Fixed(0), "The share of its trials that ended within the tolerance."),
            rows().map(|row| Cell::Number(100.0 * row.success_count() as f64 / seeds, 0)),
        )
        .with(
            column(["", "95 % interval", "%"], "Likely, %", Words, "Where its true chance of success lies, with 95 % confidence. More seeds narrow this. Two contenders whose ranges overlap much may be equally good."),
            (bound(0).zip(bound(1))).map(|(low, high)| Cell::Text(format!("{low:.0} to {high:.0}"))),
        )
        .with(Column::csv("success_low_percent"), bound(0).map(|low| Cell::Number(low, 0)))
        .with(Column::csv("success_high_percent"), bound(1).map(|high| Cell::Number(high, 0)))
        .with(
            column(["evaluations_to_half", "Half by", "evaluations"], "Half by", Fixed(0), "The evaluations by which half of its trials had succeeded."),
            rows().map(|row| Cell::number(row.half_way_mark().map(|mark| trials.marks[mark] as f64), 0)),
        )
        .with(
            column(["best_cost", "Best", ""], "Best", Fixed(4), "The least cost of all its trials."),
            rows().map(|row| cost(row.best())),
        )
        .with(column(["lower_quartile", "Quartile", "lower"], "", Hidden, ""), quartile(0))
        .with(
            column(["median_cost", "Median", ""], "Median", Fixed(4), "Half of its trials ended at this cost or under it. It is empty if half found nothing feasible."),
            quartile(1),
        )
        .with(column(["upper_quartile", "Quartile", "upper"], "", Hidden, ""), quartile(2))
}

/// Without the columns that a narrow window has no room for.
pub(crate) fn brief_table(trials: &Trials) -> Sheet {
    let mut sheet = table(trials);
    (sheet.columns)
        .retain(|(column, _)| !["evaluations_to_half", "best_cost"].contains(&column.name));
    sheet
}

/// What was run, and what counts as a success.
pub(crate) fn summary(trials: &Trials) -> String {
    let (request, budget) = (&trials.request, text::grouped(trials.budget() as f64));
    let seeds = match (trials.seeds(), request.seeds) {
        (1, 1) => "1 seed".into(),
        (done, asked) if done == asked => format!("{done} seeds"),
        (done, asked) => format!("{done} of {asked} seeds"),
    };
    let ending = (trials.cut_short).map_or(String::new(), |ending| format!("; {}", ending.text()));
    let (percent, reference) = (request.tolerance_percent, text::cost(trials.reference));
    let success = match (trials.is_any_feasible(), request.target) {
        (false, _) => "No trial has found a feasible trajectory.".into(),
        (_, Some(_)) => format!("Success is within {percent} % of the target, {reference}."),
        (_, None) => format!("Success is within {percent} % of the best found, {reference}."),
    };
    format!("{seeds}, {budget} evaluations each{ending}. {success}")
}

pub(crate) fn text(mission: &Mission, trials: &Trials) -> String {
    let title = crate::formats::text::one_line(&text::title(mission));
    let (compared, table) = (trials.request.comparison.label(), table(trials).text());
    format!("{title}: {compared}\n{}\n\n{table}", summary(trials))
}

/// A cost that is not finite is written as null.
#[derive(Serialize)]
struct TrialsRecord<'a> {
    format: u32,
    comparison: &'static str,
    first_seed: u64,
    seeds: usize,
    ending: Ending,
    reference_cost: Option<f64>,
    tolerance_percent: f64,
    evaluations: &'a [u64],
    contenders: Vec<ContenderRecord<'a>>,
}

#[derive(Serialize)]
struct ContenderRecord<'a> {
    name: &'static str,
    success_rate: f64,
    success_interval: [f64; 2],
    costs: Vec<Option<f64>>,
    successes: &'a [usize],
    lower_quartile: Vec<Option<f64>>,
    median: Vec<Option<f64>>,
    upper_quartile: Vec<Option<f64>>,
}

pub(crate) fn json(trials: &Trials) -> Result<String, FileError> {
    let finite = |cost: f64| cost.is_finite().then_some(cost);
    let contenders = trials.standings.iter().map(|standing| {
        let quartile = |index: usize| {
            standing
                .quartiles
                .iter()
                .map(|all| finite(all[index]))
                .collect()
        };
        ContenderRecord {
            name: standing.name,
            success_rate: standing.success_count() as f64 / trials.seeds() as f64,
            success_interval: standing.success_interval(),
            costs: standing.costs.iter().copied().map(finite).collect(),
            successes: &standing.successes,
            lower_quartile: quartile(0),
            median: quartile(1),
            upper_quartile: quartile(2),
        }
    });
    json::write(&TrialsRecord {
        format: 1,
        comparison: trials.request.comparison.name(),
        first_seed: trials.first_seed,
        seeds: trials.seeds(),
        ending: trials.cut_short.unwrap_or(Ending::BudgetSpent),
        reference_cost: finite(trials.reference),
        tolerance_percent: trials.request.tolerance_percent,
        evaluations: &trials.marks,
        contenders: contenders.collect(),
    })
}
