"""The kernels of the exact methods."""
