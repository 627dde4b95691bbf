//! Random graphs and pairs for tests and benchmarks. A seed gives the same rows on any machine
//! and any number of threads.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use clap::ValueEnum;
use fastrand::Rng;
use uptrail_io::edges::{MAX_EDGES, MAX_NODES};
use uptrail_io::machine::memory::too_little;
use uptrail_io::write::{Field, Stretch, TableSink};
use uptrail_io::{Column, Error, Result};

const CHUNK: u64 = 1 << 16;
/// Each node takes time and memory, also one that no edge can touch. This many take seconds.
const MOST_IDLE_NODES: u64 = 100_000_000;

/// The highest duration or amount.
const MOST_EXTRA: u32 = 1_000_000;

/// A family of graphs. Values are uniform in 1..=10⁹ unless said.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Shape {
    /// Each end is node ⌊n·r⁴⌋ for uniform r, under shuffled ids.
    Skewed,
    /// Skewed, with values 1..=1000.
    Tied,
    /// Uniform ends.
    Uniform,
    /// Uniform, with half as many nodes by default.
    Dense,
    /// A square torus; each edge goes to one of the four neighbours.
    Grid,
    /// Uniform, with values 1..=1000 and no self-loops.
    Paper,
}

uptrail_io::parsed_as_word!(Shape, "the shape");

/// A column that edges can have besides their value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    /// How long the edge lasts.
    Duration,
    /// What it carries.
    Amount,
}

impl Extra {
    fn name(self) -> &'static str {
        match self {
            Self::Duration => "duration",
            Self::Amount => "amount",
        }
    }
}

/// A number from 1 to [`MOST_EXTRA`], with a chance in inverse proportion to it. No logarithm is
/// taken, since those differ between machines in their last bit.
fn log_uniform(random: &mut Rng) -> i64 {
    loop {
        let octave = 1_u32 << random.u32(..=MOST_EXTRA.ilog2());
        let number = random.u32(octave..2 * octave);
        if number <= MOST_EXTRA && random.u32(..number) < octave {
            return number.into();
        }
    }
}

/// Makes the edges of one graph, and then pairs to ask of it.
pub struct Generator {
    shape: Shape,
    nodes: u32,
    edges: u64,
    seed: u64,
    shuffled: Vec<u32>,
    /// Which nodes have sent an edge, and which have received one.
    seen: [Vec<AtomicBool>; 2],
}

impl Generator {
    /// Without `nodes` there is one for 10 edges (`dense`: 20, `grid`: 100). A grid takes the
    /// largest square that fits.
    pub fn new(
        shape: Shape,
        nodes: Option<u64>,
        edges: u64,
        seed: u64,
        memory: usize,
    ) -> Result<Self> {
        let degree = match shape {
            Shape::Dense => 20,
            Shape::Grid => 100,
            _ => 10,
        };
        let nodes = nodes.unwrap_or((edges / degree).max(4));
        let least = if shape == Shape::Paper { 2 } else { 1 };
        if !(least..=MAX_NODES as u64).contains(&nodes) {
            return Err(Error::usage(format!(
                "--nodes must be from {least} to the limit of {MAX_NODES} nodes"
            )));
        }
        if edges > MAX_EDGES {
            return Err(Error::usage(format!("--edges is past the limit of {MAX_EDGES} edges")));
        }
        if nodes > MOST_IDLE_NODES + 2 * edges {
            return Err(Error::usage(format!(
                "--edges {edges} can touch only {} of --nodes {nodes}; lower --nodes",
                2 * edges
            )));
        }
        let is_shuffled = matches!(shape, Shape::Skewed | Shape::Tied);
        // Two flags for each node, and its new id.
        let needed = nodes as usize * if is_shuffled { 6 } else { 2 };
        if needed > memory {
            return Err(too_little("the nodes", needed, memory));
        }
        let mut shuffled = Vec::new();
        if is_shuffled {
            shuffled.extend(0..nodes as u32);
            let mut random = Rng::with_seed(seed);
            (1..nodes as u32)
                .for_each(|last| shuffled.swap(last as usize, random.u32(..=last) as usize));
        }
        let seen = [(); 2].map(|()| (0..nodes).map(|_| AtomicBool::new(false)).collect());
        Ok(Self { shape, nodes: nodes as u32, edges, seed, shuffled, seen })
    }

    fn edge(&self, random: &mut Rng) -> [u32; 3] {
        let n = self.nodes;
        let [source, target] = match self.shape {
            Shape::Skewed | Shape::Tied => [(); 2].map(|()| {
                let r = (random.u64(..) >> 11) as f64 / (1_u64 << 53) as f64;
                self.shuffled[((f64::from(n) * (r * r) * (r * r)) as u32).min(n - 1) as usize]
            }),
            Shape::Uniform | Shape::Dense => [random.u32(..n), random.u32(..n)],
            Shape::Paper => {
                let source = random.u32(..n);
                [source, (source + random.u32(1..n)) % n]
            }
            Shape::Grid => {
                let side = n.isqrt();
                let (x, y) = (random.u32(..side), random.u32(..side));
                let (dx, dy) =
                    [(1, 0), (side - 1, 0), (0, 1), (0, side - 1)][random.u32(..4) as usize];
                [y * side + x, (y + dy) % side * side + (x + dx) % side]
            }
        };
        let highest =
            if matches!(self.shape, Shape::Tied | Shape::Paper) { 1000 } else { 1_000_000_000 };
        [source, target, random.u32(1..=highest)]
    }

    /// Writes the table `source,target,value`, and then the `extras`. These change no other column.
    pub fn edges(&self, extras: &[Extra], sink: &mut dyn TableSink) -> Result<()> {
        let names =
            ["source", "target", "value"].into_iter().chain(extras.iter().map(|it| it.name()));
        sink.begin(names.map(Field::integer).collect())?;
        self.rows(sink, self.edges, 1, &|random| self.edge(random), &|columns, random| {
            for &extra in extras {
                let mut random = Rng::with_seed(random.get_seed() ^ (extra as u64 + 1) << 32);
                columns.push(columns[0].iter().map(|_| log_uniform(&mut random)).collect());
            }
            for (seen, ends) in self.seen.iter().zip(&*columns) {
                let unseen =
                    ends.iter().map(|&end| &seen[end as usize]).filter(|it| !it.load(Relaxed));
                unseen.for_each(|flag| flag.store(true, Relaxed));
            }
        })
    }

    /// Writes the table `source,target`, uniform over the senders and receivers of [`Self::edges`].
    pub fn pairs(&self, count: u64, sink: &mut dyn TableSink) -> Result<()> {
        let ends = self.seen.each_ref().map(|seen| -> Vec<u32> {
            (0..self.nodes).filter(|&node| seen[node as usize].load(Relaxed)).collect()
        });
        if count > 0 && ends[0].is_empty() {
            return Err(Error::usage("--pairs needs a graph with edges"));
        }
        sink.begin(["source", "target"].map(Field::integer).into())?;
        let pair =
            |random: &mut Rng| ends.each_ref().map(|it| it[random.u32(..it.len() as u32) as usize]);
        self.rows(sink, count, 2, &pair, &|_, _| {})
    }

    fn rows<const N: usize>(
        &self,
        sink: &mut dyn TableSink,
        count: u64,
        stream: u64,
        row: &(impl Fn(&mut Rng) -> [u32; N] + Sync),
        finish: &(impl Fn(&mut Vec<Vec<i64>>, &Rng) + Sync),
    ) -> Result<()> {
        let mut seeds = Rng::with_seed(self.seed ^ stream << 56);
        sink.append(&mut (0..count).step_by(CHUNK as usize).map(|first| -> Stretch<'_> {
            let mut random = seeds.fork();
            Box::new(move || {
                let mut columns = vec![Vec::new(); N];
                for _ in first..count.min(first + CHUNK) {
                    columns
                        .iter_mut()
                        .zip(row(&mut random))
                        .for_each(|(it, cell)| it.push(cell.into()));
                }
                finish(&mut columns, &random);
                columns.into_iter().map(Column::Integers).collect()
            })
        }))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn extras_are_log_uniform() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut decades = [0; 6];
        for _ in 0..60_000 {
            decades[super::log_uniform(&mut random).ilog10() as usize] += 1;
        }
        // The sum of 1/n over the first decade is a fifth more than over the others.
        assert!(decades[1..].iter().all(|count| (9200..10_200).contains(count)), "{decades:?}");
    }
}
