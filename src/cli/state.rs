//! `state`.

use clap::Args;

use super::failure::Failure;
use super::options::one_of;
use super::stderr::note;
use super::terminal;
use crate::astro::time::{Epoch, TimeScale};
use crate::astro::{self, AU_KM};
use crate::bodies::place::Place;
use crate::bodies::provenance::BodySource;
use crate::bodies::{Body, Ephemeris};
use crate::mission::Fidelity;
use crate::study::stale;
use crate::trajectory::problem::ephemeris_at;

#[derive(Args)]
pub(super) struct State {
    /// A planet, Pluto, a moon, an asteroid or a comet, in any case
    body: String,
    /// Such as 1977-08-20, 20 August 1977 14:29 or JD 2443375.5. UTC, unless it ends in TDB
    #[arg(required = true)]
    date: Vec<String>,
    /// Measure from this body's own centre [default: Sun]
    #[arg(long, visible_alias = "center", value_name = "BODY")]
    centre: Option<String>,
    /// Print {"r_km": […], "v_km_s": […], "body": …, "source": …}
    #[arg(long)]
    json: bool,
    /// Above conic, a small body is integrated from the epoch of its elements
    #[arg(long, ignore_case = true, value_parser = one_of(&Fidelity::ALL, Fidelity::name))]
    fidelity: Option<Fidelity>,
}

impl State {
    pub(super) fn execute(self, ephemeris: &Ephemeris) -> Result<(), Failure> {
        let body: Body = self.body.parse().map_err(Failure::input)?;
        let epoch: Epoch = self.date.join(" ").parse().map_err(Failure::input)?;
        let fidelity = self.fidelity.unwrap_or_default();
        let centre: Body = (self.centre.as_deref())
            .map_or(Ok(Place::Sun.into()), str::parse)
            .map_err(|error| Failure::Input(format!("--centre: {error}")))?;
        let state = ephemeris_at(fidelity, ephemeris).state_about(&body, &centre, epoch)?;
        let both = [&body, &centre];
        let idle = ephemeris.idle_kernel_warnings(&both.map(|body| (body, epoch.tdb_s())));
        let stale = both.map(|body| stale::warning(body, epoch, fidelity, ephemeris));
        for warning in stale.into_iter().flatten().chain(idle) {
            note(format_args!("warning: {warning}"));
        }
        let source = ephemeris.source_of(&body, epoch.tdb_s());
        let centre = (centre.place() != Some(Place::Sun))
            .then(|| ephemeris.source_of(&centre, epoch.tdb_s()));
        terminal::print(if self.json {
            let mut json = serde_json::json!(state);
            (json["body"], json["source"]) = (source.body.into(), source.source.into());
            if let Some(centre) = centre {
                (json["centre"], json["centre_source"]) =
                    (centre.body.into(), centre.source.into());
            }
            format!("{json}\n")
        } else {
            text(&source, centre.as_ref(), epoch, &state)
        })
    }
}

fn text(
    BodySource { body, source }: &BodySource,
    centre: Option<&BodySource>,
    epoch: Epoch,
    state: &astro::State,
) -> String {
    let ([x, y, z], [vx, vy, vz]) = (state.r_km, state.v_km_s);
    let distance_km = state.r().norm();
    let (origin, distance, origin_source) = match centre {
        None => (
            "the Sun".into(),
            format!("{:.6} AU", distance_km / AU_KM),
            String::new(),
        ),
        Some(BodySource { body, source }) => (
            format!("the centre of {body}"),
            format!("{distance_km:.3} km"),
            format!(", and {body} by {source}"),
        ),
    };
    format!(
        "{body} from {origin}, in the ecliptic of J2000\n{} UTC = {} TDB = JD {:.6} TDB\n\
         r {x:18.3} {y:18.3} {z:18.3} km    ({distance})\nv {vx:18.9} {vy:18.9} {vz:18.9} km/s  ({:.6} km/s)\nPlaced by {source}{origin_source}.\n",
        epoch.text_in(TimeScale::Utc, 3),
        epoch.text_in(TimeScale::Tdb, 3),
        epoch.jd_tdb(),
        state.v().norm()
    )
}
