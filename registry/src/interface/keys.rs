//! What a contract declares about its messages, apart from the payload and the type names.

use crate::Contract;

/// A declaration that ends up in every message, and so is part of the interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// `subject`.
    Subject,
    /// `partition_key`.
    Partition,
    /// `ordering_key`.
    Ordering,
    /// `payload_type`.
    PayloadType,
}

impl Key {
    /// All of them.
    pub const ALL: [Key; 4] = [Key::Subject, Key::Partition, Key::Ordering, Key::PayloadType];

    /// Its key in a contract.
    pub fn name(self) -> &'static str {
        match self {
            Key::Subject => "subject",
            Key::Partition => "partition_key",
            Key::Ordering => "ordering_key",
            Key::PayloadType => "payload_type",
        }
    }

    /// The value that the contract states.
    pub fn given_by(self, contract: &Contract) -> Option<&str> {
        match self {
            Key::Subject => contract.subject.as_deref(),
            Key::Partition => contract.partition_key.as_deref(),
            Key::Ordering => contract.ordering_key.as_deref(),
            Key::PayloadType => contract.payload_type.as_deref(),
        }
    }

    /// The value in force. The partition key and the ordering key default to the subject.
    pub fn of(self, contract: &Contract) -> Option<&str> {
        self.given_by(contract).or(contract.subject.as_deref().filter(|_| self != Key::PayloadType))
    }

    /// The value that a published version must keep. A CloudEvent has the attribute `partitionkey` only where the
    /// contract states that key, so for it the default differs from the same value stated.
    pub(crate) fn locked(self, contract: &Contract) -> Option<&str> {
        if self == Key::Partition { self.given_by(contract) } else { self.of(contract) }
    }
}
