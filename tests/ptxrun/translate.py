"""Usage: translate.py OBJECT PTX OUTPUT. Takes the PTX out of nvcc's object, and makes it C++."""

import re
import sys
from pathlib import Path

from cooperation import MEETINGS
from instructions import double_cost, instruction
from operands import TYPES, name, size, value

DECLARATION = (
    r"(?:\.align \d+ +)?\.(\w+)(?: \.ptr)?(?: \.global)?(?: \.align \d+)?\s+([\w$]+)(?:\[(\d+)\])?"
)
CONSTANT = rf"^(?:\.weak )?\.(?:global|const) {DECLARATION}(?: = \{{([^}}]*)\}})?"
FUNCTION = (
    r"^(?:\.visible |\.weak )?\.(entry|func)\s+(\([^)]*\))?\s*([\w$]+)\s*\(([^)]*)\)"
    r"[^{;]*\{(.*?)^\}\s*(?=\.(?:visible|weak|entry|func|global|const)|\Z)"
)
SHARED_GAP = 1024


def listed(items):
    return "{" + ",".join(map(str, items)) + "}"


class Function:
    """Adds its blocks to `blocks`, each as its function and its counts of instructions. Adds its
    variables in shared memory to `shared`, each as its start and its length."""

    def __init__(self, number, blocks, shared, role, returned, symbol, parameters, text):
        self.number, self.blocks, self.symbol = number, blocks, symbol
        self.is_entry = role == "entry"
        self.calls = set()
        self.has_meetings = any(opcode in text for opcode in MEETINGS)
        self.shared, self.own_shared = shared, []
        declared = re.findall(r"\.param " + DECLARATION, returned + parameters)
        self.argument_sizes = [size(kind) * int(count or 1) for kind, _, count in declared]
        self.head = (
            f"static void {name(symbol)}({','.join('char*' + name(p[1]) for p in declared)})"
        )
        first = len(blocks)
        self.body = "\n".join(self._lines(text))
        self.own_blocks = range(first, len(blocks))

    def _new_block(self):
        self.blocks.append([self.number, 0, 0])
        return f"++visits[{len(self.blocks) - 1}];"

    def _new_shared(self, length):
        """It is set apart, so that an overrun reaches no other."""
        start = (sum(self.shared[-1]) // SHARED_GAP + 2 if self.shared else 1) * SHARED_GAP
        self.shared.append((start, length))
        self.own_shared.append((start, length))
        return start

    def _lines(self, text):
        yield "uint32_t*const visits=thread.visits;" + self._new_block()
        for brace, label, statement in re.findall(r"\s*(?:([{}])|([\w$]+):(?!:)|([^;]+);)", text):
            if brace:
                yield brace
            elif label:
                yield f"{name(label)}:{self._new_block()}"
            elif statement.startswith(".reg"):
                for stem, count in re.findall(r"([%\w]+)(?:<(\d+)>)?", statement.split(None, 2)[2]):
                    names = [f"{stem}{i}" for i in range(int(count))] if count else [stem]
                    yield f"uint64_t {','.join(map(name, names))};"
            elif found := re.match(r"\.(?:local|param) " + DECLARATION, statement):
                kind, variable, count = found.groups()
                yield f"alignas(16) char {name(variable)}[{size(kind) * int(count or 1)}];"
            elif found := re.match(r"\.shared " + DECLARATION, statement):
                kind, variable, count = found.groups()
                start = self._new_shared(size(kind) * int(count or 1))
                yield f"static constexpr uint64_t {name(variable)}={start};"
                yield f"static_assert({sum(self.shared[-1])}<=shared_size);"
            elif not statement.startswith(".pragma"):
                yield from self._statement(statement)

    def _statement(self, statement):
        guard, opcode, rest = re.match(r"(?:@(\S+)\s+)?(\S+)\s*(.*)", statement, re.S).groups()
        self.blocks[-1][1] += 1
        self.blocks[-1][2] += double_cost(opcode)
        if opcode.startswith("call"):
            words = re.findall(r"[\w$]+", rest)
            callee = words.pop(1 if rest.startswith("(") else 0)
            self.calls.add(callee)
            code = f"{name(callee)}({','.join(words)});"
        else:
            operands = [each.strip() for each in re.findall(r"\s*\{[^}]*\}|[^,]+", rest)]
            code = instruction(opcode, operands, self.number)
        yield f"if({value(guard, 'pred')}){{{code}}}" if guard else code
        if guard and opcode.startswith("bra"):
            yield self._new_block()


def reachable(function, functions):
    return {function}.union(*(reachable(functions[c], functions) for c in function.calls))


def entry(function, functions):
    reached = reachable(function, functions)
    arguments = ",".join(f"a[{i}]" for i in range(len(function.argument_sizes)))
    return listed(
        [
            f'"{function.symbol}"',
            f"[](char**a){{{name(function.symbol)}({arguments});}}",
            listed(function.argument_sizes),
            listed(sorted(block for each in reached for block in each.own_blocks)),
            listed(listed(variable) for each in reached for variable in each.own_shared),
            int(any(each.has_meetings for each in reached)),
        ]
    )


def translate(ptx):
    ptx = re.sub(r"//.*", "", ptx)
    blocks, shared = [], []
    functions = {
        parts[2]: Function(number, blocks, shared, *parts)
        for number, parts in enumerate(re.findall(FUNCTION, ptx, re.M | re.S))
    }
    yield '#include "tests/ptxrun/machine.hpp"\nnamespace ptxrun {'
    for kind, variable, count, values in re.findall(CONSTANT, ptx, re.M):
        array = name(variable)
        yield f"alignas(16) static {TYPES[kind]} {array}[{count or 1}]={{{values}}};"
        yield f"static bool has{array}=add_constant({array},sizeof {array});"
    yield from (f"{function.head};" for function in functions.values())
    yield from (f"{function.head}{{\n{function.body}\n}}" for function in functions.values())
    tables = [
        map(listed, blocks),
        (f'"{symbol}"' for symbol in functions),
        (entry(f, functions) for f in functions.values() if f.is_entry),
    ]
    # It is never freed, since the report is written as the program exits.
    yield f"static auto&added=modules().emplace_back(new Module{listed(map(listed, tables))});"
    yield "}"


if __name__ == "__main__":
    embedded = re.search(
        rb"\.version \d+\.\d+\s+\.target sm_[^\0]*", Path(sys.argv[1]).read_bytes()
    )
    if embedded is None:
        raise SystemExit(f"{sys.argv[1]} has no uncompressed PTX.")
    Path(sys.argv[2]).write_bytes(embedded[0])
    Path(sys.argv[3]).write_text("\n".join(translate(embedded[0].decode())))
