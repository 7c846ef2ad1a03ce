from celery import shared_task

from analytics import jobs

MOST_WOKEN = 8
PATIENCE = 4
"""Seconds until a wake-up that no worker was free for is dropped, so that none pile up."""


@shared_task
def queue_stale_results() -> None:
    for _ in jobs.due()[:MOST_WOKEN]:
        compute_results.apply_async(expires=PATIENCE)


@shared_task
def age_results() -> None:
    jobs.age_results()


@shared_task
def compute_results() -> None:
    """One job at a time, so that an import or export waits for no more than that."""
    any(map(jobs.compute, jobs.due()))
