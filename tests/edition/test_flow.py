"""The control flow, which is read from the port, against the Algol; and its diagram."""

from itertools import combinations

import pytest

from algol_port import listings
from algol_port.edition.alignment import aligned
from algol_port.edition.diagram import diagram, lanes
from algol_port.edition.flow import flow
from algol_port.edition.guide import guide

every_listing = pytest.mark.parametrize("name", listings.NAMES)


@every_listing
def test_the_boxes_are_the_labels_of_the_algol(name):
    nodes = flow(name).nodes
    assert [tuple(n) for n in nodes if n.name.isupper()] == list(aligned(name).labels.items())
    assert {node.name for node in nodes} <= set(guide(name).captions)


@every_listing
def test_the_jumps_are_the_gotos_of_the_algol(name):
    rows = [row for row in aligned(name).rows if "'GOTO'" in row.algol.text]
    gotos = {(row.number, label) for row in rows for label in row.algol.named("jump")}
    edges = [e for e in flow(name).edges if e.line and e.target.isupper() and not e.switched]
    assert {(edge.line, edge.target) for edge in edges} == gotos


def test_the_switch_leads_to_its_first_six_entries():
    switched = [(e.source, e.target) for e in flow("pow64").edges if e.switched]
    assert switched == [("L58", label) for label in ("L10", "L11", "L12", "L13", "L14", "L96")]


@every_listing
def test_every_box_is_reached_and_every_edge_drawn(name):
    graph = flow(name)
    assert {edge.target for edge in graph.edges} == {node.name for node in graph.nodes[1:]}
    drawn = [edge for arrow in diagram(graph).arrows for edge in arrow.edges]
    assert sorted(drawn, key=repr) == sorted(graph.edges, key=repr)


def test_jumps_to_different_labels_never_share_a_stretch_of_lane():
    graph = flow("pow64")
    rank = {node.name: i for i, node in enumerate(graph.nodes)}
    jumps = {(rank[edge.source], rank[edge.target]) for edge in graph.edges}
    for side in [(a, b) for a, b in jumps if b <= a], [(a, b) for a, b in jumps if b > a + 1]:
        lane = lanes(side)
        assert max(lane.values()) < 10
        for (a, b), (c, d) in combinations(side, 2):
            if b != d and lane[b] == lane[d]:  # a jump leaves a box below where one arrives
                first, second = sorted([sorted([a + 0.5, b]), sorted([c + 0.5, d])])
                assert first[1] < second[0]
