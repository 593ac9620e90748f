"""The committed gallery is what its script writes."""

import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"


def pages(folder):
    found = [folder / "gallery.md", *folder.glob("gallery/*.md")]
    return {page.relative_to(folder): page.read_text("utf-8") for page in found}


def pictures(folder):
    return {picture.relative_to(folder) for picture in folder.glob("gallery/*.png")}


def test_the_gallery_is_current(tmp_path):
    subprocess.run([sys.executable, DOCS / "gallery" / "make.py", tmp_path], check=True)
    made, committed = pages(tmp_path), pages(DOCS)
    assert made.keys() == committed.keys()
    for page, text in made.items():
        assert text == committed[page], f"{page} is stale: run python docs/gallery/make.py"
        assert "undecided" not in text
    linked = {
        page.parent / name
        for page, text in made.items()
        for name in re.findall(r"\]\(([\w/]+\.png)\)", text)
    }
    # By name only, since the pixels depend on the release of matplotlib.
    assert linked == pictures(tmp_path) == pictures(DOCS)
