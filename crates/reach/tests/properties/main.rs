//! Every method against a naive oracle, on seeded random graphs. A failing case is shrunk.

mod arbitrary;
mod betweenness;
mod case;
mod cases;
mod checks;
mod large;
mod measures;
mod middling;
mod oracle;
mod rules_at_size;
mod small;
