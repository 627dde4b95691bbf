// Neo4j 5.21 or later. Parameters: $source and $target, both strings.
// One breadth-first search from the start, with no cap on the length. The target is tested only
// afterwards: as a part of the pattern, each of its arrivals could get a search of its own.
MATCH (s:Leveled {node: $source, kind: 'start'})
MATCH ANY (s)-[:STEP]->+(t)
RETURN count(CASE WHEN t.node = $target AND t.kind = 'arrival' THEN 1 END) > 0 AS reachable;
