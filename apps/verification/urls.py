from django.urls import URLPattern, URLResolver, include, path

from apps.verification.views import (
    bodies,
    emitter,
    mandates,
    papers,
    plan,
    recalculation,
    reports,
    requests,
    team,
    working,
)

app_name = "verification"

of_a_mandate = [
    path("", mandates.mandate_page, name="mandate"),
    path("accept/", mandates.accept, name="accept"),
    path("decline/", mandates.decline, name="decline"),
    path("verifier/", mandates.designate, name="designate"),
    path("resign/", mandates.resign, name="resign"),
    path("hand-over/", emitter.hand_over, name="hand_over"),
    path("confirm/", emitter.confirm, name="confirm"),
    path("withdraw/", emitter.withdraw, name="withdraw"),
    path("visits/add/", working.add_visit, name="add_visit"),
    path("visits/<uuid:visit_id>/remove/", working.remove_visit, name="remove_visit"),
    path("errors/add/", working.edit_error, name="add_error"),
    path("errors/<uuid:error_id>/", working.edit_error, name="edit_error"),
    path("errors/<uuid:error_id>/remove/", working.remove_error, name="remove_error"),
    path("earlier-errors/<uuid:error_id>/", working.follow_up, name="follow_up"),
    path("report/", working.draft, name="draft"),
    path("report/iso.pdf", working.draft_iso_report, name="draft_iso_report"),
    path("sign/", reports.sign, name="sign"),
    path("team/", team.form_team, name="team"),
    path("declare/", team.declare, name="declare"),
    path("review/", team.review, name="review"),
    path("review/ask/", team.ask_for_review, name="ask_for_review"),
    path("plan/tested/", plan.mark_tested, name="mark_tested"),
    path("sources/<uuid:source_id>/", plan.source_plan, name="source_plan"),
    path("sources/<uuid:source_id>/samples/<slug:table>.csv", plan.sample_file, name="sample"),
    path("sources/<uuid:source_id>/recalculate/", recalculation.recalculation, name="recalculate_source"),
    path("recalculate/", recalculation.recalculation, name="recalculate"),
    path("requests/add/", requests.ask, name="ask"),
    path("errors/<uuid:error_id>/ask/", requests.ask, name="ask_on_error"),
    path("papers/add/", papers.add_paper, name="add_paper"),
    path("papers/<uuid:paper_id>/file/", papers.paper_file, name="paper_file"),
    path("papers/<uuid:paper_id>/remove/", papers.remove_paper, name="remove_paper"),
    path("papers.zip", papers.archive, name="archive"),
]
of_a_request = [
    path("", requests.request_page, name="request"),
    path("close/", requests.close, name="close_request"),
    path("attachments/<uuid:attachment_id>/", requests.attachment, name="attachment"),
]
of_a_report = [
    path("", reports.report_page, name="report"),
    path("transmit/", reports.transmit, name="transmit"),
    path("sealed.pdf", reports.sealed_pdf, name="pdf"),
    path("report.json", reports.report_file, name="report_file"),
    path("iso.pdf", reports.iso_report, name="iso_report"),
]
of_bodies = [
    path("", bodies.body_list, name="bodies"),
    path("register/", bodies.register, name="register"),
    path("<uuid:body_id>/", bodies.body_page, name="body"),
    path("<uuid:body_id>/edit/", bodies.edit_body, name="edit_body"),
    path("<uuid:body_id>/accreditations/add/", bodies.add_accreditation, name="add_accreditation"),
    path("accreditations/<uuid:accreditation_id>/", bodies.accreditation_page, name="accreditation"),
    path("accreditations/<uuid:accreditation_id>/withdraw/", bodies.withdraw_approval, name="withdraw_approval"),
    path("accreditations/<uuid:accreditation_id>/certificate.pdf", bodies.certificate, name="certificate"),
]
urlpatterns: list[URLPattern | URLResolver] = [
    path("declarations/<uuid:declaration_id>/verification/", emitter.of_declaration, name="of_declaration"),
    path("declarations/<uuid:declaration_id>/verification/offer/", emitter.offer, name="offer"),
    path("mandates/", mandates.mandate_list, name="mandates"),
    path("mandates/<uuid:mandate_id>/", include(of_a_mandate)),
    path("verification-requests/<uuid:question_id>/", include(of_a_request)),
    path("verification-reports/<uuid:report_id>/", include(of_a_report)),
    path("verification-bodies/", include(of_bodies)),
]
