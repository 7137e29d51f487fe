from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Sector(models.TextChoices):
    ALUMINIUM = "aluminium", _("Aluminum production")
    CEMENT = "cement", _("Cement production")
    LIME = "lime", _("Lime production")
    IRON_AND_STEEL = "iron_and_steel", _("Iron and steel production")
    REFINING = "refining", _("Petroleum refining")
    PULP_AND_PAPER = "pulp_and_paper", _("Pulp and paper")
    PETROCHEMICALS = "petrochemicals", _("Petrochemical manufacturing")
    HYDROGEN = "hydrogen", _("Hydrogen production")
    SODA_ASH = "soda_ash", _("Sodium carbonate production")
    ADIPIC_ACID = "adipic_acid", _("Adipic acid production")
    LEAD = "lead", _("Lead production")
    ZINC = "zinc", _("Zinc production")
    TITANIUM_DIOXIDE = "titanium_dioxide", _("Titanium dioxide production")
    ELECTRICITY_GENERATION = "electricity_generation", _("Electricity generation")
    ELECTRICITY_TRADE = "electricity_trade", _("Electricity imports and exports")
    GAS_NETWORK = "gas_network", _("Natural gas transmission and distribution")
    OIL_AND_GAS = "oil_and_gas", _("Oil and gas exploration and production")
    FUEL_DISTRIBUTION = "fuel_distribution", _("Fuel distribution")
    LANDFILL = "landfill", _("Landfill")
    MINING = "mining", _("Mining, iron ore pellets and ilmenite")
    FERROALLOYS = "ferroalloys", _("Ferroalloy production")
    NICKEL_AND_COPPER = "nickel_and_copper", _("Nickel and copper production")
    GLASS = "glass", _("Glass production")
    NITRIC_ACID = "nitric_acid", _("Nitric acid production")
    ELECTRICITY_NETWORK = "electricity_network", _("Electricity transmission and distribution")
    OTHER = "other", _("Other sector")


class Region(models.TextChoices):
    """Québec's administrative regions, by their official numbers."""

    BAS_SAINT_LAURENT = "01", "Bas-Saint-Laurent"
    SAGUENAY = "02", "Saguenay–Lac-Saint-Jean"
    CAPITALE_NATIONALE = "03", "Capitale-Nationale"
    MAURICIE = "04", "Mauricie"
    ESTRIE = "05", "Estrie"
    MONTREAL = "06", "Montréal"
    OUTAOUAIS = "07", "Outaouais"
    ABITIBI = "08", "Abitibi-Témiscamingue"
    COTE_NORD = "09", "Côte-Nord"
    NORD_DU_QUEBEC = "10", "Nord-du-Québec"
    GASPESIE = "11", "Gaspésie–Îles-de-la-Madeleine"
    CHAUDIERE_APPALACHES = "12", "Chaudière-Appalaches"
    LAVAL = "13", "Laval"
    LANAUDIERE = "14", "Lanaudière"
    LAURENTIDES = "15", "Laurentides"
    MONTEREGIE = "16", "Montérégie"
    CENTRE_DU_QUEBEC = "17", "Centre-du-Québec"
    OUTSIDE = "outside", _("Outside Québec")


class Status(models.TextChoices):
    """Where a request to the ministry stands."""

    PENDING = "pending", pgettext_lazy("request to the ministry", "Awaiting approval")
    APPROVED = "approved", pgettext_lazy("request to the ministry", "Approved")
    REFUSED = "refused", pgettext_lazy("request to the ministry", "Refused")
    WITHDRAWN = "withdrawn", pgettext_lazy("request to the ministry", "Withdrawn")
