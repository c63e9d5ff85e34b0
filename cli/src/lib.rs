//! The part of the `evolvent` command that the fuzz targets also run. It changes with the command, and is no public API.

pub mod files;
