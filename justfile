set positional-arguments

# List the recipes
default:
    @just --list

# Run every test
test *args:
    tools/test "$@"

# Run the engine's tests and the releases' records on aarch64, under qemu
test-arm *args:
    tools/test-arm "$@"

# Check formatting, lints and types
lint:
    tools/lint

# Build a wheel, a source package and an archive of the command into dist/, and try each
dist:
    tools/dist

# Fuzz a target: edges, pairs, nodes, workbook or index
fuzz target seconds="600":
    tools/fuzz "$@"

# The kernels, and the sweep against the plain pass and the memory limit
bench-kernels:
    cargo bench --package uptrail-benches

# A million pairs on each shape, against the plain pass
bench-pairs *args:
    tools/benchmark pairs "$@"

# Each question on each graph, in plain passes
bench-rules *args:
    tools/benchmark rules "$@"

# What a greatest span and labels cost, against the same command without them
bench-options *args:
    tools/benchmark options "$@"

# All options in twos, and the ten worst cells
bench-cross *args:
    tools/benchmark cross "$@"

# Rings, traces, lists and each seed's reach
bench-cases *args:
    tools/benchmark cases "$@"

# Closeness and betweenness beside TGLib, and distances beside paths
bench-measures *args:
    tools/benchmark measures "$@"

# The planner against each forced method
bench-planner *args:
    tools/benchmark planner "$@"

# Beside TGLib, DuckDB, Reticula and Raphtory, on the shapes or on a named edge file
bench-peers *args:
    tools/benchmark peers "$@"

# Compiling text, against DuckDB's load
bench-load *args:
    tools/benchmark load "$@"

# Orders, windows, paths, hop limits, and Python
bench-questions *args:
    tools/benchmark questions "$@"

# One call from Python, beside the last release
bench-calls *args:
    tools/benchmark calls "$@"

# Time, memory and size as edges and pairs grow; speed-ups by threads, measured and projected
bench-scaling *args:
    tools/benchmark scaling "$@"

# A graph in slices beside one index: compiling, adding a day, and pairs in a third of the memory
bench-slices *args:
    tools/benchmark slices "$@"

# Slices on two Spark executors, and the memory of each process
bench-spark *args:
    tools/python-env test bench
    tools/benchmark spark "$@"

# The paper's experiment, on Ladybug
bench-paper *args:
    tools/benchmark paper "$@"
