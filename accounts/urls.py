from django.urls import path

from accounts.views import account, signing_in, staff

urlpatterns = [
    path("sign-in/", signing_in.SignIn.as_view(), name="sign-in"),
    path("sign-in/code/", signing_in.give_code, name="give-code"),
    path("sign-in/forgotten/", signing_in.forgotten, name="forgotten"),
    path("sign-out/", signing_in.sign_out, name="sign-out"),
    path("join/<token>/", signing_in.join, name="join"),
    path("account/", account.account, name="account"),
    path("account/presence/", account.presence, name="presence"),
    path("account/second-factor/", account.set_up_second_factor, name="set-up-second-factor"),
    path("account/tokens/", account.tokens, name="tokens"),
    path("account/tokens/<int:pk>/revoke/", account.revoke_token, name="revoke-token"),
    path("staff/", staff.staff_list, name="staff"),
    path("staff/<int:pk>/", staff.change_account, name="change-account"),
    path("staff/policy/", staff.set_policy, name="set-policy"),
    path("staff/audit/", staff.audit_trail, name="staff-audit"),
    path("staff/audit.csv", staff.audit_file, name="staff-audit-file"),
]
