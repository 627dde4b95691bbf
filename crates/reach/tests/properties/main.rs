//! Every method against a naive oracle, on seeded random graphs.

mod case;
mod large;
mod oracle;
mod small;
