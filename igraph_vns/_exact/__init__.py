"""The mathematical programs. Only `scip` and `highs` import a solver, and only when called."""
