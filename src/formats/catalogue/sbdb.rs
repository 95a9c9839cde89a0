//! JPL's Small-Body Database: a query as CSV or JSON, or the JSON of one body.

use serde_json::Value;

use super::reading::{Reading, optional, required};
use crate::astro::elements::{Elements, Phase, Size};
use crate::astro::time::Epoch;
use crate::bodies::small::Entry;
use crate::formats::error::FileError;
use crate::formats::json;
use crate::formats::table::Table;

const MJD_ZERO_JD: f64 = 2_400_000.5;
/// Beyond this eccentricity, rounding spoils the axis and the mean anomaly before the perihelion and its time.
const COMET_LIKE: f64 = 0.95;

/// The database's names of the fields that are read.
const FIELDS: [&str; 19] = [
    "full_name",
    "pdes",
    "name",
    "spkid",
    "prefix",
    "epoch",
    "epoch_mjd",
    "e",
    "a",
    "q",
    "i",
    "om",
    "w",
    "ma",
    "tp",
    "H",
    "diameter",
    "GM",
    "kind",
];

/// Of each group, one is needed.
const NEEDED: [&[&str]; 8] = [
    &["full_name", "pdes", "name", "spkid"],
    &["epoch", "epoch_mjd"],
    &["e"],
    &["a", "q"],
    &["i"],
    &["om"],
    &["w"],
    &["ma", "tp"],
];

fn require_fields(has: impl Fn(&str) -> bool) -> Result<(), String> {
    let is_missing = |group: &&&[&str]| !group.iter().any(|name| has(name));
    let missing: Vec<String> = NEEDED
        .iter()
        .filter(is_missing)
        .map(|group| group.join(" or "))
        .collect();
    if missing.is_empty() {
        return Ok(());
    }
    Err(format!(
        "these columns are missing, so no position follows: {}; export the query again with them",
        missing.join(", ")
    ))
}

/// None unless it has a header like that of an export.
pub(super) fn read_table(text: &str) -> Option<Result<Reading, FileError>> {
    let is_header = |table: &Table<'_>| {
        FIELDS
            .iter()
            .filter(|name| table.column(name).is_some())
            .count()
            >= 3
    };
    let table = Table::find(text, is_header)?;
    if let Err(cause) = require_fields(|name| table.column(name).is_some()) {
        return Some(Err(table.refuse(cause)));
    }
    let (columns, mut reading) = (FIELDS.map(|name| table.column(name)), Reading::default());
    for row in table.rows() {
        reading.add(row.and_then(|row| {
            entry(columns.map(|column| column.map_or("", |column| row.text(column))))
                .map_err(|cause| row.refuse(cause))
        }));
    }
    Some(Ok(reading))
}

pub(super) fn read_json(text: &str) -> Result<Reading, FileError> {
    let (document, mut reading): (Value, _) = (json::read(text)?, Reading::default());
    let mut add = |place: String, values: [&Value; FIELDS.len()]| {
        let texts = values.map(|value| match value {
            Value::String(text) => text.clone(),
            Value::Null => String::new(),
            other => other.to_string(),
        });
        let entry = entry(texts.each_ref().map(String::as_str));
        reading.add(entry.map_err(|cause| FileError::because(format!("{place}: {cause}"))));
    };
    if let (Some(names), Some(rows)) = (document["fields"].as_array(), document["data"].as_array())
    {
        let column = |name: &str| names.iter().position(|field| field == name);
        require_fields(|name| column(name).is_some()).map_err(FileError::because)?;
        let columns = FIELDS.map(column);
        for (number, row) in (1..).zip(rows) {
            add(
                format!("row {number} of `data`"),
                columns.map(|column| column.map_or(&Value::Null, |column| &row[column])),
            );
        }
    } else if document["orbit"].is_object() {
        add(
            "`orbit`".into(),
            FIELDS.map(|name| looked_up(&document, name)),
        );
    } else {
        return Err(FileError::because(
            "this JSON is not from the Small-Body Database: it has neither `orbit` nor `fields` and `data`",
        ));
    }
    Ok(reading)
}

/// A field of the answer about one body.
fn looked_up<'a>(document: &'a Value, name: &str) -> &'a Value {
    let listed = |list: &'a Value| {
        list.as_array()?
            .iter()
            .find(|item| item["name"] == name)
            .map(|item| &item["value"])
    };
    match name {
        "full_name" => &document["object"]["fullname"],
        "epoch" => &document["orbit"]["epoch"],
        _ => listed(&document["orbit"]["elements"])
            .or_else(|| listed(&document["phys_par"]))
            .unwrap_or(&document["object"][name]),
    }
}

fn entry(fields: [&str; FIELDS.len()]) -> Result<Entry, String> {
    let [
        full_name,
        pdes,
        name,
        spkid,
        prefix,
        epoch,
        epoch_mjd,
        e,
        a,
        q,
        i,
        om,
        w,
        ma,
        tp,
        h,
        diameter,
        gm,
        kind,
    ] = fields.map(str::trim);
    let tdb_s = |jd| Epoch::from_jd_tdb(jd).tdb_s();
    let e = required("e", e)?;
    let by_perihelion =
        |usual: &str, other: &str| !other.is_empty() && (usual.is_empty() || e > COMET_LIKE);
    let elements = Elements {
        epoch_tdb_s: tdb_s(match optional("epoch_mjd", epoch_mjd)? {
            Some(mjd) if epoch.is_empty() => mjd + MJD_ZERO_JD,
            _ => required("epoch", epoch)?,
        }),
        size: if by_perihelion(a, q) {
            Size::PerihelionAu(required("q", q)?)
        } else {
            Size::SemiMajorAxisAu(required("a", a)?)
        },
        e,
        i_deg: required("i", i)?,
        node_deg: required("om", om)?,
        peri_deg: required("w", w)?,
        phase: if by_perihelion(ma, tp) {
            Phase::PerihelionTdbS(tdb_s(required("tp", tp)?))
        } else {
            Phase::MeanAnomalyDeg(required("ma", ma)?)
        },
    };
    let label = match (full_name, pdes, name) {
        ("", "", "") => spkid.to_owned(),
        ("", ..) => format!("{pdes} {name}"),
        _ => full_name.to_owned(),
    };
    let entry = Entry::new(&label, elements);
    Entry {
        is_comet: entry.is_comet || !prefix.is_empty() || kind.starts_with('c'),
        h_mag: optional("H", h)?,
        radius_km: optional("diameter", diameter)?.map(|diameter_km| diameter_km / 2.0),
        mu_km3_s2: optional("GM", gm)?,
        ..entry
    }
    .checked()
}
