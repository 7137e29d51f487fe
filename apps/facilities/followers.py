from collections import Counter
from uuid import UUID

from apps.common.folding import fold
from apps.facilities.models import Establishment, Tenure
from apps.support.accounts.limits import lists_establishments
from apps.support.accounts.models import Organization


@lists_establishments
def present_and_former(organization: Organization) -> dict[UUID, str]:
    """A former one goes by the name that it had, and still has years to file or correct."""
    present = Establishment.objects.filter(operator=organization.pk).values_list("pk", "name", "city")
    former = Tenure.objects.filter(operator=organization.pk).values_list("establishment", "name", "city")
    places = {key: (name, city) for key, name, city in [*former, *present]}
    bearers = Counter(name for name, _city in places.values())
    names = {key: f"{name} ({city})" if bearers[name] > 1 and city else name for key, (name, city) in places.items()}
    return dict(sorted(names.items(), key=lambda item: fold(item[1])))
