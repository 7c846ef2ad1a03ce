"""Text in several languages, the names of languages, and English sentences."""
