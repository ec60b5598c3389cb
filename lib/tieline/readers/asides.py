"""The parts of a title or footnote that are about purities, uncertainties or the apparatus.

Their words would mislead: "mass fraction purity" gives no basis, and "trapped in ethanol" no solvent.
"""

import re

_CLAUSE = re.compile(r"; |(?:(?<=[a-z)]{2})|(?<=[%K]))\. (?=[A-Z])")
_PHRASE = re.compile(r"(?=, (?!\d)| \([a-z]| and | with (?!an? |the ))")
# An aside begins with the phrase that holds one of these.
_OTHER_MATTER = re.compile(
    r"purit|uncertaint|\bu_?[rc]?\(|deviation|aard|error|accura|precis|reproduc|calibrat|trap|wash|rins|bath"
    r"|prepar|recover|validat|verif|suppli|purchas|analy[sz]ed|analysis(?! of)"
    r"|(?<!data )collect(?!ed data)|\d ?% pure",
    re.I,
)
# Here it begins at the words themselves, so the opening of "dew points measured with a ..." still counts.
_METHOD = re.compile(
    r"\b(?:vapou?r|gas|liquid)[\w -]{0,25} (?:was|were|is|are) calculated|compared|calculated(?! values)"
    r"|(?:measured|determined|obtained|converted|derived) (?:with|by|using|from)(?! \d)|\bby \S+ analy",
    re.I,
)
# It lasts until the clause ends or returns to the table, as in "u(T) = 0.1 K, and y is a mass fraction".
_RETURN = re.compile(
    r"(?:,| and) (?:the |all )?(?:[xywp]\d?|pressures?|compositions?|values|solubilit\w+)"
    r" ?(?:(?:is|are|in) (?![\d±<])|\*|x ?10)|, in (?:mass|weight)",
    re.I,
)
_PASSING_PHRASE = re.compile(r"densit|\brho|ρ|^, not (?!absolute)", re.I)
_SAMPLE_OR_INSTRUMENT = re.compile(
    r"(?:mass|weight|mole) fractions? (?:of \S+ )?(?:(?:was|is|of|above|[>≥=]) ?)*0\.9\d+|\b99\.?\d* ?vol ?%"
    r"|\b(?:an?|the) (?:(?!is |are |in )[\w-]+ ){0,3}gau?ge\b(?! press| read| val| basis| scale)"
    r"|gau?ge transducer",
    re.I,
)


def is_aside(text: str) -> bool:
    return any(each.search(text) for each in (_OTHER_MATTER, _METHOD, _PASSING_PHRASE))


def without_asides(text: str) -> str:
    return _SAMPLE_OR_INSTRUMENT.sub(" ; ", "; ".join(filter(None, map(_of_clause, _CLAUSE.split(text)))))


def _of_clause(clause: str) -> str:
    kept, is_in_aside = "", False
    for phrase in _PHRASE.split(clause):
        opening, *method = _METHOD.split(phrase, maxsplit=1)
        is_in_aside = (is_in_aside and not _RETURN.match(phrase)) or bool(_OTHER_MATTER.search(opening))
        kept += "" if is_in_aside or _PASSING_PHRASE.search(opening) else opening
        is_in_aside |= bool(method)
    return kept
