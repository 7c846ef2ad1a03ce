"""Content validity: experts and patients rate the items of a draft."""
