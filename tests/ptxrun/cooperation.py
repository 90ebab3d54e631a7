"""The PTX instructions by which threads work together, as C++ over machine.hpp."""

from operands import TYPES, address, name, size, value

VOTES = {
    "ballot": "met.ballot",
    "any": "met.ballot!=0",
    "all": "met.ballot==met.present",
    "uni": "met.ballot==0||met.ballot==met.present",
}
BLOCK_VOTES = {"popc": "votes.ayes", "or": "votes.ayes>0", "and": "votes.ayes==votes.voters"}
#: What each leaves in place of `old`.
ATOMICS = {
    "add": "old+{0}",
    "min": "std::min(old,{0})",
    "max": "std::max(old,{0})",
    "and": "old&{0}",
    "or": "old|{0}",
    "xor": "old^{0}",
    "exch": "{0}",
    "cas": "old=={0}?{1}:old",
    "inc": "old>={0}?0:old+1",
}
#: An entry that has one of these needs a stack for each thread.
MEETINGS = ("bar.", "shfl.", "vote.")


def _barrier(modifiers, operands):
    if modifiers == ["warp", "sync"]:
        return f"meet_warp({{Meeting::barrier,{value(operands[0], 'u32')}}});"
    # A barrier with a number, or for some of a block's threads, is not known.
    if modifiers == ["sync"] and operands == ["0"]:
        return "meet_block(false);"
    if modifiers[0] != "red" or operands[1:-1] != ["0"]:
        raise KeyError(modifiers)
    return (
        f"{{const Votes votes=meet_block({value(operands[2], 'pred')});"
        f"{name(operands[0])}={BLOCK_VOTES[modifiers[1]]};}}"
    )


def _shuffle(modifiers, operands):
    target, _, in_range = operands[0].partition("|")
    arguments = ",".join(value(operand, "u32") for operand in operands[1:])
    return (
        f"{{const Shuffled got=shuffled(Meeting::{modifiers[1]},{arguments});"
        f"{name(target)}=got.value;{f'{name(in_range)}=got.is_in_range;' * bool(in_range)}}}"
    )


def _vote(modifiers, operands):
    target, aye, mask = operands
    return (
        f"{{const Met met=meet_warp({{Meeting::vote,{value(mask, 'u32')},{value(aye, 'pred')}}});"
        f"{name(target)}={VOTES[modifiers[1]]};}}"
    )


def _atomic(modifiers, operands, function):
    """It is whole because no other thread runs within it."""
    target, place, *given = operands
    kind = modifiers[-1]
    form = ATOMICS[next((word for word in modifiers if word in ATOMICS), "")]
    return (
        f"{{before_store();char*at_={address(modifiers, place, size(kind), function)};"
        f"const auto old=get<{TYPES[kind]}>(at_);"
        f"put<{TYPES[kind]}>(at_,{form.format(*(value(each, kind) for each in given))});"
        f"{f'{name(target)}=to_bits(old);' * (target != '_')}}}"
    )


def cooperating(operation, modifiers, operands, function):
    """None for an instruction of another kind."""
    # One thread runs at a time, so each sees every store at once.
    if operation in ("membar", "fence", "nanosleep"):
        return ";"
    if operation in ("atom", "red"):
        return _atomic(modifiers, ["_"] * (operation == "red") + operands, function)
    form = {"bar": _barrier, "shfl": _shuffle, "vote": _vote}.get(operation)
    return form(modifiers, operands) if form else None
