"""What the answers mean: psychometrics, charts and reports."""
