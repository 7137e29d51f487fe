"""A limit on how often one visitor may ask for something, counted in the shared cache."""

from dataclasses import dataclass
from datetime import datetime
from ipaddress import ip_network

from allauth.account.adapter import get_adapter
from django.core.cache import cache
from django.http import HttpRequest
from django.utils.crypto import salted_hmac


@dataclass(frozen=True)
class RateLimit:
    """At most `most` requests in each window of `seconds`. Two that arrive at the same instant may count as one."""

    name: str
    most: int
    seconds: int

    def wait(self, who: str, now: datetime) -> int:
        """Count a request. Gives 0 if it may go ahead, or else the seconds until one may."""
        window, elapsed = divmod(int(now.timestamp()), self.seconds)
        key = f"rate:{self.name}:{window}:{salted_hmac(__name__, who).hexdigest()}"
        if (count := cache.get(key, 0)) >= self.most:
            return self.seconds - elapsed
        cache.set(key, count + 1, self.seconds)
        return 0


def visitor(request: HttpRequest) -> str:
    """The address as sign-in sees it, behind `QC_PROXY_COUNT` proxies. An IPv6 subscriber holds a whole /64."""
    address = get_adapter().get_client_ip(request)
    return str(ip_network(f"{address}/64", strict=False)) if ":" in address and "." not in address else address
