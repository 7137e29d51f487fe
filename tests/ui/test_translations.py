import polib

from apps.ui.management.commands import translations


def test_two_apps_may_not_translate_one_message_differently(monkeypatch):
    catalogues = {
        "first": [polib.POEntry(msgid="Received", msgstr="Réception")],
        "second": [polib.POEntry(msgid="Received", msgstr="Reçu")],
        "third": [polib.POEntry(msgid="Received", msgctxt="filing", msgstr="Reçue")],
    }
    monkeypatch.setattr(translations, "all_apps", lambda: list(catalogues))
    monkeypatch.setattr(translations, "existing", catalogues.get)
    assert translations.disagreements() == ['second: first translates it otherwise: "Received"']
