"""The patient with a device: pairing it, sittings, and the answers that come back."""
