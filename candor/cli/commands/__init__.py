"""One module for each `candor` command, which it offers as `command`.

A module imports the heavy libraries inside its command, so that `candor --help` pays for none.
"""
