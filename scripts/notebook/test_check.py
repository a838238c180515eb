"""The check must fail when it should. `notebook.sh check` runs these first."""

import base64
import unittest

from compare import SVG_ADDRESS, difference
from execute import CellError, tidy
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_output


def printing(*pieces: str, stream: str = "stdout") -> NotebookNode:
    return new_code_cell(outputs=[new_output("stream", name=stream, text=text) for text in pieces])


def showing(html: str) -> NotebookNode:
    return new_code_cell(outputs=[new_output("execute_result", {"text/html": html})])


def table(error: float, seconds: float) -> NotebookNode:
    header = "<tr><th>seconds</th><th>error</th></tr>"
    return showing(f"<table>{header}<tr><td>{seconds}</td><td>{error}</td></tr></table>")


def figure(label: str = "1.5", height: int = 200) -> NotebookNode:
    svg = f'<svg><text x="3">{label}</text><polyline points="0,0 10,{height}"/></svg>'
    return showing(f'<img src="{SVG_ADDRESS}{base64.b64encode(svg.encode()).decode()}">')


class Check(unittest.TestCase):
    def test_a_printed_number_counts(self) -> None:
        self.assertIsNone(difference(printing("0.25\n"), printing("0.25\n")))
        self.assertIn("0.26", str(difference(printing("0.25\n"), printing("0.26\n"))))

    def test_missing_output_counts(self) -> None:
        self.assertIsNotNone(difference(printing(), printing("1\n")))
        self.assertIsNotNone(difference(figure(), printing()))

    def test_a_table_counts_but_for_its_times(self) -> None:
        self.assertIsNone(difference(table(0.5, 1.0), table(0.5, 2.0)))
        self.assertIsNotNone(difference(table(0.5, 1.0), table(0.6, 1.0)))

    def test_a_figure_may_move_by_a_rounding_only(self) -> None:
        self.assertIsNone(difference(figure(), figure(height=201)))
        self.assertIsNotNone(difference(figure(), figure(height=202)))
        self.assertIsNotNone(difference(figure(), figure(label="1.6")))

    def test_standard_error_fails_the_cell(self) -> None:
        with self.assertRaisesRegex(CellError, "panicked"):
            tidy(printing("thread panicked\n", stream="stderr"), 1)

    def test_a_compiler_error_fails_the_cell(self) -> None:
        error = new_output("error", ename="Error", evalue="", traceback=["mismatched types"])
        with self.assertRaisesRegex(CellError, "mismatched types"):
            tidy(new_code_cell(outputs=[error]), 1)

    def test_printed_pieces_are_joined(self) -> None:
        cell = printing("a\n", "b\n")
        tidy(cell, 1)
        self.assertEqual([output.text for output in cell.outputs], ["a\nb\n"])


if __name__ == "__main__":
    unittest.main()
