"""The kernels of modularity density."""
