"""Nodes, the immutable interpolants, and the functions that build them."""
