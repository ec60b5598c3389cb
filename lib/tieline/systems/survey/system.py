"""A survey: many binaries, fitted alike."""

from tieline.systems.survey.settings import SurveySettings
from tieline.systems.system import System


class Survey(System[SurveySettings]):
    """Its lenders are the binaries that did not fail."""
