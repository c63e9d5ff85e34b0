//! A local preview server, which rebuilds the site when its contracts change.

mod server;
mod watch;

pub use server::Preview;
pub use watch::Watcher;
