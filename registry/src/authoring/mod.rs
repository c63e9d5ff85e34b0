//! Making, importing and exporting contracts.
