from django.urls import path

from questionnaires.editor.views import editing, publishing, starting
from studies.authors import for_authors
from studies.editor import views as editor
from studies.views import audit, members, placeholders, questionnaires, study

VERSION = "instruments/<code>/<int:number>"

urlpatterns = [
    path("instruments/", questionnaires.instrument_list, name="instruments"),
    path("instruments/<code>/", questionnaires.instrument_page, name="instrument"),
    path(f"{VERSION}/changes/", questionnaires.comparison, name="compare-versions"),
    path(f"{VERSION}/definition.yaml", questionnaires.definition, name="instrument-file"),
    path(f"{VERSION}/wording.csv", questionnaires.wording_sheet, name="wording-sheet"),
    path(f"{VERSION}/wording/", for_authors(starting.wording), name="wording"),
    path(f"{VERSION}/copy/", for_authors(starting.copy), name="copy-instrument"),
    path("drafts/new/", for_authors(starting.new_draft), name="new-draft"),
    path("drafts/<int:pk>/", for_authors(editing.edit), name="draft"),
    path("drafts/<int:pk>/review/", for_authors(publishing.review), name="review-draft"),
    path("studies/", study.study_list, name="studies"),
    path("new-study/", editor.new_study, name="new-study"),
    path("new-study/draft/", editor.draft_study, name="draft-study"),
    path("studies/<code>/stand-ins/", placeholders.acknowledge, name="stand-ins"),
    path("studies/<code>/protocol/", study.protocol_page, name="protocol"),
    path("studies/<code>/protocol.yaml", study.protocol_file, name="protocol-file"),
    path("studies/<code>/members/", members.member_list, name="members"),
    path("studies/<code>/members/<int:pk>/remove/", members.remove_member, name="remove-member"),
    path("studies/<code>/members/<int:pk>/export/", members.allow_export, name="allow-export"),
    path("studies/<code>/audit/", audit.browse, name="audit"),
    path("studies/<code>/audit.csv", audit.export, name="audit-file"),
]
