"""A bar chart in SVG."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from fstrules.report.markup import count_text, tag

# All sizes are in pixels. A row is a label, a bar and its figures, with room below them.
_ROW_HEIGHT = 30
_BAR_HEIGHT = 20
# SVG cannot measure text, so the room for a label is estimated from its length.
_LETTER_WIDTH = 8
# Between a bar and the text on either side.
_GAP = 10
# With labels and figures, a row then fits the page's column.
_LONGEST_BAR = 380
# Room for a text such as "100.0% (123,456)".
_FIGURES_WIDTH = 140


def bar_chart(counts: Mapping[str, float], description: str) -> Element:
    """A bar for each positive count, the longest first, with its share of the whole."""
    bars = sorted(counts.items(), key=lambda bar: (-bar[1], bar[0]))
    total, longest = sum(counts.values()), bars[0][1]
    left = _LETTER_WIDTH * max(map(len, counts)) + _GAP
    width, height = left + _LONGEST_BAR + _FIGURES_WIDTH, _ROW_HEIGHT * len(bars)
    chart = tag("svg", viewBox=f"0 0 {width} {height}", width=str(width), role="img")
    chart.append(tag("title", description))
    for index, (label, count) in enumerate(bars):
        length = max(1, round(_LONGEST_BAR * count / longest))
        figures = f"{count / total:.1%} ({count_text(count)})"
        middle = str(_BAR_HEIGHT // 2)
        bar = tag(
            "g",
            tag("text", label, x=str(left - _GAP), y=middle, text_anchor="end"),
            tag("rect", x=str(left), width=str(length), height=str(_BAR_HEIGHT)),
            tag("text", figures, x=str(left + length + _GAP), y=middle),
            transform=f"translate(0 {_ROW_HEIGHT * index})",
        )
        chart.append(bar)
    return chart
