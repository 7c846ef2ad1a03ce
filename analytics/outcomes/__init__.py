"""How the patients did: flow, completion, scores over time, and differences between groups."""
