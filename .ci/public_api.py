"""Fails if a documented item of the release is missing or changed, in Rust, C or Python.

Hidden items are free to change, and an item may move to a crate that its old one re-exports.
"""

import ast
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

RELEASED = "068dd53"
CHECKOUT = Path(__file__).resolve().parent.parent
FEATURE_SETS = [
    ("exact-predicates", "--no-default-features"),
    ("exact-predicates", "--all-features"),
    ("mesh-demo", "--no-default-features"),
    ("mesh-demo", "--all-features"),
]
# These take or give more than they did. The tests call them in the released way, and the changelog
# has what that leaves out.
WIDENED = re.compile(
    r"voidexactinit|\.repair requires|function ::crate::formula::dot "
    r"|function ::crate::real::(orient.d|incircle|insphere|line_line|line_plane|circumcenter.d) "
)

Json = dict[str, Any]


def is_synthetic(part: Any) -> bool:
    kind = part.get("kind") if isinstance(part, dict) else None
    return isinstance(kind, dict) and bool(kind.get("type", {}).get("is_synthetic"))


def plain(value: Any) -> Any:
    """A piece of rustdoc's output, without what a caller cannot see."""
    if isinstance(value, list):
        # The parameter behind an `impl Trait` is named by its source text.
        return [plain(part) for part in value if not is_synthetic(part)]
    if not isinstance(value, dict):
        return value
    kept = {key: plain(part) for key, part in value.items() if key not in ("id", "impls", "items")}
    if isinstance(kept.get("path"), str):
        kept["path"] = kept["path"].split("::")[-1]
    if "is_c_variadic" in kept:
        kept["inputs"] = [kind for _name, kind in kept["inputs"]]
    return kept


def facts(index: Json, key: int, parent: str, name: str | None = None) -> Iterator[str]:
    """One line for each thing that a program may rely on, in an item and below it."""
    item = index.get(str(key))
    if item is None:
        return
    [(kind, inner)] = item["inner"].items()
    path = f"{parent}::{name or item['name']}"
    children: list[int] = []
    if kind == "use":
        target = index.get(str(inner["id"]))
        if inner["is_glob"]:
            children, path = target["inner"]["module"]["items"] if target else [], parent
        else:
            yield from facts(index, inner["id"], parent, inner["name"])
    elif kind == "module":
        children = inner["items"]
    elif kind == "impl":
        if inner["blanket_impl"] or inner["is_negative"]:
            return
        # A caller cannot tell `impl<'a> T<'a>` from `impl T<'_>`.
        header = re.sub(r'"\'(?!static)\w+"', "'_", str(plain([inner["trait"], inner["for"]])))
        children, path = inner["items"], f"{parent} {header}"
        if inner["trait"]:
            yield f"{path} {plain(inner['generics'])}"
    elif kind in ("struct", "enum", "variant", "trait"):
        layout = inner.get("kind")
        layout = next(iter(layout.values())) if isinstance(layout, dict) else []
        members = layout["fields"] if isinstance(layout, dict) else inner.get("variants", layout)
        is_open = "non_exhaustive" in str(item["attrs"]) or "'has_stripped_fields': True" in str(
            inner
        )
        names = [index[str(member)]["name"] for member in members if member and not is_open]
        required = [
            index[str(member)]["name"]
            for member in inner.get("items", [])
            if not index[str(member)]["inner"].get("function", {}).get("has_body")
        ]
        yield f"{kind} {path} {plain(inner.get('generics'))} {names} {required}"
        lists = ("impls", "items", "implementations")
        children = members + [child for field in lists for child in inner.get(field, [])]
    else:
        yield f"{kind} {path} {'' if kind == 'macro' else plain(inner)}"
    for child in children:
        yield from facts(index, child, path)


def rust_interface(package: str, features: str, tree: Path) -> set[str]:
    target = CHECKOUT / "target" / "public-api"
    # The two trees have the same release profile, so they share their dependencies.
    options = ["--quiet", "--release", "--lib", "-p", package, features, f"--target-dir={target}"]
    output = target / "doc" / f"{package.replace('-', '_')}.json"
    output.unlink(missing_ok=True)
    # Cargo tells the two trees apart only by the times of their files.
    clean = ["cargo", "clean", "--quiet", "--release", "-p", "exact-predicates"]
    subprocess.run([*clean, f"--target-dir={target}"], cwd=tree, check=True)
    subprocess.run(
        ["cargo", "rustdoc", *options, "-Zunstable-options", "--output-format=json"],
        cwd=tree,
        env={**os.environ, "RUSTC_BOOTSTRAP": "1"},
        check=True,
    )
    document = json.loads(output.read_text())
    found = set(facts(document["index"], document["root"], "", "crate"))
    for item in document["index"].values():
        export = item["inner"].get("use", {})
        if export.get("is_glob") and export["source"] == "exact_meshes":
            found |= rust_interface("exact-meshes", features, tree)
    return found


def c_interface(tree: Path) -> set[str]:
    """The header's declarations and macros, as a compiler sees them."""
    header = tree / "bindings/c/include/exact_predicates.h"
    text = re.sub(r"#include <.*>", "", header.read_text())
    command = ["cc", "-E", "-P", "-dD", "-undef", "-nostdinc", "-"]
    text = subprocess.check_output(command, input=text, text=True)
    text = re.sub(r"(?m)^(#.*)$", r"\1;", text)
    # A caller sees neither the names of parameters, nor whether one is written as an array.
    text = re.sub(r"\w+\[\w*\](?=\s*[,)])", "*name", text)
    text = re.sub(r"(?<=[\w*])\s*\b(?!void\b)[a-z_]\w*(?=\s*[,)])", "", text)
    return {"".join(part.split()) for part in text.split(";")}


def python_facts(node: ast.AST, parent: str) -> Iterator[str]:
    if isinstance(node, ast.ClassDef):
        for i, child in enumerate(part for part in node.body if isinstance(part, ast.AnnAssign)):
            yield f"{node.name} field {i} {ast.unparse(child.target)}"
        for part in node.body:
            yield from python_facts(part, node.name)
    elif isinstance(node, ast.FunctionDef) and not re.match("_[a-z]", node.name):
        name, arguments = f"{parent}.{node.name}", node.args
        positional = arguments.posonlyargs + arguments.args
        required = positional[: len(positional) - len(arguments.defaults)]
        keywords = list(zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True))
        required += [own for own, default in keywords if default is None]
        yield f"{name} requires {[own.arg for own in required]}"
        yield from (f"{name} {i} {own.arg}" for i, own in enumerate(positional))
        yield from (f"{name} {own.arg}=" for own, _ in keywords)


def python_interface(tree: Path) -> set[str]:
    """The names that the package exports, with their parameters and fields."""
    package = tree / "bindings/python/python/exact_predicates"
    nodes = [node for path in package.glob("*.py") for node in ast.parse(path.read_text()).body]
    assignments = (node for node in nodes if isinstance(node, ast.Assign))
    exports = next(node for node in assignments if ast.unparse(node.targets[0]) == "__all__")
    names = set(ast.literal_eval(exports.value))
    public = (node for node in nodes if getattr(node, "name", None) in names)
    return names | {fact for node in public for fact in python_facts(node, "")}


def main() -> int:
    missing = 0
    interfaces: dict[str, Callable[[Path], set[str]]] = {
        "C": c_interface,
        "Python": python_interface,
    }
    interfaces |= {" ".join(own): partial(rust_interface, *own) for own in FEATURE_SETS}
    with tempfile.TemporaryDirectory() as released:
        archive = subprocess.check_output(["git", "archive", RELEASED], cwd=CHECKOUT)
        subprocess.run(["tar", "xm"], input=archive, cwd=released, check=True)
        for name, interface in interfaces.items():
            before = interface(Path(released))
            lost = sorted(own for own in before - interface(CHECKOUT) if not WIDENED.match(own))
            print(f"{name}: {len(lost)} of {len(before)} released items differ")
            print("".join(f"  {line[:300]}\n" for line in lost), end="")
            missing += len(lost) + (not before)
    return int(missing > 0)


if __name__ == "__main__":
    sys.exit(main())
