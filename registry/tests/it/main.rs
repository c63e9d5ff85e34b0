//! The registry, through its public interface.

mod bad_input;
mod branches;
mod channels;
mod diff;
#[cfg(feature = "schemars")]
mod editions;
mod editor;
mod interface;
mod languages;
mod lifecycle;
mod lints;
mod loading;
mod lock;
mod manual;
mod merges;
mod newtypes;
mod output;
mod policies;
mod rules;
mod services;
mod standards;
mod support;
mod switches;
mod type_versions;
mod waivers;
mod yanked;
