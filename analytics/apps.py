from django.apps import AppConfig


class Config(AppConfig):
    name = "analytics"

    def ready(self) -> None:
        """Have a new study's plan checked, which `studies` cannot do as it is the lower package."""
        from studies import creation

        creation.PLAN_CHECKS.add("analytics.planning.changing.check_first_plan")
