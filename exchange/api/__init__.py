"""The REST API. It finds records and makes writes through the same functions as the pages."""
