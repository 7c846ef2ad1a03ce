from django import template

from candor_base.text.languages import direction
from questionnaires import versions
from questionnaires.models import InstrumentVersion

register = template.Library()
register.filter("direction", direction)


@register.filter
def newest(code: str) -> InstrumentVersion:
    return versions.history(code)[-1]
