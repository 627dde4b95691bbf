//! Keyword options, which arrive as the texts that the command's flags would have, and go through
//! the same parsers.

use pyo3::prelude::*;
use uptrail_api::frontend::{parse_filter, parse_size};
use uptrail_api::{Error, ExportOptions, Options, ReadOptions, Resources, Result};
use uptrail_io::quoted;

#[derive(Default)]
pub struct Flags {
    pub options: Options,
    pub read: ReadOptions,
    pub export: ExportOptions,
    pub resources: Resources,
    /// 0 for all cores.
    pub threads: usize,
}

impl FromPyObject<'_, '_> for Flags {
    type Error = PyErr;

    /// From a list of (name, text). A name repeats as its flag would.
    fn extract(list: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let mut flags = Self::default();
        for (name, text) in list.extract::<Vec<(String, String)>>()? {
            flags.set(&name, text).map_err(crate::call::exception)?;
        }
        Ok(flags)
    }
}

impl Flags {
    fn set(&mut self, name: &str, text: String) -> Result<()> {
        let Self { options, read, export, resources, threads } = self;
        let refuse = |what: &str| {
            Error::usage(format!("--{} {} is not {what}", name.replace('_', "-"), quoted(&text)))
        };
        let switch = || text.parse::<bool>().map_err(|_| refuse("True or False"));
        match name {
            "order" => (options.order, export.order) = (text.parse()?, text.parse()?),
            "min_value" => options.min_value = Some(text),
            "max_value" => options.max_value = Some(text),
            "max_hops" => options.max_hops = Some(text.parse().map_err(|_| refuse("a count"))?),
            "max_gap" => options.max_gap = Some(text),
            "avoid" => options.avoid.push(text),
            "path" => options.path = Some(text.parse()?),
            "unknown" => options.unknown = text.parse()?,
            "method" => options.method = text.parse()?,
            "source" => read.source.push(text),
            "target" => read.target.push(text),
            "value" => read.value = Some(text),
            "binary" => read.binary = Some(text.parse()?),
            "delimiter" => read.delimiter = Some(text.parse()?),
            "header" => read.header = Some(switch()?),
            "encoding" => read.encoding = Some(text),
            "comment" => read.comment = Some(text),
            "date_format" => read.date_format = Some(text),
            "decimal_comma" => read.decimal_comma = Some(switch()?),
            "where" => read.filters.push(parse_filter(&text)?),
            "undirected" => read.undirected = switch()?,
            "skip_bad_rows" => read.skip_bad_rows = switch()?,
            "form" => export.form = text.parse()?,
            "format" => export.format = text.parse()?,
            "max_edges" => export.max_edges = Some(text.parse().map_err(|_| refuse("a count"))?),
            "memory" => resources.memory = parse_size(&text)?,
            "temp_dir" => resources.temp_dir = text.into(),
            "threads" => {
                *threads = text
                    .parse()
                    .ok()
                    .filter(|it| (1..=1024).contains(it))
                    .ok_or_else(|| refuse("from 1 to 1024"))?
            }
            _ => return Err(Error::usage(format!("there is no option {name}"))),
        }
        Ok(())
    }
}
