"""What holds for every text format."""

import re
import shutil
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from compactgen.errors import InputError
from compactgen.options import Options
from compactgen.pipeline import load
from compactgen.readers import is_model_file, read, text
from compactgen.support.resources import SAMPLES, SCHEMAS
from inputs import board_xml, warned

MODELS = ["board.xml", "demo.ecxml", "demo.emn"]


def saved(folder, name, data):
    shutil.copy(SAMPLES / "demo.emp", folder)
    (folder / name).write_bytes(data)
    return folder / name


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("utf-16-le", "\r"), ("utf-32", "\n")]
)
def test_encodings_and_line_ends_change_nothing(tmp_path, name, encoding, newline):
    data = ("\n" + (SAMPLES / name).read_text()).replace("\n", newline).encode(encoding)
    assert replace(read(saved(tmp_path, name, data)), files=()) == replace(read(SAMPLES / name), files=())


@pytest.mark.parametrize("name", MODELS)
def test_the_content_tells_the_format_whatever_the_suffix(tmp_path, name):
    assert read(saved(tmp_path, "demo.stl", (SAMPLES / name).read_bytes())).parts == read(SAMPLES / name).parts


def test_a_declared_code_page_is_used_and_a_guessed_one_is_said(tmp_path):
    body = '<board units="mm"><box name="{}" size="1 1 1"/></board>'
    declared = '<?xml version="1.0" encoding="windows-1251"?>' + body.format("\u0416\u0443\u043a")
    assert read(saved(tmp_path, "a.xml", declared.encode("cp1251"))).parts[0].name == "\u0416\u0443\u043a"
    guessed = read(saved(tmp_path, "a.xml", body.format("K\u00fchler").encode("cp1252")))
    assert guessed.parts[0].name == "K\u00fchler"
    assert warned(guessed, "Windows-1252")


@pytest.mark.parametrize("name", MODELS)
def test_a_file_cut_anywhere_is_refused_and_still_counts_as_a_model(tmp_path, name):
    data = (SAMPLES / name).read_bytes().rstrip()
    for length in range(0, len(data), len(data) // 60):
        path = saved(tmp_path, name, data[:length])
        assert is_model_file(path)
        with pytest.raises(InputError, match=r"empty|truncated"):
            read(path)


@settings(max_examples=300)
@given(
    st.sampled_from([*MODELS, "demo.emp", "demo-parts.csv"]),
    st.randoms(use_true_random=False),
    st.sampled_from(["", "0", "-1", "nan", "1e999", "1e-300", "1e14", "x", '"', "<", "\n", "U1"]),
)
def test_a_spoilt_word_gives_a_model_or_a_message_that_names_the_file(tmp_path_factory, name, random, word):
    folder = tmp_path_factory.mktemp("spoilt")
    for path in SAMPLES.glob("demo*"):
        shutil.copy(path, folder)
    original = (SAMPLES / name).read_text()
    start, end = random.choice([found.span() for found in re.finditer(r"[\w.+-]+", original)])
    (folder / name).write_text(original[:start] + word + original[end:])
    try:
        table = folder / "demo-parts.csv"
        model = read(folder / name) if name.endswith("xml") else load(folder / "demo.emn", Options(parts=table))
    except InputError as error:
        assert str(error).startswith(str(folder))
    else:
        assert all(0 <= part.power < 1e15 for part in model.parts)
        assert model.parts


def test_no_entity_is_resolved(tmp_path):
    (tmp_path / "private.txt").write_text("private words")
    (tmp_path / "names.dtd").write_text('<!ENTITY name "private words">')
    for doctype in ('[<!ENTITY name SYSTEM "private.txt">]', '[<!ENTITY name "a">]', 'SYSTEM "names.dtd"'):
        for root in ('<board units="mm"><box name="&name;" size="1 1 1"/></board>', "<xml_case>&name;</xml_case>"):
            with pytest.raises(InputError, match="entity") as refusal:
                read(saved(tmp_path, "a.xml", f"<!DOCTYPE a {doctype}>{root}".encode()))
            assert "private words" not in str(refusal.value)


def test_deep_nesting_is_read_up_to_the_limit(tmp_path):
    def nested(depth):
        cuboid = "<cuboid><size><x>1</x><y>1</y><z>1</z></size></cuboid>"
        body = "<assembly><geometry>" * depth + cuboid + "</geometry></assembly>" * depth
        return saved(tmp_path, "a.xml", f"<xml_case><geometry>{body}</geometry></xml_case>".encode())

    assert len(read(nested(120)).parts) == 1
    with pytest.raises(InputError, match="limit of 256"):
        read(nested(5000))


def test_size_and_count_are_limited(tmp_path):
    path = board_xml(tmp_path, "<box/>" * (text.MAX_OBJECTS + 1))
    with pytest.raises(InputError, match="limit of 100000 objects"):
        read(path)
    with path.open("ab") as file:
        file.truncate(text.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 64 MB"):
        read(path)


def test_a_folder_scan_takes_models_and_leaves_their_companions(tmp_path):
    assert {path.suffix for path in SAMPLES.iterdir() if is_model_file(path)} >= {".xml", ".ecxml", ".emn"}
    others = [SAMPLES / "demo.emp", SAMPLES / "demo-parts.csv", SCHEMAS / "board.xsd", tmp_path]
    others += [saved(tmp_path, "README.md", b"# Boards"), saved(tmp_path, "pom.xml", b"<project><a/></project>")]
    assert not any(map(is_model_file, others))
    assert is_model_file(saved(tmp_path, "typo.xml", b'<bord><pcb size="1 1 1"/></bord>'))
