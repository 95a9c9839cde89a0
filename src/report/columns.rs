//! What a column of a table is called in CSV, in print and in the window, and the columns that the window shows.

use std::borrow::Cow;

#[derive(Clone, PartialEq)]
pub(crate) struct Column {
    /// In CSV, which leaves out a column without one.
    pub(super) name: &'static str,
    /// In text and HTML, which leave out a column without one.
    pub(super) heading: &'static str,
    pub(super) unit: &'static str,
    /// In the window, which has less room.
    pub(crate) title: Cow<'static, str>,
    pub(crate) notation: Notation,
    /// The tooltip of its title.
    pub(crate) help: &'static str,
}

/// How the window writes the cells of a column.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    /// It leaves the column out.
    Hidden,
    /// From the left, unlike all the others.
    Words,
    /// A date with its time of day.
    Minutes,
    /// With the decimals that each cell is printed with.
    Own,
    /// With so many decimals.
    Fixed(usize),
    /// With so many decimals and the sign °.
    Degrees(usize),
    /// With so many significant digits.
    Significant(usize),
    /// Days, as days or years.
    Duration,
    /// Km, as km or AU.
    Distance,
    /// Whole km, unless absurdly many.
    Altitude,
}

impl Column {
    /// One that is in CSV, text and HTML, but not in the window.
    pub(crate) const fn printed(
        name: &'static str,
        heading: &'static str,
        unit: &'static str,
    ) -> Self {
        Self {
            name,
            heading,
            unit,
            title: Cow::Borrowed(""),
            notation: Notation::Hidden,
            help: "",
        }
    }

    pub(super) const fn csv(name: &'static str) -> Self {
        Self::printed(name, "", "")
    }

    /// The same column, as the window shows it in one table.
    pub(super) fn shown_as(self, title: impl Into<String>, notation: Notation) -> Self {
        let title = Cow::Owned(title.into());
        Self {
            title,
            notation,
            ..self
        }
    }
}

/// Each line gives a column's name, heading and unit, and then its title, notation and help.
macro_rules! columns {
    ($($id:ident = $name:literal, $heading:literal, $unit:literal => $title:literal, $notation:expr, $help:literal;)+) => {
        $(pub(crate) const $id: Column = {
            use Notation::*;
            Column { name: $name, heading: $heading, unit: $unit, title: Cow::Borrowed($title), notation: $notation, help: $help }
        };)+
    };
}

// Of a whole trajectory.
columns! {
    RANK = "rank", "Rank", "" => "Rank", Fixed(0), "The feasible ones by cost, then the others.";
    ROUTE = "route", "Route", "" => "Sequence", Words, "The bodies in order, by their initials.";
    MODEL = "", "", "" => "Model", Words, "MGA coasts from planet to planet. MGA-DSM also burns between them.";
    COST = "cost", "Cost", "" => "Cost", Fixed(4), "The weighted sum of the terms.";
    TOTAL_DV = "total_dv_km_s", "Δv", "km/s" => "Δv, km/s", Fixed(3), "All burns, with what the launch and the arrival are charged.";
    LAUNCH_C3 = "launch_c3_km2_s2", "C3", "km²/s²" => "C3, km²/s²", Fixed(2), "The launch energy.";
    FLIGHT = "flight_days", "Flight", "days" => "Flight", Duration, "From launch to arrival.";
    FLIGHT_DAYS = "flight_days", "Flight", "days" => "Days", Fixed(0), "From launch to the last arrival.";
    LAUNCH = "launch_utc", "Launch", "UTC" => "Launch", Words, "In UTC.";
    ARRIVAL = "arrival_utc", "Arrival", "UTC" => "Arrival", Words, "In UTC.";
}

// Of an encounter, a burn or an arc.
columns! {
    EVENT = "", "", "" => "Event", Words, "The body that is met, or the kind of burn.";
    DATE = "date_utc", "Date", "UTC" => "Date", Words, "In UTC.";
    DAY = "elapsed_days", "Day", "" => "Day", Fixed(0), "Days since the launch.";
    VINF_IN = "vinf_in_km_s", "v∞ in", "km/s" => "v∞ in", Fixed(3), "v∞ is the excess speed: the speed relative to the body while far from it. This is on the way in, in km/s.";
    VINF_OUT = "vinf_out_km_s", "v∞ out", "km/s" => "v∞ out", Fixed(3), "The same on the way out, in km/s. A flyby without a burn leaves it as it was.";
    ALTITUDE = "altitude_km", "Altitude", "km" => "Altitude, km", Altitude, "The height of the closest point above the surface.";
    PERIAPSIS = "", "", "" => "Periapsis, km", Fixed(0), "The published least distance from the body's centre.";
    TURN = "turn_deg", "Turn", "deg" => "Turn", Degrees(1), "How far the flyby turns the excess velocity.";
    DV = "dv_km_s", "Δv", "km/s" => "Δv, km/s", Fixed(4), "What this event is charged.";
    PROPELLANT = "propellant_kg", "Propellant", "kg" => "Burnt, kg", Fixed(1), "The propellant that this burn takes.";
    MASS = "mass_after_kg", "Mass", "kg" => "Mass, kg", Fixed(1), "The spacecraft's mass afterwards.";
    TARGET = "", "", "" => "On the way to", Words, "A leg with a DSM has two arcs.";
    MISS = "", "", "" => "Miss, km", Fixed(0), "How far from its target the arc ends.";
    CORRECTION = "", "", "" => "Fix, m/s", Fixed(1), "The change of its first velocity that puts it right.";
}

// Of the geometry of an encounter or a burn.
columns! {
    PLACE = "event", "Event", "" => "Event", Words, "The body that is met, or the kind of burn.";
    DLA = "dla_deg", "DLA", "deg" => "DLA", Degrees(2), "The declination of the launch asymptote, from Earth's equator of J2000. Beyond the launch site's latitude it costs the launcher mass.";
    RLA = "rla_deg", "RLA", "deg" => "RLA", Degrees(2), "The right ascension of the launch asymptote. It sets the time of day of the launch.";
    DECLINATION = "approach_declination_deg", "Declination", "deg" => "Declination", Degrees(1), "Of the incoming v∞, from the planet's equator; at a small body, from the ecliptic. No orbit reached from it is less inclined.";
    B_DOT_T = "b_dot_t_km", "B·T", "km" => "B·T, km", Fixed(0), "The aim point in the B-plane, along T, which lies in the ecliptic.";
    B_DOT_R = "b_dot_r_km", "B·R", "km" => "B·R, km", Fixed(0), "The aim point in the B-plane, along R, which points south.";
    INCLINATION = "inclination_deg", "Inclination", "deg" => "Inclination", Degrees(1), "Of the hyperbola, to the planet's equator. At an arrival the plane is yours to choose, and this is the least inclined one that goes with the planet's spin, which is backwards at Venus and Uranus.";
    LATITUDE = "periapsis_latitude_deg", "Latitude", "deg" => "Latitude", Degrees(1), "Of the periapsis, from the planet's equator.";
    RING_PLANE = "ring_crossing_km", "Ring plane", "km" => "Ring plane, km", Fixed(0), "How far from the planet's centre the path crosses the plane of its rings.";
    IN_RINGS = "crosses_rings", "In rings", "" => "In rings", Words, "Whether that crossing is inside the main rings.";
    ENTRY_SPEED = "entry_speed_km_s", "Entry", "km/s" => "Entry, km/s", Fixed(3), "The speed at the entry altitude, after any braking, relative to the planet's centre.";
    ENTRY_ANGLE = "entry_flight_path_deg", "Entry angle", "deg" => "Entry angle", Degrees(1), "The flight-path angle at the entry altitude, negative downwards.";
    EARTH_RANGE = "earth_range_km", "", "" => "From Earth", Distance, "The distance from Earth's centre.";
    LIGHT_TIME = "light_time_min", "Light time", "min" => "Light time, min", Fixed(1), "How long a command takes to arrive, one way.";
    LIGHT_SECONDS = "", "Light time", "s" => "Light time, s", Fixed(2), "How long a command takes to arrive, one way.";
    SUN_DISTANCE = "sun_distance_km", "", "" => "From the Sun", Distance, "The distance from the Sun's centre.";
    SUN_EARTH_PROBE = "sun_earth_probe_deg", "Sun-Earth-probe", "deg" => "Sun-Earth-probe", Degrees(1), "The angle at Earth between the Sun and the spacecraft. Within about 3°, no command gets through.";
}

// Of a solar conjunction.
columns! {
    CONJUNCTION = "kind", "Conjunction", "" => "Conjunction", Words, "Behind the Sun, its corona spoils the signal. In front of it, its noise fills the antenna.";
    BEGINS = "start_utc", "From", "UTC" => "From", Words, "When the spacecraft comes too near the Sun in Earth's sky.";
    ENDS = "end_utc", "To", "UTC" => "To", Words, "When it is clear again.";
    LASTS = "days", "Lasts", "days" => "Days", Fixed(1), "How long the spacecraft is on its own.";
    LEAST_ANGLE = "least_sun_earth_probe_deg", "Least angle", "deg" => "Least angle", Degrees(2), "The least Sun-Earth-probe angle.";
}

// Of a budget.
columns! {
    ITEM = "item", "Item", "" => "Item", Words, "A burn of the spacecraft's own, or the allowance for a flyby's navigation.";
    IDEAL_DV = "ideal_dv_km_s", "Ideal Δv", "km/s" => "Ideal, km/s", Fixed(4), "What the trajectory asks for.";
    MARGIN = "margin_km_s", "Margin", "km/s" => "Margin, km/s", Fixed(4), "What your margins add. Set them in the Spacecraft panel.";
    BUDGETED_DV = "dv_km_s", "Budgeted Δv", "km/s" => "Budget, km/s", Fixed(4), "The two together, which the tanks must hold.";
    SPACECRAFT_DV = "budgeted_dv_km_s", "Budgeted Δv", "km/s" => "Budget", Fixed(3), "What the spacecraft itself burns, with your margins, in km/s. The greatest of the period sizes the tanks.";
    LAUNCH_MARGIN = "launch_margin_kg", "Launcher margin", "kg" => "Spare, kg", Fixed(0), "What the launcher can send at this C3, less the wet mass.";
    DELIVERED = "final_mass_kg", "Delivered", "kg" => "Mass, kg", Fixed(1), "The mass after the last burn, without margins.";
    LIMIT = "limit", "Limit", "" => "Limit", Words, "With its field in a mission file. One that holds throughout is given where it is tightest.";
    VALUE = "value", "Design", "" => "Design", Own, "What this trajectory has.";
    ALLOWED = "allowed", "Allowed", "" => "Allowed", Own, "What the mission allows.";
    ROOM = "room", "Room", "" => "Room", Own, "How far the design is inside the limit. It is negative if the limit is broken, and zero where the limit shapes the design.";
    UNIT = "unit", "Unit", "" => "", Words, "The unit of the three figures.";
    BROKEN = "broken_limits", "Infeasible", "" => "Breaks", Words, "No trajectory of this day keeps this limit. Click the day to see by how much its nearest miss breaks it.";
}

// Of a comparison.
columns! {
    QUANTITY = "quantity", "Quantity", "" => "", Words, "The figure that is compared.";
    DESIGN = "design", "Design", "" => "Design", Fixed(0), "The trajectory on show.";
    TRACK = "track", "Track", "" => "Track", Fixed(0), "Found from the track's own rows: each encounter from the conic through the nearest one.";
    FLOWN = "flown", "Flown", "" => "Flown", Fixed(0), "The reconstruction, scored by your own cost.";
}

// Of a launch window.
columns! {
    OPENS = "opens_utc", "Opens", "UTC" => "Opens", Words, "The first launch date under the cap.";
    CLOSES = "closes_utc", "Closes", "UTC" => "Closes", Words, "The last one.";
    LEAST = "", "", "" => "Least", Fixed(2), "The best of the window.";
}

// Of a small body.
columns! {
    BODY = "body", "Body", "" => "Body", Words, "Its number, name or designation.";
    CLASS = "class", "Class", "" => "Class", Words, "The family of its orbit.";
    DIAMETER = "diameter_km", "Diameter", "km" => "Size, km", Fixed(2), "Its diameter: as measured, or else from its brightness.";
    APPROACH = "approach_km_s", "v∞ in", "km/s" => "v∞ in", Fixed(2), "The speed of the approach to the body, in km/s.";
    PHASE = "phase_angle_deg", "Phase", "deg" => "Phase", Degrees(0), "The angle at the body between the Sun and the arriving spacecraft.";
    DISTANCE = "distance_km", "Distance", "km" => "Distance", Distance, "The least, with the body on its conic.";
    SPEED = "speed_km_s", "Speed", "km/s" => "Speed, km/s", Fixed(2), "Relative to the spacecraft.";
    AGE = "years_from_epoch", "From epoch", "years" => "Years from epoch", Fixed(1), "The older the elements, the less sure the distance: about a million km after five years.";
}
