from celery import shared_task

from analytics import jobs


@shared_task
def queue_stale_results() -> None:
    for pk in jobs.mark_due():
        compute_results.delay(pk)


@shared_task
def age_results() -> None:
    jobs.age_results()


@shared_task
def compute_results(pk: int) -> None:
    jobs.compute(pk)
