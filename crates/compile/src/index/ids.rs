//! The numbers that stand for nodes and values.

/// A node, numbered from 0. Busier nodes come first.
pub type NodeId = u32;

/// Stands for a name that is not in the graph.
pub const NO_NODE: NodeId = NodeId::MAX;

/// A value, as the number of lower ones. If edges have ends, those count as values too.
///
/// Ranks compare as values do. Without ends, a rank is also where its edges start in value order.
pub type Rank = u32;
