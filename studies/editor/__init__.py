"""The form editor of a protocol, for a new study and for an amendment."""
