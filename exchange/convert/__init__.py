"""Instruments from other systems. What cannot be carried over is listed, never guessed."""
