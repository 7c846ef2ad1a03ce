"""What every package needs: `Refusal`, text, jobs, and the base of both editors."""
