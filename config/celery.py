"""The Celery app. The database says what needs doing; the broker only wakes the workers.

There are two queues, each with its own worker, so that scores never wait behind reports.
"""

import os

from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

SWEEPS = {
    "accounts.tasks.forget_sent_forms": 60,
    "accounts.tasks.seal_audit_trail": 2,
    "analytics.tasks.queue_stale_results": 2,
    "analytics.tasks.age_results": 3600,
    "config.tasks.call_report_workers": 10,
    "exchange.tasks.sweep": 10,
    "patients.tasks.rescore_stale": 15,
    "patients.tasks.send_mail": 5,
    "patients.tasks.write_reminders": 60,
    "patients.tasks.close_windows": 300,
}
"""Seconds between the runs of each periodic task."""
LEAST_PATIENCE = 60
"""A message that no worker took is dropped, but not so soon that a backlog starves its sweep."""

ON_FILES = settings.CELERY_BROKER_URL.startswith("filesystem:")


def _transport_options() -> dict[str, object]:
    if not ON_FILES:
        return {"socket_connect_timeout": 1, "socket_timeout": 5, "max_retries": 0}
    queue = settings.HOME / "queue"
    return {
        "data_folder_in": str(queue),
        "data_folder_out": str(queue),
        "control_folder": str(settings.HOME / "queue-control"),
        "polling_interval": 0.1,
    }


app = Celery("candor")
app.conf.update(
    broker_url=settings.CELERY_BROKER_URL,
    broker_transport="config.filequeue:Transport" if ON_FILES else None,
    broker_transport_options=_transport_options(),
    broker_connection_max_retries=None,
    broker_channel_error_retry=True,
    result_expires=None,
    # Said outright, or each lost connection brings a paragraph about the default.
    worker_cancel_long_running_tasks_on_connection_loss=True,
    task_default_queue="quick",
    task_routes={
        "analytics.tasks.compute_results": {"queue": "reports"},
        "config.tasks.call_report_workers": {"queue": "reports"},
        "exchange.tasks.run_*": {"queue": "reports"},
    },
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    beat_scheduler="config.scheduler:Scheduler",
    beat_schedule={
        task: {
            "task": task,
            "schedule": min(every, settings.LONGEST_SWEEP_SECONDS),
            "options": {"expires": max(every, LEAST_PATIENCE)},
        }
        for task, every in SWEEPS.items()
    },
)
app.set_default()
app.autodiscover_tasks()
