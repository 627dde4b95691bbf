//! The numbers that stand for nodes and values.

/// A node, numbered from 0. Busier nodes come first.
pub type NodeId = u32;

/// Stands for a name that is not in the graph.
pub const NO_NODE: NodeId = NodeId::MAX;

/// A value, as the number of edges with a lower one.
///
/// Ranks compare as values do, and a rank is also where its edges start in value order.
pub type Rank = u32;
