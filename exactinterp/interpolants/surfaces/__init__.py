"""Interpolation in two variables: grids, scattered nodes and triangles."""
