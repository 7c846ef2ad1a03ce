"""Apply to the links of release 0.1.0 the rule of `studies.members.may_hold_link`.

That release did not store who was shown a link, but its audit trail says who made each one.
"""

from typing import Any

from django.db import migrations


def withdraw_links(apps: Any, schema_editor: Any) -> None:
    Invitation = apps.get_model("accounts", "Invitation")
    AuditEntry = apps.get_model("accounts", "AuditEntry")
    for link in Invitation.objects.exclude(user=None):
        user = link.user
        made = AuditEntry.objects.filter(action="invitation made", subject=f"user {user.pk}")
        last = made.order_by("pk").last()
        link.shown_to = last and last.user
        link.save()
        is_invited = user.password.startswith("!")
        is_removed = is_invited and not user.is_administrator and not user.memberships.exists()
        if link.shown_to and (is_removed or not may_hold_link(link.shown_to, user)):
            link.delete()
            AuditEntry.objects.create(
                actor="Candor",
                action="invitation withdrawn",
                subject=f"user {user.pk}",
                reason="The invitee was removed, or has power that the person shown the link lacks.",
                details={"account": user.email},
            )
    # A restore migrates in one transaction, and PostgreSQL alters no table with checks pending.
    schema_editor.connection.check_constraints()


def may_hold_link(holder: Any, user: Any) -> bool:
    if not holder.is_active or holder.is_administrator:
        return bool(holder.is_active)
    managed = holder.memberships.filter(role="administrator", site=None).values("study")
    return not user.is_administrator and not user.memberships.exclude(study__in=managed).exists()


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_record_who_saw_links_and_why_mail_failed"),
        ("studies", "0001_initial"),
    ]

    operations = [migrations.RunPython(withdraw_links, migrations.RunPython.noop)]
