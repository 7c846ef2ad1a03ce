from django.urls import include, path

from studies import trail, views
from studies.editor import views as editor

urlpatterns = [
    path("", include("studies.workbench.urls")),
    path("studies/", views.study_list, name="studies"),
    path("new-study/", editor.new_study, name="new-study"),
    path("new-study/draft/", editor.draft_study, name="draft-study"),
    path("studies/<code>/protocol/", views.protocol_page, name="protocol"),
    path("studies/<code>/protocol.yaml", views.protocol_file, name="protocol-file"),
    path("studies/<code>/members/", views.member_list, name="members"),
    path("studies/<code>/members/<int:pk>/remove/", views.remove_member, name="remove-member"),
    path("studies/<code>/audit/", trail.browse, name="audit"),
    path("studies/<code>/audit.csv", trail.export, name="audit-file"),
    path("studies/<code>/members/<int:pk>/export/", views.allow_export, name="allow-export"),
]
