from celery import shared_task

from exchange import jobs
from exchange.exports import requests
from exchange.imports import clearing, uploads
from exchange.models import Import


@shared_task
def sweep() -> None:
    for pk in jobs.mark_due():
        run_job.delay(pk)
    for pk in clearing.sweep():
        run_clearing.delay(pk)
    jobs.expire()


@shared_task
def run_job(pk: int) -> None:
    jobs.run(pk, uploads.work if Import.objects.filter(pk=pk).exists() else requests.make)


@shared_task
def run_clearing(pk: int) -> None:
    clearing.clear(pk)
