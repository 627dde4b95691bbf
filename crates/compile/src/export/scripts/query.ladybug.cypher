// Ladybug. Parameters: $source and $target, both strings.
// Run this first on each connection, or the query is refused:
//     CALL var_length_extend_max_depth = 65534;
// The engine follows paths no further than that, and a higher number silently wraps round.
// If the search reaches that depth without finding the target, the answer is NULL, not false.
MATCH (s:Leveled {node: $source, kind: 'start'})-[path:STEP* SHORTEST 1..65534]->(t:Leveled)
WITH max(CASE WHEN t.node = $target AND t.kind = 'arrival' THEN 1 ELSE 0 END) AS found,
     max(length(path)) AS depth
RETURN CASE WHEN found = 1 THEN true WHEN depth = 65534 THEN NULL ELSE false END AS reachable;
