"""One PTX instruction as C++ over machine.hpp. An unknown one is an error."""

from cooperation import cooperating
from operands import TYPES, address, bits, name, registers, size, space_of, value

ORDERED = {
    "eq": "{0}=={1}",
    "ne": "({0}<{1}||{0}>{1})",
    "lt": "{0}<{1}",
    "le": "{0}<={1}",
    "gt": "{0}>{1}",
    "ge": "{0}>={1}",
    "num": "({0}=={0}&&{1}=={1})",
}
#: Each of these is true of NaN, and is the opposite of an ordered comparison.
UNORDERED = {
    "equ": "ne",
    "neu": "eq",
    "ltu": "ge",
    "leu": "gt",
    "gtu": "le",
    "geu": "lt",
    "nan": "num",
}
COMPARISONS = ORDERED | {name: f"!({ORDERED[other]})" for name, other in UNORDERED.items()}
COMPARISONS |= {"lo": ORDERED["lt"], "ls": ORDERED["le"], "hi": ORDERED["gt"], "hs": ORDERED["ge"]}
ROUNDINGS = {"rzi": "trunc", "rmi": "floor", "rpi": "ceil", "rni": "nearbyint"}
FORMS = {
    "mov": "{0}",
    "cvta": "{0}",
    "add": "{0}+{1}",
    "sub": "{0}-{1}",
    "mul": "{0}*{1}",
    "mad": "{0}*{1}+{2}",
    "div": "{0}/{1}",
    "rem": "{0}%{1}",
    "rcp": "1/{0}",
    "neg": "-{0}",
    "and": "{0}&{1}",
    "or": "{0}|{1}",
    "xor": "{0}^{1}",
    "fma": "__builtin_fma({0},{1},{2})",
    "sqrt": "__builtin_sqrt({0})",
    "abs": "std::abs({0})",
    "copysign": "std::copysign({1},{0})",
    "popc": "std::popcount({0})",
    "clz": "std::countl_zero({0})",
    "prmt": "permuted({0},{1},{2})",
}
#: Those with a modifier that changes their meaning, and that is not handled.
UNHANDLED = {"cc", "sat", "approx", "ftz", "rz", "rm", "rp"}
#: About how many double-precision instructions a division or a square root becomes.
SLOW = 9


def double_cost(opcode):
    operation, *modifiers = opcode.split(".")
    if "f64" not in modifiers[-1:] or operation in ("ld", "st", "mov", "selp", "neg", "abs"):
        return 0
    return SLOW if operation in ("div", "rcp", "sqrt") else 1


def _access(operation, modifiers, kind, operands, function):
    place, held = reversed(operands) if operation == "ld" else operands
    is_seen_by_others = operation == "st" and space_of(modifiers) not in ("param", "local")
    code = "before_store();" * is_seen_by_others
    code += f"char*at_={address(modifiers, place, len(registers(held)) * size(kind), function)};"
    for index, register in enumerate(registers(held)):
        at = f"at_+{index * size(kind)}"
        if operation == "st":
            code += f"put({at},{value(register, kind)});"
        elif register != "_":
            code += f"{name(register)}=to_bits(get<{TYPES[kind]}>({at}));"
    return f"{{{code}}}"


def _repack(kind, target, source):
    """A move between one register and several narrower ones."""
    pieces = registers(source if "{" in source else target)
    width = 8 * size(kind) // len(pieces)
    if "{" in source:
        parts = (f"uint64_t(uint{width}_t({bits(p)}))<<{i * width}" for i, p in enumerate(pieces))
        return f"{name(target)}={'|'.join(parts)};"
    return "".join(
        f"{name(piece)}=uint{width}_t({bits(source)}>>{i * width});"
        for i, piece in enumerate(pieces)
        if piece != "_"
    )


def _expression(operation, modifiers, kinds, operands):
    """The type of its result, and its C++."""
    result, kind = kinds[0], kinds[-1]
    values = [value(operand, kind) for operand in operands]
    if operation == "cvt":
        rounding = next((f"std::{ROUNDINGS[m]}" for m in modifiers if m in ROUNDINGS), "")
        to_whole = kind[0] == "f" and result[0] != "f"
        return result, f"{f'saturated<{TYPES[result]}>' * to_whole}({rounding}({values[0]}))"
    if operation == "cvta" and "shared" in modifiers:
        return result, f"{values[0]}{'-' if 'to' in modifiers else '+'}uint64_t(shared_window())"
    if operation == "setp" and len(values) == 2:
        return "pred", COMPARISONS[modifiers[0]].format(*values)
    if operation == "selp":
        return result, f"{value(operands[2], 'pred')}?{values[0]}:{values[1]}"
    if operation in ("mul", "mad") and {"wide", "hi"} & set(modifiers):
        code = f"(unsigned __int128)(__int128){values[0]}*{values[1]}"
        if "hi" in modifiers:
            code = f"({code}>>{8 * size(kind)})"
        else:
            result = f"{kind[0]}{16 * size(kind)}"
        return result, code + (f"+{value(operands[2], result)}" if operation == "mad" else "")
    if operation in ("min", "max"):
        return result, f"std::{'f' * (kind[0] == 'f')}{operation}({values[0]},{values[1]})"
    if operation in ("shl", "shr"):
        shift = "<<" if operation == "shl" else ">>"
        return result, f"__int128({values[0]}){shift}std::min({value(operands[1], 'u32')},64u)"
    if operation == "not":
        return result, f"{'!' if kind == 'pred' else '~'}{values[0]}"
    if operation == "brev" and kind == "b32":
        return result, "|".join(f"({values[0]}>>{i}&1u)<<{31 - i}" for i in range(32))
    if operation == "bfe" and kind[0] == "u":
        return result, f"{values[0]}>>{values[1]}&((1ull<<{values[2]})-1)"
    if operation == "bfi":
        field = "((1ull<<{3})-1)<<{2}"
        return result, f"({{1}}&~({field}))|({{0}}<<{{2}}&({field}))".format(*values)
    return result, FORMS[operation].format(*values)


def instruction(opcode, operands, function):
    operation, *modifiers = opcode.split(".")
    kinds = [word for word in modifiers if word in TYPES]
    try:
        if UNHANDLED & set(modifiers):
            raise KeyError(opcode)
        if operation == "bra":
            return f"goto {name(operands[0])};"
        if operation == "ret":
            return "return;"
        if operation == "trap":
            return 'fail("a kernel has trapped");'
        if code := cooperating(operation, modifiers, operands, function):
            return code
        if operation in ("ld", "st"):
            return _access(operation, modifiers, kinds[-1], operands, function)
        if operation == "mov" and "{" in "".join(operands):
            return _repack(kinds[-1], *operands)
        result, code = _expression(operation, modifiers, kinds, operands[1:])
    except (KeyError, IndexError):
        raise SystemExit(f"ptxrun does not know {opcode}. Add it to instructions.py.") from None
    return f"{name(operands[0])}=to_bits({TYPES[result]}({code}));"
