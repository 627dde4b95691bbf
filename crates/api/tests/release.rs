//! A program written against release 26213be, which names every item that it promised.
//!
//! It is a record of the release, so it is added to and never edited. `tools/release check` runs it
//! on the release itself.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use arrow_array::{ArrayRef, Int64Array, RecordBatch, RecordBatchIterator};
use uptrail_api::{
    Best, Checks, Delimiter, Direction, Error, ErrorKind, ExportFormat, ExportOptions, Form, Graph,
    Info, Input, Method, Options, Order, Path, PathCount, Progress, ReadOptions, RecordLayout,
    Resources, Result, Silent, Unknown,
};

fn paper() -> Graph {
    Graph::from_edges([(1, 3, 100), (3, 2, 300), (1, 2, 600), (2, 3, 400)]).unwrap()
}

fn compile(input: Input, read: &ReadOptions) -> Result<Graph> {
    Graph::compile(vec![input], read, None, &Resources::default(), &Silent)
}

#[test]
fn every_question_is_answered() -> Result<(), Error> {
    let (graph, plain) = (paper(), Options::default());
    let answers: Vec<bool> = graph.reachable([(1, "2"), (2, "2"), (9, "2")], &plain)?;
    assert_eq!(answers, [true, false, false]);

    let paths: Vec<Option<Path>> = graph.paths([("3", 3), ("2", 2)], &plain)?;
    let [Some(Path { nodes, values, rows, .. }), None] = &paths[..] else { panic!("{paths:?}") };
    let (nodes, values, rows): (&Vec<String>, &Vec<String>, &Vec<u32>) = (nodes, values, rows);
    assert_eq!(nodes, &["3", "2", "3"]);
    assert_eq!(values, &["300", "400"]);
    assert_eq!(rows, &[2, 4]);

    let reached: Vec<(String, String)> = graph.reach(&["1"], Direction::Forward, &plain)?;
    assert_eq!(reached, [("2".into(), "300".into()), ("3".into(), "100".into())]);
    let counts: Vec<(String, u32)> = graph.count_pairs_by(Direction::Backward, &plain)?;
    assert_eq!(counts, [("1".into(), 0), ("2".into(), 2), ("3".into(), 2)]);
    assert_eq!(graph.count_pairs(&plain)?, 4_u64);
    match graph.count_paths(&plain)? {
        PathCount::Exact(count) => assert_eq!(count, 7_u128),
        PathCount::Approximate { mantissa, exponent } => panic!("{mantissa}e{exponent}"),
    }
    assert_eq!(PathCount::Approximate { mantissa: 1.5, exponent: 40 }.to_string(), "1.500000e40");
    Ok(())
}

#[test]
fn every_option_has_its_type_and_meaning() {
    let hops = |change: fn(&mut Options)| {
        let mut options = Options::default();
        options.path = Some(Best::Earliest);
        change(&mut options);
        paper().paths([(1, 2)], &options).unwrap().remove(0).map(|path| path.rows.len())
    };
    assert_eq!(hops(|_| {}), Some(2));
    assert_eq!(hops(|it| it.path = None), Some(1));
    assert_eq!(hops(|it| it.order = Order::Decreasing), Some(1));
    assert_eq!(hops(|it| it.min_value = Some(String::from("101"))), Some(1));
    assert_eq!(hops(|it| it.max_value = Some(String::from("299"))), None);
    assert_eq!(hops(|it| it.max_hops = Some(1_u32)), Some(1));
    assert_eq!(hops(|it| it.max_gap = Some(String::from("199"))), Some(1));
    assert_eq!(hops(|it| it.avoid = vec![String::from("3")]), Some(1));
    assert_eq!(hops(|it| it.method = Method::Sweep), Some(2));

    let mut options = Options::default();
    options.unknown = Unknown::Error;
    assert_eq!(paper().reachable([(1, 9)], &options).unwrap_err().kind(), ErrorKind::Data);
    options.order = Order::Alternating;
    assert_eq!(paper().count_paths(&options).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn triples_are_read_as_they_print() {
    let range = |values: [&str; 2]| {
        let info = Graph::from_edges(values.map(|value| (" a ", "b", value))).unwrap().info();
        format!("{} {}", info.value_type, info.value_range.unwrap().join(" "))
    };
    assert_eq!(range(["1.200", "999"]), "decimal 1.200 999.000");
    assert_eq!(range(["1 Mar 2024", "2024-03-02"]), "date 2024-03-01 2024-03-02");
    let padded = Graph::from_edges([(" a ", "b", 0.5)]).unwrap();
    assert_eq!(padded.reachable([("a", " b")], &Options::default()).unwrap(), [true]);
    assert_eq!(Graph::from_edges([("a", "", 1)]).err().unwrap().kind(), ErrorKind::Data);

    let nothing = Graph::from_edges([("a", "b", 1); 0]).unwrap();
    assert_eq!(nothing.info().value_range, None);
    assert!(nothing.reachable([("a", "b"); 0], &Options::default()).unwrap().is_empty());
}

#[test]
fn every_input_and_read_option_is_there() {
    let mut read = ReadOptions::default();
    read.source = vec![String::from("x")];
    read.target = vec![String::from("y")];
    read.value = Some(String::from("z"));
    read.delimiter = Some(Delimiter::Byte(b';'));
    read.header = Some(true);
    read.encoding = Some(String::from("utf-8"));
    read.comment = Some(String::from("!"));
    read.date_format = None::<String>;
    read.decimal_comma = Some(true);
    read.filters = vec![(String::from("kind"), String::from("k"))];
    read.undirected = true;
    read.skip_bad_rows = true;
    let text = "x;y;z;kind\n!note\na;b;1,5;k\nb;c;2;other\nbad\n";
    let Info { nodes, edges, value_type, undirected, .. } =
        compile(Input::reader("text", text.as_bytes()), &read).unwrap().info();
    assert_eq!((nodes, edges, &*value_type, undirected), (2_u64, 2_u64, "decimal", true));

    let mut packed = ReadOptions::default();
    packed.binary = Some("u32,u32,u32".parse::<RecordLayout>().unwrap());
    assert_eq!(compile(Input::bytes("records", vec![1; 24]), &packed).unwrap().info().edges, 2);

    let column = |name| (name, Arc::new(Int64Array::from(vec![1, 2, 3])) as ArrayRef);
    let batch = RecordBatch::try_from_iter(["src", "dst", "time"].map(column)).unwrap();
    let batches = RecordBatchIterator::new([Ok(batch.clone())], batch.schema());
    let table = compile(Input::arrow("table", Box::new(batches)), &ReadOptions::default());
    assert_eq!(table.unwrap().info().edges, 3);
}

#[derive(Default)]
struct Listener {
    heard: Mutex<Vec<String>>,
    stops: bool,
}

impl Progress for Listener {
    fn phase(&self, _name: &'static str, _total: Option<u64>) {}

    fn advance(&self, _steps: u64) {}

    fn note(&self, message: &str) {
        self.heard.lock().unwrap().push(message.into());
    }

    fn warn(&self, _message: &str) {}

    fn interrupted(&self) -> bool {
        self.stops
    }
}

#[test]
fn files_are_compiled_saved_opened_and_exported() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let [edges, index, copy, export] = ["e.csv", "a", "b", "c"].map(|it| folder.path().join(it));
    std::fs::write(&edges, "1,3,100\n3,2,300\n1,2,600\n2,3,400\n").unwrap();
    let mut resources = Resources::default();
    resources.memory = 64_usize << 20;
    resources.temp_dir = PathBuf::from(folder.path());
    let compile = |listener: &Listener| {
        let inputs = vec![Input::path(&edges)];
        Graph::compile(inputs, &ReadOptions::default(), Some(&index), &resources, listener)
    };
    let stopper = Listener { stops: true, ..Listener::default() };
    assert_eq!(compile(&stopper).err().unwrap().kind(), ErrorKind::Interrupted);
    assert!(stopper.step(1).is_err());
    let listener = Listener::default();
    compile(&listener)?.save(&copy)?;
    assert!(listener.heard.lock().unwrap()[0].contains("4 rows"));

    let graph = Graph::open(&copy, Checks::Checksums)?;
    graph.verify(&Silent)?;
    let info = graph.info();
    assert_eq!(info, Graph::open(&index, Checks::Header)?.info());
    assert_eq!((info.leveled_nodes, info.leveled_edges), (7_u64, 6_u64));
    assert_eq!(info.bytes, std::fs::metadata(&copy).unwrap().len());

    let mut options = ExportOptions::default();
    options.form = Form::Full;
    options.format = ExportFormat::Csv;
    options.order = Order::Increasing;
    options.max_edges = Some(6_u64);
    options.check()?;
    graph.export(&export, &options, &Silent)?;
    assert_eq!(std::fs::read_to_string(export.join("edges.csv")).unwrap().lines().count(), 7);

    let missing = Graph::open(folder.path().join("absent"), Checks::Header).err().unwrap();
    assert_eq!(missing.kind(), ErrorKind::Io(std::io::ErrorKind::NotFound));
    Ok(())
}

#[test]
fn words_parse_as_on_the_command_line() {
    fn parse<T: std::str::FromStr<Err = Error>>(words: &str) -> Vec<T> {
        assert_eq!("nonsense".parse::<T>().err().unwrap().kind(), ErrorKind::Usage);
        words.split(' ').map(|word| word.parse().unwrap()).collect()
    }
    use Order::*;
    let names = "increasing non-decreasing decreasing non-increasing up-down down-up alternating";
    let orders =
        [Increasing, NonDecreasing, Decreasing, NonIncreasing, UpDown, DownUp, Alternating];
    assert_eq!(parse::<Order>(names), orders);
    assert_eq!(orders.map(|order| order.to_string()).join(" "), names);
    assert!(NonIncreasing.is_monotone() && NonIncreasing.falls() && !NonIncreasing.is_strict());
    assert_eq!(
        parse::<Best>("fewest-hops earliest latest-start shortest-span"),
        [Best::FewestHops, Best::Earliest, Best::LatestStart, Best::ShortestSpan]
    );
    assert!(Best::FewestHops.check(UpDown).is_ok() && Best::Earliest.check(UpDown).is_err());
    assert_eq!(parse::<Method>("auto sweep search"), [Method::Auto, Method::Sweep, Method::Search]);
    assert_eq!(parse::<Unknown>("false error"), [Unknown::False, Unknown::Error]);
    assert_eq!(parse::<Form>("full compact"), [Form::Full, Form::Compact]);
    assert_eq!(
        parse::<ExportFormat>("csv neo4j parquet dot"),
        [ExportFormat::Csv, ExportFormat::Neo4j, ExportFormat::Parquet, ExportFormat::Dot]
    );
    assert_eq!(parse::<Delimiter>("tab space"), [Delimiter::Byte(b'\t'), Delimiter::Blanks]);
}

#[test]
fn types_keep_their_traits_and_closed_enums_their_variants() {
    fn shared<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn settings<T: Clone + Debug + Default + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    fn data<T: Clone + Debug + Eq + Send + Sync>() {}
    fn word<T: Copy + Debug + Eq + Send + Sync>() {}
    fn shown<T: Copy + Debug + PartialEq + Display>() {}
    fn sent<T: Send + 'static>() {}
    shared::<(Graph, Error, Silent)>();
    sent::<Input>();
    settings::<(Options, ReadOptions, Resources, ExportOptions)>();
    settings::<(Order, Method, Unknown, Form, ExportFormat)>();
    data::<(Info, Path)>();
    word::<(Best, Checks, Delimiter, Direction, ErrorKind, ExportFormat, Form)>();
    word::<(Method, Order, RecordLayout, Unknown)>();
    shown::<Order>();
    shown::<Delimiter>();
    shown::<PathCount>();

    let (Direction::Forward | Direction::Backward) = Direction::Forward;
    let (Delimiter::Byte(_) | Delimiter::Blanks) = Delimiter::Blanks;
    assert!(ReadOptions::default() == ReadOptions::default());
    let errors = [Error::data("x"), Error::usage("x"), Error::new(ErrorKind::Memory, "x")];
    let kinds = errors.each_ref().map(Error::kind);
    assert_eq!(kinds, [ErrorKind::Data, ErrorKind::Usage, ErrorKind::Memory]);
    assert_eq!((&errors[0].clone() as &dyn std::error::Error).to_string(), "x");
}
