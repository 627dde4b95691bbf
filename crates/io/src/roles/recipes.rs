//! Where messages send those whose table needs a join or a window to become a list of edges.

pub(super) const TIMETABLES: &str = "see the recipe \"A GTFS timetable\" in docs/recipes.md";
pub(super) const JOINS: &str = "see the recipe \"Times in another file\" in docs/recipes.md";
pub(super) const TIMESETS: &str = "see the recipe \"A Gephi timeset\" in docs/recipes.md";
pub(super) const INTERVALS: &str =
    "see the recipe \"Edges that are open for a while\" in docs/recipes.md";
