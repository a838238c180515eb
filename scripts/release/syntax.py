"""Rust syntax for the types and bounds in rustdoc's JSON."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

Node = dict[str, Any]

# rustdoc names the module that defines an item, which may be private.
PUBLIC_HOMES = {
    "ndarray": "ratioprox::ndarray",
    "polars_core": "ratioprox::polars::prelude",
    "serde_core": "serde",
}


def commas(parts: Iterable[str]) -> str:
    return ", ".join(parts)


def angled(parts: list[str]) -> str:
    return f"<{commas(parts)}>" if parts else ""


@dataclass
class Syntax:
    """`public` maps the crate's own ids to paths, and `paths` is rustdoc's table of all others."""

    public: dict[int, str]
    paths: dict[str, Node]
    # What `Self` and an elided lifetime stand for.
    owner: str = "Self"
    elided: str = "'_"

    def name(self, item: int) -> str:
        if item in self.public:
            return self.public[item]
        path = self.paths[str(item)]["path"]
        return f"{PUBLIC_HOMES.get(path[0], f'std::{path[1]}')}::{path[-1]}"

    def path(self, path: Node) -> str:
        return self.name(path["id"]) + self.arguments(path["args"])

    def lifetime(self, lifetime: str | None) -> str:
        return self.elided if lifetime in (None, "'_") else str(lifetime)

    def arguments(self, arguments: Node | None) -> str:
        if arguments is None:
            return ""
        if call := arguments.get("parenthesized"):
            # A closure's own lifetimes stay elided.
            own = replace(self, elided="'_")
            return f"({commas(map(own.type, call['inputs']))}){own.output(call['output'])}"
        listed = arguments["angle_bracketed"]
        parts = [
            self.type(argument["type"])
            if "type" in argument
            else self.lifetime(argument["lifetime"])
            for argument in listed["args"]
        ]
        for constraint in listed["constraints"]:
            binding = constraint["binding"]
            if "equality" in binding:
                parts.append(f"{constraint['name']} = {self.type(binding['equality']['type'])}")
            else:
                parts.append(f"{constraint['name']}: {self.bounds(binding['constraint'])}")
        return angled(parts)

    def output(self, output: Node | None) -> str:
        return f" -> {self.type(output)}" if output else ""

    def bounds(self, bounds: list[Node]) -> str:
        return " + ".join(map(self.bound, bounds))

    def bound(self, bound: Node) -> str:
        if "outlives" in bound:
            return self.lifetime(bound["outlives"])
        trait = bound["trait_bound"]
        return ("?" if trait["modifier"] == "maybe" else "") + self.path(trait["trait"])

    def type(self, node: Node) -> str:
        ((kind, inner),) = node.items()
        match kind:
            case "primitive":
                return str(inner)
            case "generic":
                return self.owner if inner == "Self" else str(inner)
            case "resolved_path":
                return self.path(inner)
            case "slice":
                return f"[{self.type(inner)}]"
            case "tuple":
                return f"({commas(map(self.type, inner))})"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                return "dyn " + " + ".join(self.path(each["trait"]) for each in inner["traits"])
            case "borrowed_ref":
                lifetime = self.lifetime(inner["lifetime"])
                prefix = "&" if lifetime == "'_" else f"&{lifetime} "
                return prefix + ("mut " if inner["is_mutable"] else "") + self.type(inner["type"])
            case "qualified_path":
                return f"{self.type(inner['self_type'])}::{inner['name']}"
        raise ValueError(f"no syntax for a type of the kind `{kind}`")

    def parameters(self, generics: Node) -> list[str]:
        """Each parameter with its bounds. Those of `impl Trait` arguments are left out."""
        parameters = []
        for parameter in generics["params"]:
            details = parameter["kind"].get("type", {})
            if not details.get("is_synthetic"):
                bounds = self.bounds(details.get("bounds", []))
                parameters.append(parameter["name"] + (f": {bounds}" if bounds else ""))
        return parameters

    def conditions(self, generics: Node) -> list[str]:
        predicates = (each["bound_predicate"] for each in generics["where_predicates"])
        return [f"{self.type(each['type'])}: {self.bounds(each['bounds'])}" for each in predicates]
