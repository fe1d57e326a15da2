"""The server's settings, and the addresses that others can reach it at."""

import ipaddress
import socket
from dataclasses import dataclass, field
from urllib.parse import urlsplit

import psutil

from dashboard.plans import KeyKind, Plan, Store

LOOPBACK_NAMES = ("127.0.0.1", "localhost", "::1")
EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}
PREFIXES = {
    KeyKind.ANSWER: "/answer/",
    KeyKind.PERSON: "/me/",
    KeyKind.WALL: "/wall/",
    KeyKind.FEED: "/feed/",
}
_VIRTUAL_INTERFACES = ("docker", "br-", "veth", "virbr", "vmnet", "vboxnet", "tun", "utun")


@dataclass(frozen=True)
class Site:
    """`host` and `port` are listened on. `public_url` is a proxy's or a name's address for them."""

    store: Store = field(default_factory=Store)
    host: str = "127.0.0.1"
    port: int = 8501
    public_url: str | None = None
    password: str | None = field(default=None, repr=False)

    @property
    def is_local(self) -> bool:
        return is_loopback(self.host)

    def knows(self, name: str) -> bool:
        """Whether this host name is ours. A stranger's may have been pointed here by its owner."""
        own = {*LOOPBACK_NAMES, self.host.lower(), host_name(self.public_url or "")} - {""}
        if self.is_local:
            return name in own
        computer = socket.gethostname().lower()
        return name in {*own, computer, f"{computer}.local"} or _address(name) is not None

    def base_of_links(self, page_url: str | None) -> str:
        """Where links should point, for an organiser whose browser is at `page_url`."""
        if self.public_url:
            return self.public_url
        page, name = urlsplit(page_url or ""), host_name(page_url or "")
        if name and (self.is_local or (self.knows(name) and not is_loopback(name))):
            return f"{page.scheme}://{page.netloc}"
        own = _network_address() if self.host in EVERY_INTERFACE else self.host
        return url_of(own or EVERY_INTERFACE[self.host], self.port)


_current = Site()


def current_site() -> Site:
    """The one being served. Before any is, plans are kept in memory."""
    return _current


def use_site(site: Site) -> None:
    global _current
    _current = site


def link_path(kind: KeyKind, key: str) -> str:
    return PREFIXES[kind] + key + (".ics" if kind is KeyKind.FEED else "")


def organiser_path(plan: Plan) -> str:
    return f"/{plan.problem}?plan={plan.key}"


def url_of(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def host_name(url: str) -> str:
    try:
        return (urlsplit(url).hostname or "").rstrip(".")
    except ValueError:
        return ""


def is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name == "localhost"


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def _network_address() -> str | None:
    """This computer's address on its network, from the list of its interfaces."""
    states = psutil.net_if_stats()
    found = [
        (name.startswith(_VIRTUAL_INTERFACES), each.address)
        for name, addresses in psutil.net_if_addrs().items()
        if name in states and states[name].isup
        for each in addresses
        if each.family == socket.AF_INET and not each.address.startswith(("127.", "169.254."))
    ]
    return min(found, key=lambda each: each[0])[1] if found else None
