from django.apps import AppConfig
from django.db.models.signals import post_migrate


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        from accounts.audit import triggers

        # Not in a migration, since SQLite drops a table's triggers whenever one alters it.
        post_migrate.connect(triggers.install, sender=self)
