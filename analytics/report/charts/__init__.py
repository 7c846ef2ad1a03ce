"""The figures of a report, drawn to be legible in grey."""
