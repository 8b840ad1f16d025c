"""Housings, towers and what only looks like a sink, in millimetres."""

import numpy as np
import trimesh
from manifold3d import CrossSection, Manifold

from solids import block, mesh_of, round_pin, union


def ribs(count, size, pitch, at):
    """Equal blocks that follow each other along y."""
    return union(block(size, np.add(at, (0, i * pitch, 0))) for i in range(count))


def cup(length=70, width=57, depth=30, wall=3):
    """Open at z = 0."""
    return block((length, width, depth)) - block(
        (length - 2 * wall, width - 2 * wall, depth - wall), (wall, wall, 0)
    )


def sealed_box():
    return block((70, 57, 30)) - block((64, 51, 24), (3, 3, 3)) + ribs(12, (70, 2, 12), 5, (0, 0, 30))


def pinned_cup():
    pins = [
        round_pin(height=12, sides=16).translate((8 + 9 * i, 7.5 + 7 * j, 30)) for i in range(7) for j in range(7)
    ]
    return cup() + union(pins)


def ribbed_box():
    """Ribs that run over the top and down two sides."""
    return cup() + (ribs(12, (86, 2, 38), 5, (-8, 0, 0)) - block((70, 57, 30)))


def finned_bracket():
    """An angle whose smallest box lies along its diagonal, and which has no plane of symmetry."""
    return block((70, 63, 4)) + block((4, 63, 60), (0, 0, -60)) + ribs(12, (70, 2, 25), 5, (0, 0, 4))


def flat_tube():
    """Its two banks are closer to each other than three of their gaps."""
    return block((70, 57, 17)) + ribs(8, (70, 1, 29), 8, (0, 0, -6)) - block((70, 53, 13), (0, 2, 2))


def wavy_fins():
    """Twelve, 1 thick across y, for the top of the cup."""
    line = [(x, 1.5 * np.sin(x / 3)) for x in np.linspace(0, 70, 57)]
    fin = Manifold.extrude(CrossSection([line + [(x, y + 1) for x, y in line[::-1]]]), 12)
    return union(fin.translate((0, 3 + 4.5 * i, 30)) for i in range(12))


def tower(sheets=20, rods=((-15, 0), (15, 0))):
    pipes = [Manifold.cylinder(30 + 2.4 * sheets, 3, 3, 16).translate((x, y, 2)) for x, y in rods]
    stack = [block((70, 30, 0.4), (-35, -15, 30 + 2.4 * i)) for i in range(sheets)]
    return union([block((40, 24, 8), (-20, -12, 0)), *pipes, *stack])


def twin_tower():
    one = tower(rods=((-12, 0), (12, 0)))
    return one.translate((0, -25, 0)) + one.translate((0, 25, 0)) + block((40, 74, 8), (-20, -37, 0))


def rotor(blades=7):
    blade = block((16, 9, 1), (7, -4.5, -0.5)).rotate((35, 0, 0)).translate((0, 0, 4))
    return Manifold.cylinder(8, 9, 9, 24) + union(blade.rotate((0, 0, 360 * i / blades)) for i in range(blades))


def coil(turns=7):
    """Round wire, wound as a helix."""
    steps, angles = np.linspace(0, 2 * np.pi * turns, 20 * turns), np.linspace(0, 2 * np.pi, 8, endpoint=False)
    rings = [
        [((8 + np.cos(a)) * np.cos(t), (8 + np.cos(a)) * np.sin(t), 0.5 * t + np.sin(a)) for a in angles]
        for t in steps
    ]
    return union(Manifold.hull_points([*a, *b]) for a, b in zip(rings, rings[2:], strict=False))


def named_stl(**solids):
    meshes = {name: mesh_of(solid) for name, solid in solids.items()}
    for name, mesh in meshes.items():
        mesh.metadata["name"] = name
    return "\n".join(map(trimesh.exchange.stl.export_stl_ascii, meshes.values()))
