"""What a number means in a cell, by the format in which it is shown."""

import operator
import re
from functools import cache
from typing import NamedTuple

from bucklemap import _core
from bucklemap._core import CellForm


class Cell(NamedTuple):
    form: CellForm
    text: str


#: Each match is a condition, some other code or padding, quoted text, escaped text, the places of
#: the digits, or any other character.
_PART = re.compile(
    r"\[(?P<sign>[<>=]+)(?P<bound>-?[\d.]+)]|\[[^]]*]|[_*].|\"(?P<quoted>[^\"]*)\"|\\(?P<escaped>.)"
    r"|(?P<digits>(?i:General)|@|[#0?.][#0?.,]*(?:[eE][+-][#0]+)?(?: *[#0?]*/[#?\d]+)?)"
    r"|(?P<other>.)"
)
_SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
#: These say nothing of a number's size.
_ORNAMENTS = " ()-+$€£¥\xa0"


class _Section(NamedTuple):
    """One of the parts of a format between its semicolons."""

    #: The condition that chooses the numbers which it is for, if it has one.
    condition: tuple[str, float] | None
    #: The text around the digits. There are two pieces if the digits are all in one place.
    texts: list[str]
    #: Each comma after the digits divides the number by a thousand.
    thousands: int


@cache
def _sections(number_format: str) -> list[_Section]:
    sections = [_Section(None, [""], 0)]
    for part in _PART.finditer(number_format):
        last = sections[-1]
        if part["other"] == ";":
            sections.append(_Section(None, [""], 0))
        elif part["sign"] in _SIGNS:
            sections[-1] = last._replace(condition=(part["sign"], float(part["bound"])))
        elif digits := part["digits"]:
            last.texts.append("")
            sections[-1] = last._replace(thousands=len(digits) - len(digits.rstrip(",")))
        else:
            last.texts[-1] += part["quoted"] or part["escaped"] or part["other"] or ""
    return sections


def _section_for(value: float, sections: list[_Section]) -> _Section:
    """Without conditions, they are for positive numbers, negative ones and zero, in that order."""
    if not any(each.condition for each in sections):
        place = 1 if value < 0 else 2 if value == 0 else 0
        return sections[place if place < len(sections) else 0]
    return next(
        (
            each
            for each in sections
            if not each.condition or _SIGNS[each.condition[0]](value, each.condition[1])
        ),
        _Section(None, [""], 0),
    )


def shown_number(value: float, number_format: str) -> Cell:
    """With all its digits. One that is shown as no plain amount becomes text that no key takes."""
    _, texts, thousands = _section_for(value, _sections(number_format))
    if value == 0 and len(texts) == 1:
        return Cell(CellForm.number, "0")
    if len(texts) != 2:
        return Cell(CellForm.text, f"{value} in the format {number_format}")
    scale = (100 if "%" in texts[1] else 1) / 1000**thousands
    number = str(value) if scale == 1 else f"{value * scale:.15g}"
    # A label such as "L =" or "Ø" comes first, and so may a unit.
    before, after = (text.strip(_ORNAMENTS) for text in texts)
    unit = after or (before if len(before) > 1 and _core.printed_unit(before) else "")
    return Cell(CellForm.amount, f"{number} {unit}") if unit else Cell(CellForm.number, number)
