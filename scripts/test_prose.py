"""Tests the check of the notebooks' text and style."""

import random
import unittest

from notebooks import lapses, steady
from prose import Json, stale_numbers, stated, style_faults


def text(source: str) -> Json:
    return {"cell_type": "markdown", "source": [source], "metadata": {}}


def code(output: str = "", source: str = "x") -> Json:
    outputs = [{"output_type": "execute_result", "data": {"text/plain": [output]}}]
    return {"cell_type": "code", "source": [source], "outputs": outputs, "metadata": {}}


def passes(prose: str, output: str, source: str = "x", lenient: bool = False) -> bool:
    return not stale_numbers({"cells": [code(output, source), text(prose)]}, lenient)


class Numbers(unittest.TestCase):
    def test_an_output_must_round_to_the_text(self) -> None:
        for prose, right, wrong in [
            ("The RMSE is 2.35.", "RMSE 2.347", "RMSE 2.36"),
            ("It gains 8%.", "0.083", "0.09"),
            ("It gains 8 percent.", "8.3", "83"),
            ("It covers 89 of them.", "89", "88"),
            ("It is −0.13.", "-0.131", "0.131"),
            ("It falls by 0.13.", "-0.131", "0.14"),
            ("From 1,000 samples", "1000", "1 0"),
            ("About 0.00002", "2e-5", "2e-4"),
            ("Here $\\theta_1 = 0.62$.", "0.621", "0.7"),
            ("Table 2 and 0.5 of it", "0.5", "2"),
            ("An AIC of 1672", "1672.2", "1680"),
            ("A 12-month lag", "12", "2019-12"),
            ("In 1979, _16_ are", "16", "M16"),
        ]:
            self.assertTrue(passes(prose, right), prose)
            self.assertFalse(passes(prose, wrong), prose)

    def test_any_rounding_passes_and_the_next_digit_does_not(self) -> None:
        draws = random.Random(1)
        for _ in range(500):
            value, decimals = draws.uniform(-900, 900), draws.randrange(4)
            self.assertTrue(passes(f"It is {value:.{decimals}f}.", f"{value:.6f}"))
            moved = value + 1.01 * 10**-decimals
            self.assertFalse(passes(f"It is {value:.{decimals}f}.", f"{moved:.6f}"))

    def test_another_machine_may_differ_in_the_last_digit(self) -> None:
        self.assertFalse(passes("It is 2.35.", "2.344"))
        self.assertTrue(passes("It is 2.35.", "2.344", lenient=True))
        self.assertTrue(passes("It is 2.35.", "2.34", lenient=True))
        self.assertFalse(passes("It is 2.35.", "2.33", lenient=True))
        self.assertFalse(passes("It covers 89.", "88", lenient=True))

    def test_names_dates_references_and_marked_figures_need_no_output(self) -> None:
        for prose in [
            "Zadrozny (1990), for 1958 to 1978, 1979Q1, 2016-06-29, 1982-84 and the 1970s",
            "On 29 June, or July 29, 2016",
            "Tables 1 to 4, Figures 2a, 3 and 5, section 4.3, equation (3.7), Table 6's rows",
            "ARMA(1,1), VAR(10), (2, 1, 1), X-11, 7-GEXP, M32 and `lags(9)`",
            "1. A list\n2. [A link](http://example.org/12)",
            "$$y_t = \\tfrac13 y_{t-1} + 2x$$",
            "It prints 1231<!--paper--> and $-0.5$<!--paper-->, at 5% <!-- given -->.",
            "## Exercises\n\nTry 17 lags.",
        ]:
            self.assertEqual([], stated(prose), prose)

    def test_a_mark_covers_one_figure(self) -> None:
        self.assertEqual(["223"], [one.text for one in stated("223 against 224<!--paper-->")])

    def test_code_counts_but_not_its_strings_and_comments(self) -> None:
        self.assertTrue(passes("With 36 lags", "", "f(x,36)"))
        self.assertFalse(passes("With 36 lags", "", 'claim("36 lags", true); // 36'))

    def test_only_the_opening_text_looks_beyond_its_neighbours(self) -> None:
        cells = [text("7.7"), code(), text("7.7"), code(), text("7.7"), code(), code("7.7")]
        self.assertEqual(["cell 3"], [one[:6] for one in stale_numbers({"cells": cells})])


class Style(unittest.TestCase):
    def test_long_lines_streams_splits_and_columns_are_found(self) -> None:
        for source in [
            "x" * 111,
            "list.stream().toList()",
            "IntStream.range(0, 4)",
            'name.split(" ")',
            't.doubleColumn("a")',
            "t.column(0)",
            't.selectColumns("a")',
            'StringColumn.create("a")',
        ]:
            self.assertEqual(1, len(style_faults({"cells": [code(source=source)]})), source)

    def test_the_table_words_pass(self) -> None:
        for source in ["θ" * 110, 't.columns("a").titled("A Stream") // no .split( here']:
            self.assertEqual([], style_faults({"cells": [code(source=source)]}))


class WholeNotebook(unittest.TestCase):
    def test_a_stale_number_is_a_lapse(self) -> None:
        cells = [code("1.5"), text("It is 2.5.")]
        self.assertEqual(1, len(lapses(steady({"cells": cells, "metadata": {}}))))


if __name__ == "__main__":
    unittest.main()
