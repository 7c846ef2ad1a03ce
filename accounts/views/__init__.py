"""Signing in, one's own account, and an administrator's pages."""
