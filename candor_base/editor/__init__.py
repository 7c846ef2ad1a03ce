"""What the editors of instruments and of protocols share: tabs, rows, forms and their faults."""
