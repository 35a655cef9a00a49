"""Holds a notebook's text to its outputs, and its code to the style of a lesson.

Every number in a text cell must be shown, to the text's rounding, by the code cells just before or
just after it. docs/running.md has the rules.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

Json = dict[str, Any]

LONGEST_LINE = 110

NUMBER = re.compile(
    r"(?<![\w.])(?P<sign>(?<![)\]%])[-−])?"
    r"(?P<digits>(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|\.\d+)"
    r"(?P<exponent>[eE][-+]?\d+)?(?!\d|\.\d)(?P<percent> ?(?:\\?%|percent\b))?"
)
YEAR = r"(?:1[89]|20)\d\d"
MONTH_NAME = (
    "(?:January|February|March|April|May|June|July|August|September|October|November|December)"
)
LABEL = r"\(?[A-Z]?\d+(?:\.\d+)*[a-zA-Z]?\)?(?![\d%])"
PARTS = "table|figure|section|equation|theorem|appendix|exercise|chapter|page|footnote|model"

# What a text may say without an output: these are names, dates and references, not results.
EXEMPT = [
    r"[-−]?[\d.,]*\d[$\\% ]*<!--\s*(?:paper|given)\s*-->",
    r"(?s:<!--.*?-->)",
    r"(?s:```.*?```)",
    r"`[^`]*`",
    r"\]\([^)]*\)|https?://\S+",
    r"(?m:^[ >#]*\d+[.)] )",
    rf"(?i:\b(?:{PARTS})s) {LABEL}(?:(?:,? (?:and|or|to) |, |[-–]){LABEL})*",
    rf"(?i:\b(?:{PARTS})) {LABEL}",
    rf"\b\d\d? {MONTH_NAME}\b|\b{MONTH_NAME} \d\d?\b(?![.,]?\d)",
    rf"(?<![\w.−]){YEAR}(?:[QHM]\d\d?|(?:[-–](?:{YEAR}|W?\d\d))+|s)?\b(?![.,]\d| ?%)",
    r"(?:\(\d+(?:, ?\d+)+\))+|(?<=\w)\(\d+\)",
    r"\b[A-Z]+-\d+\b|\b\d+-[A-Z]{2,}\b|\b\d+(?:st|nd|rd|th)\b",
]
FORMULA = re.compile(r"\$\$.*?\$\$|\$[^$\n]+\$", re.S)
UNCHECKED_SECTION = re.compile(r"(?ms)^#+ (?:Exercises|References)\b.*?(?=^#|\Z)")
WORDS_IN_CODE = re.compile(r'""".*?"""|"(?:\\.|[^"\\\n])*"|//[^\n]*|/\*.*?\*/', re.S)
PERIOD = re.compile(rf"\b{YEAR}(?:-W?\d\d)+\b")

FORBIDDEN = {
    "a stream": r"\b(?:Int|Long|Double)?Stream\b|\.(?:parallelS|s)tream\(|\bCollectors\b",
    "a split": r"\.split\(",
    "a column call": r"\b[A-Z]\w*Columns?\b|\.(?:[a-z]\w*C|c)olumn\(|\.[a-z]\w*Columns\(",
}


@dataclass(frozen=True)
class Figure:
    """A number as it is written, with the size of its last digit."""

    text: str
    value: Decimal
    unit: Decimal
    percent: bool

    def is_shown_by(self, shown: "Figure", lenient: bool) -> bool:
        """Tells whether a shown number rounds to this one, or does as a share of 100."""
        for scale in (1, 100) if self.percent else (1,):
            value = scale * (shown.value if self.value < 0 else abs(shown.value))
            room = self.unit / 2
            if lenient and shown.unit < 1:
                room += scale * shown.unit
            if abs(value - self.value) <= room:
                return True
        return False


def figures(text: str) -> Iterator[Figure]:
    """Yields the numbers of a text, but not the digits within names such as M32."""
    for match in NUMBER.finditer(text):
        size = Decimal(match["digits"].replace(",", "") + (match["exponent"] or ""))
        unit = Decimal(1).scaleb(int(size.as_tuple().exponent))
        yield Figure(match[0], -size if match["sign"] else size, unit, bool(match["percent"]))


def stated(markdown: str) -> list[Figure]:
    """Returns the numbers that a text cell must justify. In a formula, those are the decimals."""
    text = UNCHECKED_SECTION.sub(" ", markdown)
    for pattern in EXEMPT:
        text = re.sub(pattern, lambda match: " " + "$" * match[0].count("$"), text)
    text = text.replace("\\$", " ").replace("_", " ")
    decimals = [one for part in FORMULA.findall(text) for one in figures(part) if one.unit < 1]
    return [*figures(FORMULA.sub(" ", text)), *decimals]


def bare_code(cell: Json) -> str:
    """Returns a cell's code without its strings and comments, which prove nothing."""
    return WORDS_IN_CODE.sub('""', "".join(cell["source"]))


def shown(cell: Json) -> list[Figure]:
    """Returns the numbers in a code cell's outputs and code."""
    parts = [bare_code(cell).replace(",", " ")]
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        parts.append("".join(data.get("text/plain", output.get("text", ""))))
        parts += FORMULA.findall("".join(data.get("text/html", "")).replace(">$<", ""))
    return list(figures(PERIOD.sub(" ", "\n".join(parts))))


def near(cells: list[Json], index: int) -> list[Json]:
    """Returns the runs of code before and after a text. The opening text sums up all the code."""
    if index == 0:
        return [cell for cell in cells if cell["cell_type"] == "code"]
    found: list[Json] = []
    for side in (cells[:index][::-1], cells[index + 1 :]):
        started = False
        for cell in side:
            if cell["cell_type"] == "code":
                started = True
                found.append(cell)
            elif started:
                break
    return found


def stale_numbers(notebook: Json, lenient: bool = False) -> list[str]:
    """Describes each number that nothing near it shows.

    If lenient, an output's last decimal may be one off, as it may be on another machine.
    """
    cells = notebook["cells"]
    found = []
    for index, cell in enumerate(cells):
        if cell["cell_type"] != "markdown":
            continue
        evidence = [one for other in near(cells, index) for one in shown(other)]
        for figure in stated("".join(cell["source"])):
            if not any(figure.is_shown_by(one, lenient) for one in evidence):
                found.append(
                    f"cell {index + 1}: no output or code near the text shows {figure.text}."
                    " Correct it, show it, or follow it with <!--paper--> or <!--given-->."
                )
    return list(dict.fromkeys(found))


def style_faults(notebook: Json) -> list[str]:
    """Describes each line that is too long, and each stream, split and column call."""
    found = []
    for number, cell in enumerate(notebook["cells"], start=1):
        if cell["cell_type"] != "code":
            continue
        for row, line in enumerate("".join(cell["source"]).splitlines(), start=1):
            if len(line) > LONGEST_LINE:
                found.append(
                    f"cell {number}: line {row} has {len(line)} characters. Keep to {LONGEST_LINE}."
                )
        for what, pattern in FORBIDDEN.items():
            if match := re.search(pattern, bare_code(cell)):
                found.append(f"cell {number}: {match[0]} is {what}. Use a loop or a ResultTable.")
    return found
