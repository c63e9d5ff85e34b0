//! The site, built from registries and read back from its files.

mod corpus;
mod fields;
mod history;
mod hostile;
mod links;
mod output;
mod pages;
mod preview;
mod support;
mod templates;
