"""A part's height, from the name of its footprint. KiCad stores none."""

import re
from collections.abc import Sequence

_NUMBER = r"(\d+(?:[.p]\d+)?)"
# Names that hold the height, and the mm that each unit of it is.
_STATED = (
    (rf"_H{_NUMBER}mm", 1.0),  # CP_Radial_D8.0mm_H11.5mm
    (rf"\d(?:mm)?x{_NUMBER}(?:mm)?x{_NUMBER}mm", 1.0),  # QFN-48_7x7x0.55mm
    (rf"^CP?_Elec_{_NUMBER}x{_NUMBER}", 1.0),  # diameter and height
    (r"_EIA-\d{4}-(\d\d)", 0.1),  # CP_EIA-3216-18
    (r"^[A-Z]{3,8}\d[\dCPW]*(?:[X_]\d+)*?X(\d{2,4})(?:-\d+)*[NLM](?:-|$)", 0.01),  # IPC-7351: SOP50P490X110-10N
)
# Usual seated heights in mm, as the packages' JEDEC and EIA outlines and makers' data sheets give them.
_USUAL = (
    (r"^R_.*(01005|0201|0402)", 0.35),
    (r"^R_.*(0603|0805|1206|1210|1218|1812|2010|2512)|WSL", 0.55),
    (r"^LED_.*Metric|^LED_\d{4}", 0.8),
    (r"(?<!\d)(01005|0201)(?!\d)", 0.3),
    (r"(?<!\d)0402(?!\d)", 0.5),
    (r"(?<!\d)0603(?!\d)", 0.8),
    (r"(?<!\d)0805(?!\d)", 1.25),
    (r"(?<!\d)1206(?!\d)", 1.6),
    (r"(?<!\d)(1210|1812|2220)(?!\d)", 2.2),
    (r"TO-?2(20|47|62|64).*Vertical", 19.0),
    (r"TO-?2(20|47|62|63|64|68)|D2PAK|DDPAK", 4.5),
    (r"TO-?252|DPAK|HSOF|TOLL", 2.3),
    (r"TO-?92", 5.0),
    (r"SOT-?223", 1.7),
    (r"SOT-?89", 1.5),
    (r"SOD-?(5|9)23|SOT-?(5[2-8]3|723)", 0.6),
    (r"SOT-?(23|3[2-6]3)|SC-?70|SOD-?\d|TO-?277|LFPAK|SOT-?669", 1.1),
    (r"(^|[_-])SM[ABC]([_-]|$)(?!.*(Vertical|Horizontal|Edge))|DO-?214|MELF", 2.3),
    (r"WLCSP|DSBGA|U(F)?[QD]F(P)?N|X2SON|USON", 0.55),
    (r"[QD]F(P)?N|SON|PowerPAK|LGA|LFCSP|MLF", 0.9),
    (r"TSSOP|MSOP|VSSOP|TSOP|TQFP", 1.1),
    (r"PQFP|MQFP|PLCC", 3.4),
    (r"QFP|BGA", 1.5),
    (r"SOIC-?\d+W", 2.5),
    (r"SOIC|SOP|(^|[_-])SO-?\d", 1.6),
    (r"DIP-?\d", 4.0),
    (r"^(Crystal|Oscillator)_SMD", 1.0),
    (r"^Pin(Header|Socket).*Horizontal", 2.5),
    (r"^Pin(Header|Socket).*P1\.(00|27)mm", 4.0),
    (r"^Pin(Header|Socket).*P2\.00mm", 6.0),
    (r"^Pin(Header|Socket)|IDC|Shrouded", 8.5),
    (r"^USB_(C|Micro|Mini)", 3.3),
    (r"JST_(S|B)M\d|JST_[SG]H|-ZR-", 4.0),
    (r"JST", 6.0),
    (r"^(TerminalBlock|BarrelJack)", 11.0),
    (r"^RJ45", 13.5),
)
_TALLEST = 100.0  # mm


def height_of(names: Sequence[str], through_hole: bool) -> tuple[float, str]:
    """The height in mm for a footprint and its 3-D models, and the words that say where it is from.

    >>> [height_of([name], False)[0] for name in ("CP_Elec_8x10.5", "SOP50P490X110-10N", "SOT-223-3_TabPin2")]
    [10.5, 1.1, 1.7]
    """
    for name in names:
        for pattern, unit in _STATED:
            if found := re.search(pattern, name, re.IGNORECASE):
                height = round(float(found.groups()[-1].lower().replace("p", ".")) * unit, 6)
                if 0 < height < _TALLEST:
                    return height, "the height is read from the footprint's name"
    for name in names:
        for pattern, height in _USUAL:
            if re.search(pattern, name, re.IGNORECASE):
                return height, "the height is taken from a table of usual packages"
    height = 8.0 if through_hole else 2.0
    return height, f"the package is unknown, and its height is taken as {height:g} mm"
