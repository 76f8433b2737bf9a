"""The kernels of modularity and CPM."""
