"""Backups: one file that holds an installation, and that restores to SQLite or PostgreSQL."""
