//! A transactional outbox for Evolvent events, to the Open Outbox model.
