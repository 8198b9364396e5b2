"""The flow diagram, as SVG: compartments in columns by stage, each population in a band."""

import math
import re
import textwrap
from collections import defaultdict
from dataclasses import dataclass, field
from html import escape
from itertools import pairwise

from fracdash.analysis.structure import populations
from fracdash.errors import shorten
from fracdash.model.expression import Call, Expression, Name, Number, Power, Product, Sum
from fracdash.model.latex import GREEK
from fracdash.model.model import Model
from fracdash.model.parts import Flow
from fracdash.web.figures.base import colours

WIDTH, HEIGHT = 104, 52  # of a box
ROW, LANE = 140, 44  # the height taken by a box with its stubs, and by a flow that passes it
STUB, LETTER = 30, 6.6

_STYLE = """
text { font: 13px sans-serif; fill: #1c2430; text-anchor: middle }
.name { font-size: 18px; font-weight: bold } .label { font-size: 11px }
.halo { stroke: #fff; stroke-width: 5px; stroke-linejoin: round } .stub { text-anchor: start }
path { fill: none; stroke: #778; stroke-width: 1.5; marker-end: url(#tip) }
@media (prefers-color-scheme: dark) { text { fill: #e6eaf0 } .halo { stroke: #1b212b } }
"""


@dataclass(eq=False)
class _Node:
    """A compartment, or with no name a point at which a long flow crosses a column."""

    column: int
    name: str = ""
    parents: list["_Node"] = field(default_factory=list)
    x: float = 0
    y: float = 0


def _written(expression: Expression, inside: bool = False) -> str:
    match expression:
        case Number(value):
            return f"{value:g}"
        case Name(name):
            stem, underscore, rest = name.partition("_")
            return GREEK.get(stem, stem) + underscore + rest
        case Call(function, arguments):
            return f"{function}({', '.join(map(_written, arguments))})"
        case Power(base, exponent):
            return "^".join(
                _written(x) if isinstance(x, Name | Number) else f"({_written(x)})"
                for x in (base, exponent)
            )
        case Sum(terms):
            text = " ".join(
                f"{sign} {_written(term, isinstance(term, Sum))}" for sign, term in terms
            )
            text = text.removeprefix("+ ").replace("- ", "− ")
        case Product(factors):
            parts = [
                " " + _written(x, True) if op == "*" else " / " + _written(x, True)
                for op, x in factors
            ]
            text = "".join(parts).strip()
    return f"({text})" if inside else text


def _rate(flow: Flow) -> str:
    return shorten(_written(flow.rate), 34)


def _length(text: str) -> float:
    return LETTER * len(text.replace("_", ""))


def _text(x: float, y: float, text: str, css: str) -> str:
    lowered = r'<tspan baseline-shift="sub" font-size="75%">\1</tspan>'
    content = re.sub(r"(?<=\w)_(\w+)", lowered, escape(text, quote=False))
    return f'<text x="{x:.0f}" y="{y:.0f}" class="{css}">{content}</text>'


def _arrange(
    names: list[str], flows: list[Flow]
) -> tuple[dict[str, _Node], dict[Flow, list[_Node]]]:
    """A flow to a later compartment runs to the right, and one to an earlier takes it back."""
    ends = {f: sorted([str(f.source), str(f.target)], key=names.index) for f in flows}
    boxes: dict[str, _Node] = {}
    for name in names:
        before = [boxes[first].column for first, last in ends.values() if last == name]
        boxes[name] = _Node(max(before, default=-1) + 1, name)
    routes = {}
    for flow, (first, last) in ends.items():
        crossings = [_Node(c) for c in range(boxes[first].column + 1, boxes[last].column)]
        routes[flow] = [boxes[first], *crossings, boxes[last]]
        for left, right in pairwise(routes[flow]):
            right.parents.append(left)
    return boxes, routes


def _place(nodes: list[_Node], routes: dict[Flow, list[_Node]], top: float) -> tuple[float, float]:
    """Each node goes as near as it can to the height of its parents. Returns the far corner."""
    columns = defaultdict(list)
    for node in nodes:
        columns[node.column].append(node)
    x = 20 + WIDTH / 2
    for column, members in sorted(columns.items()):
        labels = [_length(_rate(f)) for f, route in routes.items() if route[0].column == column - 1]
        x += WIDTH + max([50, *labels]) + 24 if column else 0
        wanted = {n: sum(p.y for p in n.parents) / (len(n.parents) or 1) for n in members}
        members.sort(key=wanted.__getitem__)
        edge = -math.inf
        for node in members:
            half = (ROW if node.name else LANE) / 2
            node.x, node.y = x, max(wanted[node], edge + half)
            edge = node.y + half
        drift = sum(node.y - wanted[node] for node in members) / len(members)
        for node in members:
            node.y -= drift
    shift = top + ROW / 2 - min(node.y for node in nodes)
    for node in nodes:
        node.y += shift
    return x + WIDTH / 2, max(node.y for node in nodes) + ROW / 2


def _arrow(flow: Flow, route: list[_Node], is_paired: bool) -> tuple[str, str]:
    is_back = route[0].name != flow.source
    offset = (12 if is_back else -12) if is_paired else 0
    points = [
        (node.x + side * WIDTH / 2, node.y + _towards(node, route) + (offset if node.name else 0))
        for node in route
        for side in (-1, 1)
    ][1:-1]
    # A long flow is labelled where it runs level, past the first column on its way.
    (x0, y0), (x1, y1) = points[1:3] if len(route) > 2 else points
    below = offset > 0 or (not offset and y1 > y0 + 20)
    along = 0.5 if abs(y1 - y0) < 20 else 0.55
    x, y = (x0 + x1) / 2, y0 + along * (y1 - y0) + (18 if below else -9)
    label = _text(x, y, _rate(flow), "halo") + _text(x, y, _rate(flow), "rate")
    points = points[::-1] if is_back else points
    curves = "".join(
        f" C{(a + c) / 2:.0f},{b:.0f} {(a + c) / 2:.0f},{d:.0f} {c:.0f},{d:.0f}"
        for (a, b), (c, d) in pairwise(points)
    )
    return f'<path d="M{points[0][0]:.0f},{points[0][1]:.0f}{curves}"/>', label


def _towards(node: _Node, route: list[_Node]) -> float:
    """Flows meet a box at different heights, each on the side that it comes from."""
    if not node.name:
        return 0
    neighbour = route[1] if node is route[0] else route[-2]
    return 20 * math.tanh((neighbour.y - node.y) / 150)


def _stub(flow: Flow, box: _Node) -> tuple[str, str]:
    """A birth comes from above, and a death leaves below."""
    x, edge = box.x - WIDTH / 4, box.y + (HEIGHT if flow.source else -HEIGHT) / 2
    start = edge if flow.source else edge - STUB
    path = f'<path d="M{x:.0f},{start:.0f} v{STUB}"/>'
    return path, _text(x + 8, start + STUB / 2 + 4, _rate(flow), "stub")


def _box(model: Model, node: _Node) -> str:
    colour, label = colours(model)[node.name], model.quantities[node.name].label
    corner = f'x="{node.x - WIDTH / 2:.0f}" y="{node.y - HEIGHT / 2:.0f}"'
    paint = f'fill="{colour}" fill-opacity="0.18" stroke="{colour}" stroke-width="2"'
    lines = textwrap.wrap(label, 17, max_lines=2, placeholder="…")
    top = node.y + 6 - 7 * len(lines)
    return (
        f'<rect {corner} width="{WIDTH}" height="{HEIGHT}" rx="8" {paint}/>'
        + _text(node.x, top, shorten(node.name, 10), "name")
        + "".join(_text(node.x, top + 17 + 11 * i, text, "label") for i, text in enumerate(lines))
    )


def flow_diagram(model: Model) -> str:
    drawn, width, bottom = list[tuple[str, str]](), 0.0, 0.0
    for group in populations(model):
        names = [model.compartment_names[row] for row in group]
        inner = [flow for flow in model.flows if flow.source in names and flow.target in names]
        boxes, routes = _arrange(names, inner)
        nodes = list(
            dict.fromkeys([*boxes.values(), *(n for route in routes.values() for n in route)])
        )
        right, bottom = _place(nodes, routes, bottom)
        pairs = {(flow.source, flow.target) for flow in inner}
        drawn += [_arrow(f, route, (f.target, f.source) in pairs) for f, route in routes.items()]
        drawn += [(_box(model, box), "") for box in boxes.values()]
        for flow in model.flows:
            if flow not in routes and (box := boxes.get(flow.source or flow.target or "")):
                drawn.append(_stub(flow, box))
                right = max(right, box.x + _length(_rate(flow)))
        width = max(width, right + 20)
    tip = '<marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{bottom:.0f}" '
        f'viewBox="0 0 {width:.0f} {bottom:.0f}"><style>{_STYLE}</style>'
        f'{tip} orient="auto"><polygon points="0,0 8,4 0,8" fill="#778"/></marker>'
        + "".join(shape for shape, _ in drawn)
        + "".join(label for _, label in drawn)  # last, so that no line runs through them
        + "</svg>"
    )
