//! Holds the envelope codecs against the standards' examples and other implementations.
//!
//! The tests need the `peers` feature. Those that read the corpus are also ignored by default.
