"""The operands of PTX instructions, as C++ over machine.hpp."""

import re

TYPES = {"pred": "bool", "f32": "float", "f64": "double"} | {
    f"{kind}{bits}": f"{'int' if kind == 's' else 'uint'}{bits}_t"
    for kind in "bus"
    for bits in (8, 16, 32, 64)
}
SPACES = {"const": "param"} | {word: word for word in ("param", "local", "global", "shared")}
LANE_MASKS = {"eq": "1u", "ge": "~0u", "gt": "~1u"}


def size(kind):
    return int(kind[1:]) // 8


def name(text):
    return re.sub(r"[%$.]", "_", text)


def bits(operand):
    if re.match(r"%(n?tid|n?ctaid|laneid)", operand):
        return f"thread.{name(operand[1:])}"
    if operand.startswith("%lanemask_"):
        return f"uint64_t({LANE_MASKS[operand[-2:]]}<<thread.laneid)"
    if operand.startswith("%"):
        return name(operand)
    if re.match(r"0[df][0-9A-F]{8}", operand):
        return f"0x{operand[2:]}ull"
    if re.match(r"-?\d", operand):
        return f"uint64_t({operand.rstrip('U')}{'ll' if operand[0] == '-' else 'ull'})"
    return f"uint64_t({name(operand)})"


def value(operand, kind):
    if operand[0] == "!":
        return f"!{value(operand[1:], kind)}"
    return f"as<{TYPES[kind]}>({bits(operand)})"


def registers(operand):
    return [register.strip() for register in operand.strip("{}").split(",")]


def space_of(modifiers):
    return next((SPACES[word] for word in modifiers if word in SPACES), "generic")


def address(modifiers, place, length, function):
    """Where the host has those bytes."""
    base, _, offset = place.strip("[]").partition("+")
    return f"in_{space_of(modifiers)}({bits(base)}+({offset or 0}),{length},{function})"
