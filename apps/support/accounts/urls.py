from django.urls import URLPattern, URLResolver, include, path
from django.views.generic import RedirectView

from apps.support.accounts.views import joining, members, profile, recovery, trail

organization_patterns = [
    path("members/", members.member_list, name="members"),
    path("members/<uuid:person_id>/roles/", members.change_roles, name="change_roles"),
    path("members/<uuid:person_id>/remove/", members.remove, name="remove_member"),
    path("invitations/new/", members.invite, name="invite"),
    path("invitations/<uuid:invitation_id>/resend/", members.resend, name="resend_invitation"),
    path("invitations/<uuid:invitation_id>/revoke/", members.revoke, name="revoke_invitation"),
    path("replace-administrator/", recovery.replace_administrator, name="replace_administrator"),
    path("audit/", trail.organization_trail, name="audit"),
]
own_patterns: list[URLPattern | URLResolver] = [
    path("account/", profile.profile, name="profile"),
    path("account/details/", profile.edit_profile, name="edit_profile"),
    path("organizations/<uuid:organization_id>/", include(organization_patterns)),
    path("invitations/<slug:token>/", joining.invitation, name="invitation"),
    path("people/", recovery.people, name="people"),
    path("people/<uuid:person_id>/", recovery.person_detail, name="person"),
    path("people/<uuid:person_id>/reset-second-factor/", recovery.reset_second_factor, name="reset_second_factor"),
    path("people/<uuid:person_id>/unlink-provider/", recovery.unlink_provider, name="unlink_provider"),
    path("audit/", trail.whole_trail, name="audit_all"),
]
urlpatterns = [
    path("", include((own_patterns, "accounts"))),
    # An account keeps the address that its invitations and signatures name, so allauth's page to change it is shadowed.
    path("account/email/", RedirectView.as_view(pattern_name="accounts:profile")),
    path("account/", include("allauth.urls")),
]
