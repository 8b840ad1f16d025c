import itertools
import sys
from pathlib import Path

import meshio
import numpy as np
import pytest
import trimesh
from manifold3d import Manifold

from compactgen.errors import InputError
from compactgen.readers import soup
from compactgen.readers.mesh import looks_like_mesh, read_mesh
from compactgen.recognise import recognise
from solids import ASKEW, MM, block, layout_of, mesh_of, plate_pieces, plate_sink

POINTS = np.array(list(itertools.product([0, 20, 50], [0, 2, 9, 11, 18, 20, 27, 29], [0, 4, 24])), dtype=float)
HEXAHEDRA = np.array(
    [
        [24 * (i + a) + 3 * (j + b) + k + c for c in (0, 1) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))]
        for k, i, j in itertools.product(range(2), range(2), range(7))
        if k == 0 or j % 2 == 0
    ]
)
TETRAHEDRA = HEXAHEDRA[:, [[0, a, b, 6] for a, b in itertools.pairwise([1, 2, 3, 7, 4, 5, 1])]].reshape(-1, 4)
SURFACE_FORMATS = {"a.ply": "ply", "a.stl": "stl", "a.obj": "obj", "a.off": "off", "a.wkt": "wkt"}
VOLUME_FORMATS = {
    **{f"a{suffix}": names[-1] for suffix, names in meshio.extension_to_filetypes.items()},
    "ansys.msh": "ansys",
    "old.msh": "gmsh22",
    "a.b8.ugrid": "ugrid",
}
for name in (*SURFACE_FORMATS, "a.svg", "a.ugrid"):  # meshio reads no SVG, and cannot write ASCII UGRID
    del VOLUME_FORMATS[name]


def write(folder, name):
    """A sink of four fins, 2 thick and 7 apart."""
    mesh = mesh_of(plate_sink(count=4, thickness=2, height=20, length=50, width=29, base=4))
    surface = meshio.Mesh(np.array(mesh.vertices), [("triangle", np.array(mesh.faces, dtype=np.int32))])
    volume = meshio.Mesh(POINTS, [("tetra", TETRAHEDRA)])
    meshio.write(
        folder / name, surface if name in SURFACE_FORMATS else volume, (SURFACE_FORMATS | VOLUME_FORMATS)[name]
    )
    return folder / name


def four_fins(path):
    (body,) = recognise(read_mesh(path, "mm")).parts
    return (body.fins.count, body.fins.thickness / MM, body.fins.gap / MM, body.fit) == pytest.approx((4, 2, 7, 1))


def ascii_stl(*named):
    text = ""
    for name, corners in named:
        vertices = ("".join("vertex {:e} {:e} {:e}\n".format(*point) for point in triangle) for triangle in corners)
        facets = "".join(f"facet normal 0 0 0\nouter loop\n{own}endloop\nendfacet\n" for own in vertices)
        text += f"solid {name}\n{facets}endsolid {name}\n"
    return text


def read_named(folder, *named):
    path = folder / "model.stl"
    path.write_text(
        ascii_stl(*((name, mesh_of(solid, rotation=ASKEW).triangles) for name, solid in named)), "utf-8"
    )
    return recognise(read_mesh(path, "mm"))


def names(layout):
    return [body.name for body in layout.parts]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", [*SURFACE_FORMATS, *VOLUME_FORMATS])
def test_every_format_is_read_and_refused_in_silence_when_cut_short(tmp_path, capfd, name):
    path = write(tmp_path, name)
    data = path.read_bytes()
    capfd.readouterr()
    assert looks_like_mesh(path, data[:65536]) and four_fins(path)
    for length in (7, len(data) // 20, len(data) // 3):
        path.write_bytes(data[:length])
        with pytest.raises(InputError, match=name):
            read_mesh(path, "mm")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("name", ["a.stl", "a.ply", "a.obj", "a.off", "a.msh", "a.vtk", "a.vtu", "a.mesh"])
def test_content_decides_the_format(tmp_path, name):
    assert four_fins(write(tmp_path, name).rename(tmp_path / "export.txt"))


@pytest.mark.parametrize(
    ("name", "text"),
    [("README.md", "# Notes\nsolid work"), ("a.xml", "<project/>"), ("a.dat", "1 2 3"), ("logo.svg", "<svg/>")],
)
def test_other_files_are_no_meshes(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert not looks_like_mesh(tmp_path / name, text.encode())


@pytest.mark.parametrize(
    "cells",
    [
        [("hexahedron", HEXAHEDRA)],
        [("wedge", HEXAHEDRA[:, [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]]].reshape(-1, 6))],
        [("tetra10", np.hstack([TETRAHEDRA[:, ::-1], TETRAHEDRA, TETRAHEDRA[:, :2]]))],
        [("hexahedron", HEXAHEDRA[:14]), ("tetra", TETRAHEDRA[84:]), ("line", [[0, 1]])],
        [("polyhedron4", [[cell[list(f)] for f in itertools.combinations(range(4), 3)] for cell in TETRAHEDRA])],
    ],
    ids=lambda cells: "+".join(kind for kind, _ in cells),
)
def test_volume_cells_give_their_skin(tmp_path, cells):
    meshio.write(tmp_path / "cells.vtu", meshio.Mesh(POINTS, cells))
    assert four_fins(tmp_path / "cells.vtu")


def test_regions_of_a_volume_mesh_are_named_parts_and_its_air_is_skipped(tmp_path):
    grid = np.array(list(itertools.product([0, 30, 50, 80], [0, 30, 50, 80], [0, 2, 22, 60])), dtype=float)
    places = list(itertools.product(range(3), repeat=3))
    ring = ((0, 0), (1, 0), (1, 1), (0, 1))
    cells = [[16 * (i + a) + 4 * (j + b) + k + c for c in (0, 1) for a, b in ring] for i, j, k in places]
    tags = [[{(1, 1, 0): 1, (1, 1, 1): 2}.get(place, 3) for place in places]]
    groups = {"chip": [1, 3], "slug": [2, 3], "surroundings": [3, 3], "inlet": [1, 2]}
    data = {"gmsh:physical": tags, "gmsh:geometrical": tags}
    meshio.Mesh(grid, [("hexahedron", cells)], cell_data=data, field_data=groups).write(
        tmp_path / "a.msh", "gmsh22"
    )
    layout = recognise(read_mesh(tmp_path / "a.msh", "mm"))
    assert [(body.name, body.shape) for body in layout.parts] == [("chip", "plate"), ("slug", "cube")]
    assert [item.name for item in layout.skipped] == ["surroundings"]


def test_obj_keeps_its_names_and_concave_polygons(tmp_path):
    comb = [(0, 0), (29, 0), (29, 24)]
    for y in (27, 18, 9):
        comb += [(y, 24), (y, 4), (y - 7, 4), (y - 7, 24)]
    comb.append((0, 24))
    n = len(comb)
    faces = [
        range(n, 0, -1),
        range(n + 1, 2 * n + 1),
        *((i + 1, j + 1, n + j + 1, n + i + 1) for i, j in itertools.pairwise([*range(n), 0])),
    ]
    lines = ["o Kühler 1", *(f"v {x} {y} {z}" for x in (0, 50) for y, z in comb), "vn 0 0 1"]
    path = tmp_path / "a.obj"
    path.write_text("\n".join(lines + ["f " + " ".join(f"{i}//1" for i in face) for face in faces]), "utf-8")
    (part,) = read_mesh(path, "mm").parts
    assert part.name == "Kühler 1" and four_fins(path)
    area = trimesh.Trimesh(part.geometry.points / MM, part.geometry.triangles).area
    assert area == pytest.approx(2 * (29 * 4 + 8 * 20) + 50 * (2 * 29 + 8 + 160))


@pytest.mark.parametrize(
    "save",
    [
        lambda binary, text: b"solid part".ljust(80) + binary[80:],
        lambda binary, text: b"solid part".ljust(80) + binary[80:] + b"\0" * 5000,
        lambda binary, text: binary[:80] + b"\0\0\0\0" + binary[84:],
        lambda binary, text: text.upper().replace("\n", "\r\n").encode("utf-8-sig"),
        lambda binary, text: text.replace(".", ",").encode("utf-16"),
    ],
    ids=["binary that says solid", "padded", "no count", "capitals and a mark", "decimal commas"],
)
def test_stl_is_read_as_programs_save_it(tmp_path, save):
    mesh = trimesh.load(write(tmp_path, "a.stl"))
    (tmp_path / "b.stl").write_bytes(save(trimesh.exchange.stl.export_stl(mesh), ascii_stl(("a", mesh.triangles))))
    assert four_fins(tmp_path / "b.stl")


def test_named_solids_stay_apart_though_they_touch(tmp_path):
    chips = [(f"U{i}", block((10, 10, 2), (5 + 20 * i, 0, -2))) for i in range(3)]
    assert names(read_named(tmp_path, ("Kühler A", plate_sink()), *chips)) == ["Kühler A", "U0", "U1", "U2"]


def test_fins_with_names_of_their_own_join_their_base(tmp_path):
    pieces = [(f"Body{i}", piece) for i, piece in enumerate(plate_pieces())]
    layout = read_named(tmp_path, *pieces, ("chip", block((80, 60, 2), (0, 0, -2))))
    assert (names(layout), layout.parts[0].fins.count) == (["Body0", "chip"], 8)


def test_named_patches_close_one_body(tmp_path):
    mesh = mesh_of(plate_sink())
    back = mesh.face_normals[:, 2] < -0.5
    (tmp_path / "sink.stl").write_text(ascii_stl(("heated", mesh.triangles[back]), ("wall", mesh.triangles[~back])))
    model = read_mesh(tmp_path / "sink.stl", "mm")
    assert (names(model), model.warnings) == (["sink"], ())


def test_unnamed_bodies_are_numbered_and_a_board_is_freed_from_its_parts(tmp_path):
    solids = block((200, 150, 1.6), (-20, -20, -1.6)), *plate_pieces(), block((15, 15, 15), (120, 90, 0))
    layout = layout_of(mesh_of(*solids, rotation=ASKEW), tmp_path)
    found = [(body.name, body.shape, body.fins and body.fins.count) for body in layout.parts]
    assert found == [("model (2)", "plate", 8), ("model (3)", "cube", None)]
    assert [board.name for board in layout.boards] == ["model (1)"]


def test_body_between_the_fins_that_touches_none_is_its_own_part(tmp_path):
    layout = layout_of(mesh_of(plate_sink(), block((3, 3, 3), (30, 3, 15)), rotation=ASKEW), tmp_path)
    assert [body.shape for body in layout.parts] == ["plate", "cube"]


@pytest.mark.parametrize(("cut_out", "is_round"), [(False, False), (True, False), (False, True)])
def test_air_box_is_skipped_and_reported(tmp_path, cut_out, is_round):
    air = Manifold.cylinder(900, 200) if is_round else block((900, 400, 300), (-400, -100, -10))
    layout = layout_of(
        mesh_of(*([air - plate_sink()] if cut_out else [air, plate_sink()]), rotation=ASKEW), tmp_path, units=None
    )
    assert [body.fins.count for body in layout.parts] == [8]
    assert [item.kind for item in layout.skipped] == ["air box"] and "air around" in layout.warnings[1]


def test_sink_buried_in_a_larger_body_is_not_lost_in_silence(tmp_path):
    layout = layout_of(mesh_of(block((100, 80, 50), (-10, -10, 1)), plate_sink()), tmp_path)
    assert "lies inside it and is ignored" in layout.warnings[-1]


def test_loose_sheet_is_skipped_and_reported(tmp_path):
    sheet = trimesh.Trimesh([(0, 0, -9), (90, 0, -9), (0, 90, -9)], [(0, 1, 2)])
    layout = layout_of(mesh_of(plate_sink()) + sheet, tmp_path)
    assert len(layout.parts) == 1 and "flat" in layout.skipped[0].reason


DAMAGE = {
    "inside out": lambda corners, random: corners[:, ::-1],
    "some turned": lambda corners, random: np.where(
        random.random((len(corners), 1, 1)) < 0.4, corners[:, ::-1], corners
    ),
    "some twice": lambda corners, random: np.vstack([corners, corners[::3]]),
    "two-sided": lambda corners, random: np.vstack([corners, corners[:, ::-1]]),
    "collapsed": lambda corners, random: np.vstack([corners, corners[::5, [0, 0, 1]], corners[::7, [2, 2, 2]]]),
    "unwelded": lambda corners, random: corners + random.normal(0, 1e-4, corners.shape),
    "cracked": lambda corners, random: np.vstack(
        [corners[50:], trimesh.Trimesh(**trimesh.triangles.to_kwargs(corners[:50])).subdivide().triangles]
    ),
    "holed": lambda corners, random: corners[random.random(len(corners)) > 0.01],
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("solids", [lambda: [plate_sink()], lambda: plate_pieces()], ids=["united", "loose"])
def test_damaged_mesh_reads_as_the_sound_one(tmp_path, solids, damage):
    corners = mesh_of(*(solid.refine(4) for solid in solids()), rotation=ASKEW).triangles
    corners = DAMAGE[damage](np.array(corners), np.random.default_rng(1))
    layout = layout_of(trimesh.Trimesh(**trimesh.triangles.to_kwargs(corners), process=False), tmp_path)
    (body,) = layout.parts
    measured = body.fins.count, body.fins.thickness / MM, body.area / MM**2, body.volume / MM**3
    assert measured == pytest.approx((8, 1.5, plate_sink().surface_area(), plate_sink().volume()), rel=5e-3)
    assert ["not watertight" in warning for warning in layout.warnings] == [True] * (damage == "holed")


def test_one_inverted_fin_still_counts(tmp_path):
    *others, last = (mesh_of(piece) for piece in plate_pieces())
    last.invert()
    assert layout_of(trimesh.util.concatenate([*others, last]), tmp_path).parts[0].volume == pytest.approx(
        plate_sink().volume() * MM**3
    )


@pytest.mark.parametrize(("scale", "unit"), [(1, "mm"), (1e-3, "m")])
def test_only_plausible_units_are_inferred_and_stated(tmp_path, scale, unit):
    layout = layout_of(mesh_of(plate_sink(), scale=scale), tmp_path, units=None)
    assert layout.parts[0].fins.height == pytest.approx(0.025) and f"read as {unit} " in layout.warnings[0]


@pytest.mark.parametrize("side", [1e-4, 0.2, 1, 4, 10, 5000])
def test_doubtful_units_are_asked_for(tmp_path, side):
    with pytest.raises(InputError, match="--units"):
        layout_of(mesh_of(block((side, side, side))), tmp_path, units=None)


def test_stated_units_that_give_an_absurd_size_are_questioned(tmp_path):
    assert "unlikely" in layout_of(mesh_of(plate_sink()), tmp_path, units="m").warnings[0]


def broken_files():
    corners = np.array(mesh_of(plate_sink()).triangles)
    text = ascii_stl(("a", corners))
    dome = mesh_of(Manifold.sphere(10, 32))
    yield "", "empty"
    yield "solid a\nendsolid a\n", "no faces"
    yield text[:-400], "truncated"
    yield trimesh.exchange.stl.export_stl(mesh_of(plate_sink()))[:-60], f"truncated: it holds {len(corners) - 2} of"
    yield text.replace("8.000000e+01", "nan", 1), "NaN"
    yield ascii_stl(("a", corners[:2])).replace("endsolid", "facet\nvertex 1 2 x\nendfacet\nendsolid"), "line 16"
    yield ascii_stl(("a", ASKEW.apply((corners * [1, 1, 0]).reshape(-1, 3)).reshape(-1, 3, 3))), "flat"
    yield ascii_stl(("a", corners * 0)), "flat"
    yield ascii_stl(("a", dome.triangles[dome.triangles_center[:, 2] > 6])), "open surface"


@pytest.mark.parametrize(("content", "cause"), list(broken_files()), ids=lambda value: str(value)[:12])
def test_bad_stl_is_refused_with_its_cause(tmp_path, content, cause):
    path = tmp_path / "bad.stl"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(InputError, match=f"bad.stl.*{cause}"):
        read_mesh(path, "mm")


def test_mesh_over_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(soup, "MAX_TRIANGLES", 50)
    with pytest.raises(InputError, match="limit of 50 triangles"):
        layout_of(mesh_of(plate_sink()), tmp_path)


def test_format_whose_library_is_absent_says_what_to_install(tmp_path, monkeypatch):
    path = write(tmp_path, "a.med")
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match="pip install h5py"):
        read_mesh(path, "mm")


def test_sample_is_a_tapered_sink_of_nine_fins():
    (body,) = recognise(read_mesh(Path(__file__).parents[2] / "samples" / "heatsink.stl")).parts
    assert (body.name, body.fins.count, body.fins.thickness) == ("heatsink", 9, pytest.approx(1.8 * MM, rel=1e-3))
