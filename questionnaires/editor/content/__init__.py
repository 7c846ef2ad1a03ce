"""The content of a draft, which may have mistakes: its shape, texts, faults and merging."""
