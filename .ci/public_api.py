"""Fails if a public item of the released commit is missing or changed, under any feature set."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

RELEASED = "557ec0e"
CHECKOUT = Path(__file__).resolve().parent.parent
FEATURE_SETS = [
    ("exact-predicates", "--no-default-features"),
    ("exact-predicates", "--all-features"),
    ("mesh-demo", "--no-default-features"),
    ("mesh-demo", "--all-features"),
]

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
        children, path = inner["items"], f"{parent} {plain([inner['trait'], inner['for']])}"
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


def interface(tree: Path, package: str, features: str) -> set[str]:
    target = CHECKOUT / "target" / "public-api"
    options = ["--quiet", "--lib", "-p", package, features, "--target-dir", str(target)]
    # Only procedural macros are compiled, and optimizing them takes longer than running them.
    options += ["--config", 'profile.dev.package."*".opt-level=0']
    output = target / "doc" / f"{package.replace('-', '_')}.json"
    output.unlink(missing_ok=True)
    subprocess.run(
        ["cargo", "rustdoc", *options, "-Zunstable-options", "--output-format=json"],
        cwd=tree,
        env={**os.environ, "RUSTC_BOOTSTRAP": "1"},
        check=True,
    )
    document = json.loads(output.read_text())
    return set(facts(document["index"], document["root"], ""))


def main() -> int:
    missing = 0
    with tempfile.TemporaryDirectory() as released:
        archive = subprocess.check_output(["git", "archive", RELEASED], cwd=CHECKOUT)
        subprocess.run(["tar", "xm"], input=archive, cwd=released, check=True)
        for package, features in FEATURE_SETS:
            before = interface(Path(released), package, features)
            lost = sorted(before - interface(CHECKOUT, package, features))
            print(f"{package} {features}: {len(lost)} of {len(before)} released items differ")
            print("".join(f"  {line[:300]}\n" for line in lost), end="")
            missing += len(lost) + (not before)
    return int(missing > 0)


if __name__ == "__main__":
    sys.exit(main())
