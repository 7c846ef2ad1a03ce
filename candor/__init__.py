"""Candor's Python interface."""
