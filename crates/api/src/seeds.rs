//! The nodes that a question starts from or ends at.

use std::fmt::Display;

use uptrail_io::Input;

/// Nodes by their ids, and files or tables of more. A node that is not in the graph is an error.
///
/// A file has a node a line, or is a table with a column `node`. For the reach of each seed, columns
/// `min_value` and `max_value` narrow the window of their row.
#[derive(Default)]
pub struct Seeds {
    pub(crate) names: Vec<String>,
    pub(crate) inputs: Vec<Input>,
}

impl Seeds {
    /// The nodes whose ids are what the items print.
    pub fn named(names: impl IntoIterator<Item = impl Display>) -> Self {
        Self { names: names.into_iter().map(|name| name.to_string()).collect(), inputs: Vec::new() }
    }

    /// These, and then those in `input`.
    #[must_use]
    pub fn and(mut self, input: Input) -> Self {
        self.inputs.push(input);
        self
    }
}

impl From<Input> for Seeds {
    fn from(input: Input) -> Self {
        Self::default().and(input)
    }
}

impl<S: AsRef<str>> From<&[S]> for Seeds {
    fn from(names: &[S]) -> Self {
        Self::named(names.iter().map(S::as_ref))
    }
}

impl<S: AsRef<str>, const N: usize> From<&[S; N]> for Seeds {
    fn from(names: &[S; N]) -> Self {
        names.as_slice().into()
    }
}

/// Where paths start and end. A side that is `None` may be any node.
#[derive(Default)]
pub struct Between {
    /// The sources.
    pub from: Option<Seeds>,
    /// The targets.
    pub to: Option<Seeds>,
}

impl Between {
    /// From some ids to some others. A side without any may be any node.
    pub fn named(from: &[&str], to: &[&str]) -> Self {
        let [from, to] = [from, to].map(|names| (!names.is_empty()).then(|| names.into()));
        Self { from, to }
    }
}
