"""The example notebook, and the progress bar, in a real kernel."""

import nbformat
from nbclient import NotebookClient

LONG_CALL = """
import contextlib, os, signal, threading
loops = uptrail.compile([(1, 1, 0)] * 10_000)
threading.Timer(2, os.kill, [os.getpid(), signal.SIGINT]).start()
with contextlib.suppress(KeyboardInterrupt):
    loops.count_paths(order="non-decreasing", max_hops=490_000)
"""


def test_the_example_runs_and_a_long_call_shows_a_bar(root):
    notebook = nbformat.read(root / "examples/follow-the-money.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(LONG_CALL))
    NotebookClient(notebook, timeout=120).execute(cwd=root / "examples")

    *example, long_call = [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]
    outputs = [output for cell in example for output in cell]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    shown = [output.data for output in outputs if "data" in output]
    assert any("<svg" in it.get("text/html", "") for it in shown)
    assert any("image/png" in it for it in shown)
    assert shown[-1]["text/plain"] == "[1000, 1001, 1010]"
    assert "%|" in "".join(output.text for output in long_call)
