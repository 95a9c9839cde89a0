//! The orbital elements of a small body, in its card of the Trajectory panel.

use egui::{TextEdit, Ui};

use crate::astro::elements::epoch_text;
use crate::astro::time::Epoch;
use crate::bodies::Body;
use crate::bodies::small::{Plane, Record, SmallBody};
use crate::gui::widgets::{Field, Form, complaint};
use crate::mission::Mission;
use crate::report::text;

/// Edits the body at an encounter, and with it every other visit to that body. Elements that
/// describe no orbit stay a draft, and the mission keeps the last that did.
pub(super) fn show(ui: &mut Ui, form: &Form, mission: &mut Mission, encounter: usize) {
    let body = mission.body(encounter).clone();
    let Some(small) = body.small() else { return };
    let memory = ui.make_persistent_id(form.name("draft"));
    let draft: Option<(Record, Record)> = ui.data(|data| data.get_temp(memory));
    let mut record = draft
        .filter(|(of, _)| *of == small.record)
        .map_or(small.record.clone(), |(_, draft)| draft);
    let summary = format!("of {}", epoch_text(small.epoch_tdb_s));
    form.fold(ui, "Orbital elements", &summary, &[], |ui| {
        rows(ui, form, &mut record, Epoch::from_tdb_s(small.epoch_tdb_s))
    });
    ui.data_mut(|data| data.remove::<(Record, Record)>(memory));
    if record == small.record {
        return;
    }
    match SmallBody::new(record.clone()).map(Body::from) {
        Ok(edited) => mission.replace_body(&body, &edited),
        Err(cause) => {
            complaint(ui, text::sentence(format!("not applied: {cause}")));
            ui.data_mut(|data| data.insert_temp(memory, (small.record.clone(), record)));
        }
    }
}

fn rows(ui: &mut Ui, form: &Form, record: &mut Record, mut epoch: Epoch) {
    let angle = |label, help| Field::new("angle", label, "°", help).dragged_in(0.0..=360.0);
    form.row(
        ui,
        &Field::new("name", "Name", "", "What the plots and tables call it."),
        |ui, name| {
            ui.add(TextEdit::singleline(&mut record.name).desired_width(f32::INFINITY))
                .accessible_name(name);
        },
    );
    let stated = epoch;
    form.value(
        ui,
        Field::new(
            "epoch",
            "Epoch",
            "UTC",
            "When the elements hold exactly. The planets pull the body off them as time passes.",
        ),
        &mut epoch,
    );
    record.epoch = (epoch != stated).then_some(epoch).or(record.epoch);
    size(ui, form, record);
    form.number(
        ui,
        Field::new(
            "e",
            "Eccentricity",
            "",
            "0 is a circle, 1 a parabola, and more a hyperbola.",
        ),
        &mut record.e,
    );
    form.number(
        ui,
        angle(
            "Inclination",
            "The tilt of the orbit. Beyond 90° the body goes the wrong way round.",
        )
        .dragged_in(0.0..=180.0),
        &mut record.i_deg,
    );
    form.number(
        ui,
        angle(
            "Ascending node",
            "The longitude at which it crosses the plane northwards.",
        ),
        &mut record.node_deg,
    );
    form.number(
        ui,
        angle(
            "Arg. of perihelion",
            "The angle along the orbit from that node to the perihelion.",
        ),
        &mut record.peri_deg,
    );
    phase(ui, form, record, epoch);
    let planes = [
        (Plane::Ecliptic, "Ecliptic of J2000"),
        (Plane::Equator, "Equator of J2000"),
    ];
    let plane = Field::new(
        "plane",
        "Angles from",
        "",
        "Nearly all catalogues use the ecliptic.",
    );
    if let Some(index) = form.pick(
        ui,
        plane,
        planes[record.plane as usize].1,
        planes.map(|(_, label)| label),
    ) {
        record.plane = planes[index].0;
    }
    form.optional(
        ui,
        Field::new(
            "radius_km",
            "Radius",
            "km",
            "Altitudes are measured from it.",
        ),
        &mut record.radius_km,
        1.0,
        "from its brightness",
    );
    form.optional(
        ui,
        Field::new(
            "mu_km3_s2",
            "Gravity, GM",
            "km³/s²",
            "Counts for orbits about the body, but turns no flyby.",
        ),
        &mut record.mu_km3_s2,
        0.0,
        "none",
    );
}

fn size(ui: &mut Ui, form: &Form, record: &mut Record) {
    const LABELS: [&str; 2] = ["Semi-major axis", "Perihelion distance"];
    let current = usize::from(record.q_au.is_some());
    let field = Field::new(
        "size",
        "Size given as",
        "",
        "The perihelion distance serves for any eccentricity.",
    );
    if form
        .pick(ui, field, LABELS[current], LABELS)
        .is_some_and(|picked| picked != current)
    {
        let share = 1.0 - record.e;
        (record.a_au, record.q_au) = (
            record
                .q_au
                .map(|q_au| if share == 0.0 { q_au } else { q_au / share }),
            record.a_au.map(|a_au| a_au * share),
        );
    }
    if let Some(size_au) = record.a_au.as_mut().or(record.q_au.as_mut()) {
        form.number(
            ui,
            Field::new(
                "size",
                LABELS[current],
                "AU",
                "A hyperbola has a negative semi-major axis.",
            ),
            size_au,
        );
    }
}

fn phase(ui: &mut Ui, form: &Form, record: &mut Record, epoch: Epoch) {
    const LABELS: [&str; 3] = ["Mean anomaly", "True anomaly", "Perihelion date"];
    let current = if record.perihelion.is_some() {
        2
    } else {
        usize::from(record.true_anomaly_deg.is_some())
    };
    let field = Field::new(
        "phase",
        "Place given as",
        "",
        "Catalogues give asteroids a mean anomaly, and comets the date of their perihelion. Changing this puts the body at perihelion.",
    );
    if let Some(picked) = form
        .pick(ui, field, LABELS[current], LABELS)
        .filter(|picked| *picked != current)
    {
        record.epoch = Some(epoch);
        (record.mean_anomaly_deg, record.true_anomaly_deg) =
            ((picked == 0).then_some(0.0), (picked == 1).then_some(0.0));
        record.perihelion = (picked == 2).then_some(epoch);
    }
    if let Some(anomaly_deg) = record
        .mean_anomaly_deg
        .as_mut()
        .or(record.true_anomaly_deg.as_mut())
    {
        form.number(
            ui,
            Field::new(
                "phase",
                LABELS[current],
                "°",
                "From the perihelion, at the epoch.",
            )
            .dragged_in(0.0..=360.0),
            anomaly_deg,
        );
    }
    if let Some(perihelion) = &mut record.perihelion {
        form.value(
            ui,
            Field::new("phase", LABELS[2], "UTC", "When it is nearest to the Sun."),
            perihelion,
        );
    }
}
