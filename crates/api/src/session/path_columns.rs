//! Paths as the columns of a table.

use uptrail_compile::{Edge, LeveledGraph};
use uptrail_io::value::{Key, MISSING, ValueType};
use uptrail_io::write::{Field, FieldType};
use uptrail_io::{Column, Lists, Side, Texts};
use uptrail_reach::Path;

/// `hops`, `nodes`, `values` and `rows`; then `ends`, `amounts` and `labels`, each if the graph has
/// them.
pub(super) fn path_fields(graph: &LeveledGraph) -> Vec<Field> {
    let values = graph.values().field_type().listed();
    let mut fields = vec![
        Field::integer("hops"),
        Field::new("nodes", FieldType::TextList),
        Field::new("values", values),
        Field::new("rows", FieldType::ValueList(ValueType::Integer)),
    ];
    fields.extend(graph.has_ends().then(|| Field::new("ends", values)));
    let amounts = graph.amounts().map(|amounts| FieldType::ValueList(amounts.domain.value_type));
    fields.extend(amounts.map(|amounts| Field::new("amounts", amounts)));
    fields.extend(graph.labels().map(|_| Field::new("labels", FieldType::TextList)));
    fields
}

/// The columns of those fields, empty where there is no path.
pub(super) fn path_columns<'a>(
    graph: &LeveledGraph,
    paths: impl Iterator<Item = Option<&'a Path>> + Clone,
) -> Vec<Column> {
    let (names, values) = (graph.names(), graph.values());
    let found = || paths.clone().flatten();
    let edges = || found().flat_map(|path| &path.edges);
    // A path has an item for each edge, and some `more`.
    let lists = |items: Column, quoted: bool, more: usize| {
        let lens = paths.clone().map(|path| path.map_or(0, |it| it.edges.len() + more));
        let mut offsets = vec![0];
        lens.for_each(|len| offsets.push(offsets[offsets.len() - 1] + len));
        Column::Lists(Box::new(Lists { items, quoted, offsets }))
    };
    let values_at = |side: Side| {
        lists(values.column(edges().map(|edge| Some(edge.ranks[side]))), values.have_parts(), 0)
    };
    let hops = paths.clone().map(|path| path.map_or(MISSING, |it| it.edges.len() as Key));
    let mut nodes = Texts::default();
    for node in found().flat_map(Path::nodes) {
        nodes.push_with(|out| names.get(node).write(out));
    }
    let rows = found().flat_map(|path| path.rows(graph)).map(i64::from);
    let mut columns = vec![
        Column::Values(ValueType::Integer, hops.collect()),
        lists(Column::Texts(nodes), true, 1),
        values_at(Side::Source),
        lists(Column::Integers(rows.collect()), false, 0),
    ];
    columns.extend(graph.has_ends().then(|| values_at(Side::Target)));
    if let Some(amounts) = graph.amounts() {
        let keys = edges().map(|edge: &Edge| amounts.key(edge.position));
        columns.push(lists(amounts.domain.column(keys), false, 0));
    }
    if let Some(labels) = graph.labels() {
        let own = edges().map(|edge| labels.of_edge(edge.position));
        columns.push(lists(labels.column(own), true, 0));
    }
    columns
}
