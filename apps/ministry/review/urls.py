from django.urls import URLPattern, URLResolver, include, path

from apps.ministry.review.views import (
    campaign,
    cases,
    decisions,
    duplicates,
    history,
    publishing,
    questions,
    queue,
    recalculations,
    register,
)

app_name = "review"

of_a_case = [
    path("", cases.case_page, name="case"),
    path("assign/", cases.assign_case, name="assign"),
    path("compare/", cases.compare, name="compare"),
    path("ask/", questions.ask, name="ask"),
    path("send/", questions.send, name="send_questions"),
    path("accept/<uuid:version_id>/", decisions.accept, name="accept"),
    path("correction/<uuid:version_id>/", decisions.request_correction, name="request_correction"),
    path("void/<uuid:version_id>/", decisions.void, name="void"),
]
of_a_question = [
    path("", questions.question_page, name="question"),
    path("edit/", questions.rewrite, name="rewrite_question"),
    path("discard/", questions.discard, name="discard_question"),
    path("close/", questions.close, name="close_question"),
    path("attachments/<uuid:attachment_id>/", questions.attachment, name="attachment"),
]
of_the_desk: list[URLPattern | URLResolver] = [
    path("", queue.queue_page, name="queue"),
    path("queue.csv", queue.export_queue, {"extension": "csv"}, name="queue_csv"),
    path("queue.xlsx", queue.export_queue, {"extension": "xlsx"}, name="queue_xlsx"),
    path("files/<uuid:declaration_id>/", include(of_a_case)),
    path("recalculated/", recalculations.recalculations, name="recalculations"),
    path("campaign/", campaign.campaign_page, name="campaign"),
    path("establishments/<uuid:establishment_id>/excuse/<int:year>/", campaign.excuse, name="excuse"),
    path("establishments/<uuid:establishment_id>/record/", campaign.record_outside, name="record_outside"),
    path("history/", history.history_page, name="history"),
    path("history/<uuid:history_file_id>/", history.preview, name="history_preview"),
    path("history/duplicates/", duplicates.duplicates_page, name="duplicates"),
    path("history/duplicates/<uuid:establishment_id>/<uuid:other_id>/", duplicates.merge_page, name="merge"),
    path("publication/", publishing.publications, name="publications"),
    path("publication/<int:year>/", publishing.publish, name="publish"),
    path("publication/<int:year>/withdraw/", publishing.withdraw, name="withdraw"),
]
of_the_register = [
    path("", register.index, name="register"),
    path("totals/", register.totals, name="register_totals"),
    path("<int:year>.csv", register.export, name="register_csv"),
    path("establishments/<uuid:establishment_id>/", register.establishment, name="register_establishment"),
    path("seal/", register.check_seal, name="check_seal"),
]
urlpatterns = [
    path("review/", include(of_the_desk)),
    path("questions/<uuid:question_id>/", include(of_a_question)),
    path("register/", include(of_the_register)),
]
