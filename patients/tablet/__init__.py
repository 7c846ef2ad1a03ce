"""Patients' devices: pairing them, sittings, and receiving answers."""
