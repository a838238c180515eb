"""Writes a program that uses every public item of a release, as its users' programs may.

Run it on the release's commit. It prints what tests/released/ keeps:

    RUSTC_BOOTSTRAP=1 cargo rustdoc --lib -- -Zunstable-options --output-format json
    python3 scripts/release/api.py target/doc/ratioprox.json > tests/released/v0_1.rs
"""

import json
import sys
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from syntax import Node, Syntax, angled, commas

NO_GENERICS: Node = {"params": [], "where_predicates": []}
# Compiler internals, and marks that only `catch_unwind` asks for.
UNPROMISED = {"Freeze", "UnsafeUnpin", "StructuralPartialEq", "UnwindSafe", "RefUnwindSafe"}


class Api:
    def __init__(self, document: Node) -> None:
        self.index: dict[str, Node] = document["index"]
        self.exports = list(self.walk(document["root"]))
        shortest = {item: path for path, item in reversed(self.exports) if "prelude" not in path}
        self.syntax = Syntax(shortest, document["paths"])

    def item(self, number: int) -> Node:
        return self.index[str(number)]

    def walk(self, root: int) -> Iterator[tuple[str, int]]:
        """Every public path, with the item that it names."""
        modules = deque([("ratioprox", root)])
        while modules:
            prefix, module = modules.popleft()
            for number in self.item(module)["inner"]["module"]["items"]:
                name, inner = self.item(number)["name"], self.item(number)["inner"]
                if "module" in inner:
                    modules.append((f"{prefix}::{name}", number))
                if export := inner.get("use"):
                    name, number = export["name"], export["id"]
                    if export["is_glob"]:
                        modules.append((prefix, number))
                        continue
                yield f"{prefix}::{name}", number

    def program(self) -> Iterator[str]:
        yield "// Written by scripts/release/api.py. It must compile as it is, for ever."
        for path, _ in self.exports:
            yield f"use {path} as _;"
        for number, path in sorted(self.syntax.public.items(), key=lambda entry: entry[1]):
            if str(number) in self.index and (lines := list(self.uses(self.item(number), path))):
                yield from ["const _: () = {", *(f"    {line}" for line in lines), "};"]

    def uses(self, item: Node, path: str) -> Iterator[str]:
        ((kind, inner),) = item["inner"].items()
        if kind == "function":
            yield call(self.syntax, item, path, NO_GENERICS)
        elif kind == "constant":
            yield f"const _: {self.syntax.type(inner['type'])} = {path};"
        elif kind == "trait":
            yield from self.trait_uses(inner, path)
        if kind in ("struct", "enum"):
            yield from self.layout(item, inner, path)
        if kind in ("struct", "enum", "trait"):
            numbers = inner.get("impls", inner.get("implementations"))
            yield from self.impl_uses([self.item(number)["inner"]["impl"] for number in numbers])

    def layout(self, item: Node, inner: Node, path: str) -> Iterator[str]:
        """Names each field with its type. Without `..` or `_` a pattern also forbids new ones."""
        parameters = inner["generics"]["params"]
        owner = path + angled([parameter["name"] for parameter in parameters])
        generics = angled(self.syntax.parameters(inner["generics"]))
        grows = "non_exhaustive" in item["attrs"]
        if "variants" in inner:
            variants = [self.item(number) for number in inner["variants"]]
            kinds = [(f"{path}::{v['name']}", v["inner"]["variant"]["kind"]) for v in variants]
            arms = [self.arm(name, kind, False) for name, kind in kinds] + ["_ => {}"] * grows
        else:
            arms = [self.arm(path, inner["kind"], grows)]
        yield f"fn layout{generics}(value: {owner}) {{ match value {{ {' '.join(arms)} }} }}"

    def arm(self, name: str, kind: Node | str, grows: bool) -> str:
        if isinstance(kind, str):
            return f"{name} => {{}}"
        (shape,) = kind.values()
        numbers = shape if isinstance(shape, list) else shape["fields"]
        hidden = None in numbers if isinstance(shape, list) else shape["has_stripped_fields"]
        fields = [self.item(number) for number in numbers if number is not None]
        names = [f"{field['name']}: _{field['name']}" for field in fields]
        typed = (
            f"let _: {self.syntax.type(field['inner']['struct_field'])} = _{field['name']}; "
            for field in fields
        )
        return f"{name} {{ {commas(names + ['..'] * (grows or hidden))} }} => {{ {''.join(typed)}}}"

    def impl_uses(self, impls: list[Node]) -> Iterator[str]:
        """Calls each inherent method, and asks for each trait."""
        traits: dict[tuple[str, str], list[str]] = {}
        for impl in impls:
            trait, generics = impl["trait"], impl["generics"]
            if (
                impl["blanket_impl"]
                or impl["is_negative"]
                or (trait and trait["path"] in UNPROMISED)
            ):
                continue
            owner = replace(self.syntax, elided="'own").type(impl["for"])
            syntax = replace(self.syntax, owner=owner)
            if trait is None:
                for method in map(self.item, impl["items"]):
                    if "function" in method["inner"]:
                        yield call(syntax, method, f"<{syntax.owner}>::{method['name']}", generics)
            else:
                syntax = replace(syntax, elided="'static")
                head = f"{angled(syntax.parameters(generics))}(value: {syntax.type(impl['for'])})"
                key = head, where(syntax.conditions(generics))
                traits.setdefault(key, []).append(syntax.path(trait))
        for count, ((head, conditions), bounds) in enumerate(traits.items()):
            yield f"fn traits_{count}{head} -> impl {' + '.join(bounds)}{conditions} {{ value }}"

    def trait_uses(self, trait: Node, path: str) -> Iterator[str]:
        """Calls each method, and implements the trait with the required ones alone."""
        methods = [self.item(number) for number in trait["items"]]
        user = replace(self.syntax, owner="This")
        bounded = {"params": [{"name": f"This: {path}", "kind": {}}], "where_predicates": []}
        for method in methods:
            yield call(user, method, f"<This as {path}>::{method['name']}", bounded)
        if trait["is_dyn_compatible"]:
            yield f"fn object(_: &dyn {path}) {{}}"
        yield f"struct Own; impl {path} for Own {{"
        for method in methods:
            function = method["inner"]["function"]
            if not function["has_body"]:
                inputs = (f"{n}: {self.syntax.type(t)}" for n, t in function["sig"]["inputs"])
                output = self.syntax.output(function["sig"]["output"])
                yield f"    fn {method['name']}({commas(inputs)}){output} {{ loop {{}} }}"
        yield "}"


def where(conditions: list[str]) -> str:
    return f" where {commas(conditions)}" if conditions else ""


def call(syntax: Syntax, item: Node, target: str, outer: Node) -> str:
    """A function with the released signature, which hands its arguments on."""
    function = item["inner"]["function"]
    inputs, output = function["sig"]["inputs"], function["sig"]["output"]
    # A free function has no `&self` to lend its lifetime to the result, so that one is named.
    lender = next((name for name, node in inputs if "borrowed_ref" in node), None)
    lent = replace(syntax, elided="'lent")
    returned = lent.output(output)
    arguments: list[str] = []
    for name, node in inputs:
        text = syntax.type(node)
        if name == lender and "'lent" in returned:
            text = text.replace("&", "&'lent ", 1)
        elif lender is None and "'lent" in returned:
            text = text.replace("'_", "'lent")
        arguments.append(
            f"_{name}: {text}" if name.isidentifier() else f"_{len(arguments)}: {text}"
        )
    parameters = syntax.parameters(outer) + syntax.parameters(function["generics"])
    parameters += [name for name in ("'lent", "'own") if name in returned + target]
    parameters.sort(key=lambda parameter: not parameter.startswith("'"))
    conditions = where(syntax.conditions(outer) + syntax.conditions(function["generics"]))
    names = commas(argument.split(":")[0] for argument in arguments)
    head = f"fn {item['name']}{angled(parameters)}({commas(arguments)}){returned}{conditions}"
    return f"{head} {{ {target}({names}) }}"


if __name__ == "__main__":
    print("\n".join(Api(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))).program()))
