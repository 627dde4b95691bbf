// Neo4j. Parameters: $source and $target, both strings.
// shortestPath makes this a breadth-first search, with no cap on the length.
RETURN EXISTS {
  MATCH (s:Leveled {node: $source, kind: 'start'}), (t:Leveled {node: $target, kind: 'arrival'})
  MATCH shortestPath((s)-[:STEP*]->(t))
} AS reachable;
