"""The recipes that pipe DuckDB into the command, as the manual has them."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

#: What the last command of each recipe prints, worked out by hand.
REACHED = {
    "A GTFS timetable": ["B,07:05:00", "C,07:10:00", "D,07:20:00"],
    "Times in another file": ["2,4", "3,4"],
    "A Gephi timeset": ["b,2010.0", "c,2011.0"],
    "Edges that are open for a while": ["2,10", "3,10", "4,25"],
}


@pytest.mark.parametrize("title", REACHED)
def test_a_recipe_gives_the_right_edges(title, root, tmp_path):
    for name in ("stop_times.txt", "timeset.csv", "spells.csv"):
        shutil.copy(root / "crates/cli/tests/cli/field" / name, tmp_path)
    (tmp_path / "elliptic_txs_edgelist.csv").write_text("txId1,txId2\n1,2\n2,3\n3,4\n")
    (tmp_path / "elliptic_txs_features.csv").write_text("1,4,0.5\n2,4,-0.1\n3,2,0.7\n4,2,0.1\n")
    page = (root / "docs/recipes.md").read_text()
    recipe = re.search(rf"### {title}\n.*?```sh\n(.*?)```", page, re.DOTALL)[1]
    script = f'uptrail() {{ "{sys.executable}" -m uptrail "$@"; }}\n{recipe}'
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.stdout.split()[1:] == REACHED[title], done.stderr
    assert "warning" not in done.stderr


def test_every_recipe_that_a_message_names_is_tested(root):
    named = re.findall(r'recipe \\"(.*?)\\"', (root / "crates/io/src/roles/recipes.rs").read_text())
    assert sorted(named) == sorted(REACHED)
