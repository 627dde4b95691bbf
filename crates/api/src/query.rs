//! Pairs in, answers out, a batch at a time.

use rayon::prelude::*;
use uptrail_compile::{NO_NODE, NodeId};
use uptrail_io::pairs::{PairReader, PairRows};
use uptrail_io::{Error, Input, Result, counted, quoted};
use uptrail_reach::Batch;

use crate::graph::{Graph, Path};
use crate::session::Session;
use crate::words::{Best, Unknown};

/// Some pairs with their answers.
pub struct Answered {
    pub(crate) pairs: PairRows,
    pub(crate) reachable: Vec<bool>,
    /// Empty unless paths were asked for.
    pub(crate) paths: Vec<Option<uptrail_reach::Path>>,
}

impl Answered {
    /// Each pair's path, if paths were asked for.
    pub fn paths<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Option<Path>> + 'a {
        self.paths.iter().map(|path| path.as_ref().map(|path| Path::new(&graph.leveled, path)))
    }
}

/// Takes each batch, with the names of the columns that it carries. There is always one.
pub type Consumer<'a> = dyn FnMut(&[String], Vec<Answered>) -> Result<()> + 'a;

/// The pairs that name a node not in the graph.
#[derive(Default)]
struct Strangers {
    pairs: u64,
    first: Vec<String>,
}

impl Session<'_> {
    /// Answers the pairs of `input`, with paths if one is `best`.
    pub fn query(
        &self,
        input: Input,
        best: Option<Best>,
        consume: &mut Consumer<'_>,
    ) -> Result<()> {
        let is_node = |name: &str| self.graph.names().find(name.as_bytes()).is_some();
        let value_type = self.graph.values().extremes().map(|_| self.graph.values().value_type);
        self.progress.phase("read pairs", None);
        let mut reader = PairReader::open(input, self.read, self.resources, value_type, &is_node)?;
        let mut strangers = Strangers::default();
        loop {
            let chunks = reader.next_batch(self.progress)?;
            let is_last = chunks.is_empty();
            consume(reader.carried(), self.answer(chunks, best, &mut strangers)?)?;
            if is_last {
                break;
            }
        }
        if strangers.pairs > 0 {
            self.progress.warn(&format!(
                "{} with a node not in the graph, answered false; the first are {} (see --unknown)",
                counted(strangers.pairs, "pair"),
                strangers.first.join(", ")
            ));
        }
        Ok(())
    }

    /// Answers one pair, whose nodes must be in the graph.
    pub fn query_one(
        &self,
        ends: [&str; 2],
        best: Option<Best>,
        consume: &mut Consumer<'_>,
    ) -> Result<()> {
        let nodes = [self.node("--from", ends[0])?, self.node("--to", ends[1])?];
        let pair =
            PairRows::new(nodes.map(|node| self.graph.names().column(std::iter::once(node))));
        consume(&[], self.answer(vec![pair], best, &mut Strangers::default())?)
    }

    /// Just the yes or no of each pair.
    pub fn reachable(&self, input: Input) -> Result<Vec<bool>> {
        let mut answers = Vec::new();
        self.query(input, None, &mut |_, answered| {
            answered.into_iter().for_each(|chunk| answers.extend(chunk.reachable));
            Ok(())
        })?;
        Ok(answers)
    }

    fn answer(
        &self,
        chunks: Vec<PairRows>,
        best: Option<Best>,
        strangers: &mut Strangers,
    ) -> Result<Vec<Answered>> {
        if chunks.is_empty() {
            return Ok(Vec::new());
        }
        self.progress.phase("find nodes", None);
        let (names, values) = (self.graph.names(), self.graph.values());
        let mut pairs = vec![[0; 2]; chunks.iter().map(PairRows::len).sum()];
        let mut rest = &mut pairs[..];
        let parts: Vec<_> =
            chunks.iter().filter_map(|chunk| rest.split_off_mut(..chunk.len())).collect();
        let find = |(chunk, part): (&PairRows, &mut [[NodeId; 2]])| {
            let [sources, targets] = chunk.ends.each_ref().map(|column| names.find_all(column));
            part.iter_mut()
                .zip(sources.iter().zip(&targets))
                .for_each(|(pair, (&s, &t))| *pair = [s, t]);
            (0..part.len())
                .filter(|&row| part[row].contains(&NO_NODE))
                .map(|row| (row, part[row]))
                .collect()
        };
        let unknown: Vec<Vec<_>> = chunks.par_iter().zip(parts).map(find).collect();
        for (chunk, unknown) in chunks.iter().zip(unknown) {
            self.note_strangers(chunk, &unknown, strangers)?;
        }
        let windows: Vec<_> = chunks
            .par_iter()
            .flat_map_iter(|chunk| &chunk.windows)
            .map(|&it| values.window(it))
            .collect();

        let batch = Batch { pairs: &pairs, windows: &windows };
        let (reachable, paths) = self.with_context(|context| match best {
            None => Ok((uptrail_reach::reachable(context, batch)?, Vec::new())),
            Some(best) => {
                let paths = uptrail_reach::paths(context, batch, best.for_engine())?;
                Ok((paths.iter().map(Option::is_some).collect(), paths))
            }
        })?;
        let (mut reachable, mut paths) = (reachable.into_iter(), paths.into_iter());
        let answered = |pairs: PairRows| Answered {
            reachable: reachable.by_ref().take(pairs.len()).collect(),
            paths: paths.by_ref().take(pairs.len()).collect(),
            pairs,
        };
        self.progress.phase("write", None);
        Ok(chunks.into_iter().map(answered).collect())
    }

    fn note_strangers(
        &self,
        chunk: &PairRows,
        rows: &[(usize, [NodeId; 2])],
        strangers: &mut Strangers,
    ) -> Result<()> {
        strangers.pairs += rows.len() as u64;
        for &(row, nodes) in rows {
            if strangers.first.len() == 5 {
                break;
            }
            let name =
                quoted(chunk.ends[usize::from(nodes[0] != NO_NODE)].text(row, &mut Vec::new()));
            if self.options.unknown == Unknown::Error {
                return Err(Error::data(format!(
                    "{}: {name} is not a node of the graph; correct it, or pass --unknown false",
                    chunk.place(row)
                )));
            }
            if !strangers.first.contains(&name) {
                strangers.first.push(name);
            }
        }
        Ok(())
    }
}
