//! The window: `panels` edit a mission, `views` show what the worker found, and every action is a
//! `Command`. It holds no physics.

mod arrangement;
mod buttons;
mod command;
mod examples;
mod files;
mod launch;
mod lessons;
mod pace;
mod panels;
mod plot;
mod preferences;
mod state;
mod tabs;
mod theme;
mod views;
mod widgets;
mod window;
mod worker;
#[cfg(feature = "bench")]
mod workloads;

pub(crate) use launch::open_window;
pub use window::Window;

#[cfg(test)]
mod tests;
