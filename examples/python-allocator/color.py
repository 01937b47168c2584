"""A register allocator for nano: Chaitin's graph colouring, with Briggs's optimism.

It reads the dialect graph as JSON on standard input, and writes the dialect allocated.

    addu %c, %a, %b
    RELOAD $t4, [0]; addu $t4<c>, $t4<a>, $s0<b>

It knows no target: the dump lists the registers, and what each instruction reads and writes.
A float, such as %sum:f64.3, takes its colour from the class of registers that holds its kind.
Spilling changes the graph, so each round builds it anew from the blocks' live sets.
nano checks the answer, and names the first instruction that would lose a value.
"""

import json
import math
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import TypedDict

COPY, SPILL, RELOAD = "COPY {d}, {s}", "SPILL [{n}], {s}", "RELOAD {d}, [{n}]"
KIND = re.compile(r':(f32|f64)"?\.\d+(#|$)')


class Instruction(TypedDict, total=False):
    op: str
    args: list[str]
    reads: list[int]  # indexes into args
    writes: list[int]
    implicitReads: list[str]  # such as a call's arguments
    implicitWrites: list[str]  # such as all that a call clobbers


class Block(TypedDict, total=False):
    code: list[Instruction]
    liveIn: list[str]
    liveOut: list[str]


class Function(TypedDict, total=False):
    name: str
    blocks: list[Block]
    graph: object


class RegisterClass(TypedDict):
    holds: list[str]
    allocatable: list[str]


Palettes = dict[str, list[str]]  # the registers for each kind of value
Graph = dict[str, set[str]]  # each virtual register's neighbours, virtual or not
Colours = dict[str, str]


def allocate(function: Function, palettes: Palettes) -> None:
    """Colours, and spills what found no colour, until all of it fits."""
    slots: dict[str, int] = {}
    while True:
        graph = build_graph(function, palettes)
        order = simplify(graph, spill_costs(function), palettes)
        colours = select(order, graph, copy_partners(function), palettes)
        if len(colours) == len(graph):
            break
        victims = choose_victims(graph, colours)
        if not victims:
            sys.exit(f"{function['name']} needs more registers")
        for victim in victims:
            slots[victim] = len(slots)
        spill(function, slots)
    place(function, colours)


def build_graph(function: Function, palettes: Palettes) -> Graph:
    """What an instruction writes interferes with all that is live after it."""
    graph: Graph = {r: set() for i in instructions(function) for r in i["args"] if is_virtual(r)}
    for block in function["blocks"]:
        live = set(block["liveOut"])
        for instruction in reversed(block["code"]):
            # The two sides of a copy hold one value, so they may share a register.
            same = reads(instruction) if instruction["op"] == COPY else set()
            for written in writes(instruction):
                for other in live - same - {written}:
                    graph.get(written, set()).add(other)
                    graph.get(other, set()).add(written)
            live = live - writes(instruction) | reads(instruction)
    return {node: {other for other in graph[node] if competes(node, other, palettes)} for node in graph}


def competes(node: str, other: str, palettes: Palettes) -> bool:
    """Tells whether a neighbour may take one of a node's colours."""
    colours = palette(node, palettes)
    return palette(other, palettes) == colours if is_virtual(other) else other in colours


def palette(node: str, palettes: Palettes) -> list[str]:
    mark = KIND.search(node)
    return palettes[mark[1] if mark else "word"]


def spill_costs(function: Function) -> dict[str, float]:
    """A spill costs a load or a store at each mention. A carrier cannot be spilled again."""
    mentions = Counter(r for i in instructions(function) for r in i["args"])
    return {r: math.inf if is_carrier(r) else count for r, count in mentions.items()}


def simplify(graph: Graph, costs: dict[str, float], palettes: Palettes) -> list[str]:
    """Takes the nodes out, those that are sure of a colour first. Gives the order to colour them in."""
    degrees = {node: len(neighbours) for node, neighbours in graph.items()}
    removed: list[str] = []
    while degrees:
        easy = [node for node, degree in degrees.items() if degree < len(palette(node, palettes))]
        # If none is easy, go on with the cheapest to spill: its neighbours may yet share colours.
        for node in easy or [min(degrees, key=lambda n: costs[n] / degrees[n])]:
            del degrees[node]
            removed.append(node)
            for neighbour in graph[node] & degrees.keys():
                degrees[neighbour] -= 1
    return removed[::-1]


def copy_partners(function: Function) -> dict[str, list[str]]:
    partners: dict[str, list[str]] = defaultdict(list)
    for instruction in instructions(function):
        if instruction["op"] == COPY:
            target, source = instruction["args"]
            partners[target].append(source)
            partners[source].append(target)
    return partners


def select(order: list[str], graph: Graph, partners: dict[str, list[str]], palettes: Palettes) -> Colours:
    """Gives each node a colour that its neighbours lack, if it can a partner's, so that the copy vanishes."""
    colours: Colours = {}
    for node in order:
        taken = {colours.get(neighbour, neighbour) for neighbour in graph[node]}
        free = [r for r in palette(node, palettes) if r not in taken]
        wished = [colours.get(partner, partner) for partner in partners[node]]
        if free:
            colours[node] = next((r for r in wished if r in free), free[0])
    return colours


def choose_victims(graph: Graph, colours: Colours) -> list[str]:
    """Spills each node that has no colour, or for a carrier the neighbours that crowd it out."""
    victims: set[str] = set()
    for node in graph.keys() - colours.keys():
        victims |= graph[node] if is_carrier(node) else {node}
    return sorted(r for r in victims if is_virtual(r) and not is_carrier(r))


def spill(function: Function, slots: dict[str, int]) -> None:
    """Keeps some registers in slots. An instruction that names one gets a carrier in its place,
    which lives only from a reload to the instruction, or from there to a spill."""
    for b, block in enumerate(function["blocks"]):
        code: list[Instruction] = []
        for instruction in block["code"]:
            carriers = {r: f"{r}#{b}.{len(code)}" for r in instruction["args"] if r in slots}
            loaded, stored = reads(instruction), writes(instruction)
            instruction["args"] = [carriers.get(r, r) for r in instruction["args"]]
            for r, carrier in carriers.items():
                if r in loaded:
                    code.append({"op": RELOAD, "args": [carrier, str(slots[r])], "writes": [0]})
            code.append(instruction)
            for r, carrier in carriers.items():
                if r in stored:
                    code.append({"op": SPILL, "args": [str(slots[r]), carrier], "reads": [1]})
        block["code"] = code
        block["liveOut"] = [r for r in block["liveOut"] if r not in slots]


def place(function: Function, colours: Colours) -> None:
    """Writes $t4<a> for %a. The name is what lets nano check the allocation on its own."""
    for instruction in instructions(function):
        for i, r in enumerate(instruction["args"]):
            if is_virtual(r):
                name = r.removeprefix("%").partition("#")[0]
                bare = instruction["op"] in (SPILL, RELOAD)
                instruction["args"][i] = colours[r] if bare else f"{colours[r]}<{name}>"
    function.pop("graph", None)
    for block in function["blocks"]:
        del block["liveIn"], block["liveOut"]


def instructions(function: Function) -> Iterator[Instruction]:
    return (instruction for block in function["blocks"] for instruction in block["code"])


def reads(instruction: Instruction) -> set[str]:
    named = {instruction["args"][i] for i in instruction.get("reads", [])}
    return named | set(instruction.get("implicitReads", []))


def writes(instruction: Instruction) -> set[str]:
    named = {instruction["args"][i] for i in instruction.get("writes", [])}
    return named | set(instruction.get("implicitWrites", []))


def is_virtual(operand: str) -> bool:
    return operand.startswith("%")


def is_carrier(operand: str) -> bool:
    return "#" in operand


def main() -> None:
    dump = json.load(sys.stdin)
    program = dump["value"]
    palettes = {"word": program["registers"]["allocatable"]}
    classes: list[RegisterClass] = program["registers"].get("classes", [])
    for register_class in classes:
        palettes.update(dict.fromkeys(register_class["holds"], register_class["allocatable"]))
    for function in program["functions"]:
        allocate(function, palettes)
    dump["dialect"] = "allocated"
    json.dump(dump, sys.stdout)


if __name__ == "__main__":
    main()
