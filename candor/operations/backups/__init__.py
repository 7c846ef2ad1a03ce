"""One file that holds an installation, and that either database can make and take."""
