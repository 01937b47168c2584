# A type checker for Tiger. A type is a built-in's name, or that of a record or array type.
INT, STRING, UNIT, NIL = "int-type", "string-type", "unit-type", "nil-type"
LIBRARY = {
    "print": ([STRING], UNIT), "print-int": ([INT], UNIT), "flush": ([], UNIT), "getchar": ([], STRING),
    "ord": ([STRING], INT), "chr": ([INT], STRING), "size": ([STRING], INT), "not": ([INT], INT),
    "substring": ([STRING, INT, INT], STRING), "concat": ([STRING, STRING], STRING), "exit": ([INT], UNIT),
}
meanings, variables, functions = {}, {}, {}


def fail(node, message):
    reject(node["at"], message, "type")


def resolve(written):
    if written["form"] != "named":
        return written["form"]
    meaning = meanings[written["name"]]
    return written["name"] if meaning["form"] in ("record-type", "array-type") else resolve(meaning)


def spell(type_):
    return {"form": "named", "name": type_} if type_ in meanings else {"form": type_}


def shape(node, type_, form):
    if meanings.get(type_, {}).get("form") != form:
        fail(node, f"expected a {form}, but found {type_}")
    return meanings[type_]


def fits(found, wanted):
    return found == wanted or found == NIL and meanings.get(wanted, {}).get("form") == "record-type"


def want(node, wanted):
    found = check(node)
    if not fits(found, wanted):
        fail(node, f"expected {wanted}, but found {found}")
    return wanted


def join(node, a, b):
    if not fits(a, b) and not fits(b, a):
        fail(node, f"{a} and {b} differ")
    return b if a == NIL else a


def become(node, **fields):
    at = node["at"]
    node.clear()
    node.update({"at": at, **fields})


def apply(node, signature):
    params, result = signature
    if len(params) != len(node["args"]):
        fail(node, f"expected {len(params)} arguments")
    for argument, param in zip(node["args"], params):
        want(argument, param)
    return result


def declare(node):
    if node["form"] == "types":
        meanings.update({member["name"]: member["meaning"] for member in node["members"]})
    elif node["form"] == "functions":
        for f in node["members"]:
            functions[f["name"]] = ([resolve(p["type"]) for p in f["params"]], resolve(f["result"]))
        for f in node["members"]:
            params, result = functions[f["name"]]
            for param, type_ in zip(f["params"], params):
                variables[param["name"]] = type_
                param.update(form="param", type=spell(type_), home={"form": "in-frame"})
            f.update(link={"form": "linked"}, result=spell(want(f["body"], result)))
    else:
        is_inferred = node["type"]["form"] == "inferred"
        type_ = check(node["init"]) if is_inferred else want(node["init"], resolve(node["type"]))
        variables[node["name"]] = type_
        node.update(form="variable", type=spell(type_), home={"form": "in-frame"})


def check(node):
    """Gives an expression's type, and turns it into its typed form."""
    match node["form"]:
        case "int" | "string" | "nil":
            return node["form"] + "-type"
        case "var":
            return variables[node["name"]]
        case "field":
            node["type"] = check(node["record"])
            for member in shape(node, node["type"], "record-type")["fields"]:
                if member["name"] == node["name"]:
                    return resolve(member["type"])
            fail(node, "there is no such field")
        case "index":
            node["type"] = check(node["array"])
            want(node["index"], INT)
            return resolve(shape(node, node["type"], "array-type")["element"])
        case "add" | "sub" | "mul" | "div" | "rem":
            want(node["left"], INT)
            return want(node["right"], INT)
        case "eq" | "ne" | "lt" | "le" | "gt" | "ge":
            if join(node, check(node["left"]), check(node["right"])) == STRING:
                order = {"form": "library", "operation": "compare-strings", "result": spell(INT), "args": [node["left"], node["right"]]}
                node.update(left=order, right={"form": "int", "value": 0})
            return INT
        case "assign":
            want(node["value"], check(node["place"]))
        case "call":
            return apply(node, functions[node["callee"]])
        case "primitive":
            result = apply(node, LIBRARY[node["operation"]])
            become(node, form="library", operation=node["operation"], result=spell(result), args=node["args"])
            return result
        case "seq":
            return [UNIT, *map(check, node["steps"])][-1]
        case "if":
            want(node["test"], INT)
            type_ = join(node, check(node["then"]), check(node["else"]))
            node["type"] = spell(type_)
            return type_
        case "while":
            want(node["test"], INT)
            want(node["body"], UNIT)
        case "let":
            for declaration in node["declarations"]:
                declare(declaration)
            node["declarations"] = [d for d in node["declarations"] if d["form"] != "types"]
            return check(node["body"])
        case "record":
            node["type"] = resolve({"form": "named", "name": node["type"]})
            members = shape(node, node["type"], "record-type")["fields"]
            if [m["name"] for m in members] != [i["name"] for i in node["inits"]]:
                fail(node, "these are not the type's fields")
            for member, init in zip(members, node["inits"]):
                want(init["value"], resolve(member["type"]))
            return node["type"]
        case "array":
            node["type"] = resolve({"form": "named", "name": node["type"]})
            want(node["size"], INT)
            want(node["init"], resolve(shape(node, node["type"], "array-type")["element"]))
            return node["type"]
        case "expect":
            type_ = want(node["value"], resolve(node["type"]))
            become(node, **node["value"])
            return type_
    return UNIT


def transform(program):
    check(program["body"])
    program["types"] = []
    for name, meaning in meanings.items():
        if meaning["form"] == "array-type":
            meaning["element"] = spell(resolve(meaning["element"]))
        for member in meaning.get("fields", []):
            member["type"] = spell(resolve(member["type"]))
        if meaning["form"] in ("record-type", "array-type"):
            program["types"].append({"form": "type", "name": name, "meaning": meaning})
    return program
