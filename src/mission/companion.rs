//! A second spacecraft on the same launch, such as the observer of an impact.

use serde::{Deserialize, Serialize};

use super::route::{Arrival, Launch, Leg, Limits};
use super::spacecraft::Spacecraft;
use super::{Mission, is_default};
use crate::bodies::Body;
use crate::search::choice;

choice! {
    /// When the companion arrives, against the main spacecraft.
    #[derive(Default)]
    Arrives {
        #[default]
        Whenever = "Before or after",
        First = "First",
        Last = "Last",
    }
}

/// It leaves with the main spacecraft's excess velocity, and parts from it by a burn on its first leg.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Companion {
    pub(crate) legs: Vec<Leg>,
    #[serde(default)]
    pub(crate) arrival: Arrival,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) limits: Limits,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) arrives: Arrives,
}

impl Mission {
    /// The companion's flight as a mission of its own, with the same weights and a launch that is paid for.
    pub(crate) fn companion_mission(&self) -> Option<Self> {
        let Companion {
            mut legs,
            arrival,
            limits,
            ..
        } = self.companion.clone()?;
        legs.iter_mut().take(1).for_each(|first| first.dsm = true);
        let Launch {
            body,
            earliest,
            latest,
            ..
        } = self.launch.clone();
        Some(Self {
            centre: Some(self.centre()),
            launch: Launch {
                is_shared: true,
                ..Launch::new(body, earliest, latest)
            },
            legs,
            arrival,
            limits,
            spacecraft: Spacecraft::default(),
            companion: None,
            ..self.clone()
        })
    }

    /// The form by which checkpoints and journals recognise it: theirs may be from before numbers were saved.
    pub(crate) fn without_body_numbers(&self) -> Self {
        let companions = self.companion.iter().flat_map(|companion| &companion.legs);
        let mut mission = self.clone();
        for body in self.bodies().chain(companions.map(|leg| &leg.to)) {
            mission.replace_body(body, &body.without_number());
        }
        mission
    }

    /// Wherever either spacecraft meets it.
    pub(crate) fn replace_body(&mut self, old: &Body, new: &Body) {
        let companions = self
            .companion
            .iter_mut()
            .flat_map(|companion| &mut companion.legs);
        let met = self
            .legs
            .iter_mut()
            .chain(companions)
            .map(|leg| &mut leg.to);
        for body in met
            .chain([&mut self.launch.body])
            .filter(|body| *body == old)
        {
            *body = new.clone();
        }
    }
}
