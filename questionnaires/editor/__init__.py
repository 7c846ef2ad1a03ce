"""The instrument editor's forms and tabs. Its pages are in studies/workbench/."""
