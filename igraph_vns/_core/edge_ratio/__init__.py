"""The kernels of edge-ratio clustering."""
