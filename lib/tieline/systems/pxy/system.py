"""P-x-y diagrams from tabulated parameters."""

from tieline.systems.pxy.settings import PxySettings
from tieline.systems.system import System


class Pxy(System[PxySettings]):
    """Its one stage holds the diagram of each model, under the place of the pair in the settings."""
