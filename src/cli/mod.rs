//! The command line: a thin front on the studies. It holds no physics.

mod benchmark;
mod bodies;
mod compare;
mod evaluate;
mod examples;
mod export;
mod failure;
mod files;
mod input;
mod lambert;
mod launch_period;
mod new;
mod options;
mod porkchop;
mod progress;
mod refine;
mod run;
mod scan;
mod sequences;
mod signals;
mod state;
mod stderr;
mod terminal;
mod tour;
mod track;
mod trials;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::bodies::small::Consultation;
use crate::bodies::{Ephemeris, KernelError, names};
use crate::formats::FileError;
use failure::Failure;
use files::Files;

/// Opens the window and returns when it is closed. The command line knows no more of it than this.
pub(crate) type OpenWindow = fn(Option<PathBuf>, Ephemeris) -> Result<(), String>;

const AFTER_HELP: &str = "\
Try:
  grandtour run voyager2-stops --output voyager2.json
  grandtour export voyager2.json --output report.html
  grandtour state Mars 2030-01-01

Exit codes: 0 done, 2 bad input, 3 no feasible result, 1 anything else.";

/// Designs interplanetary missions. With no command, opens the window.
#[derive(Parser)]
#[command(name = "grandtour", version, after_help = AFTER_HELP, max_term_width = 110, subcommand_precedence_over_arg = true)]
struct Arguments {
    /// A mission, a saved result, a track or an example's name, to open in the window
    file: Option<PathBuf>,
    /// Take the planets from this JPL kernel instead of the built-in fit to DE440. May be repeated
    #[arg(long, global = true, value_name = "FILE.bsp", display_order = 100)]
    ephemeris: Vec<PathBuf>,
    /// Take asteroids and comets from this MPC, SBDB or Horizons file, or SPK kernel. May be repeated
    #[arg(
        long,
        global = true,
        alias = "catalogue",
        value_name = "FILE",
        display_order = 100
    )]
    catalog: Vec<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Write a mission from where to go, when, on which launcher and in how long
    New(new::New),
    /// Search for the best trajectory of a mission
    Run(run::Run),
    /// Show the itinerary of a mission on given dates
    Evaluate(evaluate::Evaluate),
    /// Search for the best sequences of flybys, or for the front of a moon tour
    Sequences(sequences::Sequences),
    /// Write the mission of a moon tour that follows a result's arrival at Jupiter or Saturn
    Tour(tour::Tour),
    /// Plot the cost of the direct transfer between two bodies, and list its launch windows
    Porkchop(porkchop::Porkchop),
    /// Optimise one mission for every body of a catalogue, and rank them
    Scan(scan::Scan),
    /// Join the shards of a scan or a sequence search
    Merge(scan::Merge),
    /// List the asteroids and comets that pass near a result
    Encounters(bodies::Encounters),
    /// List asteroids and comets, or look one up
    Bodies(bodies::Bodies),
    /// Find the next launch opportunity like a result
    Next(run::Next),
    /// Find the running launch days of a result whose worst is best
    LaunchPeriod(launch_period::Period),
    /// Turn a result into one unbroken trajectory, with all forces acting
    Refine(refine::Refine),
    /// Set a result beside a flown mission or any track, or beside itself at each fidelity
    Compare(compare::Compare),
    /// Write a result as text, CSV, sampled states, OEM, an SPK kernel, a plot or an HTML report
    Export(export::Export),
    /// Print a flown mission or a trajectory file as heliocentric ecliptic CSV
    Track(track::Track),
    /// Print a body's heliocentric position and velocity, in the ecliptic of J2000
    State(state::State),
    /// Solve the Lambert problems in a CSV file
    Lambert(lambert::Lambert),
    /// Compare algorithms or topologies on a mission, over many seeds
    Trials(trials::Trials),
    /// Solve or evaluate one of ESA's GTOP problems
    Benchmark(benchmark::Benchmark),
    /// List the built-in missions, or print one to start your own from
    Examples(examples::Examples),
    /// Print a script that lets a shell complete these commands
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// Whether it has a best to keep when it is stopped.
    fn is_search(&self) -> bool {
        matches!(
            self,
            Self::Run(_)
                | Self::Evaluate(_)
                | Self::Sequences(_)
                | Self::Scan(_)
                | Self::Next(_)
                | Self::LaunchPeriod(_)
                | Self::Refine(_)
                | Self::Trials(_)
                | Self::Benchmark(_)
        )
    }
}

pub(crate) fn main(window: Option<OpenWindow>) -> ExitCode {
    let parsed = Arguments::command()
        .try_get_matches()
        .and_then(|matches| {
            Ok((
                Arguments::from_arg_matches(&matches)?,
                Files::named_in(&matches),
            ))
        })
        .map_err(|error| mistyped_command().unwrap_or_else(|| error.exit()));
    match parsed.and_then(|(arguments, files)| execute(arguments, &files, window)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

/// Clap takes a first word that is no command for FILE, and would blame the words after it.
fn mistyped_command() -> Option<Failure> {
    let first = std::env::args_os().nth(1)?.into_string().ok()?;
    let commands = Arguments::command();
    let nearest = names::nearest(
        &first,
        commands
            .get_subcommands()
            .map(clap::Command::get_name)
            .chain(["help"]),
    )?;
    let is_slip = nearest != first && !first.starts_with('-') && !Path::new(&first).exists();
    is_slip.then(|| {
        Failure::Input(format!(
            "unknown command {first:?}; did you mean `{nearest}`?"
        ))
    })
}

fn execute(arguments: Arguments, files: &Files, window: Option<OpenWindow>) -> Result<(), Failure> {
    // A catalogue can take seconds to load. But a signal must still end a wait for input that never comes.
    if arguments.command.as_ref().is_some_and(Command::is_search) && !files.may_wait_for_input() {
        signals::catch();
    }
    let ephemeris = input::ephemeris(&arguments.ephemeris)?;
    // Only a track can be centred on something else.
    let reads_tracks = matches!(
        arguments.command,
        None | Some(Command::Track(_) | Command::Compare(_))
    );
    if let Some(path) = arguments.ephemeris.last()
        && !reads_tracks
        && !ephemeris.has_planet_or_moon_from_kernel()
    {
        return Err(FileError::because(KernelError::NoPlanet)
            .in_file(path)
            .into());
    }
    let ephemeris = bodies::with_catalogues(&ephemeris, &arguments.catalog)?;
    let mut consultation = Consultation {
        listener: Some(|remark| stderr::note(format_args!("note: {remark}"))),
        ..Consultation::of(ephemeris.catalogue())
    };
    consultation.during(|| {
        files.check()?;
        dispatch(arguments, window, ephemeris)
    })
}

fn dispatch(
    arguments: Arguments,
    window: Option<OpenWindow>,
    ephemeris: Ephemeris,
) -> Result<(), Failure> {
    let command = match (arguments.command, arguments.file) {
        (None, file) => return open_window(window, file, ephemeris),
        (Some(_), Some(file)) => {
            return Err(Failure::Input(format!(
                "{} comes before the command; put it after",
                file.display()
            )));
        }
        (Some(command), None) => command,
    };
    match command {
        Command::New(command) => command.execute(&ephemeris),
        Command::Run(command) => command.execute(ephemeris),
        Command::Evaluate(command) => command.execute(ephemeris),
        Command::Sequences(command) => command.execute(ephemeris),
        Command::Tour(command) => command.execute(ephemeris),
        Command::Porkchop(command) => command.execute(&ephemeris),
        Command::Scan(command) => command.execute(ephemeris),
        Command::Merge(command) => command.execute(),
        Command::Encounters(command) => command.execute(&ephemeris),
        Command::Bodies(command) => command.execute(&ephemeris),
        Command::Next(command) => command.execute(ephemeris),
        Command::LaunchPeriod(command) => command.execute(ephemeris),
        Command::Refine(command) => command.execute(&ephemeris),
        Command::Compare(command) => command.execute(&ephemeris),
        Command::Export(command) => command.execute(&ephemeris),
        Command::Track(command) => command.execute(&ephemeris),
        Command::State(command) => command.execute(&ephemeris),
        Command::Lambert(command) => command.execute(),
        Command::Trials(command) => command.execute(ephemeris),
        Command::Benchmark(command) => command.execute(),
        Command::Examples(command) => command.execute(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "grandtour", &mut script);
            terminal::print(script)
        }
    }
}

fn open_window(
    window: Option<OpenWindow>,
    file: Option<PathBuf>,
    ephemeris: Ephemeris,
) -> Result<(), Failure> {
    if let Some(file) = &file {
        // A mistyped command arrives here as a file.
        let commands = Arguments::command();
        let names = commands.get_subcommands().map(clap::Command::get_name);
        let mut consultation = Consultation::of(ephemeris.catalogue());
        let opened = consultation.during(|| input::document(file, &ephemeris, names));
        // The window asks which body is meant.
        if consultation.ambiguity.is_none() {
            opened?;
        }
    }
    let no_window =
        "this build has no window; use `grandtour run MISSION`, or build with the `gui` feature";
    window
        .ok_or_else(|| no_window.to_owned())
        .and_then(|open| open(file, ephemeris))
        .map_err(Failure::Other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_names_every_command_and_flag() {
        let manual = include_str!("../../docs/command-line.md");
        Arguments::command().debug_assert();
        for command in Arguments::command().get_subcommands() {
            assert!(
                manual.contains(&format!("`{}", command.get_name())),
                "{}",
                command.get_name()
            );
            for flag in command.get_arguments().filter_map(clap::Arg::get_long) {
                assert!(
                    manual.contains(&format!("--{flag}")),
                    "{} --{flag}",
                    command.get_name()
                );
            }
        }
    }
}
