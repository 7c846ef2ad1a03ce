"""Short forms: the evidence for each item, what a choice of them keeps, and its draft."""
