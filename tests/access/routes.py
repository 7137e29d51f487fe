"""Every route of the site, and who it is for. A route that no line here names fails the test."""

from fnmatch import fnmatchcase

from django.urls import URLResolver, get_resolver

PUBLIC, SIGNED_IN = "public", "signed in"
FILER, MINISTRY, VERIFIER, FEDERAL = "filer", "ministry", "verifier", "federal"
REVIEWER = "independent reviewer"
# Both belong to the filer's operator. The second has every role, for an establishment that no route names.
READ_ONLY, LIMITED = "read-only member", "member limited to another establishment"
OF_THE_OPERATOR = ("facilities:operator", "accounts:members")
BODY = {VERIFIER, REVIEWER}
READERS = {FILER, MINISTRY, *BODY}


def named(namespace, names, *others):
    return [*(f"{namespace}:{name}" for name in names.split()), *others]


# The first line that matches holds. Public and signed-in pages must show an outsider none of the data.
AUDIENCES = [
    (
        [
            "healthz",
            "ui:*",
            "help:*",
            "privacy:notice",
            "reference:*",
            "review:register*",
            "review:check_seal",
            "accounts:invitation",
            "api:docs",
            "api:openapi",
        ],
        PUBLIC,
    ),
    (["account_*", "mfa_*", "socialaccount_*", "openid_connect_*"], PUBLIC),
    (
        named(
            "api:v1",
            "*edition* *method* get_declaration_schema calculate_file *register* list_establishment_entries api-root",
        ),
        PUBLIC,
    ),
    (named("accounts", "profile edit_profile") + named("api", "tokens new_token"), SIGNED_IN),
    (named("facilities", "operators register") + named("verification", "mandates register"), SIGNED_IN),
    (named("api:v1", "list_establishments list_declarations create_declaration"), SIGNED_IN),
    # Each of the two governments has its own list, which the test on regimes tells apart.
    (
        named(
            "review",
            "queue* recalculations",
            "declarations:submissions",
            "api:v1:list_cases",
            "editions:index",
            "editions:upload",
        ),
        {MINISTRY, FEDERAL},
    ),
    (named("privacy", "export close"), SIGNED_IN),
    (["privacy:*", "accounts:unlink_provider"], {MINISTRY}),
    (named("accounts", "members audit"), {FILER, MINISTRY}),
    (named("accounts", "replace_administrator people person reset_second_factor audit_all"), {MINISTRY}),
    (["operations:undelivered_mail"], {MINISTRY}),
    (["accounts:*", "api:revoke_token"], {FILER}),
    (named("facilities", "coverage record_change requests directory*"), {MINISTRY}),
    (
        named("facilities", "operator edit_operator establishment change", "api:v1:get_establishment"),
        {FILER, MINISTRY},
    ),
    (named("declarations", "close reopen closure"), {FILER, MINISTRY}),
    (["facilities:*", "signature_requests:*"], {FILER}),
    (["standing:*"], SIGNED_IN),
    (
        named("declarations", "declaration history version* receipt pdf declaration_file", "exchange:version_workbook"),
        READERS,
    ),
    (["api:v1:list_standings"], {FILER, MINISTRY}),
    (named("api:v1", "list_verified_emissions list_inventory list_late get_year_figures", "lists:*"), {MINISTRY}),
    (named("api:v1", "get_declaration *version*"), READERS),
    (["draft_pdf:*"], {FILER}),
    (["declarations:*", "plant:*", "imports:*", "exchange:*", "api:v1:*draft*", "api:v1:*source*"], {FILER}),
    (named("verification", "of_declaration offer hand_over confirm withdraw transmit"), {FILER}),
    (named("verification", "request attachment"), {FILER, *BODY}),
    (named("verification", "report pdf report_file iso_report"), READERS),
    (named("verification", "bodies withdraw_approval"), {MINISTRY}),
    (named("verification", "body accreditation certificate"), {*BODY, MINISTRY}),
    (named("verification", "edit_body"), {VERIFIER, MINISTRY}),
    (named("verification", "team accept decline designate resign add_accreditation"), {VERIFIER}),
    # What the reviewer may not change in the working file is in tests/verification/test_pages.py.
    (["verification:*"], BODY),
    (named("review", "question attachment"), {FILER, MINISTRY}),
    (["review:*", "editions:*", "contaminants:*"], {MINISTRY}),
    (named("coal_units", "desk decide"), {FEDERAL}),
    (named("coal_units", "unit filing download signed_file"), {FILER, FEDERAL}),
    (["coal_units:*"], {FILER}),
    (["operations:metrics"], set()),
]


def audience_of(route):
    return next(
        audience for patterns, audience in AUDIENCES if any(fnmatchcase(route, pattern) for pattern in patterns)
    )


def all_routes(patterns=None, namespace="", parameters=()):
    """Each named route with the names of its parameters."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        names = (*parameters, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from all_routes(
                entry.url_patterns, namespace + (f"{entry.namespace}:" if entry.namespace else ""), names
            )
        elif entry.name:
            yield namespace + entry.name, names
