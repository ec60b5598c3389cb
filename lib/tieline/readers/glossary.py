"""Other wordings, and other languages, for the few things that change the meaning of a table's numbers.

Each is put into the English words that the readers know. The translations are the project's own.
"""

import re

_OF = r"(?:en|in|em|de|di|di la|de la) "
_TO, _SPLIT = r" ?(?:→|->) ?", r"(?:l ?\+? ?v|v ?\+? ?l)"  # a transition, as in "L+V → L"
_WORDINGS = {
    "mass %": (
        r"(?:gew|ma|massen?|gewichts|масс?|вес)\.?-? ?(?:%|prozent|procent)",
        rf"% ?(?:{_OF})?(?:massique|pond[ée]ral|poids|masse|peso|mass?a|масс?)\w*\.?",
        r"(?:mass|weight) percentages?|(?:[质質]量|重量)(?:百分[数比]|%)",
    ),
    "mol %": (
        r"% ?(?:molaires?|molare|(?:en|in|em) mol\w*|мол\w*\.?)|мол\.? ?%|molprozent",
        r"mol(?:e|ar) percentages?|摩尔百分[数比]|モル%",
    ),
    "mass fraction": (
        r"(?:massen?|gewichts)-?(?:anteil|br[uü]ch)\w*|(?:massa|gewichts)fracties?",
        rf"fra(?:ctions?|cci[oó]n(?:es)?|[cç](?:[aã]o|[oõ]es)|zion[ei]) (?:{_OF})?"
        r"(?:massique|m[aá]ss?ic[ah]|pond[eé]ral|poids|masse|mass?a|peso)\w*",
        r"(?:массов|весов)\w+ дол\w+|масс?\. ?дол\w+|u[lł]am\w+ (?:masow|wagow)\w+|(?:kütle|ağırlık) kes\w+",
        r"[质質]量分[数率數]|重量分率|질량 ?분율|کسر (?:جرمی|وزنی)",
        r"(?:mass|weight)-based|gravimetric basis|masse/masse|дол\w+ по массе",
    ),
    "mole fraction": (r"moles? of solute per mole of (?:the )?(?:mixture|solution)",),
    "percentages": (r"prozent|pourcent\w*|porcentaje\w*|porcentage\w+|percentual[ei]|процент\w*|百分[数比]",),
    "ppm": (r"parts per million",),
    "dew point": (
        r"tau(?:punkt|linie|kurve|druck)\w*|dauwpunt\w*|(?:de|di) (?:ros[ée]e|roc[ií]o|orvalho|rugiada)",
        r"(?:точк\w+|кривая|давление) росы|punkt\w* rosy|çiy nokta\w+|露[点點]|이슬점|نقطه شبنم",
        r"condensation (?:points?|curves?|pressures?)|(?:onset of|retrograde) condensation|first drop",
        rf"v{_TO}{_SPLIT}|{_SPLIT}{_TO}v",
    ),
    "bubble point": (
        rf"l{_TO}{_SPLIT}|{_SPLIT}{_TO}l",
        r"(?:siede(?:punkte|linie|kurve|druck)|blasenpunkt)\w*|(?:de|di) (?:bulle|burbuja|bolha|bolla)",
        r"(?:точки|кривая|начал\w+) кипения|kabarcık nokta\w+|泡[点點]|기포점|نقطه حباب"
        r"|boiling (?:points|curves?)",
    ),
    "vapour phase": (
        r"(?:dampf|gas|damp)(?:ph|f)ase|des dampfes|(?:ph|f)ase (?:de )?(?:vapeur|vapore?|gazeuse|gas+e?osa)",
        r"(?:паров|газов)\w+ фаз\w+|[气氣気]相|기상|فاز (?:بخار|گاز)",
        r"(?:light(?:er)?|upper|top) phase|(?:vapou?r|gas)[ -]side|saturated vapou?r(?! press)",
    ),
    "liquid phase": (
        r"flüssig(?:e )?phase|vloeistoffase|(?:ph|f)ase l[ií]quid[ea]|жидк\w+ фаз\w+|液相|액상|فاز مایع",
        r"(?:heavy|heavier|lower|bottom) phase|liquid[ -]side|saturated liquid",
    ),
    "liquid-liquid": (r"flüssig-flüssig|l[ií]quid[eo]-l[ií]quid[eo]|жидкость-жидкость|液液",),
    "overpressure": (
        r"(?:ü|ue)berdr[uü]ck\w*|overdruk|nadciśnieni\w+|избыточн\w+ давлени\w+|表[压壓]|ゲージ圧"
        r"|게이지 ?압력?",
        r"press?(?:ions?|i[oó]n(?:es|e|i)?|[aã]o|[oõ]es) (?:relativ|manom[eé]tri[cq]|effective)\w+",
        r"(?:above|over) (?:the )?(?:ambient|atmospher\w+|barometric)(?! temp)",
    ),
    "pressure": (r"druck|drücke|pressions?|presi[oó]n(?:es)?|pressão|pression[ei]|давлени[ея]|压力|圧力",),
    "cosolvent": (
        r"[ck]o-?(?:solvant|solvente|solvens|lösemittel)\w*|schleppmittel|сорастворител\w+",
        r"夹带剂|[共助]溶[剂媒]",
    ),
    "component": (r"komponente?|stoff|compos(?:ant|é)|componente|компонент|组分|成分|comp\.",),
    "component 1": (r"(?:first|1st) component",),
    "component 2": (r"(?:second|2nd) component",),
    "calculated values": (
        r"berechnete werte|valeurs calculées|valores calculados|расч[её]тн\w+ \w+|计算值|計算値",
    ),
}
# Chinese, Japanese and Korean put no spaces around a word.
_LETTER = r"[a-zà-ɏа-яё]"
_PATTERNS = {
    english: re.compile(rf"(?:(?<!{_LETTER})|(?!{_LETTER}))(?:{'|'.join(others)})(?!{_LETTER})", re.I)
    for english, others in _WORDINGS.items()
}


def in_known_words(text: str) -> str:
    for english, pattern in _PATTERNS.items():
        text = pattern.sub(f" {english} ", text)
    return " ".join(text.split()).replace("( ", "(").replace(" )", ")")
