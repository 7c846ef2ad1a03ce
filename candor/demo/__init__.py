"""The demo: simulated studies, and a front page that needs no sign-in."""
