from celery import shared_task

from accounts.audit import chain
from accounts.repeated_posts import claims


@shared_task
def seal_audit_trail() -> None:
    chain.seal()


@shared_task
def forget_sent_forms() -> None:
    claims.forget_old()
