import os

from django.core.wsgi import get_wsgi_application

from config.start import refuse_unless_safe

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings.production")

application = get_wsgi_application()
refuse_unless_safe()
