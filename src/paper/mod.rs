//! The paper's own study, embedded from `report/paper/`. Nothing else in the crate knows its ids.

mod specs;
