//! Whether all that one schema writes is valid under another.
