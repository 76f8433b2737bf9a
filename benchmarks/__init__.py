"""Measures each method against its targets. See docs/benchmarks.md."""
