"""What all background jobs share: waking a worker, and holding a job while it runs."""
