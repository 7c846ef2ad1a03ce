"""Candor's own `{% csrf_token %}`, which takes the place of Django's in every template."""

import re

from django import template
from django.utils.html import format_html

from candor_base.tokens import long_token

register = template.Library()

KEY = "form-key"
"""The name of the hidden field."""


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    """Write Django's token and a new key, so that no form can have one without the other."""
    if not (token := context.get("csrf_token")):
        return ""
    return format_html(
        '<input type="hidden" name="csrfmiddlewaretoken" value="{}">'
        '<input type="hidden" name="{}" value="{}">',
        token,
        KEY,
        long_token(),
    )


def with_new_keys(page: bytes) -> bytes:
    """Renew the keys of a page that is shown a second time, whose forms may have been used."""
    field = f'<input type="hidden" name="{KEY}" value="'.encode()
    return re.sub(re.escape(field) + rb"[\w-]+", lambda _: field + long_token().encode(), page)
