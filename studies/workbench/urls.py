from django.urls import path

from studies.workbench import acknowledging, editing, library, publishing

VERSION = "instruments/<code>/<int:number>"

urlpatterns = [
    path("instruments/", library.instrument_list, name="instruments"),
    path("instruments/<code>/", library.instrument_page, name="instrument"),
    path(f"{VERSION}/changes/", library.comparison, name="compare-versions"),
    path(f"{VERSION}/definition.yaml", library.definition, name="instrument-file"),
    path(f"{VERSION}/wording.csv", library.wording_sheet, name="wording-sheet"),
    path(f"{VERSION}/wording/", library.wording, name="wording"),
    path(f"{VERSION}/copy/", library.copy, name="copy-instrument"),
    path("drafts/new/", library.new_draft, name="new-draft"),
    path("drafts/<int:pk>/", editing.edit, name="draft"),
    path("drafts/<int:pk>/review/", publishing.review, name="review-draft"),
    path("studies/<code>/stand-ins/", acknowledging.acknowledge, name="stand-ins"),
]
