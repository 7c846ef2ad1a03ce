"""Converting other systems' forms. What cannot be converted is listed, and never guessed."""
