"""SOR/2012-167, Part 3: the CO₂ of a coal-fired unit. A source's `category` is its part in sections 21 and 22."""

from apps.protocols.engine import Protocol, Text

FEDERAL_COAL = "federal_coal"
COAL_UNITS = Protocol("2012-167", Text("Coal-fired units (federal)", "Groupes au charbon (fédéral)"), FEDERAL_COAL)
