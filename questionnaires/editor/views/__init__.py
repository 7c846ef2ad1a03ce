"""The pages of the questionnaire editor. `studies/urls.py` restricts them to authors."""
