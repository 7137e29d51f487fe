from django import template

from apps.protocols.editions import superseding

register = template.Library()

register.filter(superseding.last_year_governed)
