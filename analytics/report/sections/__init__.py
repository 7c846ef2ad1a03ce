"""One module for each section of the validation report, which it offers as `section`."""
