//! The site on loopback, while its contracts are being edited.

mod server;
mod watch;

pub use server::Preview;
pub use watch::Watcher;
