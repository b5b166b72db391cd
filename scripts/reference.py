"""Writes docs/reference/ from the registry: reference.py FIRMLY [--check]"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "reference"
PAGES = {
    "functions": ("Functions", ["function"]),
    "sets": ("Sets", ["set"]),
    "operators": ("Operators, maps and linear maps", ["operator", "map", "linear"]),
    "laws": ("Laws", ["law"]),
    "methods": ("Methods", ["method"]),
    "problems": ("Problem classes and solvers", ["problem", "solver"]),
    "false-claims": ("False claims", ["false-claim"]),
}


def escaped(text: str) -> str:
    return "".join("\\" + letter if letter in "\\*_|<>[]" else letter for letter in text).replace("\n", " ")


def page(title: str, listings: list[dict[str, Any]]) -> str:
    lines = [
        f"# {title}",
        "",
        "`firmly list NAME` prints any row. `scripts/reference.py` writes this page from the registry.",
        "",
        "| Name | Definition | Details |",
        "|---|---|---|",
    ]
    for listing in listings:
        details = "<br>".join(f"**{item['label']}**: {escaped(item['text'])}" for item in listing["details"])
        lines.append(f"| `{listing['name']}` | {escaped(listing['summary'])} | {details} |")
    return "\n".join(lines) + "\n"


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    catalogue = json.loads(subprocess.check_output([sys.argv[1], "list", "--json", "-"]))["catalogue"]
    stale = []
    for name, (title, kinds) in PAGES.items():
        path = FOLDER / f"{name}.md"
        text = page(title, [listing for listing in catalogue if listing["kind"] in kinds])
        if "--check" not in sys.argv:
            path.write_text(text, encoding="utf-8")
        elif not path.exists() or path.read_text(encoding="utf-8") != text:
            stale.append(path.name)
    if stale:
        print(
            f"out of date: {', '.join(stale)}; run python3 scripts/reference.py {sys.argv[1]}",
            file=sys.stderr,
        )
    return int(bool(stale))


if __name__ == "__main__":
    sys.exit(main())
