"""Changing the protocol of a study that may have patients."""
