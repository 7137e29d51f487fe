"""The product's pages, and one that is signed in, shows the layout and does nothing else."""

from django.urls import include, path
from django.views.generic import TemplateView

urlpatterns = [path("nothing/", TemplateView.as_view(template_name="base.html")), path("", include("config.urls"))]
