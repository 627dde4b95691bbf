//! The `uptrail` command: arguments, progress and messages, with a module for each subcommand.
//!
//! It is a library only so that the Python package can install the same command. Programs should
//! depend on `uptrail-api`.

mod args;
mod commands;
mod console;
mod extensions;
mod output;
mod slips;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};
use uptrail_api::{ErrorKind, Result};

use commands::Command;
use console::Console;

/// Batch reachability over order-constrained paths: is there a path from s to t whose values
/// strictly increase?
#[derive(Parser)]
#[command(
    name = "uptrail",
    bin_name = "uptrail",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  uptrail query transfers.csv pairs.csv --value time
  uptrail compile transfers.csv --value time -o transfers.upt
  uptrail query transfers.upt --from alice --to bob --path

Exit status: 0 answered (yes or no), 1 bad data or I/O, 2 bad usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: args::Common,
}

/// Runs the command with these arguments, the program's name first, and returns its exit status.
#[doc(hidden)]
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let args: Vec<OsString> = args.into_iter().collect();
    if let Some(cure) = slips::cure(&args) {
        console::say(&format!("error: {cure}"));
        return 2;
    }
    let cli = match Cli::try_parse_from(&args) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            if let Some(tip) = slips::columns_for_nodes(&args, &error) {
                console::say(&format!("tip: {tip}"));
            }
            return error.exit_code() as u8;
        }
    };
    uptrail_api::quiet_caught_panics();
    let console = Console::new(&cli.common);
    let result = execute(cli, &console);
    console.finish();
    let Err(error) = result else { return 0 };
    if error.kind() == ErrorKind::Io(std::io::ErrorKind::BrokenPipe) {
        return 0;
    }
    console::say(&format!("error: {error}"));
    if error.kind() == ErrorKind::Usage { 2 } else { 1 }
}

fn execute(cli: Cli, console: &Console) -> Result<()> {
    let pool = cli.common.limits.thread_pool()?;
    pool.install(|| cli.command.run(&cli.common, console, Cli::command))
}
