from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection, transaction
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache


@transaction.non_atomic_requests
@login_not_required
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    """Ready means that a filing would be received, which takes the database but not the queue."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return HttpResponse("database unavailable\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")
