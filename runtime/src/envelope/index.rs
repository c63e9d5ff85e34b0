//! Finds a message's contract by its type and version, in a time that does not grow with their number.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::{Format, Metadata};
use crate::{Descriptor, Version, WireVersion};

pub struct Index {
    by_name: HashMap<Box<str>, Versions>,
}

/// The newest stands in the table itself: among many types, each pointer to follow is a cache miss.
struct Versions {
    newest: Candidate,
    /// Newest first.
    older: Box<[Candidate]>,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    /// The contract's position among those that the index was made of.
    pub position: usize,
    pub version: Version,
    /// A bit for each format in which the contract has the name.
    formats: u8,
}

impl Index {
    pub fn new<'a>(contracts: impl IntoIterator<Item = Descriptor<'a>>) -> Index {
        let mut by_name: HashMap<&str, Vec<Candidate>> = HashMap::new();
        for (position, contract) in contracts.into_iter().enumerate() {
            for &format in Format::ALL {
                let candidates = by_name.entry(format.type_name(&contract)).or_default();
                match candidates.last_mut() {
                    Some(last) if last.position == position => last.formats |= bit(format),
                    _ => candidates.push(Candidate { position, version: contract.version, formats: bit(format) }),
                }
            }
        }
        let entries = by_name.iter_mut().map(|(&name, candidates)| {
            candidates.sort_by_key(|candidate| Reverse(candidate.version));
            (name.into(), Versions { newest: candidates[0], older: candidates[1..].into() })
        });
        Index { by_name: entries.collect() }
    }

    /// The newest contract of the message's type whose version `fits`.
    #[inline]
    pub fn newest(&self, metadata: &Metadata, fits: impl Fn(Version) -> bool) -> Option<Candidate> {
        metadata.names().find_map(|(format, name)| {
            let Versions { newest, older } = self.by_name.get(&*name)?;
            let mut candidates = std::iter::once(newest).chain(older).copied();
            candidates.find(|candidate| candidate.formats & bit(format) != 0 && fits(candidate.version))
        })
    }
}

fn bit(format: Format) -> u8 {
    1 << format as u8
}

/// Whether `version` has every part that the wire carried.
pub fn agrees(wire: WireVersion, version: Version) -> bool {
    [(wire.major, version.major), (wire.minor, version.minor), (wire.patch, version.patch)]
        .iter()
        .all(|&(carried, part)| carried.is_none_or(|carried| carried == part))
}
