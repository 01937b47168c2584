# Liveness, by iterating to a fixed point.
def virtuals(instruction, role):
    return {instruction["args"][i] for i in instruction.get(role, []) if instruction["args"][i].startswith("%")}


def successors(blocks, index, numbers):
    code = blocks[index]["code"]
    targets = [numbers[arg] for instruction in code for arg in instruction.get("args", []) if arg in numbers]
    ends = code and code[-1]["op"].split()[0] in ("JUMP", "RETURN", "TAILCALL", "UNREACHABLE")
    return targets if ends else targets + [index + 1]


def transform(program):
    for function in program["functions"]:
        blocks = function["blocks"]
        numbers = {block["label"]: i for i, block in enumerate(blocks)}
        live_in = [set() for _ in blocks]
        changed = True
        while changed:
            changed = False
            for i, block in reversed(list(enumerate(blocks))):
                live = set().union(*(live_in[s] for s in successors(blocks, i, numbers)))
                block["liveOut"] = sorted(live)
                for instruction in reversed(block["code"]):
                    live = live - virtuals(instruction, "writes") | virtuals(instruction, "reads")
                block["liveIn"] = sorted(live)
                changed = changed or live != live_in[i]
                live_in[i] = live
    return program
