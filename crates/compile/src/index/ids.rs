//! The numbers that stand for nodes, labels and values.

/// A node, numbered from 0. Busier nodes come first.
pub type NodeId = u32;

/// Stands for a name that is not in the graph.
pub const NO_NODE: NodeId = NodeId::MAX;

/// The label of an edge, as the number of labels whose texts come before its own.
pub type LabelId = u32;

/// A value, as the number of lower ones. If edges have ends, those count as values too.
///
/// Ranks compare as values do. Without ends, a rank is also where its edges start in value order.
pub type Rank = u32;
