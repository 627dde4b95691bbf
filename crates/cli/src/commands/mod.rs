//! A module for each subcommand.

mod asking;
mod betweenness;
mod closeness;
mod compile;
mod completions;
mod count;
mod distances;
mod export;
mod generate;
mod info;
mod list;
mod manual;
mod query;
mod reach;
mod rings;
mod trace;
mod verify;

use clap::Subcommand;
use uptrail_api::Result;

use crate::args::Common;
use crate::console::Console;

#[derive(Subcommand)]
pub enum Command {
    Compile(compile::Compile),
    Query(query::Query),
    Reach(reach::Reach),
    Rings(rings::Rings),
    Trace(trace::Trace),
    List(list::List),
    #[command(subcommand)]
    Count(count::Count),
    Distances(distances::Distances),
    Closeness(closeness::Closeness),
    Betweenness(betweenness::Betweenness),
    Export(export::Export),
    Info(info::Info),
    Verify(verify::Verify),
    Generate(generate::Generate),
    Completions(completions::Completions),
    Manual(manual::Manual),
}

impl Command {
    /// `definition` gives the whole command line, of which this is a part.
    pub fn run(
        &self,
        common: &Common,
        console: &Console,
        definition: fn() -> clap::Command,
    ) -> Result<()> {
        match self {
            Self::Compile(command) => command.run(common, console),
            Self::Query(command) => command.run(common, console),
            Self::Reach(command) => command.run(common, console),
            Self::Rings(command) => command.run(common, console),
            Self::Trace(command) => command.run(common, console),
            Self::List(command) => command.run(common, console),
            Self::Count(command) => command.run(common, console),
            Self::Distances(command) => command.run(common, console),
            Self::Closeness(command) => command.run(common, console),
            Self::Betweenness(command) => command.run(common, console),
            Self::Export(command) => command.run(common, console),
            Self::Info(command) => command.run(common, console),
            Self::Verify(command) => command.run(common, console),
            Self::Generate(command) => command.run(common, console),
            Self::Completions(command) => command.run(common, console, definition()),
            Self::Manual(command) => command.run(definition()),
        }
    }
}
