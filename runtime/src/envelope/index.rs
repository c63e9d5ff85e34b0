//! Finds a message's contract by its type name and version.

use std::cmp::Reverse;
use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::{Format, Metadata};
use crate::{Descriptor, Version, WireVersion};

/// The contracts for each type name, newest first, each with a bit for every format in which it has that name.
///
/// Messages never add a key, so the hash needs no random seed.
pub struct Index(HashMap<Box<str>, Vec<(Candidate, u8)>, FixedState>);

#[derive(Clone, Copy)]
pub struct Candidate {
    /// The contract's position in the list that the index was built from.
    pub position: usize,
    pub version: Version,
}

impl Index {
    pub fn new<'a>(contracts: impl IntoIterator<Item = Descriptor<'a>>) -> Index {
        let mut index = Index(HashMap::default());
        for (position, contract) in contracts.into_iter().enumerate() {
            for &format in Format::ALL {
                let named = index.0.entry(format.type_name(&contract).into()).or_insert_with(|| Vec::with_capacity(1));
                match named.last_mut() {
                    Some((last, formats)) if last.position == position => *formats |= bit(format),
                    _ => named.push((Candidate { position, version: contract.version }, bit(format))),
                }
            }
        }
        index.0.values_mut().for_each(|named| named.sort_by_key(|(candidate, _)| Reverse(candidate.version)));
        index
    }

    /// The newest contract of the message's type whose version `fits`.
    #[inline]
    pub fn newest(&self, metadata: &Metadata, fits: impl Fn(Version) -> bool) -> Option<Candidate> {
        metadata.names().find_map(|(format, name)| self.find(format, &name, &fits))
    }

    #[inline]
    fn find(&self, format: Format, name: &str, fits: impl Fn(Version) -> bool) -> Option<Candidate> {
        let found = self.0.get(name)?.iter().find(|(it, formats)| formats & bit(format) != 0 && fits(it.version));
        found.map(|&(candidate, _)| candidate)
    }
}

fn bit(format: Format) -> u8 {
    1 << format as u8
}

/// Whether `version` matches each part of the version that the message states.
pub fn agrees(wire: WireVersion, version: Version) -> bool {
    [(wire.major, version.major), (wire.minor, version.minor), (wire.patch, version.patch)]
        .iter()
        .all(|&(carried, part)| carried.is_none_or(|carried| carried == part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_search_through_all_contracts_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let names: Vec<String> = (0..40).map(|length| "a".repeat(length)).collect();
        for count in 0..200 {
            let mut contract = |_| {
                let version = Version::new(random.u64(1..4), random.u64(..3), 0);
                let mut contract = Descriptor::new(&names[random.usize(..30)], version);
                contract.wire.mega = random.bool().then(|| &*names[random.usize(..30)]);
                contract
            };
            let contracts: Vec<Descriptor<'_>> = (0..count).map(&mut contract).collect();
            let index = Index::new(contracts.iter().copied());
            for (name, format) in names.iter().flat_map(|name| [(name, Format::Oec), (name, Format::Mega)]) {
                let fits = |version: Version| version.major != 3;
                let found =
                    (0..count).filter(|&at| format.type_name(&contracts[at]) == name && fits(contracts[at].version));
                let expected = found.min_by_key(|&at| Reverse(contracts[at].version));
                assert_eq!(index.find(format, name, fits).map(|it| it.position), expected);
            }
        }
    }
}
