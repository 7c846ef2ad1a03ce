"""What is asked: definitions, versions, wording and scoring."""
