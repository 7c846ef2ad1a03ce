"""Reading the forms and lists on the staff's pages about patients."""

from django.urls import reverse


def tick(page):
    return {"sure": page.context["form"].confirmation.token}


def details_form(browser, patient):
    form = browser.get(reverse("edit-patient", args=[patient.pk])).context["form"]
    return {field.name: field.value() or "" for field in form}


def lists(reply):
    return {
        each["name"]: [
            (row[0] if isinstance(row, tuple) else row.patient).code for row in each["rows"]
        ]
        for each in reply.context["lists"]
        if each["rows"]
    }
