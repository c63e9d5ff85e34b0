//! Events in CloudEvents, OEP-41, OEC, CDEvents and MEGA envelopes.
