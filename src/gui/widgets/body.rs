//! The picker of bodies: the planets, and moons, asteroids and comets found as their names are typed.

use std::sync::{Arc, Mutex, PoisonError};

use egui::{
    Align, Button, ComboBox, Context, Id, Key, Layout, PopupCloseBehavior, RichText, TextEdit, Ui,
    vec2,
};

use super::{destinations, note};
use crate::astro::elements::{Elements, Phase, Size};
use crate::bodies::centres::moon_named;
use crate::bodies::place::Place;
use crate::bodies::small::{Catalogue, Entry};
use crate::bodies::{Body, Planet, Satellite};
use crate::gui::theme::CONTROL_HEIGHT;
use crate::gui::worker::{Derived, Worker};

/// Enough for a comet's designation and name.
const LIST_WIDTH: f32 = 250.0;
/// Beyond this many, typing more is quicker than scrolling.
const MOST_MATCHES: usize = 60;
/// The point is the nose of the Sun's bow shock.
const PLACES: [(&str, Place); 3] = [
    ("Sun", Place::Sun),
    (
        "A distance from the Sun…",
        Place::Distance { distance_au: 200.0 },
    ),
    (
        "A fixed point…",
        Place::Point {
            distance_au: 200.0,
            longitude_deg: 75.4,
            latitude_deg: -7.5,
        },
    ),
];

/// What was typed, and the size of the catalogue in which it is looked for.
type BodyQuery = (String, usize);

#[derive(Default)]
struct Matches {
    entries: Vec<Entry>,
    /// How many bodies, moons included, have exactly the name that was typed.
    namesakes: usize,
}

/// Kept in egui's memory, so that a picker anywhere can search without being handed the workspace.
#[derive(Clone)]
struct Finder {
    worker: Worker,
    catalogue: Arc<Catalogue>,
    matches: Arc<Mutex<Derived<BodyQuery, Matches>>>,
}

/// Lets this frame's pickers search a catalogue.
pub(crate) fn offer_bodies(ctx: &Context, worker: &Worker, catalogue: &Arc<Catalogue>) {
    ctx.data_mut(|data| {
        let new = || Finder {
            worker: worker.clone(),
            catalogue: catalogue.clone(),
            matches: Arc::default(),
        };
        data.get_temp_mut_or_insert_with(Id::NULL, new).catalogue = catalogue.clone();
    });
}

/// The newest answer, and whether it is to this very text.
fn matches(ui: &Ui, typed: &str) -> Option<(Arc<Matches>, bool)> {
    let Finder {
        worker,
        catalogue,
        matches,
    } = ui.data(|data| data.get_temp(Id::NULL))?;
    let mut matches = matches.lock().unwrap_or_else(PoisonError::into_inner);
    let answer = matches.get(
        &worker,
        (typed.to_owned(), catalogue.entries.len()),
        move |(typed, _)| {
            let source = if typed.trim().is_empty() {
                Catalogue::well_known()
            } else {
                &catalogue
            };
            Ok(Matches {
                entries: source
                    .search(typed, MOST_MATCHES)
                    .into_iter()
                    .cloned()
                    .collect(),
                namesakes: source.namesakes(typed).len() + usize::from(moon_named(typed).is_some()),
            })
        },
    );
    Some((answer?.ok()?, matches.is_current()))
}

pub(crate) fn body_drop_down(ui: &mut Ui, name: &str, help: &str, width: f32, body: &mut Body) {
    let memory = ui.make_persistent_id((name, "typed"));
    let shown = ui.allocate_ui_with_layout(
        vec2(width, CONTROL_HEIGHT),
        Layout::left_to_right(Align::Center),
        |ui| {
            let list = ComboBox::from_id_salt(name)
                .selected_text(body.name())
                .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
            list.width(width)
                .height(400.0)
                .truncate()
                .show_ui(ui, |ui| {
                    let picked = choices(ui, memory, body);
                    if picked.is_some() {
                        ui.close();
                    }
                    picked
                })
        },
    );
    shown
        .inner
        .response
        .accessible_name(name)
        .on_hover_text(help);
    match shown.inner.inner {
        Some(Some(picked)) => *body = picked,
        Some(None) => {}
        None => ui.data_mut(|data| data.remove::<String>(memory)),
    }
}

fn choices(ui: &mut Ui, memory: Id, current: &Body) -> Option<Body> {
    ui.set_width(LIST_WIDTH);
    let remembered: Option<String> = ui.data(|data| data.get_temp(memory));
    let mut typed = remembered.clone().unwrap_or_default();
    let field = TextEdit::singleline(&mut typed)
        .hint_text("Name, number or designation")
        .return_key(None)
        .desired_width(f32::INFINITY);
    let field = ui.add(field).accessible_name("Find a body");
    if remembered.is_none() {
        field.request_focus();
    }
    ui.data_mut(|data| data.insert_temp(memory, typed.clone()));

    let beginning = typed.trim().to_lowercase();
    let moons = std::iter::once(Planet::Moon.into()).chain(Satellite::ALL.map(Body::from));
    let mut large: Vec<Body> = destinations().map(Body::from).chain(moons).collect();
    // Untyped, the moons of Jupiter and Saturn are listed only among their own, and there first.
    let system = |body: &Body| body.satellite().map(Satellite::planet);
    large.retain(|body| {
        !beginning.is_empty() || system(body).is_none() || system(body) == system(current)
    });
    large.sort_by_key(|body| !beginning.is_empty() || system(body).is_none());
    let planets: Vec<Body> = (large.into_iter())
        .filter(|body| body.name().to_lowercase().starts_with(&beginning))
        .chain(
            typed
                .parse()
                .ok()
                .filter(|body: &Body| body.place().is_some()),
        )
        .collect();
    let (found, is_current) = matches(ui, &typed).unwrap_or_default();
    let (entries, moon) = (
        &found.entries,
        moon_named(&typed).filter(|_| planets.is_empty()),
    );
    let is_ambiguous = planets.is_empty() && (found.namesakes > 1 || moon.is_some());
    if field.has_focus()
        && !is_ambiguous
        && is_current
        && !beginning.is_empty()
        && ui.input(|input| input.key_pressed(Key::Enter))
    {
        return planets
            .first()
            .cloned()
            .or_else(|| entries.first().map(Entry::body));
    }
    let mut picked = None;
    for planet in &planets {
        if ui
            .selectable_label(planet == current, planet.name())
            .clicked()
        {
            picked = Some(planet.clone());
        }
    }
    if beginning.is_empty() {
        ui.separator();
        for (label, place) in PLACES {
            if ui.selectable_label(false, label).clicked() {
                picked = Some(place.into());
            }
        }
        if ui
            .selectable_label(false, "Type orbital elements…")
            .clicked()
        {
            picked = Some(body_to_edit());
        }
    } else if let Some((_, name, planet)) = moon {
        note(
            ui,
            format!("The moon {name} cannot be a target; choose {planet} for it."),
        );
    } else if is_ambiguous && is_current {
        note(
            ui,
            format!(
                "{} bodies have this name. Click the one that you mean.",
                found.namesakes
            ),
        );
    } else if planets.is_empty() && entries.is_empty() && is_current {
        note(ui, "No such body. File > Open a catalogue adds more.");
    }
    for entry in entries.iter() {
        let is_chosen = current
            .small()
            .is_some_and(|small| small.identity == entry.identity());
        let row = Button::selectable(is_chosen, entry.label())
            .right_text(RichText::new(entry.class().name()).small().weak());
        if ui
            .add(row.truncate())
            .accessible_name(entry.label())
            .on_hover_text(entry.full_name())
            .clicked()
        {
            picked = Some(entry.body());
        }
    }
    picked
}

/// An orbit a little outside Earth's, to type over.
fn body_to_edit() -> Body {
    /// 2030-01-01 TDB.
    const EPOCH_TDB_S: f64 = 946_728_000.0;
    let elements = Elements {
        epoch_tdb_s: EPOCH_TDB_S,
        size: Size::SemiMajorAxisAu(1.3),
        e: 0.2,
        i_deg: 5.0,
        node_deg: 0.0,
        peri_deg: 0.0,
        phase: Phase::MeanAnomalyDeg(0.0),
    };
    Entry::new("New body", elements).body()
}
