//! A stored run against its manifest, against a rerun, and against another run.

mod diff;
mod revisions;
mod verify;
