//! Keyword options. They arrive as the texts that the command's flags would have, and are read by
//! the same definitions.

use std::any::TypeId;
use std::cell::RefCell;
use std::collections::HashMap;

use clap::error::{ContextKind, ContextValue};
use clap::{Arg, ArgAction, Args, Command, value_parser};
use pyo3::prelude::*;
use uptrail_api::{Error, Options, PairFlags};

use crate::error::exception;
use crate::keywords::is_switch;

/// A list of (name, text). A name repeats as its flag would.
#[derive(Default, FromPyObject)]
pub struct Flags(Vec<(String, String)>);

impl Flags {
    /// The options of a question. `avoid` holds ids here, and `avoid_file` a file.
    pub fn options(&self) -> PyResult<Options> {
        let mut options = self.group::<PairFlags>()?.added_to(self.group()?);
        let texts = |wanted| self.0.iter().filter(move |it| it.0 == wanted).map(|it| &it.1);
        options.avoid = texts("avoid").cloned().collect();
        options.avoid_files = texts("avoid_file").map(Into::into).collect();
        Ok(options)
    }

    /// The keyword `progress`, which no flag of the command stands behind.
    pub fn progress(&self) -> PyResult<Option<bool>> {
        let text = self.0.iter().rfind(|(name, _)| name == "progress").map(|(_, text)| text);
        let refuse = |_| exception(Error::usage("progress is True, False or None"));
        text.map(|text| text.parse().map_err(refuse)).transpose()
    }

    /// One group of options, from those flags that belong to it. Python has refused unknown names.
    pub fn group<T: Args + Default + 'static>(&self) -> PyResult<T> {
        thread_local! {
            /// Defining a group's flags takes longer than answering a pair.
            static DEFINED: RefCell<HashMap<TypeId, Command>> = RefCell::default();
        }
        if self.0.is_empty() {
            return Ok(T::default());
        }
        let parsed = DEFINED.with_borrow_mut(|defined| {
            self.parse(defined.entry(TypeId::of::<T>()).or_insert_with(definition::<T>))
        });
        parsed.map_err(|error| exception(Error::usage(explain(&error))))
    }

    fn parse<T: Args + Default>(&self, command: &mut Command) -> Result<T, clap::Error> {
        let belongs = |long: &str| command.get_arguments().any(|arg| arg.get_long() == Some(long));
        let flags = self.0.iter().map(|(name, text)| (name.replace('_', "-"), text));
        let words: Vec<String> = flags
            .filter(|(long, _)| belongs(long))
            .map(|(long, text)| format!("--{long}={text}"))
            .collect();
        if words.is_empty() {
            return Ok(T::default());
        }
        T::from_arg_matches_mut(&mut command.try_get_matches_from_mut(words)?)
    }
}

fn definition<T: Args>() -> Command {
    let command = T::augment_args(Command::new("uptrail"));
    command.no_binary_name(true).args_override_self(true).mut_args(take_value)
}

/// A switch is `True` or `False` in Python, so here it takes a value as the other flags do.
fn take_value(arg: Arg) -> Arg {
    if !is_switch(&arg) {
        return arg;
    }
    let default = (!arg.get_action().takes_values()).then_some("false");
    arg.action(ArgAction::Set).num_args(1).value_parser(value_parser!(bool)).default_value(default)
}

/// clap's complaint on one line, without its advice on using the command.
fn explain(error: &clap::Error) -> String {
    let part = |kind| error.get(kind).map(ContextValue::to_string).unwrap_or_default();
    let usage = part(ContextKind::InvalidArg);
    let flag = usage.split([' ', '[', '=']).next().unwrap_or_default();
    let text = part(ContextKind::InvalidValue);
    match (std::error::Error::source(error), part(ContextKind::ValidValue).as_str()) {
        (Some(reason), _) => format!("{flag} {text:?} cannot be used: {reason}"),
        (None, "") => format!("{flag} {text:?} cannot be used"),
        (None, words) => format!("{flag} {text:?} is not one of {words}"),
    }
}
