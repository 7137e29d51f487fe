import os

from django.core.wsgi import get_wsgi_application

from config.start import start_serving

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings.production")

application = get_wsgi_application()
start_serving("web")
