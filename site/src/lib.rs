//! Publishes an Evolvent registry as static pages.
