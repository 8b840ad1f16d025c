"""ECXML and FloXML files, from their essentials, checked against their schemas where those are at hand."""

from functools import cache
from pathlib import Path

from lxml import etree

FILES = Path(__file__).parents[1] / "fixtures/board_files"
PUBLIC = Path(__file__).parents[3] / "shared/public-files"
SCHEMAS = {"xml_case": "floxml/schema/xmlSchema.xsd", "neutralXML": "ecxml/ECXML.xsd"}
O, CM = (0, 0, 0), (0.01, 0.01, 0.01)  # noqa: E741

# What the schemas require and a test need not state. ECXML's elements must keep this order.
_PLACED = {"active": "true", "location": O, "size": CM}
_SOLID = {"material": "Metal", "powerDissipation": 0}
_REQUIRED = {
    "solid3dBlock": _PLACED | _SOLID,
    **dict.fromkeys(("solid2dBlock", "solidCylinder"), _PLACED | {"plane": "+xy"} | _SOLID),
    **dict.fromkeys(("sourceBlock", "flowResistance"), _PLACED),
    **dict.fromkeys(("source2dBlock", "grille", "rectangular2dFan"), _PLACED | {"plane": "+xy"}),
    "twoResistorModel": _PLACED | {"plane": "+xy", "powerDissipation": 0},
    **{kind: {"position": O, "size": CM} for kind in ("cuboid", "source", "network_cuboid")},
    **{
        f"{kind}_material_att": {"density": 2000, "specific_heat": 900}
        for kind in ("isotropic", "orthotropic", "biaxial")
    },
    "ambient_att": {"heat_transfer_coeff": 0},
}


def tags(**values):
    """Elements from keywords: a tuple is x, y and z, and a dict holds further elements."""

    def content(value):
        if isinstance(value, tuple):
            value = dict(zip("xyz", value, strict=False))
        return tags(**value) if isinstance(value, dict) else value

    return "".join(f"<{name}>{content(value)}</{name}>" for name, value in values.items())


def element(kind, name, **values):
    return tags(**{kind: {"name": name, **_REQUIRED.get(kind, {}), **values}}) + "\n"


@cache
def schema(root, public=PUBLIC):
    return etree.XMLSchema(etree.parse(public / SCHEMAS[root]))


def _written(path, root, content, valid):
    path.write_text(tags(**{root: {"name": "model", **content}}))
    if valid and PUBLIC.is_dir():
        schema(root).assertValid(etree.parse(path))
    return path


def ecxml(folder, *objects, valid=True):
    conductivities = {"Metal": 180, "Plastic": 0.5, "FR4": 0.3}
    plain = {"density": 2000, "specific_heat": 900, "surfaceEmissivity": 0}
    materials = "".join(
        element("material", name, **plain, thermalConductivity={"isotropic": {"conductivity": value}}).strip()
        for name, value in conductivities.items()
    )
    content = {"producer": "FloTHERM", "materials": materials, "geometry": "".join(objects)}
    return _written(folder / "model.ecxml", "neutralXML", content, valid)


def floxml(folder, *objects, rest=None, valid=True, **attributes):
    """Each of 1 to 9 W is a thermal attribute of that name."""
    attributes["materials"] = element("isotropic_material_att", "Metal", conductivity=180) + attributes.get(
        "materials", ""
    )
    watts = "".join(element("thermal_att", f"{power} W", power=power) for power in range(1, 10))
    attributes["thermals"] = watts + attributes.get("thermals", "")
    content = {"attributes": attributes, "geometry": "".join(objects), **(rest or {})}
    return _written(folder / "model.xml", "xml_case", content, valid)


def powers(model):
    return {item.name: item.power for item in (*model.parts, *model.boards)}


def left_out(model):
    return {item.name: item.power for item in model.skipped if item.power}
