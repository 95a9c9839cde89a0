//! The missions that are built into the program.

use crate::mission::Mission;

pub(crate) struct Example {
    /// Its file's name in missions/, without `.ron`.
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

macro_rules! examples {
    ($($name:literal,)*) => {
        &[$(Example { name: $name, text: include_str!(concat!("../../missions/", $name, ".ron")) },)*]
    };
}

/// In the order in which they are offered.
pub(crate) const EXAMPLES: &[Example] = examples![
    "voyager2-stops",
    "earth-mars",
    "mars-orbiter",
    "moon-orbit",
    "free-return",
    "earth-jupiter-saturn",
    "cassini-stops",
    "cassini",
    "galileo",
    "juno",
    "europa-clipper",
    "juice",
    "messenger",
    "parker",
    "solar-orbiter",
    "ulysses",
    "ways-to-uranus",
    "europa-tour",
    "enceladus-tour",
    "jupiter-sequences",
    "jupiter-pareto",
    "bow-shock",
    "solar-oberth",
    "mars-low-thrust",
    "dawn",
    "psyche",
    "dionysus",
    "bepicolombo",
    "asteroid-retrieval",
    "hidalgo",
    "hylonome",
    "apophis-crewed",
    "apophis-rendezvous",
    "mars-round-trip",
    "impactor-scan",
    "impactor-observer",
];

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
