//! Porkchop plots: the cost of the direct transfer between two bodies, over its two dates.

mod contours;
#[cfg(test)]
mod tests;
mod windows;
#[cfg(feature = "bench")]
pub mod workloads;

use rayon::prelude::*;

use super::error::StudyError;
use super::outcome::Outcome;
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::bodies::Ephemeris;
use crate::mission::{Arrival, Fidelity, InvalidMission, Leg, Limits, Mission, Stay};
pub(crate) use crate::trajectory::conic::transfers::{Arcs, Asymptote, DirectTransfer, Quantity};
use crate::trajectory::conic::transfers::{Arriving, SHORTEST_TRANSFER_S, Transfers};
pub(crate) use windows::LaunchWindow;

/// Of columns or of rows.
pub(crate) const MAX_POINTS: usize = 2000;

impl Quantity {
    pub(crate) const ALL: [Self; 3] = [Self::C3, Self::ArrivalSpeed, Self::TotalDv];

    /// Its name on the command line.
    pub(crate) fn name(self) -> &'static str {
        ["c3", "arrival", "total"][self as usize]
    }

    pub(crate) fn label(self) -> &'static str {
        ["Launch C3", "Arrival speed", "Total Δv"][self as usize]
    }

    pub(crate) fn unit(self) -> &'static str {
        ["km²/s²", "km/s", "km/s"][self as usize]
    }
}

impl Asymptote {
    pub(crate) const ALL: [Self; 2] = [Self::Launch, Self::Arrival];

    /// Its name on the command line.
    pub(crate) fn name(self) -> &'static str {
        ["launch", "arrival"][self as usize]
    }

    /// Of its declination.
    pub(crate) fn label(self) -> &'static str {
        ["DLA", "Arrival declination"][self as usize]
    }
}

/// What the second axis measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vertical {
    /// In seconds of TDB.
    ArrivalDate,
    /// In days.
    FlightTime,
}

impl Vertical {
    pub(crate) const ALL: [Self; 2] = [Self::ArrivalDate, Self::FlightTime];

    /// Its name on the command line.
    pub(crate) fn name(self) -> &'static str {
        ["arrival", "days"][self as usize]
    }

    #[cfg(feature = "gui")]
    pub(crate) fn label(self) -> &'static str {
        ["Arrival date", "Flight time"][self as usize]
    }

    /// Against dates, a window many flights long would be a thin diagonal band.
    pub(crate) fn suited_to(mission: &Mission) -> Self {
        let window_days = (mission.launch.latest.tdb_s() - mission.launch.earliest.tdb_s()) / DAY_S;
        let (shortest, longest) = mission.leg_days(0);
        if window_days > 2.0 * (longest - shortest) {
            Self::FlightTime
        } else {
            Self::ArrivalDate
        }
    }

    fn arrival_tdb_s(self, [launch_tdb_s, y]: [f64; 2]) -> f64 {
        match self {
            Self::ArrivalDate => y,
            Self::FlightTime => launch_tdb_s + y * DAY_S,
        }
    }

    /// Where a transfer lies on the plot.
    pub(crate) fn place(self, launch_tdb_s: f64, arrival_tdb_s: f64) -> [f64; 2] {
        match self {
            Self::ArrivalDate => [launch_tdb_s, arrival_tdb_s],
            Self::FlightTime => [launch_tdb_s, (arrival_tdb_s - launch_tdb_s) / DAY_S],
        }
    }
}

/// One leg of a mission as a mission of its own, over all the dates on which that leg could begin.
pub(crate) fn one_leg(mission: &Mission, leg: usize) -> Mission {
    let mut alone = Mission {
        fidelity: Fidelity::Conic,
        companion: None,
        ..mission.clone()
    };
    alone.legs = vec![Leg {
        days: Some(mission.leg_days(leg)),
        max_revs: mission.legs[leg].max_revs,
        direction: mission.legs[leg].direction,
        ..Leg::to(mission.legs[leg].to.clone())
    }];
    if mission.has_low_thrust() {
        (alone.goal, alone.spacecraft) = Default::default();
    }
    if mission.legs.len() == 1 {
        return alone;
    }
    (alone.name, alone.description, alone.limits) =
        (String::new(), String::new(), Limits::default());
    if leg > 0 {
        let later = |start: Epoch, days: fn((f64, f64)) -> f64| {
            Epoch::from_tdb_s(
                start.tdb_s()
                    + (0..leg)
                        .map(|before| days(mission.leg_days(before)))
                        .sum::<f64>()
                        * DAY_S,
            )
        };
        let (earliest, latest) = (
            later(mission.launch.earliest, |days| days.0),
            later(mission.launch.latest, |days| days.1),
        );
        alone.launch = mission.stay_at(leg).unwrap_or(Stay::ALONGSIDE).launch_from(
            mission.body(leg),
            earliest,
            latest,
        );
        alone.spacecraft.launcher.clear();
    }
    if leg + 1 < mission.legs.len() {
        alone.arrival = mission
            .stay_at(leg + 1)
            .map_or(Arrival::Flyby, |stay| stay.arrival_at(alone.target()));
    }
    alone.legs[0].resonance = None;
    alone.legs[0].max_altitude_km = alone.arrival.orbit().and(alone.legs[0].max_altitude_km);
    alone
}

/// What to plot.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Request {
    /// Of one leg. The best transfers are those that keep its bounds on the flight time.
    pub(crate) mission: Mission,
    pub(crate) quantity: Quantity,
    /// Whose declination is drawn over the quantity.
    pub(crate) declination: Option<Asymptote>,
    pub(crate) arcs: Arcs,
    pub(crate) vertical: Vertical,
    /// Of the launch, in seconds of TDB, and of the vertical axis.
    pub(crate) ranges: [[f64; 2]; 2],
    /// Columns and rows.
    pub(crate) points: [usize; 2],
}

impl Request {
    /// Every transfer that a one-leg mission allows.
    pub(crate) fn whole(mission: Mission, vertical: Vertical) -> Self {
        /// What a range of one value is widened by on each side.
        const MARGIN_DAYS: f64 = 30.0;
        let widened = |low: f64, high: f64, margin: f64| {
            if low < high {
                [low, high]
            } else {
                [low - margin, high + margin]
            }
        };
        let [first_s, last_s] = widened(
            mission.launch.earliest.tdb_s(),
            mission.launch.latest.tdb_s(),
            MARGIN_DAYS * DAY_S,
        );
        let (shortest, longest) = mission.leg_days(0);
        let days = widened(shortest, longest, MARGIN_DAYS);
        Self {
            quantity: Quantity::default(),
            declination: None,
            arcs: 0..=2 * mission.legs[0].max_revs.min(crate::mission::MAX_REVS),
            vertical,
            ranges: [
                [first_s, last_s],
                match vertical {
                    Vertical::ArrivalDate => [first_s + days[0] * DAY_S, last_s + days[1] * DAY_S],
                    Vertical::FlightTime => days,
                },
            ],
            points: [400; 2],
            mission,
        }
    }

    /// Of the launches and of the arrivals, as far as the ephemeris reaches.
    fn spans_s(&self, ephemeris: &Ephemeris) -> [(f64, f64); 2] {
        let [[first_s, last_s], [low, high]] = self.ranges;
        let arrivals_s =
            [[first_s, low], [last_s, high]].map(|corner| self.vertical.arrival_tdb_s(corner));
        [(0, [first_s, last_s]), (1, arrivals_s)].map(|(end, span_s)| {
            let (first, last) = ephemeris.span(self.mission.body(end));
            span_s
                .map(|tdb_s| tdb_s.clamp(first.tdb_s(), last.tdb_s()))
                .into()
        })
    }

    /// The place of a column (axis 0) or a row (axis 1), which may lie between two.
    pub(crate) fn coordinate(&self, axis: usize, index: f64) -> f64 {
        let [low, high] = self.ranges[axis];
        low + (high - low) * index / (self.points[axis] - 1) as f64
    }

    fn validate(&self, ephemeris: &Ephemeris) -> Result<(), InvalidMission> {
        (self.mission).require_sun("a porkchop plot is of transfers about the Sun")?;
        self.mission.validate(ephemeris)?;
        if let Some(count) = self
            .points
            .iter()
            .find(|count| !(2..=MAX_POINTS).contains(count))
        {
            return Err(InvalidMission::because(
                "points",
                format!("is {count}; it must be from 2 to {MAX_POINTS}"),
            ));
        }
        if !self
            .ranges
            .iter()
            .all(|[low, high]| low < high && (high - low).is_finite())
        {
            return Err(InvalidMission::because(
                "the plot's range",
                "is empty; each axis must end after it begins",
            ));
        }
        Ok(())
    }
}

/// A computed plot.
pub(crate) struct Porkchop {
    pub(crate) request: Request,
    transfers: Transfers,
    spans_s: [(f64, f64); 2],
    /// Row by row; infinite where there is no transfer.
    values: Vec<f32>,
}

impl Porkchop {
    pub(crate) fn compute(request: Request, ephemeris: &Ephemeris) -> Result<Self, StudyError> {
        request.validate(ephemeris)?;
        let ([columns, rows], spans_s) = (request.points, request.spans_s(ephemeris));
        let transfers = Transfers::new(
            &request.mission,
            ephemeris,
            spans_s,
            request.quantity,
            request.arcs.clone(),
        )?;
        let launches_s: Vec<f64> = (0..columns)
            .map(|column| request.coordinate(0, column as f64))
            .collect();
        let launches = transfers.launches(&launches_s);
        let mut plot = Self {
            request,
            transfers,
            spans_s,
            values: Vec::new(),
        };
        let mut values = vec![0.0; columns * rows];
        values
            .par_chunks_mut(columns)
            .enumerate()
            .for_each(|(row, values)| {
                let y = plot.request.coordinate(1, row as f64);
                let arriving = match plot.request.vertical {
                    Vertical::ArrivalDate => Arriving::AtTdbS(y),
                    Vertical::FlightTime => Arriving::AfterS(y * DAY_S),
                };
                // The transfers of a row that exist at all are one run of it.
                let exists = |launch_s: &f64| plot.dates_tdb_s([*launch_s, y]).is_some();
                let first = launches_s.iter().position(exists).unwrap_or(columns);
                let end = launches_s
                    .iter()
                    .rposition(exists)
                    .map_or(columns, |last| last + 1);
                if first < end {
                    plot.transfers.fill(&launches, arriving, &mut values[..end]);
                }
                values[..first].fill(f32::INFINITY);
                values[end..].fill(f32::INFINITY);
            });
        plot.values = values;
        Ok(plot)
    }

    /// None where the arrival is not after the launch, or either is beyond the plot or the ephemeris.
    fn dates_tdb_s(&self, place: [f64; 2]) -> Option<[f64; 2]> {
        const ROUNDING_S: f64 = 1e-3;
        let dates_s = [place[0], self.request.vertical.arrival_tdb_s(place)];
        let is_covered = |end: usize| {
            (self.spans_s[end].0 - ROUNDING_S..=self.spans_s[end].1 + ROUNDING_S)
                .contains(&dates_s[end])
        };
        (is_covered(0) && is_covered(1) && dates_s[1] - dates_s[0] >= SHORTEST_TRANSFER_S)
            .then_some(dates_s)
    }

    fn value(&self, column: usize, row: usize) -> f64 {
        self.values[row * self.request.points[0] + column].into()
    }

    fn place(&self, column: usize, row: usize) -> [f64; 2] {
        [
            self.request.coordinate(0, column as f64),
            self.request.coordinate(1, row as f64),
        ]
    }

    /// The transfer at any place on the plot.
    pub(crate) fn crossing(&self, place: [f64; 2]) -> Option<DirectTransfer> {
        let [launch_tdb_s, arrival_tdb_s] = self.dates_tdb_s(place)?;
        self.transfers.transfer(launch_tdb_s, arrival_tdb_s)
    }

    /// Those of the grid, by launch and then by arrival.
    pub(crate) fn crossings(&self) -> impl Iterator<Item = DirectTransfer> {
        let [columns, rows] = self.request.points;
        (0..columns).flat_map(move |column| {
            (0..rows).filter_map(move |row| self.crossing(self.place(column, row)))
        })
    }

    /// A transfer as a result, whose mission has its bounds widened to take it in.
    pub(crate) fn outcome(
        &self,
        crossing: &DirectTransfer,
        ephemeris: &Ephemeris,
    ) -> Result<Outcome, StudyError> {
        let itinerary = self.transfers.itinerary(crossing, ephemeris)?;
        let mut mission = self.request.mission.clone();
        let (launch, (shortest, longest)) = (
            Epoch::from_tdb_s(crossing.launch_tdb_s),
            mission.leg_days(0),
        );
        if launch < mission.launch.earliest {
            mission.launch.earliest = launch;
        }
        if launch > mission.launch.latest {
            mission.launch.latest = launch;
        }
        let leg = &mut mission.legs[0];
        if !(shortest..=longest).contains(&crossing.days()) {
            leg.days = Some((
                shortest.min(crossing.days().floor().max(0.5)),
                longest.max(crossing.days().ceil()),
            ));
        }
        leg.max_revs = leg.max_revs.max(crossing.revolutions());
        Ok(Outcome::of(mission, itinerary).reviewed(ephemeris))
    }
}
