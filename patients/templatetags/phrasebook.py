"""Words that the page's script can swap for another language's."""

import json
from typing import Any

from django import template
from django.utils.html import format_html

from questionnaires.kinds import as_code

register = template.Library()


@register.simple_tag(takes_context=True)
def say(context: template.Context, key: str, **values: Any) -> str:
    book = context["book"]
    values = {name: as_code(value) for name, value in values.items()}
    return format_html(
        '<span data-say="{}"{} lang="{}" dir="ltr">{}</span>',
        key,
        format_html(' data-values="{}"', json.dumps(values)) if values else "",
        book.phrases_language,
        book.phrases[key].format(**values),
    )


@register.simple_tag(takes_context=True)
def wording(context: template.Context, key: str) -> str:
    return format_html('<span data-wording="{}">{}</span>', key, context["book"].wording[key])
