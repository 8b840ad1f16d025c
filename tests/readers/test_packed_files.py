"""Compressed files, 3MF, odd STL, and the formats that are only named."""

import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path

import meshio
import numpy as np
import pytest
import trimesh

from compactgen import pipeline
from compactgen.errors import InputError
from compactgen.options import Options
from compactgen.readers import is_model_file, read, text
from solids import MM, mesh_of, plate_sink

CAD = Path(__file__).parents[1] / "fixtures" / "cad"
SAMPLES = Path(__file__).parents[2] / "samples"
PLAIN = gzip.decompress((CAD / "plain.stl.gz").read_bytes())
BINARY = trimesh.exchange.stl.export_stl(
    mesh_of(plate_sink(count=8, thickness=2, height=20, length=40, width=37, base=3))
)


def zipped(**files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def saved(folder, name, content):
    (folder / name).write_bytes(content)
    return folder / name


def is_the_plain_sink(path):
    (fins,) = [body.fins for body in pipeline.inspect(path, Options(units="mm")).parts]
    return (fins.count, fins.thickness, fins.gap, fins.height) == pytest.approx((8, 2 * MM, 3 * MM, 20 * MM))


@pytest.mark.parametrize(
    "name",
    ["two_sided.stl.gz", "end_solid.stl.gz", "attribute_bytes.stl.gz", "plain.stl.gz", "plain.3mf", "zipped.stpZ"],
)
def test_odd_files_of_one_sink_read_alike(name):
    assert is_model_file(CAD / name) and is_the_plain_sink(CAD / name)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.stl.bz2", bz2.compress(BINARY)),
        ("a.stl.xz", lzma.compress(PLAIN)),
        ("a.gz", gzip.compress(BINARY)),
        ("a.zip", zipped(**{"cad/a.stl": BINARY, "README.txt": "notes"})),
        ("a.stl", PLAIN[: PLAIN.rindex(b"endsolid")]),
        ("a.stl", BINARY[:80] + (12).to_bytes(4, "little") + BINARY[84:]),
        ("a.stl", BINARY[:80] + (900).to_bytes(4, "little") + BINARY[84:]),
    ],
    ids=["bzip2", "xz", "no suffix", "zip", "no endsolid", "count too low", "count too high"],
)
def test_whole_files_are_read_however_they_are_packed(tmp_path, name, content):
    assert is_the_plain_sink(saved(tmp_path, name, content))


def test_gzip_serves_every_format_and_keeps_the_models_name(tmp_path):
    mesh = trimesh.load(io.BytesIO(BINARY), "stl")
    meshio.write(tmp_path / "a.vtu", meshio.Mesh(mesh.vertices, [("triangle", np.array(mesh.faces))]))
    assert is_the_plain_sink(saved(tmp_path, "a.vtu.gz", gzip.compress((tmp_path / "a.vtu").read_bytes())))
    for name in ("demo.emp", "demo.emn", "demo.ecxml", "plate-fin.xml"):
        path = saved(tmp_path, f"{name}.gz", gzip.compress((SAMPLES / name).read_bytes()))
        if name != "demo.emp":
            packed, plain = read(path), read(SAMPLES / name)
            assert (packed.name, packed.parts) == (plain.name, plain.parts)


def test_the_limit_holds_for_what_is_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="over the limit of 1 MB"):
        read(saved(tmp_path, "a.xml.gz", gzip.compress(b"<board>" + b" " * 2**21)))


def three_mf(objects, build, unit="millimeter", **more):
    inside = f"<resources>{objects}</resources><build>{build}</build>"
    return zipped(
        **{"3D/3dmodel.model": f'<model unit="{unit}" xmlns:p="p">{inside}</model>'},
        **more,
    )


def test_3mf_places_named_objects_and_components_in_its_own_unit(tmp_path):
    cube = trimesh.creation.box(bounds=[(0, 0, 0), (1, 2, 3)])
    mesh = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in cube.vertices)
    mesh += "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in cube.faces)
    library = {
        "3D/cube.model": f'<model><resources><object id="1"><mesh>{mesh}</mesh></object></resources></model>'
    }
    turned = '<component p:path="/3D/cube.model" objectid="1" transform="0 1 0 -1 0 0 0 0 1 5 0 0"/>'
    objects = f'<object id="1" name="U1"><components>{turned}</components></object>'
    build = '<item objectid="1"/><item objectid="1" transform="-1 0 0 0 1 0 0 0 1 0 0 10"/>'
    model = read(saved(tmp_path, "a.3mf", three_mf(objects, build, "centimeter", **library)))
    found = [
        (part.name, *(100 * part.geometry.points.min(axis=0)), *(100 * part.geometry.points.max(axis=0)))
        for part in model.parts
    ]
    assert found == [pytest.approx(own) for own in [("U1 (1)", 3, 0, 0, 5, 1, 3), ("U1 (2)", -5, 0, 10, -3, 1, 13)]]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.stl", b"a part".ljust(72) + b"S      1\n", "IGES format, which is not read. Export the model as STEP"),
        ("a.x_t", b"**ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz**", "Parasolid"),
        ("a.SLDPRT", bytes(range(256)), "SolidWorks"),
        ("a.FCStd", zipped(**{"Document.xml": "<a/>", "PartShape.brp": ""}), "FreeCAD"),
        ("a.glb", b"glTF\2\0\0\0" + bytes(99), "glTF"),
        ("a.step", b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        ("a.zip", zipped(**{"a.stl": "", "b.step": ""}), "several models"),
        ("a.bin", b"some words", "format is unknown"),
        ("a.stl", bytes(range(128, 256)) * 9, "no STL"),
        ("a.stl.gz", gzip.compress(PLAIN)[:-8] + bytes(8), "damaged"),
        ("a.3mf", three_mf('<object id="1"><component objectid="1"/></object>', '<item objectid="1"/>'), "loop"),
        ("a.3mf", three_mf("", '<item objectid="7"/>'), "object 7"),
        ("a.3mf", three_mf("<object", ""), "not well formed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_whole_is_refused_by_its_true_cause(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(saved(tmp_path, name, content), "mm")
    assert "truncated" not in str(refusal.value).replace(str(tmp_path), "")


@pytest.mark.parametrize("name", ["plain.stl.gz", "plain.3mf", "zipped.stpZ"])
def test_a_packed_file_that_is_cut_short_is_truncated(tmp_path, name):
    path = saved(tmp_path, name, (CAD / name).read_bytes()[:700])
    with pytest.raises(InputError, match="file is truncated"):
        read(path, "mm")
    assert is_model_file(path)
