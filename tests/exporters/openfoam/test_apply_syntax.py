"""Reading and editing users' dictionaries, against OpenFOAM's own foamDictionary and an independent parser."""

import numpy as np
import pytest
from foamlib import FoamFile

from compactgen.errors import InputError
from compactgen_openfoam.apply.files import CaseFiles
from compactgen_openfoam.apply.lists import Encoding
from compactgen_openfoam.apply.settings import section
from compactgen_openfoam.apply.syntax import Document
from compactgen_openfoam.dictionary import header
from own_cases import foam

AWKWARD = """\
/* a { in a comment; */
speed 3; // and } here
name "a;b}//c";
#include "more"
#includeIfPresent "absent"
base { kind plain; depth $speed; }
derived { $base; kind other; inner { up $../kind; top $:base.depth; } }
div(phi,U) Gauss /* ; */ upwind;
listed ( one { a 1; } two { a 2; } );
gone 1;
#remove gone
base { extra $fromMore; }
"""


@pytest.mark.openfoam
def test_values_are_those_that_openfoam_reads(tmp_path):
    (tmp_path / "dict").write_text(header("dict") + AWKWARD.replace("$../kind", "$..kind"))
    (tmp_path / "more").write_text("speed 4; fromMore (1 $speed 3);")
    ours = CaseFiles(tmp_path).settings("dict")
    assert list(ours) == foam(tmp_path, "foamDictionary -keywords dict").split()[1:]
    for path in ("name", "base.depth", "base.extra", "derived.depth", "derived.inner.up", "derived.inner.top"):
        *parents, key = path.split(".")
        theirs = foam(tmp_path, f"foamDictionary -entry {path} -value dict")
        assert "".join(section(ours, *parents)[key].split()) == "".join(theirs.split())


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_an_edit_keeps_every_other_byte_and_can_be_taken_back(newline):
    text = (header("dict") + AWKWARD + 'code #{ if (a) { b("}"); #}; // K\xfchler\n').replace("\n", newline)
    document = Document(text, "dict")
    document.put(("derived", "inner"), {"new": (1, 2)})
    document.put(("fresh", "deeper"), {"x": {"y": 1}})
    document.put((), {"speed": 5})
    assert document.value_of(document.find(("speed",))) == "5"
    assert document.find(("fresh", "deeper", "x", "y"))
    document.take_back([("derived", "inner", "new"), ("fresh", "deeper", "x"), ("speed",)], Document(text, "dict"))
    assert document.text == text


@pytest.mark.parametrize("arch", ["LSB;label=32;scalar=64", "LSB;label=64;scalar=32"])
def test_a_binary_list_may_hold_any_byte(tmp_path, arch):
    top = f'FoamFile {{ version 2.0; format binary; class volScalarField; arch "{arch}"; object T; }}\n'
    encoding = Encoding.of(top)
    values = np.frombuffer(b');}"//{@' * 3, encoding.scalar).astype(float)
    document = Document(f"{top}internalField {encoding.write_field(np.append(values, 1))};\nafter 1;\n", "T")
    document.put((), {"after": 2})
    (tmp_path / "T").write_bytes(document.text.encode("latin-1"))
    assert FoamFile(tmp_path / "T")["after"] == 2
    assert list(FoamFile(tmp_path / "T")["internalField"]) == [*values, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a 1;\nb { c 2;\n", "line 2: the closing } is missing"),
        ("a { b 1 }\n", "line 1: an entry does not end"),
        ("a 1;\n}\n", "line 2: a keyword is expected"),
        ('#include "dict"\n', "include each other"),
        ('#include "absent"\n', "is missing"),
        ("#ifeq $a 1\nb 1;\n#else\nb 2;\n#endif\n", "does not evaluate #ifeq"),
        ("a {" * 3000, "nested too deeply"),
    ],
    ids=range(7),
)
def test_a_broken_dictionary_is_named_with_its_fault(tmp_path, text, message):
    (tmp_path / "dict").write_text(text)
    with pytest.raises(InputError, match=f"^dict.*{message}"):
        CaseFiles(tmp_path).settings("dict")
