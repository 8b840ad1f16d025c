"""Formats that are known and not read, each with what to give in its place."""

import re
import zipfile
from pathlib import Path
from typing import NamedTuple

from compactgen.errors import InputError
from compactgen.readers.packed import ZIP, inner_name, is_packed, zipped_models
from compactgen.support.wording import listed

_CAD = "Export the model as STEP or STL"
_MESH = "Export it as STL, OBJ or 3MF"
_LAYOUT = "Export the board as IDF or STEP"
_THERMAL = "Export the model as ECXML or FloXML"
_UNPACK = "Unpack it, and give the model itself"
_NO_MODEL = "Give a model; a table of parts goes to --parts, as CSV"


class OtherFormat(NamedTuple):
    name: str
    suffixes: str
    signature: bytes  # a pattern for the start of the file; empty where there is none
    remedy: str


_OTHERS = (
    OtherFormat("IGES", ".igs .iges", rb"[^\n]{72}S[ 0]{6}1\r?\n", _CAD),
    OtherFormat("Parasolid", ".x_t .x_b .xmt_txt .xmt_bin", rb"\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ", _CAD),
    OtherFormat("ACIS", ".sat .sab", rb"ACIS BinaryFile|\d+ \d+ \d+ \d+ *\r?\n[^\n]*\b(ACIS|ASM) ", _CAD),
    OtherFormat("SolidWorks", ".sldprt .sldasm", b"", _CAD),
    OtherFormat("CATIA", ".catpart .catproduct .cgr .3dxml", rb"V5_CFV2", _CAD),
    OtherFormat("Inventor", ".ipt .iam", b"", _CAD),
    OtherFormat("Creo, NX or Solid Edge", ".prt .asm .par .psm", rb"#UGC:2|SPLMSSTR", _CAD),
    OtherFormat("SpaceClaim", ".scdoc .scdocx", b"", _CAD),
    OtherFormat("Fusion", ".f3d .f3z", b"", _CAD),
    OtherFormat("FreeCAD", ".fcstd", b"", _CAD),
    OtherFormat("OpenCASCADE BREP", ".brep .brp", rb"\s*(DBRep_DrawableShape|CASCADE Topology)", _CAD),
    OtherFormat("OpenSCAD", ".scad", b"", _CAD),
    OtherFormat("JT", ".jt", rb"Version \d+\.\d+ JT", _CAD),
    OtherFormat("Rhino", ".3dm", rb"3D Geometry File Format", _CAD),
    OtherFormat("SketchUp", ".skp", b"", _CAD),
    OtherFormat("STEP XML", ".stpx .stpxz", b"", "Export it as plain STEP (.stp)"),
    OtherFormat("DWG", ".dwg", rb"AC10\d\d\0", _CAD),
    OtherFormat("DXF", ".dxf", rb"\s*0\r?\nSECTION\r?\n|AutoCAD Binary DXF", _CAD),
    OtherFormat("glTF", ".gltf .glb", rb"glTF[\1\2]\0\0\0", _MESH),
    OtherFormat("AMF", ".amf", rb"(?s).{0,200}<amf[ >]", _MESH),
    OtherFormat("VRML or X3D", ".wrl .wrz .vrml .x3d", rb"#VRML |(?s:.{0,400})<X3D[ >]", _MESH),
    OtherFormat("COLLADA", ".dae", rb"(?s).{0,200}<COLLADA[ >]", _MESH),
    OtherFormat("FBX", ".fbx", rb"Kaydara FBX|; FBX ", _MESH),
    OtherFormat("3D Studio", ".3ds .max", b"", _MESH),
    OtherFormat("Blender", ".blend", rb"BLENDER[-_][vV]\d", _MESH),
    OtherFormat("Gerber", ".gbr .ger .gtl .gbl .gko .gbrjob", rb"(G04 |%FS[LT]A|%TF\.|%MO(MM|IN))", _LAYOUT),
    OtherFormat("IPC-2581", ".cvg", rb"(?s).{0,400}<IPC-2581[ >]", _LAYOUT),
    OtherFormat("Altium", ".pcbdoc .prjpcb .schdoc", b"", _LAYOUT),
    OtherFormat("Eagle or Allegro", ".brd", rb"(?s).{0,200}<eagle[ >]", _LAYOUT),
    OtherFormat(
        "a KiCad project or schematic", ".kicad_pro .kicad_sch .kicad_mod", b"", "Give the board, .kicad_pcb"
    ),
    OtherFormat("a Flotherm project", ".pdml .pack .flocad", b"", _THERMAL),
    OtherFormat("an Icepak project", ".tzr .aedt .aedtz", b"", _THERMAL),
    OtherFormat("a Fluent case", ".cas", b"", _MESH),
    OtherFormat("a tar archive, such as ODB++", ".tar .tgz", rb"(?s).{257}ustar", f"{_LAYOUT}, or unpack it"),
    OtherFormat("a 7z or RAR archive", ".7z .rar", rb"7z\xbc\xaf|Rar!\x1a", _UNPACK),
    OtherFormat("a spreadsheet", ".xlsx .xls .ods .csv", b"", _NO_MODEL),
    OtherFormat("PDF", ".pdf", rb"%PDF-", _CAD),
    OtherFormat("a picture", ".png .jpg .jpeg", rb"\x89PNG|\xff\xd8\xff", _CAD),
    OtherFormat("a Git LFS pointer", "", rb"version https://git-lfs", "Fetch the file itself, with git lfs pull"),
)


def by_content(path: Path, head: bytes) -> InputError | None:
    """The refusal of a file whose start shows it to be of a format that is not read."""
    return _refusal(
        path, next((kind for kind in _OTHERS if kind.signature and re.match(kind.signature, head)), None)
    )


def by_name(path: Path, head: bytes) -> InputError | None:
    """The refusal of a file that no reader takes, where its suffix tells what it is; or of a zip of several."""
    suffixes = {suffix.lower() for suffix in inner_name(path).suffixes[-2:]}
    refusal = _refusal(path, next((kind for kind in _OTHERS if suffixes & set(kind.suffixes.split())), None))
    if refusal or not head.startswith(ZIP) or is_packed(path):
        return refusal
    with zipfile.ZipFile(path) as archive:
        models = zipped_models(archive)
    holds = f"several models ({listed(models, 4)})" if models else "no model that is read"
    return InputError(f"this is a zip archive that holds {holds}", _UNPACK, file=path)


def _refusal(path: Path, kind: OtherFormat | None) -> InputError | None:
    what = kind and (kind.name if kind.name.startswith(("a ", "an ")) else f"the {kind.name} format")
    return kind and InputError(f"this is {what}, which is not read", kind.remedy, file=path)
