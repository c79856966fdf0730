"""Prints the licences of all that others have made in a build: licences.py TARGET [RUNTIME_NOTICE...]"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
KEPT = ROOT / "app/packaging/licences"
NOTICE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# A build dependency, whose code is linked in all the same.
LUAU = "luau0-src"
# For crates that name their licence and do not carry its text.
STANDARD_TEXTS = {
    "Apache-2.0": Path("/usr/share/common-licenses/Apache-2.0"),
    "MPL-2.0": Path("/usr/share/common-licenses/MPL-2.0"),
    "MIT": KEPT / "MIT.txt",
    "BSL-1.0": KEPT / "BSL-1.0.txt",
}

Crate = dict[str, Any]


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.decode()


def linked_crates(target: str) -> list[Crate]:
    tree = cargo("tree", "--package=quadevs", "--edges=normal,no-proc-macro", f"--target={target}", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates: list[Crate] = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={target}"))["packages"]
    return [
        crate
        for crate in crates
        if crate["source"] and ((crate["name"], f"v{crate['version']}") in linked or crate["name"] == LUAU)
    ]


def notices(crate: Crate) -> list[Path]:
    folder = Path(crate["manifest_path"]).parent
    files = sorted(path for path in folder.rglob("*") if path.is_file() and path.suffix != ".rs")
    found = [path for path in files if any(NOTICE.match(part) for part in path.relative_to(folder).parts)]
    if not found:
        named = re.findall(r"[\w.-]+", crate["license"] or "")
        found = [text for name, text in STANDARD_TEXTS.items() if name in named][:1]
    if not found:
        sys.exit(f"{crate['name']} has no text for its licence, {crate['license']}. Add one to {KEPT}.")
    return found + sorted(folder.glob("fonts/*.txt"))


def parts(target: str, runtimes: list[str]) -> Iterator[tuple[str, Path]]:
    yield "The font Inter", ROOT / "assets/fonts/LICENSE.txt"
    yield "The Phosphor icons", KEPT / "Phosphor.txt"
    yield "Rust's standard library, by The Rust Project Developers", STANDARD_TEXTS["Apache-2.0"]
    for notice in runtimes:
        yield f"The runtime {Path(notice).parent.name}", Path(notice)
    for crate in linked_crates(target):
        authors = ", ".join(author.split(" <")[0] for author in crate["authors"])
        title = f"{crate['name']} {crate['version']} ({crate['license']})" + (f", by {authors}" if authors else "")
        for path in notices(crate):
            yield title + (f"; source at {crate['repository']}" if crate["repository"] else ""), path


def main() -> None:
    users: dict[str, list[str]] = {}
    for title, path in parts(sys.argv[1], sys.argv[2:]):
        users.setdefault(path.read_text("utf-8", errors="replace").strip(), []).append(title)
    sections = ["QuaDEVS holds these fonts, icons and libraries. Each group is followed by a licence that applies to it."]
    sections += ["\n".join(["=" * 80, *dict.fromkeys(titles), "-" * 80, text]) for text, titles in users.items()]
    sys.stdout.buffer.write(("\n\n".join(sections) + "\n").encode())


if __name__ == "__main__":
    main()
