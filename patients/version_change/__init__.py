"""Moving a study to another version of one of its instruments."""
