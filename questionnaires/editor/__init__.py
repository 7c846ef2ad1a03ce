"""The questionnaire editor: drafts, their content, the forms and the pages."""
