"""Benchmarks of whole processes. Run them with `just bench-NAME`; results go to target/bench."""
