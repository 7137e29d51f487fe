from django.urls import path

from apps.signature_requests import views

DECLARATION = "declarations/<uuid:declaration_id>/"

app_name = "signature_requests"
urlpatterns = [
    path(f"{DECLARATION}send/", views.send, name="send"),
    path(f"{DECLARATION}send/withdraw/", views.withdraw, name="withdraw"),
    path(f"{DECLARATION}send-back/", views.send_back, name="send_back"),
]
