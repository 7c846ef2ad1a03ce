"""A study's stored records, read as a dataset."""
