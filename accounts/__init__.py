"""Staff sign-in and the audit trail."""
