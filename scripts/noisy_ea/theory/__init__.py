"""A formula for the runtime at large n, independent of both the simulators and the solvers."""
