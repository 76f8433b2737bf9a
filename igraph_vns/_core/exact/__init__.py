"""The kernels of the critical node problem."""
