from django.urls import URLPattern, URLResolver, include, path, register_converter

from apps.declarations.views import (
    changes,
    closures,
    documents,
    methods,
    overview,
    parts,
    signing,
    sources,
    starting,
    versions,
)


class Sha256Converter:
    regex = "[0-9a-f]{64}"
    to_python = to_url = staticmethod(str)


register_converter(Sha256Converter, "sha256")

app_name = "declarations"

of_a_source = [
    path("", sources.source_page, name="source"),
    path("edit/", sources.edit_source, name="edit_source"),
    path("method/", methods.change_method, name="change_method"),
    path("duplicate/", methods.duplicate_source, name="duplicate_source"),
    path("changes/", changes.change_list, name="source_changes"),
    path("accept/", sources.accept_proposal, name="accept_proposal"),
    path("remove/", sources.remove_source, name="remove_source"),
]
of_a_declaration: list[URLPattern | URLResolver] = [
    path("", overview.declaration_page, name="declaration"),
    path("history/", overview.history_page, name="history"),
    path("changes/", changes.change_list, name="changes"),
    path("changes/<int:change_number>/undo/", changes.restore, name="restore"),
    path("changes/<int:change_number>/undo-all/", changes.restore, {"whole": True}, "restore_draft"),
    path("sources/", sources.source_list, name="sources"),
    path("sources/add/", methods.add_source, name="add_source"),
    path("sources/<uuid:source_id>/", include(of_a_source)),
    path("details/", parts.sections, name="sections"),
    path("reference-units/", parts.sections, {"route": "reference_units"}, "reference_units"),
    path("below-threshold/", parts.sections, {"route": "below_threshold"}, "below_threshold"),
    path("documents/", documents.document_list, name="documents"),
    path("documents/<uuid:document_id>/", documents.download_document, name="document"),
    path("documents/<uuid:document_id>/remove/", documents.remove_document, name="remove_document"),
    path("notes/", parts.notes, name="notes"),
    path("checks/", parts.findings, name="findings"),
    path("edition/", starting.elect, name="elect"),
    path("edition/seen/", starting.acknowledge_edition, name="acknowledge_edition"),
    path("sign/", signing.sign, name="sign"),
    path("sign/<slug:key>/", signing.signing_part, name="signing_part"),
    path("discard/", starting.discard, name="discard"),
    path("restart/", starting.restart, name="restart"),
    path("correct/", starting.correct, name="correct"),
    path("correction/", parts.correction, name="correction"),
]
of_a_version = [
    path("", versions.version_page, name="version"),
    path("receipt/", signing.receipt, name="receipt"),
    path("sources/<uuid:source_id>/", versions.version_source, name="version_source"),
    path("sealed.pdf", versions.sealed_pdf, name="pdf"),
    path("declaration.json", versions.declaration_file, name="declaration_file"),
    path("files/<sha256:sha256>/", versions.version_file, name="version_file"),
]
urlpatterns = [
    path("establishments/<uuid:establishment_id>/declare/<slug:regime>/", starting.start, name="start"),
    path("establishments/<uuid:establishment_id>/close/", closures.close, name="close"),
    path("establishments/<uuid:establishment_id>/reopen/", closures.reopen, name="reopen"),
    path("closures/<uuid:closure_id>/", closures.closure_page, name="closure"),
    path("declarations/<uuid:declaration_id>/", include(of_a_declaration)),
    path("versions/<uuid:version_id>/", include(of_a_version)),
    path("submissions/", versions.submission_list, name="submissions"),
]
