//! The missions that are built into the program.

use crate::mission::Mission;

pub(crate) struct Example {
    /// Its file's name in missions/, without `.ron`.
    pub(crate) name: &'static str,
    pub(crate) subject: Subject,
    pub(crate) text: &'static str,
}

macro_rules! examples {
    ($($subject:ident, $title:literal: $($name:literal),+;)+) => {
        /// The heading under which an example is offered.
        #[derive(Clone, Copy, PartialEq)]
        pub(crate) enum Subject {
            $($subject,)+
        }

        impl Subject {
            #[cfg(feature = "gui")]
            pub(crate) const ALL: &[Self] = &[$(Self::$subject,)+];

            pub(crate) fn title(self) -> &'static str {
                match self {
                    $(Self::$subject => $title,)+
                }
            }
        }

        /// In the order in which they are offered.
        pub(crate) const EXAMPLES: &[Example] = &[$($(Example {
            name: $name,
            subject: Subject::$subject,
            text: include_str!(concat!("../../missions/", $name, ".ron")),
        },)+)+];
    };
}

examples! {
    FirstSteps, "First steps": "voyager2-stops", "earth-mars", "mars-orbiter", "earth-jupiter-saturn", "cassini-stops";
    FlownTours, "Flown tours": "cassini", "galileo", "juno", "europa-clipper", "juice", "messenger", "parker", "solar-orbiter", "ulysses";
    Routes, "Routes and trade-offs": "ways-to-uranus", "jupiter-sequences", "jupiter-pareto", "mars-round-trip";
    Moons, "Moons": "moon-orbit", "free-return", "europa-tour", "enceladus-tour";
    LowThrust, "Low thrust": "mars-low-thrust", "dawn", "psyche", "dionysus", "bepicolombo", "asteroid-retrieval";
    SmallBodies, "Asteroids and comets": "hidalgo", "hylonome", "apophis-crewed", "apophis-rendezvous", "impactor-scan", "impactor-observer";
    Escapes, "Out of the solar system": "bow-shock", "solar-oberth";
}

/// In any case, with or without `.ron`.
pub(crate) fn find(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| {
        example
            .name
            .eq_ignore_ascii_case(name.trim_end_matches(".ron"))
    })
}

impl Example {
    pub(crate) fn mission(&self) -> Mission {
        Mission::from_ron(self.text).expect("a test reads every example")
    }
}

impl Mission {
    /// A built-in mission, by the name that `grandtour examples` lists.
    pub fn example(name: &str) -> Option<Self> {
        find(name).map(Example::mission)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bodies::Ephemeris;

    #[test]
    fn every_file_in_missions_is_built_in_valid_and_saved_exactly() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/missions")).unwrap();
        for file in files
            .map(|file| file.unwrap().file_name().into_string().unwrap())
            .filter(|file| file.ends_with(".ron"))
        {
            let example = find(&file).unwrap_or_else(|| panic!("{file} is not listed in EXAMPLES"));
            let mission =
                Mission::from_ron(example.text).unwrap_or_else(|error| panic!("{file}: {error}"));
            assert_eq!(mission.validate(&Ephemeris::default()), Ok(()), "{file}");
            assert_eq!(Mission::from_ron(&mission.to_ron()), Ok(mission), "{file}");
        }
    }
}
