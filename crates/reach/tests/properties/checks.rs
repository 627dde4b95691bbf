//! What the engine says, held to what the oracle says.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Side, Silent};
use uptrail_reach::{Batch, Best, Context, Path, PathCount, Question, Strategy};

use crate::arbitrary::Asking;
use crate::case::Case;
use crate::oracle::{Edge, Found, Rules};

/// Pairs in the engine's terms.
pub struct Asked {
    pairs: Vec<[NodeId; 2]>,
    windows: Vec<Range<Rank>>,
    /// The rules for each pair, and the paths that they allow.
    pub expected: Vec<(Rules, Vec<Found>)>,
}

impl Asked {
    /// Each of `sources` with each of `targets`.
    pub fn new(case: &Case, asking: &Asking, sources: Range<u32>, targets: Range<u32>) -> Self {
        let mut asked = Self { pairs: Vec::new(), windows: Vec::new(), expected: Vec::new() };
        let mut own_windows = asking.own_windows.iter().flatten().cycle();
        for source in sources {
            let mut by_window = HashMap::new();
            for target in targets.clone() {
                let mut rules = asking.rules.clone();
                if let Some(&own) = own_windows.next() {
                    asked.windows.push(case.ranks(own));
                    rules.window = [rules.window[0].max(own[0]), rules.window[1].min(own[1])];
                }
                let found = by_window
                    .entry(rules.window)
                    .or_insert_with(|| rules.paths_from(&case.edges, source));
                let found = found.iter().filter(|path| path.to == target).copied().collect();
                asked.pairs.push([case.node(source), case.node(target)]);
                asked.expected.push((rules, found));
            }
        }
        asked
    }

    pub fn batch(&self) -> Batch<'_> {
        Batch { pairs: &self.pairs, windows: &self.windows }
    }
}

pub fn context<'a>(
    case: &'a Case,
    question: &'a Question,
    asking: &Asking,
    strategy: Strategy,
) -> Context<'a> {
    let mut context = Context::new(&case.graph, question, &Silent);
    context.strategy = strategy;
    if let Some(room) = asking.list_room.filter(|_| strategy == Strategy::Landmarks) {
        context.memory = 48 * case.graph.nodes() + room;
    }
    context.with_instruction_set(asking.instruction_set)
}

/// A value that rises along the question's paths.
pub fn signed(question: &Question, value: [i64; 2]) -> [i64; 2] {
    if question.order.falls() { value.map(|part| -part) } else { value }
}

pub fn answers(case: &Case, asking: &Asking, asked: &Asked) {
    let question = case.question(&asking.rules);
    let expected: Vec<bool> = asked.expected.iter().map(|(_, found)| !found.is_empty()).collect();
    for strategy in [
        Strategy::Auto,
        Strategy::Sweep,
        Strategy::Search,
        Strategy::Landmarks,
        Strategy::Halves,
        Strategy::Walk,
    ] {
        let context = context(case, &question, asking, strategy);
        assert_eq!(
            uptrail_reach::reachable(&context, asked.batch()).unwrap(),
            expected,
            "{strategy:?}"
        );
        let none = Batch { pairs: &[], windows: &[] };
        assert!(uptrail_reach::reachable(&context, none).unwrap().is_empty());
    }
}

/// Each path must be real, allowed, and as good as any.
pub fn paths(case: &Case, asking: &Asking, asked: &Asked) {
    let question = case.question(&asking.rules);
    for best in [Best::FewestHops, Best::Earliest, Best::LatestStart, Best::ShortestSpan, Best::Any]
    {
        let cost = |path: &Found| match best {
            Best::FewestHops => [path.hops as i64, 0],
            Best::Earliest => signed(&question, path.last),
            Best::LatestStart => signed(&question, path.first).map(|part| -part),
            Best::ShortestSpan => [(path.last[0] - path.first[0]).abs(), 0],
            Best::Any => [0, 0],
        };
        for strategy in [Strategy::Auto, Strategy::Sweep, Strategy::Search, Strategy::Walk] {
            let paths = uptrail_reach::paths(
                &context(case, &question, asking, strategy),
                asked.batch(),
                best,
            );
            if !matches!(best, Best::FewestHops | Best::Any) && !question.order.is_monotone() {
                assert!(paths.unwrap_err().to_string().contains("both ways"));
                continue;
            }
            for ((path, &pair), (rules, found)) in
                paths.unwrap().iter().zip(&asked.pairs).zip(&asked.expected)
            {
                let got = path.as_ref().map(|path| cost(&retrace(case, rules, path, pair)));
                assert_eq!(got, found.iter().map(cost).min(), "{pair:?}, {best:?}, {strategy:?}");
            }
        }
    }
}

/// Finds each edge of `path` among the input's rows.
fn retrace(case: &Case, rules: &Rules, path: &Path, pair: [NodeId; 2]) -> Found {
    let nodes: Vec<_> = path.nodes().collect();
    assert_eq!([nodes[0], nodes[path.edges.len()]], pair);
    let edge = |(found, row): (&uptrail_compile::Edge, u32)| {
        let claimed =
            (found.ends.map(|end| case.name(end)), found.ranks.map(|rank| case.value(rank)));
        let facts = |it: &Edge| ([it.from, it.to], [[it.value, it.serial], [it.end, it.serial]]);
        let is_it = |it: &&Edge| it.row == row && facts(it) == claimed;
        let edge = *case.edges.iter().find(is_it).expect("an edge of the input");
        let is_identical =
            |it: &&Edge| facts(it) == claimed && (it.amount, it.label) == (edge.amount, edge.label);
        assert_eq!(case.edges.iter().find(is_identical).map(|first| first.row), Some(row));
        edge
    };
    let edges: Vec<Edge> = path.edges.iter().zip(path.rows(&case.graph)).map(edge).collect();
    assert!(rules.allows(&edges), "{edges:?}");
    let (first, last) = (edges[0], edges[edges.len() - 1]);
    Found {
        to: last.to,
        hops: edges.len(),
        first: [first.value, first.serial],
        last: [last.end, last.serial],
    }
}

/// `reach` from the seeds and to them, and the counts of pairs by either end.
pub fn all_nodes(case: &Case, asking: &Asking) {
    let question = case.question(&asking.rules);
    let earliness = |value: &[i64; 2]| signed(&question, *value);
    let mut reached = [BTreeMap::new(), BTreeMap::new()];
    let mut joined = BTreeSet::new();
    for source in 0..case.nodes {
        for path in asking.rules.paths_from(&case.edges, source) {
            if asking.seeds.contains(&source) {
                let best = reached[Side::Source].entry(path.to).or_insert(path.last);
                *best = std::cmp::min_by_key(*best, path.last, earliness);
            }
            if asking.seeds.contains(&path.to) {
                let best = reached[Side::Target].entry(source).or_insert(path.first);
                *best = std::cmp::max_by_key(*best, path.first, earliness);
            }
            joined.extend((source != path.to).then_some([source, path.to]));
        }
    }
    let seeds = asking.seeds.iter().map(|&seed| case.node(seed)).collect();
    for side in Side::BOTH {
        let mut counts = vec![0; case.graph.nodes()];
        joined.iter().for_each(|pair| counts[case.node(pair[side]) as usize] += 1);
        for strategy in [Strategy::Auto, Strategy::Sweep, Strategy::Walk] {
            let context = context(case, &question, asking, strategy);
            let named = |(node, rank)| (case.name(node), case.value(rank));
            let got: BTreeMap<_, _> = uptrail_reach::reach(&context, &seeds, side)
                .unwrap()
                .into_iter()
                .map(named)
                .collect();
            assert_eq!(got, reached[side], "{side:?}, {strategy:?}");
            assert_eq!(
                uptrail_reach::count_pairs(&context, side).unwrap(),
                counts,
                "{side:?}, {strategy:?}"
            );
        }
    }
}

/// The oracle lists every path, so only short ones are counted.
pub fn path_count(case: &Case, asking: &Asking) {
    let rules =
        Rules { max_hops: asking.rules.max_hops.map(|hops| hops.min(4)), ..asking.rules.clone() };
    let count =
        uptrail_reach::count_paths(&Context::new(&case.graph, &case.question(&rules), &Silent));
    let always_moves_on = match rules.order {
        "increasing" | "decreasing" => true,
        "non-decreasing" | "non-increasing" => rules.min_gap > Some(0),
        _ => false,
    };
    if rules.max_hops.is_none() && !always_moves_on {
        assert!(count.unwrap_err().to_string().contains("for ever"));
    } else if rules.max_span.is_some() {
        assert!(count.unwrap_err().to_string().contains("span"));
    } else {
        let expected: usize =
            (0..case.nodes).map(|source| rules.count_paths_from(&case.edges, source)).sum();
        assert_eq!(count.unwrap(), PathCount::Exact(expected as u128));
    }
}
