"""Answering at home: personal links, and the e-mails that carry them."""
