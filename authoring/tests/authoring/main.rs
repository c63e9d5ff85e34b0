//! The commands that write contracts, and import and export.

mod asyncapi;
mod bump;
mod edits;
mod export;
mod histories;
mod init;
mod json_schema;
mod otc;
mod project;
mod vocabularies;
mod yaml;
