# Escape analysis: a variable moves to a register unless a nested function uses it.
def walk(node, depth):
    if isinstance(node, list):
        for item in node:
            yield from walk(item, depth)
    elif isinstance(node, dict):
        yield node, depth
        yield from walk(list(node.values()), depth + (node["form"] == "function"))


def transform(program):
    nodes = list(walk(program, 0))
    declared = {node["name"]: depth for node, depth in nodes if "home" in node}
    escaping = {node["name"] for node, depth in nodes if node["form"] == "var" and depth > declared[node["name"]]}
    for node, _ in nodes:
        if "home" in node and node["name"] not in escaping:
            node["home"] = {"form": "in-register"}
    return program
