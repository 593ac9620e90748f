"""Typed text to expressions, exact values, balls and Taylor models."""
