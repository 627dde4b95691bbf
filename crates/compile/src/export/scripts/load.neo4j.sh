#!/bin/sh
# Loads this folder into a new Neo4j database: sh load.neo4j.sh [DATABASE]
# Once it is running, add an index:  CREATE INDEX FOR (n:Leveled) ON (n.node, n.kind);
set -e
cd "$(dirname "$0")"
neo4j-admin database import full "${1:-neo4j}" --id-type=integer --multiline-fields=true \
  --nodes=Leveled=nodes.csv --relationships=STEP=edges.csv
