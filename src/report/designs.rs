//! Several results in one table, with the best of each figure marked.

use super::columns::{ARRIVAL, Column, LAUNCH, Notation, QUANTITY, TOTAL_DV};
use super::comparison::side_by_side;
use super::sheet::{Cell, Sheet};
use super::text;
use crate::itinerary::Itinerary;
use crate::mission::Mission;
use crate::plot::ink;
use crate::study::Outcome;

/// A longer name is broken into lines above its column.
const TITLE_LETTERS: usize = 16;

#[derive(Clone, Copy)]
enum Best {
    Least,
    Greatest,
}

/// Results under their names.
pub(crate) struct DesignTable<'a>(pub(crate) Vec<(&'a str, &'a Outcome)>);

impl DesignTable<'_> {
    fn missions_differ<T: PartialEq>(&self, part: impl Fn(&Mission) -> T) -> bool {
        (self.0.windows(2)).any(|pair| part(&pair[0].1.mission) != part(&pair[1].1.mission))
    }

    /// Where they differ in what the Δv is counted from and to.
    fn different_ends(&self) -> Vec<&'static str> {
        let launch = |mission: &Mission| {
            let launch = &mission.launch;
            let orbit = (launch.parking_altitude_km, launch.parking_eccentricity);
            (launch.body.clone(), orbit, launch.free_c3)
        };
        let parts = [
            ("target", self.missions_differ(|one| one.target().clone())),
            ("kind of launch", self.missions_differ(launch)),
            ("kind of arrival", self.missions_differ(|one| one.arrival)),
        ];
        Vec::from_iter(parts.into_iter().filter(|part| part.1).map(|part| part.0))
    }

    /// Where they differ in how the cost is counted.
    fn different_measures(&self) -> Vec<&'static str> {
        let weights = |mission: &Mission| {
            let of_legs = mission.legs.iter().map(|leg| leg.cost.clone());
            let own = Vec::from_iter(of_legs.filter(|weights| *weights != Default::default()));
            (mission.cost.clone(), own)
        };
        let craft = |mission: &Mission| {
            let counts = mission.has_low_thrust() || mission.goal != Default::default();
            counts.then(|| (mission.spacecraft.clone(), mission.low_thrust.clone()))
        };
        let parts = [
            ("goal", self.missions_differ(|one| one.goal)),
            ("weights", self.missions_differ(weights)),
            ("spacecraft", self.missions_differ(craft)),
        ];
        let own = parts.into_iter().filter(|part| part.1).map(|part| part.0);
        self.different_ends().into_iter().chain(own).collect()
    }

    /// Says so, if the costs do not measure the same thing.
    pub(crate) fn caveat(&self) -> Option<String> {
        let differences = self.different_measures();
        let (last, others) = differences.split_last()?;
        let list = match others {
            [] => (*last).to_owned(),
            _ => format!("{} and {last}", others.join(", ")),
        };
        Some(format!(
            "The costs are not comparable: these missions differ in their {list}."
        ))
    }

    /// A row for each design.
    pub(crate) fn sheet(&self) -> Sheet {
        use Notation::{Fixed, Words};
        let itineraries = Vec::from_iter(self.0.iter().map(|(_, one)| Some(&one.itinerary)));
        let each =
            |cell: fn(&Itinerary) -> Cell| itineraries.iter().flatten().map(move |one| cell(one));
        let route = Column::printed("route", "Route", "").shown_as("Route", Words);
        let fidelity = Column::printed("fidelity", "Fidelity", "").shown_as("Fidelity", Words);
        let vinf = Column::printed("arrival_vinf_km_s", "Arrival v∞", "km/s");
        let mass = Column::printed("final_mass_kg", "Final mass", "kg");
        let mut totals = side_by_side(&itineraries);
        let first_unnamed = (totals.columns.iter()).position(|(column, _)| column.name.is_empty());
        let details = Sheet {
            columns: (totals.columns).split_off(first_unnamed.unwrap_or(totals.columns.len())),
        };
        Sheet::of(
            &self.0,
            [
                (Column::printed("name", "Design", ""), |row| {
                    Cell::text(row.0)
                }),
                (route, |row| Cell::Text(text::route(&row.1.mission))),
                (fidelity, |row| {
                    Cell::text(text::fidelity_label(row.1.itinerary.fidelity))
                }),
            ],
        )
        .with(
            Column::csv("feasible"),
            each(|one| Cell::yes_or_no(one.is_feasible())),
        )
        .beside(totals.without(&[Column::printed("launch_utc", "", "")]))
        .with(
            vinf.shown_as("Arrival v∞, km/s", Fixed(3)),
            each(arrival_vinf),
        )
        .with(
            mass.shown_as("Final mass, kg", Fixed(1)),
            each(|one| Cell::number(one.final_mass_kg, 1)),
        )
        .with(LAUNCH, each(|one| Cell::Date(one.launch_tdb_s())))
        .with(ARRIVAL, each(|one| Cell::Date(one.arrival_tdb_s())))
        .beside(details)
        .without_empty_columns()
    }

    fn best_of(&self, column: &Column) -> Option<Best> {
        match column.name {
            "cost" => self.different_measures().is_empty().then_some(Best::Least),
            name if name == TOTAL_DV.name || column.title.ends_with("Δv, km/s") => {
                self.different_ends().is_empty().then_some(Best::Least)
            }
            "launch_c3_km2_s2" | "flight_days" | "arrival_vinf_km_s" => Some(Best::Least),
            "final_mass_kg" => Some(Best::Greatest),
            _ => None,
        }
    }

    /// The cells of one figure as the window writes them. Only a feasible design can be the best, and
    /// none is where all read the same.
    fn marked(&self, column: &Column, cells: &[Cell]) -> Vec<Cell> {
        let written = |cell: &Cell| cell.on_screen(column.notation);
        let competes = |index: &usize| {
            self.0[*index].1.itinerary.is_feasible() && !matches!(cells[*index], Cell::Empty)
        };
        let rivals = (0..cells.len()).filter(competes).map(|index| &cells[index]);
        let best = self.best_of(column).and_then(|best| match best {
            Best::Least => rivals.min_by(|a, b| a.order(b)),
            Best::Greatest => rivals.max_by(|a, b| a.order(b)),
        });
        let best = (best.map(written)).filter(|best| cells.iter().any(|one| written(one) != *best));
        let mark = |(index, cell): (usize, &Cell)| match (cell, written(cell)) {
            (_, own) if competes(&index) && Some(&own) == best.as_ref() => {
                Cell::Keyed(format!("best {own}"), ink::GREEN)
            }
            (Cell::Cost { .. }, _) => cell.clone(),
            (_, own) => Cell::Text(own),
        };
        cells.iter().enumerate().map(mark).collect()
    }

    /// For the window: a column for each design.
    pub(crate) fn transposed(&self) -> Sheet {
        let mut figures = self.sheet().on_screen().columns;
        for (column, cells) in &mut figures {
            *cells = match column.name {
                "route" => Vec::from_iter(self.0.iter().map(|row| short_route(&row.1.mission))),
                _ => self.marked(column, cells),
            };
        }
        let titles = Sheet::of(&figures, [(QUANTITY, |row| Cell::text(&row.0.title))]);
        (self.0.iter().enumerate()).fold(titles, |sheet, (index, (name, _))| {
            let cells = figures.iter().map(|(_, cells)| cells[index].clone());
            sheet.with(QUANTITY.shown_as(broken(name), Notation::Fixed(0)), cells)
        })
    }
}

fn arrival_vinf(itinerary: &Itinerary) -> Cell {
    let vinf_km_s = (itinerary.encounters.last()).and_then(|met| met.vinf_in_km_s);
    Cell::number(
        vinf_km_s.map(|vinf| crate::astro::Vec3::from(vinf).norm()),
        3,
    )
}

/// The ends in full and several flybys by their initials, as in `Earth – VVEJ – Saturn`.
pub(crate) fn route_in_brief(mission: &Mission) -> String {
    const MOST_INITIALS: usize = 8;
    let names = Vec::from_iter(mission.bodies().map(|body| body.name()));
    let [first, flybys @ .., last] = &names[..] else {
        return text::route(mission);
    };
    let [first, last] = [first, last].map(|name| text::shortened(name, TITLE_LETTERS));
    let initial = |name: &&str| name.chars().find(|letter| letter.is_alphabetic());
    match flybys.len() {
        0 => format!("{first} – {last}"),
        1 => format!(
            "{first} – {} – {last}",
            text::shortened(flybys[0], TITLE_LETTERS)
        ),
        2..=MOST_INITIALS => {
            let initials = String::from_iter(flybys.iter().filter_map(initial));
            format!("{first} – {initials} – {last}")
        }
        count => format!("{first} – {count} flybys – {last}"),
    }
}

fn short_route(mission: &Mission) -> Cell {
    Cell::Text(route_in_brief(mission))
}

/// In at most three lines. The last is kept, since copies differ at their ends.
fn broken(name: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in name.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < TITLE_LETTERS => {
                *line = format!("{line} {word}");
            }
            _ => lines.push(text::shortened(word, 2 * TITLE_LETTERS)),
        }
    }
    if lines.len() > 3 {
        lines.drain(2..lines.len() - 1);
        lines[1].push('…');
    }
    lines.join("\n")
}
