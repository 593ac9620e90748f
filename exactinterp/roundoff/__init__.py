"""Floating point against exact arithmetic."""
