from celery import shared_task

from analytics import jobs

MOST_WOKEN = 8
EXPIRES_AFTER = 4
"""Seconds until a wake-up that no worker was free for is dropped, so that none pile up."""


@shared_task
def queue_stale_results() -> None:
    for _ in jobs.due()[:MOST_WOKEN]:
        compute_results.apply_async(expires=EXPIRES_AFTER)


@shared_task
def age_results() -> None:
    jobs.age_results()


@shared_task
def compute_results() -> None:
    """Compute one analysis only, so that an import or export never waits behind several."""
    any(map(jobs.compute, jobs.due()))
