"""Layers, pours, vias, cut-outs, tabs, heat pipes and limits in the board XML."""

import numpy as np
import pytest
from lxml import etree

from compactgen.errors import InputError
from compactgen.readers import read
from compactgen.spatial.copper import copper_area, laminate_area
from compactgen.support.resources import SCHEMAS
from layered import REGULATOR, TWO_LAYERS, VIAS, pour, write_board


def test_the_copper_of_every_kind_of_pour_is_its_area(tmp_path):
    inside = (
        '<pour layer="top" corner="0 0" size="10 5"/><pour layer="TOP" centre="20 20" diameter="8"/>'
        '<pour layer="top" outline="20 0, 30 0, 30 10" coverage="0.5"/><cut-out corner="0 20" size="5 5"/>'
        '<pour layer="bottom" centre="15 15" size="6 6" rotation="45" coverage="0"/>'
    )
    (board,) = read(write_board(tmp_path, TWO_LAYERS + inside + VIAS)).boards
    areas = [1e6 * copper_area(board, layer) for layer in board.layers]
    assert areas == pytest.approx([50 + 16 * np.pi + 25, 900 - 25 - 36], rel=3e-3)
    assert laminate_area(board) == pytest.approx(875e-6, rel=1e-3)
    assert board.in_plane == pytest.approx(390 * 0.035 / 1.6 * sum(areas) / 875 + 0.9, rel=0.01)


def test_the_dielectric_is_shared_evenly_between_stated_depths(tmp_path):
    layers = "".join(
        f'<layer thickness="0.05" coverage="1" {more}/>' for more in ("", 'depth="0.25"', "", 'depth="1.6"')
    )
    (board,) = read(write_board(tmp_path, layers, pcb='size="30 30 1.6" material="plastic"')).boards
    assert [1e3 * layer.depth for layer in board.layers] == pytest.approx([0, 0.25, 0.9, 1.55])
    assert (board.dielectric, board.dielectric_in_plane) == (0.2, 0.2)


def test_a_pour_lies_where_a_part_with_its_position_stands(tmp_path):
    pcb = 'size="40 30 1.6" corner="5 5 5" up="-x" rotation="90"'
    model = read(write_board(tmp_path, TWO_LAYERS + pour(4), pcb=pcb))
    centre = model.boards[0].box.to_local(model.parts[0].geometry.centre)[:2]
    assert np.mean(model.boards[0].layers[0].pours[0].outline, axis=0) == pytest.approx(centre)


def test_limits_tabs_and_heat_pipes_are_read_and_follow_the_schema(tmp_path):
    pipe = '<cylinder name="P" centre="0 0 50" diameter="6" height="80" heat-pipe="0.2" max-temperature="90"/>'
    inside = TWO_LAYERS + pour(9) + VIAS + '<cut-out centre="3 3" diameter="3"/>'
    path = write_board(tmp_path, inside, REGULATOR + pipe, 'size="30 30 1.6" max-temperature="130"')
    etree.XMLSchema(etree.parse(SCHEMAS / "board.xsd")).assertValid(etree.parse(path))
    model = read(path)
    assert (model.parts[0].junction_to_tab, model.parts[1].heat_pipe) == (5, 0.2)
    assert (model.parts[1].max_temperature, model.boards[0].max_temperature) == pytest.approx((363.15, 403.15))


@pytest.mark.parametrize(
    ("inside", "words"),
    [
        (pour(5), "no <layer>"),
        (TWO_LAYERS + pour(5, "tpo"), "'tpo', which is no layer"),
        (TWO_LAYERS * 2, "two layers have this name"),
        (TWO_LAYERS.replace("0.035", "35"), "as thick as the whole board"),
        (TWO_LAYERS.replace('"top"', '"top" depth="2"'), "outside the board"),
        (TWO_LAYERS + pour(5).replace("15 15", "150 15"), "wholly off the board"),
        (TWO_LAYERS + '<pour layer="top" outline="0 0 1 1 2 2"/>', "encloses nothing"),
        (TWO_LAYERS + VIAS.replace("0.025", "25"), "plating is thicker"),
        (TWO_LAYERS + VIAS.replace('"9"', '"900"'), "do not fit"),
        (TWO_LAYERS + VIAS.replace("15 15", "15 31"), "not on the board"),
        (TWO_LAYERS + VIAS.replace("count", 'from="bottom" count'), "no two layers"),
    ],
)
def test_bad_copper_is_refused_with_its_place(tmp_path, inside, words):
    with pytest.raises(InputError, match=f"board.xml.*line [34].*{words}"):
        read(write_board(tmp_path, inside))
