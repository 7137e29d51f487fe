"""`{% load findings %}`: see docs/method-forms.md."""

from django import template

from apps.support.method_forms.like_findings import merge_alike

register = template.Library()
register.filter("alike", lambda findings: merge_alike(findings))
